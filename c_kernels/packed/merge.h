/* The terms of a product in descending order: Johnson's (1974) merge, over runs of terms instead of single ones.
 *
 * A monomial's last few exponents are its cell and the others its prefix; a run is the terms of one prefix. Each run of
 * one operand is a row, which walks through the runs of the other, the stream. All the products with one prefix are
 * summed in cells. With no exponents in a cell this is a sparse merge, and with all of them a dense product. */
#ifndef SF_MERGE_H
#define SF_MERGE_H

#include "include/term_products.h"
#include "packed/cells.h"
#include "packed/tournament.h"

typedef struct {
    sf_terms rows, stream; /* the stream may grow by whole runs */
    size_t words, cell_shift;
    sf_word cell_bits; /* where the cell is in the last word */
    size_t *row_starts, *cursors;
    size_t *idle_rows, idle_count; /* those at the end of the stream */
    sf_tournament tree;
    sf_cells cells;
    sf_word *prefix; /* the one being summed */
    /* The rows' coefficients and then one of the stream's, unless all products are of single words. */
    sf_word *magnitudes;
    /* Whether this prefix has had so many products that listing all the cells at its end costs less than listing each. */
    bool is_crowded;
    uint32_t *run_cells; /* those of the run in the inner loop */
    sf_word *padded;     /* and its coefficients, where it is dense */
    size_t unreported_work;
} sf_merge;

/* Prepares the rows, with none entered. No product exceeds `greatest` in its first word. */
SF_CHECKED sf_status sf_init_merge(sf_merge *merge, const sf_terms *rows, const sf_terms *stream, sf_word greatest,
                                   size_t dense_variables, size_t sum_limbs, sf_scratch *scratch);

/* Enters the rows from `first_row` on. With `resuming`, each skips its products at or above `merge->prefix`. */
SF_CHECKED sf_status sf_enter_rows(sf_merge *merge, size_t first_row, bool resuming);

/* Enters the idle rows again, after the stream has grown. */
SF_CHECKED sf_status sf_wake_rows(sf_merge *merge);

/* Adds to the cells every product whose prefix is `merge->prefix`. None above it may remain. */
SF_CHECKED sf_status sf_sum_prefix(sf_merge *merge);

/* Adds to the cells the products of part of a row with part of a run of the stream. */
SF_CHECKED sf_status sf_add_products(sf_merge *merge, size_t row_start, size_t row_end, size_t start, size_t end);

static inline size_t sf_cell_of(const sf_merge *merge, const sf_word *monomial)
{
    return (monomial[merge->words - 1] & merge->cell_bits) >> merge->cell_shift;
}

/* The prefix of a * b, or of `a` if there is no `b`. */
static inline void sf_prefix_of(sf_word *out, const sf_word *a, const sf_word *b, const sf_merge *merge)
{
    const size_t last = merge->words - 1;
    for (size_t k = 0; k < last; k++)
        out[k] = a[k] + (b == NULL ? 0 : b[k]);
    out[last] = (a[last] + (b == NULL ? 0 : b[last])) & ~merge->cell_bits;
}

static inline int sf_compare_prefixes(const sf_word *a, const sf_word *b, const sf_merge *merge)
{
    const size_t last = merge->words - 1;
    int order = sf_compare_monomials(a, b, last);
    sf_word x = a[last] | merge->cell_bits, y = b[last] | merge->cell_bits;
    return order != 0 ? order : (x > y) - (x < y);
}

/* Where the run that contains term `start` ends. */
static inline size_t sf_run_end(const sf_terms *terms, size_t start, const sf_merge *merge)
{
    const sf_word *first = terms->exponents + start * merge->words;
    size_t end = start + 1;
    if (merge->cell_bits == 0)
        return end;
    if (merge->words == 1)
        for (sf_word least = *first & ~merge->cell_bits; end < terms->length && terms->exponents[end] >= least;)
            end++;
    else
        while (end < terms->length && sf_compare_prefixes(terms->exponents + end * merge->words, first, merge) == 0)
            end++;
    return end;
}

/* Polls once enough work has gathered to pay for the call. */
SF_CHECKED static inline sf_status sf_report_work(sf_merge *merge, size_t work)
{
    work += merge->unreported_work;
    merge->unreported_work = work < 1 << 14 ? work : 0;
    return work < 1 << 14 ? SF_OK : sf_poll(work);
}

#endif
