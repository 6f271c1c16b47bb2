/* The vector operations of a field, from those on its single elements.
 *
 * The including file defines INLINE and KERNEL (storage class and target), MOST_WORDS, TILE (how many accumulators
 * fit in the registers), and this layer:
 *
 *   context      from context_of(field, size), with members `words` and `most_terms`
 *   add, subtract
 *   accumulator  an element plus at most `most_terms` unreduced products: clear, start, accumulate, finish
 *
 * Then INSTANCE defines a table of operations. Its `size` is a constant, so that the layer's loops unroll. */

/* `size` sums, `spacing` words apart in `out` and in `a`, that share their factors from `b`. */
INLINE void sum_tile(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *b, const sf_products *shape,
                     const size_t size, size_t spacing, const context *c)
{
    const ptrdiff_t a_step = shape->a_step * (ptrdiff_t)c->words, b_step = shape->b_step * (ptrdiff_t)c->words;
    sf_word values[TILE][MOST_WORDS];
    accumulator sums[TILE];
    for (size_t t = 0; t < size; t++)
        if (mode == SF_ADD)
            start(&sums[t], out + t * spacing, c);
        else
            clear(&sums[t], c);
    for (ptrdiff_t k = 0;;) {
        for (ptrdiff_t stop = (ptrdiff_t)sf_min(shape->count, (size_t)k + c->most_terms); k < stop; k++)
            for (size_t t = 0; t < size; t++)
                accumulate(&sums[t], a + t * spacing + k * a_step, b + k * b_step, c);
        for (size_t t = 0; t < size; t++)
            finish(values[t], &sums[t], c);
        if ((size_t)k == shape->count)
            break;
        for (size_t t = 0; t < size; t++)
            start(&sums[t], values[t], c);
    }
    for (size_t t = 0; t < size; t++)
        if (mode == SF_SUBTRACT)
            subtract(out + t * spacing, out + t * spacing, values[t], c);
        else
            memcpy(out + t * spacing, values[t], c->words * sizeof(sf_word));
}

INLINE void sum_products(sf_word *out, sf_mode mode, const sf_products shape, const context c)
{
    const size_t row = shape.lanes * c.words, end = shape.rows * row;
    size_t i = 0;
    for (; TILE > 1 && i + (TILE - 1) * row < end; i += TILE * row)
        for (size_t l = 0; l < row; l += c.words)
            sum_tile(out + i + l, mode, shape.a + i + l, shape.b + l, &shape, TILE, row, &c);
    for (; i < end; i += row)
        for (size_t l = 0; l < row; l += c.words)
            sum_tile(out + i + l, mode, shape.a + i + l, shape.b + l, &shape, 1, 0, &c);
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
        sum_products(out, mode, *products, context_of(field, size));                                             \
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
