/* Long inputs are counted in histograms of several exponents at once; short ones are scanned a variable at a time. */
#include "include/packing.h"
#include "packed/monomials.h"
#include "runtime/runtime.h"

/* Only many terms repay reading out the wider histograms. */
enum { GROUP_BITS = 14, NARROW_GROUP_BITS = 12 };
enum { MOST_GROUPS = 9, HISTOGRAM_CROSSOVER = 6000, TASK_TERMS = 1 << 18, BLOCK = 256 };

typedef struct {
    int64_t low, high, at_low, at_high;
} extent;

typedef struct {
    const sf_terms *terms;
    extent *extents;      /* [worker][variables] */
    uint32_t *histograms; /* [worker][MOST_GROUPS][2^GROUP_BITS], zero between uses; NULL to scan */
} survey;

static inline void widen(extent *known, extent more)
{
    if (more.low <= known->low) {
        known->at_low = more.at_low + (more.low == known->low ? known->at_low : 0);
        known->low = more.low;
    }
    if (more.high >= known->high) {
        known->at_high = more.at_high + (more.high == known->high ? known->at_high : 0);
        known->high = more.high;
    }
}

static void scan_block(extent *extents, const sf_word *exponents, size_t n, const sf_terms *terms)
{
    const sf_word mask = sf_low_mask(terms->bits);
    sf_place place = sf_place_of(0, terms->bits);
    for (size_t v = 0; v < terms->variables; v++, place = sf_next_place(place, terms->bits)) {
        int32_t values[BLOCK], low = INT32_MAX, high = 0, at_low = 0, at_high = 0;
        for (size_t i = 0; i < n; i++)
            values[i] = (int32_t)(exponents[i * terms->words + place.word] >> place.shift & mask);
        for (size_t i = 0; i < n; i++) {
            low = values[i] < low ? values[i] : low;
            high = values[i] > high ? values[i] : high;
        }
        for (size_t i = 0; i < n; i++) {
            at_low += values[i] == low;
            at_high += values[i] == high;
        }
        widen(&extents[v], (extent){low, high, at_low, at_high});
    }
}

static inline void count_groups(uint32_t *histograms, const sf_word *column, size_t n, size_t stride, size_t unused,
                                size_t span, size_t groups)
{
    for (size_t i = 0; i < n; i++) {
        sf_word packed = column[i * stride] >> unused;
        for (size_t g = 0; g < groups; g++, packed >>= span)
            histograms[(g << GROUP_BITS) + (packed & sf_low_mask(span))]++;
    }
}

/* Surveys the `fields` variables of one word of each term. */
static void count_column(extent *extents, size_t fields, uint32_t *histograms, const sf_word *column, size_t n,
                         const sf_terms *terms)
{
    const size_t bits = terms->bits, widest = n >> (GROUP_BITS + 2) ? GROUP_BITS : NARROW_GROUP_BITS;
    const size_t groups = (fields - 1) / (widest / bits) + 1;
    const size_t per_group = (fields - 1) / groups + 1, span = per_group * bits, unused = (64 / bits - fields) * bits;
    switch (groups) { /* a constant count unrolls */
    case 2: count_groups(histograms, column, n, terms->words, unused, span, 2); break;
    case 3: count_groups(histograms, column, n, terms->words, unused, span, 3); break;
    case 4: count_groups(histograms, column, n, terms->words, unused, span, 4); break;
    case 5: count_groups(histograms, column, n, terms->words, unused, span, 5); break;
    default: count_groups(histograms, column, n, terms->words, unused, span, groups);
    }
    for (size_t g = 0; g < groups; g++)
        for (size_t key = 0; key < (size_t)1 << span; key++) {
            uint32_t *count = &histograms[(g << GROUP_BITS) + key];
            for (size_t j = 0; *count != 0 && j < per_group && g * per_group + j < fields; j++) {
                int64_t value = (int64_t)(key >> j * bits & sf_low_mask(bits));
                widen(&extents[fields - 1 - g * per_group - j], (extent){value, value, *count, *count});
            }
            *count = 0;
        }
}

static sf_status survey_part(void *context, size_t index, size_t worker)
{
    const survey *job = context;
    const sf_terms *terms = job->terms;
    const size_t n = sf_min(TASK_TERMS, terms->length - index * TASK_TERMS), per_word = 64 / terms->bits;
    const sf_word *exponents = terms->exponents + index * TASK_TERMS * terms->words;
    extent *extents = job->extents + worker * terms->variables;
    if (job->histograms == NULL)
        for (size_t i = 0; i < n; i += BLOCK) {
            scan_block(extents, exponents + i * terms->words, sf_min(BLOCK, n - i), terms);
            SF_TRY(sf_poll(sf_min(BLOCK, n - i) * terms->variables));
        }
    else
        for (size_t v = 0; v < terms->variables; v += per_word) {
            count_column(extents + v, sf_min(per_word, terms->variables - v),
                         job->histograms + (worker * MOST_GROUPS << GROUP_BITS), exponents++, n, terms);
            SF_TRY(sf_poll(8 * n));
        }
    return SF_OK;
}

sf_status sf_extents(int64_t *out, const sf_terms *terms, size_t threads)
{
    const size_t variables = terms->variables;
    if (terms->length == 0) {
        for (size_t v = 0; v < 4 * variables; v++)
            out[v] = 0;
        return SF_OK;
    }
    threads = sf_useful_threads(threads, 4.0 * (double)terms->length * (double)terms->words);
    sf_scratch scratch = {0};
    survey job = {terms, sf_take(&scratch, threads * variables, sizeof(extent)), NULL};
    if (terms->length >= HISTOGRAM_CROSSOVER && terms->bits <= NARROW_GROUP_BITS)
        job.histograms = sf_take(&scratch, threads * MOST_GROUPS << GROUP_BITS, sizeof(uint32_t));
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t v = 0; v < threads * variables; v++)
        job.extents[v].low = INT64_MAX;
    sf_status status = sf_parallel_for(survey_part, &job, (terms->length - 1) / TASK_TERMS + 1, threads);
    for (size_t v = 0; v < variables; v++) {
        extent all = job.extents[v];
        for (size_t worker = 1; worker < threads; worker++)
            widen(&all, job.extents[worker * variables + v]);
        out[v] = all.low;
        out[variables + v] = all.high;
        out[2 * variables + v] = all.at_low;
        out[3 * variables + v] = all.at_high;
    }
    return sf_release(&scratch, status);
}
