/* A read-only view of a packed polynomial. */
#ifndef SF_TERMS_H
#define SF_TERMS_H

#include "include/status.h"

/* A word holds k = 64 / bits exponents. That of variable v is in word v / k of its term, shifted left by
 * (k - 1 - v % k) * bits, so comparing words in order is the lex order. Unused bits are zero.
 * A coefficient is `limbs` words of two's complement, least significant first. */
typedef struct {
    const sf_word *exponents;    /* [length][words] */
    const sf_word *coefficients; /* [length][limbs] */
    size_t length, variables, bits, words, limbs;
} sf_terms;

#endif
