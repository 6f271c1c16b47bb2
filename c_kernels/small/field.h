/* Scalar arithmetic in a prime field, in Montgomery's form, or in a small extension, by Zech logarithms.
 *
 * The tables of operations in field/ repay their indirect calls and their set-up only on long vectors. These are inline
 * and need no set-up. Zero is 0 in both forms. */
#ifndef SM_FIELD_H
#define SM_FIELD_H

#include "include/small.h"
#include "runtime/wide.h"
#include "small/work.h"

/* Up to this length a prime leaves room to add four products before a reduction. */
enum { SM_PRIME_BITS = 62 };

typedef struct {
    sf_word p, order, one, minus_one;
    sf_word inverse, r_squared; /* 1 / p modulo 2^64, and 2^128 modulo p */
    const sf_zech_table *table;
    sf_word units; /* the order of the table's generator */
} sm_field;

/* For an odd prime. */
sm_field sm_prime_field(sf_word p);
sm_field sm_extension_field(sf_word p, const sf_zech_table *table);

/* The same arithmetic, with the order and the random elements of GF(p). */
sm_field sm_prime_subfield(const sm_field *field);

/* A field for images of polynomials over ZZ, of at least `bits` bits where a word allows. It changes with `attempt`. */
sm_field sm_field_for_integers(size_t bits, size_t attempt);

/* Distinct primes, the longest first, for an index under 29. Their product has over 1,100 bits. */
sm_field sm_long_field(size_t index);

sf_word sm_from_word(const sm_field *field, sf_word word);
sf_word sm_from_integer(const sm_field *field, int64_t integer);
bool sm_in_prime_field(const sm_field *field, sf_word a);

/* For an element of the prime field: its least residue, and that of least magnitude. */
sf_word sm_residue(const sm_field *field, sf_word a);
int64_t sm_symmetric_residue(const sm_field *field, sf_word a);

sf_word sm_random_unit(sm_work *work, const sm_field *field);
sf_word sm_power(const sm_field *field, sf_word a, sf_word exponent);
sf_word sm_invert(const sm_field *field, sf_word a);

/* Inverts all in place, for one inversion. False if one is zero. */
bool sm_invert_all(sm_work *work, const sm_field *field, sf_word *values, size_t count);

/* first, first * ratio, first * ratio^2, ... */
sf_word *sm_geometric(sm_work *work, const sm_field *field, sf_word first, sf_word ratio, size_t count);

/* The steps of a product in a sum, and of an inversion. */
static inline double sm_product_steps(const sm_field *field) { return field->table ? 2.5 : 1.3; }
static inline double sm_inversion_steps(const sm_field *field)
{
    return field->table ? 2 : 8 * (double)sf_word_length(field->p);
}

static inline sf_word sm_montgomery(const sm_field *field, sf_wide x) { return sf_montgomery_reduce(x, field->p, field->inverse); }

static inline sf_word sm_zech_product(const sm_field *field, sf_word a, sf_word b)
{
    sf_word sum = a + b - 1;
    sum -= sum > field->units ? field->units : 0;
    return a == 0 || b == 0 ? 0 : sum;
}

static inline sf_word sm_zech_sum(const sm_field *field, sf_word a, sf_word b)
{
    if (a == 0 || b == 0)
        return a | b;
    return sm_zech_product(field, a, field->table->successors[b - a + (b < a ? field->units : 0)]);
}

static inline sf_word sm_mul(const sm_field *field, sf_word a, sf_word b)
{
    return field->table ? sm_zech_product(field, a, b) : sm_montgomery(field, sf_wide_product(a, b));
}

static inline sf_word sm_add(const sm_field *field, sf_word a, sf_word b)
{
    if (field->table)
        return sm_zech_sum(field, a, b);
    return a + b - (a >= field->p - b ? field->p : 0);
}

static inline sf_word sm_negate(const sm_field *field, sf_word a)
{
    if (field->table)
        return sm_zech_product(field, a, field->minus_one);
    return a == 0 ? 0 : field->p - a;
}

static inline sf_word sm_sub(const sm_field *field, sf_word a, sf_word b)
{
    if (field->table)
        return sm_zech_sum(field, a, sm_negate(field, b));
    return a - b + (a < b ? field->p : 0);
}

/* A sum of at most 2^24 products, not yet reduced. All zeros is the empty sum. */
typedef sf_wide sm_sum;

static inline sm_sum sm_sum_of(const sm_field *field, sf_word a)
{
    return field->table ? (sm_sum){a, 0} : (sm_sum){0, a};
}

static inline sf_word sm_reduced(const sm_field *field, sm_sum sum)
{
    if (field->table)
        return sum.low;
    sum.high -= sum.high >= field->p ? field->p : 0;
    return sm_montgomery(field, sum);
}

/* The steps of a product in sm_accumulate_rows. */
static inline double sm_row_steps(const sm_field *field) { return field->table ? 2.5 : field->p >> SM_PRIME_BITS ? 1.6 : 0.8; }

/* sums[i] += scale * values[i]. Nearly all the time of the dense algorithms goes here. */
static inline void sm_accumulate(const sm_field *field, sm_sum *restrict sums, sf_word scale,
                                 const sf_word *restrict values, size_t count)
{
    const sf_word p = field->p;
    if (scale == 0)
        return;
    if (field->table) {
        const sm_field local = *field;
        for (size_t i = 0; i < count; i++)
            sums[i].low = sm_zech_sum(&local, sums[i].low, sm_zech_product(&local, scale, values[i]));
    } else if (p >> 20 == 0) {
        for (size_t i = 0; i < count; i++)
            sums[i].low += scale * values[i];
    } else if (p >> 40 == 0) {
        for (size_t i = 0; i < count; i++)
            sums[i] = sf_wide_sum(sums[i], sf_wide_product(scale, values[i]));
    } else {
        for (size_t i = 0; i < count; i++)
            sums[i] = sf_plus_product(p, sums[i], scale, values[i]);
    }
}

/* Four products add less than p to the high word of a sum, and share its trip to memory. */
enum { SM_ROWS_AT_ONCE = 4 };

/* sm_accumulate for each k < height, with scales[k * scale_step] and the values from rows + k * row_step. */
void sm_accumulate_rows(const sm_field *field, sm_sum *sums, const sf_word *scales, ptrdiff_t scale_step,
                        const sf_word *rows, ptrdiff_t row_step, size_t height, size_t count);

/* Reduces the sums into `out`, and empties them. */
static inline void sm_collect(const sm_field *field, sf_word *restrict out, sm_sum *restrict sums, size_t count)
{
    const sm_field local = *field;
    for (size_t i = 0; i < count; i++) {
        out[i] = sm_reduced(&local, sums[i]);
        sums[i] = (sm_sum){0, 0};
    }
}

#endif
