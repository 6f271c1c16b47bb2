/* The cheap cases of a gcd, cheapest first. */
#include "small/gcd.h"

#include "small/criteria.h"

static sm_gcd of_normals(const sm_ring *ring, sm_poly f, sm_poly g);

static sm_gcd swapped(sm_gcd found) { return (sm_gcd){found.gcd, {found.cofactors[1], found.cofactors[0]}}; }
static sm_gcd coprime(const sm_ring *ring, sm_poly f, sm_poly g) { return (sm_gcd){sm_one(ring), {f, g}}; }

/* Takes the power with the fewest terms off the list, and gives its coefficient's normal form. */
static sm_poly take_shortest(const sm_ring *ring, sm_poly f, size_t variable, sm_power_count *powers, size_t *count)
{
    size_t shortest = 0;
    sm_spend(ring->work, (double)*count);
    for (size_t i = 1; i < *count; i++)
        shortest = powers[i].terms < powers[shortest].terms ? i : shortest;
    sm_power_count taken = powers[shortest];
    powers[shortest] = powers[--*count];
    return taken.terms == 1 ? sm_one(ring) : sm_normalize(ring, sm_coefficient(ring, f, variable, taken.exponent)).normal;
}

/* The gcd of f's coefficients in a variable, and of `other` if that has terms. Both are normal. */
static sm_gcd of_coefficients(const sm_ring *ring, sm_poly f, size_t variable, sm_poly other)
{
    sm_power_count *powers;
    size_t count = sm_count_powers(ring, f, variable, &powers);
    sm_gcd found = {.gcd = other.length ? other : take_shortest(ring, f, variable, powers, &count)};
    if (found.gcd.length == 1)
        return coprime(ring, f, other);
    /* The first gcd is most likely final, and so is one that has outlasted a step. One division shows it. */
    for (bool is_first = true, is_tried = false; count > 0; is_first = false) {
        sm_poly gcd = of_normals(ring, found.gcd, take_shortest(ring, f, variable, powers, &count)).gcd;
        if (gcd.length == 1)
            return coprime(ring, f, other);
        const bool is_same = sm_equal(gcd, found.gcd), is_due = is_first || (is_same && !is_tried);
        found.gcd = gcd, is_tried = is_due || is_same;
        if (is_due && sm_divide_within(ring, f, gcd, 2 * f.length, found.cofactors) == SM_EXACT)
            break;
    }
    return found;
}

static sm_gcd of_normals(const sm_ring *ring, sm_poly f, sm_poly g)
{
    if (f.length > g.length)
        return swapped(of_normals(ring, g, f));
    if (f.length == 1)
        return coprime(ring, f, g);
    if (sm_equal(f, g))
        return (sm_gcd){f, {sm_one(ring), sm_one(ring)}};
    if (sm_is_dense_univariate(ring, f) && sm_is_dense_univariate(ring, g))
        return sm_univariate_gcd(ring, f, g);
    /* A long quotient may run on far before it fails, so an image goes before it. */
    sm_poly quotient;
    sm_outcome outcome = sm_divide_within(ring, g, f, 2 * g.length, &quotient);
    if (outcome == SM_EXACT)
        return (sm_gcd){f, {sm_one(ring), quotient}};
    if (outcome == SM_INEXACT && sm_is_evidently_irreducible(ring, f))
        return coprime(ring, f, g);
    sm_monomial in_f = sm_extents_of(ring, f).high, in_g = sm_extents_of(ring, g).high;
    for (size_t v = 0; v < ring->variables; v++)
        if (sm_exponent(ring, in_f, v) != 0 && sm_exponent(ring, in_g, v) == 0)
            return of_coefficients(ring, f, v, g);
    for (size_t v = 0; v < ring->variables; v++)
        if (sm_exponent(ring, in_g, v) != 0 && sm_exponent(ring, in_f, v) == 0)
            return swapped(of_coefficients(ring, g, v, f));
    return sm_gcd_by_images(ring, f, g);
}

sm_gcd sm_content(const sm_ring *ring, sm_poly f, size_t variable)
{
    sm_gcd found = of_coefficients(ring, f, variable, (sm_poly){NULL, 0});
    if (found.cofactors[0].length == 0)
        found.cofactors[0] = sm_quotient(ring, f, found.gcd);
    return found;
}

/* The gcd of f and 0. */
static sm_gcd with_zero(const sm_ring *ring, sm_poly f, sm_poly zero)
{
    if (f.length == 0)
        return (sm_gcd){zero, {zero, zero}};
    sf_word lead = f.terms[0].coefficient, unit = ring->field ? lead : lead >> 63 ? 0 - (sf_word)1 : 1;
    sm_poly gcd = sm_scaled(ring, f, (sm_term){{{0, 0}}, ring->field ? sm_invert(ring->field, unit) : unit});
    return (sm_gcd){gcd, {sm_single(ring, (sm_term){{{0, 0}}, unit}), zero}};
}

sm_gcd sm_gcd_of(const sm_ring *ring, sm_poly f, sm_poly g, bool with_cofactors)
{
    if (f.length == 0 || g.length == 0)
        return g.length == 0 ? with_zero(ring, f, g) : swapped(with_zero(ring, g, f));
    sm_normalized inputs[2] = {sm_normalize(ring, f), sm_normalize(ring, g)};
    sm_term a = inputs[0].content, b = inputs[1].content;
    sm_term common = {sm_monomial_gcd(ring, a.monomial, b.monomial), sm_ring_one(ring)};
    if (ring->field == NULL)
        common.coefficient = sm_word_gcd(sm_magnitude(a.coefficient), sm_magnitude(b.coefficient));
    sm_gcd found = of_normals(ring, inputs[0].normal, inputs[1].normal);
    for (size_t i = 0; with_cofactors && i < 2; i++) {
        sm_term rest = {sm_over(inputs[i].content.monomial, common.monomial), inputs[i].content.coefficient};
        if (ring->field == NULL)
            rest.coefficient = (sf_word)(sm_signed(rest.coefficient) / (int64_t)common.coefficient);
        if (found.cofactors[i].length == 0)
            found.cofactors[i] = sm_quotient(ring, inputs[i].normal, found.gcd);
        found.cofactors[i] = sm_scaled(ring, found.cofactors[i], rest);
    }
    found.gcd = sm_scaled(ring, found.gcd, common);
    return found;
}
