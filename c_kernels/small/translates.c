/* Splitting a sparse product without an image, and so at any degree. The method is our own.
 *
 * Where few products of terms collide, g h is one translate of g for each term of h. Its two greatest terms have the
 * ratio of two terms of one factor, say h. So the terms that have a partner in that ratio are a translate of g. */
#include "small/pieces.h"

/* So many stray partners, and one for every so many terms, show that most products collide. */
enum { LEAST_STRAYS = 200, TERMS_PER_STRAY = 4 };

/* The terms of f that have a partner in the ratio of `higher` to `lower`, or none if f is too dense. Over ZZ, products
 * wrap around harmlessly. */
static sm_poly with_partners(const sm_ring *ring, sm_poly f, sm_term higher, sm_term lower)
{
    sm_poly found = {SM_NEW(ring->work, sm_term, f.length), 0};
    size_t j = 1, strays = 0;
    for (size_t i = 0; j < f.length && strays < LEAST_STRAYS + i / TERMS_PER_STRAY; i++) {
        sm_monomial left = sm_times(f.terms[i].monomial, lower.monomial), right;
        while (sm_above(right = sm_times(f.terms[j].monomial, higher.monomial), left) && ++j < f.length)
            continue;
        if (!sm_same(left, right))
            continue;
        if (sm_ring_mul(ring, f.terms[i].coefficient, lower.coefficient) ==
            sm_ring_mul(ring, f.terms[j].coefficient, higher.coefficient))
            found.terms[found.length++] = f.terms[i];
        else
            strays++;
    }
    sm_spend(ring->work, 4 * (double)j + 10);
    return (sm_poly){found.terms, j < f.length ? 0 : found.length};
}

bool sm_split_by_translates(const sm_ring *ring, const sm_piece *piece, sm_pieces *found)
{
    sm_poly f = piece->poly, cofactor;
    size_t last = f.length - 1;
    if (f.length < 4)
        return false;
    /* A collision spoils only some of the ratios. */
    const size_t pairs[][2] = {{0, 1}, {last - 1, last}, {0, 2}, {last - 2, last}, {1, 2}, {last - 2, last - 1}};
    sm_mark mark = ring->work->top;
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; k++, sm_rewind(ring->work, mark)) {
        sm_poly divisor = with_partners(ring, f, f.terms[pairs[k][0]], f.terms[pairs[k][1]]);
        if (divisor.length < 2)
            continue;
        divisor = sm_normalize(ring, divisor).normal;
        if (sm_divide_within(ring, f, divisor, 2 * f.length / divisor.length, &cofactor) == SM_EXACT) {
            sm_add_piece(ring, found, piece, divisor);
            sm_add_piece(ring, found, piece, cofactor);
            return true;
        }
    }
    return false;
}
