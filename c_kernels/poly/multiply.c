#include "poly/poly.h"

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
        sf_sum_products(SF_ROW(out, done, lanes, field), mode, products, field);
        SF_TRY(sf_poll(products.count * height * lanes * field->words * field->words));
    }
    return SF_OK;
}

sf_status sf_poly_multiply_rows(sf_word *out, size_t first, size_t rows, const sf_word *a, size_t a_length,
                                const sf_word *b, size_t b_length, size_t lanes, const sf_field *field)
{
    if (a_length < b_length)
        return sf_poly_multiply_rows(out, first, rows, b, b_length, a, a_length, lanes, field);
    sf_scratch scratch = {0};
    const sf_word *padded = 2 * lanes > SF_PADDING ? a : sf_take_copy(&scratch, a, a_length * lanes, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch, sf_poly_convolve(out, SF_SET, first, rows, padded, a_length, b, b_length, lanes, field));
}

sf_status sf_poly_multiply(sf_word *out, const sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                           size_t lanes, const sf_field *field)
{
    if (a_length == 0 || b_length == 0)
        return SF_OK;
    return sf_poly_multiply_rows(out, 0, a_length + b_length - 1, a, a_length, b, b_length, lanes, field);
}
