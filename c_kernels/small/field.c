#include "small/field.h"

/* How far under 2^14, 2^16, ..., 2^62 the greatest safe prime lies, and then the next four under 2^62. Modulo a safe
 * prime nearly every element has a high order, and x^2 + 1 and x^2 + x + 1 stay irreducible. */
enum { LEAST_BITS = 14, SIZES = (SM_PRIME_BITS - LEAST_BITS) / 2 + 1, SPARES = 4 };
static const uint16_t prime_gaps[SIZES + SPARES] = {
    161, 269, 17, 233, 17, 317, 677, 437, 1385, 209, 641, 137, 401, 437, 2201, 1493, 857, 5297, 161, 473, 4805,
    2249, 137, 3677, 10565, 11585, 12161, 17765, 18377};

/* A failed attempt most often means coefficients longer than expected. */
enum { BITS_PER_ATTEMPT = 12 };

sm_field sm_prime_field(sf_word p)
{
    sm_field field = {.p = p, .order = p, .one = (0 - p) % p, .inverse = sf_odd_inverse(p)};
    field.minus_one = p - field.one;
    field.r_squared = sm_add(&field, field.one, field.one);
    for (int bits = 1; bits < 64; bits *= 2)
        field.r_squared = sm_mul(&field, field.r_squared, field.r_squared);
    return field;
}

sm_field sm_extension_field(sf_word p, const sf_zech_table *table)
{
    return (sm_field){.p = p, .order = table->order, .one = 1, .minus_one = table->of_residues[p - 1],
                      .table = table, .units = table->order - 1};
}

sm_field sm_prime_subfield(const sm_field *field)
{
    sm_field subfield = *field;
    subfield.order = field->p;
    return subfield;
}

sm_field sm_field_for_integers(size_t bits, size_t attempt)
{
    size_t size = (sf_max(bits, LEAST_BITS) + attempt * BITS_PER_ATTEMPT - LEAST_BITS + 1) / 2;
    size_t index = size < SIZES ? size : SIZES - 1 + attempt % (SPARES + 1);
    return sm_prime_field(((sf_word)1 << (LEAST_BITS + 2 * sf_min(size, SIZES - 1))) - prime_gaps[index]);
}

sm_field sm_long_field(size_t index)
{
    return index <= SPARES ? sm_field_for_integers(SM_PRIME_BITS, index)
                           : sm_field_for_integers(SM_PRIME_BITS - 2 * (index - SPARES), 0);
}

sf_word sm_from_word(const sm_field *field, sf_word word)
{
    return field->table ? field->table->of_residues[word < field->p ? word : word % field->p]
                        : sm_mul(field, word, field->r_squared);
}

sf_word sm_from_integer(const sm_field *field, int64_t integer)
{
    sf_word element = sm_from_word(field, integer < 0 ? 0 - (sf_word)integer : (sf_word)integer);
    return integer < 0 ? sm_negate(field, element) : element;
}

/* The logarithm of the generator's norm, which generates the prime field. */
static uint32_t norm_exponent(const sm_field *field) { return (uint32_t)field->units / (uint32_t)(field->p - 1); }

bool sm_in_prime_field(const sm_field *field, sf_word a)
{
    return field->table == NULL || a == 0 || (uint32_t)(a - 1) % norm_exponent(field) == 0;
}

sf_word sm_residue(const sm_field *field, sf_word a)
{
    if (field->table)
        return a == 0 ? 0 : field->table->residues[(uint32_t)(a - 1) / norm_exponent(field)];
    return sm_montgomery(field, (sf_wide){a, 0});
}

int64_t sm_symmetric_residue(const sm_field *field, sf_word a)
{
    sf_word residue = sm_residue(field, a);
    return residue > field->p / 2 ? -(int64_t)(field->p - residue) : (int64_t)residue;
}

sf_word sm_random_unit(sm_work *work, const sm_field *field)
{
    sf_word unit = 1 + sf_wide_product(sm_random_word(work), field->order - 1).high;
    return field->table && field->order == field->p ? field->table->of_residues[unit] : unit;
}

sf_word sm_power(const sm_field *field, sf_word a, sf_word exponent)
{
    sf_word power = field->one;
    for (; exponent != 0; exponent /= 2, a = sm_mul(field, a, a))
        if (exponent & 1)
            power = sm_mul(field, power, a);
    return power;
}

sf_word sm_invert(const sm_field *field, sf_word a)
{
    if (a == field->one || a == field->minus_one)
        return a;
    if (field->table)
        return field->units + 2 - a;
    return sm_from_word(field, sf_inverse_modulo(sm_residue(field, a), field->p));
}

bool sm_invert_all(sm_work *work, const sm_field *field, sf_word *values, size_t count)
{
    sm_spend(work, 10 * (double)count + sm_inversion_steps(field));
    sm_mark mark = work->top;
    sf_word *before = SM_NEW(work, sf_word, count), product = field->one;
    for (size_t i = 0; i < count; i++) {
        before[i] = product;
        product = sm_mul(field, product, values[i]);
    }
    if (product != 0) {
        sf_word inverse = sm_invert(field, product);
        for (size_t i = count; i-- > 0;) {
            sf_word value = values[i];
            values[i] = sm_mul(field, inverse, before[i]);
            inverse = sm_mul(field, inverse, value);
        }
    }
    sm_rewind(work, mark);
    return product != 0;
}

sf_word *sm_geometric(sm_work *work, const sm_field *field, sf_word first, sf_word ratio, size_t count)
{
    sm_spend(work, 5 * (double)count);
    sf_word *powers = SM_NEW(work, sf_word, count);
    for (size_t i = 0; i < count; i++, first = sm_mul(field, first, ratio))
        powers[i] = first;
    return powers;
}

static void accumulate_together(sf_word p, sm_sum *restrict sums, const sf_word *scales, const sf_word *const *rows,
                                size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (p >> 31 == 0) {
            sf_word small = 0;
            for (size_t k = 0; k < SM_ROWS_AT_ONCE; k++)
                small += scales[k] * rows[k][i];
            sums[i].high += (sums[i].low += small) < small;
            continue;
        }
        sm_sum sum = sums[i];
        if (p >> SM_PRIME_BITS != 0) {
            for (size_t k = 0; k < SM_ROWS_AT_ONCE; k++)
                sum = sf_plus_product(p, sum, scales[k], rows[k][i]);
            sums[i] = sum;
            continue;
        }
        for (size_t k = 0; k < SM_ROWS_AT_ONCE; k++)
            sum = sf_wide_sum(sum, sf_wide_product(scales[k], rows[k][i]));
        sums[i] = (sm_sum){sum.low, sum.high >= p ? sum.high - p : sum.high};
    }
}

void sm_accumulate_rows(const sm_field *field, sm_sum *sums, const sf_word *scales, ptrdiff_t scale_step,
                        const sf_word *rows, ptrdiff_t row_step, size_t height, size_t count)
{
    sf_word held_scales[SM_ROWS_AT_ONCE];
    const sf_word *held_rows[SM_ROWS_AT_ONCE];
    size_t held = 0;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)height; k++) {
        held_scales[held] = scales[k * scale_step], held_rows[held] = rows + k * row_step;
        if (field->table)
            sm_accumulate(field, sums, held_scales[0], held_rows[0], count);
        else if ((held += held_scales[held] != 0) == SM_ROWS_AT_ONCE) {
            accumulate_together(field->p, sums, held_scales, held_rows, count);
            held = 0;
        }
    }
    while (held-- > 0)
        sm_accumulate(field, sums, held_scales[held], held_rows[held], count);
}
