/* Single integers as arrays of words, least significant first. */
#ifndef SF_LIMBS_H
#define SF_LIMBS_H

#include "runtime/runtime.h"
#include "runtime/wide.h"

/* All ones if the top bit is set, else zero. */
static inline sf_word sf_sign_fill(sf_word top) { return 0 - (top >> 63); }

/* The length without leading zero words. */
static inline size_t sf_limbs_used(const sf_word *a, size_t n)
{
    while (n > 0 && a[n - 1] == 0)
        n--;
    return n;
}

/* Copies two's complement to another width. */
static inline void sf_limbs_resize(sf_word *out, size_t out_limbs, const sf_word *a, size_t n)
{
    sf_word fill = sf_sign_fill(a[n - 1]);
    for (size_t k = 0; k < out_limbs; k++)
        out[k] = k < n ? a[k] : fill;
}

/* Writes the unsigned `a`, negated if `sign` is all ones, as two's complement. `out` may be `a`. */
static inline void sf_limbs_with_sign(sf_word *out, size_t out_limbs, const sf_word *a, size_t n, sf_word sign)
{
    sf_word carry = sign & 1;
    for (size_t k = 0; k < out_limbs; k++) {
        out[k] = ((k < n ? a[k] : 0) ^ sign) + carry;
        carry = out[k] < carry;
    }
}

/* Writes the absolute value, and returns all ones for a negative number, else zero. `out` may be `a`. */
static inline sf_word sf_limbs_magnitude(sf_word *out, const sf_word *a, size_t n)
{
    sf_word sign = sf_sign_fill(a[n - 1]);
    sf_limbs_with_sign(out, n, a, n, sign);
    return sign;
}

/* Adds the two's complement `a` to `total`, or subtracts it if `sign` is all ones. */
static inline void sf_limbs_add(sf_word *total, size_t total_limbs, const sf_word *a, size_t n, sf_word sign)
{
    sf_word fill = sf_sign_fill(a[n - 1]), carry = sign & 1;
    for (size_t k = 0; k < total_limbs; k++) {
        sf_word part = ((k < n ? a[k] : fill) ^ sign) + carry;
        total[k] += part;
        carry = (sf_word)(part < carry) + (total[k] < part);
    }
}

/* Adds the product of the unsigned `a` and `b` to `total`, or subtracts it if `sign` is all ones, modulo
 * 2^(64 total_limbs). Only very long operands poll: the caller reports the work of the others. */
SF_CHECKED sf_status sf_limbs_add_product(sf_word *total, size_t total_limbs, const sf_word *a, size_t a_limbs,
                                          const sf_word *b, size_t b_limbs, sf_word sign);

/* A positive divisor, prepared for dividends of a bounded length. */
typedef struct {
    sf_word *normalized; /* shifted left until its top bit is set */
    sf_word *quotient;   /* of the last division: as long as the longest dividend */
    sf_word *remainder;  /* of the last division: `limbs` words */
    sf_word reciprocal;
    size_t limbs, shift, longest;
} sf_divisor;

/* The top word of `value` is not zero. The caller tests `scratch->failed`. */
void sf_prepare_divisor(sf_divisor *divisor, const sf_word *value, size_t limbs, size_t longest, sf_scratch *scratch);

/* Divides the absolute value of the two's complement `a`, of `divisor->longest` words. */
SF_CHECKED sf_status sf_limbs_divide(sf_divisor *divisor, const sf_word *a);

/* The least nonnegative residue of such an `a`, in `out_limbs` words. `out` may be `a`. */
SF_CHECKED sf_status sf_limbs_reduce(sf_word *out, size_t out_limbs, const sf_word *a, sf_divisor *modulus);

/* Exact division of words by a multiplication with the inverse modulo 2^64 (Granlund and Montgomery 1994). */
typedef struct {
    sf_word inverse, largest_quotient;
    size_t twos;
} sf_word_divisor;

sf_word_divisor sf_prepare_word_divisor(sf_word value);

/* The quotient, or a word above `largest_quotient` if there is a remainder. */
static inline sf_word sf_word_quotient(sf_word a, sf_word_divisor divisor)
{
    sf_word product = a * divisor.inverse;
    return product >> divisor.twos | product << ((0 - divisor.twos) & 63);
}

#endif
