/* Unimodular changes of the exponents, which keep factors and irreducibility. They drop a variable of a homogeneous
 * polynomial, and find a low degree that no variable shows, as that of x^9 y^9 + x^5 y^4 + x + 1 in x over x y. */
#ifndef SM_COORDINATES_H
#define SM_COORDINATES_H

#include "small/sparse.h"

typedef struct {
    size_t count;
    uint8_t variables[SM_MOST_VARIABLES];
    int64_t *forward, *backward; /* [count][count], from the old exponents to the new and back */
} sm_coordinates;

/* Sets the coordinates and the normal f in them, if it finds any in which the degrees are much lower. */
bool sm_compress(const sm_ring *ring, sm_poly f, sm_coordinates *coordinates, sm_poly *compressed);

/* A divisor of the compressed polynomial, in the old exponents and normal. */
sm_poly sm_expand(const sm_ring *ring, const sm_coordinates *coordinates, sm_poly divisor);

#endif
