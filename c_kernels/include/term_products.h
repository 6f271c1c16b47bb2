/* Products and exact quotients of packed polynomials. The operands are canonical, nonzero and packed alike. */
#ifndef SF_TERM_PRODUCTS_H
#define SF_TERM_PRODUCTS_H

#include "include/terms.h"

/* A result that grows. Once it is full its first `length` terms are final: move them to a larger buffer, or to
 * wider coefficients, and call again to go on from there. */
typedef struct {
    sf_word *exponents;    /* [capacity][words] */
    sf_word *coefficients; /* [capacity][limbs] */
    size_t length, capacity, limbs;
    int is_complete; /* set by a product */
} sf_term_buffer;

/* a * b in `count` parts, which end near the `count` - 1 descending monomials `cuts`. It is fastest when `a` is the
 * shorter. The packing must hold the product's exponents, and the parts' limbs every partial sum. The terms that differ
 * only in their last `dense_variables` variables are summed in an array. Those must share a word and have at most 18
 * bits between them, and their number must not change on resuming. */
SF_CHECKED sf_status sf_multiply_terms(sf_term_buffer *parts, size_t count, const sf_word *cuts, const sf_terms *a,
                                       const sf_terms *b, size_t dense_variables, size_t threads);

typedef struct {
    /* The divisor's leading monomial times the least, and the greatest, exponents that the quotient may have. */
    const sf_word *floor, *ceiling;
    /* A positive leading coefficient, by which to divide. With `is_modulus`, a prime by which to reduce instead. */
    const sf_word *scalar;
    size_t scalar_limbs;
    int is_modulus;
    /* The signed width that a coefficient of the quotient may have. SF_OVERFLOW raises it if that was the obstacle. */
    size_t quotient_bits;
    size_t sum_limbs;       /* holds every partial sum, given `quotient_bits` */
    size_t dense_variables; /* as for a product */
} sf_division;

/* dividend / divisor, given the negative of a divisor whose leading coefficient is `scalar`, or 1 modulo a prime.
 * The packing must hold the divisor times any monomial within the bounds. SF_INEXACT if there is no such quotient. */
SF_CHECKED sf_status sf_divide_terms(sf_term_buffer *out, sf_division *division, const sf_terms *dividend,
                                     const sf_terms *negated_divisor);

#endif
