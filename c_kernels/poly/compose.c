#include "poly/compose.h"

/* A product by a matrix takes half as long as a plain one, if the matrix fits the second cache. */
enum { MOST_POWER_WORDS = 1 << 22, MOST_MATRIX_WORDS = 1 << 16, LEAST_USES_OF_A_MATRIX = 4 };

/* Sets or adds the combination of `count` residues with these factors. */
static sf_status combine(sf_word *out, sf_mode mode, const sf_word *residues, const sf_word *factors, size_t count,
                         const sf_modulus *modulus)
{
    /* Reading few rows at a time keeps a large table streaming through the cache. */
    enum { ROWS_AT_ONCE = 64 };
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree;
    for (size_t done = 0; done < count; done += ROWS_AT_ONCE, mode = SF_ADD) {
        sf_products products = {.a = SF_ROW(residues, done, n, field), .a_step = (ptrdiff_t)n,
                                .b = SF_AT(factors, done, field), .b_step = 1,
                                .count = sf_min(ROWS_AT_ONCE, count - done), .rows = n, .lanes = 1};
        SF_TRY(sf_sum_all(out, mode, products, field));
    }
    return SF_OK;
}

static sf_word *power(const sf_composer *composer, size_t i)
{
    return SF_ROW(composer->powers, i, composer->modulus->degree, composer->modulus->field);
}

static void fill_matrix(const sf_composer *composer, size_t i)
{
    sf_copy(composer->matrix, power(composer, i), composer->modulus->degree, composer->modulus->field);
    sf_fill_shifts(composer->matrix, composer->modulus);
}

sf_status sf_init_composer(sf_composer *composer, sf_scratch *scratch, const sf_word *h, size_t length, size_t uses,
                           const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree, size = n * field->words;
    const size_t most = sf_max(1, sf_min(sf_min(sf_square_root(length * uses), length), MOST_POWER_WORDS / size));
    const size_t blocks = (length + most - 1) / most, count = (length + blocks - 1) / blocks;
    *composer = (sf_composer){modulus, sf_take_elements(scratch, (count + 1) * n, field), count, length, NULL, NULL, NULL};
    composer->leap = sf_take_factor(scratch, modulus);
    composer->blocks = sf_take_elements(scratch, blocks * n, field);
    if (count > LEAST_USES_OF_A_MATRIX && modulus->spectra.size == 0 && n <= MOST_MATRIX_WORDS / size)
        composer->matrix = sf_take_elements(scratch, n * n, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_set_one(power(composer, 0), 1, field);
    sf_copy(power(composer, 1), h, n, field);
    if (composer->matrix == NULL) {
        SF_TRY(sf_prepare_factor(composer->leap, h, modulus));
        for (size_t i = 2; i <= count; i++)
            SF_TRY(i % 2 ? sf_multiply_by_factor(power(composer, i), power(composer, i - 1), composer->leap, modulus)
                         : sf_multiply_modulo(power(composer, i), power(composer, i / 2), power(composer, i / 2), modulus));
        return sf_prepare_factor(composer->leap, power(composer, count), modulus);
    }
    fill_matrix(composer, 1);
    for (size_t i = 2; i <= count; i++)
        SF_TRY(combine(power(composer, i), SF_SET, composer->matrix, power(composer, i - 1), n, modulus));
    if (uses * (blocks - 1) < LEAST_USES_OF_A_MATRIX)
        composer->matrix = NULL;
    else
        fill_matrix(composer, count);
    return sf_prepare_factor(composer->leap, power(composer, count), modulus);
}

/* All the blocks use one patch of the powers while it is in the cache. */
static sf_status evaluate_blocks(const sf_word *g, const sf_composer *composer)
{
    enum { PATCH_ROWS = 32, PATCH_WORDS = 128 };
    const sf_field *field = composer->modulus->field;
    const size_t n = composer->modulus->degree, count = composer->count, width = sf_max(1, PATCH_WORDS / field->words);
    for (size_t row = 0; row < count; row += PATCH_ROWS)
        for (size_t column = 0; column < n; column += width)
            for (size_t first = row, block = 0; first < composer->length; first += count, block++) {
                sf_products products = {.a = SF_AT(power(composer, row), column, field), .a_step = (ptrdiff_t)n,
                                        .b = SF_AT(g, first, field), .b_step = 1,
                                        .count = sf_min(sf_min(PATCH_ROWS, count - row), composer->length - first),
                                        .rows = sf_min(width, n - column), .lanes = 1};
                SF_TRY(sf_sum_all(SF_AT(composer->blocks, block * n + column, field), row ? SF_ADD : SF_SET, products,
                                  field));
            }
    return SF_OK;
}

sf_status sf_compose(sf_word *out, const sf_word *g, const sf_composer *composer)
{
    const sf_modulus *modulus = composer->modulus;
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree;
    size_t block = (composer->length - 1) / composer->count;
    SF_TRY(evaluate_blocks(g, composer));
    sf_copy(out, SF_ROW(composer->blocks, block, n, field), n, field);
    while (block-- > 0) {
        if (composer->matrix == NULL) {
            SF_TRY(sf_multiply_by_factor(out, out, composer->leap, modulus));
        } else {
            sf_copy(modulus->operand, out, n, field);
            SF_TRY(combine(out, SF_SET, composer->matrix, modulus->operand, n, modulus));
        }
        sf_add(out, out, SF_ROW(composer->blocks, block, n, field), n, field);
    }
    return SF_OK;
}
