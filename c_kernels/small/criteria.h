/* Irreducibility from the exponents alone. Each test is for two or more terms without a monomial content. */
#ifndef SM_CRITERIA_H
#define SM_CRITERIA_H

#include "small/sparse.h"

/* Whether the Newton polytope is a pyramid or a simplex that shows f irreducible. It takes one pass at most. */
bool sm_is_evidently_irreducible(const sm_ring *ring, sm_poly f);

/* Whether some shadow of that polytope on a plane shows it, within about so many steps. */
bool sm_has_indecomposable_shadow(const sm_ring *ring, sm_poly f, double steps);

#endif
