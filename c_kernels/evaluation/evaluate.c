/* Evaluation along a progression in one pass, without sorting: each term adds its powers to its cell's row. */
#include "evaluation/substitution.h"

/* At a single point, sorted terms keep hitting one cell and would wait for each other. They take turns among this
 * many copies of it instead. */
enum { COPIES = 4, MOST_COPIED_CELLS = 1 << 12, MOST_ALIGNED_ELEMENTS = 1 << 17 };

typedef struct {
    sf_chunk chunk;
    sf_word *table;
} workspace;

typedef struct {
    sf_tables tables;
    workspace *workspaces;
    sf_word first;
    size_t width, cells, copies;
    bool has_wide_cells;
} evaluation;

static bool is_single_value(const evaluation *job) { return job->cells == 1 && job->width == 1; }

static sf_status scatter_chunk(const workspace *own, size_t n, const evaluation *job)
{
    const sf_field *field = job->tables.field;
    const sf_chunk *chunk = &own->chunk;
    if (job->first > 0) {
        SF_TRY(sf_power_all(chunk->spare, chunk->ratios, n, &job->first, 1, field));
        sf_multiply(chunk->starts, chunk->starts, chunk->spare, n, field);
    }
    uint32_t turns[SF_CHUNK];
    for (size_t i = 0; job->copies > 1 && i < n; i++)
        turns[i] = chunk->cells[i] + (uint32_t)(i % COPIES * job->cells);
    const uint32_t *cells = job->copies > 1 ? turns : chunk->cells;
    return sf_scatter_all(own->table, job->width, cells, chunk->starts, chunk->ratios, n, field);
}

static sf_status evaluate_span(void *context, size_t span, size_t worker)
{
    const evaluation *job = context;
    const workspace *own = &job->workspaces[worker];
    const size_t end = sf_min((span + 1) * SF_SPAN, job->tables.terms->length);
    for (size_t first = span * SF_SPAN; first < end; first += SF_CHUNK) {
        size_t n = sf_min(SF_CHUNK, end - first);
        if (is_single_value(job)) {
            SF_TRY(sf_add_starts(own->table, &own->chunk, first, n, &job->tables));
        } else if (job->has_wide_cells) {
            SF_TRY(sf_add_to_cells(own->table, &own->chunk, first, n, &job->tables));
        } else {
            SF_TRY(sf_substitute_chunk(&own->chunk, first, n, &job->tables));
            SF_TRY(scatter_chunk(own, n, job));
        }
    }
    return SF_OK;
}

/* Settles one copy of the table, and adds it to the result unless it is that. */
static sf_status gather_table(sf_word *table, sf_word *own, size_t size, const evaluation *job)
{
    const sf_field *field = job->tables.field;
    for (size_t done = 0; done < size; done += SF_SPAN) {
        const size_t n = sf_min(SF_SPAN, size - done);
        if (job->has_wide_cells)
            sf_gather_cells(table + done, own + 2 * done, n, &job->tables);
        else if (!is_single_value(job))
            field->ops->settle(SF_AT(own, done, field), n, field);
        if (own != table && !job->has_wide_cells)
            sf_add(SF_AT(table, done, field), SF_AT(table, done, field), SF_AT(own, done, field), n, field);
        SF_TRY(sf_poll(4 * n * field->words));
    }
    return SF_OK;
}

static sf_status evaluate(sf_word *table, evaluation *job, size_t threads, sf_scratch *scratch)
{
    const sf_field *field = job->tables.field;
    const size_t size = job->cells * job->width, spans = (job->tables.terms->length + SF_SPAN - 1) / SF_SPAN;
    double work = (double)job->tables.terms->length * (double)(job->width + 4 * job->tables.windows.count);
    threads = sf_useful_threads(sf_min(threads, spans), work - 4.0 * (double)threads * (double)size);
    /* The caller's table may not be aligned, so one that is hit often is summed elsewhere. */
    const bool is_busy = job->cells <= job->tables.terms->length / COPIES;
    job->has_wide_cells = is_busy && sf_has_wide_cells(&job->tables);
    const bool takes_turns = is_busy && !job->has_wide_cells && job->width == 1 && job->cells > 1;
    job->copies = takes_turns && job->cells <= MOST_COPIED_CELLS ? COPIES : 1;
    const size_t own_size = (job->has_wide_cells ? 2 : job->copies) * size;
    const bool uses_table = own_size == size && (!is_busy || size > MOST_ALIGNED_ELEMENTS);
    job->workspaces = sf_take(scratch, threads, sizeof(workspace));
    for (size_t w = 0; w < threads && !scratch->failed; w++) {
        job->workspaces[w].chunk = sf_take_chunk(scratch, field);
        job->workspaces[w].table = w == 0 && uses_table ? table : sf_take_elements(scratch, own_size, field);
    }
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_parallel_for(evaluate_span, job, spans, threads));
    for (size_t w = 0; w < threads; w++)
        for (size_t copy = 0; copy < job->copies; copy++)
            SF_TRY(gather_table(table, SF_AT(job->workspaces[w].table, copy * size, field), size, job));
    return SF_OK;
}

sf_status sf_evaluate(sf_word *table, size_t first, size_t width, const sf_terms *terms,
                      const sf_substitution *substitution, size_t threads, const sf_field *field)
{
    sf_scratch scratch = {0};
    evaluation job = {.first = first, .width = width, .cells = substitution->rows * substitution->columns};
    sf_status status = sf_tabulate(&job.tables, terms, substitution, &scratch, field);
    return sf_release(&scratch, status == SF_OK ? evaluate(table, &job, threads, &scratch) : status);
}
