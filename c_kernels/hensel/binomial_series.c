#include "field/vectors.h"
#include "include/hensel.h"

/* `out` is not `series`. */
static void times_one_plus_z(sf_word *out, const sf_word *series, size_t order, const sf_field *field)
{
    sf_copy(out, series, 1, field);
    sf_add(SF_AT(out, 1, field), SF_AT(series, 1, field), series, order - 1, field);
}

/* Binary powering of 1 + z, or of its inverse 1 - z + z^2 - ... Both buffers are zeros on entry. */
static sf_status first_row(sf_word *out, int64_t exponent, sf_word *padded, sf_word *base, size_t order,
                           const sf_field *field)
{
    sf_word size = exponent < 0 ? -(sf_word)exponent : (sf_word)exponent;
    sf_word *power = SF_AT(padded, order - 1, field);
    sf_products product = {.a = power, .a_step = -1, .b_step = 1, .count = order, .rows = order, .lanes = 1};
    sf_set_one(base, exponent < 0 ? order : sf_min(order, 2), field);
    for (size_t k = 1; exponent < 0 && k < order; k += 2)
        sf_subtract(SF_AT(base, k, field), SF_AT(power, k, field), base, 1, field);
    sf_set_zero(out, order, field);
    sf_set_one(out, 1, field);
    for (int bit = 63; bit >= 0; bit--)
        for (int times_base = 0; size >> bit != 0 && times_base <= (int)(size >> bit & 1); times_base++) {
            sf_copy(power, out, order, field);
            product.b = times_base ? base : power;
            sf_sum_products(out, SF_SET, product, field);
            SF_TRY(sf_poll(order * order * field->words * field->words));
        }
    return SF_OK;
}

sf_status sf_binomial_series(sf_word *out, int64_t lowest, size_t rows, size_t order, const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_word *padded = sf_take_elements(&scratch, 2 * order, field), *base = sf_take_elements(&scratch, order, field);
    sf_status status = scratch.failed ? SF_NO_MEMORY : first_row(out, lowest, padded, base, order, field);
    for (size_t e = 1; status == SF_OK && e < rows; e++) {
        times_one_plus_z(SF_AT(out, e * order, field), SF_AT(out, (e - 1) * order, field), order, field);
        status = sf_poll(order * field->words);
    }
    return sf_release(&scratch, status);
}
