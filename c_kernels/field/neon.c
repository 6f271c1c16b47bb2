/* Two doubles at a time, with the NEON that every aarch64 processor has. */
#include "field/word.h"

#if defined(__aarch64__) && defined(__GNUC__)
#include <arm_neon.h>

#define KERNEL static
#define INLINE static inline __attribute__((always_inline))

enum { LANES = 2 };

typedef float64x2_t vec;

INLINE vec d_splat(double x) { return vdupq_n_f64(x); }
INLINE vec d_add(vec a, vec b) { return vaddq_f64(a, b); }
INLINE vec d_subtract(vec a, vec b) { return vsubq_f64(a, b); }
INLINE vec d_multiply(vec a, vec b) { return vmulq_f64(a, b); }
INLINE vec d_multiply_add(vec a, vec b, vec x) { return vfmaq_f64(x, a, b); }
INLINE vec d_subtract_product(vec x, vec a, vec b) { return vfmsq_f64(x, a, b); }
INLINE vec d_with_sign_of(vec positive, vec x) { return vbslq_f64(vdupq_n_u64((sf_word)1 << 63), x, positive); }
INLINE vec d_add_if_negative(vec x, vec y) { return vbslq_f64(vcltzq_f64(x), d_add(x, y), x); }
INLINE vec d_load_bits(const sf_word *from) { return vreinterpretq_f64_u64(vld1q_u64(from)); }
INLINE void d_store_bits(sf_word *to, vec x) { vst1q_u64(to, vreinterpretq_u64_f64(x)); }
INLINE void d_store_integers(sf_word *to, vec x) { vst1q_u64(to, vcvtq_u64_f64(x)); }

INLINE vec load(const sf_word *from) { return vcvtq_f64_u64(vld1q_u64(from)); }
INLINE vec broadcast(sf_word x) { return vcvtq_f64_u64(vdupq_n_u64(x)); }

INLINE vec load_some(const sf_word *from, size_t n)
{
    return vcvtq_f64_u64(vsetq_lane_u64(n == 0 ? 0 : *from, vdupq_n_u64(0), 0));
}

#include "field/doubles.h"
#include "field/word_ops.h"

const sf_field_ops *sf_neon_ops(void) { return &ops; }
#else
const sf_field_ops *sf_neon_ops(void) { return NULL; }
#endif
