/* Long division (Knuth's algorithm D), with each quotient word from a reciprocal (Moller and Granlund 2011). */
#include "integers/limbs.h"
#include "runtime/reciprocal.h"

#include <string.h>

sf_word_divisor sf_prepare_word_divisor(sf_word value)
{
    size_t twos = sf_word_length(value & (0 - value)) - 1;
    return (sf_word_divisor){sf_odd_inverse(value >> twos), UINT64_MAX / value, twos};
}

static inline void shift_left(sf_word *a, size_t n, size_t shift)
{
    for (size_t k = n; k-- > 1;)
        a[k] = a[k] << shift | a[k - 1] >> 1 >> (63 - shift);
    a[0] <<= shift;
}

void sf_prepare_divisor(sf_divisor *divisor, const sf_word *value, size_t limbs, size_t longest, sf_scratch *scratch)
{
    sf_word *room = sf_take(scratch, limbs + longest + sf_max(limbs, longest) + 1, sizeof(sf_word));
    if (room == NULL)
        return;
    size_t shift = 64 - sf_word_length(value[limbs - 1]);
    memcpy(room, value, limbs * sizeof(sf_word));
    shift_left(room, limbs, shift);
    *divisor = (sf_divisor){room, room + limbs, room + limbs + longest, sf_reciprocal_of(room[limbs - 1]),
                            limbs, shift, longest};
}

/* Takes the largest multiple of the divisor out of the limbs + 1 words of `window`, and returns the multiplier. */
static sf_word reduce_window(sf_word *window, const sf_divisor *divisor)
{
    const sf_word *d = divisor->normalized;
    size_t n = divisor->limbs;
    sf_word unused, borrow = 0, guess = UINT64_MAX;
    if (window[n] < d[n - 1])
        guess = sf_divide_wide(&unused, window[n], window[n - 1], d[n - 1], divisor->reciprocal);
    for (size_t k = 0; k < n; k++) {
        sf_wide part = sf_wide_sum(sf_wide_product(guess, d[k]), (sf_wide){borrow, 0});
        borrow = part.high + (window[k] < part.low);
        window[k] -= part.low;
    }
    /* The guess is at most two too large. */
    for (window[n] -= borrow; window[n] != 0; guess--) {
        sf_word carry = 0;
        for (size_t k = 0; k < n; k++) {
            sf_wide sum = sf_wide_sum(sf_wide_sum((sf_wide){window[k], 0}, (sf_wide){d[k], 0}), (sf_wide){carry, 0});
            window[k] = sum.low;
            carry = sum.high;
        }
        window[n] += carry;
    }
    return guess;
}

sf_status sf_limbs_divide(sf_divisor *divisor, const sf_word *a)
{
    size_t n = divisor->limbs, longest = divisor->longest, shift = divisor->shift;
    sf_word *rest = divisor->remainder, *quotient = divisor->quotient;
    sf_limbs_with_sign(rest, longest, a, longest, sf_sign_fill(a[longest - 1]));
    if (n == 1) {
        sf_word high = rest[longest - 1] >> 1 >> (63 - shift);
        shift_left(rest, longest, shift);
        for (size_t k = longest; k-- > 0;)
            quotient[k] = sf_divide_wide(&high, high, rest[k], divisor->normalized[0], divisor->reciprocal);
        rest[0] = high >> shift;
        return SF_OK;
    }
    memset(rest + longest, 0, (sf_max(n, longest) + 1 - longest) * sizeof(sf_word));
    memset(quotient, 0, longest * sizeof(sf_word));
    size_t used = sf_limbs_used(rest, longest);
    if (used < n)
        return SF_OK;
    shift_left(rest, used + 1, shift);
    for (size_t k = used - n + 1; k-- > 0;) {
        quotient[k] = reduce_window(rest + k, divisor);
        SF_TRY(sf_poll(n));
    }
    for (size_t k = 0; k < n; k++)
        rest[k] = rest[k] >> shift | rest[k + 1] << 1 << (63 - shift);
    return SF_OK;
}

/* The residue of a negative number is the modulus, less one, less the residue of its complement. */
static sf_word word_residue(const sf_word *a, const sf_divisor *modulus)
{
    const size_t shift = modulus->shift;
    const sf_word top = modulus->normalized[0], sign = sf_sign_fill(a[modulus->longest - 1]);
    sf_word rest = 0;
    for (size_t k = modulus->longest; k-- > 0;) {
        sf_word limb = a[k] ^ sign;
        sf_divide_wide(&rest, rest | limb >> 1 >> (63 - shift), limb << shift, top, modulus->reciprocal);
    }
    return (rest >> shift ^ sign) + (top >> shift & sign);
}

sf_status sf_limbs_reduce(sf_word *out, size_t out_limbs, const sf_word *a, sf_divisor *modulus)
{
    size_t n = modulus->limbs, shift = modulus->shift;
    if (n == 1) {
        sf_word residue = word_residue(a, modulus);
        sf_limbs_with_sign(out, out_limbs, &residue, 1, 0);
        return SF_OK;
    }
    bool negative = a[modulus->longest - 1] >> 63;
    SF_TRY(sf_limbs_divide(modulus, a));
    sf_word *rest = modulus->remainder;
    if (negative && sf_limbs_used(rest, n) != 0) {
        sf_word borrow = 0;
        for (size_t k = 0; k < n; k++) {
            sf_word above = k + 1 < n ? modulus->normalized[k + 1] : 0;
            sf_word limb = modulus->normalized[k] >> shift | above << 1 << (63 - shift), part = rest[k] + borrow;
            borrow = (sf_word)(part < borrow) + (limb < part);
            rest[k] = limb - part;
        }
    }
    sf_limbs_with_sign(out, out_limbs, rest, n, 0);
    return SF_OK;
}
