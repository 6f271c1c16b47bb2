/* tower_ops.h on four elements at a time, with AVX2, for towers of one word. The including file defines the base field:
 *
 *   base              its constants, from base_of
 *   digit             a coefficient in each lane, to and from words by bits_of and digit_of
 *   operand, partial  as in tower_ops.h, with partial_difference
 *   private_bits      a partial's reduced value in the private form, which has a spare bit above each residue
 *   SETTLE            from that form to elements
 *   repays_lanes      whether a sum of so many products is quicker here than in scalar code
 *
 * Then TOWER defines a table of operations. Single elements are left to the field's scalar ones. */

enum { MOST_HEIGHT = 6, LANES = 4, LEAST_LANES = 3, GROUPS = 8 };

typedef __m256i words;

static const partial ZERO; /* the empty sum */

typedef struct {
    size_t height, most_terms;
    base base;
    operand constant;
} context;

typedef struct {
    digit at[MOST_HEIGHT];
} element;

typedef struct {
    partial parts[2 * MOST_HEIGHT - 1];
} accumulator;

INLINE words splat(sf_word x) { return _mm256_set1_epi64x((long long)x); }
INLINE words first_lanes(size_t n) { return _mm256_cmpgt_epi64(splat(n), _mm256_setr_epi64x(0, 1, 2, 3)); }

INLINE context context_of(const sf_field *field, size_t height)
{
    const sf_tower *tower = (const void *)field->tables;
    const base f = base_of(field, tower);
    return (context){height, tower->most_lane_terms, f, operand_of(digit_of(splat(tower->constant)), &f)};
}

/* The first n lanes, or all. The others are zero. */
INLINE words load(const sf_word *from, size_t n)
{
    return n >= LANES ? _mm256_loadu_si256((const words *)from)
                      : _mm256_maskload_epi64((const long long *)from, first_lanes(n));
}

INLINE void store(sf_word *to, words x, size_t n)
{
    if (n >= LANES) {
        _mm256_storeu_si256((words *)to, x);
        return;
    }
    sf_word lanes[LANES];
    _mm256_storeu_si256((words *)lanes, x);
    to[0] = lanes[0];
    if (n > 1)
        to[1] = lanes[1];
    if (n > 2)
        to[2] = lanes[2];
}

INLINE digit coefficient(words x, size_t j, const context *c)
{
    const size_t bits = 64 / c->height;
    return digit_of(_mm256_and_si256(_mm256_srli_epi64(x, (int)(j * bits)), splat(((sf_word)1 << bits) - 1)));
}

INLINE words with_bits(words x, words bits, size_t j, const context *c)
{
    return _mm256_or_si256(x, _mm256_slli_epi64(bits, (int)(j * (64 / c->height))));
}

INLINE words combined(words a, words b, bool subtracts, const context *c)
{
    words result = splat(0);
    for (size_t j = 0; j < c->height; j++) {
        partial x = partial_of(coefficient(a, j, c), &c->base), y = partial_of(coefficient(b, j, c), &c->base);
        partial sum = subtracts ? partial_difference(x, y, &c->base) : partial_sum(x, y);
        result = with_bits(result, bits_of(reduced(sum, &c->base)), j, c);
    }
    return result;
}

INLINE void clear(accumulator *sum, const context *c)
{
    for (size_t j = 0; j < 2 * c->height - 1; j++)
        sum->parts[j] = ZERO;
}

INLINE void start(accumulator *sum, words a, const context *c)
{
    clear(sum, c);
    for (size_t j = 0; j < c->height; j++)
        sum->parts[j] = partial_of(coefficient(a, j, c), &c->base);
}

INLINE void accumulate(accumulator *sum, words a, words b, const context *c)
{
    operand right[MOST_HEIGHT];
    for (size_t j = 0; j < c->height; j++)
        right[j] = operand_of(coefficient(b, j, c), &c->base);
    for (size_t i = 0; i < c->height; i++) {
        const operand left = operand_of(coefficient(a, i, c), &c->base);
        for (size_t j = 0; j < c->height; j++)
            sum->parts[i + j] = plus_product(sum->parts[i + j], left, right[j], &c->base);
    }
}

INLINE words finish(accumulator *sum, const context *c)
{
    partial *low = sum->parts, *high = low + c->height;
    for (size_t j = 0; j + 1 < c->height; j++) {
        low[j] = plus_product(low[j], c->constant, operand_of(reduced(high[j], &c->base), &c->base), &c->base);
        low[j + 1] = partial_sum(low[j + 1], high[j]);
    }
    words result = splat(0);
    for (size_t j = 0; j < c->height; j++)
        result = with_bits(result, bits_of(reduced(low[j], &c->base)), j, c);
    return result;
}

INLINE void multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const context c)
{
    for (size_t i = 0; i < n; i += LANES) {
        accumulator product;
        clear(&product, &c);
        accumulate(&product, load(a + i, n - i), load(b + i, n - i), &c);
        store(out + i, finish(&product, &c), n - i);
    }
}

/* A vector holds four of the problem's lanes, or four rows if it has only one. */
INLINE size_t lanes_of(const sf_products *shape) { return shape->lanes == 1 ? shape->rows : shape->lanes; }

INLINE void sum_products(sf_word *out, sf_mode mode, const sf_products shape, const context c)
{
    const size_t end = shape.rows * shape.lanes, run = lanes_of(&shape);
    for (size_t row = 0; row < end; row += run)
        for (size_t l = 0; l < run; l += LANES) {
            const size_t n = run - l;
            sf_word *to = out + row + l;
            accumulator sum;
            words value;
            if (mode == SF_ADD)
                start(&sum, load(to, n), &c);
            else
                clear(&sum, &c);
            for (ptrdiff_t k = 0;; start(&sum, value, &c)) {
                for (ptrdiff_t stop = (ptrdiff_t)sf_min(shape.count, (size_t)k + c.most_terms); k < stop; k++) {
                    const sf_word *b = shape.b + k * shape.b_step;
                    accumulate(&sum, load(shape.a + row + l + k * shape.a_step, n),
                               shape.lanes == 1 ? splat(*b) : load(b + l, n), &c);
                }
                value = finish(&sum, &c);
                if ((size_t)k == shape.count)
                    break;
            }
            store(to, mode == SF_SUBTRACT ? combined(load(to, n), value, true, &c) : value, n);
        }
}

/* Four geometric progressions: their present terms, and the matrices of the products with their ratios. */
typedef struct {
    element term;
    operand matrix[MOST_HEIGHT][MOST_HEIGHT];
    words next; /* the present terms in the private form */
} progressions;

INLINE words privately(words x, const context *c)
{
    words result = splat(0);
    for (size_t j = 0; j < c->height; j++)
        result = with_bits(result, private_bits(partial_of(coefficient(x, j, c), &c->base), &c->base), j, c);
    return result;
}

INLINE void begin(progressions *group, words starts, words ratios, const context *c)
{
    element row;
    for (size_t j = 0; j < c->height; j++)
        group->term.at[j] = coefficient(starts, j, c), row.at[j] = coefficient(ratios, j, c);
    group->next = privately(starts, c);
    for (size_t j = 0; j < c->height; j++)
        group->matrix[0][j] = operand_of(row.at[j], &c->base);
    /* Each row is y times the last, and y^height is y + constant. */
    for (size_t i = 1; i < c->height; i++) {
        const digit top = row.at[c->height - 1];
        for (size_t j = c->height - 1; j > 1; j--)
            row.at[j] = row.at[j - 1], group->matrix[i][j] = group->matrix[i - 1][j - 1];
        row.at[1] = reduced(partial_sum(partial_of(row.at[0], &c->base), partial_of(top, &c->base)), &c->base);
        row.at[0] = reduced(plus_product(ZERO, c->constant, group->matrix[i - 1][c->height - 1], &c->base), &c->base);
        for (size_t j = 0; j < 2; j++)
            group->matrix[i][j] = operand_of(row.at[j], &c->base);
    }
}

INLINE void advance(progressions *group, const context *c)
{
    operand term[MOST_HEIGHT];
    for (size_t i = 0; i < c->height; i++)
        term[i] = operand_of(group->term.at[i], &c->base);
    words next = splat(0);
    for (size_t j = 0; j < c->height; j++) {
        partial sum = ZERO;
        for (size_t i = 0; i < c->height; i++)
            sum = plus_product(sum, term[i], group->matrix[i][j], &c->base);
        group->term.at[j] = reduced(sum, &c->base);
        next = with_bits(next, private_bits(sum, &c->base), j, c);
    }
    group->next = next;
}

/* Residues side by side in a word. A sum that reaches p carries into its spare bit once `offsets` is added. */
typedef struct {
    words spare_bits, offsets, primes;
    __m128i shift;
} residues;

INLINE residues residues_of(const sf_field *field)
{
    const sf_tower *tower = (const void *)field->tables;
    const sf_word ones = tower->private_ones, shift = tower->private_bits - 1, primes = ones * *field->characteristic;
    return (residues){splat(ones << shift), splat((ones << shift) - primes), splat(primes),
                      _mm_cvtsi32_si128((int)shift)};
}

INLINE words private_sum(words a, words b, const residues *r)
{
    const words sum = _mm256_add_epi64(a, b);
    const words carries = _mm256_and_si256(_mm256_add_epi64(sum, r->offsets), r->spare_bits);
    const words wherever = _mm256_sub_epi64(carries, _mm256_srl_epi64(carries, r->shift));
    return _mm256_sub_epi64(sum, _mm256_and_si256(wherever, r->primes));
}

INLINE void transpose(words *x)
{
    const words a = _mm256_unpacklo_epi64(x[0], x[1]), b = _mm256_unpackhi_epi64(x[0], x[1]);
    const words c = _mm256_unpacklo_epi64(x[2], x[3]), d = _mm256_unpackhi_epi64(x[2], x[3]);
    x[0] = _mm256_permute2x128_si256(a, c, 0x20), x[1] = _mm256_permute2x128_si256(b, d, 0x20);
    x[2] = _mm256_permute2x128_si256(a, c, 0x31), x[3] = _mm256_permute2x128_si256(b, d, 0x31);
}

/* Up to GROUPS vectors of terms advance in turn, so that none waits for its own last product. */
INLINE void scatter_block(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                          const sf_word *ratios, size_t n, const residues *r, const context *c)
{
    progressions groups[GROUPS];
    words values[GROUPS][LANES];
    const size_t count = (n + LANES - 1) / LANES;
    for (size_t g = 0; g < count; g++)
        begin(groups + g, load(starts + g * LANES, n - g * LANES), load(ratios + g * LANES, n - g * LANES), c);
    for (size_t j = 0; j < width; j += LANES) {
        for (size_t step = 0; step < LANES; step++)
            for (size_t g = 0; g < count; g++) {
                values[g][step] = groups[g].next;
                if (j + step + 1 < width)
                    advance(groups + g, c);
            }
        for (size_t g = 0; g < count; g++)
            transpose(values[g]);
        for (size_t i = 0; i < n; i++) {
            sf_word *entries = table + cells[i] * width + j;
            store(entries, private_sum(load(entries, LANES), values[i / LANES][i % LANES], r), LANES);
        }
    }
}

INLINE void scatter_powers(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                           const sf_word *ratios, size_t n, const residues r, const context c)
{
    for (size_t i = 0; width > 1 && i < n; i += GROUPS * LANES)
        scatter_block(table, width, cells + i, starts + i, ratios + i, sf_min(GROUPS * LANES, n - i), &r, &c);
    for (size_t i = 0; width == 1 && i < n; i += LANES) {
        sf_word values[LANES];
        store(values, privately(load(starts + i, n - i), &c), LANES);
        for (size_t l = 0; l < sf_min(LANES, n - i); l++)
            store(table + cells[i + l], private_sum(splat(table[cells[i + l]]), splat(values[l]), &r), 1);
    }
}

#define SUMS(name, operation, subtracts, height)                                                                \
    KERNEL void name##_##operation(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field) \
    {                                                                                                           \
        if (n < LANES) {                                                                                        \
            field->scalar_ops->operation(out, a, b, n, field);                                                  \
            return;                                                                                             \
        }                                                                                                       \
        const context c = context_of(field, height);                                                            \
        for (size_t i = 0; i < n; i += LANES)                                                                   \
            store(out + i, combined(load(a + i, n - i), load(b + i, n - i), subtracts, &c), n - i);             \
    }

#define TOWER(name, height)                                                                                     \
    SUMS(name, add, false, height)                                                                              \
    SUMS(name, subtract, true, height)                                                                          \
    KERNEL void name##_multiply(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field) \
    {                                                                                                           \
        if (n < LANES)                                                                                          \
            field->scalar_ops->multiply(out, a, b, n, field);                                                   \
        else                                                                                                    \
            multiply(out, a, b, n, context_of(field, height));                                                  \
    }                                                                                                           \
    KERNEL void name##_sum(sf_word *out, sf_mode mode, const sf_products *products, const sf_field *field)      \
    {                                                                                                           \
        if (lanes_of(products) < LEAST_LANES || !repays_lanes(products->count, height))                         \
            field->scalar_ops->sum_products(out, mode, products, field);                                        \
        else                                                                                                    \
            sum_products(out, mode, *products, context_of(field, height));                                      \
    }                                                                                                           \
    KERNEL void name##_scatter(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,      \
                               const sf_word *ratios, size_t n, const sf_field *field)                          \
    {                                                                                                           \
        scatter_powers(table, width, cells, starts, ratios, n, residues_of(field), context_of(field, height));  \
    }                                                                                                           \
    static const sf_field_ops name = {                                                                          \
        .add = name##_add,                                                                                      \
        .subtract = name##_subtract,                                                                            \
        .multiply = name##_multiply,                                                                            \
        .sum_products = name##_sum,                                                                             \
        .invert = sf_extension_invert,                                                                          \
        .from_integers = sf_extension_from_integers,                                                            \
        .scatter_powers = name##_scatter,                                                                       \
        .settle = SETTLE,                                                                                       \
    }
