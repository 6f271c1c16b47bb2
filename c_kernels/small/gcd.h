/* Greatest common divisors. Each is checked by dividing both inputs, and is the greatest by the degree of an image. */
#ifndef SM_GCD_H
#define SM_GCD_H

#include "small/products.h"

/* A gcd, and each input over it. A cofactor without terms has not been needed yet. */
typedef struct {
    sm_poly gcd, cofactors[2];
} sm_gcd;

/* Of any two polynomials. The gcd has a positive leading coefficient, or is monic. */
sm_gcd sm_gcd_of(const sm_ring *ring, sm_poly f, sm_poly g, bool with_cofactors);

/* The gcd of the coefficients of a normal f in a variable that it has, with f over it as the first cofactor. */
sm_gcd sm_content(const sm_ring *ring, sm_poly f, size_t variable);

/* Of normal polynomials of several terms in the same variables, with both cofactors. It is best if f is the shorter. */
sm_gcd sm_gcd_by_images(const sm_ring *ring, sm_poly f, sm_poly g);

/* The same, for polynomials that both pass the test. */
bool sm_is_dense_univariate(const sm_ring *ring, sm_poly f);
sm_gcd sm_univariate_gcd(const sm_ring *ring, sm_poly f, sm_poly g);

/* The same straight from two records to a third, modulo a prime without a table. Sparse polynomials would cost a short
 * problem more than Euclid's algorithm does. Returns the number of words, or 0 for any other problem. */
size_t sm_gcd_of_dense_records(sm_work *work, const char *const *records, sf_word *out, size_t room);

#endif
