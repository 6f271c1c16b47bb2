/* Long dense polynomials over a prime field go to the general path's kernels, which check their own vector steps. */
#ifndef SM_DELEGATE_H
#define SM_DELEGATE_H

#include "small/dense.h"

bool sm_delegates_gcd(const sm_field *field, size_t degree);
bool sm_delegates_factoring(const sm_field *field, size_t degree);
double sm_delegated_factoring_steps(const sm_field *field, size_t degree);

/* As sm_dense_gcd and sm_dense_factors. */
sm_dense sm_delegated_gcd(sm_work *work, const sm_field *field, sm_dense a, sm_dense b);
size_t sm_delegated_factors(sm_work *work, const sm_field *field, sm_dense f, sm_dense *factors);

#endif
