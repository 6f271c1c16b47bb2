/* Polynomials modulo 2 or 3 with 64 coefficients to a word, in plain integer arithmetic. */
#ifndef SF_SLICED_H
#define SF_SLICED_H

#include "poly/poly.h"

/* A bit of planes[0] marks a coefficient 1, and one of planes[1] a coefficient 2. All bits past the length are zero. */
typedef struct {
    sf_word *planes[2];
    size_t length;
} sf_sliced;

static inline bool sf_can_slice(const sf_field *field)
{
    return field->words == 1 && field->degree == 1 && field->characteristic[0] <= 3;
}

/* Zero, with room for `length` coefficients. */
sf_sliced sf_take_sliced(sf_scratch *scratch, size_t length);

/* `out` is zero on entry. */
void sf_slice(sf_sliced *out, const sf_word *a, size_t length);

/* Writes `a` as `length` elements, after dividing it by its leading coefficient if `is_monic`. */
void sf_unslice(sf_word *out, size_t length, const sf_sliced *a, bool is_monic);

void sf_clear_sliced(sf_sliced *a);
void sf_copy_sliced(sf_sliced *out, const sf_sliced *a);

/* Adds or subtracts b x^shift. */
void sf_add_sliced(sf_sliced *a, const sf_sliced *b, size_t shift, bool subtracts, sf_word p);

/* Cancels leading terms above the `low` lowest, for as long as there is a pivot: pivots[i] has length low + i + 1, or 0. */
SF_CHECKED sf_status sf_eliminate_sliced(sf_sliced *a, const sf_sliced *pivots, size_t low, sf_word p);

/* Leaves in `a` its remainder by a nonzero b. `quotient` is zero on entry, or NULL. */
SF_CHECKED sf_status sf_divide_sliced(sf_sliced *quotient, sf_sliced *a, const sf_sliced *b, sf_word p);

/* Leaves the gcd, up to its sign, in `a` and zero in `b`. The two may exchange their memory. */
SF_CHECKED sf_status sf_euclid_sliced(sf_sliced *a, sf_sliced *b, sf_word p);

/* As sf_poly_gcd with one lane. */
SF_CHECKED sf_status sf_sliced_gcd(sf_word *out, size_t *length, const sf_word *a, size_t a_length, const sf_word *b,
                                   size_t b_length, sf_word p);

/* sf_poly_divide in one lane: the remainder and then the quotient take the place of `a`, which is no shorter than b. */
SF_CHECKED sf_status sf_sliced_division(sf_word *a, size_t a_length, const sf_word *b, size_t b_length, sf_word p);

#endif
