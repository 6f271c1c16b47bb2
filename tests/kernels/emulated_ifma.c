/* The AVX-512 IFMA kernels for processors that lack it. Compiled with -mavx512f, only the two multiplications are
 * emulated; otherwise every intrinsic is, as Intel's Intrinsics Guide defines it. */
#include "field/word.h"

#define EACH_LANE(value)            \
    sf_word out[8];                 \
    for (size_t i = 0; i < 8; i++)  \
        out[i] = (value);           \
    return _mm512_loadu_si512(out)

#define LANE(x) ((sf_word)(x)[i])

#if defined(__AVX512F__)
#include <immintrin.h>
#else
typedef sf_word __m512i __attribute__((vector_size(64)));
typedef uint8_t __mmask8;

static __m512i _mm512_loadu_si512(const sf_word *from)
{
    __m512i x;
    memcpy(&x, from, sizeof x);
    return x;
}

static void _mm512_storeu_si512(sf_word *to, __m512i x) { memcpy(to, &x, sizeof x); }
static __m512i _mm512_maskz_loadu_epi64(__mmask8 mask, const sf_word *from) { EACH_LANE(mask >> i & 1 ? from[i] : 0); }
static __m512i _mm512_set1_epi64(long long x) { EACH_LANE((sf_word)x); }
static __m512i _mm512_add_epi64(__m512i a, __m512i b) { return a + b; }
static __m512i _mm512_sub_epi64(__m512i a, __m512i b) { return a - b; }
static __m512i _mm512_srli_epi64(__m512i a, unsigned bits) { return a >> bits; }
static __m512i _mm512_min_epu64(__m512i a, __m512i b) { EACH_LANE(a[i] < b[i] ? a[i] : b[i]); }
#endif

#define LOW_52(x) ((sf_word)(x) & (((sf_word)1 << 52) - 1))

static __m512i multiply_add_52(__m512i sum, __m512i a, __m512i b, int shift)
{
    EACH_LANE(LANE(sum) + LOW_52((sf_uint128)LOW_52(LANE(a)) * LOW_52(LANE(b)) >> shift));
}

#define _mm512_madd52lo_epu64(sum, a, b) multiply_add_52(sum, a, b, 0)
#define _mm512_madd52hi_epu64(sum, a, b) multiply_add_52(sum, a, b, 52)

#define SF_EMULATE_IFMA
#include "field/avx512_ifma.c"

/* The scalar operations, which all instruction sets share, are borrowed from the extension module. */
static const sf_field_ops *shared;

void sf_word_invert(sf_word *out, const sf_word *a, const sf_field *field) { shared->invert(out, a, field); }

void sf_word_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    shared->from_integers(out, integers, limbs, n, field);
}

const sf_field_ops *emulated_ops(const sf_field_ops *portable)
{
    shared = portable;
    return sf_avx512_ifma_ops();
}
