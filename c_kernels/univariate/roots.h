/* The roots of monic polynomials that split into distinct linear factors. */
#ifndef SF_ROOTS_H
#define SF_ROOTS_H

#include "poly/modulus.h"

/* Row r of `polys`, `stride` elements after the one before, has degrees[r] + 1 coefficients. Writes the roots row after
 * row, in no fixed order within a row. Unlucky if some row does not split so. */
SF_CHECKED sf_status sf_find_roots(sf_word *out, const sf_word *polys, size_t stride, const int64_t *degrees,
                                   size_t rows, sf_word *seed, const sf_field *field);

/* The same for one polynomial by Cantor and Zassenhaus's method, which is slower but serves every field. */
SF_CHECKED sf_status sf_split_roots(sf_word *out, const sf_word *a, size_t degree, sf_word *seed,
                                    const sf_field *field);

/* The roots of unity of one order s, with what evaluates a polynomial at all of them. */
typedef struct {
    size_t order;
    sf_word exponent[SF_MOST_WORDS + 1]; /* (q - 1) / s */
    sf_word *powers;                     /* w^j for j < s */
    sf_word *chirp, *inverse_chirp;      /* w^(j (j - 1) / 2) and its inverse */
} sf_unity;

/* Sets up roots of unity that suit sf_sift_roots at this degree, or sets the order to zero if the field has none.
 * `unity` is zeroed, or was last set up for a degree at least as high, from the same `scratch`. */
SF_CHECKED sf_status sf_choose_unity(sf_unity *unity, sf_scratch *scratch, size_t degree, sf_word *seed,
                                     const sf_field *field);

/* Finds most simple roots of each lane of a monic `a`: found[l] of them, in out[i][l], which has `degree` rows. */
SF_CHECKED sf_status sf_sift_roots(sf_word *out, size_t *found, const sf_word *a, size_t degree, size_t lanes,
                                   const sf_unity *unity, sf_word *seed, const sf_field *field);

/* Divides a number of `limbs` words by a divisor below 2^32, and returns the remainder. */
sf_word sf_divide_limbs(sf_word *quotient, const sf_word *number, size_t limbs, sf_word divisor);

#endif
