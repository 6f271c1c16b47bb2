/* The search of small/translates.c, at any width. Monomials are subtracted as integers of several words, which keeps
 * their order, so one merge finds every pair. */
#include "include/packing.h"
#include "packed/monomials.h"
#include "runtime/runtime.h"

#include <string.h>

enum { BLOCK = 4096, LANES = 4, LANE_ROWS = 512, BURST = 8 };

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
                                        size_t first, const sf_word *ratio, sf_word *restrict wanted, const size_t words)
{
    const sf_word *exponents = terms->exponents;
    for (size_t i = first, j = first + 1, length = terms->length; j < length && *count < most;) {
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

/* The first row whose monomial is at most this one, or `length`. */
static size_t first_not_above(const sf_word *exponents, size_t low, size_t length, sf_word monomial)
{
    while (low < length) {
        const size_t middle = low + (length - low) / 2;
        if (exponents[middle] > monomial)
            low = middle + 1;
        else
            length = middle;
    }
    return low;
}

/* Where a merge of one-word monomials stands: row i seeks its partner from row j on. */
typedef struct {
    size_t i, j;
} lane;

/* True if the rows that it leaves were partners. */
static SF_ALWAYS_INLINE bool step(lane *at, const sf_word *exponents, sf_word ratio)
{
    const sf_word wanted = exponents[at->i] - ratio, seen = exponents[at->j];
    at->i += seen <= wanted, at->j += seen >= wanted;
    return seen == wanted;
}

/* Merges up to row `end`, and notes each partner at its row's distance from `start`. */
static void note_partners(size_t *found, size_t start, lane at, size_t end, const sf_word *exponents, sf_word ratio)
{
    while (at.i < end)
        if (step(&at, exponents, ratio))
            found[at.i - 1 - start] = at.j - 1;
}

/* Takes BURST steps in each lane, with no branch or store to wait for. True if any of them met partners. */
static bool burst(lane *lanes, const sf_word *exponents, sf_word ratio)
{
    lane a = lanes[0], b = lanes[1], c = lanes[2], d = lanes[3];
    unsigned met = 0;
    for (size_t k = 0; k < BURST; k++) {
        met |= step(&a, exponents, ratio), met |= step(&b, exponents, ratio);
        met |= step(&c, exponents, ratio), met |= step(&d, exponents, ratio);
    }
    lanes[0] = a, lanes[1] = b, lanes[2] = c, lanes[3] = d;
    return met;
}

/* Each step of a merge waits for the one before, so several merges take turns on neighbouring rows. They stop at
 * `*first`, where a row may want a monomial below the last. */
static sf_status merge_in_lanes(int64_t *pairs, size_t *count, size_t most, const sf_terms *terms, size_t *first,
                                sf_word ratio)
{
    const sf_word *exponents = terms->exponents;
    const size_t length = terms->length, rows = LANES * LANE_ROWS;
    for (size_t start = 0; *count < most && start + rows < length; *first = start += rows) {
        const sf_word lowest = exponents[start + rows - 1];
        if (lowest < ratio || lowest - ratio <= exponents[length - 1])
            break;
        size_t found[LANES * LANE_ROWS] = {0};
        lane lanes[LANES], before[LANES];
        for (size_t k = 0; k < LANES; k++) {
            const size_t i = start + k * LANE_ROWS;
            lanes[k] = (lane){i, first_not_above(exponents, i, length, exponents[i] - ratio)};
        }
        const size_t passed = lanes[LANES - 1].j - lanes[0].j;
        for (size_t bursts = LANE_ROWS / BURST; bursts > 0;) {
            while (bursts-- > 0) {
                memcpy(before, lanes, sizeof lanes);
                if (burst(lanes, exponents, ratio))
                    for (size_t k = 0; k < LANES; k++)
                        note_partners(found, start, before[k], lanes[k].i, exponents, ratio);
            }
            bursts = LANE_ROWS;
            for (size_t k = 0; k < LANES; k++)
                bursts = sf_min(bursts, (start + (k + 1) * LANE_ROWS - lanes[k].i) / BURST);
        }
        for (size_t k = 0; k < LANES; k++)
            note_partners(found, start, lanes[k], start + (k + 1) * LANE_ROWS, exponents, ratio);
        for (size_t row = 0; row < rows && *count < most; row++)
            if (found[row] != 0) {
                pairs[2 * *count] = (int64_t)(start + row), pairs[2 * *count + 1] = (int64_t)found[row];
                ++*count;
            }
        SF_TRY(sf_poll(4 * (rows + passed)));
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
    if (words > 1)
        return sf_release(&scratch, merge(pairs, count, most, terms, 0, ratio, ratio + words, words));
    size_t first = 0;
    const sf_status status = merge_in_lanes(pairs, count, most, terms, &first, *ratio);
    return sf_release(&scratch, status == SF_OK ? merge(pairs, count, most, terms, first, ratio, ratio + 1, 1) : status);
}
