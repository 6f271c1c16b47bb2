/* Vectors of doubles, in loops that a compiler can vectorise without reordering a sum. */
#ifndef SF_DOT_H
#define SF_DOT_H

#include <stddef.h>

static inline double sf_dot(const double *a, const double *b, size_t n)
{
    double sums[8] = {0};
    size_t i = 0;
    for (; i + 8 <= n; i += 8)
        for (size_t j = 0; j < 8; j++)
            sums[j] += a[i + j] * b[i + j];
    for (; i < n; i++)
        sums[0] += a[i] * b[i];
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

static inline void sf_subtract_multiple(double *restrict out, const double *restrict a, double multiple, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i] -= multiple * a[i];
}

#endif
