/* Factorization of a dense polynomial over a finite field. Each step is scalar, or checked in scalar arithmetic. */
#ifndef SF_UNIVARIATE_H
#define SF_UNIVARIATE_H

#include "include/field.h"

/* The monic irreducible factors of a monic `a`, one after another in `factors`, which has room for 2 * length elements.
 * shape[0] is their number, and a length and a multiplicity follow for each, in at most 2 * length entries in all. */
SF_CHECKED sf_status sf_factor_univariate(sf_word *factors, int64_t *shape, const sf_word *a, size_t length,
                                          sf_word seed, const sf_field *field);

/* Adds to counts[d], for d < length, the number of irreducible factors of degree d of a monic, square-free `a`. */
SF_CHECKED sf_status sf_count_factor_degrees(int64_t *counts, const sf_word *a, size_t length, const sf_field *field);

#endif
