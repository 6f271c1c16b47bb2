#include "small/criteria.h"

/* The one term whose exponent of the variable differs from that of all the others, or the length if there is none. */
static size_t apex_in(const sm_ring *ring, sm_poly f, size_t variable)
{
    size_t first = sm_exponent(ring, f.terms[0].monomial, variable), apex = f.length;
    size_t common = f.length > 2 && first == sm_exponent(ring, f.terms[2].monomial, variable)
                        ? first
                        : sm_exponent(ring, f.terms[1].monomial, variable);
    for (size_t i = 0; i < f.length; i++)
        if (sm_exponent(ring, f.terms[i].monomial, variable) != common) {
            if (apex != f.length)
                return f.length;
            apex = i;
        }
    return apex;
}

/* Gao, Absolute irreducibility of polynomials via Newton polytopes (2001), theorem 4.2: a pyramid is indecomposable if
 * the edges from its apex have no common divisor. Here one variable tells the apex from the base. */
static bool is_primitive_pyramid(const sm_ring *ring, sm_poly f)
{
    sm_spend(ring->work, (double)(ring->variables * f.length));
    for (size_t v = 0; v < ring->variables; v++) {
        size_t apex = apex_in(ring, f, v);
        if (apex == f.length)
            continue;
        sm_poly base = sm_coefficient(ring, f, v, sm_exponent(ring, f.terms[apex == 0].monomial, v));
        sm_monomial power = sm_variable_power(ring, v, sm_exponent(ring, f.terms[apex == 0].monomial, v));
        /* The base's ends in lex order are vertices, and each extreme exponent is that of some vertex. */
        sm_extents extents = sm_extents_of(ring, base);
        sm_monomial corners[] = {base.terms[0].monomial, sm_last_term(base).monomial, extents.low, extents.high};
        sf_word divisor = 0;
        for (size_t i = 0; i < 4; i++)
            for (size_t u = 0; u < ring->variables; u++) {
                sf_word edge = sm_exponent(ring, sm_times(corners[i], power), u) - (sf_word)sm_exponent(ring, f.terms[apex].monomial, u);
                if ((divisor = sm_word_gcd(sm_magnitude(edge), divisor)) == 1)
                    return true;
            }
    }
    return false;
}

/* Three or more independent monomials make f a pullback of 1 + y1 + ... + yk along a separable cover of the torus. By
 * Kummer theory that is irreducible. Over ZZ, independence modulo any prime shows independence. */
static bool is_simplex(const sm_ring *ring, sm_poly f)
{
    size_t n = ring->variables, count = f.length - 1;
    if (count < 2 || count > n)
        return false;
    const sm_field field = ring->field ? *ring->field : sm_field_for_integers(SM_PRIME_BITS, 0);
    sm_spend(ring->work, 4 * (double)(count * count * n));
    sf_word *edges = SM_NEW(ring->work, sf_word, count * n);
    size_t *pivots = SM_NEW(ring->work, size_t, count);
    for (size_t i = 0; i < count; i++) {
        sf_word *edge = edges + i * n;
        for (size_t v = 0; v < n; v++)
            edge[v] = sm_from_integer(&field, (int64_t)sm_exponent(ring, f.terms[i].monomial, v) -
                                                  (int64_t)sm_exponent(ring, sm_last_term(f).monomial, v));
        for (size_t j = 0; j < i; j++) {
            sf_word scale = edges[j * n + pivots[j]], multiple = edge[pivots[j]];
            for (size_t v = 0; multiple != 0 && v < n; v++)
                edge[v] = sm_sub(&field, sm_mul(&field, scale, edge[v]), sm_mul(&field, multiple, edges[j * n + v]));
        }
        for (pivots[i] = 0; edge[pivots[i]] == 0;)
            if (++pivots[i] == n)
                return false;
    }
    return true;
}

bool sm_is_evidently_irreducible(const sm_ring *ring, sm_poly f)
{
    return is_primitive_pyramid(ring, f) || is_simplex(ring, f);
}
