/* The reciprocal of a word whose top bit is set, for division as in Moller and Granlund (2011). */
#ifndef SF_RECIPROCAL_H
#define SF_RECIPROCAL_H

#include "runtime/runtime.h"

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

#endif
