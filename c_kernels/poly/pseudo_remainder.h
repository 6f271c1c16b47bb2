/* The usual step of Euclid's algorithm modulo an odd word, in one scalar pass and without an inversion. Montgomery's
 * reduction scales the result by a constant, which matters to no gcd. `inverse` is 1 / p modulo 2^64. */
#ifndef SF_PSEUDO_REMAINDER_H
#define SF_PSEUDO_REMAINDER_H

#include "runtime/runtime.h"
#include "runtime/wide.h"

/* It takes a to scale a + (low + high x) b. */
typedef struct {
    sf_word scale, low, high, p, inverse;
} sf_linear_step;

/* The step that cancels the top two coefficients of `a`, which is one longer than b. b has a positive degree. */
static inline sf_linear_step sf_cancelling_step(const sf_word *a, const sf_word *b, size_t degree, sf_word p, sf_word inverse)
{
    const sf_word lead = b[degree], top = a[degree + 1];
    const sf_wide low = sf_plus_product(p, sf_wide_product(top, b[degree - 1]), p - lead, a[degree]);
    return (sf_linear_step){sf_montgomery_reduce(sf_wide_product(lead, lead), p, inverse), sf_montgomery_reduce(low, p, inverse),
                            sf_montgomery_reduce(sf_wide_product(p - lead, top), p, inverse), p, inverse};
}

/* Takes it on the first n coefficients. */
static inline void sf_take_linear_step(sf_linear_step s, sf_word *restrict a, const sf_word *restrict b, size_t n)
{
    sf_word below = 0;
    if (s.p >> 31 == 0) {
        /* Each sum fits a word, so the reduction is one high product, up to a sign that all of them share. */
        s.scale *= s.inverse, s.low *= s.inverse, s.high *= s.inverse;
        for (size_t i = 0; i < n; below = b[i++])
            a[i] = sf_wide_product(a[i] * s.scale + b[i] * s.low + below * s.high, s.p).high;
        return;
    }
    for (size_t i = 0; i < n; below = b[i++]) {
        sf_wide sum = sf_wide_product(a[i], s.scale);
        sum = s.p >> 62 == 0 ? sf_wide_sum(sf_wide_sum(sum, sf_wide_product(b[i], s.low)), sf_wide_product(below, s.high))
                             : sf_plus_product(s.p, sf_plus_product(s.p, sum, b[i], s.low), below, s.high);
        a[i] = sf_montgomery_reduce(sum, s.p, s.inverse);
    }
}

#endif
