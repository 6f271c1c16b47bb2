/* The subproduct tree of a set of nodes, for the quasi-linear algorithms of Bostan, Lecerf and Schost (2003).
 *
 * A block is a run of SF_LEAF * 2^k nodes, or fewer at the end, and its denominator is the product of all
 * 1 - node * x. Arrays of one element for each node hold a polynomial or a sequence for each block of one level. */
#ifndef SF_TREE_H
#define SF_TREE_H

#include "poly/ntt.h"

enum { SF_LEAF = 64 };

typedef struct {
    size_t count, levels;
    sf_word *spectra[64]; /* for each block of two halves, the transforms of the left and right denominators */
    sf_word *leaves;      /* the leaves' denominators, without their constant 1 */
    sf_word *denominator; /* of all the nodes: count + 1 coefficients */
    const sf_ntt *ntt;
} sf_tree;

/* `ntt` reaches sf_ntt_size(count). The tree lives as long as it and `scratch`. */
SF_CHECKED sf_status sf_build_tree(sf_tree *tree, sf_scratch *scratch, const sf_word *nodes, size_t count,
                                   const sf_ntt *ntt);

/* Turns the numerators of a fraction for each leaf into the numerator of their sum. */
SF_CHECKED sf_status sf_add_fractions(sf_word *numerators, const sf_tree *tree);

/* The transpose: turns `count` sums of powers of all the nodes into sums of powers of each leaf's nodes alone. A node's
 * coefficient is multiplied by its differences from all the nodes outside its leaf. */
SF_CHECKED sf_status sf_separate_sums(sf_word *sums, const sf_tree *tree);

#endif
