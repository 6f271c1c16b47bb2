/* Arithmetic modulo a monic polynomial of positive degree. A residue has `degree` rows. */
#ifndef SF_MODULUS_H
#define SF_MODULUS_H

#include "poly/spectra.h"

/* It holds its own working space, so one thread uses it at a time. */
typedef struct {
    size_t degree, lanes;
    const sf_field *field;
    sf_word *m;          /* padded */
    sf_word *overflows;  /* x^(degree + k) modulo m for k < degree, if that table is small; else NULL */
    sf_word *reciprocal; /* or else x^(2 degree - 1) over m, padded */
    sf_word *operand, *product, *quotient;
    sf_spectra spectra;  /* of size zero if the schoolbook method is quicker */
    sf_word *m_spectrum, *reciprocal_spectrum, *left, *right;
} sf_modulus;

/* The modulus lives as long as `scratch`. */
SF_CHECKED sf_status sf_init_modulus(sf_modulus *modulus, sf_scratch *scratch, const sf_word *m, size_t length,
                                     size_t lanes, const sf_field *field);

/* `out` may be `a` or `b`. */
SF_CHECKED sf_status sf_multiply_modulo(sf_word *out, const sf_word *a, const sf_word *b, const sf_modulus *modulus);

/* Room for what sf_prepare_factor writes. */
sf_word *sf_take_factor(sf_scratch *scratch, const sf_modulus *modulus);

/* Does once the part of a product that depends only on b. */
SF_CHECKED sf_status sf_prepare_factor(sf_word *factor, const sf_word *b, const sf_modulus *modulus);

/* `out` may be `a`. */
SF_CHECKED sf_status sf_multiply_by_factor(sf_word *out, const sf_word *a, const sf_word *factor,
                                           const sf_modulus *modulus);

/* a^exponent, or x^exponent if `a` is NULL, which is cheaper. `out` is not `a`. */
SF_CHECKED sf_status sf_power_modulo(sf_word *out, const sf_word *a, const sf_word *exponent, size_t limbs,
                                     const sf_modulus *modulus);

/* Given a residue at the start of `table`, writes its products with x^k after it, for 0 < k < degree. */
void sf_fill_shifts(sf_word *table, const sf_modulus *modulus);

#endif
