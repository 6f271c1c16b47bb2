/* Determinants of many matrices of one size and pattern. */
#ifndef SF_DETERMINANT_H
#define SF_DETERMINANT_H

#include "include/field.h"

/* One matrix for each turn and step. Entry e, counted by rows, owns the next lengths[e] cells, and is the sum over
 * them of values[cell][step] * scales[turn][cell]. */
typedef struct {
    const int64_t *lengths; /* [size * width] */
    const sf_word *values;  /* [cells][steps] */
    const sf_word *scales;  /* [turns][cells] */
    size_t size, width, cells, turns, steps;
} sf_matrices;

/* out[turns][steps], for a size of at least 1. Any of the matrices may be singular, or need pivots of its own.
 * It is quickest with more steps than turns.
 *
 * With more columns than rows, the determinant is that of the first `size`, and it is unlucky if a leading minor vanishes.
 * Then out[size][width - size][turns][steps] follows: the determinant times the solutions for the other columns. */
SF_CHECKED sf_status sf_determinants(sf_word *out, const sf_matrices *matrices, size_t threads, const sf_field *field);

#endif
