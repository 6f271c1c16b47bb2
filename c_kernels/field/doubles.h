/* The vector layer of word_ops.h on doubles with fused multiply-add, for primes below 2^50.
 *
 * A residue is an integer in (-p, p) held in a double. A product splits exactly into its rounded value and the
 * rounding error, and the quotient by p is off by less than 3/4, so every step below is exact.
 * That takes rounding to nearest, which runtime/environment.h provides.
 * The including file defines vec, load, load_some, broadcast and the operations whose names start with d_. */

#include <math.h>

#if defined(SF_SHORT_PRIMES)
enum { MOST_TERMS = 64 }; /* a double holds their sum exactly */
#define PRODUCT_COST (0.4 / LANES)
#elif defined(SF_HAS_OPERANDS)
enum { MOST_TERMS = 64 };
#define PRODUCT_COST (0.5 / LANES)
#else
enum { MOST_TERMS = 8 };
#define PRODUCT_COST (1.1 / LANES)
#endif
#define TRANSFORM_COST (0.1 + 0.8 / LANES)

typedef struct {
    vec p, reciprocal;
} context;
typedef struct {
    vec value, quotient;
} multiplier;

INLINE context context_of(const sf_field *field)
{
    double p = (double)(int64_t)field->constants[SF_PRIME];
    return (context){d_splat(p), d_splat(1 / p)};
}

/* The integer nearest to a * b, which is below 2^51 in size. */
INLINE vec nearest(vec a, vec b)
{
    const vec no_fraction = d_splat(0x1.8p52);
    return d_subtract(d_multiply_add(a, b, no_fraction), no_fraction);
}

INLINE vec reduce(vec x, const context *c) { return d_subtract_product(x, nearest(x, c->reciprocal), c->p); }

INLINE vec product_less(vec a, vec b, vec rounded, vec quotient, const context *c)
{
    return d_subtract(d_subtract_product(rounded, quotient, c->p), d_subtract_product(rounded, a, b));
}

INLINE void store(sf_word *to, vec x, const context *c) { d_store_integers(to, d_add_if_negative(x, c->p)); }

INLINE vec add(vec a, vec b, const context *c) { return reduce(d_add(a, b), c); }
INLINE vec subtract(vec a, vec b, const context *c) { return reduce(d_subtract(a, b), c); }

#if defined(SF_SHORT_PRIMES)
INLINE vec multiply(vec a, vec b, const context *c) { return reduce(d_multiply(a, b), c); }
INLINE vec plus_product(vec sum, vec a, vec b, const context *c) { return (void)c, d_multiply_add(a, b, sum); }
#else
INLINE vec multiply(vec a, vec b, const context *c)
{
    vec rounded = d_multiply(a, b);
    return product_less(a, b, rounded, nearest(rounded, c->reciprocal), c);
}

INLINE vec plus_product(vec sum, vec a, vec b, const context *c) { return d_add(sum, multiply(a, b, c)); }
#endif

#if !defined(SF_HAS_OPERANDS)
typedef vec accumulator;
INLINE accumulator accumulator_of(vec x) { return x; }
INLINE accumulator accumulate(accumulator sum, vec a, vec b, const context *c) { return plus_product(sum, a, b, c); }
INLINE vec accumulated(accumulator sum, const context *c) { return reduce(sum, c); }
#endif

INLINE multiplier prepare(sf_word value, const context *c)
{
    vec x = broadcast(value);
    return (multiplier){x, d_multiply(x, c->reciprocal)};
}

INLINE vec step(vec x, multiplier by, const context *c)
{
    return product_less(x, by.value, d_multiply(x, by.value), nearest(x, by.quotient), c);
}

/* A table holds doubles in [-p, p]. */
INLINE void deposit(sf_word *entries, vec x, const context *c)
{
    vec sum = d_add(d_load_bits(entries), x);
    d_store_bits(entries, d_subtract(sum, d_with_sign_of(c->p, sum)));
}

INLINE void deposit_one(sf_word *entry, sf_word x, sf_word p)
{
    double sum;
    memcpy(&sum, entry, sizeof sum);
    sum += (double)(int64_t)x;
    sum -= copysign((double)(int64_t)p, sum);
    memcpy(entry, &sum, sizeof sum);
}

INLINE vec recall(const sf_word *entries) { return d_load_bits(entries); }
INLINE void keep(sf_word *entries, vec x) { d_store_bits(entries, x); }
INLINE vec withdraw(const sf_word *entries, const context *c) { return reduce(d_load_bits(entries), c); }
