/* Prime fields of one word that leave no spare bits, from 2^62 on. Sums of products are kept in three words. */
#include "field/composite.h"
#include "field/word.h"

enum { SHIFT, RECIPROCAL }; /* in sf_field.constants: what moves p to the top of its word, and then its reciprocal */

typedef struct {
    sf_word p, shift, reciprocal;
} context;

static inline context context_of(const sf_field *field)
{
    return (context){*field->characteristic, field->constants[SHIFT], field->constants[RECIPROCAL]};
}

static inline sf_word difference(sf_word a, sf_word b, sf_word p) { return a - b + (p & (0 - (sf_word)(a < b))); }

/* high 2^64 + low modulo p, for high < p. The shift is 0 or 1. */
static inline sf_word reduce(sf_word high, sf_word low, const context *c)
{
    sf_word remainder;
    if (c->shift == 0) {
        sf_divide_wide(&remainder, high, low, c->p, c->reciprocal);
        return remainder;
    }
    sf_divide_wide(&remainder, high << 1 | low >> 63, low << 1, c->p << 1, c->reciprocal);
    return remainder >> 1;
}

static inline sf_word product(sf_word a, sf_word b, const context *c)
{
    const sf_wide x = sf_wide_product(a, b);
    return reduce(x.high, x.low, c);
}

static void add(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    const sf_word p = *field->characteristic;
    for (size_t i = 0; i < n; i++)
        out[i] = difference(a[i], p - b[i], p);
}

static void subtract(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    const sf_word p = *field->characteristic;
    for (size_t i = 0; i < n; i++)
        out[i] = difference(a[i], b[i], p);
}

static void multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    const context c = context_of(field);
    for (size_t i = 0; i < n; i++)
        out[i] = product(a[i], b[i], &c);
}

/* Inlined among the loops of its caller, this would run out of registers. */
static SF_NEVER_INLINE sf_word dot(const sf_word *a, const sf_word *b, const sf_products *shape, const context *c)
{
    const ptrdiff_t a_step = shape->a_step, b_step = shape->b_step;
    sf_wide sum = {0, 0};
    sf_word top = 0;
    SF_UNROLL
    for (ptrdiff_t k = 0, count = (ptrdiff_t)shape->count; k < count; k++)
        top += sf_wide_add(&sum, sf_wide_product(a[k * a_step], b[k * b_step]));
    return reduce(reduce(top, sum.high, c), sum.low, c);
}

static void sum_products(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    const context c = context_of(field);
    const size_t lanes = shape->lanes, end = shape->rows * lanes;
    const bool is_single = shape->count == 1;
    for (size_t i = 0, l = 0; i < end; i++, l = l + 1 == lanes ? 0 : l + 1) {
        const sf_word sum = is_single ? product(shape->a[i], shape->b[l], &c) : dot(shape->a + i, shape->b + l, shape, &c);
        out[i] = mode == SF_SET ? sum : difference(out[i], mode == SF_ADD ? c.p - sum : sum, c.p);
    }
}

static void from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    const context c = context_of(field);
    for (size_t i = 0; i < n; i++, integers += limbs) {
        sf_word x = (c.p - 1) & (0 - (integers[limbs - 1] >> 63)); /* the sign extends as a limb of -1 */
        for (size_t k = limbs; k-- > 0;)
            x = reduce(x, integers[k], &c);
        out[i] = x;
    }
}

static const sf_field_ops ops = {
    .add = add,
    .subtract = subtract,
    .multiply = multiply,
    .sum_products = sum_products,
    .invert = sf_word_invert,
    .from_integers = from_integers,
    .scatter_powers = sf_scatter_by_sums,
    .settle = sf_already_settled,
    .product_cost = 1.3,
};

void sf_init_full_word(sf_field *field, sf_instruction_set set)
{
    field->constants[SHIFT] = 64 - sf_word_length(*field->characteristic);
    field->constants[RECIPROCAL] = sf_reciprocal_of(*field->characteristic << field->constants[SHIFT]);
    field->words = field->degree = 1;
    field->ops = field->scalar_ops = &ops;
    field->carrier_ops = sf_portable_narrow_ops(), field->fastest_carrier_ops = sf_carrier_ops(set);
}
