/* avx2.c for primes below 2^32. */
#define SF_HAS_OPERANDS
#define sf_avx2_ops sf_avx2_half_ops
#include "field/avx2.c"
