/* From the factors over the field of the images to those over ZZ or GF(p): Zassenhaus (1969). */
#ifndef SM_RECOMBINE_H
#define SM_RECOMBINE_H

#include "small/frame.h"
#include "small/pieces.h"

/* Splits the frame's source, given the result of sm_modular_factors, which it may reorder. Each split is checked by a
 * division. A piece is left open where a factor was wrong, or a larger prime might split it. */
void sm_recombine(const sm_frame *frame, const sm_piece *piece, sm_poly *factors, size_t count, sm_pieces *found);

#endif
