/* Polynomials and sets of points. */
#ifndef SF_POINTS_H
#define SF_POINTS_H

#include "poly/poly.h"

/* The count + 1 coefficients of the product of all x - roots[i], in one lane. */
SF_CHECKED sf_status sf_poly_from_roots(sf_word *out, const sf_word *roots, size_t count, const sf_field *field);

/* out[k][i][l] = the value at points[i][l] of polys[k][.][l], for k < poly_count and i < point_count. */
SF_CHECKED sf_status sf_poly_evaluate(sf_word *out, const sf_word *polys, size_t poly_count, size_t length,
                                      const sf_word *points, size_t point_count, size_t lanes, const sf_field *field);

/* The first `count` sums of powers of the roots of a monic polynomial of positive degree, from the zeroth on.
 * `reversed` has its coefficients from the highest down. */
SF_CHECKED sf_status sf_poly_power_sums(sf_word *out, size_t count, const sf_word *reversed, size_t length,
                                        size_t lanes, const sf_field *field);

#endif
