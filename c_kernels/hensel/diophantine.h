/* The linear step of Hensel lifting, as matrices over a set of points, for a block of lanes.
 *
 * With f_i the factors and e_i their multiplicities, it finds the corrections d_i, of lower degree than f_i, from
 * the values of  sum of e_i d_i / f_i  at as many points as the factors have roots. */
#ifndef SF_DIOPHANTINE_H
#define SF_DIOPHANTINE_H

#include "field/vectors.h"
#include "include/hensel.h"

/* What all lanes share. */
typedef struct {
    const sf_factors *factors;
    size_t count;       /* of points: the sum of the factors' degrees */
    size_t degree;      /* of the product, with multiplicities */
    sf_word *points;    /* [count] */
    sf_word *vanishing; /* [count + 1]: the monic polynomial that vanishes at them */
    sf_word *scales;    /* [count]: the inverse of its derivative at each */
} sf_nodes;

/* Each matrix is [input][output][lanes]. The factors' coefficients are stacked without their leading ones. */
typedef struct {
    sf_word *product_values; /* [degree][count]: from coefficients to values, over the value of the product */
    sf_word *factor_values;  /* [count][count]: likewise for each factor */
    sf_word *corrections;    /* [count][count]: from values to the corrections' coefficients */
    sf_word *work;
} sf_diophantine;

SF_CHECKED sf_status sf_draw_nodes(sf_nodes *nodes, const sf_factors *factors, sf_word seed, sf_scratch *scratch,
                                   const sf_field *field);

sf_diophantine sf_take_diophantine(sf_scratch *scratch, const sf_nodes *nodes, size_t lanes, const sf_field *field);

/* `product` is [degree + 1][lanes], and `factors` are stacked as in sf_factors. */
SF_CHECKED sf_status sf_prepare_diophantine(const sf_diophantine *solver, const sf_word *product, const sf_word *factors,
                                            const sf_nodes *nodes, size_t lanes, const sf_field *field);

/* out[outputs][lanes] = matrix applied to vector[inputs][lanes]. */
SF_CHECKED static inline sf_status sf_apply(sf_word *out, const sf_word *matrix, const sf_word *vector, size_t inputs,
                                            size_t outputs, size_t lanes, const sf_field *field)
{
    sf_products sums = {matrix, vector, (ptrdiff_t)(outputs * lanes), (ptrdiff_t)lanes, inputs, outputs, lanes};
    return sf_sum_all(out, SF_SET, sums, field);
}

#endif
