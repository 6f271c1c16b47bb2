/* Sifts the rows of one degree side by side, from the highest degree down. What a round leaves of a row joins the rows
 * of its lower degree. */
#include "univariate/roots.h"
#include "poly/points.h"

enum { MOST_LANES = 32, LANE_UNIT = 4, GROUP_ELEMENTS = 512, MOST_IDLE_ROUNDS = 2 };

typedef struct job {
    sf_word *poly, *out; /* what is left of the polynomial, and where its roots go */
    size_t idle_rounds;
    struct job *next;
} job;

typedef struct {
    job **waiting; /* a list for each degree */
    sf_word *group, *roots, *product;
    sf_unity unity;
    sf_word *seed;
    const sf_field *field;
} finder;

static void enqueue(finder *f, job *row, size_t degree)
{
    row->next = f->waiting[degree];
    f->waiting[degree] = row;
}

/* Takes the roots that were just written out of the row's polynomial. */
static sf_status deflate(finder *f, job *row, size_t degree, size_t found)
{
    const sf_field *field = f->field;
    if (found == degree)
        return SF_OK;
    /* A row that yields nothing may not split at all, and the general method tells. */
    if (found == 0 && ++row->idle_rounds == MOST_IDLE_ROUNDS)
        return sf_split_roots(row->out, row->poly, degree, f->seed, field);
    size_t length = degree + 1;
    SF_TRY(sf_poly_from_roots(f->product, row->out, found, field));
    SF_TRY(sf_poly_divide_out(row->poly, &length, f->product, found + 1, 1, field));
    row->out = SF_AT(row->out, found, field);
    enqueue(f, row, length - 1);
    return SF_OK;
}

static sf_status sift_group(finder *f, size_t degree)
{
    const sf_field *field = f->field;
    const size_t most = sf_min(MOST_LANES, GROUP_ELEMENTS / degree / LANE_UNIT * LANE_UNIT);
    job *rows[MOST_LANES];
    size_t count = 0, found[MOST_LANES];
    do {
        rows[count] = f->waiting[degree];
        f->waiting[degree] = rows[count++]->next;
    } while (count < most && f->waiting[degree] != NULL);
    /* Whole vectors are faster than partial ones, so spare lanes repeat a row. */
    const size_t lanes = count == 1 || field->words > 1 ? count : sf_round_up(count, LANE_UNIT);
    for (size_t l = 0; l < lanes; l++)
        sf_copy_rows(SF_AT(f->group, l, field), lanes, rows[sf_min(l, count - 1)]->poly, 1, degree + 1, 1, field);
    SF_TRY(sf_sift_roots(f->roots, found, f->group, degree, lanes, &f->unity, f->seed, field));
    for (size_t l = 0; l < count; l++) {
        sf_copy_rows(rows[l]->out, 1, SF_AT(f->roots, l, field), lanes, found[l], 1, field);
        SF_TRY(deflate(f, rows[l], degree, found[l]));
    }
    return SF_OK;
}

static sf_status work_down(finder *f, size_t highest, sf_scratch *scratch)
{
    for (size_t degree = highest; degree > 0; degree--) {
        if (degree > 1 && f->waiting[degree] != NULL)
            SF_TRY(sf_choose_unity(&f->unity, scratch, degree, f->seed, f->field));
        while (degree > 1 && f->unity.order != 0 && f->waiting[degree] != NULL)
            SF_TRY(sift_group(f, degree));
        for (job *row = f->waiting[degree]; row != NULL; row = row->next)
            SF_TRY(sf_split_roots(row->out, row->poly, degree, f->seed, f->field));
    }
    return SF_OK;
}

sf_status sf_find_roots(sf_word *out, const sf_word *polys, size_t stride, const int64_t *degrees, size_t rows,
                        sf_word *seed, const sf_field *field)
{
    size_t highest = 0, total = 0;
    for (size_t r = 0; r < rows; r++) {
        highest = sf_max(highest, (size_t)degrees[r]);
        total += (size_t)degrees[r];
    }
    const size_t group_size = sf_max(highest + 1, GROUP_ELEMENTS + MOST_LANES);
    sf_scratch scratch = {0};
    finder f = {.seed = seed, .field = field, .waiting = sf_take(&scratch, highest + 1, sizeof(job *))};
    f.group = sf_take_elements(&scratch, group_size, field);
    f.roots = sf_take_elements(&scratch, group_size, field);
    f.product = sf_take_elements(&scratch, highest + 1, field);
    job *jobs = sf_take(&scratch, rows, sizeof(job));
    sf_word *copy = sf_take_elements(&scratch, total + rows, field);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t r = 0; r < rows; r++) {
        size_t degree = (size_t)degrees[r];
        sf_copy(copy, SF_AT(polys, r * stride, field), degree + 1, field);
        jobs[r] = (job){.poly = copy, .out = out};
        enqueue(&f, jobs + r, degree);
        copy = SF_AT(copy, degree + 1, field);
        out = SF_AT(out, degree, field);
    }
    return sf_release(&scratch, work_down(&f, highest, &scratch));
}
