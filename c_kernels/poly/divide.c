#include "poly/sliced.h"
#include "poly/spectra.h"

enum { QUOTIENT_BLOCK = 16, TRANSFORMS_IN_A_DIVISION = 20 };

/* Turns the top `count` rows of a dividend, which start at `top`, into those of the quotient. */
static void solve_top(sf_word *top, size_t count, const sf_word *b, size_t degree, const sf_word *inverse, size_t lanes,
                      const sf_field *field)
{
    for (size_t i = count; i-- > 0;) {
        sf_word *row = SF_ROW(top, i, lanes, field);
        size_t known = sf_min(count - 1 - i, degree);
        if (known > 0) {
            sf_products products = {.a = SF_ROW(row, 1, lanes, field), .a_step = (ptrdiff_t)lanes,
                                    .b = SF_ROW(b, degree - 1, lanes, field), .b_step = -(ptrdiff_t)lanes,
                                    .count = known, .rows = 1, .lanes = lanes};
            sf_sum_products(row, SF_SUBTRACT, products, field);
        }
        if (inverse != NULL)
            sf_multiply(row, row, inverse, lanes, field);
    }
}

sf_status sf_poly_long_divide(sf_word *a, size_t a_length, const sf_word *b, size_t b_length, const sf_word *inverse,
                              size_t lanes, const sf_field *field)
{
    const size_t degree = b_length - 1;
    while (a_length > degree) {
        size_t count = sf_min(a_length - degree, QUOTIENT_BLOCK);
        a_length -= count;
        sf_word *top = SF_ROW(a, a_length, lanes, field), *rest = SF_ROW(a, a_length - degree, lanes, field);
        solve_top(top, count, b, degree, inverse, lanes, field);
        SF_TRY(sf_poly_convolve(rest, SF_SUBTRACT, 0, degree, b, b_length, top, count, lanes, field));
    }
    return SF_OK;
}

/* Finds the quotient a block at a time, each from the top rows of what is left and the reciprocal of b. */
static sf_status divide_by_reciprocal(sf_word *a, size_t a_length, const sf_word *b, size_t b_length, size_t block,
                                      size_t lanes, sf_scratch *scratch, const sf_field *field)
{
    const size_t degree = b_length - 1;
    sf_word *spare = sf_take_elements(scratch, b_length * lanes, field);
    sf_word *reciprocal = sf_take_elements(scratch, block * lanes, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_poly_reciprocal(reciprocal, block, b, b_length, lanes, field));
    while (a_length > degree) {
        size_t count = sf_min(a_length - degree, block);
        a_length -= count;
        sf_word *top = SF_ROW(a, a_length, lanes, field), *rest = SF_ROW(a, a_length - degree, lanes, field);
        const sf_word *leading = SF_ROW(reciprocal, block - count, lanes, field);
        SF_TRY(sf_poly_multiply_rows(spare, count - 1, count, top, count, leading, count, lanes, field));
        sf_copy(top, spare, count * lanes, field);
        SF_TRY(sf_poly_multiply_rows(spare, 0, degree, b, degree, top, count, lanes, field));
        sf_subtract(rest, rest, spare, degree * lanes, field);
    }
    return SF_OK;
}

sf_status sf_poly_divide(sf_word *quotient, sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                         size_t lanes, const sf_field *field)
{
    if (a_length < b_length)
        return SF_OK;
    sf_scratch scratch = {0};
    const size_t degree = b_length - 1, block = sf_min(a_length - degree, degree);
    if (lanes == 1 && sf_can_slice(field)) {
        SF_TRY(sf_sliced_division(a, a_length, b, b_length, field->characteristic[0]));
    } else if (sf_spectra_pay(sf_ntt_size(degree + block), TRANSFORMS_IN_A_DIVISION, (double)degree * (double)block,
                              field)) {
        SF_TRY(sf_release(&scratch, divide_by_reciprocal(a, a_length, b, b_length, block, lanes, &scratch, field)));
    } else {
        const sf_word *padded = 2 * lanes > SF_PADDING ? b : sf_take_copy(&scratch, b, b_length * lanes, field);
        if (scratch.failed)
            return SF_NO_MEMORY;
        SF_TRY(sf_release(&scratch, sf_poly_long_divide(a, a_length, padded, b_length, NULL, lanes, field)));
    }
    if (quotient != NULL)
        sf_copy(quotient, SF_ROW(a, b_length - 1, lanes, field), (a_length - b_length + 1) * lanes, field);
    return SF_OK;
}

sf_status sf_poly_divide_out(sf_word *a, size_t *a_length, const sf_word *b, size_t b_length, size_t lanes,
                             const sf_field *field)
{
    if (b_length == 1)
        return SF_OK;
    if (b_length == 0 || b_length > *a_length)
        return SF_FAULTY;
    SF_TRY(sf_poly_divide(NULL, a, *a_length, b, b_length, lanes, field));
    *a_length -= b_length - 1;
    sf_copy(a, SF_ROW(a, b_length - 1, lanes, field), *a_length * lanes, field);
    return SF_OK;
}

/* Newton's iteration: extends an inverse of `known` rows to `length`, at most twice as many. */
static sf_status extend_inverse(sf_word *out, size_t known, size_t length, const sf_word *a, size_t a_length,
                                sf_word *error, size_t lanes, const sf_field *field)
{
    size_t wanted = length - known, used = sf_min(a_length, length), rows = sf_min(wanted, used - 1);
    sf_word *tail = SF_ROW(out, known, lanes, field);
    SF_TRY(sf_poly_multiply_rows(error, known, rows, a, used, out, known, lanes, field));
    SF_TRY(sf_poly_multiply_rows(tail, 0, wanted, out, wanted, error, rows, lanes, field));
    sf_set_zero(error, wanted * lanes, field);
    sf_subtract(tail, error, tail, wanted * lanes, field);
    return SF_OK;
}

sf_status sf_poly_invert_series(sf_word *out, size_t length, const sf_word *a, size_t a_length, size_t lanes,
                                const sf_field *field)
{
    if (length > 2 * QUOTIENT_BLOCK && a_length > 1) {
        size_t known = (length + 1) / 2;
        SF_TRY(sf_poly_invert_series(out, known, a, a_length, lanes, field));
        sf_scratch scratch = {0};
        sf_word *error = sf_take_elements(&scratch, known * lanes, field);
        if (scratch.failed)
            return SF_NO_MEMORY;
        return sf_release(&scratch, extend_inverse(out, known, length, a, a_length, error, lanes, field));
    }
    sf_set_zero(out, length * lanes, field);
    sf_set_one(out, sf_min(length, 1) * lanes, field);
    for (size_t i = 1; i < length && a_length > 1; i++) {
        sf_products products = {.a = SF_ROW(a, 1, lanes, field), .a_step = (ptrdiff_t)lanes,
                                .b = SF_ROW(out, i - 1, lanes, field), .b_step = -(ptrdiff_t)lanes,
                                .count = sf_min(i, a_length - 1), .rows = 1, .lanes = lanes};
        sf_sum_products(SF_ROW(out, i, lanes, field), SF_SUBTRACT, products, field);
    }
    return SF_OK;
}

sf_status sf_poly_reciprocal(sf_word *out, size_t length, const sf_word *b, size_t b_length, size_t lanes,
                             const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_word *reversed = sf_take_elements(&scratch, (b_length + length) * lanes, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    sf_word *inverse = SF_ROW(reversed, b_length, lanes, field);
    sf_poly_reverse(reversed, b, b_length, lanes, field);
    sf_status status = sf_poly_invert_series(inverse, length, reversed, b_length, lanes, field);
    sf_poly_reverse(out, inverse, length, lanes, field);
    return sf_release(&scratch, status);
}
