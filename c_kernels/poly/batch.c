/* Cuts a wide batch into blocks of lanes that fit the cache, and shares them among threads. */
#include "include/polynomials.h"
#include "poly/poly.h"

enum { BLOCK_WORDS = 4096, LEAST_LANES = 16, MOST_LANES = 256, LEAST_SINGLE_ROWS = 48 };

typedef struct {
    sf_poly_operation operation;
    sf_word *out;
    const sf_word *a, *b;
    size_t out_length, a_length, b_length, lanes;
    int64_t *shapes; /* [blocks][shape_length] */
    size_t shape_length, width;
    const sf_field *field;
} batch;

/* Does all the lanes at once. */
static sf_status apply(const batch *job)
{
    const size_t lanes = job->lanes;
    const sf_field *field = job->field;
    size_t length;
    switch (job->operation) {
    case SF_POLY_PRODUCT:
        return sf_poly_multiply_rows(job->out, 0, job->out_length, job->a, job->a_length, job->b, job->b_length, lanes,
                                     field);
    case SF_POLY_RECIPROCAL:
        return sf_poly_invert_series(job->out, job->out_length, job->a, job->a_length, lanes, field);
    case SF_POLY_DIVISION:
        sf_copy(job->out, job->a, job->a_length * lanes, field);
        return sf_poly_divide(NULL, job->out, job->a_length, job->b, job->b_length, lanes, field);
    case SF_POLY_GCD:
        SF_TRY(sf_poly_gcd(job->out, &length, job->a, job->a_length, job->b, job->b_length, lanes, field));
        job->shapes[0] = (int64_t)length;
        return SF_OK;
    case SF_POLY_INVERSE:
        return sf_poly_invert_modulo(job->out, job->a, job->a_length, job->b, job->b_length, lanes, field);
    case SF_POLY_DERIVATIVE:
        sf_poly_derivative(job->out, job->a, job->a_length, lanes, field);
        return sf_poll(job->a_length * lanes);
    default:
        return sf_poly_squarefree(job->out, job->shapes, job->a, job->a_length, lanes, field);
    }
}

static sf_status run_blocks(batch job, size_t threads);

/* In a small field the remainders of some lane often drop in degree by chance, so lanes that diverge go singly. */
static sf_status run_block(batch block)
{
    sf_status status = apply(&block);
    if (status != SF_UNLUCKY || block.lanes == 1)
        return status;
    block.width = 1;
    return run_blocks(block, 1);
}

static sf_status copy_and_run_block(void *context, size_t index, size_t worker)
{
    (void)worker;
    const batch *job = context;
    const sf_field *field = job->field;
    const size_t first = index * job->width, lanes = sf_min(job->width, job->lanes - first);
    sf_scratch scratch = {0};
    sf_word *a = sf_take_elements(&scratch, (job->a_length + job->b_length + job->out_length) * lanes, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    sf_word *b = SF_ROW(a, job->a_length, lanes, field), *out = SF_ROW(b, job->b_length, lanes, field);
    if (job->a_length > 0)
        sf_copy_rows(a, lanes, SF_AT(job->a, first, field), job->lanes, job->a_length, lanes, field);
    if (job->b_length > 0)
        sf_copy_rows(b, lanes, SF_AT(job->b, first, field), job->lanes, job->b_length, lanes, field);
    batch block = *job;
    block.a = a, block.b = b, block.out = out, block.lanes = lanes, block.shapes += index * job->shape_length;
    sf_status status = run_block(block);
    sf_copy_rows(SF_AT(job->out, first, field), job->lanes, out, lanes, job->out_length, lanes, field);
    return sf_release(&scratch, status);
}

static sf_status run_blocks(batch job, size_t threads)
{
    const size_t blocks = (job.lanes + job.width - 1) / job.width, bytes = job.shape_length * sizeof(int64_t);
    int64_t *shape = job.shapes;
    sf_scratch scratch = {0};
    job.shapes = sf_take(&scratch, blocks, bytes);
    if (scratch.failed)
        return SF_NO_MEMORY;
    sf_status status = sf_parallel_for(copy_and_run_block, &job, blocks, threads);
    for (size_t i = 1; i < blocks && status == SF_OK; i++)
        if (memcmp(job.shapes, job.shapes + i * job.shape_length, bytes) != 0)
            status = SF_UNLUCKY;
    memcpy(shape, job.shapes, bytes);
    return sf_release(&scratch, status);
}

sf_status sf_poly_batch(sf_word *out, size_t out_length, int64_t *shape, size_t shape_length,
                        sf_poly_operation operation, const sf_word *a, size_t a_length, const sf_word *b,
                        size_t b_length, size_t lanes, size_t threads, const sf_field *field)
{
    if (out_length == 0 || lanes == 0)
        return SF_OK;
    size_t fitting = BLOCK_WORDS / ((a_length + b_length + 1) * field->words) / LEAST_LANES * LEAST_LANES;
    batch job = {.operation = operation, .out = out, .a = a, .b = b, .out_length = out_length, .a_length = a_length,
                 .b_length = b_length, .lanes = lanes, .shapes = shape, .shape_length = shape_length,
                 .width = sf_min(sf_max(fitting, LEAST_LANES), MOST_LANES), .field = field};
    const size_t other_length = operation == SF_POLY_RECIPROCAL ? a_length : b_length;
    /* A few lanes do not fill a vector, but the rows of a long polynomial do. */
    if (lanes < SF_ROW_ALIGN && sf_min(a_length, other_length) >= LEAST_SINGLE_ROWS)
        job.width = 1;
    if (lanes <= job.width)
        return run_block(job);
    double per_row = (double)(operation == SF_POLY_SQUAREFREE ? a_length : other_length) + 4;
    return run_blocks(job, sf_useful_threads(threads, (double)lanes * (double)a_length * per_row));
}
