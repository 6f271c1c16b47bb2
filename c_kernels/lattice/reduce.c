/* Schnorr and Euchner's LLL, with modified Gram-Schmidt in doubles and size reduction repeated until it settles. */
#include "include/lattice.h"
#include "lattice/dot.h"
#include "lattice/sweep.h"
#include "runtime/runtime.h"

#include <math.h>

static const double HALF = 0.505, LARGEST_ENTRY = 0x1p62;
enum { MOST_PASSES = 16, LEAST_SWEPT_ROWS = 8 };

typedef struct {
    int64_t *basis;
    size_t columns, rows;
    double lovasz;
    double *orthogonal; /* [rows][columns] */
    double *mu;         /* [rows][rows] */
    double *squares;    /* of the orthogonal rows */
    double *heights;    /* bounds on the entries of each row */
} lattice;

static void orthogonalize(lattice *l, size_t k)
{
    size_t n = l->columns;
    double *row = l->orthogonal + k * n, height = 0;
    for (size_t i = 0; i < n; i++) {
        row[i] = (double)l->basis[k * n + i];
        height = fabs(row[i]) > height ? fabs(row[i]) : height;
    }
    l->heights[k] = height;
    for (size_t j = 0; j < k; j++) {
        const double *earlier = l->orthogonal + j * n;
        double mu = l->mu[k * l->rows + j] = sf_dot(row, earlier, n) / l->squares[j];
        sf_subtract_multiple(row, earlier, mu, n);
    }
    l->squares[k] = sf_dot(row, row, n);
}

/* False if the row does not settle, or would overflow. */
static bool size_reduce(lattice *l, size_t k)
{
    size_t n = l->columns;
    double *mu = l->mu + k * l->rows;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        orthogonalize(l, k);
        bool changed = false;
        for (size_t j = k; j-- > 0;) {
            if (fabs(mu[j]) <= HALF)
                continue;
            l->heights[k] += (fabs(mu[j]) + 0.5) * l->heights[j];
            if (!(l->heights[k] < LARGEST_ENTRY))
                return false;
            int64_t multiple = (int64_t)(mu[j] + (mu[j] < 0 ? -0.5 : 0.5));
            for (size_t i = 0; i < n; i++)
                l->basis[k * n + i] -= multiple * l->basis[j * n + i];
            for (size_t i = 0; i < j; i++)
                mu[i] -= (double)multiple * l->mu[j * l->rows + i];
            changed = true;
        }
        if (!changed)
            return true;
    }
    return false;
}

static sf_status reduce(lattice *l)
{
    size_t n = l->columns, k = 0;
    /* Rounding could make the swaps cycle; exact arithmetic needs far fewer than this. */
    for (double steps = 1e3 * (double)l->rows * (double)l->rows; k < l->rows && steps > 0; steps--) {
        SF_TRY(sf_poll(4 * (k + 1) * n));
        if (!size_reduce(l, k))
            break;
        double mu = k ? l->mu[k * l->rows + k - 1] : 0;
        if (k && l->squares[k] < (l->lovasz - mu * mu) * l->squares[k - 1]) {
            for (size_t i = 0; i < n; i++) {
                int64_t entry = l->basis[k * n + i];
                l->basis[k * n + i] = l->basis[(k - 1) * n + i];
                l->basis[(k - 1) * n + i] = entry;
            }
            k--;
        } else if (l->squares[k] > 0) {
            k++;
        } else {
            break;
        }
    }
    return SF_OK;
}

sf_status sf_reduce_lattice(int64_t *basis, size_t rows, size_t columns, double lovasz)
{
    if (rows >= LEAST_SWEPT_ROWS)
        SF_TRY(sf_sweep_lattice(basis, rows, columns, lovasz));
    sf_scratch scratch = {0};
    lattice l = {.basis = basis, .columns = columns, .rows = rows, .lovasz = lovasz};
    l.orthogonal = sf_take(&scratch, rows, columns * sizeof(double));
    l.mu = sf_take(&scratch, rows, rows * sizeof(double));
    l.squares = sf_take(&scratch, rows, sizeof(double));
    l.heights = sf_take(&scratch, rows, sizeof(double));
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : reduce(&l));
}
