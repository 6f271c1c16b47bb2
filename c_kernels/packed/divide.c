/* Exact division with the divisor's runs as the rows, and the growing quotient as the stream (Monagan and Pearce 2011).
 * The leading row is not merged: its products fall into the very cells from which the quotient's terms come. */
#include "include/integers.h"
#include "packed/merge.h"

typedef struct {
    sf_merge merge;
    sf_term_buffer *out;
    sf_division *settings;
    const sf_terms *dividend;
    size_t position;     /* in the dividend */
    sf_word field_units; /* the lowest bit of each exponent */
    sf_divisor scalar;
    sf_word_divisor word_scalar;
} divider;

/* Whether each exponent in the word `a` is at least that in `b`, so that subtracting borrows from none. */
static inline bool dominates(sf_word a, sf_word b, sf_word field_units)
{
    return a >= b && ((a ^ b ^ (a - b)) & field_units) == 0;
}

static sf_status load_dividend_run(divider *state)
{
    sf_merge *merge = &state->merge;
    const sf_terms *dividend = state->dividend;
    const size_t start = state->position, end = sf_run_end(dividend, start, merge), limbs = merge->cells.limbs;
    uint32_t *list = sf_cell_list_end(&merge->cells);
    for (size_t i = start; i < end; i++) {
        size_t cell = sf_cell_of(merge, dividend->exponents + i * merge->words);
        *list++ = (uint32_t)cell;
        if (limbs == 1)
            merge->cells.sums[cell] = dividend->coefficients[i];
        else
            sf_limbs_resize(merge->cells.sums + cell * limbs, limbs, dividend->coefficients + i * dividend->limbs,
                            dividend->limbs);
    }
    merge->cells.listed += end - start;
    state->position = end;
    return sf_report_work(merge, (end - start) * (limbs + merge->words + 8));
}

/* Turns a sum into the quotient's coefficient, in place. */
static inline sf_status divide_sum(sf_word *sum, divider *state)
{
    const size_t limbs = state->merge.cells.limbs;
    const sf_word sign = sf_sign_fill(sum[limbs - 1]);
    if (state->settings->is_modulus)
        return sf_limbs_reduce(sum, limbs, sum, &state->scalar);
    if (state->scalar.limbs == 1 && state->settings->scalar[0] == 1)
        return SF_OK;
    if (limbs == 1) {
        sf_word quotient = sf_word_quotient((*sum ^ sign) - sign, state->word_scalar);
        *sum = (quotient ^ sign) - sign;
        return quotient > state->word_scalar.largest_quotient ? SF_INEXACT : SF_OK;
    }
    SF_TRY(sf_limbs_divide(&state->scalar, sum));
    sf_limbs_with_sign(sum, limbs, state->scalar.quotient, limbs, sign);
    return sf_limbs_used(state->scalar.remainder, state->scalar.limbs) != 0 ? SF_INEXACT : SF_OK;
}

static inline sf_status append_term(divider *state, size_t cell, sf_word *coefficient)
{
    sf_merge *merge = &state->merge;
    sf_term_buffer *out = state->out;
    sf_division *settings = state->settings;
    const size_t words = merge->words, limbs = merge->cells.limbs, index = merge->stream.length;
    for (size_t k = 0; k < words; k++) {
        sf_word word = merge->prefix[k] | (k + 1 == words ? (sf_word)cell << merge->cell_shift : 0);
        if (!dominates(word, settings->floor[k], state->field_units) ||
            !dominates(settings->ceiling[k], word, state->field_units))
            return SF_INEXACT;
        if (index < out->capacity)
            out->exponents[index * words + k] = word - merge->rows.exponents[k];
    }
    size_t bits = limbs == 1 ? sf_word_length(*coefficient ^ sf_sign_fill(*coefficient)) + 1
                             : sf_signed_bits(coefficient, limbs, 1);
    if (index == out->capacity || bits > settings->quotient_bits) {
        settings->quotient_bits = sf_max(bits, settings->quotient_bits);
        return SF_OVERFLOW;
    }
    sf_limbs_resize(out->coefficients + index * out->limbs, out->limbs, coefficient, limbs);
    for (size_t k = 0; k < limbs; k++)
        coefficient[k] = 0;
    merge->stream.length++;
    return SF_OK;
}

/* Empties the cells into a run of the quotient. */
static sf_status divide_cells(divider *state)
{
    sf_merge *merge = &state->merge;
    for (size_t cell; (cell = sf_pop_cell(&merge->cells)) != SF_NO_CELL;) {
        sf_word *sum = merge->cells.sums + cell * merge->cells.limbs;
        SF_TRY(divide_sum(sum, state));
        if (sf_cell_is_zero(&merge->cells, cell))
            continue;
        SF_TRY(append_term(state, cell, sum));
        if (merge->row_starts[1] > 1)
            SF_TRY(sf_add_products(merge, 1, merge->row_starts[1], merge->stream.length - 1, merge->stream.length));
    }
    if (state->out->length == merge->stream.length)
        return SF_OK;
    state->out->length = merge->stream.length;
    return sf_wake_rows(merge);
}

/* Skips all that is at or above the prefix which gave the quotient's last run. */
static sf_status resume(divider *state)
{
    sf_merge *merge = &state->merge;
    const size_t words = merge->words, known = state->out->length;
    if (known > 0) {
        sf_prefix_of(merge->prefix, state->out->exponents + (known - 1) * words, merge->rows.exponents, merge);
        while (state->position < state->dividend->length &&
               sf_compare_prefixes(state->dividend->exponents + state->position * words, merge->prefix, merge) >= 0)
            state->position++;
    }
    return sf_enter_rows(merge, 1, known > 0);
}

static sf_status divide(divider *state, const sf_terms *negated_divisor, sf_scratch *scratch)
{
    sf_merge *merge = &state->merge;
    const sf_division *settings = state->settings;
    const sf_terms *dividend = state->dividend;
    const sf_term_buffer *out = state->out;
    const sf_terms quotient = {out->exponents, out->coefficients, out->length, dividend->variables,
                               dividend->bits, dividend->words,   out->limbs};
    sf_prepare_divisor(&state->scalar, settings->scalar, settings->scalar_limbs, settings->sum_limbs, scratch);
    SF_TRY(sf_init_merge(merge, negated_divisor, &quotient, dividend->exponents[0], settings->dense_variables,
                         settings->sum_limbs, scratch));
    if (settings->scalar_limbs == 1)
        state->word_scalar = sf_prepare_word_divisor(settings->scalar[0]);
    for (size_t shift = 0; shift < 64; shift += dividend->bits)
        state->field_units |= (sf_word)1 << shift;
    SF_TRY(resume(state));
    for (;;) {
        const sf_word *product = sf_winning_monomial(&merge->tree);
        const sf_word *term = dividend->exponents + state->position * merge->words;
        bool has_term = state->position < dividend->length;
        if (!has_term && product == NULL)
            return SF_OK;
        bool term_leads = has_term && (product == NULL || sf_compare_prefixes(term, product, merge) >= 0);
        sf_prefix_of(merge->prefix, term_leads ? term : product, NULL, merge);
        if (term_leads)
            SF_TRY(load_dividend_run(state));
        SF_TRY(sf_sum_prefix(merge));
        SF_TRY(divide_cells(state));
    }
}

sf_status sf_divide_terms(sf_term_buffer *out, sf_division *division, const sf_terms *dividend,
                          const sf_terms *negated_divisor)
{
    sf_scratch scratch = {0};
    divider state = {.out = out, .settings = division, .dividend = dividend};
    return sf_release(&scratch, divide(&state, negated_divisor, &scratch));
}
