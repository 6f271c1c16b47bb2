/* Sparse interpolation of divisors of a source, one variable at a time: Zippel (1979), in the form that Chen and
 * Monagan (2020) give it for Hensel lifting. Gcds and factors differ only in how they find a section. */
#ifndef SM_INTERPOLATE_H
#define SM_INTERPOLATE_H

#include "small/frame.h"

/* A divisor in t and one axis y: its monic form times y^lead, so that no power of y is negative. */
typedef struct {
    sf_word *values; /* [width][powers of t], for the powers of y from `low` on */
    size_t low, width;
} sm_section;

/* A divisor of the first source: its monic image at the point, and its section there along each free axis. */
typedef struct {
    sm_dense image;
    sm_section *sections;
} sm_part;

/* Without the powers of y at either end that have no term. */
sm_section sm_trimmed_section(sm_section section, size_t rows);

/* Moves the part that would take the most points to the end, so that the caller can leave it to a division. */
void sm_put_widest_last(const sm_frame *frame, sm_part *parts, size_t count);

/* How the parts' sections are found at further points. Both return false if a point is unlucky. */
typedef struct sm_finder {
    /* Once for an axis, given the parts' sections at the first point. */
    bool (*prepare)(struct sm_finder *self, size_t axis, const sm_section *sections);
    /* Fills in the values of the sections, from the sources' bivariate images and the parts' monic images there. */
    bool (*find)(struct sm_finder *self, sf_word *const *sources, const sm_dense *images, const sm_section *sections);
} sm_finder;

/* The parts as normal polynomials over the frame's field. False if a point was unlucky. They may still be wrong, but
 * each has its part's image at the point. */
bool sm_interpolate(const sm_frame *frame, const sm_part *parts, size_t count, sm_finder *finder, sm_poly *found);

#endif
