/* Dense polynomials over GF(p)[t] / (m), which need not be a field.
 *
 * An element is `degree` coordinates from the constant up, and a polynomial is elements from the leading one down. */
#ifndef NF_ALGEBRA_H
#define NF_ALGEBRA_H

#include "small/field.h"

typedef struct {
    sm_field field;
    size_t degree;
    const sf_word *minimal;  /* less its leading term */
    sf_word *matrix, *spare; /* room for degree^2 and 4 (degree + 1) */
    sm_sum *sums;            /* room for `degree` */
} nf_algebra;

bool nf_is_zero(const sf_word *coordinates, size_t count);

/* out[i] += c * a[i] for `length` elements, or -=. Only `c` may overlap `out`. */
SF_CHECKED sf_status nf_add_multiple(const nf_algebra *ring, sf_word *out, const sf_word *a, size_t length,
                                     const sf_word *c, bool subtract);

/* out[i] = c * a[i]. Any of them may coincide. */
SF_CHECKED sf_status nf_scale(const nf_algebra *ring, sf_word *out, const sf_word *a, size_t length, const sf_word *c);

/* Replaces `a` by its quotient by a monic `b`, followed by the remainder. */
SF_CHECKED sf_status nf_divide(const nf_algebra *ring, sf_word *a, size_t a_length, const sf_word *b, size_t b_length);

/* The monic gcd, somewhere in `a` or `b`, which are overwritten. SF_DECLINED if the leading coefficient of `b` or of a
 * remainder is not a unit. */
SF_CHECKED sf_status nf_gcd(const nf_algebra *ring, sf_word **gcd, size_t *length, sf_word *a, size_t a_length,
                            sf_word *b, size_t b_length);

#endif
