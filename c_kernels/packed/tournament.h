/* A winner tree over rows that each offer one monomial or none. Unlike a heap's, its path of updates is known in
 * advance, so for monomials of one word it needs no branches. */
#ifndef SF_TOURNAMENT_H
#define SF_TOURNAMENT_H

#include "packed/monomials.h"
#include "runtime/runtime.h"

#define SF_NO_ROW SIZE_MAX

typedef struct {
    sf_word key; /* the first word, plus one if `keys_decide`; zero for no row */
    size_t row;
} sf_contestant;

typedef struct {
    sf_contestant *nodes;    /* the winner is at 1, and the leaves start at `rows` */
    sf_word *monomials; /* [rows][words] */
    size_t rows, words;
    bool keys_decide; /* there is one word, and it is never all ones */
} sf_tournament;

/* The caller tests `scratch->failed`. */
static inline void sf_init_tournament(sf_tournament *tree, size_t rows, size_t words, bool keys_decide,
                                      sf_scratch *scratch)
{
    *tree = (sf_tournament){sf_take(scratch, 2 * rows, sizeof(sf_contestant)),
                            sf_take(scratch, rows, words * sizeof(sf_word)), rows, words, keys_decide};
    for (size_t i = 0; tree->nodes != NULL && i < 2 * rows; i++)
        tree->nodes[i].row = SF_NO_ROW;
}

/* The greatest monomial on offer, or NULL. */
static inline const sf_word *sf_winning_monomial(const sf_tournament *tree)
{
    return tree->nodes[1].row == SF_NO_ROW ? NULL : tree->monomials + tree->nodes[1].row * tree->words;
}

static inline bool sf_wins_tie(const sf_tournament *tree, size_t row, size_t other)
{
    const size_t words = tree->words;
    return row != SF_NO_ROW && (other == SF_NO_ROW || sf_compare_monomials(tree->monomials + row * words + 1,
                                                                           tree->monomials + other * words + 1,
                                                                           words - 1) > 0);
}

/* Enters the row with the monomial now stored for it, or withdraws it. */
static inline void sf_replay(sf_tournament *tree, size_t row, bool offers)
{
    sf_contestant *nodes = tree->nodes;
    const bool keys_decide = tree->keys_decide;
    sf_word key = offers ? tree->monomials[row * tree->words] + keys_decide : 0;
    size_t winner = offers ? row : SF_NO_ROW;
    for (size_t i = tree->rows + row; i > 1; i >>= 1) {
        nodes[i].key = key;
        nodes[i].row = winner;
        sf_contestant rival = nodes[i ^ 1];
        if (!keys_decide && rival.key == key && sf_wins_tie(tree, rival.row, winner))
            winner = rival.row;
        winner ^= (winner ^ rival.row) & (0 - (size_t)(rival.key > key));
        key = rival.key > key ? rival.key : key;
    }
    nodes[1] = (sf_contestant){key, winner};
}

#endif
