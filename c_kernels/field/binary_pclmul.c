/* Binary fields with the carry-less multiplier of x86. */
#include "field/composite.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2,pclmul")))
#define INLINE KERNEL SF_ALWAYS_INLINE

enum { TILE = 4 };

typedef __m128i accumulator;

INLINE accumulator accumulator_of(sf_word x) { return _mm_cvtsi64_si128((long long)x); }

INLINE accumulator plus_product(accumulator sum, sf_word a, sf_word b)
{
    return _mm_xor_si128(sum, _mm_clmulepi64_si128(accumulator_of(a), accumulator_of(b), 0));
}

INLINE sf_wide bits_of(accumulator sum)
{
    return (sf_wide){(sf_word)_mm_cvtsi128_si64(sum), (sf_word)_mm_extract_epi64(sum, 1)};
}

#include "field/binary_ops.h"

const sf_field_ops *sf_pclmul_ops(size_t degree)
{
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("pclmul"))
        return NULL;
    return degree == 30 ? &degree_30 : &degree_60;
}
#else
const sf_field_ops *sf_pclmul_ops(size_t degree) { return (void)degree, NULL; }
#endif
