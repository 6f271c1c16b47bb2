/* Certified lower bounds on Gram-Schmidt lengths, in floating point.
 *
 * For any real unit lower triangular T, the rows of T B have the Gram-Schmidt lengths of B. Modified Gram-Schmidt gives
 * a T that makes them nearly orthogonal. Scaled to unit length, the computed rows have a Gram matrix within d of the
 * identity and lie within e of the true ones, in Frobenius's norm. So no singular value of the true ones is under
 * sqrt(1 - d) - e, and no Gram-Schmidt length is under the least singular value. */
#include "include/lattice.h"
#include "lattice/dot.h"
#include "runtime/runtime.h"

#include <math.h>
#include <string.h>

typedef struct {
    double *basis, *frame; /* [rows][columns]: B, and the scaled rows of T B */
    double *multiples;     /* [rows][rows]: T, scaled likewise */
    double *lengths;       /* of the rows of B */
} matrices;

static sf_status certify(double *bounds, matrices m, size_t rows, size_t columns)
{
    /* Twice the relative error of any sum of products here, the rounding of its inputs included. */
    const double error = 0x1p-52 * (double)(rows + columns + 6);
    double skew = 0, distance = 0; /* d and e, squared */
    for (size_t i = 0; i < rows; i++) {
        SF_TRY(sf_poll(5 * (i + 1) * columns));
        double *row = m.frame + i * columns, *multiples = m.multiples + i * rows, reach = 0;
        memcpy(row, m.basis + i * columns, columns * sizeof *row);
        m.lengths[i] = sqrt(sf_dot(row, row, columns)), multiples[i] = 1;
        for (size_t j = 0; j < i; j++) {
            const double along = sf_dot(row, m.frame + j * columns, columns);
            sf_subtract_multiple(row, m.frame + j * columns, along, columns);
            sf_subtract_multiple(multiples, m.multiples + j * rows, along, j + 1);
        }
        const double scale = 1 / sqrt(sf_dot(row, row, columns));
        memset(row, 0, columns * sizeof *row);
        for (size_t j = 0; j <= i; j++) {
            sf_subtract_multiple(row, m.basis + j * columns, -(multiples[j] *= scale), columns);
            reach += fabs(multiples[j]) * m.lengths[j];
        }
        distance += error * reach * error * reach;
        for (size_t j = 0; j <= i; j++) {
            const double off = fabs(sf_dot(row, m.frame + j * columns, columns) - (i == j)) + 2 * error;
            skew += 2 * off * off;
        }
        const double least = (sqrt(1 - sqrt(skew)) - sqrt(distance) - 0x1p-20) / scale;
        if (!(least * scale > 0.5))
            break;
        bounds[i] = least * least;
    }
    return SF_OK;
}

sf_status sf_bound_gram_schmidt(double *bounds, const int64_t *basis, size_t rows, size_t columns)
{
    sf_scratch scratch = {0};
    const size_t bytes = columns * sizeof(double);
    const matrices m = {sf_take(&scratch, rows, bytes), sf_take(&scratch, rows, bytes),
                        sf_take(&scratch, rows, rows * sizeof(double)), sf_take(&scratch, rows, sizeof(double))};
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t i = 0; i < rows * columns; i++)
        m.basis[i] = (double)basis[i];
    memset(bounds, 0, rows * sizeof *bounds);
    return sf_release(&scratch, certify(bounds, m, rows, columns));
}
