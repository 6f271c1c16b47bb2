/* Eight doubles at a time, for processors that have AVX-512 but not its integer multiply-add. */
#include "field/word.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx512f,avx512dq")))
#define INLINE KERNEL inline __attribute__((always_inline))

enum { LANES = 8 };

typedef __m512d vec;

INLINE vec d_splat(double x) { return _mm512_set1_pd(x); }
INLINE vec d_add(vec a, vec b) { return _mm512_add_pd(a, b); }
INLINE vec d_subtract(vec a, vec b) { return _mm512_sub_pd(a, b); }
INLINE vec d_multiply(vec a, vec b) { return _mm512_mul_pd(a, b); }
INLINE vec d_multiply_add(vec a, vec b, vec x) { return _mm512_fmadd_pd(a, b, x); }
INLINE vec d_subtract_product(vec x, vec a, vec b) { return _mm512_fnmadd_pd(a, b, x); }
INLINE vec d_load_bits(const sf_word *from) { return _mm512_loadu_pd(from); }
INLINE void d_store_bits(sf_word *to, vec x) { _mm512_storeu_pd(to, x); }
INLINE void d_store_integers(sf_word *to, vec x) { _mm512_storeu_si512(to, _mm512_cvttpd_epi64(x)); }

INLINE vec d_with_sign_of(vec positive, vec x)
{
    enum { FIRST_OR_BOTH_OTHERS = 0xf8 };
    return _mm512_castsi512_pd(_mm512_ternarylogic_epi64(_mm512_castpd_si512(positive), _mm512_castpd_si512(x),
                                                         _mm512_set1_epi64(INT64_MIN), FIRST_OR_BOTH_OTHERS));
}

INLINE vec d_add_if_negative(vec x, vec y)
{
    return _mm512_mask_add_pd(x, _mm512_cmp_pd_mask(x, _mm512_setzero_pd(), _CMP_LT_OQ), x, y);
}

INLINE vec load(const sf_word *from) { return _mm512_cvtepi64_pd(_mm512_loadu_si512(from)); }
INLINE vec broadcast(sf_word x) { return _mm512_cvtepi64_pd(_mm512_set1_epi64((long long)x)); }

INLINE vec load_some(const sf_word *from, size_t n)
{
    return _mm512_cvtepi64_pd(_mm512_maskz_loadu_epi64((__mmask8)((1u << n) - 1), from));
}

#include "field/doubles.h"
#include "field/word_ops.h"

const sf_field_ops *sf_avx512_ops(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? &ops : NULL;
}
#else
const sf_field_ops *sf_avx512_ops(void) { return NULL; }
#endif
