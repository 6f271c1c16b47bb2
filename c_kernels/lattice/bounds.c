/* Certified lower bounds on Gram-Schmidt lengths, from one Cholesky factorization in floating point.
 *
 * Let G be the Gram matrix, D its diagonal and u the unit roundoff. Computing G and then L L^T = G - c D errs by under
 * (rows + columns + 6) u sqrt(D_i D_j) in each entry. With c above `rows` times that factor, G - L L^T is positive
 * semidefinite. Then each pivot of G, which is a squared Gram-Schmidt length, is at least that of L L^T. */
#include "include/lattice.h"
#include "lattice/dot.h"
#include "runtime/runtime.h"

#include <math.h>

static sf_status factor(double *bounds, double *lower, const double *basis, size_t rows, size_t columns)
{
    double shrink = 1 - 0x1p-51 * (double)rows * (double)(rows + columns + 6);
    for (size_t i = 0; i < rows; i++) {
        SF_TRY(sf_poll((i + 1) * (rows + columns)));
        const double *row = basis + i * columns;
        double *of_row = lower + i * rows;
        for (size_t j = 0; j < i; j++)
            of_row[j] =
                (sf_dot(row, basis + j * columns, columns) - sf_dot(of_row, lower + j * rows, j)) / lower[j * rows + j];
        double pivot = shrink * sf_dot(row, row, columns) - sf_dot(of_row, of_row, i);
        if (!(pivot > 0))
            break;
        of_row[i] = sqrt(pivot);
        bounds[i] = shrink * pivot;
    }
    return SF_OK;
}

sf_status sf_bound_gram_schmidt(double *bounds, const int64_t *basis, size_t rows, size_t columns)
{
    sf_scratch scratch = {0};
    double *lower = sf_take(&scratch, rows, rows * sizeof(double));
    double *entries = sf_take(&scratch, rows, columns * sizeof(double));
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t i = 0; i < rows * columns; i++)
        entries[i] = (double)basis[i];
    for (size_t i = 0; i < rows; i++)
        bounds[i] = 0;
    return sf_release(&scratch, factor(bounds, lower, entries, rows, columns));
}
