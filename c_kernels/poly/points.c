#include "poly/points.h"

enum { MOST_ROOTS_IN_TURN = 32, POINTS_AT_ONCE = 64 };

static sf_status multiply_halves(sf_word *out, const sf_word *roots, size_t count, sf_word *left, const sf_field *field)
{
    const size_t half = count / 2;
    sf_word *right = SF_AT(left, half + 1, field);
    SF_TRY(sf_poly_from_roots(left, roots, half, field));
    SF_TRY(sf_poly_from_roots(right, SF_AT(roots, half, field), count - half, field));
    /* Leaving out the leading one keeps the product of a power of two of roots within a transform of that size. */
    sf_set_one(SF_AT(out, count, field), 1, field);
    return sf_poly_multiply_rows(out, 0, count, left, half + 1, right, count - half + 1, 1, field);
}

static void multiply_in_turn(sf_word *out, const sf_word *roots, size_t count, const sf_field *field)
{
    /* The product grows downwards from the leading coefficient. */
    sf_word before[MOST_ROOTS_IN_TURN * SF_MOST_WORDS];
    sf_set_zero(out, count, field);
    sf_set_one(SF_AT(out, count, field), 1, field);
    for (size_t i = 0; i < count; i++) {
        sf_copy(before, SF_AT(out, count - i, field), i + 1, field);
        sf_scale(SF_AT(out, count - i - 1, field), SF_SUBTRACT, before, SF_AT(roots, i, field), i + 1, 1, field);
    }
}

sf_status sf_poly_from_roots(sf_word *out, const sf_word *roots, size_t count, const sf_field *field)
{
    if (count <= MOST_ROOTS_IN_TURN) {
        multiply_in_turn(out, roots, count, field);
        return sf_poll(count * count * field->words * field->words);
    }
    sf_scratch scratch = {0};
    sf_word *halves = sf_take_elements(&scratch, count + 2, field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : multiply_halves(out, roots, count, halves, field));
}

sf_status sf_poly_evaluate(sf_word *out, const sf_word *polys, size_t poly_count, size_t length, const sf_word *points,
                           size_t point_count, size_t lanes, const sf_field *field)
{
    const size_t block = sf_min(point_count, sf_max(4, POINTS_AT_ONCE / lanes));
    sf_scratch scratch = {0};
    sf_word *powers = sf_take_elements(&scratch, length * block * lanes, field);
    sf_status status = scratch.failed ? SF_NO_MEMORY : SF_OK;
    for (size_t done = 0; done < point_count && status == SF_OK; done += block) {
        size_t rows = sf_min(block, point_count - done);
        status = sf_geometric(powers, NULL, SF_ROW(points, done, lanes, field), length, rows * lanes, field);
        for (size_t k = 0; k < poly_count && status == SF_OK; k++) {
            sf_products products = {.a = powers, .a_step = (ptrdiff_t)(rows * lanes),
                                    .b = SF_ROW(polys, k * length, lanes, field), .b_step = (ptrdiff_t)lanes,
                                    .count = length, .rows = rows, .lanes = lanes};
            sf_sum_products(SF_ROW(out, k * point_count + done, lanes, field), SF_SET, products, field);
            status = sf_poll(length * rows * lanes * field->words * field->words);
        }
    }
    return sf_release(&scratch, status);
}

/* With R the reversed polynomial, the sums after the zeroth are the coefficients of -R' / R. */
static sf_status expand_logarithmic_derivative(sf_word *out, size_t count, const sf_word *reversed, size_t length,
                                               sf_word *inverse, size_t lanes, const sf_field *field)
{
    sf_word *derivative = SF_ROW(inverse, count, lanes, field), *rest = SF_ROW(out, 1, lanes, field);
    SF_TRY(sf_poly_invert_series(inverse, count - 1, reversed, length, lanes, field));
    sf_poly_derivative(derivative, reversed, length, lanes, field);
    SF_TRY(sf_poly_multiply_rows(rest, 0, count - 1, inverse, count - 1, derivative, length - 1, lanes, field));
    sf_set_zero(inverse, (count - 1) * lanes, field);
    sf_subtract(rest, inverse, rest, (count - 1) * lanes, field);
    sf_count_from(out, length - 1, 1, field);
    sf_copy_rows(out, 1, out, 0, lanes, 1, field);
    return SF_OK;
}

sf_status sf_poly_power_sums(sf_word *out, size_t count, const sf_word *reversed, size_t length, size_t lanes,
                             const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_word *room = sf_take_elements(&scratch, (count + length) * lanes, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch, expand_logarithmic_derivative(out, count, reversed, length, room, lanes, field));
}
