/* Operations on vectors of elements, over any field. */
#include "field/composite.h"

/* Montgomery's trick as a tree, so that its products are vector products. `products` has room for n + 64. */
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

void sf_power_all(sf_word *out, const sf_word *a, size_t n, const sf_word *exponent, size_t limbs,
                  const sf_field *field)
{
    size_t bit = 64 * limbs;
    while (bit > 0 && !(exponent[(bit - 1) / 64] >> (bit - 1) % 64 & 1))
        bit--;
    if (bit-- == 0) {
        sf_set_one(out, n, field);
        return;
    }
    sf_copy(out, a, n, field);
    while (bit-- > 0) {
        sf_multiply(out, out, out, n, field);
        if (exponent[bit / 64] >> bit % 64 & 1)
            sf_multiply(out, out, a, n, field);
    }
}

void sf_geometric(sf_word *out, const sf_word *starts, const sf_word *ratios, size_t count, size_t lanes,
                  const sf_field *field)
{
    if (count == 0)
        return;
    if (starts == NULL)
        sf_set_one(out, lanes, field);
    else
        sf_copy(out, starts, lanes, field);
    if (lanes == 1) {
        sf_word leap[SF_MOST_WORDS];
        sf_copy(leap, ratios, 1, field);
        for (size_t known = 1; known < count; known *= 2) {
            sf_scale(SF_AT(out, known, field), SF_SET, out, leap, sf_min(known, count - known), 1, field);
            sf_multiply(leap, leap, leap, 1, field);
        }
        return;
    }
    for (size_t j = 1; j < count; j++)
        sf_multiply(SF_AT(out, j * lanes, field), SF_AT(out, (j - 1) * lanes, field), ratios, lanes, field);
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
    /* One limb more than the prime makes the bias negligible. */
    sf_word integer[SF_MOST_WORDS + 1];
    for (size_t i = 0; i < n; i++) {
        for (size_t limb = 0; limb <= field->words; limb++)
            integer[limb] = next_random(seed);
        if (field->degree > 1)
            sf_extension_from_random(SF_AT(out, i, field), integer, field);
        else
            field->ops->from_integers(SF_AT(out, i, field), integer, field->words + 1, 1, field);
    }
}
