/* B[y] / (y^height - y - constant). The including file defines MOST_WORDS, which is 1 unless each coefficient has
 * a word of its own, and the base field B:
 *
 *   base     its constants, from base_of
 *   base_add, base_subtract
 *   operand  a coefficient prepared for products, from operand_of
 *   partial  an unreduced sum: partial_of, partial_sum, plus_product, plus_constant_times, reduced */

enum { MOST_HEIGHT = 6, TILE = 1 };

typedef struct {
    size_t words, most_terms, height;
    base base;
} context;

INLINE context context_of(const sf_field *field, size_t height)
{
    const sf_tower *tower = (const void *)field->tables;
    return (context){MOST_WORDS == 1 ? 1 : height, tower->most_terms, height, base_of(field, tower)};
}

INLINE sf_word coefficient(const sf_word *a, size_t j, const context *c)
{
    size_t bits = 64 / c->height;
    return MOST_WORDS == 1 ? *a >> j * bits & (((sf_word)1 << bits) - 1) : a[j];
}

INLINE void assemble(sf_word *out, const sf_word *coefficients, const context *c)
{
    sf_word packed = 0;
    for (size_t j = 0; j < c->height; j++)
        if (MOST_WORDS == 1)
            packed |= coefficients[j] << j * (64 / c->height);
        else
            out[j] = coefficients[j];
    if (MOST_WORDS == 1)
        *out = packed;
}

INLINE void add(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    sf_word result[MOST_HEIGHT];
    for (size_t j = 0; j < c->height; j++)
        result[j] = base_add(coefficient(a, j, c), coefficient(b, j, c), &c->base);
    assemble(out, result, c);
}

INLINE void subtract(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    sf_word result[MOST_HEIGHT];
    for (size_t j = 0; j < c->height; j++)
        result[j] = base_subtract(coefficient(a, j, c), coefficient(b, j, c), &c->base);
    assemble(out, result, c);
}

/* The element with these 2 height - 1 coefficients, which are lost. */
INLINE void fold(sf_word *out, partial *parts, const context *c)
{
    sf_word result[MOST_HEIGHT];
    partial *low = parts, *high = parts + c->height;
    for (size_t j = 0; j + 1 < c->height; j++) {
        low[j] = plus_constant_times(low[j], high[j], &c->base);
        low[j + 1] = partial_sum(low[j + 1], high[j]);
    }
    for (size_t j = 0; j < c->height; j++)
        result[j] = reduced(low[j], &c->base);
    assemble(out, result, c);
}

#if defined(SF_BY_ONE_PRODUCT)
/* A product's bit fields are taken in runs of an even length. The even and the odd ones of a run are summed apart, so
 * that each can grow into its neighbour's place. */
typedef struct {
    sf_word sums[6];
} accumulator;

INLINE void add_wide(accumulator *sum, sf_wide x, const context *c)
{
    const size_t bits = 64 / c->height, run = c->height / 2 * 2;
    sf_word mask = 0;
    for (size_t j = 0; j < run; j += 2)
        mask |= (((sf_word)1 << bits) - 1) << j * bits;
    for (size_t first = 0; first < 2 * c->height - 1; first += run) {
        const size_t at = first * bits;
        const sf_word fields = at == 0 ? x.low : at < 64 ? x.low >> at | x.high << (64 - at) : x.high >> (at - 64);
        sum->sums[first / run * 2] += fields & mask;
        if (first + 1 < 2 * c->height - 1)
            sum->sums[first / run * 2 + 1] += fields >> bits & mask;
    }
}

INLINE void clear(accumulator *sum, const context *c) { (void)c, *sum = (accumulator){{0}}; }
INLINE void start(accumulator *sum, const sf_word *a, const context *c) { clear(sum, c), add_wide(sum, (sf_wide){*a, 0}, c); }

INLINE void accumulate(accumulator *sum, const sf_word *a, const sf_word *b, const context *c)
{
    add_wide(sum, sf_wide_product(*a, *b), c);
}

INLINE void finish(sf_word *out, accumulator *sum, const context *c)
{
    const size_t bits = 64 / c->height, run = c->height / 2 * 2;
    partial parts[2 * MOST_HEIGHT - 1];
    for (size_t j = 0; j < 2 * c->height - 1; j++)
        parts[j] = sum->sums[j / run * 2 + j % 2] >> j % run / 2 * 2 * bits & UINT64_MAX >> (64 - 2 * bits);
    fold(out, parts, c);
}
#else
typedef struct {
    partial parts[2 * MOST_HEIGHT - 1];
} accumulator;

INLINE void clear(accumulator *sum, const context *c)
{
    for (size_t j = 0; j < 2 * c->height - 1; j++)
        sum->parts[j] = (partial){0};
}

INLINE void start(accumulator *sum, const sf_word *a, const context *c)
{
    clear(sum, c);
    for (size_t j = 0; j < c->height; j++)
        sum->parts[j] = partial_of(coefficient(a, j, c), &c->base);
}

INLINE void accumulate(accumulator *sum, const sf_word *a, const sf_word *b, const context *c)
{
    operand right[MOST_HEIGHT];
    for (size_t j = 0; j < c->height; j++)
        right[j] = operand_of(coefficient(b, j, c), &c->base);
    for (size_t i = 0; i < c->height; i++) {
        operand left = operand_of(coefficient(a, i, c), &c->base);
        for (size_t j = 0; j < c->height; j++)
            sum->parts[i + j] = plus_product(sum->parts[i + j], left, right[j], &c->base);
    }
}

INLINE void finish(sf_word *out, accumulator *sum, const context *c) { fold(out, sum->parts, c); }
#endif

#include "field/composite_ops.h"

static void init_tower(sf_field *field, const sf_field_ops *ops, const sf_tower *tower, sf_word base_order)
{
    sf_init_extension(field, ops, MOST_WORDS == 1 ? 1 : tower->height, base_order, tower->height);
    field->tables = (const void *)tower;
}
