/* Cuts the grid of turns and steps into tiles, and eliminates the matrices of a tile side by side. */
#include "determinant/eliminate.h"
#include "include/determinant.h"

/* Wide tiles share the cost of each pivot's inversion, but a tile's matrices should stay in the second-level cache. */
enum { MOST_LANES = 80, CACHED_WORDS = 32 * 1024, LANE_UNIT = 16 };

typedef struct {
    sf_elimination matrix;
    sf_word *determinants; /* [lanes] */
} workspace;

typedef struct {
    sf_word *out;
    const sf_matrices *matrices;
    size_t tile_turns, tile_steps, tiles_across_turns;
    workspace *workspaces;
    const sf_field *field;
} tiling;

/* Fills `count` lanes, from `lane` on, with the matrices of one turn and consecutive steps. */
static sf_status fill_lanes(const workspace *own, size_t lane, size_t turn, size_t step, size_t count, const tiling *job)
{
    const sf_field *field = job->field;
    const sf_matrices *all = job->matrices;
    const sf_word *scales = SF_AT(all->scales, turn * all->cells, field);
    for (size_t row = 0, cell = 0; row < all->size; row++)
        for (size_t column = 0; column < all->width; column++) {
            const size_t length = (size_t)all->lengths[row * all->width + column];
            sf_word *entry = SF_AT(sf_entry(&own->matrix, row, column, field), lane, field);
            if (length == 0) {
                sf_set_zero(entry, count, field);
                continue;
            }
            sf_products products = {SF_AT(all->values, cell * all->steps + step, field), SF_AT(scales, cell, field),
                                    (ptrdiff_t)all->steps, 1, length, count, 1};
            sf_sum_products(entry, SF_SET, products, field);
            cell += length;
        }
    return sf_poll((all->cells + all->size * all->width) * (count + LANE_UNIT) * field->words * field->words);
}

/* Consecutive tiles have the same steps, and so read the same values. */
static sf_status eliminate_tile(void *context, size_t index, size_t worker)
{
    const tiling *job = context;
    const sf_matrices *all = job->matrices;
    workspace *own = &job->workspaces[worker];
    const size_t turn = index % job->tiles_across_turns * job->tile_turns;
    const size_t step = index / job->tiles_across_turns * job->tile_steps;
    const size_t turns = sf_min(job->tile_turns, all->turns - turn), steps = sf_min(job->tile_steps, all->steps - step);
    own->matrix.lanes = turns * steps;
    for (size_t i = 0; i < turns; i++)
        SF_TRY(fill_lanes(own, i * steps, turn + i, step, steps, job));
    SF_TRY(sf_eliminate(own->determinants, &own->matrix, job->field));
    const size_t sides = all->width - all->size;
    for (size_t k = 0; k <= all->size * sides; k++)
        sf_copy_rows(SF_AT(job->out, (k * all->turns + turn) * all->steps + step, job->field), all->steps,
                     k ? sf_entry(&own->matrix, (k - 1) / sides, all->size + (k - 1) % sides, job->field) : own->determinants,
                     steps, turns, steps, job->field);
    return SF_OK;
}

sf_status sf_determinants(sf_word *out, const sf_matrices *matrices, size_t threads, const sf_field *field)
{
    const size_t size = matrices->size, width = matrices->width, turns = matrices->turns, steps = matrices->steps;
    if (turns == 0 || steps == 0)
        return SF_OK;
    const size_t cached = CACHED_WORDS / (size * width * field->words) / LANE_UNIT * LANE_UNIT;
    const size_t lanes = sf_max(SF_ROW_ALIGN, sf_min(cached, MOST_LANES));
    tiling job = {.out = out, .matrices = matrices, .tile_steps = sf_min(steps, lanes), .field = field};
    job.tile_turns = sf_min(turns, lanes / job.tile_steps);
    job.tiles_across_turns = (turns + job.tile_turns - 1) / job.tile_turns;
    const size_t tiles = job.tiles_across_turns * ((steps + job.tile_steps - 1) / job.tile_steps);
    const double work = (double)(size * size) * (double)(3 * width - 2 * size + 3) / 3 + (double)matrices->cells;
    threads = sf_useful_threads(sf_min(threads, tiles), work * (double)turns * (double)steps);

    sf_scratch scratch = {0};
    job.workspaces = sf_take(&scratch, threads, sizeof(workspace));
    for (size_t w = 0; w < threads && !scratch.failed; w++) {
        job.workspaces[w].matrix = sf_take_elimination(&scratch, size, width, job.tile_turns * job.tile_steps, field);
        job.workspaces[w].determinants = sf_take_elements(&scratch, lanes, field);
    }
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : sf_parallel_for(eliminate_tile, &job, tiles, threads));
}
