#include "poly/shadow.h"

#include "poly/poly.h"
#include "runtime/wide.h"

enum { LEAST_BITS = 40 };

/* Squarings in GF(p) itself can erase an error, when p - 1 has many factors of two. */
enum { LEAST_DEGREE = 2 };

/* Roughly the degree from which the checked vector operations beat the scalar ones. */
enum { BREAK_EVEN = 14, BREAK_EVEN_PER_COEFFICIENT = 3 };

/* No result depends on it. */
static _Thread_local sf_word seed;

bool sf_draw_shadow_ring(sf_shadow_ring *ring, size_t degree, const sf_field *field)
{
    ring->degree = 0;
    if (sf_is_scalar(field) || field->degree > 1)
        return false;
    size_t n = 0;
    for (sf_word left = field->words > 1 ? 0 : (sf_word)1 << LEAST_BITS; left > 0; left /= *field->characteristic)
        n++;
    n = sf_max(n, LEAST_DEGREE);
    if (degree < BREAK_EVEN + BREAK_EVEN_PER_COEFFICIENT * n || n * field->words > SF_SHADOW_WORDS)
        return false;
    ring->field = sf_scalar_field(field), field = &ring->field;
    ring->degree = n, ring->rows = sf_min(2 * n + sf_square_root(degree), SF_SHADOW_POWERS);
    sf_random_elements(ring->divisor, n, &seed, field);
    sf_set_one(SF_AT(ring->divisor, n, field), 1, field);
    sf_set_zero(ring->powers, n * ring->rows, field);
    ring->powers[0] = 1;
    for (sf_word *row = ring->powers; row < SF_ROW(ring->powers, ring->rows - 1, n, field); row = SF_AT(row, n, field)) {
        sf_copy(SF_AT(row, n + 1, field), row, n - 1, field);
        sf_scale(SF_AT(row, n, field), SF_SUBTRACT, ring->divisor, SF_AT(row, n - 1, field), n, 1, field);
    }
    return true;
}

/* By Horner's rule, on blocks that the table of powers covers together with the remainder so far. */
sf_shadow sf_shadow_of(const sf_word *a, size_t length, const sf_shadow_ring *ring)
{
    const sf_field *field = &ring->field;
    const size_t n = ring->degree;
    sf_shadow shadow = {{0}};
    sf_word block[SF_SHADOW_POWERS * SF_SHADOW_WORDS / LEAST_DEGREE];
    for (size_t carried = 0, step; length > 0; length -= step, carried = n) {
        step = sf_min(length, ring->rows - carried);
        sf_copy(block, SF_AT(a, length - step, field), step, field);
        sf_copy(SF_AT(block, step, field), shadow.coefficients, carried, field);
        sf_copy(shadow.coefficients, block, sf_min(n, step + carried), field);
        sf_products overflows = {SF_ROW(ring->powers, n, n, field), SF_AT(block, n, field), (ptrdiff_t)n, 1, step + carried - n, n, 1};
        if (step + carried > n)
            sf_sum_products(shadow.coefficients, SF_ADD, overflows, field);
    }
    return shadow;
}

sf_shadow sf_shadow_times(const sf_shadow *a, const sf_word *b, size_t length, const sf_shadow_ring *ring)
{
    const sf_field *field = &ring->field;
    const size_t n = ring->degree;
    if (length > n || length == 0) {
        const sf_shadow reduced = sf_shadow_of(b, length, ring);
        return sf_shadow_times(a, reduced.coefficients, n, ring);
    }
    sf_word padded[3 * SF_SHADOW_WORDS], product[2 * SF_SHADOW_WORDS];
    sf_set_zero(padded, 3 * n, field);
    sf_copy(SF_AT(padded, n, field), a->coefficients, n, field);
    sf_sum_products(product, SF_SET, (sf_products){SF_AT(padded, n, field), b, -1, 1, length, n + length - 1, 1}, field);
    return sf_shadow_of(product, n + length - 1, ring);
}

bool sf_has_shadow(const sf_word *a, size_t length, const sf_shadow *shadow, const sf_shadow_ring *ring)
{
    /* Longer elements come from scalar operations alone. */
    for (size_t i = 0; ring->field.words == 1 && i < length; i++)
        if (a[i] >= *ring->field.characteristic)
            return false;
    const sf_shadow actual = sf_shadow_of(a, length, ring);
    return memcmp(actual.coefficients, shadow->coefficients, ring->degree * ring->field.words * sizeof(sf_word)) == 0;
}

sf_shadow sf_shadow_difference(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring)
{
    sf_shadow difference;
    sf_subtract(difference.coefficients, a->coefficients, b->coefficients, ring->degree, &ring->field);
    return difference;
}

sf_shadow sf_shadow_composed(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring)
{
    sf_shadow sum = {{0}};
    for (size_t i = ring->degree; i-- > 0;) {
        sum = sf_shadow_times(&sum, b->coefficients, ring->degree, ring);
        sf_add(sum.coefficients, sum.coefficients, SF_AT(a->coefficients, i, &ring->field), 1, &ring->field);
    }
    return sum;
}

sf_shadow sf_shadow_variable(const sf_shadow_ring *ring)
{
    sf_shadow x = {{0}};
    x.coefficients[ring->field.words] = 1;
    return x;
}

sf_shadow sf_shadow_frobenius(const sf_shadow_ring *ring)
{
    const sf_word *p = ring->field.characteristic;
    const sf_shadow x = sf_shadow_variable(ring);
    sf_shadow power = x;
    for (size_t top = ring->field.words - 1, bit = 64 * top + sf_word_length(p[top]) - 1; bit-- > 0;) {
        power = sf_shadow_times(&power, power.coefficients, ring->degree, ring);
        if (p[bit / 64] >> bit % 64 & 1)
            power = sf_shadow_times(&power, x.coefficients, 2, ring);
    }
    return power;
}
