/* Linear Hensel lifting at cubic cost, after Monagan and Paluck (2022): the products that make the error are taken
 * at points of t, so an order costs three matrix products and a convolution of scalars for each multiplication.
 * Every series is kept divided by its value at z = 0, which is how multiplicities cost nothing extra. A factor
 * that is a short polynomial in z shortens the convolutions, so many small factors cost a power of the order less. */
#include "hensel/diophantine.h"

/* The product of the factors' powers, as a straight-line program. The first registers are the factors. */
typedef struct {
    size_t left, right;
} multiplication;

typedef struct {
    sf_diophantine solver;
    sf_word *registers;     /* [register][order][points][lanes] */
    sf_word *convolutions;  /* [multiplication][points][lanes] */
    sf_word *coefficients, *factors, *error;
    size_t *degrees; /* [register]: in z, of the terms so far; for a product, a bound */
} workspace;

typedef struct {
    sf_word *out;
    const sf_word *series;
    size_t order, lanes, block;
    sf_nodes nodes;
    multiplication *program;
    size_t steps;
    size_t implied; /* a factor whose correction has the values that the others leave of the error, or SIZE_MAX */
    workspace *workspaces;
    const sf_field *field;
} lifting;

static size_t append_step(lifting *job, size_t left, size_t right)
{
    job->program[job->steps] = (multiplication){left, right};
    return job->nodes.factors->count + job->steps++;
}

static void write_program(lifting *job)
{
    const sf_factors *factors = job->nodes.factors;
    for (size_t i = 0, product = 0; i < factors->count; i++) {
        size_t power = i;
        int bit = 62;
        while (!(factors->multiplicities[i] >> bit))
            bit--;
        while (bit-- > 0) {
            power = append_step(job, power, power);
            if (factors->multiplicities[i] >> bit & 1)
                power = append_step(job, power, i);
        }
        product = i == 0 ? power : append_step(job, product, power);
    }
}

static sf_word *term_of(const workspace *own, size_t index, size_t k, size_t row, const lifting *job)
{
    return SF_AT(own->registers, (index * job->order + k) * row, job->field);
}

/* Term k of each product, from the convolutions and term k of the factors. */
static void add_up_terms(const workspace *own, size_t k, size_t row, const lifting *job)
{
    for (size_t s = 0; s < job->steps; s++) {
        sf_word *out = term_of(own, job->nodes.factors->count + s, k, row, job);
        sf_add(out, term_of(own, job->program[s].left, k, row, job), term_of(own, job->program[s].right, k, row, job),
               row, job->field);
        sf_add(out, out, SF_AT(own->convolutions, s * row, job->field), row, job->field);
    }
}

static sf_status lift_one_order(const workspace *own, size_t k, size_t first_lane, size_t lanes, const lifting *job)
{
    const sf_field *field = job->field;
    const sf_factors *factors = job->nodes.factors;
    const size_t n = job->nodes.count, degree = job->nodes.degree, row = n * lanes, stacked = n + factors->count;
    for (size_t s = 0; s < job->steps; s++) {
        const multiplication step = job->program[s];
        const size_t left = own->degrees[step.left], right = own->degrees[step.right];
        const size_t first = k - sf_min(right, k - 1), end = sf_min(left + 1, k), count = end > first ? end - first : 0;
        own->degrees[factors->count + s] = sf_min(left + right, k);
        sf_products inner = {term_of(own, step.left, first, row, job), term_of(own, step.right, k - first, row, job),
                             (ptrdiff_t)row, -(ptrdiff_t)row, count, 1, row};
        sf_sum_products(SF_AT(own->convolutions, s * row, field), SF_SET, inner, field);
        SF_TRY(sf_poll((count + 4) * row * field->words * field->words));
    }
    for (size_t i = 0; i < factors->count; i++)
        sf_set_zero(term_of(own, i, k, row, job), row, field);
    add_up_terms(own, k, row, job);

    sf_copy_rows(own->coefficients, lanes, SF_AT(job->series, k * (degree + 1) * job->lanes + first_lane, field),
                 job->lanes, degree, lanes, field);
    SF_TRY(sf_apply(own->error, own->solver.product_values, own->coefficients, degree, n, lanes, field));
    sf_subtract(own->error, own->error, term_of(own, factors->count + job->steps - 1, k, row, job), row, field);
    SF_TRY(sf_apply(own->coefficients, own->solver.corrections, own->error, n, n, lanes, field));

    for (size_t i = 0, done = 0; i < factors->count; done += (size_t)factors->degrees[i++]) {
        const sf_word *correction = SF_AT(own->coefficients, done * lanes, field);
        sf_copy_rows(SF_AT(job->out, (k * stacked + done + i) * job->lanes + first_lane, field), job->lanes, correction,
                     lanes, (size_t)factors->degrees[i], lanes, field);
        if (sf_is_zero(correction, (size_t)factors->degrees[i] * lanes, field))
            continue;
        own->degrees[i] = k;
        if (i == job->implied)
            continue;
        SF_TRY(sf_apply(term_of(own, i, k, row, job), SF_AT(own->solver.factor_values, done * row, field), correction,
                        (size_t)factors->degrees[i], n, lanes, field));
        if (job->implied != SIZE_MAX)
            sf_subtract(own->error, own->error, term_of(own, i, k, row, job), row, field);
    }
    if (job->implied != SIZE_MAX)
        sf_copy(term_of(own, job->implied, k, row, job), own->error, row, field);
    add_up_terms(own, k, row, job);
    return sf_poll(3 * degree * row * field->words * field->words);
}

static sf_status lift_block(void *context, size_t block, size_t worker)
{
    const lifting *job = context;
    const sf_field *field = job->field;
    const workspace *own = &job->workspaces[worker];
    const size_t first = block * job->block, lanes = sf_min(job->block, job->lanes - first);
    const size_t stacked = job->nodes.count + job->nodes.factors->count;
    sf_copy_rows(own->coefficients, lanes, SF_AT(job->series, first, field), job->lanes, job->nodes.degree + 1, lanes, field);
    sf_copy_rows(own->factors, lanes, SF_AT(job->nodes.factors->coefficients, first, field), job->lanes, stacked, lanes, field);
    SF_TRY(sf_prepare_diophantine(&own->solver, own->coefficients, own->factors, &job->nodes, lanes, field));
    memset(own->degrees, 0, job->nodes.factors->count * sizeof *own->degrees);
    for (size_t k = 1; k < job->order; k++)
        SF_TRY(lift_one_order(own, k, first, lanes, job));
    return SF_OK;
}

/* As many lanes as keep a block's matrices and series in the second-level cache. One lane still vectorises, along
 * the points, but pays for each inversion alone. */
static size_t lanes_in_block(const lifting *job)
{
    enum { CACHED_WORDS = 48 * 1024 };
    size_t registers = job->nodes.factors->count + job->steps;
    size_t per_lane = job->nodes.count * (3 * job->nodes.degree + registers * job->order) * job->field->words;
    size_t lanes = sf_min(CACHED_WORDS / per_lane, 32) / SF_ROW_ALIGN * SF_ROW_ALIGN;
    return lanes == 0 || job->lanes < SF_ROW_ALIGN / 2 ? 1 : sf_min(lanes, job->lanes);
}

/* The factor of the highest degree, if none is repeated and it saves more products than it costs differences. */
static size_t implied_factor(const sf_nodes *nodes)
{
    const sf_factors *factors = nodes->factors;
    size_t best = 0;
    for (size_t i = 1; i < factors->count; i++)
        best = factors->degrees[i] > factors->degrees[best] ? i : best;
    return nodes->count == nodes->degree && (size_t)factors->degrees[best] > factors->count ? best : SIZE_MAX;
}

static sf_status lift(lifting *job, const sf_factors *factors, sf_word seed, size_t threads, sf_scratch *scratch)
{
    const sf_field *field = job->field;
    SF_TRY(sf_draw_nodes(&job->nodes, factors, seed, scratch, field));
    const size_t n = job->nodes.count, degree = job->nodes.degree;
    job->program = sf_take(scratch, 2 * degree, sizeof(multiplication));
    if (scratch->failed)
        return SF_NO_MEMORY;
    write_program(job);
    job->implied = implied_factor(&job->nodes);
    job->block = lanes_in_block(job);
    const size_t blocks = (job->lanes + job->block - 1) / job->block, row = n * job->block;
    double per_order = (double)n * (double)(3 * degree + job->steps * job->order / 2);
    threads = sf_useful_threads(sf_min(threads, blocks), per_order * (double)(job->order + 4) * (double)job->lanes);
    job->workspaces = sf_take(scratch, threads, sizeof(workspace));
    for (size_t w = 0; w < threads && !scratch->failed; w++)
        job->workspaces[w] = (workspace){
            .solver = sf_take_diophantine(scratch, &job->nodes, job->block, field),
            .registers = sf_take_elements(scratch, (factors->count + job->steps) * job->order * row, field),
            .convolutions = sf_take_elements(scratch, job->steps * row, field),
            .coefficients = sf_take_elements(scratch, (degree + 1) * job->block, field),
            .factors = sf_take_elements(scratch, (n + factors->count) * job->block, field),
            .error = sf_take_elements(scratch, row, field),
            .degrees = sf_take(scratch, factors->count + job->steps, sizeof(size_t)),
        };
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_copy(job->out, factors->coefficients, (n + factors->count) * job->lanes, field);
    return sf_parallel_for(lift_block, job, blocks, threads);
}

sf_status sf_hensel_lift(sf_word *out, const sf_word *series, const sf_factors *factors, size_t order, size_t lanes,
                         sf_word seed, size_t threads, const sf_field *field)
{
    sf_scratch scratch = {0};
    lifting job = {.out = out, .series = series, .order = order, .lanes = lanes, .field = field};
    return sf_release(&scratch, lift(&job, factors, seed, threads, &scratch));
}
