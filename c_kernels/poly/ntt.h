/* The number-theoretic transform, in one lane, for fields with enough roots of unity of order a power of two. */
#ifndef SF_NTT_H
#define SF_NTT_H

#include "poly/poly.h"

/* From the second size on, a transform uses the field's own butterflies if it has them. */
enum { SF_LEAST_TRANSFORM = 64, SF_LEAST_FUSED_TRANSFORM = 256 };

/* Tables for every size up to `size`. Transforms only read them, so threads may share them. */
typedef struct {
    size_t size;
    sf_word *twiddles, *column_twiddles;
    sf_word *inverse_sizes; /* 2^-k */
    const sf_field *field;
} sf_ntt;

/* The least size that is at least `length`. */
static inline size_t sf_ntt_size(size_t length)
{
    size_t size = SF_LEAST_TRANSFORM;
    while (size < length)
        size *= 2;
    return size;
}

/* Whether the field has transforms of this size. */
static inline bool sf_has_ntt(size_t size, const sf_field *field) { return field->order[0] % size == 1; }

/* Whether the field has transforms of this size, and `count` of them are quicker than that many plain products. */
bool sf_ntt_pays(size_t size, size_t count, double products, const sf_field *field);

/* The tables live as long as `scratch`. */
SF_CHECKED sf_status sf_init_ntt(sf_ntt *ntt, sf_scratch *scratch, size_t size, const sf_field *field);

/* `a` modulo x^size - 1. `a` has any length, and may be `out`. */
void sf_poly_fold(sf_word *out, size_t size, const sf_word *a, size_t length, const sf_field *field);

/* The values of `a` at the roots of x^size - 1, in a private order. `a` has any length, and may be `spectrum`. */
SF_CHECKED sf_status sf_ntt_forward(sf_word *spectrum, size_t size, const sf_word *a, size_t length, const sf_ntt *ntt);

/* Coefficients first .. first + count - 1, modulo `size`, of the polynomial with these values, which are lost. */
SF_CHECKED sf_status sf_ntt_inverse(sf_word *out, size_t first, size_t count, sf_word *spectrum, size_t size,
                                    const sf_ntt *ntt);

#endif
