/* LLL on the triangular factor of the basis, which a Givens rotation mends after each swap.
 * A swap then costs one pass over two columns, where recomputing a Gram-Schmidt row costs one over the whole basis. */
#include "lattice/sweep.h"
#include "lattice/dot.h"
#include "runtime/runtime.h"

#include <math.h>

/* Rows other than the last are subtracted only where that gains this much. */
static const double LAZY = 1.5;
/* Doubles hold integers exactly up to twice this. */
static const double LARGEST_ENTRY = 0x1p52;

typedef struct {
    double *entries;     /* [columns] */
    double *coordinates; /* [rows]: along the orthonormal Gram-Schmidt vectors */
    double height;       /* a bound on the entries */
} row;

typedef struct {
    row *at;
    size_t rows, columns;
    double lovasz;
} lattice;

static void measure(row *r, size_t columns)
{
    double height = 0;
    for (size_t i = 0; i < columns; i++)
        height = fabs(r->entries[i]) > height ? fabs(r->entries[i]) : height;
    r->height = height;
}

/* Modified Gram-Schmidt. `frame` gets the orthonormal vectors. */
static sf_status triangulate(const lattice *l, double *frame)
{
    size_t n = l->columns;
    for (size_t k = 0; k < l->rows; k++) {
        SF_TRY(sf_poll(2 * (k + 1) * n));
        double *rest = frame + k * n, *coordinates = l->at[k].coordinates;
        for (size_t i = 0; i < n; i++)
            rest[i] = l->at[k].entries[i];
        for (size_t j = 0; j < k; j++)
            sf_subtract_multiple(rest, frame + j * n, coordinates[j] = sf_dot(rest, frame + j * n, n), n);
        coordinates[k] = sqrt(sf_dot(rest, rest, n));
        for (size_t i = 0; coordinates[k] > 0 && i < n; i++)
            rest[i] /= coordinates[k];
    }
    return SF_OK;
}

/* Takes the nearest multiple of row j from row k, if their ratio is above `least`. False if that might be inexact. */
static bool subtract(const lattice *l, size_t k, size_t j, double least)
{
    row *a = l->at + k, *b = l->at + j;
    if (fabs(a->coordinates[j]) <= least * fabs(b->coordinates[j]))
        return true;
    double ratio = a->coordinates[j] / b->coordinates[j], size = fabs(ratio) + 0.5;
    if (!(a->height + size * b->height < LARGEST_ENTRY)) {
        measure(a, l->columns), measure(b, l->columns);
        if (!(a->height + size * b->height < LARGEST_ENTRY))
            return false;
    }
    double multiple = (double)(int64_t)(ratio < 0 ? -size : size);
    a->height += size * b->height;
    sf_subtract_multiple(a->entries, b->entries, multiple, l->columns);
    sf_subtract_multiple(a->coordinates, b->coordinates, multiple, j + 1);
    return true;
}

static void swap(const lattice *l, size_t k, double length)
{
    row lower = l->at[k];
    l->at[k] = l->at[k - 1], l->at[k - 1] = lower;
    double cosine = lower.coordinates[k - 1] / length, sine = lower.coordinates[k] / length;
    for (size_t i = k; i < l->rows; i++) {
        double *pair = l->at[i].coordinates + k - 1, x = pair[0], y = pair[1];
        pair[0] = cosine * x + sine * y, pair[1] = cosine * y - sine * x;
    }
    lower.coordinates[k - 1] = length, lower.coordinates[k] = 0;
}

static sf_status reduce(const lattice *l)
{
    size_t k = 1;
    for (double steps = 200.0 * (double)l->rows * (double)l->rows; k < l->rows && steps > 0; steps--) {
        SF_TRY(sf_poll(8 * (l->rows + l->columns)));
        if (!subtract(l, k, k - 1, 0.505))
            break;
        const double *pair = l->at[k].coordinates + k - 1, above = l->at[k - 1].coordinates[k - 1];
        double square = pair[0] * pair[0] + pair[1] * pair[1];
        if (!(square > 0))
            break;
        if (square < l->lovasz * above * above) {
            swap(l, k, sqrt(square));
            k -= k > 1;
            continue;
        }
        for (size_t j = k - 1; j-- > 0;)
            if (!subtract(l, k, j, LAZY))
                return SF_OK;
        k++;
    }
    return SF_OK;
}

sf_status sf_sweep_lattice(int64_t *basis, size_t rows, size_t columns, double lovasz)
{
    sf_scratch scratch = {0};
    lattice l = {sf_take(&scratch, rows, sizeof(row)), rows, columns, lovasz};
    double *entries = sf_take(&scratch, rows, (columns + rows) * sizeof(double));
    double *frame = sf_take(&scratch, rows, columns * sizeof(double));
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t k = 0; k < rows; k++, entries += columns + rows) {
        l.at[k] = (row){entries, entries + columns, 0};
        for (size_t i = 0; i < columns; i++)
            entries[i] = (double)basis[k * columns + i];
        measure(l.at + k, columns);
        if (l.at[k].height >= LARGEST_ENTRY)
            return sf_release(&scratch, SF_OK);
    }
    sf_status status = triangulate(&l, frame);
    if (status == SF_OK)
        status = reduce(&l);
    for (size_t k = 0; k < rows; k++)
        for (size_t i = 0; i < columns; i++)
            basis[k * columns + i] = (int64_t)l.at[k].entries[i];
    return sf_release(&scratch, status);
}
