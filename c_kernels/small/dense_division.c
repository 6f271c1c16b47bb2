/* Division where the remainder has a place for every monomial within its degrees, so that no product needs a search. */
#include "small/division.h"

#include <math.h>

/* The box's cost for each place against the hash table's for each product, and a size that stays in the cache. */
enum { PLACES_PER_PRODUCT = 2, LEAST_DIVISOR_TERMS = 6, MOST_PLACES = 1 << 18 };

bool sm_box_repays(const sm_ring *ring, sm_monomial degrees, sm_poly f, sm_poly g)
{
    if (g.length < LEAST_DIVISOR_TERMS)
        return false;
    double places = 1;
    for (size_t v = 0; v < ring->variables; v++)
        places *= (double)(sm_exponent(ring, degrees, v) + 1);
    /* A dividend that fills much of its box has many products for each term. */
    double terms = (double)f.length, overlap = fmax(1, (double)g.length * terms / places / 4);
    return places <= MOST_PLACES && places <= PLACES_PER_PRODUCT * terms * (2 + overlap);
}

typedef struct {
    size_t count;
    uint8_t variables[SM_MOST_VARIABLES];
    uint32_t radices[SM_MOST_VARIABLES];
} box;

static uint32_t place_of(const sm_ring *ring, const box *b, sm_monomial m)
{
    uint32_t place = 0;
    for (size_t k = 0; k < b->count; k++)
        place = place * b->radices[k] + (uint32_t)sm_exponent(ring, m, b->variables[k]);
    return place;
}

static sm_monomial monomial_at(const sm_ring *ring, const box *b, uint32_t place)
{
    sm_monomial m = {{0, 0}};
    for (size_t k = b->count; k-- > 0; place /= b->radices[k])
        m = sm_times(m, sm_variable_power(ring, b->variables[k], place % b->radices[k]));
    return m;
}

/* Terms of the divisor at consecutive places, in ascending order. */
typedef struct {
    uint32_t depth, length; /* how far the first lies below the divisor's leading term */
    const sf_word *coefficients;
} run;

static size_t runs_of(const sm_ring *ring, const box *b, sm_poly g, run *runs)
{
    sf_word *coefficients = SM_NEW(ring->work, sf_word, g.length);
    uint32_t top = place_of(ring, b, g.terms[0].monomial);
    size_t count = 0;
    for (size_t i = g.length; i-- > 1; coefficients++) {
        uint32_t depth = top - place_of(ring, b, g.terms[i].monomial);
        *coefficients = sm_ring_negate(ring, g.terms[i].coefficient);
        if (count > 0 && runs[count - 1].depth - runs[count - 1].length == depth)
            runs[count - 1].length++;
        else
            runs[count++] = (run){depth, 1, coefficients};
    }
    return count;
}

sm_outcome sm_divide_in_box(const sm_ring *ring, sm_monomial degrees, sm_poly f, sm_poly g,
                            const sm_term_divisor *divisor, sm_poly *quotient)
{
    sm_work *work = ring->work;
    const sm_field *field = ring->field;
    box b;
    b.count = 0;
    for (size_t v = 0; v < ring->variables; v++)
        if ((b.radices[b.count] = (uint32_t)sm_exponent(ring, degrees, v) + 1) > 1)
            b.variables[b.count++] = (uint8_t)v;
    size_t places = place_of(ring, &b, f.terms[0].monomial) + 1;
    sm_spend(work, (double)(places + (f.length + g.length) * (b.count + 2)));
    sm_sum *sums = SM_ZEROS(work, sm_sum, field ? places : 0);
    sf_word *integers = SM_ZEROS(work, sf_word, field ? 0 : places);
    for (const sm_term *term = f.terms; term < f.terms + f.length; term++)
        if (field)
            sums[place_of(ring, &b, term->monomial)] = sm_sum_of(field, term->coefficient);
        else
            integers[place_of(ring, &b, term->monomial)] = term->coefficient;
    run *runs = SM_NEW(work, run, g.length), *end = runs + runs_of(ring, &b, g, runs);
    double steps = (field ? sm_product_steps(field) : 0.7) * (double)g.length + 2 * (double)(end - runs) + 30;
    for (size_t place = places; place-- > 0;) {
        sm_term term = {.coefficient = field ? sm_reduced(field, sums[place]) : integers[place]};
        if (term.coefficient == 0)
            continue;
        term.monomial = monomial_at(ring, &b, (uint32_t)place);
        sm_outcome outcome = sm_extend_quotient(ring, divisor, &term, quotient);
        if (outcome != SM_EXACT)
            return outcome;
        sm_spend(work, steps);
        for (const run *r = runs; field && r < end; r++)
            sm_accumulate(field, sums + place - r->depth, term.coefficient, r->coefficients, r->length);
        for (const run *r = runs; !field && r < end; r++)
            for (size_t i = 0, start = place - r->depth, length = r->length; i < length; i++)
                integers[start + i] += term.coefficient * r->coefficients[i];
    }
    return SM_EXACT;
}
