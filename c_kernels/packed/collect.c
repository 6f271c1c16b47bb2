/* Bringing terms into canonical order. */
#include "include/packing.h"
#include "integers/limbs.h"
#include "packed/monomials.h"
#include "packed/sorting.h"

enum { BLOCK = 1024 };

typedef struct {
    sf_word *exponents, *coefficients;
    size_t limbs, length; /* the last term may still be zero */
} collection;

/* Where the strictly descending run that begins at `start` ends. */
static size_t run_end(const sf_terms *terms, size_t start)
{
    const size_t words = terms->words, length = terms->length;
    const sf_word *exponents = terms->exponents;
    size_t i = start + 1;
    if (words == 1)
        while (i < length && exponents[i - 1] > exponents[i])
            i++;
    else
        while (i < length && sf_compare_monomials(exponents + (i - 1) * words, exponents + i * words, words) > 0)
            i++;
    return sf_min(i, length);
}

int sf_is_canonical(const sf_terms *terms)
{
    if (run_end(terms, 0) < terms->length)
        return false;
    for (size_t i = 0; i < terms->length; i++)
        if (sf_limbs_used(terms->coefficients + i * terms->limbs, terms->limbs) == 0)
            return false;
    return true;
}

static inline void drop_last_if_zero(collection *out, size_t limbs)
{
    if (out->length > 0 && sf_limbs_used(out->coefficients + (out->length - 1) * limbs, limbs) == 0)
        out->length--;
}

static inline void append_sized(collection *out, const sf_word *monomial, const sf_word *coefficient, size_t words,
                                size_t limbs, size_t out_limbs)
{
    if (out->length > 0 && sf_compare_monomials(out->exponents + (out->length - 1) * words, monomial, words) == 0) {
        sf_limbs_add(out->coefficients + (out->length - 1) * out_limbs, out_limbs, coefficient, limbs, 0);
        return;
    }
    drop_last_if_zero(out, out_limbs);
    for (size_t k = 0; k < words; k++)
        out->exponents[out->length * words + k] = monomial[k];
    sf_limbs_resize(out->coefficients + out->length++ * out_limbs, out_limbs, coefficient, limbs);
}

static inline void append(collection *out, const sf_terms *terms, size_t i)
{
    const size_t words = terms->words, limbs = terms->limbs;
    if ((words | limbs | out->limbs) == 1)
        append_sized(out, terms->exponents + i, terms->coefficients + i, 1, 1, 1);
    else
        append_sized(out, terms->exponents + i * words, terms->coefficients + i * limbs, words, limbs, out->limbs);
}

static sf_status merge_runs(collection *out, const sf_terms *terms, size_t middle)
{
    const size_t words = terms->words, length = terms->length;
    for (size_t i = 0, j = middle, done = 1; done <= length; done++) {
        bool first = j == length || (i < middle && sf_compare_monomials(terms->exponents + i * words,
                                                                        terms->exponents + j * words, words) >= 0);
        append(out, terms, first ? i : j);
        i += first;
        j += !first;
        if (done % BLOCK == 0)
            SF_TRY(sf_poll(4 * BLOCK * (words + out->limbs)));
    }
    return SF_OK;
}

static sf_status sort_terms(collection *out, const sf_terms *terms, sf_scratch *scratch)
{
    const size_t length = terms->length;
    sf_keyed *items = sf_take(scratch, 2 * length, sizeof(sf_keyed));
    if (scratch->failed)
        return SF_NO_MEMORY;
    for (size_t i = 0; i < length; i++) {
        items[i] = (sf_keyed){terms->exponents[i * terms->words], i};
        if (i % BLOCK == BLOCK - 1)
            SF_TRY(sf_poll(8 * BLOCK));
    }
    SF_TRY(sf_sort_keyed(items, items + length, length, terms->exponents, terms->words));
    for (size_t i = 0; i < length; i++) {
        append(out, terms, items[i].index);
        if (i % BLOCK == BLOCK - 1)
            SF_TRY(sf_poll(16 * BLOCK * (terms->words + out->limbs)));
    }
    return SF_OK;
}

sf_status sf_collect_terms(sf_word *exponents, sf_word *coefficients, size_t limbs, size_t *length,
                           const sf_terms *terms)
{
    collection out = {exponents, coefficients, limbs, 0};
    sf_scratch scratch = {0};
    size_t middle = run_end(terms, 0);
    sf_status status =
        run_end(terms, middle) == terms->length ? merge_runs(&out, terms, middle) : sort_terms(&out, terms, &scratch);
    drop_last_if_zero(&out, limbs);
    *length = out.length;
    return sf_release(&scratch, status);
}
