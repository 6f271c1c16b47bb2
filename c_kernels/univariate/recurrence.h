/* The Berlekamp-Massey algorithm. */
#ifndef SF_RECURRENCE_H
#define SF_RECURRENCE_H

#include "poly/poly.h"

/* The elements of working space that a sequence of `count` terms needs. */
static inline size_t sf_recurrence_room(size_t count) { return 4 * (count + 1); }

/* The linear complexity L of a sequence, and the L + 1 coefficients of its monic characteristic polynomial times a
 * nonzero constant. Stops, and writes no polynomial, as soon as 2 L >= count. */
SF_CHECKED sf_status sf_find_recurrence(sf_word *out, size_t *complexity, const sf_word *sequence, size_t count,
                                        sf_word *room, const sf_field *field);

#endif
