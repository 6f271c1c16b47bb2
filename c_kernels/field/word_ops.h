/* The operations of a word-size prime field, compiled once for each instruction set.
 *
 * The including file defines INLINE and KERNEL (storage class and target), LANES, MOST_TERMS, the two costs, and this layer:
 *
 *   context      constants of the prime, from context_of
 *   vec          LANES residues in a working form: load, load_some, broadcast, store, add, subtract, multiply
 *   accumulator  a vec plus at most MOST_TERMS unreduced products: accumulator_of, accumulate, accumulated
 *   operand      what `accumulate` takes, unless that is a vec: SF_HAS_OPERANDS, load_operand, broadcast_operand
 *   multiplier   one residue, prepared for many products: prepare, step
 *   and the private form of a table: deposit, deposit_one, withdraw; keep and recall, which leave a vec as it is. */

INLINE vec load_width(const sf_word *from, size_t width) { return width == LANES ? load(from) : load_some(from, width); }

#if !defined(SF_HAS_OPERANDS)
typedef vec operand;
#define load_operand load_width
#define broadcast_operand broadcast
#endif

INLINE void store_width(sf_word *to, size_t width, vec x, const context *c)
{
    if (width == LANES) {
        store(to, x, c);
        return;
    }
    sf_word all[LANES];
    store(all, x, c);
    for (size_t i = 0; i + 1 < LANES; i++) /* a fixed bound keeps this from becoming a call to memcpy */
        if (i < width)
            to[i] = all[i];
}

#define ELEMENTWISE(name, operation)                                                                       \
    KERNEL void name(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)    \
    {                                                                                                      \
        const context c = context_of(field);                                                               \
        size_t i = 0;                                                                                      \
        for (; i + LANES <= n; i += LANES)                                                                 \
            store(out + i, operation(load(a + i), load(b + i), &c), &c);                                   \
        if (i < n)                                                                                         \
            store_width(out + i, n - i, operation(load_some(a + i, n - i), load_some(b + i, n - i), &c), &c); \
    }

ELEMENTWISE(multiply_all, multiply)

/* Sums need no working form, and the compiler vectorises them. */
KERNEL void add_all(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    const sf_word p = field->constants[SF_PRIME];
    for (size_t i = 0; i < n; i++)
        out[i] = sf_word_add(a[i], b[i], p);
}

KERNEL void subtract_all(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    const sf_word p = field->constants[SF_PRIME];
    for (size_t i = 0; i < n; i++)
        out[i] = sf_word_subtract(a[i], b[i], p);
}

/* Most coefficients are smaller than the prime. This loop is for the compiler to vectorise. */
KERNEL void from_integers_all(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    const sf_word p = field->constants[SF_PRIME];
    sf_word outside = limbs > 1 ? UINT64_MAX : 0;
    for (size_t i = 0, count = limbs > 1 ? 0 : n; i < count; i++)
        outside |= (integers[i] + p) | (p - 1 - integers[i]);
    if (outside >> 63)
        sf_word_from_integers(out, integers, limbs, n, field);
    else
        for (size_t i = 0; i < n; i++)
            out[i] = sf_word_lift_negative(integers[i], p);
}

enum { TILE = 4 };

typedef enum { ONE_FACTOR, SHARED_FACTORS, OWN_FACTORS } factor_layout;

/* `size` vectors of sums, `spacing` apart in `out` and in `a`, and in `b` too if they have their own factors. */
INLINE void sum_tile(sf_word *out, sf_mode mode, const sf_word *a, const sf_word *b, const sf_products *shape,
                     const size_t size, size_t spacing, size_t width, const factor_layout layout, const context *c)
{
    vec sums[TILE];
    for (size_t t = 0; t < size; t++)
        sums[t] = broadcast(0);
    const ptrdiff_t count = (ptrdiff_t)shape->count, a_step = shape->a_step, b_step = shape->b_step;
    for (ptrdiff_t k = 0; k < count;) {
        accumulator partial[TILE];
        for (size_t t = 0; t < size; t++)
            partial[t] = accumulator_of(sums[t]);
        for (ptrdiff_t stop = k + MOST_TERMS < count ? k + MOST_TERMS : count; k < stop; k++) {
            operand factor = layout == ONE_FACTOR ? broadcast_operand(b[k * b_step]) : load_operand(b + k * b_step, width);
            for (size_t t = 0; t < size; t++) {
                if (layout == OWN_FACTORS && t > 0)
                    factor = load_operand(b + t * spacing + k * b_step, width);
                partial[t] = accumulate(partial[t], load_operand(a + t * spacing + k * a_step, width), factor, c);
            }
        }
        for (size_t t = 0; t < size; t++)
            sums[t] = accumulated(partial[t], c);
    }
    for (size_t t = 0; t < size; t++) {
        sf_word *to = out + t * spacing;
        if (mode == SF_ADD)
            sums[t] = add(load_width(to, width), sums[t], c);
        else if (mode == SF_SUBTRACT)
            sums[t] = subtract(load_width(to, width), sums[t], c);
        store_width(to, width, sums[t], c);
    }
}

KERNEL void sum_across_rows(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    const context c = context_of(field);
    size_t i = 0, rows = shape->rows;
    for (; i + TILE * LANES <= rows; i += TILE * LANES)
        sum_tile(out + i, mode, shape->a + i, shape->b, shape, TILE, LANES, LANES, ONE_FACTOR, &c);
    for (; i + LANES <= rows; i += LANES)
        sum_tile(out + i, mode, shape->a + i, shape->b, shape, 1, 0, LANES, ONE_FACTOR, &c);
    if (i < rows)
        sum_tile(out + i, mode, shape->a + i, shape->b, shape, 1, 0, rows - i, ONE_FACTOR, &c);
}

KERNEL void sum_across_lanes(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    const context c = context_of(field);
    const size_t lanes = shape->lanes, whole = lanes - lanes % LANES, end = shape->rows * lanes;
    size_t i = 0;
    for (; i + TILE * lanes <= end; i += TILE * lanes)
        for (size_t l = 0; l < whole; l += LANES)
            sum_tile(out + i + l, mode, shape->a + i + l, shape->b + l, shape, TILE, lanes, LANES, SHARED_FACTORS, &c);
    for (; i < end; i += lanes) {
        size_t l = 0;
        for (; l + TILE * LANES <= whole; l += TILE * LANES)
            sum_tile(out + i + l, mode, shape->a + i + l, shape->b + l, shape, TILE, LANES, LANES, OWN_FACTORS, &c);
        for (; l < whole; l += LANES)
            sum_tile(out + i + l, mode, shape->a + i + l, shape->b + l, shape, 1, 0, LANES, SHARED_FACTORS, &c);
    }
    for (i = whole; whole < lanes && i < end; i += lanes)
        sum_tile(out + i, mode, shape->a + i, shape->b + whole, shape, 1, 0, lanes - whole, SHARED_FACTORS, &c);
}

KERNEL void dot_product(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    const context c = context_of(field);
    const sf_word p = field->constants[SF_PRIME];
    const size_t rest = shape->count % LANES, whole = shape->count - rest;
    sf_word parts[LANES], sum = 0;
    sf_products strided = {.a_step = LANES, .b_step = LANES, .count = whole / LANES};
    sum_tile(parts, SF_SET, shape->a, shape->b, &strided, 1, 0, LANES, SHARED_FACTORS, &c);
    if (rest != 0) {
        vec last = multiply(load_some(shape->a + whole, rest), load_some(shape->b + whole, rest), &c);
        store(parts, add(load(parts), last, &c), &c);
    }
    for (size_t l = 0; l < LANES; l++)
        sum = sf_word_add(sum, parts[l], p);
    *out = mode == SF_SET ? sum : mode == SF_ADD ? sf_word_add(*out, sum, p) : sf_word_subtract(*out, sum, p);
}

static void sum_some_products(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    if (shape->lanes != 1) {
        if (shape->lanes != 0)
            sum_across_lanes(out, mode, shape, field);
    } else if (shape->rows == 1 && shape->a_step == 1 && shape->b_step == 1)
        dot_product(out, mode, shape, field);
    else
        sum_across_rows(out, mode, shape, field);
}

/* A long walk down the columns of a large matrix defeats the cache, so it is done a band of rows at a time. */
static void sum_products(sf_word *out, sf_mode mode, const sf_products *shape, const sf_field *field)
{
    enum { BAND = MOST_TERMS, CACHED_WORDS = 1 << 13 };
    if (shape->a_step < BAND * LANES || shape->count * shape->rows * shape->lanes <= CACHED_WORDS) {
        sum_some_products(out, mode, shape, field);
        return;
    }
    for (size_t done = 0; done < shape->count; done += BAND) {
        sf_products band = *shape;
        band.a += (ptrdiff_t)done * shape->a_step;
        band.b += (ptrdiff_t)done * shape->b_step;
        band.count = sf_min(BAND, shape->count - done);
        sum_some_products(out, done > 0 && mode == SF_SET ? SF_ADD : mode, &band, field);
    }
}

/* Terms are prepared a block at a time, and then run along their rows a few at once to hide a product's latency. */
enum { BLOCK = 64, INTERLEAVED = 4 };

INLINE void scatter_interleaved(sf_word *table, size_t width, const uint32_t *cells, sf_word (*firsts)[LANES],
                                const sf_word *leaps, const size_t size, const context *c)
{
    vec powers[INTERLEAVED];
    multiplier by[INTERLEAVED];
    sf_word *rows[INTERLEAVED];
    bool one_row = size == INTERLEAVED;
    for (size_t t = 0; t < size; t++) {
        powers[t] = recall(firsts[t]);
        by[t] = prepare(leaps[t], c);
        rows[t] = table + cells[t] * width;
        one_row &= cells[t] == cells[0];
    }
    if (one_row) {
        for (size_t j = 0; j < width; j += LANES) {
            deposit(rows[0] + j, add(add(powers[0], powers[1], c), add(powers[2], powers[3], c), c), c);
            for (size_t t = 0; t < size; t++)
                powers[t] = step(powers[t], by[t], c);
        }
        return;
    }
    for (size_t j = 0; j + LANES < width; j += LANES)
        for (size_t t = 0; t < size; t++) {
            deposit(rows[t] + j, powers[t], c);
            powers[t] = step(powers[t], by[t], c);
        }
    for (size_t t = 0; t < size; t++)
        deposit(rows[t] + width - LANES, powers[t], c);
}

/* The first LANES powers of `some` terms, in the private form, and the ratios to their next LANES. */
INLINE void first_powers(sf_word (*firsts)[LANES], sf_word *leaps, const sf_word *starts, const sf_word *ratios,
                         size_t some, const context *c)
{
    vec powers[LANES], leap = load_width(ratios, some);
    powers[0] = load_width(starts, some);
    for (size_t known = 1; known < LANES; known *= 2) {
        for (size_t j = 0; j < known; j++)
            powers[known + j] = multiply(powers[j], leap, c);
        leap = multiply(leap, leap, c);
    }
    store(leaps, leap, c);
    sf_word by_power[LANES][LANES];
    for (size_t j = 0; j < LANES; j++)
        keep(by_power[j], powers[j]);
    for (size_t t = 0; t < LANES; t++)
        for (size_t j = 0; j < LANES; j++)
            firsts[t][j] = by_power[j][t];
}

KERNEL void scatter_powers(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                           const sf_word *ratios, size_t n, const sf_field *field)
{
    const context c = context_of(field);
    if (width == 1) {
        const sf_word p = field->constants[SF_PRIME];
        for (size_t i = 0; i < n; i++)
            deposit_one(table + cells[i], starts[i], p);
        return;
    }
    for (size_t done = 0; done < n; done += BLOCK) {
        size_t size = sf_min(BLOCK, n - done), i = 0;
        sf_word firsts[BLOCK][LANES], leaps[BLOCK];
        for (; i + LANES <= size; i += LANES)
            first_powers(firsts + i, leaps + i, starts + done + i, ratios + done + i, LANES, &c);
        if (i < size)
            first_powers(firsts + i, leaps + i, starts + done + i, ratios + done + i, size - i, &c);
        for (i = 0; i + INTERLEAVED <= size; i += INTERLEAVED)
            scatter_interleaved(table, width, cells + done + i, firsts + i, leaps + i, INTERLEAVED, &c);
        for (; i < size; i++)
            scatter_interleaved(table, width, cells + done + i, firsts + i, leaps + i, 1, &c);
    }
}

KERNEL void settle(sf_word *table, size_t n, const sf_field *field)
{
    const context c = context_of(field);
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
        store(table + i, withdraw(table + i, &c), &c);
    if (i < n) {
        sf_word last[LANES] = {0};
        memcpy(last, table + i, (n - i) * sizeof(sf_word));
        store_width(table + i, n - i, withdraw(last, &c), &c);
    }
}

KERNEL void unsettle(sf_word *table, size_t n, const sf_field *field)
{
    (void)field;
    for (size_t i = 0; i < n; i += LANES)
        keep(table + i, load(table + i));
}

INLINE void butterfly(sf_word *low, sf_word *high, vec w, const multiplier *by, const bool back, const context *c)
{
    vec a = recall(low), b = recall(high), x = back ? subtract(a, b, c) : b;
    x = by != NULL ? step(x, *by, c) : multiply(x, w, c);
    keep(low, add(a, back ? b : x, c));
    keep(high, back ? x : subtract(a, x, c));
}

INLINE void butterflies_one_way(sf_word *a, size_t rows, const sf_word *w, size_t lanes, const bool back, const context *c)
{
    const size_t n = rows * lanes;
    if (lanes == 1) {
        const multiplier by = prepare(*w, c);
        for (size_t i = 0; i < n; i += LANES)
            butterfly(a + i, a + n + i, broadcast(0), &by, back, c);
        return;
    }
    for (size_t l = 0; l < lanes; l += LANES) {
        const vec twiddle = load(w + l);
        for (size_t i = l; i < n; i += lanes)
            butterfly(a + i, a + n + i, twiddle, NULL, back, c);
    }
}

KERNEL void butterflies(sf_word *a, size_t rows, const sf_word *w, size_t lanes, int back, const sf_field *field)
{
    const context c = context_of(field);
    if (back)
        butterflies_one_way(a, rows, w, lanes, true, &c);
    else
        butterflies_one_way(a, rows, w, lanes, false, &c);
}

static const sf_field_ops ops = {
    .add = add_all,
    .subtract = subtract_all,
    .multiply = multiply_all,
    .sum_products = sum_products,
    .invert = sf_word_invert,
    .from_integers = from_integers_all,
    .scatter_powers = scatter_powers,
    .settle = settle,
    .unsettle = unsettle,
    .butterflies = butterflies,
    .product_cost = PRODUCT_COST,
    .transform_cost = TRANSFORM_COST,
};
