/* Sums of powers from their terms. Long ones are the series of the sum of start / (1 - ratio * x), as in sections 2.3
 * and 2.4 of Demin and van der Hoeven. */
#include "include/power_sums.h"
#include "power_sums/rows.h"
#include "power_sums/tree.h"

enum { TERMS_AT_ONCE = 64 };

typedef struct {
    sf_word *out;
    const sf_word *starts, *ratios;
    const int64_t *lengths;
    size_t count;
    const sf_ntt *ntt; /* NULL if no row uses it */
    const sf_field *field;
} evaluation;

/* Adds up `count` sums one power at a time. `out` is zero, and has room for a multiple of SF_ROW_ALIGN. */
static sf_status sum_directly(sf_word *out, size_t count, const sf_word *starts, const sf_word *ratios, size_t n,
                              const sf_field *field)
{
    static const uint32_t cells[TERMS_AT_ONCE] = {0};
    const size_t width = sf_round_up(count, SF_ROW_ALIGN);
    for (size_t done = 0; done < n; done += TERMS_AT_ONCE) {
        size_t terms = sf_min(TERMS_AT_ONCE, n - done);
        SF_TRY(sf_scatter_all(out, width, cells, SF_AT(starts, done, field), SF_AT(ratios, done, field), terms, field));
    }
    field->ops->settle(out, width, field);
    return SF_OK;
}

static sf_status sum_by_tree(sf_word *out, const sf_word *starts, const sf_word *ratios, size_t n, sf_scratch *scratch,
                             const evaluation *job)
{
    const sf_field *field = job->field;
    sf_word *numerator = sf_take_elements(scratch, n, field), *sums = sf_take_padded(scratch, SF_LEAF, field);
    sf_word *inverse = sf_take_elements(scratch, job->count, field);
    sf_tree tree;
    SF_TRY(sf_build_tree(&tree, scratch, ratios, n, job->ntt));
    for (size_t first = 0; first < n; first += SF_LEAF) {
        const size_t size = sf_min(SF_LEAF, n - first);
        sf_set_zero(sums, SF_LEAF, field);
        SF_TRY(sum_directly(sums, size, SF_AT(starts, first, field), SF_AT(ratios, first, field), size, field));
        sf_copy(SF_AT(numerator, first, field), sums, size, field);
        SF_TRY(sf_poly_convolve(SF_AT(numerator, first + 1, field), SF_ADD, 0, size - 1, sums, SF_LEAF,
                                SF_AT(tree.leaves, first, field), size, 1, field));
    }
    SF_TRY(sf_add_fractions(numerator, &tree));
    SF_TRY(sf_poly_invert_series(inverse, job->count, tree.denominator, n + 1, 1, field));
    return sf_poly_multiply_rows(out, 0, job->count, inverse, job->count, numerator, n, 1, field);
}

static bool tree_pays(size_t n, size_t count)
{
    return sf_min(n, count) >= SF_FAST_SUMS_CROSSOVER;
}

/* A tree with many more nodes than there are sums would be wasted, so a long row is cut into pieces. */
static size_t piece_length(size_t count) { return sf_ntt_size(sf_max(count, SF_FAST_SUMS_CROSSOVER)); }

typedef struct {
    const evaluation *job;
    size_t first, length;
    sf_word *totals; /* for each worker, its total and then the sums of its current piece */
} long_row;

static sf_status add_piece(void *context, size_t index, size_t worker)
{
    const long_row *row = context;
    const evaluation *job = row->job;
    const sf_field *field = job->field;
    const size_t width = sf_round_up(job->count, SF_ROW_ALIGN), done = index * piece_length(job->count);
    const size_t n = sf_min(piece_length(job->count), row->length - done);
    const sf_word *starts = SF_AT(job->starts, row->first + done, field);
    const sf_word *ratios = SF_AT(job->ratios, row->first + done, field);
    sf_word *total = SF_ROW(row->totals, 2 * worker, width, field), *sums = SF_AT(total, width, field);
    sf_scratch scratch = {0};
    sf_set_zero(sums, width, field);
    if (job->ntt != NULL && tree_pays(n, job->count))
        SF_TRY(sf_release(&scratch, sum_by_tree(sums, starts, ratios, n, &scratch, job)));
    else
        SF_TRY(sum_directly(sums, job->count, starts, ratios, n, field));
    sf_add(total, total, sums, job->count, field);
    return SF_OK;
}

static sf_status evaluate_range(void *context, sf_row_range range)
{
    const evaluation *job = context;
    const sf_field *field = job->field;
    const size_t width = sf_round_up(job->count, SF_ROW_ALIGN), piece = piece_length(job->count);
    sf_scratch scratch = {0};
    long_row row = {job, range.first_node, 0, sf_take_elements(&scratch, 2 * range.threads * width, field)};
    sf_status status = scratch.failed ? SF_NO_MEMORY : SF_OK;
    for (size_t r = range.first; r < range.first + range.rows && status == SF_OK; r++, row.first += row.length) {
        row.length = (size_t)job->lengths[r];
        const size_t pieces = (row.length + piece - 1) / piece, threads = sf_min(range.threads, pieces);
        status = sf_parallel_for(add_piece, &row, pieces, threads);
        for (size_t worker = 0; worker < threads; worker++) {
            sf_word *out = SF_ROW(job->out, r, job->count, field);
            sf_word *total = SF_ROW(row.totals, 2 * worker, width, field);
            sf_add(out, out, total, job->count, field);
            sf_set_zero(total, job->count, field);
        }
    }
    return sf_release(&scratch, status);
}

sf_status sf_evaluate_sums(sf_word *out, const sf_word *starts, const sf_word *ratios, const int64_t *lengths,
                           size_t rows, size_t count, size_t threads, const sf_field *field)
{
    evaluation job = {out, starts, ratios, lengths, count, NULL, field};
    const size_t longest = sf_longest_row(lengths, rows), size = sf_ntt_size(sf_min(longest, piece_length(count)));
    sf_scratch scratch = {0};
    sf_ntt ntt;
    sf_status status = SF_OK;
    if (tree_pays(longest, count) && sf_has_ntt(sf_max(size, sf_ntt_size(2 * count)), field)) {
        job.ntt = &ntt;
        status = sf_init_ntt(&ntt, &scratch, size, field);
    }
    if (status == SF_OK && count > 0)
        status = sf_for_row_ranges(evaluate_range, &job, lengths, rows, (double)count, 0, threads);
    return sf_release(&scratch, status);
}
