/* Transposed Vandermonde systems. Let P have the nodes as its roots. A node's coefficient is N / P' there, where N / P is
 * the sequence as a series in 1 / x (Zippel 1990). A long row is first separated into short ones by a tree. */
#include "include/power_sums.h"
#include "poly/points.h"
#include "power_sums/rows.h"
#include "power_sums/tree.h"

enum { LEAST_NODES_FOR_A_TREE = 384 };

typedef struct {
    sf_word *coefficients;
    const sf_word *nodes, *sequences;
    const int64_t *lengths;
    size_t sides, count;
    const sf_field *field;
} vandermonde_job;

/* Where a range keeps N at each node for each side, and then P': table[sides + 1][stride]. */
typedef struct {
    sf_word *table;
    size_t stride;
} columns;

/* Fills the columns of n nodes from `given` sequences that lie `step` apart, and may be those very columns. P' comes
 * from the nodes unless its sequence is given too. `room` holds (2 sides + 4) n + 1 elements. */
static sf_status solve_directly(columns out, const sf_word *nodes, size_t n, const sf_word *sequences, size_t step,
                                size_t given, sf_word *room, const vandermonde_job *job)
{
    const sf_field *field = job->field;
    const size_t polys = job->sides + 1;
    sf_word *numerators = room, *values = SF_ROW(room, polys, n, field), *master = SF_ROW(values, polys, n, field);
    SF_TRY(sf_poly_from_roots(master, nodes, n, field));
    sf_set_zero(SF_AT(master, n + 1, field), n, field);
    for (size_t k = 0; k < given; k++)
        for (size_t done = 0; done < n; done += SF_PADDING) {
            sf_products products = {.a = SF_AT(master, done + 1, field), .a_step = 1,
                                    .b = SF_ROW(sequences, k, step, field), .b_step = 1,
                                    .count = n - done, .rows = sf_min(SF_PADDING, n - done), .lanes = 1};
            sf_sum_products(SF_AT(numerators, k * n + done, field), SF_SET, products, field);
            SF_TRY(sf_poll(products.rows * n * field->words * field->words));
        }
    if (given < polys)
        sf_poly_derivative(SF_ROW(numerators, job->sides, n, field), master, n + 1, 1, field);
    SF_TRY(sf_poly_evaluate(values, numerators, polys, n, nodes, n, 1, field));
    sf_copy_rows(out.table, out.stride, values, n, polys, n, field);
    return SF_OK;
}

static size_t room_for(size_t n, const vandermonde_job *job) { return (2 * job->sides + 4) * n + 1; }

static bool tree_pays(size_t n, const vandermonde_job *job)
{
    return n >= LEAST_NODES_FOR_A_TREE && sf_has_ntt(2 * sf_ntt_size(n), job->field);
}

typedef struct {
    const vandermonde_job *job;
    columns out;
    const sf_word *nodes, *sequences;
    sf_tree tree;
    sf_word *rooms; /* one for each worker */
} long_row;

/* Task 0 is the longest: it finds P' as the numerator of the sums in which every coefficient is 1. */
static sf_status separate_side(void *context, size_t index, size_t worker)
{
    (void)worker;
    const long_row *row = context;
    const sf_field *field = row->job->field;
    const size_t n = row->tree.count, side = row->job->sides - index;
    sf_word *sums = SF_ROW(row->out.table, side, row->out.stride, field);
    if (index == 0)
        SF_TRY(sf_poly_power_sums(sums, n, row->tree.denominator, n + 1, 1, field));
    else
        sf_copy(sums, SF_ROW(row->sequences, side, row->job->count, field), n, field);
    return sf_separate_sums(sums, &row->tree);
}

static sf_status solve_leaf(void *context, size_t index, size_t worker)
{
    const long_row *row = context;
    const vandermonde_job *job = row->job;
    const size_t first = index * SF_LEAF;
    columns out = {SF_AT(row->out.table, first, job->field), row->out.stride};
    sf_word *room = SF_ROW(row->rooms, worker, room_for(SF_LEAF, job), job->field);
    return solve_directly(out, SF_AT(row->nodes, first, job->field), sf_min(SF_LEAF, row->tree.count - first),
                          out.table, out.stride, job->sides + 1, room, job);
}

static sf_status solve_by_tree(long_row row, size_t n, size_t threads, sf_scratch *scratch)
{
    const sf_field *field = row.job->field;
    sf_ntt ntt;
    row.rooms = sf_take_elements(scratch, threads * room_for(SF_LEAF, row.job), field);
    SF_TRY(sf_init_ntt(&ntt, scratch, sf_ntt_size(n), field));
    SF_TRY(sf_build_tree(&row.tree, scratch, row.nodes, n, &ntt));
    SF_TRY(sf_parallel_for(separate_side, &row, row.job->sides + 1, threads));
    return sf_parallel_for(solve_leaf, &row, (n + SF_LEAF - 1) / SF_LEAF, threads);
}

static sf_status solve_range(const vandermonde_job *job, sf_row_range range, sf_word *table, sf_word *room)
{
    const sf_field *field = job->field;
    const size_t sides = job->sides;
    for (size_t r = range.first, done = 0; done < range.nodes; done += (size_t)job->lengths[r++]) {
        const size_t n = (size_t)job->lengths[r];
        const sf_word *nodes = SF_AT(job->nodes, range.first_node + done, field);
        const sf_word *sequences = SF_ROW(job->sequences, r * sides, job->count, field);
        const columns out = {SF_AT(table, done, field), range.nodes};
        if (tree_pays(n, job)) {
            sf_scratch scratch = {0};
            long_row row = {.job = job, .out = out, .nodes = nodes, .sequences = sequences};
            SF_TRY(sf_release(&scratch, solve_by_tree(row, n, range.threads, &scratch)));
        } else if (n > 0) {
            SF_TRY(solve_directly(out, nodes, n, sequences, job->count, sides, room, job));
        }
    }
    sf_word *denominators = SF_ROW(table, sides, range.nodes, field);
    SF_TRY(sf_invert_all(denominators, denominators, range.nodes, field));
    for (size_t k = 0; k < sides; k++) {
        sf_word *side = SF_ROW(table, k, range.nodes, field);
        sf_multiply(side, side, denominators, range.nodes, field);
        sf_copy_rows(SF_AT(job->coefficients, range.first_node * sides + k, field), sides, side, 1, range.nodes, 1, field);
        SF_TRY(sf_poll(4 * range.nodes * field->words * field->words));
    }
    return SF_OK;
}

static sf_status vandermonde_task(void *context, sf_row_range range)
{
    const vandermonde_job *job = context;
    size_t longest = 0;
    for (size_t r = 0; r < range.rows; r++)
        if (!tree_pays((size_t)job->lengths[range.first + r], job))
            longest = sf_max(longest, (size_t)job->lengths[range.first + r]);
    sf_scratch scratch = {0};
    sf_word *table = sf_take_elements(&scratch, (job->sides + 1) * range.nodes, job->field);
    sf_word *room = sf_take_elements(&scratch, room_for(longest, job), job->field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : solve_range(job, range, table, room));
}

sf_status sf_solve_vandermonde(sf_word *coefficients, const sf_word *nodes, const int64_t *lengths, const sf_word *sequences,
                           size_t rows, size_t sides, size_t count, size_t threads, const sf_field *field)
{
    vandermonde_job job = {coefficients, nodes, sequences, lengths, sides, count, field};
    return sf_for_row_ranges(vandermonde_task, &job, lengths, rows, 100 + 20 * (double)sides, 2 + (double)sides, threads);
}

/* Row i is P / (x - node_i), over its value at that node. Synthetic division and Horner's rule run on all rows at once. */
static sf_status invert_vandermonde(sf_word *out, const sf_word *nodes, size_t n, sf_scratch *scratch, const sf_field *field)
{
    sf_word *master = sf_take_elements(scratch, 2 * n + 1 + SF_PADDING, field);
    sf_word *values = sf_take_elements(scratch, n, field), *quotients = sf_take_elements(scratch, n * n, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_poly_from_roots(master, nodes, n, field));
    for (size_t j = n; j-- > 0;) {
        sf_word *column = SF_ROW(quotients, j, n, field);
        sf_repeat(column, SF_AT(master, j + 1, field), n, field);
        if (j + 1 < n)
            sf_scale(column, SF_ADD, SF_ROW(column, 1, n, field), nodes, 1, n, field);
        sf_multiply(values, values, nodes, n, field);
        sf_add(values, values, column, n, field);
        SF_TRY(sf_poll(4 * n * field->words * field->words));
    }
    SF_TRY(sf_invert_all(values, values, n, field));
    for (size_t j = 0; j < n; j++) {
        sf_word *column = SF_ROW(quotients, j, n, field);
        sf_multiply(column, column, values, n, field);
        sf_copy_rows(SF_AT(out, j, field), n, column, 1, n, 1, field);
        SF_TRY(sf_poll(4 * n * field->words * field->words));
    }
    return SF_OK;
}

sf_status sf_invert_vandermonde(sf_word *out, const sf_word *nodes, size_t n, const sf_field *field)
{
    sf_scratch scratch = {0};
    return n == 0 ? SF_OK : sf_release(&scratch, invert_vandermonde(out, nodes, n, &scratch, field));
}
