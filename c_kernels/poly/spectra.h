/* Products modulo x^size - 1 by transforms, in one lane. A prime field without the roots of unity takes the product over
 * the integers, from its images modulo enough *carrier* primes that have them (Pollard 1971). */
#ifndef SF_SPECTRA_H
#define SF_SPECTRA_H

#include "poly/ntt.h"

typedef struct sf_carrier sf_carrier;

/* It holds its own working space, so one thread uses it at a time. */
typedef struct {
    size_t size, count; /* of carriers, or 0 if the field's own transform serves */
    const sf_field *field;
    sf_ntt own;
    sf_carrier *carriers;
    sf_word *spare, *integers;
    sf_word *place_values; /* the products of the earlier carriers, as elements of the field */
} sf_spectra;

/* The field with vector operations for its carriers, if polynomials of this length may repay those. It is for kernels that
 * check their products. */
static inline sf_field sf_fastest_field(const sf_field *field, size_t length)
{
    sf_field fastest = *field;
    if (field->fastest_carrier_ops != NULL && length >= SF_LEAST_FUSED_TRANSFORM / 4)
        fastest.carrier_ops = field->fastest_carrier_ops;
    return fastest;
}

/* Whether `count` transforms of this size are possible, and quicker than that many plain products. */
bool sf_spectra_pay(size_t size, size_t count, double products, const sf_field *field);

/* For sizes up to `size`, where sf_spectra_pay says that they are possible. It lives as long as `scratch`. */
SF_CHECKED sf_status sf_init_spectra(sf_spectra *spectra, sf_scratch *scratch, size_t size, const sf_field *field);

sf_word *sf_take_spectrum(sf_scratch *scratch, size_t size, const sf_spectra *spectra);

/* `a` has any length. */
SF_CHECKED sf_status sf_to_spectrum(sf_word *spectrum, size_t size, const sf_word *a, size_t length,
                                    const sf_spectra *spectra);

/* Sets or adds a product. Up to `size` products of coefficients may meet in each sum. `out` may be `a` for SF_SET. */
void sf_spectra_product(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *b, size_t size, const sf_spectra *spectra);

/* Coefficients first .. first + count - 1, modulo `size`. The spectrum is lost. */
SF_CHECKED sf_status sf_from_spectrum(sf_word *out, size_t first, size_t count, sf_word *a, size_t size,
                                      const sf_spectra *spectra);

/* The same of a product. The first spectrum is lost. */
SF_CHECKED static inline sf_status sf_multiply_spectra(sf_word *out, size_t first, size_t count, sf_word *a, const sf_word *b,
                                                       size_t size, const sf_spectra *spectra)
{
    sf_spectra_product(a, SF_SET, a, b, size, spectra);
    return sf_from_spectrum(out, first, count, a, size, spectra);
}

#endif
