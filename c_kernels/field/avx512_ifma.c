/* The vector layer of word_ops.h on AVX-512 IFMA: eight residues in [0, p), multiplied by Montgomery's method with
 * radix 2^52. With SF_EMULATE_IFMA the tests run this file on any processor, and supply the intrinsics. */
#include "field/word.h"

#if defined(SF_EMULATE_IFMA)
#define KERNEL static
#define INLINE static inline
#define SUPPORTED true
#elif defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define KERNEL static __attribute__((target("avx512f,avx512ifma")))
#define INLINE KERNEL inline __attribute__((always_inline))
#define SUPPORTED (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma"))
#endif

#if defined(SUPPORTED)
/* The high half of a product is below 2^48, and their sum must stay below 2^52. */
enum { LANES = 8, MOST_TERMS = 15 };
#define PRODUCT_COST 0.08
#define TRANSFORM_COST 0.2

typedef __m512i vec;
typedef struct {
    vec p, inverse, two_to_52, two_to_104;
} context;
typedef struct {
    vec low, high;
} accumulator;
typedef struct {
    vec value, over_p;
} multiplier;

INLINE vec load(const sf_word *from) { return _mm512_loadu_si512(from); }
INLINE vec load_some(const sf_word *from, size_t n) { return _mm512_maskz_loadu_epi64((__mmask8)((1u << n) - 1), from); }
INLINE vec broadcast(sf_word x) { return _mm512_set1_epi64((long long)x); }
INLINE void store(sf_word *to, vec x, const context *c) { (void)c, _mm512_storeu_si512(to, x); }

INLINE context context_of(const sf_field *field)
{
    const sf_word *constants = field->constants;
    return (context){broadcast(constants[SF_PRIME]), broadcast(constants[SF_INVERSE_52]),
                     broadcast(constants[SF_TWO_TO_52]), broadcast(constants[SF_TWO_TO_104])};
}

INLINE vec low_half(vec a, vec b) { return _mm512_madd52lo_epu64(broadcast(0), a, b); }
INLINE vec high_half(vec a, vec b) { return _mm512_madd52hi_epu64(broadcast(0), a, b); }

INLINE vec add(vec a, vec b, const context *c)
{
    vec sum = _mm512_add_epi64(a, b);
    return _mm512_min_epu64(sum, _mm512_sub_epi64(sum, c->p));
}

INLINE vec subtract(vec a, vec b, const context *c)
{
    vec difference = _mm512_sub_epi64(a, b);
    return _mm512_min_epu64(difference, _mm512_add_epi64(difference, c->p));
}

INLINE multiplier montgomery(vec value, const context *c) { return (multiplier){value, low_half(value, c->inverse)}; }

/* The low 52 bits of x, times by.value, over 2^52. */
INLINE vec step(vec x, multiplier by, const context *c)
{
    return subtract(high_half(x, by.value), high_half(low_half(x, by.over_p), c->p), c);
}

INLINE vec times_two_to_52(vec x, const context *c) { return step(x, montgomery(c->two_to_104, c), c); }
INLINE vec multiply(vec a, vec b, const context *c) { return step(a, montgomery(times_two_to_52(b, c), c), c); }
INLINE multiplier prepare(sf_word value, const context *c) { return montgomery(times_two_to_52(broadcast(value), c), c); }

INLINE accumulator accumulator_of(vec x) { return (accumulator){x, broadcast(0)}; }

INLINE accumulator accumulate(accumulator sum, vec a, vec b, const context *c)
{
    (void)c;
    return (accumulator){_mm512_madd52lo_epu64(sum.low, a, b), _mm512_madd52hi_epu64(sum.high, a, b)};
}

INLINE vec accumulated(accumulator sum, const context *c)
{
    vec high = _mm512_add_epi64(sum.high, _mm512_srli_epi64(sum.low, 52));
    return add(times_two_to_52(high, c), step(sum.low, montgomery(c->two_to_52, c), c), c);
}

INLINE void deposit(sf_word *entries, vec x, const context *c) { store(entries, add(load(entries), x, c), c); }
INLINE void deposit_one(sf_word *entry, sf_word x, sf_word p) { *entry = sf_word_add(*entry, x, p); }
INLINE vec recall(const sf_word *entries) { return load(entries); }
INLINE void keep(sf_word *entries, vec x) { _mm512_storeu_si512(entries, x); }
INLINE vec withdraw(const sf_word *entries, const context *c) { return (void)c, load(entries); }

#include "field/word_ops.h"

const sf_field_ops *sf_avx512_ifma_ops(void) { return SUPPORTED ? &ops : NULL; }
#else
const sf_field_ops *sf_avx512_ifma_ops(void) { return NULL; }
#endif
