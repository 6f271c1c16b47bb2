/* GF(2)[x] / (x^degree + x + 1). The including file defines `accumulator`, a polynomial of 128 bits, with
 * accumulator_of, plus_product and bits_of. */

enum { MOST_WORDS = 1 };

typedef struct {
    size_t words, most_terms, degree;
} context;

INLINE context context_of(const sf_field *field, size_t degree)
{
    return (void)field, (context){1, SIZE_MAX / 2, degree};
}

INLINE void add(sf_word *out, const sf_word *a, const sf_word *b, const context *c) { (void)c, *out = *a ^ *b; }
INLINE void subtract(sf_word *out, const sf_word *a, const sf_word *b, const context *c) { add(out, a, b, c); }

INLINE void clear(accumulator *sum, const context *c) { (void)c, *sum = accumulator_of(0); }
INLINE void start(accumulator *sum, const sf_word *a, const context *c) { (void)c, *sum = accumulator_of(*a); }

INLINE void accumulate(accumulator *sum, const sf_word *a, const sf_word *b, const context *c)
{
    (void)c;
    *sum = plus_product(*sum, *a, *b);
}

INLINE void finish(sf_word *out, accumulator *sum, const context *c)
{
    sf_wide bits = bits_of(*sum);
    sf_word high = bits.low >> c->degree | (c->degree > 32 ? bits.high << (64 - c->degree) : 0);
    *out = (bits.low & (((sf_word)1 << c->degree) - 1)) ^ high ^ high << 1;
}

#include "field/composite_ops.h"

EXTENSION(degree_30, 30);
EXTENSION(degree_60, 60);
