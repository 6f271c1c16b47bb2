/* A transform halves x^n - w^2 into x^(n/2) - w and x^(n/2) + w, again and again, with the field's vector operations.
 * Block b of any level takes w from twiddles[b]. Blocks of COLUMNS elements are too short for vector calls, so a tile
 * of them is transposed and finished side by side. The inverse is the transposed algorithm, with the same twiddles; it
 * gives the coefficients in reverse. */
#include "poly/ntt.h"

#include "runtime/wide.h"

enum { COLUMNS = 32, TILE_WORDS = 2048, SPARE_WORDS = 8 * SF_MOST_WORDS, CANDIDATES = 8 };

/* Without the field's own butterflies, a transform of size n costs as much as this many times n log2(n) products of the schoolbook method. */
static const double TRANSFORM_COST = 2.6;

static size_t log2_of(size_t size) { return sf_word_length(size >> 1); }

static bool is_fused(size_t size, const sf_field *field)
{
    return field->ops->butterflies != NULL && size >= SF_LEAST_FUSED_TRANSFORM;
}

bool sf_ntt_pays(size_t size, size_t count, double products, const sf_field *field)
{
    double cost = is_fused(size, field) ? field->ops->transform_cost / field->ops->product_cost : TRANSFORM_COST;
    return products > cost * (double)(count * size) * (double)log2_of(size) && sf_has_ntt(size, field);
}

/* roots[k] gets order 2^(k + 1), for k < levels. */
static sf_status find_roots_of_unity(sf_word *roots, size_t levels, const sf_field *field)
{
    sf_word exponent[SF_MOST_WORDS + 1], drawn[CANDIDATES * SF_MOST_WORDS], raised[CANDIDATES * SF_MOST_WORDS];
    sf_word seed = 0;
    for (size_t i = 0; i <= field->words; i++)
        exponent[i] = field->order[i] >> levels | (i < field->words ? field->order[i + 1] << (64 - levels) : 0);
    for (size_t draws = 0; draws < SF_MOST_DRAWS; draws++) {
        sf_random_elements(drawn, CANDIDATES, &seed, field);
        SF_TRY(sf_power_all(raised, drawn, CANDIDATES, exponent, field->words + 1, field));
        for (size_t i = 0; i < CANDIDATES; i++) {
            sf_copy(SF_AT(roots, levels - 1, field), SF_AT(raised, i, field), 1, field);
            for (size_t k = levels - 1; k > 0; k--)
                sf_multiply(SF_AT(roots, k - 1, field), SF_AT(roots, k, field), SF_AT(roots, k, field), 1, field);
            if (!sf_is_one(roots, field) && !sf_is_zero(roots, 1, field))
                return SF_OK;
        }
    }
    return SF_FAULTY;
}

sf_status sf_init_ntt(sf_ntt *ntt, sf_scratch *scratch, size_t size, const sf_field *field)
{
    const size_t levels = log2_of(size), rows = size / COLUMNS;
    *ntt = (sf_ntt){.size = size, .field = field, .twiddles = sf_take_elements(scratch, size / 2, field)};
    ntt->column_twiddles = sf_take_elements(scratch, size, field);
    ntt->inverse_sizes = sf_take_elements(scratch, levels + 1, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_word *roots = ntt->inverse_sizes, half[SF_MOST_WORDS];
    SF_TRY(find_roots_of_unity(roots, levels, field));
    sf_set_one(ntt->twiddles, 1, field);
    for (size_t k = 1, known = 1; k < levels; k++, known *= 2)
        SF_TRY(sf_scale_all(SF_AT(ntt->twiddles, known, field), ntt->twiddles, SF_AT(roots, k, field), known, 1,
                            field));
    /* Row `blocks + j` serves part j of every block of COLUMNS elements, where each has that many parts. */
    for (size_t blocks = 1; blocks < COLUMNS; blocks *= 2)
        for (size_t j = 0; j < blocks; j++) {
            sf_copy_rows(SF_ROW(ntt->column_twiddles, blocks + j, rows, field), 1, SF_AT(ntt->twiddles, j, field),
                         blocks, rows, 1, field);
            SF_TRY(sf_poll(rows * field->words));
        }
    sf_count_from(half, 2, 1, field);
    SF_TRY(sf_invert_all(half, half, 1, field));
    return sf_geometric(ntt->inverse_sizes, NULL, half, levels + 1, 1, field);
}

typedef struct {
    const sf_ntt *ntt;
    bool back, is_fused;
} direction;

/* (a, b) becomes (a + w b, a - w b), or (a + b, w (a - b)) going back, where b follows a and each has `rows` rows. */
static void butterflies(sf_word *a, size_t rows, const sf_word *w, size_t lanes, const direction *way)
{
    const sf_field *field = way->ntt->field;
    const bool back = way->back;
    if (way->is_fused) {
        field->ops->butterflies(a, rows, w, lanes, back, field);
        return;
    }
    sf_word spare[SPARE_WORDS];
    const size_t most = field->words == 1 && rows * lanes <= SPARE_WORDS ? rows : SPARE_WORDS / (lanes * field->words);
    for (size_t done = 0; done < rows; done += most) {
        const size_t height = sf_min(most, rows - done), n = height * lanes;
        sf_word *low = SF_ROW(a, done, lanes, field), *high = SF_ROW(low, rows, lanes, field);
        if (back) {
            sf_subtract(spare, low, high, n, field);
            sf_add(low, low, high, n, field);
            sf_scale(high, SF_SET, spare, w, height, lanes, field);
        } else {
            sf_scale(spare, SF_SET, high, w, height, lanes, field);
            sf_subtract(high, low, spare, n, field);
            sf_add(low, low, spare, n, field);
        }
    }
}

static void transpose(sf_word *restrict out, const sf_word *restrict a, size_t rows, size_t columns, size_t words)
{
    /* With one word, both sizes are even. Blocks of four become shuffles of vectors. */
    for (size_t i = 0; words == 1 && i < rows; i += 2)
        for (size_t j = 0; j < columns; j += 2) {
            const sf_word *from = a + i * columns + j;
            sf_word *to = out + j * rows + i;
            to[0] = from[0], to[1] = from[columns], to[rows] = from[1], to[rows + 1] = from[columns + 1];
        }
    for (size_t i = 0; words > 1 && i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            memcpy(out + (j * rows + i) * words, a + (i * columns + j) * words, words * sizeof(sf_word));
}

/* The last levels, on `lanes` blocks of COLUMNS elements from block `first` on. The spectrum stays transposed. */
static void transform_tile(sf_word *data, size_t first, size_t lanes, const direction *way)
{
    const sf_ntt *ntt = way->ntt;
    const sf_field *field = ntt->field;
    const bool back = way->back;
    sf_word copy[COLUMNS * SF_MOST_WORDS];
    if (!back) {
        sf_copy(copy, data, COLUMNS * lanes, field);
        transpose(data, copy, lanes, COLUMNS, field->words);
    }
    for (size_t step = 1; step < COLUMNS; step *= 2) {
        const size_t half = back ? step : COLUMNS / 2 / step, blocks = COLUMNS / 2 / half;
        for (size_t j = 0; j < blocks; j++) {
            const sf_word *w = SF_AT(ntt->column_twiddles, (blocks + j) * (ntt->size / COLUMNS) + first, field);
            butterflies(SF_ROW(data, 2 * half * j, lanes, field), half, w, lanes, way);
        }
    }
    if (back) {
        sf_copy(copy, data, COLUMNS * lanes, field);
        transpose(data, copy, COLUMNS, lanes, field->words);
    }
}

/* Transforms one block of a level, depth first so that it stays in the cache. Below a tile, stops at COLUMNS. */
static sf_status transform(sf_word *data, size_t size, size_t block, bool in_tile, const direction *way)
{
    const sf_ntt *ntt = way->ntt;
    const sf_field *field = ntt->field;
    const bool back = way->back;
    const size_t half = size / 2, lanes = size / COLUMNS;
    const bool is_tile = !in_tile && (size * field->words <= TILE_WORDS || size == COLUMNS);
    if (is_tile && back)
        transform_tile(data, block * lanes, lanes, way);
    if (size > COLUMNS && !back)
        butterflies(data, half, SF_AT(ntt->twiddles, block, field), 1, way);
    for (size_t i = 0; i < 2 && (half > COLUMNS || (half == COLUMNS && !in_tile && !is_tile)); i++)
        SF_TRY(transform(SF_AT(data, i * half, field), half, 2 * block + i, in_tile || is_tile, way));
    if (size > COLUMNS && back)
        butterflies(data, half, SF_AT(ntt->twiddles, block, field), 1, way);
    if (is_tile && !back)
        transform_tile(data, block * lanes, lanes, way);
    return is_tile ? sf_poll(32 * size * field->words * field->words) : SF_OK;
}

static sf_status transform_all(sf_word *data, size_t size, bool back, const sf_ntt *ntt)
{
    const direction way = {ntt, back, is_fused(size, ntt->field)};
    if (way.is_fused)
        ntt->field->ops->unsettle(data, size, ntt->field);
    SF_TRY(transform(data, size, 0, false, &way));
    if (way.is_fused)
        ntt->field->ops->settle(data, size, ntt->field);
    return SF_OK;
}

void sf_poly_fold(sf_word *out, size_t size, const sf_word *a, size_t length, const sf_field *field)
{
    if (out != a)
        sf_copy(out, a, sf_min(length, size), field);
    if (length < size)
        sf_set_zero(SF_AT(out, length, field), size - length, field);
    for (size_t done = size; done < length; done += size)
        sf_add(out, out, SF_AT(a, done, field), sf_min(size, length - done), field);
}

sf_status sf_ntt_forward(sf_word *spectrum, size_t size, const sf_word *a, size_t length, const sf_ntt *ntt)
{
    sf_poly_fold(spectrum, size, a, length, ntt->field);
    return transform_all(spectrum, size, false, ntt);
}

sf_status sf_ntt_inverse(sf_word *out, size_t first, size_t count, sf_word *spectrum, size_t size, const sf_ntt *ntt)
{
    const sf_field *field = ntt->field;
    SF_TRY(transform_all(spectrum, size, true, ntt));
    if (field->words == 1)
        for (size_t i = 0; i < count; i++)
            out[i] = spectrum[(0 - first - i) & (size - 1)];
    else
        for (size_t i = 0; i < count; i++)
            sf_copy(SF_AT(out, i, field), SF_AT(spectrum, (0 - first - i) & (size - 1), field), 1, field);
    sf_scale(out, SF_SET, out, SF_AT(ntt->inverse_sizes, log2_of(size), field), count, 1, field);
    return SF_OK;
}
