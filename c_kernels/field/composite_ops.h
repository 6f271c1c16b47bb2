/* The vector operations of a field, from those on its single elements.
 *
 * The including file defines INLINE and KERNEL (storage class and target), MOST_WORDS, and this layer:
 *
 *   context      from context_of(field, size), with members `words` and `most_terms`
 *   add, subtract
 *   accumulator  an element plus at most `most_terms` unreduced products: clear, start, accumulate, finish
 *
 * Then INSTANCE defines a table of operations. Its `size` is a constant, so that the layer's loops unroll. */

INLINE void sum_one(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *b, const sf_products *shape,
                    const context *c)
{
    const ptrdiff_t a_step = shape->a_step * (ptrdiff_t)c->words, b_step = shape->b_step * (ptrdiff_t)c->words;
    sf_word value[MOST_WORDS];
    accumulator sum;
    if (mode == SF_ADD)
        start(&sum, out, c);
    else
        clear(&sum, c);
    for (ptrdiff_t k = 0;; start(&sum, value, c)) {
        for (ptrdiff_t stop = (ptrdiff_t)sf_min(shape->count, (size_t)k + c->most_terms); k < stop; k++)
            accumulate(&sum, a + k * a_step, b + k * b_step, c);
        finish(value, &sum, c);
        if ((size_t)k == shape->count)
            break;
    }
    if (mode == SF_SUBTRACT)
        subtract(out, out, value, c);
    else
        memcpy(out, value, c->words * sizeof(sf_word));
}

INLINE void multiply(sf_word *out, const sf_word *a, const sf_word *b, const context *c)
{
    accumulator product;
    clear(&product, c);
    accumulate(&product, a, b, c);
    finish(out, &product, c);
}

#define ELEMENTWISE(name, operation, size)                                                              \
    KERNEL void name(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field) \
    {                                                                                                   \
        const context c = context_of(field, size);                                                      \
        for (size_t i = 0; i < n * c.words; i += c.words)                                               \
            operation(out + i, a + i, b + i, &c);                                                       \
    }

#define INSTANCE(name, size, inversion, conversion)                                                              \
    ELEMENTWISE(name##_add, add, size)                                                                           \
    ELEMENTWISE(name##_subtract, subtract, size)                                                                 \
    ELEMENTWISE(name##_multiply, multiply, size)                                                                 \
    KERNEL void name##_sum(sf_word *out, sf_mode mode, const sf_products *products, const sf_field *field)       \
    {                                                                                                            \
        const context c = context_of(field, size);                                                               \
        const sf_products shape = *products;                                                                     \
        const size_t row = shape.lanes * c.words;                                                                \
        for (size_t i = 0; i < shape.rows * row; i += row)                                                       \
            for (size_t l = 0; l < row; l += c.words)                                                            \
                sum_one(out + i + l, mode, shape.a + i + l, shape.b + l, &shape, &c);                            \
    }                                                                                                            \
    static const sf_field_ops name = {                                                                           \
        .add = name##_add,                                                                                       \
        .subtract = name##_subtract,                                                                             \
        .multiply = name##_multiply,                                                                             \
        .sum_products = name##_sum,                                                                              \
        .invert = inversion,                                                                                     \
        .from_integers = conversion,                                                                             \
        .scatter_powers = sf_scatter_by_sums,                                                                    \
        .settle = sf_already_settled,                                                                            \
    }

#define EXTENSION(name, size) INSTANCE(name, size, sf_extension_invert, sf_extension_from_integers)
