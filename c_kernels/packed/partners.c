/* The search of small/translates.c, at any width. Monomials are subtracted as integers of several words, which keeps
 * their order, so one merge finds every pair. */
#include "include/packing.h"
#include "packed/monomials.h"
#include "runtime/runtime.h"

enum { BLOCK = 4096 };

/* False if b is the greater. */
static inline bool subtract(sf_word *out, const sf_word *a, const sf_word *b, size_t words)
{
    bool borrow = false;
    for (size_t k = words; k-- > 0;) {
        out[k] = a[k] - b[k] - borrow;
        borrow = a[k] < b[k] || (borrow && a[k] == b[k]);
    }
    return !borrow;
}

static SF_ALWAYS_INLINE sf_status merge(int64_t *pairs, size_t *count, size_t most, const sf_terms *terms,
                                        const sf_word *ratio, sf_word *restrict wanted, const size_t words)
{
    const sf_word *exponents = terms->exponents;
    for (size_t i = 0, j = 1, length = terms->length; j < length && *count < most;) {
        for (size_t steps = 0; steps < BLOCK && j < length && *count < most; steps++) {
            if (!subtract(wanted, exponents + i * words, ratio, words))
                return SF_OK;
            int order = sf_compare_monomials(exponents + j * words, wanted, words);
            if (order == 0) {
                pairs[2 * *count] = (int64_t)i, pairs[2 * *count + 1] = (int64_t)j;
                ++*count;
            }
            i += order <= 0, j += order >= 0;
        }
        SF_TRY(sf_poll(4 * BLOCK * words));
    }
    return SF_OK;
}

sf_status sf_find_partners(int64_t *pairs, size_t *count, size_t most, const sf_terms *terms, size_t higher, size_t lower)
{
    const size_t words = terms->words;
    sf_scratch scratch = {0};
    sf_word *ratio = sf_take(&scratch, 2 * words, sizeof(sf_word));
    if (scratch.failed)
        return SF_NO_MEMORY;
    *count = 0;
    subtract(ratio, terms->exponents + higher * words, terms->exponents + lower * words, words);
    return sf_release(&scratch, words == 1 ? merge(pairs, count, most, terms, ratio, ratio + 1, 1)
                                           : merge(pairs, count, most, terms, ratio, ratio + words, words));
}
