/* Short dense polynomials over a field, by the classical algorithms. */
#ifndef SM_DENSE_H
#define SM_DENSE_H

#include "small/field.h"

/* With longer gaps between the exponents, a trial division or a common stride may spare Euclid's algorithm. */
enum { SM_MOST_MEAN_GAP = 4 };

/* Coefficients from the constant term up. The last is not zero, unless a function says so. */
typedef struct {
    sf_word *at;
    size_t length;
} sm_dense;

static inline sm_dense sm_trimmed(sf_word *coefficients, size_t length)
{
    while (length > 0 && coefficients[length - 1] == 0)
        length--;
    return (sm_dense){coefficients, length};
}

/* sums += a * b, where a and b may have leading zeros. */
static inline void sm_accumulate_product(const sm_field *field, sm_sum *sums, sm_dense a, sm_dense b)
{
    sm_dense shorter = a.length < b.length ? a : b, longer = a.length < b.length ? b : a;
    for (size_t i = 0; i < shorter.length; i++)
        sm_accumulate(field, sums + i, shorter.at[i], longer.at, longer.length);
}

sm_dense sm_dense_copy(sm_work *work, sm_dense a);
void sm_dense_scale(const sm_field *field, sm_dense a, sf_word scale);
void sm_dense_make_monic(const sm_field *field, sm_dense a);
sm_dense sm_dense_product(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);
sm_dense sm_dense_derivative(sm_work *work, const sm_field *field, sm_dense a);
sf_word sm_dense_value(const sm_field *field, sm_dense a, sf_word point);

/* For a monic b. The quotient ignores any remainder. */
sm_dense sm_dense_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);
sm_dense sm_dense_remainder(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);

/* a / b, for a monic b. Declines if there is a remainder. */
sm_dense sm_dense_exact_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);

/* Divides the `length` sums by the monic b, and empties them. They are at least as many as its degree. The remainder is
 * written with leading zeros, and the quotient unless it is NULL. */
void sm_divide_sums(const sm_field *field, sf_word *quotient, sf_word *remainder, sm_sum *sums, size_t length, sm_dense b);

/* A multiple of the gcd by some constant. Both operands are destroyed, and it takes the place of one. */
sm_dense sm_euclid(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);

/* The monic gcd, of operands that are not both zero. */
sm_dense sm_dense_gcd(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);

/* Writes 1 / a modulo the monic b, with leading zeros, times a constant that it returns. That is 0 if there is none. */
sf_word sm_scaled_inverse(sm_work *work, const sm_field *field, sf_word *out, sm_dense a, sm_dense b);

/* The matrix [count][count] that takes the sums of c[i] nodes[i]^j, for j = 0, 1, ..., to the c: its row j times the
 * j-th sum, added up. NULL if two nodes are equal. */
sf_word *sm_vandermonde_inverse(sm_work *work, const sm_field *field, const sf_word *nodes, size_t count);

/* The monic irreducible factors of a monic square-free f, by ascending degree. Returns their number. */
size_t sm_dense_factors(sm_work *work, const sm_field *field, sm_dense f, sm_dense *factors);

/* About what that takes at this degree. */
double sm_dense_factoring_steps(const sm_field *field, size_t degree);

#endif
