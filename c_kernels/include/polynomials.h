/* Arithmetic on batches of dense polynomials, stored [length][lanes] with the lowest coefficient first. */
#ifndef SF_POLYNOMIALS_H
#define SF_POLYNOMIALS_H

#include "include/field.h"

typedef enum {
    SF_POLY_PRODUCT,    /* the lowest `out_length` rows of a * b, for two nonzero polynomials */
    SF_POLY_RECIPROCAL, /* as many rows of the series 1 / a, whose constant term is 1 */
    SF_POLY_DIVISION,   /* the remainder of a by the monic b in b_length - 1 rows, then the quotient */
    SF_POLY_GCD,        /* the monic gcd; shape[0] is its length */
    SF_POLY_INVERSE,    /* 1 / a modulo the monic b */
    SF_POLY_DERIVATIVE, /* of a nonzero a */
    SF_POLY_SQUAREFREE  /* the parts of a monic a, one after another; shape has their number, then for each its length
                           and its multiplicity */
} sf_poly_operation;

/* Applies an operation to every lane. `out` has `out_length` rows, which suffice for any result, and `shape` has
 * `shape_length` zeros. Unlucky if the lanes' results differ in shape, or if an inverse does not exist. */
SF_CHECKED sf_status sf_poly_batch(sf_word *out, size_t out_length, int64_t *shape, size_t shape_length,
                                   sf_poly_operation operation, const sf_word *a, size_t a_length, const sf_word *b,
                                   size_t b_length, size_t lanes, size_t threads, const sf_field *field);

#endif
