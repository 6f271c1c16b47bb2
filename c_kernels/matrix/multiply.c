#include "field/vectors.h"
#include "include/matrix.h"

/* A task multiplies a band of rows by a strip of columns, which stays in the cache meanwhile. */
enum { BAND = 64, STRIP = 64 };

typedef struct {
    sf_word *out;
    const sf_word *a, *b;
    size_t rows, inner, columns, strips;
    const sf_field *field;
} product;

static sf_status multiply_block(void *context, size_t index, size_t worker)
{
    (void)worker;
    const product *job = context;
    const sf_field *field = job->field;
    size_t first_row = index / job->strips * BAND, column = index % job->strips * STRIP;
    sf_products shape = {.a = SF_AT(job->b, column, field), .a_step = (ptrdiff_t)job->columns, .b_step = 1,
                         .count = job->inner, .rows = sf_min(STRIP, job->columns - column), .lanes = 1};
    for (size_t row = first_row; row < sf_min(first_row + BAND, job->rows); row++) {
        shape.b = SF_AT(job->a, row * job->inner, field);
        SF_TRY(sf_sum_all(SF_AT(job->out, row * job->columns + column, field), SF_SET, shape, field));
    }
    return SF_OK;
}

sf_status sf_matrix_multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t rows, size_t inner,
                             size_t columns, size_t threads, const sf_field *field)
{
    product job = {out, a, b, rows, inner, columns, (columns + STRIP - 1) / STRIP, field};
    threads = sf_useful_threads(threads, (double)rows * (double)inner * (double)columns);
    return sf_parallel_for(multiply_block, &job, (rows + BAND - 1) / BAND * job.strips, threads);
}
