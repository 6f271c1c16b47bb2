#include "packed/merge.h"

/* Moves the cells to the end of the buffer: all of them, or none. */
static sf_status emit(sf_term_buffer *out, sf_merge *merge)
{
    const size_t words = merge->words, limbs = out->limbs;
    size_t length = out->length;
    for (size_t cell; (cell = sf_pop_cell(&merge->cells)) != SF_NO_CELL; length++) {
        if (length == out->capacity)
            return SF_OVERFLOW;
        sf_word *monomial = out->exponents + length * words, *sum = merge->cells.sums + cell * limbs;
        for (size_t k = 0; k < words; k++)
            monomial[k] = merge->prefix[k] | (k + 1 == words ? (sf_word)cell << merge->cell_shift : 0);
        for (size_t k = 0; k < limbs; k++) {
            out->coefficients[length * limbs + k] = sum[k];
            sum[k] = 0;
        }
    }
    out->length = length;
    return SF_OK;
}

typedef struct {
    sf_term_buffer *parts;
    const sf_word *cuts;
    const sf_terms *a, *b;
    size_t count, dense_variables;
} product;

/* A part ends with the prefix of its cut, and the next one starts below that. */
static sf_status multiply(const product *job, size_t index, sf_scratch *scratch)
{
    const sf_terms *a = job->a, *b = job->b;
    sf_term_buffer *out = job->parts + index;
    sf_merge merge;
    SF_TRY(sf_init_merge(&merge, a, b, a->exponents[0] + b->exponents[0], job->dense_variables, out->limbs, scratch));
    const sf_word *cut = job->cuts + index * merge.words;
    const sf_word *above = out->length > 0 ? out->exponents + (out->length - 1) * merge.words : index > 0 ? cut - merge.words : NULL;
    if (above != NULL)
        sf_prefix_of(merge.prefix, above, NULL, &merge);
    SF_TRY(sf_enter_rows(&merge, 0, above != NULL));
    for (const sf_word *next; (next = sf_winning_monomial(&merge.tree)) != NULL &&
                              (index + 1 == job->count || sf_compare_prefixes(next, cut, &merge) >= 0);) {
        sf_prefix_of(merge.prefix, next, NULL, &merge);
        SF_TRY(sf_sum_prefix(&merge));
        SF_TRY(emit(out, &merge));
    }
    return SF_OK;
}

static sf_status multiply_part(void *context, size_t index, size_t worker)
{
    (void)worker;
    const product *job = context;
    if (job->parts[index].is_complete)
        return SF_OK;
    sf_scratch scratch = {0};
    const sf_status status = sf_release(&scratch, multiply(job, index, &scratch));
    job->parts[index].is_complete = status == SF_OK;
    return status == SF_OVERFLOW ? SF_OK : status;
}

sf_status sf_multiply_terms(sf_term_buffer *parts, size_t count, const sf_word *cuts, const sf_terms *a, const sf_terms *b,
                            size_t dense_variables, size_t threads)
{
    return sf_parallel_for(multiply_part, &(product){parts, cuts, a, b, count, dense_variables}, count, threads);
}
