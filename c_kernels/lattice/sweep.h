#ifndef SF_SWEEP_H
#define SF_SWEEP_H

#include "include/status.h"

/* Most of an LLL reduction, by exact row operations. It stops where its rounding errors may have grown too large. */
SF_CHECKED sf_status sf_sweep_lattice(int64_t *basis, size_t rows, size_t columns, double lovasz);

#endif
