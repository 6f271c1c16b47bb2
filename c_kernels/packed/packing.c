#include "include/packing.h"
#include "integers/limbs.h"
#include "packed/monomials.h"

enum { BLOCK = 256 };

sf_status sf_pack_exponents(sf_word *out, size_t words, size_t bits, const int64_t *exponents, size_t length,
                            size_t variables)
{
    size_t per_word = 64 / bits;
    for (size_t i = 0; i < length; i++) {
        for (size_t k = 0, left = variables; k < words; k++) {
            size_t count = sf_min(left, per_word);
            sf_word packed = 0;
            for (size_t j = 0; j < count; j++)
                packed = packed << bits | (sf_word)*exponents++;
            *out++ = count == 0 ? 0 : packed << (per_word - count) * bits;
            left -= count;
        }
        if (i % BLOCK == BLOCK - 1)
            SF_TRY(sf_poll(BLOCK * variables));
    }
    return SF_OK;
}

sf_status sf_unpack_exponents(int64_t *out, const sf_terms *terms)
{
    const size_t bits = terms->bits, per_word = 64 / bits, words = terms->words, variables = terms->variables;
    for (size_t i = 0; i < terms->length; i++) {
        for (size_t k = 0, left = variables; k < words; k++) {
            size_t count = sf_min(left, per_word);
            sf_word packed = terms->exponents[i * words + k];
            for (size_t j = 0; j < count; j++)
                *out++ = (int64_t)(packed >> (per_word - 1 - j) * bits & sf_low_mask(bits));
            left -= count;
        }
        if (i % BLOCK == BLOCK - 1)
            SF_TRY(sf_poll(BLOCK * variables));
    }
    return SF_OK;
}

static inline void move_field(sf_word *restrict out, size_t out_words, size_t out_shift, const sf_word *restrict in,
                              size_t in_words, size_t in_shift, sf_word mask, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i * out_words] |= (in[i * in_words] >> in_shift & mask) << out_shift;
}

sf_status sf_repack_exponents(sf_word *out, size_t words, size_t bits, const int64_t *targets, const sf_terms *terms)
{
    const sf_word mask = sf_low_mask(terms->bits);
    for (size_t start = 0; start < terms->length; start += BLOCK) {
        size_t n = sf_min(BLOCK, terms->length - start);
        sf_place from = sf_place_of(0, terms->bits);
        for (size_t v = 0; v < terms->variables; v++, from = sf_next_place(from, terms->bits)) {
            if (targets != NULL && targets[v] < 0)
                continue;
            sf_place to = sf_place_of(targets == NULL ? v : (size_t)targets[v], bits);
            const sf_word *source = terms->exponents + start * terms->words + from.word;
            if (words == 1 && terms->words == 1)
                move_field(out + start, 1, to.shift, source, 1, from.shift, mask, n);
            else
                move_field(out + start * words + to.word, words, to.shift, source, terms->words, from.shift, mask, n);
        }
        SF_TRY(sf_poll(n * terms->variables));
    }
    return SF_OK;
}

size_t sf_exponent_bits(const sf_word *exponents, size_t count, size_t bits)
{
    sf_word seen = 1;
    for (size_t start = 0; start < count && seen >> (bits - 1) == 0; start += BLOCK) {
        sf_word fields = 0;
        for (size_t i = start, end = sf_min(start + BLOCK, count); i < end; i++)
            fields |= exponents[i];
        for (; fields != 0; fields >>= bits)
            seen |= fields & sf_low_mask(bits);
    }
    return sf_word_length(seen);
}
