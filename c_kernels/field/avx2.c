/* Four doubles at a time, with AVX2 and FMA. */
#include "field/word.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2,fma")))
#define INLINE KERNEL inline __attribute__((always_inline))

enum { LANES = 4 };

typedef __m256d vec;

INLINE vec d_splat(double x) { return _mm256_set1_pd(x); }
INLINE vec d_add(vec a, vec b) { return _mm256_add_pd(a, b); }
INLINE vec d_subtract(vec a, vec b) { return _mm256_sub_pd(a, b); }
INLINE vec d_multiply(vec a, vec b) { return _mm256_mul_pd(a, b); }
INLINE vec d_multiply_add(vec a, vec b, vec x) { return _mm256_fmadd_pd(a, b, x); }
INLINE vec d_subtract_product(vec x, vec a, vec b) { return _mm256_fnmadd_pd(a, b, x); }
INLINE vec d_with_sign_of(vec positive, vec x) { return _mm256_or_pd(positive, _mm256_and_pd(x, d_splat(-0.0))); }
INLINE vec d_load_bits(const sf_word *from) { return _mm256_castsi256_pd(_mm256_loadu_si256((const __m256i *)from)); }
INLINE void d_store_bits(sf_word *to, vec x) { _mm256_storeu_si256((__m256i *)to, _mm256_castpd_si256(x)); }

INLINE vec d_add_if_negative(vec x, vec y)
{
    return d_add(x, _mm256_and_pd(y, _mm256_cmp_pd(x, _mm256_setzero_pd(), _CMP_LT_OQ)));
}

/* An integer below 2^52 is the mantissa of itself plus 2^52. */
INLINE vec from_integers(vec bits) { return d_subtract(_mm256_or_pd(bits, d_splat(0x1p52)), d_splat(0x1p52)); }

INLINE void d_store_integers(sf_word *to, vec x)
{
    d_store_bits(to, _mm256_xor_pd(d_add(x, d_splat(0x1p52)), d_splat(0x1p52)));
}

INLINE vec load(const sf_word *from) { return from_integers(d_load_bits(from)); }
INLINE vec broadcast(sf_word x) { return from_integers(_mm256_castsi256_pd(_mm256_set1_epi64x((long long)x))); }

INLINE __m256d load_some_bits(const sf_word *from, size_t n)
{
    __m256i wanted = _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)n), _mm256_setr_epi64x(0, 1, 2, 3));
    return _mm256_maskload_pd((const double *)from, wanted);
}

INLINE vec load_some(const sf_word *from, size_t n) { return from_integers(load_some_bits(from, n)); }

#include "field/doubles.h"

#if defined(SF_HAS_OPERANDS)
/* Residues of half a word multiply as integers, with no conversion. Their sum may wrap around, since that of the high
 * halves tells how often. */
typedef __m256i operand;
typedef struct {
    vec start;
    __m256i sum, high;
} accumulator;

INLINE operand load_operand(const sf_word *from, size_t n)
{
    return _mm256_castpd_si256(n == LANES ? d_load_bits(from) : load_some_bits(from, n));
}

INLINE operand broadcast_operand(sf_word x) { return _mm256_set1_epi64x((long long)x); }
INLINE accumulator accumulator_of(vec x) { return (accumulator){x, _mm256_setzero_si256(), _mm256_setzero_si256()}; }

INLINE accumulator accumulate(accumulator s, operand a, operand b, const context *c)
{
    const __m256i product = _mm256_mul_epu32(a, b);
    return (void)c, (accumulator){s.start, _mm256_add_epi64(s.sum, product),
                                  _mm256_add_epi64(s.high, _mm256_srli_epi64(product, 32))};
}

INLINE vec accumulated(accumulator s, const context *c)
{
#if !defined(SF_SHORT_PRIMES)
    s.sum = _mm256_sub_epi64(s.sum, _mm256_slli_epi64(s.high, 32));
    s.start = d_add(s.start, reduce(d_multiply(from_integers(_mm256_castsi256_pd(s.high)), d_splat(0x1p32)), c));
#endif
    return reduce(d_add(s.start, from_integers(_mm256_castsi256_pd(s.sum))), c);
}
#endif

#include "field/word_ops.h"

const sf_field_ops *sf_avx2_ops(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &ops : NULL;
}
#else
const sf_field_ops *sf_avx2_ops(void) { return NULL; }
#endif
