/* Rational functions as products of powers. */
#ifndef SM_FRACTIONS_H
#define SM_FRACTIONS_H

#include "small/products.h"
#include "small/records.h"

enum { SM_MOST_EXPONENT = 1 << 20 };

typedef struct {
    sm_poly base;
    int64_t exponent;
} sm_factor;

/* Makes a ring of all the context's variables, with as much room for each exponent as there is. */
void sm_make_roomy_ring(sm_context *context, sm_work *work, const sm_field *field);

sm_poly sm_raised(const sm_ring *ring, sm_poly f, int64_t exponent);

/* Writes a product as include/small.h lays it out, and uses up the powers. Declines if it does not fit. */
void sm_write_product(const sm_context *context, sm_factor *powers, size_t count, int64_t *out, size_t room);

#endif
