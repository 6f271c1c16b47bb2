#include "evaluation/windows.h"
#include "runtime/wide.h"

enum { NARROWEST = 4, WIDEST = 12, WIDEST_IN_ONE_WORD = 14, TERMS_PER_ENTRY = 8, RUN_BITS = 11 };

sf_status sf_cut_windows(sf_windows *out, const sf_terms *terms, size_t exponent_bits, sf_scratch *scratch)
{
    const size_t per_word = 64 / terms->bits;
    const size_t most = terms->words == 1 ? WIDEST_IN_ONE_WORD : WIDEST; /* the tables must share the cache */
    size_t widest = NARROWEST;
    while (widest < most && (size_t)TERMS_PER_ENTRY << (widest + 1) <= terms->length)
        widest++;
    *out = (sf_windows){.windows = sf_take(scratch, terms->words * (64 / NARROWEST) + 1, sizeof(sf_window))};
    if (scratch->failed)
        return SF_NO_MEMORY;
    for (size_t word = (terms->variables + per_word - 1) / per_word; word-- > 0;) {
        size_t held = sf_min(per_word, terms->variables - word * per_word);
        const size_t start = (per_word - held) * terms->bits, end = (per_word - 1) * terms->bits + sf_max(exponent_bits, 1);
        size_t shift = start, pieces = (end - start + widest - 1) / widest, top = (end - start + pieces - 1) / pieces;
        /* Sorted terms share a narrow leading window in long runs, and then it costs nothing. */
        if (word == 0 && pieces > 1 && terms->length >> RUN_BITS != 0)
            top = sf_min(top, sf_max(sf_word_length(terms->length >> RUN_BITS), end - start - (pieces - 1) * widest));
        for (; pieces > 0; pieces--) {
            size_t bits = pieces == 1 ? top : (end - top - shift) / (pieces - 1);
            out->windows[out->count++] = (sf_window){word, shift, bits, out->entries, shift == start};
            out->entries += (size_t)1 << bits;
            shift += bits;
        }
    }
    return out->count > 0 ? SF_OK : SF_OVERFLOW;
}

sf_word sf_varying_bits(const sf_word *column, size_t n, size_t stride)
{
    sf_word varying = 0;
    if (stride == 1) /* a constant stride vectorises */
        for (size_t i = 0; i < n; i++)
            varying |= column[i] ^ column[0];
    else
        for (size_t i = 0; i < n; i++)
            varying |= column[i * stride] ^ column[0];
    return varying;
}

static SF_ALWAYS_INLINE bool read_keys(sf_keys *keys, const sf_window *window, const sf_word *restrict column, size_t n,
                                       const size_t stride)
{
    if (window->opens_word)
        keys->varying = sf_varying_bits(column, n, stride);
    const size_t shift = window->shift;
    const uint32_t mask = ((uint32_t)1 << window->bits) - 1;
    const bool differ = (keys->varying >> shift & mask) != 0;
    for (size_t i = 0, count = differ ? n : 1; i < count; i++)
        keys->values[i] = (uint32_t)(column[i * stride] >> shift) & mask;
    return differ;
}

bool sf_read_keys(sf_keys *keys, const sf_window *window, size_t first, size_t n, const sf_terms *terms)
{
    const sf_word *column = terms->exponents + first * terms->words + window->word;
    return terms->words == 1 ? read_keys(keys, window, column, n, 1) : read_keys(keys, window, column, n, terms->words);
}

size_t sf_owner_of_bit(size_t *place, const sf_window *window, size_t bit, const sf_terms *terms)
{
    const size_t per_word = 64 / terms->bits, position = window->shift + bit;
    *place = position % terms->bits;
    return window->word * per_word + per_word - 1 - position / terms->bits;
}

void sf_tabulate_weights(sf_word *table, const int64_t *weights, size_t shift, const sf_windows *windows,
                         const sf_terms *terms)
{
    for (const sf_window *window = windows->windows; window < windows->windows + windows->count; window++) {
        sf_word *entries = table + window->offset;
        entries[0] = 0;
        for (size_t bit = 0, known = 1, place; bit < window->bits; bit++, known *= 2) {
            sf_word weight = (sf_word)weights[sf_owner_of_bit(&place, window, bit, terms)];
            for (size_t i = 0; i < known; i++)
                entries[known + i] = entries[i] + (weight << place << shift);
        }
    }
}
