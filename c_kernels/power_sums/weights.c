/* Transposed Vandermonde systems. Let P have the nodes as its roots. A node's weight is N / P' there, where N / P is
 * the sequence as a series in 1 / x (Zippel 1990). */
#include "include/power_sums.h"
#include "poly/points.h"
#include "power_sums/rows.h"

typedef struct {
    sf_word *weights;
    const sf_word *nodes, *sequences;
    const int64_t *lengths;
    size_t sides, count;
    const sf_field *field;
} weight_job;

/* values[k][i] = N at node i for side k, and then P' there. `room` holds (sides + 3) * n + 1 elements. */
static sf_status evaluate_numerators(sf_word *values, const sf_word *nodes, size_t n, const sf_word *sequences,
                                     sf_word *room, const weight_job *job)
{
    const sf_field *field = job->field;
    sf_word *numerators = room, *master = SF_ROW(room, job->sides + 1, n, field);
    SF_TRY(sf_poly_from_roots(master, nodes, n, field));
    sf_set_zero(SF_AT(master, n + 1, field), n, field);
    for (size_t k = 0; k < job->sides; k++) {
        sf_products products = {.a = SF_AT(master, 1, field), .a_step = 1, .b = SF_ROW(sequences, k, job->count, field),
                                .b_step = 1, .count = n, .rows = n, .lanes = 1};
        sf_sum_products(SF_ROW(numerators, k, n, field), SF_SET, products, field);
        SF_TRY(sf_poll(n * n * field->words * field->words));
    }
    sf_poly_derivative(SF_ROW(numerators, job->sides, n, field), master, n + 1, 1, field);
    return sf_poly_evaluate(values, numerators, job->sides + 1, n, nodes, n, 1, field);
}

/* table[k][i] is as `values` above, for all the nodes of the range. */
static sf_status solve_range(const weight_job *job, sf_row_range range, sf_word *table, sf_word *values, sf_word *room)
{
    const sf_field *field = job->field;
    const size_t sides = job->sides;
    for (size_t r = range.first, done = 0; done < range.nodes; r++) {
        size_t n = (size_t)job->lengths[r];
        if (n == 0)
            continue;
        SF_TRY(evaluate_numerators(values, SF_AT(job->nodes, range.first_node + done, field), n,
                                   SF_ROW(job->sequences, r * sides, job->count, field), room, job));
        sf_copy_rows(SF_AT(table, done, field), range.nodes, values, n, sides + 1, n, field);
        done += n;
    }
    sf_word *denominators = SF_ROW(table, sides, range.nodes, field);
    SF_TRY(sf_invert_all(denominators, denominators, range.nodes, field));
    for (size_t k = 0; k < sides; k++) {
        sf_word *side = SF_ROW(table, k, range.nodes, field);
        sf_multiply(side, side, denominators, range.nodes, field);
        sf_copy_rows(SF_AT(job->weights, range.first_node * sides + k, field), sides, side, 1, range.nodes, 1, field);
        SF_TRY(sf_poll(4 * range.nodes * field->words * field->words));
    }
    return SF_OK;
}

static sf_status weight_task(void *context, sf_row_range range)
{
    const weight_job *job = context;
    size_t longest = 0;
    for (size_t r = 0; r < range.rows; r++)
        longest = sf_max(longest, (size_t)job->lengths[range.first + r]);
    sf_scratch scratch = {0};
    sf_word *table = sf_take_elements(&scratch, (job->sides + 1) * range.nodes, job->field);
    sf_word *values = sf_take_elements(&scratch, (job->sides + 1) * longest, job->field);
    sf_word *room = sf_take_elements(&scratch, (job->sides + 3) * longest + 1, job->field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : solve_range(job, range, table, values, room));
}

sf_status sf_solve_weights(sf_word *weights, const sf_word *nodes, const int64_t *lengths, const sf_word *sequences,
                           size_t rows, size_t sides, size_t count, size_t threads, const sf_field *field)
{
    weight_job job = {weights, nodes, sequences, lengths, sides, count, field};
    return sf_for_row_ranges(weight_task, &job, lengths, rows, 100 + 20 * (double)sides, 2 + (double)sides, threads);
}
