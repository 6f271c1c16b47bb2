/* avx2.c for primes below 2^23, whose products need no splitting. */
#define SF_SHORT_PRIMES
#define SF_HAS_OPERANDS
#define sf_avx2_ops sf_avx2_short_ops
#include "field/avx2.c"
