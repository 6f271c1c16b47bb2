#include "poly/shadow.h"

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
    ring->divisor[0] = 1;
    if (sf_is_scalar(field) || field->degree > 1)
        return false;
    ring->prime = sf_modulus_of(field);
    size_t size = 0;
    for (sf_word left = (sf_word)1 << LEAST_BITS; left > 0 || size < LEAST_DEGREE; left /= ring->prime.p)
        size++;
    if (degree < BREAK_EVEN + BREAK_EVEN_PER_COEFFICIENT * size)
        return false;
    ring->degree = size;
    sf_random_elements(ring->divisor, size, &seed, field);
    ring->divisor[size] = 1;
    return true;
}

/* By Horner's rule. A coefficient is reduced only when it overflows into the divisor's degree, or at the end. */
sf_shadow sf_shadow_times(const sf_shadow *a, const sf_word *b, size_t length, const sf_shadow_ring *ring)
{
    const size_t n = ring->degree;
    sf_wide sums[SF_LONGEST_SHADOW + 1]; /* that of x^i is at i + 1, after a zero */
    for (size_t i = 0; i <= n; i++)
        sums[i] = (sf_wide){0, 0};
    while (length-- > 0) {
        const sf_word overflow = ring->prime.p - sf_word_reduce(sums[n], ring->prime);
        for (size_t i = n; i-- > 0;) {
            sf_wide sum = sf_wide_sum(sums[i], sf_wide_product(b[length], a->coefficients[i]));
            sums[i + 1] = sf_wide_sum(sum, sf_wide_product(overflow, ring->divisor[i]));
        }
    }
    sf_shadow product;
    for (size_t i = 0; i < n; i++)
        product.coefficients[i] = sf_word_reduce(sums[i + 1], ring->prime);
    return product;
}

sf_shadow sf_shadow_of(const sf_word *a, size_t length, const sf_shadow_ring *ring)
{
    static const sf_shadow one = {{1}};
    return sf_shadow_times(&one, a, length, ring);
}

bool sf_has_shadow(const sf_word *a, size_t length, const sf_shadow *shadow, const sf_shadow_ring *ring)
{
    for (size_t i = 0; i < length; i++)
        if (a[i] >= ring->prime.p)
            return false;
    const sf_shadow actual = sf_shadow_of(a, length, ring);
    return memcmp(actual.coefficients, shadow->coefficients, ring->degree * sizeof(sf_word)) == 0;
}

sf_shadow sf_shadow_difference(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring)
{
    sf_shadow difference;
    for (size_t i = 0; i < ring->degree; i++)
        difference.coefficients[i] = sf_word_subtract(a->coefficients[i], b->coefficients[i], ring->prime.p);
    return difference;
}

sf_shadow sf_shadow_composed(const sf_shadow *a, const sf_shadow *b, const sf_shadow_ring *ring)
{
    sf_shadow sum = {{0}};
    for (size_t i = ring->degree; i-- > 0;) {
        sum = sf_shadow_times(&sum, b->coefficients, ring->degree, ring);
        sum.coefficients[0] = sf_word_add(sum.coefficients[0], a->coefficients[i], ring->prime.p);
    }
    return sum;
}

sf_shadow sf_shadow_frobenius(const sf_shadow_ring *ring)
{
    static const sf_word x[] = {0, 1};
    sf_shadow power = {{1}};
    for (size_t bit = sf_word_length(ring->prime.p); bit-- > 0;) {
        power = sf_shadow_times(&power, power.coefficients, ring->degree, ring);
        if (ring->prime.p >> bit & 1)
            power = sf_shadow_times(&power, x, 2, ring);
    }
    return power;
}
