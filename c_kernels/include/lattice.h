/* Word-size lattice reduction. */
#ifndef SF_LATTICE_H
#define SF_LATTICE_H

#include "include/status.h"

/* LLL in floating point on independent rows with entries below 2^62, in place. The row operations are exact, so
 * the lattice never changes; but the reduction stops short if the precision or the word size runs out. */
SF_CHECKED sf_status sf_reduce_lattice(int64_t *basis, size_t rows, size_t columns, double lovasz);

/* A proved lower bound on the squared Gram-Schmidt length of each row. They are 0 from the first row that is too near
 * the span of those before it. */
SF_CHECKED sf_status sf_bound_gram_schmidt(double *bounds, const int64_t *basis, size_t rows, size_t columns);

/* out[i] = the residue of least magnitude of scale * residues[i], for scale < modulus < 2^62 and
 * quotient = floor(2^64 scale / modulus). Returns the index of a largest one. */
size_t sf_centered_multiple(int64_t *out, const sf_word *residues, size_t n, sf_word scale, sf_word quotient,
                            sf_word modulus);

#endif
