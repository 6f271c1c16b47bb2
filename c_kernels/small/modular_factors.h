/* The irreducible factors of a frame's one source, over its field. */
#ifndef SM_MODULAR_FACTORS_H
#define SM_MODULAR_FACTORS_H

#include "small/frame.h"

/* From the source's monic square-free image over `field`. Returns the number of factors, never too low, or 0 if a point was
 * unlucky. The factors are normal but unchecked, and the last may be left without terms, for a division to find.
 * Later attempts lift further, which a small characteristic may need. */
size_t sm_modular_factors(const sm_frame *frame, const sm_field *field, sm_dense image, size_t attempt, sm_poly *factors);

#endif
