/* Brent and Kung's modular composition with one inner polynomial h, for a modulus of one lane. */
#ifndef SF_COMPOSE_H
#define SF_COMPOSE_H

#include "poly/modulus.h"

typedef struct {
    const sf_modulus *modulus;
    sf_word *powers; /* h^0 .. h^count */
    size_t count, length;
    sf_word *matrix; /* that of multiplying by h^count, or NULL where it does not pay */
    sf_word *leap;   /* or else h^count, as a prepared factor */
    sf_word *blocks; /* room for the values at h of the blocks of `count` coefficients */
} sf_composer;

/* Prepares for about `uses` polynomials g of `length` coefficients. It lives as long as `scratch` and the modulus. */
SF_CHECKED sf_status sf_init_composer(sf_composer *composer, sf_scratch *scratch, const sf_word *h, size_t length,
                                      size_t uses, const sf_modulus *modulus);

/* g(h). `out` is not `g`. */
SF_CHECKED sf_status sf_compose(sf_word *out, const sf_word *g, const sf_composer *composer);

#endif
