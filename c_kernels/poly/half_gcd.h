/* Many steps of Euclid's algorithm as one matrix, in one lane. */
#ifndef SF_HALF_GCD_H
#define SF_HALF_GCD_H

#include "poly/poly.h"

/* Without leading zeros. */
typedef struct {
    sf_word *at;
    size_t length;
} sf_dense;

/* Two successive remainders, or two entries of a matrix that are multiplied as those are. */
typedef struct {
    sf_dense older, newer;
} sf_pair;

/* The steps take (a, b) to a * of_older + b * of_newer. Their determinant is a nonzero constant. */
typedef struct {
    sf_pair of_older, of_newer;
} sf_steps;

/* The steps whose quotients have at most `degree` in all, for an older remainder that is no shorter than the newer. They
 * live in `scratch`. */
SF_CHECKED sf_status sf_half_gcd(sf_steps *steps, sf_pair remainders, size_t degree, sf_scratch *scratch,
                                 const sf_field *field);

/* The same by plain steps, in euclid.c. */
SF_CHECKED sf_status sf_plain_steps(sf_steps *steps, sf_pair remainders, size_t degree, sf_scratch *scratch,
                                    const sf_field *field);

/* Replaces the remainders from which the steps were found by those that follow them, in `scratch`. */
SF_CHECKED sf_status sf_take_steps(sf_pair *remainders, const sf_steps *steps, sf_scratch *scratch, const sf_field *field);

#endif
