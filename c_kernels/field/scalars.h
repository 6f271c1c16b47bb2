/* The vector layer of word_ops.h in plain C: one lane, and Shoup's multiplication along a progression.
 * The including file defines MOST_TERMS, reduce_product, and reduce_sum for a residue plus that many products. */

#define INLINE static inline
#define KERNEL static

enum { LANES = 1 };
#define PRODUCT_COST 0.9
#define TRANSFORM_COST 1.1

typedef sf_word_modulus context;
typedef sf_word vec;
typedef sf_wide accumulator;
typedef struct {
    sf_word value, quotient;
} multiplier;

INLINE context context_of(const sf_field *field) { return sf_modulus_of(field); }

INLINE vec load(const sf_word *from) { return *from; }
INLINE vec load_some(const sf_word *from, size_t n) { return n == 0 ? 0 : *from; }
INLINE vec broadcast(sf_word x) { return x; }
INLINE void store(sf_word *to, vec x, const context *c) { (void)c, *to = x; }

INLINE vec add(vec a, vec b, const context *c) { return sf_word_add(a, b, c->p); }
INLINE vec subtract(vec a, vec b, const context *c) { return sf_word_subtract(a, b, c->p); }
INLINE vec multiply(vec a, vec b, const context *c) { return reduce_product(sf_wide_product(a, b), c); }

INLINE accumulator accumulator_of(vec x) { return (sf_wide){x, 0}; }
INLINE vec accumulated(accumulator sum, const context *c) { return reduce_sum(sum, c); }

INLINE accumulator accumulate(accumulator sum, vec a, vec b, const context *c)
{
    (void)c;
    return sf_wide_sum(sum, sf_wide_product(a, b));
}

INLINE multiplier prepare(sf_word value, const context *c)
{
    multiplier by = {.value = value};
    sf_word_divide(&by.quotient, (sf_wide){0, value}, *c);
    return by;
}

INLINE vec step(vec x, multiplier by, const context *c)
{
    return sf_word_lift_negative(x * by.value - (sf_wide_product(x, by.quotient).high + 1) * c->p, c->p);
}

INLINE void deposit_one(sf_word *entry, sf_word x, sf_word p) { *entry = sf_word_add(*entry, x, p); }
INLINE void deposit(sf_word *entries, vec x, const context *c) { deposit_one(entries, x, c->p); }
INLINE vec recall(const sf_word *entries) { return *entries; }
INLINE void keep(sf_word *entries, vec x) { *entries = x; }
INLINE vec withdraw(const sf_word *entries, const context *c) { return (void)c, *entries; }

#include "field/word_ops.h"
