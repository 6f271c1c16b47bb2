/* Fields beyond the word-size prime ones. Each function completes a field whose `characteristic`, `order` and
 * `degree` are set. */
#ifndef SF_MORE_FIELDS_H
#define SF_MORE_FIELDS_H

#include "include/field.h"

/* The most words in an element. */
size_t sf_most_words(void);

/* A prime of two `words` or more, the top one not zero. `tables` holds 2^(64 (j + 2)) modulo p for j <= 2 words. */
void sf_init_large_field(sf_field *field, size_t words, const sf_word *tables, sf_instruction_set set);

/* GF(2)[x] / (x^degree + x + 1) for a degree of 30 or 60, one bit to a coefficient. */
void sf_init_binary_field(sf_field *field, sf_instruction_set set);

/* The towers are B[y] / (y^height - y - constant) over a base field B. An element is `height` coefficients, lowest
 * first, that share its words equally; `most_terms` says how many products may be summed without a reduction. */
typedef struct {
    sf_word height, constant, most_terms;
    /* Only over a base of q = p^m elements, m > 1, which are numbered by their digits in base p. The spread form
     * of one has each digit in a bit field of its own, wide enough to add many. */
    sf_word all_ones;           /* the number whose digits are all 1 */
    const uint16_t *logarithms; /* [q]; that of zero is 2 (q - 1) */
    const sf_word *powers;      /* [4 q], spread; zero from 2 (q - 1) on */
    const sf_word *spread;      /* [q] */
    const uint16_t *gather;     /* [4][65536]: what each quarter of a spread sum adds to its number */
    sf_word most_lane_terms, private_bits, private_ones; /* set by sf_vectorize_tower */
} sf_tower;

/* One word to an element, and a height of 2 to 6, over GF(p) or a tabulated base. The caller owns `tower`. */
void sf_init_packed_tower(sf_field *field, const sf_tower *tower);
void sf_init_tabulated_tower(sf_field *field, const sf_tower *tower, sf_word base_order);

/* A quicker packed tower, where height (p - 1)^2 fits 64 / height bits, and so does `most_terms` + 1. */
void sf_init_kronecker_tower(sf_field *field, const sf_tower *tower);

/* One word to a coefficient, and a height of 2 or 3, over GF(p) for p < 2^62. */
void sf_init_word_tower(sf_field *field, const sf_tower *tower);

/* GF(p)[y] modulo any irreducible polynomial of the field's degree. An element is its coefficients, lowest first, in at
 * most sf_most_words() words. The caller owns `extension`, and the field starts as zeros. */
typedef struct {
    const sf_field *base;  /* GF(p), with its scalar operations */
    const sf_word *powers; /* [degree - 1][degree]: the powers of y from the degree-th on */
} sf_extension;

void sf_init_general_extension(sf_field *field, const sf_extension *extension);

/* Gives a complete tower of one word the vector operations of `set`, if that has any for it. */
void sf_vectorize_tower(sf_field *field, sf_tower *tower, sf_instruction_set set);

#endif
