/* What the two ways of dividing share: by a hash table of terms, and in a dense array. */
#ifndef SM_DIVISION_H
#define SM_DIVISION_H

#include "small/products.h"

/* Division of terms by the divisor's first, with bounds that every term of an exact quotient keeps. */
typedef struct {
    sm_term term;
    sf_word inverse;  /* of the coefficient, over a field */
    sm_monomial most; /* no quotient is higher in any variable */
    sm_monomial last; /* nor comes after this in lex order */
    double norm;      /* the sum of the divisor's magnitudes, over ZZ */
    size_t most_terms;
} sm_term_divisor;

/* Appends to a polynomial whose room is a power of two. */
static inline void sm_append(const sm_ring *ring, sm_poly *f, sm_term term)
{
    enum { FIRST_ROOM = 16 };
    if (f->length == 0)
        f->terms = sm_new_poly(ring, FIRST_ROOM).terms;
    else if (f->length >= FIRST_ROOM && (f->length & (f->length - 1)) == 0)
        f->terms = memcpy(sm_new_poly(ring, 2 * f->length).terms, f->terms, f->length * sizeof term);
    f->terms[f->length++] = term;
}

/* Divides the remainder's greatest term in place, and appends it to the quotient if that may still be exact. */
static inline sm_outcome sm_extend_quotient(const sm_ring *ring, const sm_term_divisor *divisor, sm_term *term,
                                            sm_poly *quotient)
{
    term->monomial = sm_over(term->monomial, divisor->term.monomial);
    if (!sm_fits(ring, term->monomial) || !sm_monomial_divides(ring, term->monomial, divisor->most) ||
        sm_above(divisor->last, term->monomial))
        return SM_INEXACT;
    if (ring->field)
        term->coefficient = sm_mul(ring->field, term->coefficient, divisor->inverse);
    else if (divisor->term.coefficient != 1) {
        int64_t a = sm_signed(term->coefficient), b = sm_signed(divisor->term.coefficient);
        if (a % b != 0)
            return SM_INEXACT;
        term->coefficient = (sf_word)(a / b);
    }
    if (quotient->length == divisor->most_terms)
        return SM_TOO_LONG;
    if (!sm_is_short(divisor->norm * (double)sm_magnitude(term->coefficient)))
        return SM_UNDECIDED;
    sm_append(ring, quotient, *term);
    return SM_EXACT;
}

/* Whether the box of f's degrees is small enough for sm_divide_in_box to be the quicker. */
bool sm_box_repays(const sm_ring *ring, sm_monomial degrees, sm_poly f, sm_poly g);

sm_outcome sm_divide_in_box(const sm_ring *ring, sm_monomial degrees, sm_poly f, sm_poly g,
                            const sm_term_divisor *divisor, sm_poly *quotient);

#endif
