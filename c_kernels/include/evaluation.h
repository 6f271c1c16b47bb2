/* Passes over the terms of a packed polynomial: evaluation, and weighted degrees. */
#ifndef SF_EVALUATION_H
#define SF_EVALUATION_H

#include "include/field.h"
#include "include/terms.h"

/* Sends a term c x^m to a start c * starts^m, a ratio, and a cell of a table. The kernels overflow if there is no
 * variable, if a term lies outside the rows, or if there are too many cells to number. */
typedef struct {
    const sf_word *starts; /* [variables] */
    const sf_word *ratios; /* [variables], or NULL: a term's ratio is ratios^m, or the sum of ratios * m if `additive` */
    int additive;
    /* The row is row_weights . m + row_offset. The column is the like, modulo `columns`. NULL weights are zeros. */
    const int64_t *row_weights, *column_weights;
    int64_t row_offset, column_offset;
    size_t rows, columns;
    /* If not negative, every term is first divided by the one of this index. Unlucky if its value is zero. */
    ptrdiff_t divisor;
    size_t exponent_bits;      /* no exponent is longer; at most terms.bits */
    int coefficients_in_field; /* they are elements already; NULL coefficients are ones */
} sf_substitution;

/* table[columns][rows][width], zeros on entry, gets each cell's sum of start * ratio^(first + j) for j < width.
 * `width` is 1 without ratios, and otherwise a multiple of SF_ROW_ALIGN. */
SF_CHECKED sf_status sf_evaluate(sf_word *table, size_t first, size_t width, const sf_terms *terms,
                                 const sf_substitution *substitution, size_t threads, const sf_field *field);

/* The starts of n terms from `first` on, their ratios if the substitution has ratios, and their cells if it has several.
 * A cell is column * rows + row. */
SF_CHECKED sf_status sf_substitute(sf_word *starts, sf_word *ratios, uint32_t *cells, size_t first, size_t n,
                                   const sf_terms *terms, const sf_substitution *substitution, const sf_field *field);

/* image[rows][limbs], zeros on entry, gets in row weights . m + offset the sum of the terms' values at `point`, as
 * two's complement. */
SF_CHECKED sf_status sf_integer_image(sf_word *image, size_t rows, size_t limbs, const sf_terms *terms,
                                      const int64_t *point, const int64_t *weights, int64_t offset, size_t threads);

/* The least and greatest weights . m, how many terms reach the greatest, and the first of their indices. */
typedef struct {
    int64_t low, high;
    size_t count;
} sf_face;

SF_CHECKED sf_status sf_top_face(sf_face *face, int64_t *indices, size_t most_indices, const sf_terms *terms,
                                 const int64_t *weights, size_t threads);

#endif
