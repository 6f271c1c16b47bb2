/* Tabulated towers with AVX2. Logarithms and powers are looked up, but spread sums are reduced by arithmetic. */
#include "field/composite.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2,fma")))
#define INLINE KERNEL SF_ALWAYS_INLINE

/* Only the reductions gain, so sums of many products are as quick in scalar code. */
INLINE bool repays_lanes(size_t count, size_t height) { return (void)height, count <= 16; }

/* What is looked up stays in words, since four loads are quicker than a gathering instruction. */
typedef __m256i digit;
typedef struct {
    sf_word at[4];
} operand, partial;

/* What joins the digits of a word in some radix: those of a 16-bit field, of a 32-bit field, and then all. */
typedef struct {
    __m256i of_bytes, of_quarters, of_halves;
} radix;

typedef struct {
    const uint16_t *logarithms;
    const sf_word *powers, *spread;
    bool has_byte_digits;
    __m256i p, reciprocal;
    sf_word all_p; /* p in every digit */
    radix of_numbers, of_private_form;
} base;

INLINE radix radix_of(sf_word r, bool has_byte_digits)
{
    const sf_word of_quarters = has_byte_digits ? r * r : r;
    return (radix){_mm256_set1_epi16((short)r), _mm256_set1_epi32((int)(of_quarters << 16 | 1)),
                   _mm256_set1_epi64x((long long)(of_quarters * of_quarters))};
}

INLINE base base_of(const sf_field *field, const sf_tower *tower)
{
    const uint32_t p = (uint32_t)*field->characteristic;
    const bool bytes = field->degree > 4 * tower->height;
    return (base){tower->logarithms, tower->powers, tower->spread, bytes, _mm256_set1_epi16((short)p),
                  _mm256_set1_epi16((short)(65536 / p)), tower->spread[tower->all_ones] * p,
                  radix_of(p, bytes), radix_of((sf_word)1 << tower->private_bits, bytes)};
}

INLINE digit digit_of(__m256i bits) { return bits; }
INLINE __m256i bits_of(digit a) { return a; }

INLINE operand operand_of(digit a, const base *f)
{
    const uint16_t *of = f->logarithms;
    return (operand){{of[_mm256_extract_epi64(a, 0)], of[_mm256_extract_epi64(a, 1)], of[_mm256_extract_epi64(a, 2)],
                      of[_mm256_extract_epi64(a, 3)]}};
}

INLINE partial partial_of(digit a, const base *f)
{
    const sf_word *of = f->spread;
    return (partial){{of[_mm256_extract_epi64(a, 0)], of[_mm256_extract_epi64(a, 1)], of[_mm256_extract_epi64(a, 2)],
                      of[_mm256_extract_epi64(a, 3)]}};
}

INLINE partial partial_sum(partial a, partial b)
{
    for (size_t l = 0; l < 4; l++)
        a.at[l] += b.at[l];
    return a;
}

INLINE partial partial_difference(partial a, partial b, const base *f)
{
    for (size_t l = 0; l < 4; l++)
        a.at[l] += f->all_p - b.at[l];
    return a;
}

INLINE partial plus_product(partial sum, operand a, operand b, const base *f)
{
    for (size_t l = 0; l < 4; l++)
        sum.at[l] += f->powers[a.at[l] + b.at[l]];
    return sum;
}

/* Of 16-bit fields. Barrett's quotient falls short by one at most. */
INLINE __m256i remainders(__m256i x, const base *f)
{
    x = _mm256_sub_epi16(x, _mm256_mullo_epi16(_mm256_mulhi_epu16(x, f->reciprocal), f->p));
    return _mm256_min_epu16(x, _mm256_sub_epi16(x, f->p));
}

INLINE __m256i joined(partial a, const radix *r, const base *f)
{
    const __m256i sum =
        _mm256_setr_epi64x((long long)a.at[0], (long long)a.at[1], (long long)a.at[2], (long long)a.at[3]);
    const __m256i quarters =
        f->has_byte_digits ? _mm256_add_epi16(remainders(_mm256_and_si256(sum, _mm256_set1_epi16(255)), f),
                                              _mm256_mullo_epi16(remainders(_mm256_srli_epi16(sum, 8), f), r->of_bytes))
                           : remainders(sum, f);
    const __m256i halves = _mm256_madd_epi16(quarters, r->of_quarters);
    return _mm256_add_epi64(_mm256_and_si256(halves, _mm256_set1_epi64x(UINT32_MAX)),
                            _mm256_mul_epu32(_mm256_srli_epi64(halves, 32), r->of_halves));
}

INLINE digit reduced(partial sum, const base *f) { return joined(sum, &f->of_numbers, f); }
INLINE __m256i private_bits(partial sum, const base *f) { return joined(sum, &f->of_private_form, f); }

static void settle(sf_word *table, size_t n, const sf_field *field)
{
    const sf_tower *tower = (const void *)field->tables;
    const size_t bits = tower->private_bits, digits = field->degree / tower->height, spacing = 64 / tower->height;
    const sf_word p = *field->characteristic, mask = ((sf_word)1 << bits) - 1;
    for (size_t i = 0; i < n; i++) {
        sf_word element = 0;
        for (size_t j = 0; table[i] != 0 && j < tower->height; j++) {
            sf_word number = 0;
            for (size_t k = digits; k-- > 0;)
                number = number * p + (table[i] >> (j * spacing + k * bits) & mask);
            element |= number << j * spacing;
        }
        table[i] = element;
    }
}

#define SETTLE settle

#include "field/tower_lanes.h"

TOWER(lanes_2, 2);
TOWER(lanes_3, 3);

const sf_field_ops *sf_avx2_tabulated_ops(size_t height)
{
    return !sf_avx2_ops() || height > 3 ? NULL : height == 2 ? &lanes_2 : &lanes_3;
}
#else
const sf_field_ops *sf_avx2_tabulated_ops(size_t height) { return (void)height, NULL; }
#endif
