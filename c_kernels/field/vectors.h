/* Short names for the field's operations, for the kernels that are written over any field. */
#ifndef SF_VECTORS_H
#define SF_VECTORS_H

#include "include/field.h"
#include "runtime/runtime.h"

#include <string.h>

/* The most words in an element, so that a kernel can keep a few elements on its stack. */
enum { SF_MOST_WORDS = 128 };

/* The address of element `index`. */
#define SF_AT(vector, index, field) ((vector) + (ptrdiff_t)(index) * (ptrdiff_t)(field)->words)

/* The scalar operations for primes below 2^50. */
const sf_field_ops *sf_portable_narrow_ops(void);

/* The quickest operations that an instruction set has for a prime just under 2^50. */
const sf_field_ops *sf_carrier_ops(sf_instruction_set set);

static inline bool sf_is_scalar(const sf_field *field)
{
    return !field->scalar_ops ||
           (field->scalar_ops == field->ops && (!field->carrier_ops || field->carrier_ops == sf_portable_narrow_ops()));
}

/* The same field without its vector operations, for steps whose results nothing else would check. */
static inline sf_field sf_scalar_field(const sf_field *field)
{
    sf_field scalar = *field;
    if (field->scalar_ops != NULL) {
        scalar.ops = field->scalar_ops;
        if (field->carrier_ops != NULL)
            scalar.carrier_ops = scalar.fastest_carrier_ops = sf_portable_narrow_ops();
    }
    return scalar;
}

/* A search by random draws, each of which succeeds about every other time, is SF_FAULTY after this many. */
enum { SF_MOST_DRAWS = 1024 };

static inline sf_word *sf_take_elements(sf_scratch *scratch, size_t n, const sf_field *field)
{
    return sf_take(scratch, n, field->words * sizeof(sf_word));
}

static inline void sf_copy(sf_word *out, const sf_word *a, size_t n, const sf_field *field)
{
    if (n == 1 && field->words == 1)
        *out = *a;
    else
        memmove(out, a, n * field->words * sizeof(sf_word));
}

/* Copies `rows` runs of `n` elements between arrays whose rows start `out_step` and `a_step` apart. */
static inline void sf_copy_rows(sf_word *out, size_t out_step, const sf_word *a, size_t a_step, size_t rows, size_t n,
                                const sf_field *field)
{
    for (size_t i = 0; i < rows; i++)
        sf_copy(SF_AT(out, i * out_step, field), SF_AT(a, i * a_step, field), n, field);
}

static inline void sf_repeat(sf_word *restrict out, const sf_word *element, size_t n, const sf_field *field)
{
    if (field->words > 1)
        sf_copy_rows(out, 1, element, 0, n, 1, field);
    else
        for (size_t i = 0; i < n; i++)
            out[i] = *element;
}

static inline void sf_set_zero(sf_word *out, size_t n, const sf_field *field)
{
    memset(out, 0, n * field->words * sizeof(sf_word));
}

static inline void sf_set_one(sf_word *out, size_t n, const sf_field *field)
{
    sf_set_zero(out, n, field);
    for (size_t i = 0; i < n; i++)
        *SF_AT(out, i, field) = 1;
}

/* Whether all n elements are zero. */
static inline bool sf_is_zero(const sf_word *a, size_t n, const sf_field *field)
{
    for (size_t i = 0; i < n * field->words; i++)
        if (a[i] != 0)
            return false;
    return true;
}

static inline void sf_add(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    field->ops->add(out, a, b, n, field);
}

static inline void sf_subtract(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    field->ops->subtract(out, a, b, n, field);
}

static inline void sf_multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    field->ops->multiply(out, a, b, n, field);
}

static inline void sf_sum_products(sf_word *out, sf_mode mode, sf_products products, const sf_field *field)
{
    field->ops->sum_products(out, mode, &products, field);
}

/* Sets, adds or subtracts a[i][l] * factors[l], for i < rows and l < lanes. `out` may be `a`. */
static inline void sf_scale(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *factors, size_t rows,
                            size_t lanes, const sf_field *field)
{
    sf_sum_products(out, mode, (sf_products){.a = a, .b = factors, .count = 1, .rows = rows, .lanes = lanes}, field);
}

/* The field's sum_products and scatter_powers, with polls. */
SF_CHECKED sf_status sf_sum_all(sf_word *out, sf_mode mode, sf_products products, const sf_field *field);
SF_CHECKED sf_status sf_scatter_all(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                                    const sf_word *ratios, size_t n, const sf_field *field);

#endif
