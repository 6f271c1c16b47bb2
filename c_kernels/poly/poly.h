/* Dense polynomials over a field, stored [length][lanes] with the lowest coefficient first: `lanes` independent
 * polynomials side by side. Lengths count rows. Outputs overlap no input unless the contract says so. */
#ifndef SF_POLY_H
#define SF_POLY_H

#include "field/vectors.h"

/* The address of row `index`. */
#define SF_ROW(poly, index, lanes, field) SF_AT(poly, (ptrdiff_t)(index) * (ptrdiff_t)(lanes), field)

/* A padded polynomial has this many zero elements before its first row and after its last. */
enum { SF_PADDING = 32 };

/* `n` zero elements with padding on both sides. */
static inline sf_word *sf_take_padded(sf_scratch *scratch, size_t n, const sf_field *field)
{
    sf_word *block = sf_take_elements(scratch, n + 2 * SF_PADDING, field);
    return block == NULL ? NULL : SF_AT(block, SF_PADDING, field);
}

/* A padded copy of `n` elements. */
static inline sf_word *sf_take_copy(sf_scratch *scratch, const sf_word *a, size_t n, const sf_field *field)
{
    sf_word *copy = sf_take_padded(scratch, n, field);
    if (copy != NULL)
        sf_copy(copy, a, n, field);
    return copy;
}

/* The length without the leading rows that are zero in every lane. */
static inline size_t sf_poly_length(const sf_word *a, size_t length, size_t lanes, const sf_field *field)
{
    while (length > 0 && sf_is_zero(SF_ROW(a, length - 1, lanes, field), lanes, field))
        length--;
    return length;
}

/* Sets, adds or subtracts rows first .. first + rows - 1 of a * b, by the schoolbook method. `a` is padded, and the
 * rows lie within the product. Takes no memory. */
SF_CHECKED sf_status sf_poly_convolve(sf_word *out, sf_mode mode, size_t first, size_t rows, const sf_word *a,
                                      size_t a_length, const sf_word *b, size_t b_length, size_t lanes,
                                      const sf_field *field);

/* Rows first .. first + rows - 1 of a * b, which lie within the product. */
SF_CHECKED sf_status sf_poly_multiply_rows(sf_word *out, size_t first, size_t rows, const sf_word *a, size_t a_length,
                                           const sf_word *b, size_t b_length, size_t lanes, const sf_field *field);

/* Writes a_length + b_length - 1 rows. Neither length is zero. */
SF_CHECKED sf_status sf_poly_multiply(sf_word *out, const sf_word *a, size_t a_length, const sf_word *b,
                                      size_t b_length, size_t lanes, const sf_field *field);

/* The first `length` rows of the power series 1 / a, where a starts with 1. */
SF_CHECKED sf_status sf_poly_invert_series(sf_word *out, size_t length, const sf_word *a, size_t a_length, size_t lanes,
                                           const sf_field *field);

/* The quotient, of `length` rows, of a power of x by the monic b. */
SF_CHECKED sf_status sf_poly_reciprocal(sf_word *out, size_t length, const sf_word *b, size_t b_length, size_t lanes,
                                        const sf_field *field);

/* Divides by the monic b, and leaves the remainder in the first b_length - 1 rows of `a` and the quotient, of
 * a_length - b_length + 1 rows, after it and in `quotient`, which may be NULL. Does nothing if `a` is the shorter. */
SF_CHECKED sf_status sf_poly_divide(sf_word *quotient, sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                                    size_t lanes, const sf_field *field);

/* The same by the schoolbook method, taking no memory. `b` is padded, and `inverse` is the inverse of its leading row,
 * or NULL if that is one. */
SF_CHECKED sf_status sf_poly_long_divide(sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                                         const sf_word *inverse, size_t lanes, const sf_field *field);

/* Replaces `a` and its length by those of its quotient by the monic b. Faulty if b is too long to divide it. */
SF_CHECKED sf_status sf_poly_divide_out(sf_word *a, size_t *a_length, const sf_word *b, size_t b_length, size_t lanes,
                                        const sf_field *field);

/* The monic gcd, of at most max(a_length, b_length) rows. The inputs may have leading zeros, and `out` may be either.
 * Unlucky if the lanes diverge. With one lane, it is checked against faulty vector operations. */
SF_CHECKED sf_status sf_poly_gcd(sf_word *out, size_t *length, const sf_word *a, size_t a_length, const sf_word *b,
                                 size_t b_length, size_t lanes, const sf_field *field);

/* The m_length - 1 rows of 1 / a modulo the monic m. `a` has any length and may have leading zeros.
 * Unlucky if they are not coprime or if the lanes diverge. */
SF_CHECKED sf_status sf_poly_invert_modulo(sf_word *out, const sf_word *a, size_t a_length, const sf_word *m,
                                           size_t m_length, size_t lanes, const sf_field *field);

/* out[i] = start + i, for i < n. */
void sf_count_from(sf_word *out, size_t start, size_t n, const sf_field *field);

/* Writes length - 1 rows, for a positive length. */
void sf_poly_derivative(sf_word *out, const sf_word *a, size_t length, size_t lanes, const sf_field *field);

/* Reverses the order of the rows. */
static inline void sf_poly_reverse(sf_word *out, const sf_word *a, size_t length, size_t lanes, const sf_field *field)
{
    for (size_t i = 0; i < length; i++)
        sf_copy(SF_ROW(out, i, lanes, field), SF_ROW(a, length - 1 - i, lanes, field), lanes, field);
}

/* The square-free decomposition of a monic `a`: its monic parts one after another in `parts`, which has room for
 * 2 * length rows. shape[0] is their number, and a length and a multiplicity follow for each, in at most 2 * length
 * entries in all. Unlucky if the lanes diverge. With one lane, it is checked against faulty vector operations. */
SF_CHECKED sf_status sf_poly_squarefree(sf_word *parts, int64_t *shape, const sf_word *a, size_t length, size_t lanes,
                                        const sf_field *field);

/* Rounded up. */
static inline size_t sf_square_root(size_t n)
{
    size_t root = 0;
    while (root * root < n)
        root++;
    return root;
}

static inline bool sf_is_one(const sf_word *a, const sf_field *field)
{
    bool is_one = a[0] == 1;
    for (size_t i = 1; is_one && i < field->words; i++)
        is_one = a[i] == 0;
    return is_one;
}

/* Whether the characteristic is greater than n. */
static inline bool sf_characteristic_exceeds(size_t n, const sf_field *field)
{
    for (size_t i = 1; i < field->words; i++)
        if (field->characteristic[i] != 0)
            return true;
    return field->characteristic[0] > n;
}

#endif
