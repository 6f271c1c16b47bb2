#include "packed/merge.h"

#include <string.h>

enum { BLOCK = SF_SPARE_CELLS + 1 };

/* Part of a run, with coefficients of one word. */
typedef struct {
    const sf_word *last_words, *coefficients;
    size_t length;
} word_run;

static bool multiplies_words(const sf_merge *merge)
{
    return merge->rows.limbs == 1 && merge->stream.limbs == 1 && merge->cells.limbs <= 3;
}

sf_status sf_init_merge(sf_merge *merge, const sf_terms *rows, const sf_terms *stream, sf_word greatest,
                        size_t dense_variables, size_t sum_limbs, sf_scratch *scratch)
{
    const size_t words = rows->words, limbs = rows->limbs, dense_bits = dense_variables * rows->bits;
    const size_t shift = dense_variables == 0 ? 0 : sf_place_of(rows->variables - 1, rows->bits).shift;
    *merge = (sf_merge){.rows = *rows, .stream = *stream, .words = words, .cell_shift = shift,
                        .cell_bits = sf_low_mask(dense_bits) << shift};
    size_t count = 0;
    for (size_t i = 0; i < rows->length; i = sf_run_end(rows, i, merge))
        count++;
    merge->row_starts = sf_take(scratch, 3 * count + 1, sizeof(size_t));
    merge->prefix = sf_take(scratch, words, sizeof(sf_word));
    sf_init_tournament(&merge->tree, count, words, words == 1 && greatest != UINT64_MAX, scratch);
    sf_init_cells(&merge->cells, (size_t)1 << dense_bits, sum_limbs, scratch);
    merge->run_cells = sf_take_unset(scratch, merge->cells.count + BLOCK, sizeof(uint32_t));
    if ((merge->padded = sf_take_unset(scratch, merge->cells.count + 2 * BLOCK, sizeof(sf_word))) != NULL)
        memset(merge->padded, 0, BLOCK * sizeof(sf_word));
    if (!multiplies_words(merge))
        merge->magnitudes = sf_take(scratch, rows->length * limbs + stream->limbs, sizeof(sf_word));
    if (scratch->failed)
        return SF_NO_MEMORY;
    merge->cursors = merge->row_starts + count + 1;
    merge->idle_rows = merge->cursors + count;
    for (size_t row = 0; row < count; row++)
        merge->row_starts[row + 1] = sf_run_end(rows, merge->row_starts[row], merge);
    for (size_t i = 0; merge->magnitudes != NULL && i < rows->length; i++) {
        sf_limbs_magnitude(merge->magnitudes + i * limbs, rows->coefficients + i * limbs, limbs);
        SF_TRY(sf_report_work(merge, 4 * limbs));
    }
    return SF_OK;
}

/* The prefix of the row's product with a term of the stream, stored as the row's monomial. */
static inline const sf_word *store_prefix(sf_merge *merge, size_t row, size_t term)
{
    const size_t words = merge->words;
    sf_word *prefix = merge->tree.monomials + row * words;
    sf_prefix_of(prefix, merge->rows.exponents + merge->row_starts[row] * words, merge->stream.exponents + term * words,
                 merge);
    return prefix;
}

static inline void aim(sf_merge *merge, size_t row, size_t cursor)
{
    bool offers = cursor < merge->stream.length;
    merge->cursors[row] = cursor;
    if (offers)
        store_prefix(merge, row, cursor);
    else
        merge->idle_rows[merge->idle_count++] = row;
    sf_replay(&merge->tree, row, offers);
}

sf_status sf_enter_rows(sf_merge *merge, size_t first_row, bool resuming)
{
    for (size_t row = first_row; row < merge->tree.rows; row++) {
        size_t low = 0, high = resuming ? merge->stream.length : 0;
        while (low < high) {
            size_t middle = low + (high - low) / 2;
            if (sf_compare_prefixes(store_prefix(merge, row, middle), merge->prefix, merge) >= 0)
                low = middle + 1;
            else
                high = middle;
        }
        aim(merge, row, low);
        SF_TRY(sf_report_work(merge, 128 + merge->words));
    }
    return SF_OK;
}

sf_status sf_wake_rows(sf_merge *merge)
{
    while (merge->idle_count > 0) {
        size_t row = merge->idle_rows[--merge->idle_count];
        aim(merge, row, merge->cursors[row]);
        SF_TRY(sf_report_work(merge, 32 + merge->words));
    }
    return SF_OK;
}

/* Adds a * b to a sum of one, two or three words, and tells whether that was zero. */
static inline bool add_word_product(sf_word *sum, size_t limbs, sf_word a, sf_word b)
{
    if (limbs == 1) {
        sf_word before = sum[0];
        sum[0] = before + a * b;
        return before == 0;
    }
    sf_wide before = {sum[0], sum[1]}, product = sf_signed_product(a, b), after = sf_wide_sum(before, product);
    sf_word any = before.low | before.high;
    sum[0] = after.low;
    sum[1] = after.high;
    if (limbs == 3) {
        sf_word carry = ((before.high & product.high) | ((before.high | product.high) & ~after.high)) >> 63;
        any |= sum[2];
        sum[2] += sf_sign_fill(product.high) + carry;
    }
    return any == 0;
}

/* Adds `factor` times a run, whose cells count from `base`. Returns the new end of the list. */
static SF_ALWAYS_INLINE uint32_t *add_multiple(sf_word *restrict sums, size_t base, const uint32_t *restrict cells,
                                               const sf_word *restrict coefficients, size_t length, sf_word factor,
                                               uint32_t *restrict list, size_t limbs)
{
    for (size_t j = 0; j < length; j++) {
        const size_t cell = base + cells[j];
        *list = (uint32_t)cell;
        list += add_word_product(sums + cell * limbs, limbs, factor, coefficients[j]);
    }
    return list;
}

/* Adds the products of a padded run with the terms in BLOCK adjacent cells. They share one trip to each sum. */
static SF_ALWAYS_INLINE void add_block(sf_word *restrict sums, const uint32_t *restrict cells, const sf_word *restrict padded,
                                       size_t length, const sf_word *restrict factors, size_t limbs)
{
    for (size_t j = 0; j < length; j++) {
        sf_word *at = sums + cells[j] * limbs, sum[3] = {at[0], limbs > 1 ? at[1] : 0, limbs > 2 ? at[2] : 0};
        for (size_t t = 0; t < BLOCK; t++)
            add_word_product(sum, limbs, factors[t], padded[j + BLOCK - 1 - t]);
        for (size_t k = 0; k < limbs; k++)
            at[k] = sum[k];
    }
}

/* Inlined among the loops of their caller, these would run out of registers. */
static SF_NEVER_INLINE void add_run(sf_cells *to, size_t base, const uint32_t *cells, const sf_word *coefficients, size_t length,
                                    sf_word factor)
{
    uint32_t *end = sf_cell_list_end(to);
    end = to->limbs == 1   ? add_multiple(to->sums, base, cells, coefficients, length, factor, end, 1)
          : to->limbs == 2 ? add_multiple(to->sums, base, cells, coefficients, length, factor, end, 2)
                           : add_multiple(to->sums, base, cells, coefficients, length, factor, end, 3);
    to->listed = (size_t)(end - to->list);
}

static SF_NEVER_INLINE void add_padded_run(sf_word *sums, size_t limbs, const uint32_t *cells, const sf_word *padded,
                                           size_t length, const sf_word *factors)
{
    switch (limbs) {
    case 1: add_block(sums, cells, padded, length, factors, 1); break;
    case 2: add_block(sums, cells, padded, length, factors, 2); break;
    default: add_block(sums, cells, padded, length, factors, 3);
    }
}

static inline uint32_t cell_in(const sf_merge *merge, word_run run, size_t i)
{
    return (uint32_t)((run.last_words[i * merge->words] & merge->cell_bits) >> merge->cell_shift);
}

/* Writes the run with zeros in the BLOCK - 1 cells below each term that has none there, and with each cell that much
 * higher. Returns the length. */
static size_t pad(sf_merge *merge, word_run run)
{
    size_t length = 0;
    for (size_t j = 0; j < run.length; j++) {
        const uint32_t cell = cell_in(merge, run, j), gap = j + 1 < run.length ? cell - cell_in(merge, run, j + 1) : BLOCK;
        for (uint32_t t = 0; t < gap && t < BLOCK; t++, length++)
            merge->run_cells[length] = cell + BLOCK - 1 - t, merge->padded[length + BLOCK - 1] = t ? 0 : run.coefficients[j];
    }
    return length;
}

/* These sums are not listed. Those below cell 0 only get zeros. */
static sf_status add_by_blocks(sf_merge *merge, word_run outer, size_t length)
{
    const size_t limbs = merge->cells.limbs;
    for (size_t i = 0; i < outer.length;) {
        sf_word factors[BLOCK] = {0};
        const uint32_t top = cell_in(merge, outer, i);
        for (uint32_t below; i < outer.length && (below = top - cell_in(merge, outer, i)) < BLOCK; i++)
            factors[below] = outer.coefficients[i];
        add_padded_run(merge->cells.sums + top * limbs - (BLOCK - 1) * limbs, limbs, merge->run_cells, merge->padded, length, factors);
        SF_TRY(sf_report_work(merge, 4 * length + 32));
    }
    return SF_OK;
}

static inline word_run word_run_of(const sf_terms *terms, size_t start, size_t end)
{
    return (word_run){terms->exponents + (start + 1) * terms->words - 1, terms->coefficients + start, end - start};
}

static inline sf_status add_word_products(sf_merge *merge, word_run outer, word_run inner)
{
    sf_cells *cells = &merge->cells;
    if (inner.length == 1) { /* as in every step of a sparse merge */
        const size_t cell = cell_in(merge, outer, 0) + cell_in(merge, inner, 0);
        *sf_cell_list_end(cells) = (uint32_t)cell;
        cells->listed += add_word_product(cells->sums + cell * cells->limbs, cells->limbs, *outer.coefficients, *inner.coefficients);
        return sf_report_work(merge, 32 + merge->words);
    }
    const size_t padded = merge->is_crowded && outer.length > BLOCK ? pad(merge, inner) : SIZE_MAX;
    if (padded < 2 * inner.length)
        return add_by_blocks(merge, outer, padded);
    for (size_t j = 0; j < inner.length; j++)
        merge->run_cells[j] = cell_in(merge, inner, j);
    for (size_t i = 0; i < outer.length; i++) {
        add_run(cells, cell_in(merge, outer, i), merge->run_cells, inner.coefficients, inner.length, outer.coefficients[i]);
        SF_TRY(sf_report_work(merge, 2 * inner.length + 32 + merge->words));
    }
    return SF_OK;
}

static sf_status add_long_products(sf_merge *merge, size_t row_start, size_t row_end, size_t start, size_t end)
{
    const sf_terms *rows = &merge->rows, *stream = &merge->stream;
    sf_cells *cells = &merge->cells;
    sf_word *b = merge->magnitudes + rows->length * rows->limbs;
    for (size_t j = start; j < end; j++) {
        sf_word sign = sf_limbs_magnitude(b, stream->coefficients + j * stream->limbs, stream->limbs);
        size_t b_limbs = sf_limbs_used(b, stream->limbs), base = sf_cell_of(merge, stream->exponents + j * merge->words);
        for (size_t i = row_start; i < row_end; i++) {
            const sf_word *a = merge->magnitudes + i * rows->limbs;
            size_t cell = base + sf_cell_of(merge, rows->exponents + i * merge->words);
            size_t a_limbs = sf_limbs_used(a, rows->limbs);
            *sf_cell_list_end(cells) = (uint32_t)cell;
            cells->listed += cells->sums[cell * cells->limbs] == 0;
            SF_TRY(sf_limbs_add_product(cells->sums + cell * cells->limbs, cells->limbs, a, a_limbs, b, b_limbs,
                                        sign ^ sf_sign_fill(rows->coefficients[(i + 1) * rows->limbs - 1])));
            SF_TRY(sf_report_work(merge, a_limbs * b_limbs + cells->limbs + 32 + merge->words));
        }
    }
    return SF_OK;
}

static inline sf_status add_products(sf_merge *merge, size_t row_start, size_t row_end, size_t start, size_t end)
{
    if (row_start == row_end || start == end)
        return SF_OK;
    if (merge->magnitudes != NULL)
        return add_long_products(merge, row_start, row_end, start, end);
    word_run a = word_run_of(&merge->rows, row_start, row_end), b = word_run_of(&merge->stream, start, end);
    return add_word_products(merge, a.length <= b.length ? a : b, a.length <= b.length ? b : a);
}

sf_status sf_add_products(sf_merge *merge, size_t row_start, size_t row_end, size_t start, size_t end)
{
    return add_products(merge, row_start, row_end, start, end);
}

sf_status sf_sum_prefix(sf_merge *merge)
{
    size_t products = 0, reach = 0; /* how many of the first cells they may fall in */
    for (const sf_word *next; (next = sf_winning_monomial(&merge->tree)) != NULL &&
                              sf_compare_monomials(next, merge->prefix, merge->words) == 0;) {
        size_t row = merge->tree.nodes[1].row, start = merge->cursors[row];
        size_t end = sf_run_end(&merge->stream, start, merge);
        products += (end - start) * (merge->row_starts[row + 1] - merge->row_starts[row]);
        if (merge->cell_bits != 0) {
            reach = sf_max(reach, 1 + sf_cell_of(merge, merge->rows.exponents + merge->row_starts[row] * merge->words) +
                                      sf_cell_of(merge, merge->stream.exponents + start * merge->words));
            merge->is_crowded |= 2 * products > reach;
        }
        aim(merge, row, end);
        SF_TRY(add_products(merge, merge->row_starts[row], merge->row_starts[row + 1], start, end));
    }
    if (merge->is_crowded)
        sf_list_first_cells(&merge->cells, sf_min(reach, merge->cells.count));
    merge->is_crowded = false;
    return SF_OK;
}
