/* Products, exact quotients and square roots of sparse polynomials. */
#ifndef SM_PRODUCTS_H
#define SM_PRODUCTS_H

#include "small/sparse.h"

/* The sum of terms in any order, which may repeat or be zero. It takes their place. */
sm_poly sm_collected(const sm_ring *ring, sm_term *terms, size_t count);

/* Declines if an exponent or a coefficient may not fit. */
sm_poly sm_product(const sm_ring *ring, sm_poly f, sm_poly g);

typedef enum {
    SM_EXACT,
    SM_INEXACT,
    SM_UNDECIDED, /* the numbers outgrew a word first */
    SM_TOO_LONG   /* the quotient passed `most_terms` first */
} sm_outcome;

/* f / g, for a nonzero g. The quotient is set only if it is exact. */
sm_outcome sm_divide_within(const sm_ring *ring, sm_poly f, sm_poly g, size_t most_terms, sm_poly *quotient);

static inline sm_outcome sm_divide(const sm_ring *ring, sm_poly f, sm_poly g, sm_poly *quotient)
{
    return sm_divide_within(ring, f, g, SIZE_MAX, quotient);
}

/* f / g where g is known to divide f. Declines if the numbers outgrow a word. */
sm_poly sm_quotient(const sm_ring *ring, sm_poly f, sm_poly g);

/* A square root of f whose leading coefficient is `lead`, the root of f's. The characteristic is not 2. */
sm_outcome sm_square_root(const sm_ring *ring, sm_poly f, sf_word lead, sm_poly *root);

#endif
