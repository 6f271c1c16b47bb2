#include "packed/merge.h"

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

static inline void add_multiple(sf_merge *merge, word_run run, sf_word last_word, sf_word factor, size_t limbs)
{
    const size_t words = merge->words, shift = merge->cell_shift;
    const sf_word cell_bits = merge->cell_bits;
    sf_word *sums = merge->cells.sums;
    uint32_t *end = sf_cell_list_end(&merge->cells);
    for (size_t j = 0; j < run.length; j++) {
        size_t cell = ((run.last_words[j * words] + last_word) & cell_bits) >> shift;
        *end = (uint32_t)cell;
        end += add_word_product(sums + cell * limbs, limbs, factor, run.coefficients[j]);
    }
    merge->cells.listed = (size_t)(end - merge->cells.list);
}

static inline word_run word_run_of(const sf_terms *terms, size_t start, size_t end)
{
    return (word_run){terms->exponents + (start + 1) * terms->words - 1, terms->coefficients + start, end - start};
}

static inline sf_status add_word_products(sf_merge *merge, word_run outer, word_run inner)
{
    for (size_t i = 0; i < outer.length; i++) {
        sf_word last_word = outer.last_words[i * merge->words], factor = outer.coefficients[i];
        switch (merge->cells.limbs) { /* a loop for each constant */
        case 1: add_multiple(merge, inner, last_word, factor, 1); break;
        case 2: add_multiple(merge, inner, last_word, factor, 2); break;
        default: add_multiple(merge, inner, last_word, factor, 3);
        }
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
    for (const sf_word *next; (next = sf_winning_monomial(&merge->tree)) != NULL &&
                              sf_compare_monomials(next, merge->prefix, merge->words) == 0;) {
        size_t row = merge->tree.nodes[1].row, start = merge->cursors[row];
        size_t end = sf_run_end(&merge->stream, start, merge);
        aim(merge, row, end);
        SF_TRY(add_products(merge, merge->row_starts[row], merge->row_starts[row + 1], start, end));
    }
    return SF_OK;
}
