/* The order of the steps of a factorization, and the cheap ones: contents, degree 1 and derivatives. */
#include "small/pieces.h"

#include "small/coordinates.h"
#include "small/criteria.h"
#include "small/gcd.h"

sm_piece *sm_add_piece(const sm_ring *ring, sm_pieces *pieces, const sm_piece *parent, sm_poly poly)
{
    /* The room is a power of two. */
    enum { FIRST_ROOM = 4 };
    size_t count = pieces->count;
    if (count == 0)
        pieces->at = SM_NEW(ring->work, sm_piece, FIRST_ROOM);
    else if (count >= FIRST_ROOM && (count & (count - 1)) == 0)
        pieces->at = memcpy(SM_NEW(ring->work, sm_piece, 2 * count), pieces->at, count * sizeof *parent);
    pieces->at[count] = *parent;
    pieces->at[count].poly = poly;
    return pieces->at + pieces->count++;
}

static sm_poly pth_root(const sm_ring *ring, sm_poly f)
{
    sm_poly root = sm_new_poly(ring, f.length);
    for (size_t i = 0; i < f.length; i++) {
        sm_monomial m = f.terms[i].monomial;
        root.terms[i] = (sm_term){{{m.words[0] / ring->field->p, m.words[1] / ring->field->p}}, f.terms[i].coefficient};
    }
    return root;
}

/* Musser's (1971) algorithm in one variable. What it leaves over has no derivative in that variable. */
void sm_split_by_derivative(const sm_ring *ring, const sm_piece *piece, sm_pieces *found)
{
    uint8_t variables[SM_MOST_VARIABLES];
    size_t count = sm_variables_by_degree(ring, sm_extents_of(ring, piece->poly).high, variables);
    sm_poly derivative = {NULL, 0};
    for (size_t k = 0; k < count && derivative.length == 0; k++)
        derivative = sm_derivative(ring, piece->poly, variables[k]);
    if (derivative.length == 0) {
        sm_add_piece(ring, found, piece, pth_root(ring, piece->poly))->multiplicity *= ring->field->p;
        return;
    }
    sm_gcd step = sm_gcd_of(ring, piece->poly, derivative, true);
    sm_poly rest = step.gcd, once_each = step.cofactors[0];
    for (size_t multiplicity = 1; once_each.length > 1; multiplicity++) {
        step = sm_gcd_of(ring, once_each, rest, true);
        once_each = step.gcd, rest = step.cofactors[1];
        if (step.cofactors[0].length > 1) {
            sm_piece *part = sm_add_piece(ring, found, piece, step.cofactors[0]);
            part->multiplicity *= multiplicity, part->is_squarefree = true;
        }
    }
    if (rest.length > 1)
        sm_add_piece(ring, found, piece, rest);
}

/* By a content, or a variable of degree 1 or 2. False if there is none, but it notes what it has learnt. */
static bool split_cheaply(const sm_ring *ring, sm_piece *piece, sm_pieces *found)
{
    sm_monomial degrees = sm_extents_of(ring, piece->poly).high;
    uint8_t variables[SM_MOST_VARIABLES];
    size_t count = sm_variables_by_degree(ring, degrees, variables);
    for (size_t k = 0; k < count; k++) {
        size_t v = variables[k], degree = sm_exponent(ring, degrees, v);
        if (count > 1 && !(piece->primitive_in >> v & 1)) {
            sm_gcd content = sm_content(ring, piece->poly, v);
            piece->primitive_in |= (sf_word)1 << v;
            if (content.gcd.length > 1) {
                sm_add_piece(ring, found, piece, content.gcd);
                sm_add_piece(ring, found, piece, content.cofactors[0])->is_irreducible = degree == 1;
                return true;
            }
        }
        if (degree == 1) {
            sm_add_piece(ring, found, piece, piece->poly)->is_irreducible = true;
            return true;
        }
        if (degree == 2 && sm_split_quadratic(ring, piece, v, found))
            return true;
    }
    return false;
}

static void split(const sm_ring *ring, sm_piece piece, sm_pieces *found)
{
    if (sm_split_cyclotomic(ring, &piece, found) || split_cheaply(ring, &piece, found))
        return;
    sm_coordinates coordinates;
    sm_piece compressed = piece;
    if (!sm_compress(ring, piece.poly, &coordinates, &compressed.poly)) {
        sm_split_by_lifting(ring, piece, found);
        return;
    }
    compressed.primitive_in = 0;
    if ((compressed.is_irreducible = sm_is_evidently_irreducible(ring, compressed.poly)))
        sm_add_piece(ring, found, &compressed, compressed.poly);
    else if (!split_cheaply(ring, &compressed, found))
        sm_split_by_lifting(ring, compressed, found);
    for (sm_piece *part = found->at; part < found->at + found->count; part++) {
        part->poly = found->count == 1 && part->multiplicity == piece.multiplicity ? piece.poly : sm_expand(ring, &coordinates, part->poly);
        part->primitive_in = piece.primitive_in;
    }
}

void sm_refine(const sm_ring *ring, sm_pieces *pieces, bool to_irreducibles)
{
    for (;;) {
        /* The shortest goes first, so that the steps run out on one that is better left to the general path. */
        size_t next = pieces->count;
        sm_spend(ring->work, (double)pieces->count);
        for (size_t i = 0; i < pieces->count; i++) {
            const sm_piece *piece = pieces->at + i;
            bool is_done = piece->is_irreducible || (piece->is_squarefree && !to_irreducibles);
            if (!is_done && (next == pieces->count || piece->poly.length < pieces->at[next].poly.length))
                next = i;
        }
        if (next == pieces->count)
            return;
        if ((pieces->at[next].is_irreducible = sm_is_evidently_irreducible(ring, pieces->at[next].poly)))
            continue;
        sm_pieces found = {NULL, 0}, grown = *pieces;
        if (to_irreducibles)
            split(ring, pieces->at[next], &found);
        else
            sm_split_by_derivative(ring, pieces->at + next, &found);
        for (size_t i = 1; i < found.count; i++)
            sm_add_piece(ring, &grown, found.at + i, found.at[i].poly);
        grown.at[next] = found.at[0];
        *pieces = grown;
    }
}
