#include "field/composite.h"

void sf_init_extension(sf_field *field, const sf_field_ops *ops, size_t words, sf_word radix, size_t parts)
{
    size_t degree = field->degree;
    sf_init_word_field(field, SF_PORTABLE);
    field->ops = ops;
    field->scalar_ops = field->carrier_ops = field->fastest_carrier_ops = NULL;
    field->words = words;
    field->degree = degree;
    field->constants[SF_RADIX] = radix;
    field->constants[SF_PARTS] = parts;
}

void sf_vectorize_tower(sf_field *field, sf_tower *tower, sf_instruction_set set)
{
    const sf_word p = *field->characteristic, height = tower->height, digits = field->degree / height;
    const sf_word bits = sf_word_length(p) + 1;
    if (set == SF_PORTABLE || field->words > 1 || bits * digits > 64 / height || p >> 23 != 0)
        return;
    const sf_field_ops *ops = digits > 1 ? sf_avx2_tabulated_ops(height) : sf_avx2_packed_ops(height);
    if (ops == NULL)
        return;
    /* After the fold, each term has added under 2 height products to a coefficient, and the rest under two. */
    tower->most_lane_terms = digits > 1 ? tower->most_terms : (((sf_word)1 << 50) / (p * p) - 2) / (2 * height);
    tower->private_bits = bits, tower->private_ones = 0;
    for (size_t j = 0; j < height; j++)
        for (size_t k = 0; k < digits; k++)
            tower->private_ones |= (sf_word)1 << (j * (64 / height) + k * bits);
    field->scalar_ops = field->ops, field->ops = ops;
}

/* a^(order - 2). */
void sf_extension_invert(sf_word *out, const sf_word *a, const sf_field *field)
{
    sf_word exponent[SF_MOST_WORDS], base[SF_MOST_WORDS], borrow = 2;
    for (size_t i = 0; i < field->words; i++) {
        exponent[i] = field->order[i] - borrow;
        borrow = field->order[i] < borrow;
    }
    sf_copy(base, a, 1, field);
    sf_extension_power(out, base, exponent, field);
}

void sf_extension_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    sf_word_from_integers(out, integers, limbs, n, field);
    for (size_t i = n; field->words > 1 && i-- > 0;) {
        sf_word residue = out[i];
        sf_set_zero(SF_AT(out, i, field), 1, field);
        *SF_AT(out, i, field) = residue;
    }
}

void sf_extension_from_random(sf_word *out, const sf_word *random, const sf_field *field)
{
    size_t parts = field->constants[SF_PARTS], bits = 64 * field->words / parts;
    sf_word fraction[SF_MOST_WORDS + 1];
    memcpy(fraction, random, (field->words + 1) * sizeof(sf_word));
    sf_set_zero(out, 1, field);
    for (size_t j = 0; j < parts; j++) {
        sf_word digit = 0; /* the next digit of a random fraction */
        for (size_t i = 0; i <= field->words; i++) {
            sf_wide x = sf_wide_sum(sf_wide_product(fraction[i], field->constants[SF_RADIX]), (sf_wide){digit, 0});
            fraction[i] = x.low;
            digit = x.high;
        }
        out[j * bits / 64] |= digit << j * bits % 64;
    }
}

enum { BLOCK_WORDS = 256, MOST_BABY_STEPS = 16, BUCKETS = 256 };

static size_t bucket_of(uint32_t cell) { return cell % (BUCKETS - 5); /* a prime, as cells often have a stride */ }

/* Brings equal cells together, as keys with the cell above the position. Cells that share a bucket may interleave,
 * which only shortens their runs. */
static void group_by_cell(sf_word *keys, const uint32_t *cells, size_t n)
{
    uint16_t starts[BUCKETS + 1] = {0};
    for (size_t i = 0; i < n; i++)
        starts[bucket_of(cells[i]) + 1]++;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (size_t i = 0; i < n; i++)
        keys[starts[bucket_of(cells[i])]++] = (sf_word)cells[i] << 32 | i;
}

/* With baby steps r^b and giant steps s r^(steps a), the terms of one cell add a sum of products to each entry. */
static void scatter_block(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                          const sf_word *ratios, size_t n, const sf_field *field)
{
    sf_word keys[BLOCK_WORDS], giants[BLOCK_WORDS], sorted[BLOCK_WORDS], leaps[BLOCK_WORDS];
    sf_word babies[MOST_BABY_STEPS * BLOCK_WORDS]; /* [n][steps] */
    size_t steps = width <= 32 ? 4 : width <= 128 ? 8 : MOST_BABY_STEPS;
    group_by_cell(keys, cells, n);
    for (size_t i = 0; i < n; i++) {
        sf_copy(SF_AT(giants, i, field), SF_AT(starts, (uint32_t)keys[i], field), 1, field);
        sf_copy(SF_AT(sorted, i, field), SF_AT(ratios, (uint32_t)keys[i], field), 1, field);
    }
    sf_set_one(leaps, n, field);
    sf_copy_rows(babies, steps, leaps, 1, n, 1, field);
    sf_copy(leaps, sorted, n, field);
    for (size_t b = 1; b < steps; b++) {
        sf_copy_rows(SF_AT(babies, b, field), steps, leaps, 1, n, 1, field);
        sf_multiply(leaps, leaps, sorted, n, field);
    }
    for (size_t j = 0; j < width; j += steps) {
        if (j > 0)
            sf_multiply(giants, giants, leaps, n, field);
        sf_products run = {.a_step = (ptrdiff_t)steps, .b_step = 1, .rows = sf_min(steps, width - j), .lanes = 1};
        for (size_t first = 0; first < n; first += run.count) {
            size_t cell = keys[first] >> 32;
            for (run.count = 1; first + run.count < n && keys[first + run.count] >> 32 == cell;)
                run.count++;
            run.a = SF_AT(babies, first * steps, field);
            run.b = SF_AT(giants, first, field);
            field->ops->sum_products(SF_AT(table, cell * width + j, field), SF_ADD, &run, field);
        }
    }
}

void sf_scatter_by_sums(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                        const sf_word *ratios, size_t n, const sf_field *field)
{
    if (width == 1) {
        for (size_t i = 0; i < n; i++)
            sf_add(SF_AT(table, cells[i], field), SF_AT(table, cells[i], field), SF_AT(starts, i, field), 1, field);
        return;
    }
    size_t block = BLOCK_WORDS / field->words;
    for (size_t i = 0; i < n; i += block)
        scatter_block(table, width, cells + i, SF_AT(starts, i, field), SF_AT(ratios, i, field), sf_min(block, n - i),
                      field);
}

void sf_already_settled(sf_word *table, size_t n, const sf_field *field) { (void)table, (void)n, (void)field; }
