/* avx512.c for primes below 2^23, whose products need no splitting. */
#define SF_SHORT_PRIMES
#define sf_avx512_ops sf_avx512_short_ops
#include "field/avx512.c"
