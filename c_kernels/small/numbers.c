#include "small/numbers.h"

sf_word sm_number_residue(const sm_field *field, const sm_number *a)
{
    /* In Montgomery's form, a product with r_squared both shifts an element by a word and converts a word. */
    sf_word residue = 0;
    for (size_t k = a->length; k-- > 0;)
        residue = sm_add(field, sm_mul(field, residue, field->r_squared), sm_mul(field, a->at[k], field->r_squared));
    return a->sign ? sm_negate(field, residue) : residue;
}

/* For a nonzero a. */
static size_t trailing_zeros(const sm_number *a)
{
    size_t k = 0;
    while (a->at[k] == 0)
        k++;
    return 64 * k + sf_word_length(a->at[k] & (0 - a->at[k])) - 1;
}

static void shift_down(sm_number *a, size_t bits)
{
    size_t words = sf_min(bits / 64, a->length), length = a->length - words;
    for (size_t k = 0; k < length; k++)
        a->at[k] = sf_wide_shifted((sf_wide){a->at[k + words], k + 1 < length ? a->at[k + words + 1] : 0}, bits % 64);
    a->length = sf_limbs_used(a->at, length);
}

/* From the low end (Jebelean 1993). */
sm_number sm_number_quotient(sm_number a, sm_number b)
{
    size_t twos = trailing_zeros(&b);
    shift_down(&a, twos), shift_down(&b, twos);
    size_t length = a.length < b.length ? 0 : a.length - b.length + 1;
    sf_word inverse = sf_odd_inverse(b.at[0]);
    for (size_t k = 0; k < length; k++) {
        sf_word digit = a.at[k] * inverse;
        sm_add_multiple(a.at + k, length - k, &b, digit, UINT64_MAX);
        a.at[k] = digit;
    }
    a.length = sf_limbs_used(a.at, length);
    return a;
}

/* Stein's binary algorithm. Where the lengths differ much, a multiple of the shorter clears many bits at once. */
sm_number sm_number_gcd(sm_work *work, sm_number a, sm_number b)
{
    a.sign = b.sign = 0;
    if (b.length == 0)
        return a;
    size_t twos = sf_min(trailing_zeros(&a), trailing_zeros(&b));
    sm_number *odd = &a, *other = &b;
    shift_down(odd, trailing_zeros(odd));
    while (other->length > 0) {
        shift_down(other, trailing_zeros(other));
        if (sm_number_bits(other) < sm_number_bits(odd)) {
            sm_number *swapped = odd;
            odd = other, other = swapped;
        }
        if (other->length == 1) {
            sm_spend(work, 100);
            odd->at[0] = sm_word_gcd(odd->at[0], other->at[0]);
            break;
        }
        sm_spend(work, 10 + 4 * (double)other->length);
        size_t gap = sm_number_bits(other) - sm_number_bits(odd), width = other->length + 1;
        sf_word inverse = gap < 3 ? odd->at[0] : sf_odd_inverse(odd->at[0]); /* odd squares are 1 modulo 8 */
        sf_word multiplier = other->at[0] * inverse & UINT64_MAX >> (63 - sf_min(gap, 63));
        other->at[other->length] = 0;
        sm_add_multiple(other->at, width, odd, multiplier, UINT64_MAX);
        sm_read_number(other, other->at, width);
    }
    sm_number gcd = {.length = 0};
    sm_add_multiple(gcd.at + twos / 64, SM_NUMBER_WORDS - twos / 64, odd, (sf_word)1 << twos % 64, 0);
    gcd.length = sf_limbs_used(gcd.at, SM_NUMBER_WORDS);
    return gcd;
}
