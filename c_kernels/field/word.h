/* Scalar arithmetic modulo a prime below 2^62, shared by every instruction set. */
#ifndef SF_WORD_H
#define SF_WORD_H

#include "field/vectors.h"
#include "runtime/reciprocal.h"

/* The places in sf_field.constants. */
enum {
    SF_PRIME,
    SF_SHIFT,        /* moves the prime's top bit to bit 63 */
    SF_RECIPROCAL,   /* of the shifted prime, as in Moller and Granlund (2011) */
    SF_INVERSE_52,   /* 1 / p modulo 2^52 */
    SF_TWO_TO_52,    /* modulo p */
    SF_TWO_TO_104,
    SF_BARRETT       /* 2^(k + 62) / p, for a prime of k bits */
};

typedef struct {
    sf_word p, shift, reciprocal, barrett;
} sf_word_modulus;

static inline sf_word_modulus sf_modulus_of(const sf_field *field)
{
    const sf_word *constants = field->constants;
    return (sf_word_modulus){constants[SF_PRIME], constants[SF_SHIFT], constants[SF_RECIPROCAL], constants[SF_BARRETT]};
}

/* Divides x by p, given x.high < p. Returns the remainder. */
static inline sf_word sf_word_divide(sf_word *quotient, sf_wide x, sf_word_modulus m)
{
    sf_word remainder, high = x.high << m.shift | x.low >> (64 - m.shift);
    *quotient = sf_divide_wide(&remainder, high, x.low << m.shift, m.p << m.shift, m.reciprocal);
    return remainder >> m.shift;
}

static inline sf_word sf_word_reduce(sf_wide x, sf_word_modulus m)
{
    sf_word unused;
    if (x.high >= m.p)
        x.high = sf_word_divide(&unused, (sf_wide){x.high, 0}, m);
    return sf_word_divide(&unused, x, m);
}

static inline sf_word sf_word_multiply(sf_word a, sf_word b, sf_word_modulus m)
{
    sf_word unused;
    return sf_word_divide(&unused, sf_wide_product(a, b), m);
}

/* Maps [-p, p) to [0, p) without a branch. */
static inline sf_word sf_word_lift_negative(sf_word x, sf_word p) { return x + (p & (0 - (x >> 63))); }

static inline sf_word sf_word_add(sf_word a, sf_word b, sf_word p) { return sf_word_lift_negative(a + b - p, p); }

static inline sf_word sf_word_subtract(sf_word a, sf_word b, sf_word p) { return sf_word_lift_negative(a - b, p); }

void sf_word_invert(sf_word *out, const sf_word *a, const sf_field *field);
void sf_word_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field);

/* Each instruction set's operations, or NULL where the compiler or the processor lacks it. */
const sf_field_ops *sf_portable_ops(void);
const sf_field_ops *sf_avx2_ops(void);
const sf_field_ops *sf_avx512_ops(void);
const sf_field_ops *sf_avx512_ifma_ops(void);
const sf_field_ops *sf_neon_ops(void);

enum { SF_SHORT_PRIME_BITS = 23 };
const sf_field_ops *sf_avx2_half_ops(void);
const sf_field_ops *sf_avx2_short_ops(void);
const sf_field_ops *sf_avx512_short_ops(void);
const sf_field_ops *sf_neon_short_ops(void);

#endif
