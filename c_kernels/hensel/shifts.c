/* Between powers of u and series in z = u - 1, by additions alone. Each pass changes a window of rows at once. */
#include "include/hensel.h"
#include "poly/poly.h"

/* A task takes a strip of the lanes that stays in the cache. */
enum { STRIP_WORDS = 1 << 11 };

typedef void (*operation)(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);

typedef struct {
    sf_word *out;
    const sf_word *a;
    size_t out_rows, rows, lanes, strip;
    int64_t low;
    bool to_series;
    sf_word *buffers; /* [worker][2][the most rows][strip] */
    const sf_field *field;
} conversion;

/* Changes each of the rows from `first` to `end` by the old value of the next. */
static sf_status pass(operation step, sf_word *a, size_t first, size_t end, size_t lanes, const sf_field *field)
{
    sf_word *window = SF_AT(a, first * lanes, field);
    step(window, window, SF_AT(window, lanes, field), (end - first) * lanes, field);
    return sf_poll((end - first) * lanes * field->words + 16);
}

/* Horner's rule for a(x + 1), or for a(x - 1) when it subtracts. */
static sf_status taylor_shift(sf_word *a, operation step, size_t rows, size_t lanes, const sf_field *field)
{
    for (size_t first = rows - 1; first-- > 0;)
        SF_TRY(pass(step, a, first, rows - 1, lanes, field));
    return SF_OK;
}

/* Multiplies a series by (1 + z)^exponent. Dividing is a recurrence along the rows, so its passes run staggered. */
static sf_status times_power(sf_word *a, sf_word *reversed, int64_t exponent, size_t rows, size_t lanes, const sf_field *field)
{
    const size_t last = rows - 1, count = (size_t)(exponent < 0 ? -exponent : exponent);
    sf_poly_reverse(reversed, a, rows, lanes, field);
    for (size_t k = 0; exponent > 0 && k < count; k++)
        SF_TRY(pass(sf_add, reversed, 0, last, lanes, field));
    for (size_t k = 1; exponent < 0 && k < count + last; k++)
        SF_TRY(pass(sf_subtract, reversed, last - sf_min(k, last), sf_min(last, last + count - k), lanes, field));
    sf_poly_reverse(a, reversed, rows, lanes, field);
    return SF_OK;
}

static sf_status convert_strip(void *context, size_t index, size_t worker)
{
    const conversion *job = context;
    const sf_field *field = job->field;
    const size_t first = index * job->strip, lanes = sf_min(job->strip, job->lanes - first);
    const size_t room = sf_max(job->rows, job->out_rows) * job->strip;
    sf_word *a = SF_AT(job->buffers, 2 * worker * room, field), *spare = SF_AT(a, room, field);
    sf_set_zero(a, room, field);
    sf_copy_rows(a, lanes, SF_AT(job->a, first, field), job->lanes, job->rows, lanes, field);
    if (job->to_series) {
        SF_TRY(taylor_shift(a, sf_add, job->rows, lanes, field));
        SF_TRY(times_power(a, spare, job->low, job->out_rows, lanes, field));
    } else {
        SF_TRY(times_power(a, spare, -job->low, job->rows, lanes, field));
        SF_TRY(taylor_shift(a, sf_subtract, job->rows, lanes, field));
    }
    sf_copy_rows(SF_AT(job->out, first, field), job->lanes, a, lanes, job->out_rows, lanes, field);
    return SF_OK;
}

static sf_status convert(conversion job, size_t threads)
{
    const size_t rows = sf_max(job.rows, job.out_rows);
    if (job.rows == 0 || job.out_rows == 0 || job.lanes == 0)
        return SF_OK;
    job.strip = sf_min(job.lanes, sf_round_up(STRIP_WORDS / job.field->words / rows + 1, SF_ROW_ALIGN));
    const size_t strips = (job.lanes + job.strip - 1) / job.strip;
    threads = sf_useful_threads(sf_min(threads, strips), (double)rows * (double)rows * (double)job.lanes / 4);
    sf_scratch scratch = {0};
    job.buffers = sf_take_elements(&scratch, 2 * threads * rows * job.strip, job.field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : sf_parallel_for(convert_strip, &job, strips, threads));
}

sf_status sf_to_series(sf_word *series, size_t order, const sf_word *columns, size_t count, int64_t low, size_t lanes,
                       size_t threads, const sf_field *field)
{
    return convert((conversion){series, columns, order, count, lanes, .low = low, .to_series = true, .field = field}, threads);
}

sf_status sf_to_columns(sf_word *columns, const sf_word *series, size_t order, int64_t low, size_t lanes, size_t threads,
                        const sf_field *field)
{
    return convert((conversion){columns, series, order, order, lanes, .low = low, .field = field}, threads);
}
