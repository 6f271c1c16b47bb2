#include "univariate/roots.h"

/* A root is missed when another falls on the same root of unity, so a high order costs time but saves rounds. */
enum { WANTED_ORDER_PER_ROOT = 12, LEAST_ORDER_PER_ROOT = 2, CANDIDATES = 8, MOST_DISTANCE = 1 << 17 };

sf_word sf_divide_limbs(sf_word *quotient, const sf_word *number, size_t limbs, sf_word divisor)
{
    sf_word remainder = 0;
    for (size_t i = limbs; i-- > 0;) {
        if (remainder == 0) {
            remainder = number[i] % divisor;
            quotient[i] = number[i] / divisor;
            continue;
        }
        sf_word high = remainder << 32 | number[i] >> 32, low = high % divisor << 32 | (number[i] & 0xffffffff);
        quotient[i] = high / divisor << 32 | low / divisor;
        remainder = low % divisor;
    }
    return remainder;
}

/* A divisor of number - offset that suits the degree, or zero. Powers of two are tried first. */
static size_t suitable_divisor(const sf_word *number, size_t limbs, sf_word offset, size_t degree)
{
    sf_word unused[SF_MOST_WORDS + 1];
    size_t start = 1;
    while (start < WANTED_ORDER_PER_ROOT * degree)
        start *= 2;
    if (start >> 30 != 0)
        return 0;
    /* In a field so small that every element can be tried, the sieve needs no powers. */
    if (offset == 1 && number[0] <= 4 * start && limbs == 2 && number[1] == 0)
        return (size_t)number[0] - 1;
    for (size_t distance = 0; distance < sf_min(3 * start, MOST_DISTANCE); distance++) {
        if (sf_divide_limbs(unused, number, limbs, start + distance) == offset)
            return start + distance;
        if (distance + LEAST_ORDER_PER_ROOT * degree <= start &&
            sf_divide_limbs(unused, number, limbs, start - distance) == offset)
            return start - distance;
    }
    return 0;
}

/* Fills in the powers of a root of unity of exactly the order. */
static sf_status find_primitive_root(sf_unity *unity, sf_word *seed, const sf_field *field)
{
    sf_word drawn[CANDIDATES * SF_MOST_WORDS], roots[CANDIDATES * SF_MOST_WORDS];
    for (size_t draws = 0; draws < SF_MOST_DRAWS; draws++) {
        sf_random_elements(drawn, CANDIDATES, seed, field);
        SF_TRY(sf_power_all(roots, drawn, CANDIDATES, unity->exponent, field->words + 1, field));
        for (size_t i = 0; i < CANDIDATES; i++) {
            const sf_word *root = SF_AT(roots, i, field);
            SF_TRY(sf_geometric(unity->powers, NULL, root, unity->order, 1, field));
            size_t j = 1;
            while (j < unity->order && !sf_is_one(SF_AT(unity->powers, j, field), field))
                j++;
            if (j == unity->order && !sf_is_zero(root, 1, field))
                return SF_OK;
        }
    }
    return SF_FAULTY;
}

sf_status sf_choose_unity(sf_unity *unity, sf_scratch *scratch, size_t degree, sf_word *seed, const sf_field *field)
{
    const sf_word before = unity->order;
    /* Newton's identities divide by every integer up to the degree. */
    if (!sf_characteristic_exceeds(degree, field))
        return SF_OK;
    size_t order = before == 0 ? suitable_divisor(field->order, field->words + 1, 1, degree)
                               : suitable_divisor(&before, 1, 0, degree);
    if (order == 0 || order == before)
        return SF_OK;
    unity->order = order;
    sf_divide_limbs(unity->exponent, field->order, field->words + 1, order);
    if (before == 0) {
        unity->powers = sf_take_elements(scratch, order, field);
        unity->chirp = sf_take_elements(scratch, order + degree, field);
        unity->inverse_chirp = sf_take_elements(scratch, degree + 1, field);
        if (scratch->failed)
            return SF_NO_MEMORY;
        SF_TRY(find_primitive_root(unity, seed, field));
    } else {
        sf_copy_rows(unity->powers, 1, unity->powers, before / order, order, 1, field);
    }
    for (size_t j = 0, triangle = 0; j < order + degree; triangle += j++) {
        while (triangle >= order)
            triangle -= order;
        if (j % 1024 == 1023)
            SF_TRY(sf_poll(32 * 1024 * field->words));
        sf_copy(SF_AT(unity->chirp, j, field), SF_AT(unity->powers, triangle, field), 1, field);
        if (j <= degree)
            sf_copy(SF_AT(unity->inverse_chirp, j, field), SF_AT(unity->powers, (order - triangle) % order, field), 1,
                    field);
    }
    return SF_OK;
}
