#include "poly/spectra.h"

sf_status sf_poly_convolve(sf_word *out, sf_mode mode, size_t first, size_t rows, const sf_word *a, size_t a_length,
                           const sf_word *b, size_t b_length, size_t lanes, const sf_field *field)
{
    /* The rows of a tile share one range of terms; those that a row lacks fall in the padding. */
    const size_t tile = lanes == 1 ? SF_PADDING : sf_max(1, SF_PADDING / lanes);
    for (size_t done = 0; done < rows; done += tile) {
        size_t row = first + done, height = sf_min(tile, rows - done);
        size_t low = row < a_length ? 0 : row - a_length + 1, high = sf_min(b_length, row + height);
        sf_products products = {.a = SF_ROW(a, row - low, lanes, field), .a_step = -(ptrdiff_t)lanes,
                                .b = SF_ROW(b, low, lanes, field), .b_step = (ptrdiff_t)lanes,
                                .count = high - low, .rows = height, .lanes = lanes};
        SF_TRY(sf_sum_all(SF_ROW(out, done, lanes, field), mode, products, field));
    }
    return SF_OK;
}

/* The rows of one lane after another, from products modulo x^size - 1. */
static sf_status multiply_by_transforms(sf_word *out, size_t first, size_t rows, const sf_word *a, size_t a_length,
                                        const sf_word *b, size_t b_length, size_t lanes, size_t size,
                                        sf_scratch *scratch, const sf_field *field)
{
    const bool is_square = a == b && a_length == b_length;
    sf_spectra spectra;
    SF_TRY(sf_init_spectra(&spectra, scratch, size, field));
    sf_word *left = sf_take_spectrum(scratch, size, &spectra), *right = sf_take_spectrum(scratch, size, &spectra);
    sf_word *lane = sf_take_elements(scratch, size, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    for (size_t l = 0; l < lanes; l++) {
        sf_copy_rows(lane, 1, SF_AT(a, l, field), lanes, a_length, 1, field);
        SF_TRY(sf_to_spectrum(left, size, lane, a_length, &spectra));
        if (!is_square) {
            sf_copy_rows(lane, 1, SF_AT(b, l, field), lanes, b_length, 1, field);
            SF_TRY(sf_to_spectrum(right, size, lane, b_length, &spectra));
        }
        SF_TRY(sf_multiply_spectra(lane, first, rows, left, is_square ? left : right, size, &spectra));
        sf_copy_rows(SF_AT(out, l, field), lanes, lane, 1, rows, 1, field);
    }
    return SF_OK;
}

/* The schoolbook method's products in the first `rows` rows, where `a` is the longer. */
static double products_below(size_t rows, size_t a_length, size_t b_length)
{
    double rising = (double)sf_min(rows, b_length), falling = rows > a_length ? (double)(rows - a_length) : 0;
    return rising * (double)rows - (rising * rising + falling * falling) / 2;
}

sf_status sf_poly_multiply_rows(sf_word *out, size_t first, size_t rows, const sf_word *a, size_t a_length,
                                const sf_word *b, size_t b_length, size_t lanes, const sf_field *field)
{
    if (rows == 0)
        return SF_OK;
    if (a_length < b_length)
        return sf_poly_multiply_rows(out, first, rows, b, b_length, a, a_length, lanes, field);
    const size_t end = first + rows;
    a_length = sf_min(a_length, end), b_length = sf_min(b_length, end);
    /* What wraps around must fall below the first row. */
    const size_t size = sf_ntt_size(sf_max(end, a_length + b_length - 1 - first));
    const double products = products_below(end, a_length, b_length) - products_below(first, a_length, b_length);
    sf_scratch scratch = {0};
    if (sf_spectra_pay(size, lanes == 1 ? 6 : 4, products, field))
        return sf_release(&scratch, multiply_by_transforms(out, first, rows, a, a_length, b, b_length, lanes, size,
                                                           &scratch, field));
    const bool reads_padding = 2 * lanes <= SF_PADDING && (first + 1 < b_length || end > a_length);
    const sf_word *padded = reads_padding ? sf_take_copy(&scratch, a, a_length * lanes, field) : a;
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch,
                      sf_poly_convolve(out, SF_SET, first, rows, padded, a_length, b, b_length, lanes, field));
}

sf_status sf_poly_multiply(sf_word *out, const sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                           size_t lanes, const sf_field *field)
{
    return sf_poly_multiply_rows(out, 0, a_length + b_length - 1, a, a_length, b, b_length, lanes, field);
}
