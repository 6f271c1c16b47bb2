/* Long loops over a prime field go to the general path's kernels. Those for dense polynomials check their own vector
 * steps, and the power sums only feed an interpolation that a division checks. */
#ifndef SM_DELEGATE_H
#define SM_DELEGATE_H

#include "small/dense.h"

bool sm_delegates_gcd(const sm_field *field, size_t degree);
bool sm_delegates_quotient(const sm_field *field, size_t shorter_degree);
bool sm_delegates_factoring(const sm_field *field, size_t degree);
double sm_delegated_factoring_steps(const sm_field *field, size_t degree);

/* As sm_dense_gcd, sm_dense_exact_quotient and sm_dense_factors. */
sm_dense sm_delegated_gcd(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);
sm_dense sm_delegated_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);
size_t sm_delegated_factors(sm_work *work, const sm_field *field, sm_dense f, sm_dense *factors);

bool sm_delegates_power_sums(const sm_field *field, size_t terms, size_t cells, size_t count);

/* [cells][width]: each cell's sums of values[i] nodes[i]^j over its terms, for a width that SF_ROW_ALIGN divides. The
 * nodes are lost. */
sf_word *sm_delegated_power_sums(sm_work *work, const sm_field *field, const uint32_t *cell_of, const sf_word *values,
                                 sf_word *nodes, size_t terms, size_t cells, size_t width);

#endif
