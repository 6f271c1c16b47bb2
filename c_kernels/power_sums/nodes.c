/* From sums of powers to their nodes: a recurrence for each row, and then its roots. */
#include "include/power_sums.h"
#include "power_sums/rows.h"
#include "univariate/recurrence.h"
#include "univariate/roots.h"

enum { MOST_ROWS_OF_A_TASK = 128 };

typedef struct {
    int64_t *lengths;
    sf_word *polys;
    const sf_word *sequences;
    size_t rows, count, rows_of_a_task;
    const sf_field *field;
} recurrence_job;

static sf_status find_recurrences(const recurrence_job *job, size_t first, size_t rows, sf_word *leads, sf_word *room)
{
    const sf_field *field = job->field;
    const size_t count = job->count, stride = count / 2 + 1;
    sf_word *polys = SF_ROW(job->polys, first, stride, field);
    for (size_t r = 0; r < rows; r++) {
        sf_word *poly = SF_ROW(polys, r, stride, field);
        size_t length;
        sf_set_one(poly, 1, field);
        SF_TRY(sf_find_recurrence(poly, &length, SF_ROW(job->sequences, first + r, count, field), count, room, field));
        job->lengths[first + r] = (int64_t)length;
        sf_copy(SF_AT(leads, r, field), SF_AT(poly, 2 * length < count ? length : 0, field), 1, field);
    }
    SF_TRY(sf_invert_all(leads, leads, rows, field));
    for (size_t r = 0; r < rows; r++) {
        sf_word *poly = SF_ROW(polys, r, stride, field);
        size_t length = sf_min((size_t)job->lengths[first + r] + 1, stride);
        sf_scale(poly, SF_SET, poly, SF_AT(leads, r, field), length, 1, field);
    }
    return SF_OK;
}

static sf_status recurrence_task(void *context, size_t index, size_t worker)
{
    (void)worker;
    const recurrence_job *job = context;
    const size_t first = index * job->rows_of_a_task, rows = sf_min(job->rows_of_a_task, job->rows - first);
    sf_scratch scratch = {0};
    sf_word *leads = sf_take_elements(&scratch, rows, job->field);
    sf_word *room = sf_take_elements(&scratch, sf_recurrence_room(job->count), job->field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : find_recurrences(job, first, rows, leads, room));
}

sf_status sf_recurrences(int64_t *lengths, sf_word *polys, const sf_word *sequences, size_t rows, size_t count,
                         size_t threads, const sf_field *field)
{
    threads = sf_useful_threads(threads, (double)rows * (double)count * (50 + (double)count / 4));
    const size_t share = threads == 1 ? MOST_ROWS_OF_A_TASK : sf_min(MOST_ROWS_OF_A_TASK, rows / (8 * threads) + 1);
    recurrence_job job = {lengths, polys, sequences, rows, count, share, field};
    return sf_parallel_for(recurrence_task, &job, (rows + share - 1) / share, threads);
}

typedef struct {
    sf_word *nodes;
    const sf_word *polys;
    const int64_t *lengths;
    size_t stride;
    sf_word seed;
    const sf_field *field;
} root_job;

static sf_status root_task(void *context, sf_row_range range)
{
    const root_job *job = context;
    const sf_field *field = job->field;
    sf_word seed = job->seed + range.first;
    const sf_word *polys = SF_ROW(job->polys, range.first, job->stride, field);
    return sf_find_roots(SF_AT(job->nodes, range.first_node, field), polys, job->stride, job->lengths + range.first,
                         range.rows, &seed, field);
}

sf_status sf_roots_of_rows(sf_word *nodes, const sf_word *polys, const int64_t *lengths, size_t rows, size_t stride,
                           sf_word seed, size_t threads, const sf_field *field)
{
    for (size_t r = 0; r < rows; r++)
        if (lengths[r] > 0 && !sf_is_one(SF_AT(polys, r * stride + (size_t)lengths[r], field), field))
            return SF_UNLUCKY;
    root_job job = {nodes, polys, lengths, stride, seed, field};
    return sf_for_row_ranges(root_task, &job, lengths, rows, 600, 100, threads);
}
