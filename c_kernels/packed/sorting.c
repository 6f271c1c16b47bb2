/* Radix sort from the most significant bit that differs. */
#include "packed/sorting.h"
#include "integers/limbs.h"
#include "packed/monomials.h"

#include <string.h>

enum { MOST_DIGIT_BITS = 9, SHORT_RUN = 20, BLOCK = 1 << 16 };

static void insertion_sort(sf_keyed *items, size_t n, const sf_word *monomials, size_t words)
{
    for (size_t i = 1; i < n; i++) {
        sf_keyed item = items[i];
        size_t j = i;
        for (; j > 0 && items[j - 1].key <= item.key; j--) {
            if (items[j - 1].key == item.key &&
                (words == 1 || sf_compare_monomials(monomials + items[j - 1].index * words,
                                                    monomials + item.index * words, words) >= 0))
                break;
            items[j] = items[j - 1];
        }
        items[j] = item;
    }
}

/* Groups the items by a digit of their keys. The group of the d-th greatest digit ends at ends[d]. */
static sf_status distribute(sf_keyed *items, sf_keyed *spare, size_t n, size_t *ends, size_t shift, sf_word mask)
{
    memset(ends, 0, (mask + 1) * sizeof(size_t));
    for (size_t i = 0; i < n; i++)
        ends[~items[i].key >> shift & mask]++;
    for (size_t d = 0, start = 0; d <= mask; d++) {
        size_t count = ends[d];
        ends[d] = start;
        start += count;
    }
    for (size_t start = 0; start < n; start += BLOCK) {
        size_t end = sf_min(start + BLOCK, n);
        for (size_t i = start; i < end; i++)
            spare[ends[~items[i].key >> shift & mask]++] = items[i];
        SF_TRY(sf_poll(16 * (end - start)));
    }
    memcpy(items, spare, n * sizeof(sf_keyed));
    return SF_OK;
}

/* The keys are word `word` of the monomials. Only groups of at most half the items recurse, which bounds the depth. */
static sf_status sort_from(sf_keyed *items, sf_keyed *spare, size_t n, const sf_word *monomials, size_t words,
                           size_t word)
{
    while (n > SHORT_RUN) {
        sf_word differing = 0;
        for (size_t i = 1; i < n; i++)
            differing |= items[i].key ^ items[0].key;
        if (differing == 0) {
            if (++word == words)
                return SF_OK;
            for (size_t i = 0; i < n; i++)
                items[i].key = monomials[items[i].index * words + word];
            SF_TRY(sf_poll(8 * n));
            continue;
        }
        size_t top = sf_word_length(differing), digit_bits = sf_min(sf_min(MOST_DIGIT_BITS, sf_word_length(n)), top);
        size_t ends[1 << MOST_DIGIT_BITS], major_start = 0, major_count = 0;
        SF_TRY(distribute(items, spare, n, ends, top - digit_bits, sf_low_mask(digit_bits)));
        for (size_t d = 0, start = 0; start < n; start = ends[d++]) {
            size_t count = ends[d] - start;
            if (count > n / 2)
                major_start = start, major_count = count;
            else if (count > SHORT_RUN)
                SF_TRY(sort_from(items + start, spare, count, monomials, words, word));
            else if (count > 1)
                insertion_sort(items + start, count, monomials, words);
        }
        items += major_start;
        n = major_count;
    }
    insertion_sort(items, n, monomials, words);
    return SF_OK;
}

sf_status sf_sort_keyed(sf_keyed *items, sf_keyed *spare, size_t n, const sf_word *monomials, size_t words)
{
    return sort_from(items, spare, n, monomials, words, 0);
}
