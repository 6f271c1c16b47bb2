/* a x^2 + b x + c, without content, splits just where b^2 - 4 a c is a square s^2. Then 2 a x + b + s is a multiple of
 * a factor. */
#include "small/dense.h"
#include "small/gcd.h"
#include "small/pieces.h"

#include <math.h>

/* Lifting costs about as much as this many products of terms, plus the cube of the highest degree. */
enum { PRODUCTS_IN_ANY_LIFT = 400 };

/* The root of a nonzero coefficient, or 0 if it has none in the ring. */
static sf_word root_of(const sm_ring *ring, sf_word square)
{
    if (ring->field == NULL) {
        sf_word root = square >> 63 ? 0 : (sf_word)(sqrt((double)square) + 0.5);
        return root * root == square ? root : 0;
    }
    sm_field field = sm_prime_subfield(ring->field);
    if (square == field.one)
        return square;
    if (sm_power(&field, square, field.p / 2) != field.one)
        return 0;
    sm_dense factors[2];
    sm_dense_factors(ring->work, &field, (sm_dense){(sf_word[]){sm_negate(&field, square), 0, field.one}, 3}, factors);
    return factors[0].at[0];
}

static sm_term constant(const sm_ring *ring, int64_t value)
{
    return (sm_term){{{0, 0}}, sm_ring_integer(ring, value)};
}

static sm_poly discriminant(const sm_ring *ring, sm_poly a, sm_poly b, sm_poly c)
{
    return sm_plus(ring, sm_product(ring, b, b), sm_product(ring, sm_scaled(ring, a, constant(ring, -4)), c));
}

static sm_poly end_of(sm_poly f, bool last)
{
    return f.length == 0 ? f : (sm_poly){f.terms + (last ? f.length - 1 : 0), 1};
}

/* Whether the first or the last term of the discriminant is evident, and is no square. */
static bool has_nonsquare_end(const sm_ring *ring, sm_poly a, sm_poly b, sm_poly c)
{
    for (int last = 0; last < 2; last++) {
        sm_poly ends = discriminant(ring, end_of(a, last), end_of(b, last), end_of(c, last)), root;
        if (ends.length == 0)
            continue;
        sm_poly end = end_of(ends, last);
        sf_word lead = root_of(ring, end.terms[0].coefficient);
        if (lead == 0 || sm_square_root(ring, end, lead, &root) == SM_INEXACT)
            return true;
    }
    return false;
}

static bool repays_discriminant(const sm_ring *ring, sm_monomial degrees, sm_poly a, sm_poly b, sm_poly c)
{
    size_t degree = 0; /* GCC 12 for aarch64 crashes on this loop with fmax */
    for (size_t v = 0; v < ring->variables; v++)
        degree = sf_max(degree, sm_exponent(ring, degrees, v));
    const double highest = (double)degree;
    return (double)b.length * (double)b.length + (double)a.length * (double)c.length <=
           PRODUCTS_IN_ANY_LIFT + highest * highest * highest;
}

bool sm_split_quadratic(const sm_ring *ring, const sm_piece *piece, size_t variable, sm_pieces *found)
{
    sm_poly f = piece->poly;
    sm_monomial degrees = sm_extents_of(ring, f).high;
    double norm = sm_norms_of(ring, f).sum;
    if ((ring->field && ring->field->p == 2) || !sm_fits(ring, sm_times(degrees, degrees)) ||
        !sm_is_short(2 * norm * norm))
        return false;
    sm_poly a = sm_coefficient(ring, f, variable, 2), b = sm_coefficient(ring, f, variable, 1);
    sm_poly c = sm_coefficient(ring, f, variable, 0), root = {NULL, 0};
    sm_outcome outcome = SM_INEXACT;
    if (!has_nonsquare_end(ring, a, b, c)) {
        if (!repays_discriminant(ring, degrees, a, b, c))
            return false;
        sm_poly square = discriminant(ring, a, b, c);
        sf_word lead = square.length == 0 ? 0 : root_of(ring, square.terms[0].coefficient);
        outcome = square.length == 0 ? SM_EXACT : lead == 0 ? SM_INEXACT : sm_square_root(ring, square, lead, &root);
    }
    if (outcome == SM_UNDECIDED)
        return false;
    if (outcome == SM_INEXACT) {
        sm_add_piece(ring, found, piece, f)->is_irreducible = true;
        return true;
    }
    sm_gcd linear = sm_gcd_of(ring, sm_scaled(ring, a, constant(ring, 2)), sm_plus(ring, b, root), true);
    sm_term x = {sm_variable_power(ring, variable, 1), sm_ring_one(ring)};
    sm_poly top = sm_scaled(ring, linear.cofactors[0], x);
    sm_poly factor = sm_normalize(ring, sm_plus(ring, top, linear.cofactors[1])).normal;
    sm_poly other = sm_quotient(ring, f, factor);
    sm_piece *first = sm_add_piece(ring, found, piece, factor);
    first->is_irreducible = true;
    if (sm_equal(other, factor))
        first->multiplicity *= 2;
    else
        sm_add_piece(ring, found, piece, other)->is_irreducible = true;
    return true;
}
