/* Plain C for any prime below 2^62, with Moller and Granlund's division. */
#include "field/word.h"

/* So many products fit two words, with a residue. */
enum { MOST_TERMS = 15 };

static inline sf_word reduce_product(sf_wide x, const sf_word_modulus *m)
{
    sf_word unused;
    return sf_word_divide(&unused, x, *m);
}

static inline sf_word reduce_sum(sf_wide x, const sf_word_modulus *m) { return sf_word_reduce(x, *m); }

#include "field/scalars.h"

const sf_field_ops *sf_portable_ops(void) { return &ops; }
