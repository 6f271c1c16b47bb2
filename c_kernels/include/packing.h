/* Exponents into and out of packed words, and linear passes over the terms. Exponents are below 2^31.
 * A term has at least one word, even with no variables. Outputs never overlap inputs. */
#ifndef SF_PACKING_H
#define SF_PACKING_H

#include "include/terms.h"

/* Packs exponents[length][variables], which must fit in `bits`. */
SF_CHECKED sf_status sf_pack_exponents(sf_word *out, size_t words, size_t bits, const int64_t *exponents,
                                       size_t length, size_t variables);

/* Fills out[length][variables]. */
SF_CHECKED sf_status sf_unpack_exponents(int64_t *out, const sf_terms *terms);

/* Packs the exponents again into zeroed words, with that of variable v as variable targets[v]. A negative target drops
 * the variable, and no `targets` keeps each in its place. */
SF_CHECKED sf_status sf_repack_exponents(sf_word *out, size_t words, size_t bits, const int64_t *targets,
                                         const sf_terms *terms);

/* The fewest bits, at least one, that hold every exponent in `count` words that are packed with `bits`. */
size_t sf_exponent_bits(const sf_word *exponents, size_t count, size_t bits);

/* Fills out[4][variables]: the least exponents, the greatest, and how many terms reach each. Zeros if no terms. */
SF_CHECKED sf_status sf_extents(int64_t *out, const sf_terms *terms, size_t threads);

/* Whether the monomials descend strictly and no coefficient is zero. */
int sf_is_canonical(const sf_terms *terms);

/* Sorts the terms, sums those of one monomial and drops zeros. The sums must fit in `limbs`, and the outputs have
 * room for all the terms. Two sorted runs cost one merge. */
SF_CHECKED sf_status sf_collect_terms(sf_word *exponents, sf_word *coefficients, size_t limbs, size_t *length,
                                      const sf_terms *terms);

/* Fills pairs[most][2] with the first indices of two terms whose monomials have the ratio of term `higher` to the later
 * term `lower`. As it compares differences of words, a borrow between exponents may let a false pair in. */
SF_CHECKED sf_status sf_find_partners(int64_t *pairs, size_t *count, size_t most, const sf_terms *terms, size_t higher,
                                      size_t lower);

#endif
