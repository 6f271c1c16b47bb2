#include "field/word.h"

#include "field/composite.h"

void sf_word_invert(sf_word *out, const sf_word *a, const sf_field *field)
{
    *out = sf_inverse_modulo(*a, *field->characteristic);
}

static void from_single_limbs(sf_word *out, const sf_word *integers, size_t n, sf_word_modulus m)
{
    const sf_word reciprocal = UINT64_MAX / m.p, wrap = m.p - (0 - m.p) % m.p; /* -2^64, in [1, p] */
    for (size_t i = 0; i < n; i++) {
        sf_word x = integers[i] - sf_wide_product(integers[i], reciprocal).high * m.p;
        out[i] = sf_word_add(sf_word_subtract(x, m.p, m.p), wrap & (0 - (integers[i] >> 63)), m.p);
    }
}

enum { LIMBS_AT_ONCE = 64, MOST_HALVED_LIMBS = 2, HALVED_AT_ONCE = 128 };

/* Modulo a prime above 2^32, the halves of the limbs are residues, and the vector operations can combine them. */
static void from_halves(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    const sf_word_modulus m = sf_modulus_of(field);
    sf_word halves[2 * MOST_HALVED_LIMBS][HALVED_AT_ONCE], limb_powers[2 * MOST_HALVED_LIMBS] = {1};
    for (size_t k = 1; k < 2 * limbs; k++)
        limb_powers[k] = sf_word_multiply(limb_powers[k - 1], (sf_word)1 << 32, m);
    for (size_t done = 0; done < n; done += HALVED_AT_ONCE) {
        const size_t size = sf_min(HALVED_AT_ONCE, n - done);
        for (size_t k = 0; k < limbs; k++) {
            const sf_word *restrict column = integers + done * limbs + k, negative = k + 1 == limbs ? m.p - ((sf_word)1 << 32) : 0;
            for (size_t i = 0; i < size; i++) {
                sf_word limb = column[i * limbs];
                halves[2 * k][i] = limb & UINT32_MAX;
                halves[2 * k + 1][i] = (limb >> 32) + (negative & (0 - (limb >> 63)));
            }
        }
        sf_sum_products(out + done, SF_SET, (sf_products){halves[0], limb_powers, HALVED_AT_ONCE, 1, 2 * limbs, size, 1}, field);
    }
}

/* carried * 2^(64 n) + the unsigned n-limb integer, given powers[i] = 2^(64 i) modulo p. */
static inline sf_word append_limbs(sf_word carried, const sf_word *limbs, size_t n, const sf_word *powers,
                                   sf_word_modulus m)
{
    sf_wide sum = sf_wide_product(carried, powers[n]);
    sf_word top = 0;
    for (size_t i = 0; i < n; i++) {
        sf_word before = sum.high;
        sum = sf_wide_sum(sum, sf_wide_product(limbs[i], powers[i]));
        top += sum.high < before;
    }
    if (top != 0)
        sum.high = sf_word_reduce((sf_wide){sum.high, top}, m);
    return sf_word_reduce(sum, m);
}

void sf_word_from_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n, const sf_field *field)
{
    sf_word_modulus m = sf_modulus_of(field);
    if (limbs <= MOST_HALVED_LIMBS && m.p >> 32 != 0 && n >= 16 && field->degree == 1) {
        from_halves(out, integers, limbs, n, field);
        return;
    }
    if (limbs == 1) {
        from_single_limbs(out, integers, n, m);
        return;
    }
    sf_word powers[LIMBS_AT_ONCE + 1] = {1};
    for (size_t i = 0; i < sf_min(limbs, LIMBS_AT_ONCE); i++)
        powers[i + 1] = sf_word_reduce((sf_wide){0, powers[i]}, m);
    for (size_t i = 0; i < n; i++, integers += limbs) {
        sf_word x = (m.p - 1) & (0 - (integers[limbs - 1] >> 63)); /* the sign extends as a limb of -1 */
        for (size_t left = limbs, step; left > 0; left -= step) {
            step = sf_min(left, LIMBS_AT_ONCE);
            x = append_limbs(x, integers + left - step, step, powers, m);
        }
        out[i] = x;
    }
}

/* For a prime of this length, up to 50 bits. */
static const sf_field_ops *ops_of(sf_instruction_set set, size_t bits)
{
    const bool is_short = bits <= SF_SHORT_PRIME_BITS;
    switch (set) {
    case SF_AVX2:
        return is_short ? sf_avx2_short_ops() : bits <= 32 ? sf_avx2_half_ops() : sf_avx2_ops();
    case SF_AVX512:
        return is_short ? sf_avx512_short_ops() : sf_avx512_ops();
    case SF_AVX512_IFMA:
        return sf_avx512_ifma_ops();
    case SF_NEON:
        return is_short ? sf_neon_short_ops() : sf_neon_ops();
    default:
        return sf_portable_narrow_ops();
    }
}

int sf_has_instruction_set(sf_instruction_set set) { return ops_of(set, 50) != NULL; }

const sf_field_ops *sf_carrier_ops(sf_instruction_set set)
{
    return sf_has_instruction_set(set) ? ops_of(set, 50) : sf_portable_narrow_ops();
}

void sf_init_word_field(sf_field *field, sf_instruction_set set)
{
    if (*field->characteristic >> 62 != 0) {
        sf_init_full_word(field, set);
        return;
    }
    sf_word p = *field->characteristic, shift = 64 - sf_word_length(p), *constants = field->constants;
    constants[SF_PRIME] = p;
    constants[SF_SHIFT] = shift;
    constants[SF_RECIPROCAL] = sf_reciprocal_of(p << shift);
    constants[SF_INVERSE_52] = sf_odd_inverse(p) & (((sf_word)1 << 52) - 1);
    constants[SF_TWO_TO_52] = ((sf_word)1 << 52) % p;
    constants[SF_TWO_TO_104] = sf_word_reduce((sf_wide){0, (sf_word)1 << 40}, sf_modulus_of(field));
    sf_word_divide(&constants[SF_BARRETT], (sf_wide){0, (sf_word)1 << (62 - shift)}, sf_modulus_of(field));
    field->words = field->degree = 1;
    field->scalar_ops = p >> 50 == 0 ? sf_portable_narrow_ops() : sf_portable_ops();
    const sf_field_ops *vectors = p > 2 ? ops_of(set, 50) : NULL;
    field->ops = vectors != NULL && p >> 50 == 0 ? ops_of(set, 64 - shift) : field->scalar_ops;
    field->fastest_carrier_ops = vectors != NULL ? vectors : sf_portable_narrow_ops();
    field->carrier_ops = p >> 50 == 0 ? field->fastest_carrier_ops : sf_portable_narrow_ops();
}
