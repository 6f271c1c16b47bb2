/* Double-word arithmetic, with the compiler's 128-bit type where there is one. */
#ifndef SF_WIDE_H
#define SF_WIDE_H

#include "include/status.h"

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

static inline sf_wide sf_wide_sum(sf_wide a, sf_wide b)
{
    sf_uint128 sum = ((sf_uint128)a.high << 64 | a.low) + ((sf_uint128)b.high << 64 | b.low);
    return (sf_wide){(sf_word)sum, (sf_word)(sum >> 64)};
}
#else
static inline sf_wide sf_wide_product(sf_word a, sf_word b)
{
    const sf_word half = 0xffffffff;
    sf_word lows = (a & half) * (b & half);
    sf_word first = (a >> 32) * (b & half) + (lows >> 32);
    sf_word second = (a & half) * (b >> 32) + (first & half);
    return (sf_wide){a * b, (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
}

static inline sf_wide sf_wide_sum(sf_wide a, sf_wide b)
{
    sf_word low = a.low + b.low;
    return (sf_wide){low, a.high + b.high + (low < a.low)};
}
#endif

#endif
