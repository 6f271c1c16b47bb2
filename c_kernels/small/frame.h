/* One or two polynomials made ready for images.
 *
 * As in the general path, weights tag each term with a power of a new variable t, so that one term of the first source
 * outweighs the rest. Divided by that term, the source and all its divisors are monic in t. The variables are scaled by
 * a random point, so that every image is taken at 1, or along a progression that starts there. */
#ifndef SM_FRAME_H
#define SM_FRAME_H

#include "small/dense.h"
#include "small/sparse.h"

/* In t and in each variable. It keeps every sum of products within the limit of sm_sum. */
enum { SM_MOST_DEGREE = 2047 };

/* A variable that the sources have. Its exponents here are divided by the stride. */
typedef struct {
    size_t variable, stride, degrees[2], degree; /* in each source, and the greater */
    uint16_t *exponents[2];
    int64_t weight;
    size_t lead;     /* its exponent in the term that outweighs the rest */
    sf_word *powers; /* of its coordinate of the point */
} sm_axis;

typedef struct {
    sm_poly poly;
    size_t degree;   /* in t */
    int16_t *rows;   /* each term's power of t */
    sf_word *values; /* each term at the point, times a constant */
} sm_source;

/* The `free` axes come first, by descending degree. Any other has the weight 1 or -1, so that the power of t tells its
 * exponent, and it is never lifted. */
typedef struct {
    const sm_ring *ring;
    sm_work *work;
    sm_field field;
    sm_source sources[2];
    sm_axis *axes;
    size_t source_count, axis_count, free, lead_term;
} sm_frame;

/* For normal polynomials of several terms, in the same variables. A pair is deflated, which keeps its gcd.
 * The weights aim at a low degree in t; `varied` starts the search for them at random. */
sm_frame sm_make_frame(const sm_ring *ring, const sm_poly *polys, size_t count, bool varied);

/* Draws a point of the field. Over ZZ its characteristic must exceed the first source's coefficients. */
void sm_choose_point(sm_frame *frame, sm_field field);

/* Divides the first source's values by that of its leading term, and its image at the point too. */
void sm_make_source_monic(sm_frame *frame, sm_dense image);

/* A source in t alone, at the point. */
sm_dense sm_image(const sm_frame *frame, size_t source);

/* [powers of the axis][powers of t], where the source's terms have these values. */
sf_word *sm_bivariate_image(const sm_frame *frame, size_t source, const sf_word *values, size_t axis);

/* The frame's ring, with coefficients in its field. */
sm_ring sm_field_ring(const sm_frame *frame);

/* The normal polynomial of the frame's ring that is a multiple of the monic `image`, where that divides the first
 * source and the field is large enough. False if `image` has a coefficient outside the ring's prime field. */
bool sm_descend(const sm_frame *frame, sm_poly image, sm_poly *found);

#endif
