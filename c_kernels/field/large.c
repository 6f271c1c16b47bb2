/* Prime fields of several words. Residues are canonical; Montgomery's reduction is only used inside. */
#include "field/composite.h"
#include "integers/limbs.h"

#define KERNEL static
#define INLINE static SF_ALWAYS_INLINE

enum { MOST_WORDS = SF_MOST_WORDS, TILE = 1 };
enum { NEGATED_INVERSE }; /* in sf_field.constants: -1 / p modulo 2^64 */

typedef struct {
    size_t words, most_terms;
    const sf_word *p, *limb_powers;
    sf_word negated_inverse;
} context;

/* A sum of double words, with room for the carries. */
typedef struct {
    sf_wide sum;
    sf_word top;
} column;

/* Carries pass between the columns only at the end. */
typedef struct {
    column columns[2 * MOST_WORDS - 1];
} accumulator;

INLINE context context_of(const sf_field *field, size_t words)
{
    return (context){words, SIZE_MAX >> 16, field->characteristic, field->tables, field->constants[NEGATED_INVERSE]};
}

INLINE void column_add(column *to, sf_wide x) { to->top += sf_wide_add(&to->sum, x); }

/* Takes out the lowest word, and leaves the carry. */
INLINE sf_word column_shift(column *from)
{
    sf_word low = from->sum.low;
    *from = (column){{from->sum.high, from->top}, 0};
    return low;
}

/* out = a + (b & mask); returns the carry. */
INLINE sf_word add_masked(sf_word *out, const sf_word *a, const sf_word *b, sf_word mask, size_t n)
{
    sf_word carry = 0;
    for (size_t i = 0; i < n; i++) {
        sf_word part = (b[i] & mask) + carry, sum = a[i] + part;
        carry = (sf_word)(part < carry) + (sum < part);
        out[i] = sum;
    }
    return carry;
}

/* out = a - b; returns the borrow. */
INLINE sf_word subtract_words(sf_word *out, const sf_word *a, const sf_word *b, size_t n)
{
    sf_word borrow = 0;
    for (size_t i = 0; i < n; i++) {
        sf_word part = b[i] + borrow, difference = a[i] - part;
        borrow = (sf_word)(part < borrow) + (a[i] < part);
        out[i] = difference;
    }
    return borrow;
}

/* From [0, 2 p), where `carry` is the bit above the words, to [0, p). */
INLINE void normalize(sf_word *a, sf_word carry, const context *c)
{
    add_masked(a, a, c->p, carry - subtract_words(a, a, c->p, c->words), c->words);
}

INLINE void add(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    normalize(out, add_masked(out, a, b, ~(sf_word)0, c->words), c);
}

INLINE void subtract(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    add_masked(out, out, c->p, 0 - subtract_words(out, a, b, c->words), c->words);
}

INLINE void clear(accumulator *sum, const context *c)
{
    for (size_t i = 0; i < 2 * c->words - 1; i++)
        sum->columns[i] = (column){{0, 0}, 0};
}

INLINE void start(accumulator *sum, const sf_word *a, const context *c)
{
    clear(sum, c);
    for (size_t i = 0; i < c->words; i++)
        sum->columns[i].sum.low = a[i];
}

INLINE void accumulate(accumulator *sum, const sf_word *a, const sf_word *b, const context *c)
{
    for (size_t i = 0; i < c->words; i++)
        for (size_t j = 0; j < c->words; j++)
            column_add(&sum->columns[i + j], sf_wide_product(a[i], b[j]));
}

/* Reduces 2 words + 1 limbs. Their sum times limb_powers is 2^128 times the value in little more than words + 1 limbs; two
 * steps of Montgomery's reduction then divide by 2^128. The lowest limbs need no product, only a shift. */
INLINE void reduce(sf_word *out, const sf_word *limbs, const context *c)
{
    const size_t n = c->words, shifted = n > 2 ? n - 2 : 0;
    sf_word multiples[2] = {0, 0};
    column sum = {{0, 0}, 0};
    for (size_t i = 0; i < n + 2; i++) {
        for (size_t j = shifted; i < n && j <= 2 * n; j++)
            column_add(&sum, sf_wide_product(limbs[j], c->limb_powers[j * n + i]));
        if (i >= 2 && i < n)
            column_add(&sum, (sf_wide){limbs[i - 2], 0});
        for (size_t j = 0; j < 2 && j <= i; j++) {
            if (j == i)
                multiples[j] = sum.sum.low * c->negated_inverse;
            if (i - j < n)
                column_add(&sum, sf_wide_product(multiples[j], c->p[i - j]));
        }
        sf_word word = column_shift(&sum);
        if (i >= 2)
            out[i - 2] = word;
    }
    normalize(out, sum.sum.low, c);
}

INLINE void finish(sf_word *out, accumulator *sum, const context *c)
{
    sf_word limbs[2 * MOST_WORDS + 1];
    column carry = {{0, 0}, 0};
    for (size_t i = 0; i <= 2 * c->words; i++) {
        if (i < 2 * c->words - 1) {
            sf_wide pending = carry.sum;
            carry = sum->columns[i];
            column_add(&carry, pending);
        }
        limbs[i] = column_shift(&carry);
    }
    reduce(out, limbs, c);
}

static void from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    const context c = context_of(field, field->words);
    sf_word window[2 * MOST_WORDS + 1];
    for (size_t i = 0; i < n; i++, integers += limbs, out += c.words) {
        /* The sign extends as a limb of -1, that is p - 1. */
        for (size_t k = 0; k < c.words; k++)
            out[k] = (c.p[k] - (k == 0)) & (0 - (integers[limbs - 1] >> 63));
        for (size_t left = limbs, step; left > 0; left -= step) {
            step = sf_min(left, c.words + 1);
            memset(window, 0, (2 * c.words + 1) * sizeof(sf_word));
            memcpy(window, integers + left - step, step * sizeof(sf_word));
            memcpy(window + step, out, c.words * sizeof(sf_word));
            reduce(out, window, &c);
        }
    }
}

/* Divides the integer by 2^bits, which divides it, and the residue likewise; 0 < bits < 64. */
static void halve(sf_word *integer, sf_word *residue, size_t bits, const context *c)
{
    sf_word multiple = residue[0] * c->negated_inverse & (((sf_word)1 << bits) - 1), below = 0;
    column sum = {{0, 0}, 0};
    for (size_t i = 0; i <= c->words; i++) {
        if (i < c->words)
            column_add(&sum, sf_wide_sum(sf_wide_product(multiple, c->p[i]), (sf_wide){residue[i], 0}));
        sf_word word = column_shift(&sum);
        if (i > 0) {
            residue[i - 1] = below >> bits | word << (64 - bits);
            integer[i - 1] = integer[i - 1] >> bits | (i < c->words ? integer[i] : 0) << (64 - bits);
        }
        below = word;
    }
}

/* The binary gcd, keeping integers[i] = residues[i] * a modulo p, and the second integer odd. */
static void invert(sf_word *out, const sf_word *a, const sf_field *field)
{
    const context c = context_of(field, field->words);
    sf_word integers[2][MOST_WORDS], residues[2][MOST_WORDS];
    sf_word *u = integers[0], *v = integers[1], *x = residues[0], *y = residues[1];
    sf_copy(u, a, 1, field);
    sf_copy(v, c.p, 1, field);
    sf_set_one(x, 1, field);
    sf_set_zero(y, 1, field);
    while (!sf_is_zero(u, 1, field)) {
        if (u[0] % 2 == 0) {
            halve(u, x, u[0] << 1 ? sf_word_length(u[0] & (0 - u[0])) - 1 : 63, &c);
            continue;
        }
        size_t top = c.words - 1;
        while (top > 0 && u[top] == v[top])
            top--;
        if (u[top] < v[top]) {
            sf_word *integer = u, *residue = x;
            u = v, x = y, v = integer, y = residue;
        }
        subtract_words(u, u, v, c.words);
        subtract(x, x, y, &c);
    }
    sf_copy(out, y, 1, field);
}

#include "field/composite_ops.h"

INSTANCE(two_words, 2, invert, from_integers);
INSTANCE(three_words, 3, invert, from_integers);
INSTANCE(four_words, 4, invert, from_integers);
INSTANCE(many_words, field->words, invert, from_integers);

size_t sf_most_words(void) { return SF_MOST_WORDS; }

void sf_init_large_field(sf_field *field, size_t words, const sf_word *tables, sf_instruction_set set)
{
    static const sf_field_ops *const by_words[] = {&two_words, &three_words, &four_words, &many_words};
    field->carrier_ops = sf_portable_narrow_ops(), field->fastest_carrier_ops = sf_carrier_ops(set);
    field->words = words;
    field->tables = tables;
    field->constants[NEGATED_INVERSE] = 0 - sf_odd_inverse(*field->characteristic);
    field->ops = field->scalar_ops = by_words[sf_min(words, 5) - 2];
}
