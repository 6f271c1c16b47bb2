/* Plain C for primes below 2^50, whose spare bits allow Barrett's reduction and long unreduced sums. */
#include "field/word.h"

enum { MOST_TERMS = 64 };

/* For a prime of k bits and x < 2^(k + 61). Each of the two truncations costs the quotient less than 1/2. */
static inline sf_word reduce_sum(sf_wide x, const sf_word_modulus *m)
{
    /* The usual primes have 50 bits, and a constant shift is quicker. */
    sf_word top = m->shift == 14 ? sf_wide_shifted(x, 48) : sf_wide_shifted(x, 62 - m->shift);
    sf_word quotient = sf_wide_product(top, m->barrett).high;
    return sf_word_lift_negative(x.low - quotient * m->p - m->p, m->p);
}

static inline sf_word reduce_product(sf_wide x, const sf_word_modulus *m) { return reduce_sum(x, m); }

#include "field/scalars.h"

const sf_field_ops *sf_portable_narrow_ops(void) { return &ops; }
