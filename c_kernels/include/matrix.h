/* Dense matrices over a field, stored by rows. */
#ifndef SF_MATRIX_H
#define SF_MATRIX_H

#include "include/field.h"

/* out[rows][columns] = a[rows][inner] * b[inner][columns]. */
SF_CHECKED sf_status sf_matrix_multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t rows, size_t inner,
                                        size_t columns, size_t threads, const sf_field *field);

/* Brings a[rows][columns] to reduced row echelon form. `pivots` gets the columns of the `rank` leading ones. */
SF_CHECKED sf_status sf_row_reduce(int64_t *pivots, size_t *rank, sf_word *a, size_t rows, size_t columns,
                                   const sf_field *field);

#endif
