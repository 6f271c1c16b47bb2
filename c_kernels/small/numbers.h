/* Integers of a few words, by the classical algorithms. The caller keeps every result within SM_NUMBER_WORDS. */
#ifndef SM_NUMBERS_H
#define SM_NUMBERS_H

#include "integers/limbs.h"
#include "small/field.h"

enum { SM_NUMBER_WORDS = 12 };

/* A magnitude without leading zero words, and a sign that is zero or all ones. */
typedef struct {
    sf_word at[SM_NUMBER_WORDS], sign;
    size_t length;
} sm_number;

static inline void sm_read_number(sm_number *a, const sf_word *twos_complement, size_t width)
{
    a->sign = sf_limbs_magnitude(a->at, twos_complement, width);
    a->length = sf_limbs_used(a->at, width);
}

static inline size_t sm_number_bits(const sm_number *a)
{
    return a->length ? 64 * (a->length - 1) + sf_word_length(a->at[a->length - 1]) : 0;
}

/* Adds |a| * multiplier to the two's complement `total`, or subtracts it if `sign` is all ones. It wraps around. */
static inline void sm_add_multiple(sf_word *total, size_t width, const sm_number *a, sf_word multiplier, sf_word sign)
{
    sf_word carry = 0;
    for (size_t k = 0; k < width; k++) {
        sf_wide sum = sf_wide_sum((sf_wide){total[k] ^ sign, 0}, (sf_wide){carry, 0});
        if (k < a->length)
            sum = sf_wide_sum(sum, sf_wide_product(a->at[k], multiplier));
        total[k] = sum.low ^ sign, carry = sum.high;
    }
}

/* The same for a * b, with their signs. */
static inline void sm_add_number_product(sf_word *total, size_t width, const sm_number *a, const sm_number *b,
                                         sf_word sign)
{
    for (size_t i = 0; i < a->length && i < width; i++)
        sm_add_multiple(total + i, width - i, b, a->at[i], sign ^ a->sign ^ b->sign);
}

/* For a prime field. */
sf_word sm_number_residue(const sm_field *field, const sm_number *a);

/* a / b for a positive b that divides a. Otherwise it is some number no longer than a. */
sm_number sm_number_quotient(sm_number a, sm_number b);

/* The positive gcd, for a nonzero a. Both are a word short of the limit. */
sm_number sm_number_gcd(sm_work *work, sm_number a, sm_number b);

#endif
