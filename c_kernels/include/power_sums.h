/* Prony's method on many rows at once: between sums of powers, sum over i of coefficient_i * node_i^j, and their terms.
 * Row r owns the next lengths[r] nodes. */
#ifndef SF_POWER_SUMS_H
#define SF_POWER_SUMS_H

#include "include/field.h"

/* For sequences[rows][count]: each row's linear complexity L, and its monic characteristic polynomial in
 * polys[rows][count / 2 + 1], which starts as zeros. Where 2 L >= count, L is a lower bound and the polynomial is 1. */
SF_CHECKED sf_status sf_recurrences(int64_t *lengths, sf_word *polys, const sf_word *sequences, size_t rows,
                                    size_t count, size_t threads, const sf_field *field);

/* The roots of the monic polys[rows][stride], of degrees lengths[r] < stride. Unlucky unless each has that many. */
SF_CHECKED sf_status sf_roots_of_rows(sf_word *nodes, const sf_word *polys, const int64_t *lengths, size_t rows,
                                      size_t stride, sf_word seed, size_t threads, const sf_field *field);

/* The coefficients[nodes][sides] that give the first lengths[r] <= count terms of sequences[rows][sides][count].
 * Unlucky if two nodes of a row are equal. */
SF_CHECKED sf_status sf_solve_vandermonde(sf_word *coefficients, const sf_word *nodes, const int64_t *lengths,
                                      const sf_word *sequences, size_t rows, size_t sides, size_t count, size_t threads,
                                      const sf_field *field);

/* out[n][n] takes the first n sums of powers of the nodes to their coefficients. Unlucky if two nodes are equal. */
SF_CHECKED sf_status sf_invert_vandermonde(sf_word *out, const sf_word *nodes, size_t n, const sf_field *field);

/* From this many terms in a row and as many sums on, a subproduct tree beats the field's scatter_powers.
 * Measured, that is near 1,500 with AVX2 and near 4,000 with AVX-512. */
enum { SF_FAST_SUMS_CROSSOVER = 2500 };

/* Adds the sum of starts[i] * ratios[i]^j over the terms of row r to out[r][j], for j < count. */
SF_CHECKED sf_status sf_evaluate_sums(sf_word *out, const sf_word *starts, const sf_word *ratios,
                                      const int64_t *lengths, size_t rows, size_t count, size_t threads,
                                      const sf_field *field);

#endif
