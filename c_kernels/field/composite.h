/* What the fields share whose elements have several parts: limbs, bits or coefficients. */
#ifndef SF_COMPOSITE_H
#define SF_COMPOSITE_H

#include "field/word.h"
#include "include/more_fields.h"

/* An extension field keeps the constants of its prime field, and these: an element is SF_PARTS numbers below
 * SF_RADIX, in bit fields that share its words equally. A general extension has no SF_PARTS. */
enum { SF_RADIX = SF_BARRETT + 1, SF_PARTS };

void sf_init_extension(sf_field *field, const sf_field_ops *ops, size_t words, sf_word radix, size_t parts);
/* One power, for an exponent as long as an element. That is too short to need a poll. */
void sf_extension_power(sf_word *out, const sf_word *a, const sf_word *exponent, const sf_field *field);

void sf_extension_invert(sf_word *out, const sf_word *a, const sf_field *field);
void sf_extension_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field);

/* A nearly uniform element, from `words` + 1 random words. */
void sf_extension_from_random(sf_word *out, const sf_word *random, const sf_field *field);

/* `scatter_powers` and `settle` for a field whose sums of products cost much less than its single products. */
void sf_scatter_by_sums(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                        const sf_word *ratios, size_t n, const sf_field *field);
void sf_already_settled(sf_word *table, size_t n, const sf_field *field);

/* The binary fields' operations with a carry-less multiplier, or NULL where there is none. */
const sf_field_ops *sf_pclmul_ops(size_t degree);

/* The operations and constants for a prime between 2^62 and 2^64. */
void sf_init_full_word(sf_field *field, sf_instruction_set set);

/* The towers' operations with AVX2, or NULL where there are none. */
const sf_field_ops *sf_avx2_packed_ops(size_t height);
const sf_field_ops *sf_avx2_tabulated_ops(size_t height);

#endif
