/* Operations on vectors of elements, over any field. */
#include "field/composite.h"

enum { WORK_AT_ONCE = 1 << 22 };

/* How many of n items, which take `products` each, to do before a poll. */
static size_t piece_of(size_t n, size_t products, const sf_field *field)
{
    const size_t work = products * field->words * field->words;
    return n * work <= WORK_AT_ONCE ? n : WORK_AT_ONCE / work + 1;
}

sf_status sf_multiply_all(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    for (size_t done = 0, size; done < n; done += size) {
        size = piece_of(n - done, 1, field);
        sf_multiply(SF_AT(out, done, field), SF_AT(a, done, field), SF_AT(b, done, field), size, field);
        SF_TRY(sf_poll(size * field->words * field->words));
    }
    return SF_OK;
}

sf_status sf_sum_all(sf_word *out, sf_mode mode, sf_products products, const sf_field *field)
{
    const size_t per_row = products.count * products.lanes;
    for (size_t left = products.rows; left > 0; left -= products.rows) {
        products.rows = piece_of(left, per_row, field);
        sf_sum_products(out, mode, products, field);
        SF_TRY(sf_poll(products.rows * per_row * field->words * field->words));
        out = SF_AT(out, products.rows * products.lanes, field);
        products.a = SF_AT(products.a, products.rows * products.lanes, field);
    }
    return SF_OK;
}

sf_status sf_scale_all(sf_word *out, const sf_word *a, const sf_word *factors, size_t rows, size_t lanes,
                       const sf_field *field)
{
    sf_products products = {.a = a, .b = factors, .count = 1, .rows = rows, .lanes = lanes};
    return sf_sum_all(out, SF_SET, products, field);
}

sf_status sf_scatter_all(sf_word *table, size_t width, const uint32_t *cells, const sf_word *starts,
                         const sf_word *ratios, size_t n, const sf_field *field)
{
    for (size_t done = 0, size; done < n; done += size) {
        size = piece_of(n - done, width, field);
        field->ops->scatter_powers(table, width, cells + done, SF_AT(starts, done, field), SF_AT(ratios, done, field),
                                   size, field);
        SF_TRY(sf_poll(size * width * field->words * field->words));
    }
    return SF_OK;
}

/* Montgomery's trick as a tree, so that its products are vector products. `products` has room for 2 n. */
static sf_status invert_halves(sf_word *out, const sf_word *a, size_t n, sf_word *products, const sf_field *field)
{
    if (n == 1) {
        if (sf_is_zero(a, 1, field))
            return SF_UNLUCKY;
        field->ops->invert(out, a, field);
        return SF_OK;
    }
    size_t pairs = n / 2, half = n - pairs;
    sf_multiply(products, a, SF_AT(a, half, field), pairs, field);
    sf_copy(SF_AT(products, pairs, field), SF_AT(a, pairs, field), half - pairs, field);
    SF_TRY(invert_halves(products, products, half, SF_AT(products, half, field), field));
    sf_word *second = SF_AT(products, half, field);
    sf_multiply(second, products, a, pairs, field);
    sf_multiply(out, products, SF_AT(a, half, field), pairs, field);
    sf_copy(SF_AT(out, pairs, field), SF_AT(products, pairs, field), half - pairs, field);
    sf_copy(SF_AT(out, half, field), second, pairs, field);
    return SF_OK;
}

sf_status sf_invert_all(sf_word *out, const sf_word *a, size_t n, const sf_field *field)
{
    enum { ROOM = 32 * SF_MOST_WORDS };
    sf_word products[ROOM];
    size_t most = ROOM / field->words / 2;
    for (size_t done = 0; done < n; done += most) {
        size_t size = sf_min(most, n - done);
        SF_TRY(invert_halves(SF_AT(out, done, field), SF_AT(a, done, field), size, products, field));
        SF_TRY(sf_poll(4 * size * field->words * field->words));
    }
    return SF_OK;
}

static bool has_bit(const sf_word *exponent, size_t bit) { return exponent[bit / 64] >> bit % 64 & 1; }

/* Sets `out` to the power for the exponent's top bit, and returns how many bits are below that. */
static size_t start_power(sf_word *out, const sf_word *a, size_t n, const sf_word *exponent, size_t limbs,
                          const sf_field *field)
{
    for (size_t bit = 64 * limbs; bit-- > 0;)
        if (has_bit(exponent, bit)) {
            sf_copy(out, a, n, field);
            return bit;
        }
    sf_set_one(out, n, field);
    return 0;
}

sf_status sf_power_all(sf_word *out, const sf_word *a, size_t n, const sf_word *exponent, size_t limbs,
                       const sf_field *field)
{
    for (size_t bit = start_power(out, a, n, exponent, limbs, field); bit-- > 0;) {
        SF_TRY(sf_multiply_all(out, out, out, n, field));
        if (has_bit(exponent, bit))
            SF_TRY(sf_multiply_all(out, out, a, n, field));
    }
    return SF_OK;
}

void sf_extension_power(sf_word *out, const sf_word *a, const sf_word *exponent, const sf_field *field)
{
    for (size_t bit = start_power(out, a, 1, exponent, field->words, field); bit-- > 0;) {
        sf_multiply(out, out, out, 1, field);
        if (has_bit(exponent, bit))
            sf_multiply(out, out, a, 1, field);
    }
}

sf_status sf_geometric(sf_word *out, const sf_word *starts, const sf_word *ratios, size_t count, size_t lanes,
                       const sf_field *field)
{
    if (count == 0)
        return SF_OK;
    if (starts == NULL)
        sf_set_one(out, lanes, field);
    else
        sf_copy(out, starts, lanes, field);
    if (lanes == 1) {
        sf_word leap[SF_MOST_WORDS];
        sf_copy(leap, ratios, 1, field);
        for (size_t known = 1; known < count; known *= 2) {
            SF_TRY(sf_scale_all(SF_AT(out, known, field), out, leap, sf_min(known, count - known), 1, field));
            sf_multiply(leap, leap, leap, 1, field);
        }
        return SF_OK;
    }
    for (sf_word *row = out; --count > 0; row = SF_AT(row, lanes, field))
        SF_TRY(sf_multiply_all(SF_AT(row, lanes, field), row, ratios, lanes, field));
    return SF_OK;
}

/* SplitMix64, by Steele, Lea and Flood (2014). */
static sf_word next_random(sf_word *seed)
{
    sf_word z = *seed += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

void sf_random_elements(sf_word *out, size_t n, sf_word *seed, const sf_field *field)
{
    if (field->degree > 1 && field->constants[SF_PARTS] == 0) {
        const sf_extension *extension = (const void *)field->tables;
        sf_random_elements(out, n * field->degree, seed, extension->base);
        return;
    }
    /* One limb more than the prime makes the bias negligible. */
    sf_word integer[SF_MOST_WORDS + 1];
    const sf_field scalar = sf_scalar_field(field);
    for (size_t i = 0; i < n; i++) {
        for (size_t limb = 0; limb <= field->words; limb++)
            integer[limb] = next_random(seed);
        if (field->degree > 1)
            sf_extension_from_random(SF_AT(out, i, field), integer, field);
        else
            scalar.ops->from_integers(SF_AT(out, i, field), integer, field->words + 1, 1, &scalar);
    }
}

void sf_field_add(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    field->ops->add(out, a, b, n, field);
}

void sf_field_subtract(sf_word *out, const sf_word *a, const sf_word *b, size_t n, const sf_field *field)
{
    field->ops->subtract(out, a, b, n, field);
}

void sf_field_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    field->ops->from_integers(out, integers, limbs, n, field);
}

void sf_make_field_scalar(sf_field *field) { *field = sf_scalar_field(field); }
