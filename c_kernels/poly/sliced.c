#include "poly/sliced.h"

#include "runtime/wide.h"

static size_t words_for(size_t length) { return (length + 63) / 64; }

/* Each plane has a word of zeros on either side, which shifts read. */
sf_sliced sf_take_sliced(sf_scratch *scratch, size_t length)
{
    size_t words = words_for(length) + 2;
    sf_word *block = sf_take(scratch, 2 * words, sizeof(sf_word));
    return block == NULL ? (sf_sliced){{NULL, NULL}, 0} : (sf_sliced){{block + 1, block + words + 1}, 0};
}

static inline void trim(sf_sliced *a, size_t most)
{
    size_t words = words_for(most);
    while (words > 0 && (a->planes[0][words - 1] | a->planes[1][words - 1]) == 0)
        words--;
    a->length = words == 0 ? 0 : 64 * (words - 1) + sf_word_length(a->planes[0][words - 1] | a->planes[1][words - 1]);
}

void sf_clear_sliced(sf_sliced *a)
{
    for (size_t k = 0; k < 2; k++)
        memset(a->planes[k], 0, words_for(a->length) * sizeof(sf_word));
    a->length = 0;
}

static sf_word bit_at(const sf_word *plane, size_t index) { return plane[index / 64] >> index % 64 & 1; }

static bool leads_with_two(const sf_sliced *a) { return a->length > 0 && bit_at(a->planes[1], a->length - 1); }

void sf_slice(sf_sliced *out, const sf_word *a, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        out->planes[0][i / 64] |= (a[i] & 1) << i % 64;
        out->planes[1][i / 64] |= (a[i] >> 1 & 1) << i % 64;
    }
    trim(out, length);
}

void sf_unslice(sf_word *out, size_t length, const sf_sliced *a, bool is_monic)
{
    size_t ones = is_monic && leads_with_two(a);
    for (size_t i = 0; i < length; i++)
        out[i] = bit_at(a->planes[ones], i) + 2 * bit_at(a->planes[1 - ones], i);
}

void sf_copy_sliced(sf_sliced *out, const sf_sliced *a)
{
    sf_clear_sliced(out);
    for (size_t k = 0; k < 2; k++)
        memcpy(out->planes[k], a->planes[k], words_for(a->length) * sizeof(sf_word));
    out->length = a->length;
}

static inline sf_word shifted(const sf_word *word, size_t bits) { return word[0] << bits | word[-1] >> 1 >> (63 - bits); }

static inline void add_binary(sf_word *restrict a, const sf_word *restrict b, size_t words, size_t bits)
{
    for (size_t i = 0; i < words; i++)
        a[i] ^= shifted(b + i, bits);
}

static inline void add_ternary(sf_word *restrict ones, sf_word *restrict twos, const sf_word *restrict b_ones,
                               const sf_word *restrict b_twos, size_t words, size_t bits)
{
    for (size_t i = 0; i < words; i++) {
        sf_word a1 = ones[i], a2 = twos[i], b1 = shifted(b_ones + i, bits), b2 = shifted(b_twos + i, bits);
        sf_word differ = (a1 | b2) ^ (a2 | b1);
        ones[i] = (a2 | b2) ^ differ, twos[i] = (a1 | b1) ^ differ;
    }
}

static SF_ALWAYS_INLINE void add(sf_sliced *a, const sf_sliced *b, size_t shift, bool subtracts, sf_word p)
{
    size_t start = shift / 64, bits = shift % 64, words = words_for(b->length + bits);
    if (p == 2)
        add_binary(a->planes[0] + start, b->planes[0], words, bits);
    else
        add_ternary(a->planes[0] + start, a->planes[1] + start, b->planes[subtracts], b->planes[!subtracts], words, bits);
    trim(a, sf_max(a->length, b->length + shift));
}

void sf_add_sliced(sf_sliced *a, const sf_sliced *b, size_t shift, bool subtracts, sf_word p)
{
    add(a, b, shift, subtracts, p);
}

sf_status sf_eliminate_sliced(sf_sliced *a, const sf_sliced *pivots, size_t low, sf_word p)
{
    const size_t length = a->length;
    for (const sf_sliced *b; a->length > low && (b = pivots + (a->length - low - 1))->length != 0;)
        add(a, b, 0, leads_with_two(a) == leads_with_two(b), p);
    return sf_poll((length - a->length) * (length / 64 + 8));
}

sf_status sf_divide_sliced(sf_sliced *quotient, sf_sliced *a, const sf_sliced *b, sf_word p)
{
    enum { STEPS_PER_POLL = 64 };
    if (quotient != NULL && a->length >= b->length)
        quotient->length = a->length - b->length + 1;
    const bool of_b = leads_with_two(b);
    for (size_t steps = 1; a->length >= b->length; steps++) {
        size_t shift = a->length - b->length;
        bool is_one = leads_with_two(a) == of_b;
        if (quotient != NULL)
            quotient->planes[!is_one][shift / 64] |= (sf_word)1 << shift % 64;
        add(a, b, shift, is_one, p);
        if (steps % STEPS_PER_POLL == 0)
            SF_TRY(sf_poll(STEPS_PER_POLL * (b->length / 32 + 8)));
    }
    return SF_OK;
}

sf_status sf_euclid_sliced(sf_sliced *a, sf_sliced *b, sf_word p)
{
    enum { STEPS_PER_POLL = 16 };
    for (size_t steps = 0; b->length > 0; steps++) {
        if (steps % STEPS_PER_POLL == 0)
            SF_TRY(sf_poll(STEPS_PER_POLL * (b->length / 16 + 16)));
        SF_TRY(sf_divide_sliced(NULL, a, b, p));
        sf_sliced rest = *a;
        *a = *b, *b = rest;
    }
    return SF_OK;
}

sf_status sf_sliced_gcd(sf_word *out, size_t *length, const sf_word *a, size_t a_length, const sf_word *b,
                        size_t b_length, sf_word p)
{
    sf_scratch scratch = {0};
    sf_sliced first = sf_take_sliced(&scratch, a_length), second = sf_take_sliced(&scratch, b_length);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_slice(&first, a, a_length);
    sf_slice(&second, b, b_length);
    sf_status status = sf_euclid_sliced(&first, &second, p);
    sf_unslice(out, *length = first.length, &first, true);
    return sf_release(&scratch, status);
}

sf_status sf_sliced_division(sf_word *a, size_t a_length, const sf_word *b, size_t b_length, sf_word p)
{
    sf_scratch scratch = {0};
    const size_t degree = b_length - 1;
    sf_sliced rest = sf_take_sliced(&scratch, a_length), divisor = sf_take_sliced(&scratch, b_length);
    sf_sliced quotient = sf_take_sliced(&scratch, a_length - degree);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_slice(&rest, a, a_length);
    sf_slice(&divisor, b, degree);
    divisor.planes[0][degree / 64] |= (sf_word)1 << degree % 64, divisor.length = b_length; /* it counts as monic */
    sf_status status = sf_divide_sliced(&quotient, &rest, &divisor, p);
    sf_unslice(a, degree, &rest, false);
    sf_unslice(a + degree, a_length - degree, &quotient, false);
    return sf_release(&scratch, status);
}
