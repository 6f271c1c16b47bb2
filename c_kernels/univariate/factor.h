/* The stages of factorization. Their polynomials are monic and square-free, and have one lane. */
#ifndef SF_FACTOR_H
#define SF_FACTOR_H

#include "poly/compose.h"

/* Polynomials of `length` elements, `stride` apart, that are congruent to x^(q^j) for j <= steps. */
typedef struct {
    const sf_word *powers;
    size_t length, stride, steps;
} sf_conjugates;

/* Receives the product of some irreducible factors of one degree, and conjugates modulo it unless it is irreducible. */
typedef struct {
    sf_status (*receive)(void *context, const sf_word *product, size_t length, size_t degree, const sf_conjugates *x);
    void *context;
} sf_receiver;

/* Hands over the product of all the factors of each degree that occurs. */
SF_CHECKED sf_status sf_distinct_degree(sf_receiver receiver, const sf_word *a, size_t length, const sf_field *field);

/* Hands over, one by one, the factors of an `a` whose factors all have this degree. */
SF_CHECKED sf_status sf_equal_degree(sf_receiver receiver, const sf_word *a, size_t length, size_t degree,
                                     const sf_conjugates *x, sf_word *seed, const sf_field *field);

/* Hands over the factors one by one, modulo 2 or 3. */
SF_CHECKED sf_status sf_factor_sliced(sf_receiver receiver, const sf_word *a, size_t length, sf_word *seed,
                                      const sf_field *field);

#endif
