/* The stages of factorization. Their polynomials are monic and square-free, and have one lane. */
#ifndef SF_FACTOR_H
#define SF_FACTOR_H

#include "poly/compose.h"

/* Receives the product of some irreducible factors of one degree. */
typedef struct {
    sf_status (*receive)(void *context, const sf_word *product, size_t length, size_t degree);
    void *context;
} sf_receiver;

/* Hands over the product of all the factors of each degree that occurs. First writes x^q modulo `a`, of length - 1
 * elements, to `frobenius`, unless `a` is linear. */
SF_CHECKED sf_status sf_distinct_degree(sf_receiver receiver, sf_word *frobenius, const sf_word *a, size_t length,
                                        const sf_field *field);

/* Hands over, one by one, the factors of an `a` whose factors all have this degree. `frobenius` is congruent to x^q. */
SF_CHECKED sf_status sf_equal_degree(sf_receiver receiver, const sf_word *a, size_t length, size_t degree,
                                     const sf_word *frobenius, size_t frobenius_length, sf_word *seed,
                                     const sf_field *field);

/* Hands over the factors one by one, modulo 2 or 3. */
SF_CHECKED sf_status sf_factor_sliced(sf_receiver receiver, const sf_word *a, size_t length, sf_word *seed,
                                      const sf_field *field);

/* A copy of `a` whose first m_length - 1 elements are its remainder by the monic m. */
SF_CHECKED static inline sf_status sf_take_remainder(sf_word **out, sf_scratch *scratch, const sf_word *a,
                                                     size_t a_length, const sf_word *m, size_t m_length,
                                                     const sf_field *field)
{
    *out = sf_take_elements(scratch, sf_max(a_length, m_length), field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_copy(*out, a, a_length, field);
    return sf_poly_divide(NULL, *out, a_length, m, m_length, 1, field);
}

#endif
