/* Gaussian elimination of matrices that lie side by side, one in each lane. */
#ifndef SF_ELIMINATE_H
#define SF_ELIMINATE_H

#include "field/vectors.h"

/* A triangle, as lines that run away from the diagonal. */
typedef struct {
    sf_word *lines; /* [size][width][lanes] */
    size_t *ends;   /* [size]: from where on a finished line is zero in every lane */
} sf_triangle;

/* The lower triangle is kept by columns, with the diagonal, and the upper one by rows. */
typedef struct {
    sf_triangle lower, upper;
    sf_word *inverses; /* [lanes] */
    size_t size, width, lanes; /* the columns from `size` on are right-hand sides */
} sf_elimination;

/* Room for at most `lanes` lanes. The caller may lower the count before it fills in the entries. */
sf_elimination sf_take_elimination(sf_scratch *scratch, size_t size, size_t width, size_t lanes, const sf_field *field);

static inline sf_word *sf_entry(const sf_elimination *matrix, size_t row, size_t column, const sf_field *field)
{
    if (row >= column)
        return SF_AT(matrix->lower.lines, (column * matrix->width + row) * matrix->lanes, field);
    return SF_AT(matrix->upper.lines, (row * matrix->width + column) * matrix->lanes, field);
}

/* Writes the determinants to out[lanes], and overwrites the entries: each right-hand side by its solution times those. */
SF_CHECKED sf_status sf_eliminate(sf_word *out, const sf_elimination *matrix, const sf_field *field);

#endif
