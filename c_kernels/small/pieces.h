/* A factorization in progress: coprime pieces whose powers multiply to the input at every moment. */
#ifndef SM_PIECES_H
#define SM_PIECES_H

#include "small/products.h"

typedef struct {
    sm_poly poly; /* normal, of several terms */
    size_t multiplicity;
    size_t attempts;      /* at lifting, on it or on a multiple */
    sf_word primitive_in; /* a bit for each variable in which it is known to have no content */
    bool is_squarefree, is_irreducible;
} sm_piece;

typedef struct {
    sm_piece *at;
    size_t count;
} sm_pieces;

/* Adds a divisor of `parent`, with what that is known to be, and returns it. */
sm_piece *sm_add_piece(const sm_ring *ring, sm_pieces *pieces, const sm_piece *parent, sm_poly poly);

/* Splits the pieces until each is irreducible, or square-free. They stay valid if it declines. */
void sm_refine(const sm_ring *ring, sm_pieces *pieces, bool to_irreducibles);

/* The steps of that. Each adds to `found` pieces whose product is the given one. */
void sm_split_by_derivative(const sm_ring *ring, const sm_piece *piece, sm_pieces *found);
void sm_split_by_lifting(const sm_ring *ring, sm_piece piece, sm_pieces *found);

/* False, with nothing added, unless the piece is a sum or difference of two monomials over ZZ. */
bool sm_split_cyclotomic(const sm_ring *ring, const sm_piece *piece, sm_pieces *found);

/* For a piece of degree 2 and without content in the variable. False, with nothing added, if lifting is better. */
bool sm_split_quadratic(const sm_ring *ring, const sm_piece *piece, size_t variable, sm_pieces *found);

#endif
