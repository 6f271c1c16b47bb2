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

static sf_status multiply(sf_term_buffer *out, const sf_terms *a, const sf_terms *b, size_t dense_variables,
                          sf_scratch *scratch)
{
    sf_merge merge;
    SF_TRY(sf_init_merge(&merge, a, b, a->exponents[0] + b->exponents[0], dense_variables, out->limbs, scratch));
    if (out->length > 0)
        sf_prefix_of(merge.prefix, out->exponents + (out->length - 1) * merge.words, NULL, &merge);
    SF_TRY(sf_enter_rows(&merge, 0, out->length > 0));
    for (const sf_word *next; (next = sf_winning_monomial(&merge.tree)) != NULL;) {
        sf_prefix_of(merge.prefix, next, NULL, &merge);
        SF_TRY(sf_sum_prefix(&merge));
        SF_TRY(emit(out, &merge));
    }
    return SF_OK;
}

sf_status sf_multiply_terms(sf_term_buffer *out, const sf_terms *a, const sf_terms *b, size_t dense_variables)
{
    sf_scratch scratch = {0};
    return sf_release(&scratch, multiply(out, a, b, dense_variables, &scratch));
}
