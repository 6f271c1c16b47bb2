/* A finite field as a table of vector operations. Every other modular kernel is written once on top of it.
 *
 * An element is `words` words, and has one representation: equal elements have equal words, zero is all zeros,
 * and an integer k < p is k itself. Lengths and strides count elements, never words. */
#ifndef SF_FIELD_H
#define SF_FIELD_H

#include "include/status.h"

typedef struct sf_field sf_field;

typedef enum { SF_SET, SF_ADD, SF_SUBTRACT } sf_mode;

/* The sums  S[i][l] = sum over k < count of  a[k * a_step + i * lanes + l] * b[k * b_step + l],
 * for i < rows and l < lanes. With one lane this is a combination of rows, or a convolution if a_step is -1.
 * With more, it is the same for that many independent problems stored side by side. */
typedef struct {
    const sf_word *a, *b;
    ptrdiff_t a_step, b_step;
    size_t count, rows, lanes;
} sf_products;

typedef struct {
    /* Elementwise, from the first to the last: `out` may be `a` or `b`, or lie before them in the same array. */
    void (*add)(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);
    void (*subtract)(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);
    void (*multiply)(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);
    /* Sets out[i * lanes + l] to S[i][l], or adds or subtracts it. `out` may be `a` when count is 1. */
    void (*sum_products)(sf_word *out, sf_mode mode, const sf_products *products, const sf_field *field);
    /* One nonzero element. */
    void (*invert)(sf_word *out, const sf_word *a, const sf_field *field);
    /* Reduces n integers of `limbs` words of two's complement each. */
    void (*from_integers)(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field);
    /* Adds starts[i] * ratios[i]^j to table[cells[i] * width + j], for i < n and j < width. `width` is 1, when
     * `ratios` is not read, or a multiple of SF_ROW_ALIGN. The table starts as zeros, and is in a private form
     * until `settle` turns its entries into elements. */
    void (*scatter_powers)(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                           const sf_word *ratios, size_t n, const sf_field *field);
    void (*settle)(sf_word *table, size_t n, const sf_field *field);
    /* The rest may be absent. `unsettle` turns a multiple of SF_ROW_ALIGN elements into the private form. In that form,
     * (a, b) becomes (a + w b, a - w b), or (a + b, w (a - b)) going back, where b follows a and each has `rows` rows.
     * There is an element w for each lane. The lanes, or the rows of a single lane, are a multiple of SF_ROW_ALIGN. */
    void (*unsettle)(sf_word *table, size_t n, const sf_field *field);
    void (*butterflies)(sf_word *a, size_t rows, const sf_word *w, size_t lanes, int back, const sf_field *field);
    /* Rough nanoseconds for a product in a long sum, and for a transform of size n over n log2(n). */
    double product_cost, transform_cost;
} sf_field_ops;

enum { SF_ROW_ALIGN = 8 };

struct sf_field {
    const sf_field_ops *ops;
    const sf_field_ops *scalar_ops; /* the same in scalar integer arithmetic; NULL for a kind of field with no others */
    const sf_field_ops *carrier_ops; /* for the carrier primes of poly/spectra.h: scalar if `ops` is; NULL for none */
    const sf_field_ops *fastest_carrier_ops; /* for a kernel that checks its products; NULL if it could not */
    size_t words;
    size_t degree;                 /* over the prime field */
    const sf_word *characteristic; /* `words` words, owned by the caller */
    const sf_word *order;          /* characteristic^degree in `words` + 1 words, owned by the caller */
    sf_word constants[9];          /* private to the operations */
    const sf_word *tables;         /* private to the operations, owned by the caller */
};

typedef enum { SF_PORTABLE, SF_AVX2, SF_AVX512, SF_AVX512_IFMA, SF_NEON } sf_instruction_set;

int sf_has_instruction_set(sf_instruction_set set);

/* Completes a field whose `characteristic`, a prime of one word, and `order` are set. The vector instructions
 * serve odd primes below 2^50; others get the portable code. */
void sf_init_word_field(sf_field *field, sf_instruction_set set);

/* Leaves the field only its scalar operations. */
void sf_make_field_scalar(sf_field *field);

/* The table's `add`, `subtract` and `from_integers`. Python must not call through the table, which would skip the
 * change of floating-point environment that runtime/environment.h describes. */
void sf_field_add(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);
void sf_field_subtract(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);
void sf_field_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field);

/* Unlike the operations of the table, those below poll, and so take vectors of any length. */

/* out[i] = a[i] * b[i]. `out` may be either. */
SF_CHECKED sf_status sf_multiply_all(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field);

/* out[i][l] = a[i][l] * factors[l], for i < rows and l < lanes. `out` may be `a`. */
SF_CHECKED sf_status sf_scale_all(sf_word *out, const sf_word *a, const sf_word *factors, size_t rows, size_t lanes,
                                  const sf_field *field);

/* Unlucky if an element is zero. `out` may be `a`. */
SF_CHECKED sf_status sf_invert_all(sf_word *out, const sf_word *a, size_t n, const sf_field *field);

/* out[i] = a[i]^exponent, with an unsigned exponent of `limbs` words. `out` is not `a`. */
SF_CHECKED sf_status sf_power_all(sf_word *out, const sf_word *a, size_t n, const sf_word *exponent, size_t limbs,
                                  const sf_field *field);

/* out[j][l] = starts[l] * ratios[l]^j for j < count and l < lanes; no `starts` stands for ones. */
SF_CHECKED sf_status sf_geometric(sf_word *out, const sf_word *starts, const sf_word *ratios, size_t count,
                                  size_t lanes, const sf_field *field);

/* Uniform elements, drawn from the generator whose state is `seed`. */
void sf_random_elements(sf_word *out, size_t n, sf_word *seed, const sf_field *field);

#endif
