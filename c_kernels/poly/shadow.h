/* Checking vector arithmetic on polynomials as casting out nines checks it on integers.
 *
 * The shadow of a polynomial over a prime field is its remainder by a short random polynomial. A kernel repeats its
 * steps on the shadows, in scalar integer arithmetic, and compares them with the shadows of its results. An error goes
 * unseen only if the random polynomial, one of at least 2^40, divides it. */
#ifndef SF_SHADOW_H
#define SF_SHADOW_H

#include "field/vectors.h"

enum { SF_SHADOW_WORDS = 26 /* those modulo 3 */, SF_SHADOW_POWERS = 2 * SF_SHADOW_WORDS };

typedef struct {
    sf_word coefficients[SF_SHADOW_WORDS];
} sf_shadow;

typedef struct {
    size_t degree, rows;
    sf_field field;                                     /* scalar */
    sf_word divisor[SF_SHADOW_WORDS * 3 / 2];           /* monic */
    sf_word powers[SF_SHADOW_POWERS * SF_SHADOW_WORDS]; /* [rows][degree]: the shadows of 1, x, x^2, ... */
} sf_shadow_ring;

/* Draws the ring for a computation on polynomials of this degree. False, with a degree of 0, if the field's
 * operations are scalar already, if it is an extension, or if its scalar ones are quicker than a check. */
bool sf_draw_shadow_ring(sf_shadow_ring *ring, size_t degree, const sf_field *field);

sf_shadow sf_shadow_of(const sf_word *a, size_t length, const sf_shadow_ring *ring);

/* Whether `a` consists of field elements, and has this shadow. */
bool sf_has_shadow(const sf_word *a, size_t length, const sf_shadow *shadow, const sf_shadow_ring *ring);

sf_shadow sf_shadow_difference(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring);

/* The product with a polynomial of any length, such as the coefficients of another shadow. */
sf_shadow sf_shadow_times(const sf_shadow *a, const sf_word *b, size_t length, const sf_shadow_ring *ring);

/* a(b). */
sf_shadow sf_shadow_composed(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring);

/* That of x, and that of x^p. */
sf_shadow sf_shadow_variable(const sf_shadow_ring *ring);
sf_shadow sf_shadow_frobenius(const sf_shadow_ring *ring);

#endif
