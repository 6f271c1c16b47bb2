/* Packed towers with AVX2 and FMA. Each coefficient is a double, and sums of products stay exact below 2^50. */
#include "field/composite.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2,fma")))
#define INLINE KERNEL SF_ALWAYS_INLINE

/* Long sums in the highest towers are quicker by tower_kronecker.c's one product. */
INLINE bool repays_lanes(size_t count, size_t height) { return count < 4 || height < 6; }

typedef __m256d digit, operand, partial;
typedef struct {
    __m256d p, inverse, half_inverse;
} base;

INLINE base base_of(const sf_field *field, const sf_tower *tower)
{
    const double p = (double)*field->characteristic;
    return (void)tower, (base){_mm256_set1_pd(p), _mm256_set1_pd(1 / p), _mm256_set1_pd(0.5 / p)};
}

/* An integer below 2^52 is the mantissa of itself plus 2^52. */
INLINE digit digit_of(__m256i bits)
{
    return _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(bits), _mm256_set1_pd(0x1p52)), _mm256_set1_pd(0x1p52));
}

INLINE __m256i bits_of(digit a)
{
    return _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(a, _mm256_set1_pd(0x1p52)), _mm256_set1_pd(0x1p52)));
}

INLINE operand operand_of(digit a, const base *f) { return (void)f, a; }
INLINE partial partial_of(digit a, const base *f) { return (void)f, a; }
INLINE partial partial_sum(partial a, partial b) { return _mm256_add_pd(a, b); }

INLINE partial partial_difference(partial a, partial b, const base *f)
{
    return _mm256_add_pd(a, _mm256_sub_pd(f->p, b));
}

INLINE partial plus_product(partial sum, operand a, operand b, const base *f)
{
    return (void)f, _mm256_fmadd_pd(a, b, sum);
}

/* (sum + 1/2) / p is further from an integer than its rounding errors reach. */
INLINE digit reduced(partial sum, const base *f)
{
    return _mm256_fnmadd_pd(_mm256_floor_pd(_mm256_fmadd_pd(sum, f->inverse, f->half_inverse)), f->p, sum);
}

/* An element is its own private form. */
INLINE __m256i private_bits(partial sum, const base *f) { return bits_of(reduced(sum, f)); }
#define SETTLE sf_already_settled

#include "field/tower_lanes.h"

TOWER(lanes_2, 2);
TOWER(lanes_3, 3);
TOWER(lanes_4, 4);
TOWER(lanes_5, 5);
TOWER(lanes_6, 6);

const sf_field_ops *sf_avx2_packed_ops(size_t height)
{
    static const sf_field_ops *const by_height[] = {&lanes_2, &lanes_3, &lanes_4, &lanes_5, &lanes_6};
    return sf_avx2_ops() ? by_height[height - 2] : NULL;
}
#else
const sf_field_ops *sf_avx2_packed_ops(size_t height) { return (void)height, NULL; }
#endif
