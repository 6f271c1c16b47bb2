#include "power_sums/rows.h"

typedef struct {
    sf_range_task task;
    void *context;
    sf_row_range *ranges;
} plan;

static sf_status run_range(void *context, size_t index, size_t worker)
{
    (void)worker;
    const plan *p = context;
    return p->ranges[index].nodes == 0 ? SF_OK : p->task(p->context, p->ranges[index]);
}

static double cost(int64_t length, double linear, double quadratic)
{
    return (double)length * (linear + quadratic * (double)length);
}

sf_status sf_for_row_ranges(sf_range_task task, void *context, const int64_t *lengths, size_t rows, double linear,
                            double quadratic, size_t threads)
{
    double work = 0, done = 0;
    for (size_t r = 0; r < rows; r++)
        work += cost(lengths[r], linear, quadratic);
    threads = sf_useful_threads(threads, work);
    const bool one_range = threads == 1 || cost((int64_t)sf_longest_row(lengths, rows), linear, quadratic) > 0.8 * work;
    /* More ranges would balance better, but have fewer rows of one length to put in the lanes of a vector. */
    const size_t most = one_range ? 1 : threads;
    sf_scratch scratch = {0};
    plan p = {task, context, sf_take(&scratch, most, sizeof(sf_row_range))};
    if (scratch.failed)
        return SF_NO_MEMORY;
    size_t count = 1;
    p.ranges[0].threads = one_range ? threads : 1;
    for (size_t r = 0; r < rows; r++) {
        sf_row_range *last = p.ranges + count - 1;
        last->rows++;
        last->nodes += (size_t)lengths[r];
        done += cost(lengths[r], linear, quadratic);
        if (count < most && done * (double)most >= work * (double)count)
            p.ranges[count++] = (sf_row_range){.first = r + 1, .first_node = last->first_node + last->nodes,
                                               .threads = 1};
    }
    return sf_release(&scratch, sf_parallel_for(run_range, &p, count, threads));
}
