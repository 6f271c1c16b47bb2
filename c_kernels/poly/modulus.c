#include "poly/modulus.h"

/* A table of overflows pays while it stays in the first cache. */
enum { MOST_OVERFLOW_WORDS = 4096, TRANSFORMS_IN_A_PRODUCT = 6 };

/* Squaring by symmetry takes a call for each row, and more additions. */
enum { LEAST_LANES_FOR_SYMMETRY = 12, LEAST_DEGREE_FOR_SYMMETRY = 5 };

void sf_fill_shifts(sf_word *table, const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, lanes = modulus->lanes;
    sf_word *row = table;
    for (size_t k = 1; k < n; k++) {
        sf_word *next = SF_ROW(row, n, lanes, field);
        sf_set_zero(next, lanes, field);
        sf_copy(SF_ROW(next, 1, lanes, field), row, (n - 1) * lanes, field);
        sf_scale(next, SF_SUBTRACT, modulus->m, SF_ROW(row, n - 1, lanes, field), n, lanes, field);
        row = next;
    }
}

static sf_status prepare_transforms(sf_modulus *modulus, sf_scratch *scratch, size_t size)
{
    const sf_spectra *spectra = &modulus->spectra;
    SF_TRY(sf_init_spectra(&modulus->spectra, scratch, size, modulus->field));
    modulus->m_spectrum = sf_take_spectrum(scratch, size / 2, spectra);
    modulus->reciprocal_spectrum = sf_take_spectrum(scratch, size, spectra);
    modulus->left = sf_take_spectrum(scratch, size, spectra);
    modulus->right = sf_take_spectrum(scratch, size, spectra);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_to_spectrum(modulus->m_spectrum, size / 2, modulus->m, modulus->degree + 1, spectra));
    return sf_to_spectrum(modulus->reciprocal_spectrum, size, modulus->reciprocal, modulus->degree, spectra);
}

sf_status sf_init_modulus(sf_modulus *modulus, sf_scratch *scratch, const sf_word *m, size_t length, size_t lanes,
                          const sf_field *field)
{
    const size_t n = length - 1;
    *modulus = (sf_modulus){.degree = n, .lanes = lanes, .field = field};
    modulus->m = sf_take_copy(scratch, m, length * lanes, field);
    modulus->operand = sf_take_padded(scratch, n * lanes, field);
    modulus->product = sf_take_elements(scratch, 2 * n * lanes, field);
    if (n * lanes * field->words <= MOST_OVERFLOW_WORDS / n) {
        modulus->overflows = sf_take_elements(scratch, n * n * lanes, field);
        if (scratch->failed)
            return SF_NO_MEMORY;
        sf_subtract(modulus->overflows, modulus->overflows, m, n * lanes, field);
        sf_fill_shifts(modulus->overflows, modulus);
        return SF_OK;
    }
    modulus->reciprocal = sf_take_padded(scratch, n * lanes, field);
    modulus->quotient = sf_take_elements(scratch, n * lanes, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_poly_reciprocal(modulus->reciprocal, n, m, length, lanes, field));
    const size_t size = 2 * sf_ntt_size(n);
    if (lanes == 1 && sf_spectra_pay(size, TRANSFORMS_IN_A_PRODUCT, 2 * (double)n * (double)(n + SF_PADDING), field))
        return prepare_transforms(modulus, scratch, size);
    return SF_OK;
}

/* Barrett's reduction. The remainder is short enough to be found modulo x^(size / 2) - 1. No `b_spectrum` stands for
 * that of `a`. */
static sf_status multiply_by_transforms(sf_word *out, const sf_word *a, const sf_word *b_spectrum, size_t shift,
                                        const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const sf_spectra *spectra = &modulus->spectra;
    const size_t n = modulus->degree, size = spectra->size, half = size / 2;
    sf_word *left = modulus->left, *product = modulus->product;
    SF_TRY(sf_to_spectrum(left, size, a, n, spectra));
    SF_TRY(sf_multiply_spectra(product, size - shift, 2 * n, left, b_spectrum ? b_spectrum : left, size, spectra));
    SF_TRY(sf_to_spectrum(left, size, SF_AT(product, n, field), n, spectra));
    SF_TRY(sf_multiply_spectra(modulus->quotient, n - 1, n, left, modulus->reciprocal_spectrum, size, spectra));
    SF_TRY(sf_to_spectrum(left, half, modulus->quotient, n, spectra));
    SF_TRY(sf_multiply_spectra(out, 0, n, left, modulus->m_spectrum, half, spectra));
    sf_subtract(out, product, out, n, field);
    if (2 * n > half)
        sf_add(out, out, SF_AT(product, half, field), 2 * n - half, field);
    return SF_OK;
}

/* Squares `a`, of which `operand` is a copy. Each of its rows is doubled once its own square has been used. */
static sf_status square_by_symmetry(sf_word *out, const sf_word *a, const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, lanes = modulus->lanes;
    for (size_t k = 0; k < 2 * n - 1; k++) {
        const size_t low = k < n ? 0 : k - n + 1;
        sf_products products = {.a = SF_ROW(a, k - low, lanes, field), .a_step = -(ptrdiff_t)lanes,
                                .b = SF_ROW(modulus->operand, low, lanes, field), .b_step = (ptrdiff_t)lanes,
                                .count = k / 2 + 1 - low, .rows = 1, .lanes = lanes};
        sf_sum_products(SF_ROW(out, k, lanes, field), SF_SET, products, field);
        sf_word *middle = SF_ROW(modulus->operand, k / 2, lanes, field);
        if (k % 2 == 0)
            sf_add(middle, middle, middle, lanes, field);
    }
    return sf_poll(n * n * lanes * field->words * field->words);
}

/* a * b * x^shift, for a shift of 0 or 1. */
static sf_status multiply_shifted(sf_word *out, const sf_word *a, const sf_word *b, size_t shift,
                                  const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, lanes = modulus->lanes;
    if (modulus->spectra.size != 0) {
        if (a != b)
            SF_TRY(sf_prepare_factor(modulus->right, b, modulus));
        return multiply_by_transforms(out, a, a == b ? NULL : modulus->right, shift, modulus);
    }
    sf_word *low = modulus->product, *high = SF_ROW(low, n, lanes, field);
    sf_copy(modulus->operand, a, n * lanes, field);
    sf_set_zero(shift ? low : SF_ROW(high, n - 1, lanes, field), lanes, field);
    sf_word *shifted = SF_ROW(low, shift, lanes, field);
    if (a == b && lanes >= LEAST_LANES_FOR_SYMMETRY && n >= LEAST_DEGREE_FOR_SYMMETRY)
        SF_TRY(square_by_symmetry(shifted, a, modulus));
    else
        SF_TRY(sf_poly_convolve(shifted, SF_SET, 0, 2 * n - 1, modulus->operand, n, b, n, lanes, field));
    sf_copy(out, low, n * lanes, field);
    if (modulus->overflows != NULL) {
        sf_products products = {.a = modulus->overflows, .a_step = (ptrdiff_t)(n * lanes), .b = high,
                                .b_step = (ptrdiff_t)lanes, .count = n - 1 + shift, .rows = n, .lanes = lanes};
        if (products.count > 0)
            sf_sum_products(out, SF_ADD, products, field);
        return SF_OK;
    }
    SF_TRY(sf_poly_convolve(modulus->quotient, SF_SET, n - 1, n, modulus->reciprocal, n, high, n, lanes, field));
    return sf_poly_convolve(out, SF_SUBTRACT, 0, n, modulus->m, n + 1, modulus->quotient, n, lanes, field);
}

sf_status sf_multiply_modulo(sf_word *out, const sf_word *a, const sf_word *b, const sf_modulus *modulus)
{
    return multiply_shifted(out, a, b, 0, modulus);
}

sf_word *sf_take_factor(sf_scratch *scratch, const sf_modulus *modulus)
{
    return modulus->spectra.size != 0 ? sf_take_spectrum(scratch, modulus->spectra.size, &modulus->spectra)
                                      : sf_take_elements(scratch, modulus->degree * modulus->lanes, modulus->field);
}

sf_status sf_prepare_factor(sf_word *factor, const sf_word *b, const sf_modulus *modulus)
{
    if (modulus->spectra.size != 0)
        return sf_to_spectrum(factor, modulus->spectra.size, b, modulus->degree, &modulus->spectra);
    sf_copy(factor, b, modulus->degree * modulus->lanes, modulus->field);
    return SF_OK;
}

sf_status sf_multiply_by_factor(sf_word *out, const sf_word *a, const sf_word *factor, const sf_modulus *modulus)
{
    return modulus->spectra.size != 0 ? multiply_by_transforms(out, a, factor, 0, modulus)
                                      : multiply_shifted(out, a, factor, 0, modulus);
}

static size_t bit_at(const sf_word *number, size_t index) { return number[index / 64] >> index % 64 & 1; }

sf_status sf_power_modulo(sf_word *out, const sf_word *a, const sf_word *exponent, size_t limbs,
                          const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t lanes = modulus->lanes, free_powers = a == NULL ? modulus->degree : 1;
    size_t bits = 64 * limbs, start = 0;
    for (; bits > 0 && 2 * start + bit_at(exponent, bits - 1) < free_powers; bits--)
        start = 2 * start + bit_at(exponent, bits - 1);
    sf_set_zero(out, modulus->degree * lanes, field);
    sf_set_one(SF_ROW(out, start, lanes, field), lanes, field);
    while (bits-- > 0) {
        size_t bit = bit_at(exponent, bits);
        SF_TRY(multiply_shifted(out, out, out, a == NULL ? bit : 0, modulus));
        if (bit && a != NULL)
            SF_TRY(sf_multiply_modulo(out, out, a, modulus));
    }
    return SF_OK;
}
