/* Vectors of integers, each `limbs` words of two's complement, least significant first.
 * Outputs never overlap inputs. A divisor or modulus is positive, and its top word is not zero. */
#ifndef SF_INTEGERS_H
#define SF_INTEGERS_H

#include "include/status.h"

/* The fewest bits of two's complement, sign included, that hold each of the n integers. */
size_t sf_signed_bits(const sf_word *integers, size_t limbs, size_t n);

/* Sign-extends or truncates. */
void sf_resize_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n);

/* The results must fit. */
SF_CHECKED sf_status sf_negate_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n);

/* out[i] = integers[i] * factors[i * step], for a step of 0 or 1. The products must fit. */
SF_CHECKED sf_status sf_scale_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n,
                                       const sf_word *factors, size_t factor_limbs, size_t step);

/* Divides up to the first integer that leaves a remainder, and sets `done` to its index, or to n.
 * The quotients have `limbs` words; `out` may be NULL. */
SF_CHECKED sf_status sf_divide_integers(sf_word *out, size_t *done, const sf_word *integers, size_t limbs, size_t n,
                                        const sf_word *divisor, size_t divisor_limbs);

/* The residues in [0, modulus), which must fit. */
SF_CHECKED sf_status sf_reduce_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n,
                                        const sf_word *modulus, size_t modulus_limbs);

/* totals[i] += multipliers[i] * modulus in place, for unsigned multipliers of one word. The sums must fit. */
SF_CHECKED sf_status sf_add_multiples(sf_word *totals, size_t limbs, const sf_word *multipliers, size_t n,
                                      const sf_word *modulus, size_t modulus_limbs);

/* Replaces residues in [0, modulus) by those of least magnitude, and sets the index of a largest. Here the modulus has
 * `limbs` words too, with room for a sign. */
SF_CHECKED sf_status sf_center_integers(sf_word *residues, size_t *largest, size_t limbs, size_t n,
                                        const sf_word *modulus);

#endif
