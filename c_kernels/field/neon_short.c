/* neon.c for primes below 2^23, whose products need no splitting. */
#define SF_SHORT_PRIMES
#define sf_neon_ops sf_neon_short_ops
#include "field/neon.c"
