/* Word and double-word arithmetic, with the compiler's 128-bit type where there is one. */
#ifndef SF_WIDE_H
#define SF_WIDE_H

#include "include/status.h"

static inline size_t sf_word_length(sf_word x)
{
#if defined(__GNUC__)
    return x == 0 ? 0 : 64 - (size_t)__builtin_clzll(x);
#else
    size_t length = 0;
    for (size_t step = 32; step > 0; step /= 2)
        if (x >> step != 0)
            x >>= step, length += step;
    return length + x;
#endif
}

/* 1 / odd modulo 2^64, by Newton's iteration. */
static inline sf_word sf_odd_inverse(sf_word odd)
{
    sf_word inverse = odd;
    for (int precision = 3; precision < 64; precision *= 2)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* 1 / a modulo a prime, by Euclid's algorithm. The cofactors alternate in sign, and their sizes stay below p. */
static inline sf_word sf_inverse_modulo(sf_word a, sf_word p)
{
    sf_word r = p, s = 0, next_s = 1, is_negative = 0;
    for (; a > 1; is_negative ^= 1) {
        /* Many processors divide short numbers far sooner. */
        const sf_word quotient = r >> 32 ? r / a : (uint32_t)r / (uint32_t)a, rest = r - quotient * a;
        const sf_word cofactor = s + quotient * next_s;
        r = a, a = rest, s = next_s, next_s = cofactor;
    }
    return is_negative ? p - next_s : next_s;
}

typedef struct {
    sf_word low, high;
} sf_wide;

#if defined(__SIZEOF_INT128__) && !defined(SF_NO_INT128)
__extension__ typedef unsigned __int128 sf_uint128;

static inline sf_wide sf_wide_product(sf_word a, sf_word b)
{
    sf_uint128 product = (sf_uint128)a * b;
    return (sf_wide){(sf_word)product, (sf_word)(product >> 64)};
}

/* The product in two's complement. */
static inline sf_wide sf_signed_product(sf_word a, sf_word b)
{
    sf_uint128 product = (sf_uint128)(__extension__(__int128)(int64_t)a * (int64_t)b);
    return (sf_wide){(sf_word)product, (sf_word)(product >> 64)};
}

static inline sf_wide sf_wide_sum(sf_wide a, sf_wide b)
{
    sf_uint128 sum = ((sf_uint128)a.high << 64 | a.low) + ((sf_uint128)b.high << 64 | b.low);
    return (sf_wide){(sf_word)sum, (sf_word)(sum >> 64)};
}

/* Adds x, and returns the carry. */
static inline sf_word sf_wide_add(sf_wide *to, sf_wide x)
{
    sf_uint128 sum;
    const sf_word carry = __builtin_add_overflow((sf_uint128)to->high << 64 | to->low, (sf_uint128)x.high << 64 | x.low, &sum);
    *to = (sf_wide){(sf_word)sum, (sf_word)(sum >> 64)};
    return carry;
}

/* The low word of x >> bits, for bits < 64. */
static inline sf_word sf_wide_shifted(sf_wide x, sf_word bits)
{
    return (sf_word)(((sf_uint128)x.high << 64 | x.low) >> (bits & 63));
}
#else
static inline sf_word sf_wide_shifted(sf_wide x, sf_word bits) { return x.high << 1 << (63 - bits) | x.low >> bits; }

static inline sf_wide sf_wide_product(sf_word a, sf_word b)
{
    const sf_word half = 0xffffffff;
    sf_word lows = (a & half) * (b & half);
    sf_word first = (a >> 32) * (b & half) + (lows >> 32);
    sf_word second = (a & half) * (b >> 32) + (first & half);
    return (sf_wide){a * b, (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
}

static inline sf_wide sf_signed_product(sf_word a, sf_word b)
{
    sf_wide product = sf_wide_product(a, b);
    product.high -= ((0 - (a >> 63)) & b) + ((0 - (b >> 63)) & a);
    return product;
}

static inline sf_wide sf_wide_sum(sf_wide a, sf_wide b)
{
    sf_word low = a.low + b.low;
    return (sf_wide){low, a.high + b.high + (low < a.low)};
}

static inline sf_word sf_wide_add(sf_wide *to, sf_wide x)
{
    *to = sf_wide_sum(*to, x);
    return to->high < x.high || (to->high == x.high && to->low < x.low);
}
#endif

/* Adds a product of residues modulo any p to a sum whose high word is under p, and keeps it so. */
static inline sf_wide sf_plus_product(sf_word p, sf_wide sum, sf_word a, sf_word b)
{
    const sf_word carry = sf_wide_add(&sum, sf_wide_product(a, b));
    return (sf_wide){sum.low, sum.high - (p & (0 - (carry | (sum.high >= p))))};
}

/* Such a sum over 2^64, modulo an odd p whose inverse modulo 2^64 is given (Montgomery 1985). */
static inline sf_word sf_montgomery_reduce(sf_wide x, sf_word p, sf_word inverse)
{
    const sf_word excess = sf_wide_product(x.low * inverse, p).high;
    return x.high - excess + (x.high < excess ? p : 0);
}

#endif
