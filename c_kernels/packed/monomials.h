/* Single packed monomials. */
#ifndef SF_MONOMIALS_H
#define SF_MONOMIALS_H

#include "include/terms.h"

/* Where an exponent sits in a term. */
typedef struct {
    size_t word, shift;
} sf_place;

static inline sf_place sf_place_of(size_t variable, size_t bits)
{
    size_t per_word = 64 / bits;
    return (sf_place){variable / per_word, (per_word - 1 - variable % per_word) * bits};
}

/* The place of the variable after the one at `place`. */
static inline sf_place sf_next_place(sf_place place, size_t bits)
{
    return place.shift == 0 ? (sf_place){place.word + 1, (64 / bits - 1) * bits}
                            : (sf_place){place.word, place.shift - bits};
}

/* For fewer than 64 bits. */
static inline sf_word sf_low_mask(size_t bits) { return ((sf_word)1 << bits) - 1; }

/* Positive, zero or negative as a is above, equal to or below b in lex order. */
static inline int sf_compare_monomials(const sf_word *a, const sf_word *b, size_t words)
{
    for (size_t k = 0; k < words; k++)
        if (a[k] != b[k])
            return a[k] > b[k] ? 1 : -1;
    return 0;
}

#endif
