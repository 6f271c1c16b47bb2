/* What one pass over the terms can do. */
#include "small/sparse.h"

enum { STEPS_PER_TERM = 4 };

/* Gives each variable its own bits or `least`, and `spare` more with the guard. False if two words do not hold them. */
static bool place_variables(sm_ring *ring, const uint8_t *bits, size_t least, size_t spare)
{
    size_t word = 0, used[2] = {0, 0};
    for (size_t v = 0; v < ring->variables; v++) {
        /* An exponent that fits is within the limit on degrees. */
        const size_t width = sf_min(sf_max(bits[v], least) + spare, 32);
        if (bits[v] >= width || (word += used[word] + width > 64) == 2)
            return false;
        ring->places[v] = (sm_place){(uint32_t)(((sf_word)1 << width) - 1), (uint16_t)word, (uint16_t)(used[word] += width)};
    }
    ring->guards[0] = ring->guards[1] = 0, ring->least_bits = 31, ring->is_even = true;
    for (sm_place *place = ring->places; place < ring->places + ring->variables; place++) {
        place->shift = (uint16_t)(used[place->word] - place->shift);
        ring->guards[place->word] |= (sf_word)(place->mask / 2 + 1) << place->shift;
        ring->least_bits = sf_min(ring->least_bits, sf_word_length(place->mask / 2));
        ring->is_even &= place->mask == ring->places->mask;
    }
    return true;
}

/* Equal widths leave the most room for a change of coordinates, and a spare bit leaves room for a product. */
void sm_make_ring(sm_ring *ring, sm_work *work, const sm_field *field, size_t variables, const uint8_t *bits)
{
    size_t most = 0;
    for (size_t v = 0; v < variables; v++)
        most = sf_max(most, bits[v]);
    ring->work = work, ring->field = field, ring->variables = variables;
    if (!place_variables(ring, bits, most, 2) && !place_variables(ring, bits, 0, 2) && !place_variables(ring, bits, 0, 1))
        sm_leave(work, SF_DECLINED);
}

/* The bits in which word k of a and of b differ, in the exponents where a is at least b. */
static inline sf_word difference_where_higher(const sm_ring *ring, size_t k, sf_word a, sf_word b)
{
    const sf_word guards = ring->guards[k], higher = ((a | guards) - b) & guards;
    sf_word mask = higher - (higher >> ring->least_bits);
    for (sf_word bits = ring->is_even ? 0 : higher >> ring->least_bits; bits != 0;)
        mask |= bits = bits >> 1 & ~guards;
    return (a ^ b) & mask;
}

sm_monomial sm_monomial_gcd(const sm_ring *ring, sm_monomial a, sm_monomial b)
{
    for (size_t k = 0; k < 2; k++)
        a.words[k] ^= difference_where_higher(ring, k, a.words[k], b.words[k]);
    return a;
}

sm_extents sm_extents_of(const sm_ring *ring, sm_poly f)
{
    sm_spend(ring->work, 1.5 * (double)f.length);
    sm_extents extents = {{{0, 0}}, {{0, 0}}};
    size_t words = f.length == 0 || ring->variables == 0 ? 0 : 1u + ring->places[ring->variables - 1].word;
    for (size_t k = 0; k < words; k++) {
        sf_word low = f.terms[0].monomial.words[k], high = low;
        for (size_t i = 1; i < f.length; i++) {
            sf_word word = f.terms[i].monomial.words[k];
            /* In a long polynomial, few terms move an extent. */
            if (((word - low) | (high - word)) & ring->guards[k]) {
                low ^= difference_where_higher(ring, k, low, word);
                high ^= difference_where_higher(ring, k, word, high);
            }
        }
        extents.low.words[k] = low, extents.high.words[k] = high;
    }
    return extents;
}

size_t sm_variables_by_degree(const sm_ring *ring, sm_monomial degrees, uint8_t *variables)
{
    size_t count = 0;
    for (size_t v = 0; v < ring->variables; v++) {
        size_t degree = sm_exponent(ring, degrees, v), k = count;
        if (degree == 0)
            continue;
        for (count++; k > 0 && sm_exponent(ring, degrees, variables[k - 1]) > degree; k--)
            variables[k] = variables[k - 1];
        variables[k] = (uint8_t)v;
    }
    return count;
}

sm_norms sm_norms_of(const sm_ring *ring, sm_poly f)
{
    sm_norms norms = {0, 0};
    for (size_t i = 0; ring->field == NULL && i < f.length; i++) {
        double magnitude = (double)(int64_t)sm_magnitude(f.terms[i].coefficient);
        norms.sum += magnitude;
        norms.height = magnitude > norms.height ? magnitude : norms.height;
    }
    return norms;
}

bool sm_equal(sm_poly f, sm_poly g)
{
    return f.length == g.length && memcmp(f.terms, g.terms, f.length * sizeof *f.terms) == 0;
}

sm_poly sm_new_poly(const sm_ring *ring, size_t length)
{
    sm_spend(ring->work, STEPS_PER_TERM * (double)length + 10);
    return (sm_poly){SM_NEW(ring->work, sm_term, length), length};
}

sm_poly sm_single(const sm_ring *ring, sm_term term)
{
    sm_poly f = sm_new_poly(ring, 1);
    f.terms[0] = term;
    return f;
}

static sf_word signed_content(sm_poly f)
{
    sf_word content = sm_magnitude(sm_last_term(f).coefficient);
    for (size_t i = 0; i + 1 < f.length && content != 1; i++)
        content = sm_word_gcd(sm_magnitude(f.terms[i].coefficient), content);
    return f.terms[0].coefficient >> 63 ? 0 - content : content;
}

sm_normalized sm_normalize(const sm_ring *ring, sm_poly f)
{
    sm_term content = {sm_last_term(f).monomial, ring->field ? f.terms[0].coefficient : signed_content(f)};
    for (size_t i = 0; i + 1 < f.length && !sm_is_one(content.monomial); i++)
        if (!sm_monomial_divides(ring, content.monomial, f.terms[i].monomial))
            content.monomial = sm_monomial_gcd(ring, content.monomial, f.terms[i].monomial);
    if (sm_is_one(content.monomial) && content.coefficient == sm_ring_one(ring))
        return (sm_normalized){content, f};
    if (f.length == 1)
        return (sm_normalized){content, sm_one(ring)};
    sm_poly normal = sm_new_poly(ring, f.length);
    sf_word unit = content.coefficient;
    bool has_inverse = ring->field || sm_magnitude(unit) == 1;
    sf_word inverse = ring->field ? sm_invert(ring->field, unit) : unit;
    for (size_t i = 0; i < f.length; i++) {
        sf_word c = f.terms[i].coefficient;
        normal.terms[i].monomial = sm_over(f.terms[i].monomial, content.monomial);
        normal.terms[i].coefficient =
            has_inverse ? sm_ring_mul(ring, c, inverse) : (sf_word)(sm_signed(c) / sm_signed(unit));
    }
    return (sm_normalized){content, normal};
}

static void require_short(const sm_ring *ring, double magnitude)
{
    if (!sm_is_short(magnitude))
        sm_leave(ring->work, SF_DECLINED);
}

sm_poly sm_scaled(const sm_ring *ring, sm_poly f, sm_term term)
{
    if (sm_is_one(term.monomial) && term.coefficient == sm_ring_one(ring))
        return f;
    require_short(ring, sm_norms_of(ring, f).height * (double)sm_magnitude(term.coefficient));
    sm_poly product = sm_new_poly(ring, f.length);
    for (size_t i = 0; i < f.length; i++) {
        product.terms[i].monomial = sm_times(f.terms[i].monomial, term.monomial);
        product.terms[i].coefficient = sm_ring_mul(ring, f.terms[i].coefficient, term.coefficient);
        if (!sm_fits(ring, product.terms[i].monomial))
            sm_leave(ring->work, SF_DECLINED);
    }
    return product;
}

sm_poly sm_plus(const sm_ring *ring, sm_poly f, sm_poly g)
{
    sm_poly sum = sm_new_poly(ring, f.length + g.length);
    size_t i = 0, j = 0;
    for (sum.length = 0; i < f.length || j < g.length;) {
        sm_term term;
        if (j == g.length || (i < f.length && sm_above(f.terms[i].monomial, g.terms[j].monomial)))
            term = f.terms[i++];
        else {
            term = g.terms[j++];
            if (i < f.length && sm_same(f.terms[i].monomial, term.monomial))
                term.coefficient = sm_ring_add(ring, term.coefficient, f.terms[i++].coefficient);
        }
        if (term.coefficient != 0)
            sum.terms[sum.length++] = term;
    }
    require_short(ring, sm_norms_of(ring, sum).height);
    return sum;
}

sm_poly sm_minus(const sm_ring *ring, sm_poly f, sm_poly g)
{
    return sm_plus(ring, f, sm_scaled(ring, g, (sm_term){{{0, 0}}, sm_ring_integer(ring, -1)}));
}

sm_poly sm_derivative(const sm_ring *ring, sm_poly f, size_t variable)
{
    require_short(ring, sm_norms_of(ring, f).height * (double)sm_exponent(ring, sm_extents_of(ring, f).high, variable));
    sm_poly derivative = sm_new_poly(ring, f.length);
    derivative.length = 0;
    for (size_t i = 0; i < f.length; i++) {
        sm_term term = f.terms[i];
        sf_word exponent = sm_ring_integer(ring, (int64_t)sm_exponent(ring, term.monomial, variable));
        if (exponent != 0)
            derivative.terms[derivative.length++] =
                (sm_term){sm_over(term.monomial, sm_variable_power(ring, variable, 1)),
                          sm_ring_mul(ring, term.coefficient, exponent)};
    }
    return derivative;
}

sm_poly sm_coefficient(const sm_ring *ring, sm_poly f, size_t variable, size_t exponent)
{
    sm_spend(ring->work, (double)f.length + 10);
    sm_mark mark = ring->work->top;
    sm_term *terms = SM_NEW(ring->work, sm_term, f.length);
    sm_monomial power = sm_variable_power(ring, variable, exponent);
    const sm_place place = ring->places[variable];
    size_t length = 0;
    for (size_t i = 0; i < f.length; i++)
        if (sm_exponent_at(place, f.terms + i) == exponent)
            terms[length++] = (sm_term){sm_over(f.terms[i].monomial, power), f.terms[i].coefficient};
    return (sm_poly){sm_rewind_keeping(ring->work, mark, terms, length * sizeof *terms), length};
}

/* The step depends on the high bits too, since exponents are often multiples of one power of two. */
static sm_power_count *slot_of(sm_power_count *slots, size_t mask, size_t exponent)
{
    size_t slot = exponent & mask;
    while (slots[slot].exponent != exponent && slots[slot].terms != 0)
        slot = (slot + ((size_t)((sf_word)exponent * 0x9e3779b97f4a7c15 >> 40) | 1)) & mask;
    return slots + slot;
}

size_t sm_count_powers(const sm_ring *ring, sm_poly f, size_t variable, sm_power_count **counts)
{
    sm_spend(ring->work, 2 * (double)f.length);
    size_t mask = sf_min(((size_t)1 << sf_word_length(f.length)) - 1, ring->places[variable].mask / 2), used = 0;
    sm_power_count *slots = *counts = SM_ZEROS(ring->work, sm_power_count, mask + 1);
    const sm_place place = ring->places[variable];
    for (size_t i = 0; i < f.length; i++) {
        size_t exponent = sm_exponent_at(place, f.terms + i);
        sm_power_count *found = slot_of(slots, mask, exponent);
        found->exponent = (uint32_t)exponent, found->terms++;
    }
    for (size_t slot = 0; slot <= mask; slot++) {
        slots[used] = slots[slot];
        used += slots[slot].terms != 0;
    }
    return used;
}
