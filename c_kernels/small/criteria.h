/* Irreducibility that the exponents alone prove. */
#ifndef SM_CRITERIA_H
#define SM_CRITERIA_H

#include "small/sparse.h"

/* For a normal f of several terms. False proves nothing. */
bool sm_is_evidently_irreducible(const sm_ring *ring, sm_poly f);

#endif
