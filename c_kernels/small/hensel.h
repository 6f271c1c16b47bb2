/* Linear Hensel lifting of a bivariate image, as power series in z = y - 1. */
#ifndef SM_HENSEL_H
#define SM_HENSEL_H

#include "small/interpolate.h"

/* The series of the powers of an axis y, relative to the leading term's. */
typedef struct {
    const sm_frame *frame;
    size_t axis, order;
    sf_word *binomials; /* [e][order]: (1 + z)^(e - lead) */
} sm_expansion;

sm_expansion sm_make_expansion(const sm_frame *frame, size_t axis, size_t order);

/* Solves bivariate / y^lead = the product of the factors, modulo z^order, for monic factors that start at `images`.
 * Returns each factor as [order][powers of t], or NULL if the images are not coprime. */
sf_word **sm_lift(const sm_expansion *expansion, const sf_word *bivariate, const sm_dense *images, size_t count);

/* About what that takes. */
double sm_lifting_steps(const sm_frame *frame, size_t order);

/* In place, on [order][rows]: the product of a series with y^exponent. */
void sm_multiply_by_power(const sm_frame *frame, sf_word *series, size_t order, size_t rows, size_t exponent);

/* In place: from powers of z to powers of y. */
void sm_shift_back(const sm_frame *frame, sf_word *series, size_t order, size_t rows);

#endif
