/* Polynomials over ZZ[t] / (m), for a monic m that is irreducible over the rationals. */
#ifndef SF_NUMBER_FIELD_H
#define SF_NUMBER_FIELD_H

#include "include/status.h"

/* The gcd h of two dense polynomials f and g in one variable, and f / h and g / h, each up to a constant.
 *
 * `integers` holds elements of `degree` coordinates from the constant up, each of `limbs` words: m less its leading
 * term, m', the `f_length` coefficients of f from its nonzero leading one down, and those of g. A product of two
 * elements has at most `growth` bits more than both together. The primes are distinct, and between 2^61 and 2^62.
 *
 * Sets sizes[0] to the length of h. Unless that is 1, the three results follow each other in the same layout in each
 * of sizes[1] rows of `digits`, to be multiplied by 1, primes[0], primes[0] primes[1], ... and summed. Their products
 * are checked exactly. There must be room for `count` rows of (f_length + g_length + 1) * degree.
 * SF_DECLINED if the primes are too few, or one is unlucky. */
SF_CHECKED sf_status sf_number_field_gcd(int64_t *digits, size_t *sizes, const sf_word *integers, size_t limbs,
                                         size_t degree, size_t f_length, size_t g_length, size_t growth,
                                         const sf_word *primes, size_t count);

#endif
