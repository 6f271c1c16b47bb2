/* Division by a word whose top bit is set, through its reciprocal, as in Moller and Granlund (2011). */
#ifndef SF_RECIPROCAL_H
#define SF_RECIPROCAL_H

#include "runtime/runtime.h"
#include "runtime/wide.h"

/* floor((2^128 - 1) / top) - 2^64, a bit at a time. */
static inline sf_word sf_reciprocal_of(sf_word top)
{
    sf_word remainder = ~top, quotient = 0;
    for (int bit = 0; bit < 64; bit++) {
        bool overflows = remainder >> 63;
        remainder = remainder << 1 | 1;
        bool fits = overflows || remainder >= top;
        remainder -= fits ? top : 0;
        quotient = quotient << 1 | fits;
    }
    return quotient;
}

/* (high, low) / top, for high < top. */
static inline sf_word sf_divide_wide(sf_word *remainder, sf_word high, sf_word low, sf_word top, sf_word reciprocal)
{
    sf_wide guess = sf_wide_sum(sf_wide_product(high, reciprocal), (sf_wide){low, high + 1});
    sf_word rest = low - guess.high * top, too_large = 0 - (sf_word)(rest > guess.low);
    guess.high += too_large;
    rest += top & too_large;
    if (rest >= top)
        guess.high++, rest -= top;
    *remainder = rest;
    return guess.high;
}

#endif
