/* Hensel lifting of polynomials in t over power series in z, for many independent lanes at once, and over ZZ. */
#ifndef SF_HENSEL_H
#define SF_HENSEL_H

#include "include/field.h"

/* Monic, pairwise coprime factors. Their coefficients are stacked, each factor's from the constant up to the one. */
typedef struct {
    const sf_word *coefficients; /* [sum of (degree + 1)][lanes] */
    const int64_t *degrees, *multiplicities;
    size_t count;
} sf_factors;

/* Given series[order][degree + 1][lanes], monic in t and equal at z = 0 to the product of the powers of `factors`,
 * writes the factors' series to out[order][sum of (degree + 1)][lanes], which is zeros on entry.
 * `seed` draws the points where products are taken. Unlucky if a factor vanishes at one, if the factors are not
 * coprime, or if the characteristic divides a multiplicity. */
SF_CHECKED sf_status sf_hensel_lift(sf_word *out, const sf_word *series, const sf_factors *factors, size_t order,
                                    size_t lanes, sf_word seed, size_t threads, const sf_field *field);

/* Lifts two or more monic factors of a monic polynomial from modulo p to modulo q^order, for q = p^power < 2^50. They
 * are square-free and coprime modulo p. Each coefficient is unsigned, and has `limbs` words, which hold q^order. Those of
 * the factors are stacked, and are replaced by their lifts. degree * order is under 2^26. */
SF_CHECKED sf_status sf_lift_padically(sf_word *factors, const int64_t *degrees, size_t count, const sf_word *target,
                                       size_t limbs, size_t order, size_t power, const sf_field *prime);

/* From the coefficients columns[count][lanes] of u^low, u^(low + 1), ... to series[order][lanes] in z = u - 1. */
SF_CHECKED sf_status sf_to_series(sf_word *series, size_t order, const sf_word *columns, size_t count, int64_t low,
                                  size_t lanes, size_t threads, const sf_field *field);

/* The inverse, for as many columns as the series has terms. */
SF_CHECKED sf_status sf_to_columns(sf_word *columns, const sf_word *series, size_t order, int64_t low, size_t lanes,
                                   size_t threads, const sf_field *field);

#endif
