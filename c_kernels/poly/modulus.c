#include "poly/modulus.h"

/* A table of overflows pays while it stays in the first cache. */
enum { MOST_OVERFLOW_WORDS = 4096, MOST_COMPOSER_WORDS = 1 << 22, TRANSFORMS_IN_A_PRODUCT = 6 };

static void fill_overflows(const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, lanes = modulus->lanes;
    sf_word *row = modulus->overflows;
    sf_subtract(row, row, modulus->m, n * lanes, field);
    for (size_t k = 1; k < n; k++) {
        sf_word *next = SF_ROW(row, n, lanes, field);
        sf_copy(SF_ROW(next, 1, lanes, field), row, (n - 1) * lanes, field);
        sf_scale(next, SF_SUBTRACT, modulus->m, SF_ROW(row, n - 1, lanes, field), n, lanes, field);
        row = next;
    }
}

static sf_status prepare_transforms(sf_modulus *modulus, sf_scratch *scratch, size_t size)
{
    const sf_field *field = modulus->field;
    modulus->m_spectrum = sf_take_elements(scratch, size / 2, field);
    modulus->reciprocal_spectrum = sf_take_elements(scratch, size, field);
    modulus->spectra = sf_take_elements(scratch, 2 * size, field);
    SF_TRY(sf_init_ntt(&modulus->ntt, scratch, size, field));
    SF_TRY(sf_ntt_forward(modulus->m_spectrum, size / 2, modulus->m, modulus->degree + 1, &modulus->ntt));
    return sf_ntt_forward(modulus->reciprocal_spectrum, size, modulus->reciprocal, modulus->degree, &modulus->ntt);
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
        fill_overflows(modulus);
        return SF_OK;
    }
    modulus->reciprocal = sf_take_padded(scratch, n * lanes, field);
    modulus->quotient = sf_take_elements(scratch, n * lanes, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_poly_reciprocal(modulus->reciprocal, n, m, length, lanes, field));
    const size_t size = 2 * sf_ntt_size(n);
    if (lanes == 1 && sf_ntt_pays(size, TRANSFORMS_IN_A_PRODUCT, 2 * (double)n * (double)(n + SF_PADDING), field))
        return prepare_transforms(modulus, scratch, size);
    return SF_OK;
}

/* Barrett's reduction. The remainder is short enough to be found modulo x^(size / 2) - 1. */
static sf_status multiply_by_transforms(sf_word *out, const sf_word *a, const sf_word *b, size_t shift,
                                        const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const sf_ntt *ntt = &modulus->ntt;
    const size_t n = modulus->degree, size = ntt->size, half = size / 2;
    sf_word *left = modulus->spectra, *right = a == b ? left : SF_AT(left, size, field), *product = modulus->product;
    SF_TRY(sf_ntt_forward(left, size, a, n, ntt));
    if (a != b)
        SF_TRY(sf_ntt_forward(right, size, b, n, ntt));
    sf_multiply(left, left, right, size, field);
    SF_TRY(sf_ntt_inverse(product, size - shift, 2 * n, left, size, ntt));
    SF_TRY(sf_ntt_forward(left, size, SF_AT(product, n, field), n, ntt));
    sf_multiply(left, left, modulus->reciprocal_spectrum, size, field);
    SF_TRY(sf_ntt_inverse(modulus->quotient, n - 1, n, left, size, ntt));
    SF_TRY(sf_ntt_forward(left, half, modulus->quotient, n, ntt));
    sf_multiply(left, left, modulus->m_spectrum, half, field);
    SF_TRY(sf_ntt_inverse(out, 0, n, left, half, ntt));
    sf_subtract(out, product, out, n, field);
    if (2 * n > half)
        sf_add(out, out, SF_AT(product, half, field), 2 * n - half, field);
    return SF_OK;
}

/* a * b * x^shift, for a shift of 0 or 1. */
static sf_status multiply_shifted(sf_word *out, const sf_word *a, const sf_word *b, size_t shift,
                                  const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, lanes = modulus->lanes;
    if (modulus->ntt.size != 0)
        return multiply_by_transforms(out, a, b, shift, modulus);
    sf_word *low = modulus->product, *high = SF_ROW(low, n, lanes, field);
    sf_copy(modulus->operand, a, n * lanes, field);
    sf_set_zero(shift ? low : SF_ROW(high, n - 1, lanes, field), lanes, field);
    SF_TRY(sf_poly_convolve(SF_ROW(low, shift, lanes, field), SF_SET, 0, 2 * n - 1, modulus->operand, n, b, n, lanes,
                            field));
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

sf_status sf_init_composer(sf_composer *composer, sf_scratch *scratch, const sf_word *h, size_t uses,
                           const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree;
    size_t count = sf_max(1, sf_min(sf_min(sf_square_root(n * uses), n), MOST_COMPOSER_WORDS / (n * field->words)));
    size_t blocks = (n + count - 1) / count;
    count = (n + blocks - 1) / blocks;
    *composer = (sf_composer){modulus, sf_take_elements(scratch, (count + 1) * n, field), count};
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_set_one(composer->powers, 1, field);
    sf_copy(SF_AT(composer->powers, n, field), h, n, field);
    for (size_t i = 2; i <= count; i++)
        SF_TRY(sf_multiply_modulo(SF_ROW(composer->powers, i, n, field), SF_ROW(composer->powers, i / 2, n, field),
                                  SF_ROW(composer->powers, i - i / 2, n, field), modulus));
    return SF_OK;
}

sf_status sf_compose(sf_word *out, const sf_word *g, const sf_composer *composer)
{
    const sf_field *field = composer->modulus->field;
    const size_t n = composer->modulus->degree, count = composer->count;
    sf_set_zero(out, n, field);
    for (size_t first = (n - 1) / count * count;; first -= count) {
        sf_products products = {.a = composer->powers, .a_step = (ptrdiff_t)n, .b = SF_AT(g, first, field), .b_step = 1,
                                .count = sf_min(count, n - first), .rows = n, .lanes = 1};
        sf_sum_products(out, SF_ADD, products, field);
        SF_TRY(sf_poll(count * n * field->words * field->words));
        if (first == 0)
            return SF_OK;
        SF_TRY(sf_multiply_modulo(out, out, SF_ROW(composer->powers, count, n, field), composer->modulus));
    }
}
