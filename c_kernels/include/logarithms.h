/* Discrete logarithms by table look-ups. */
#ifndef SF_LOGARITHMS_H
#define SF_LOGARITHMS_H

#include "include/field.h"

/* With `giant_steps` zero, the base's order is the product of the radices, and a logarithm is read digit by digit as by
 * Pohlig and Hellman. Otherwise there is one radix, the number of baby steps, and the base's order is at least
 * `capacity`, which is at most their product. The caller owns the arrays. */
typedef struct {
    const int64_t *radices;
    size_t digits, giant_steps;
    sf_word capacity;
    sf_word *base;   /* one element */
    sf_word *powers; /* the sum of radices[j] * (digits - j) elements */
    uint32_t *slots; /* digits << slot_bits entries, where 2^slot_bits is at least twice every radix */
    size_t slot_bits;
} sf_logarithm_tables;

/* Finds a base among the `cofactor`-th powers, always the same one, and fills in its tables. `primes` are those of the
 * base's order, if that is fixed. */
SF_CHECKED sf_status sf_prepare_logarithms(const sf_logarithm_tables *tables, const int64_t *primes, size_t prime_count,
                                           const sf_word *cofactor, size_t limbs, const sf_field *field);

/* Unlucky unless each value is base^k for some k below the capacity. */
SF_CHECKED sf_status sf_logarithms(int64_t *out, const sf_word *values, size_t n, const sf_logarithm_tables *tables,
                                   size_t threads, const sf_field *field);

#endif
