/* Exact evaluation at integers of one word. */
#include "include/evaluation.h"
#include "integers/limbs.h"

/* A variable's powers that fit in a word, up to powers[most]. */
typedef struct {
    sf_word powers[64];
    size_t most;
    bool is_negative, is_idempotent;
} small_powers;

static size_t multiply_by_word(sf_word *value, size_t used, size_t limbs, sf_word factor)
{
    sf_word carry = 0;
    for (size_t k = 0; k < used; k++) {
        sf_wide product = sf_wide_sum(sf_wide_product(value[k], factor), (sf_wide){carry, 0});
        value[k] = product.low;
        carry = product.high;
    }
    if (carry != 0 && used < limbs)
        value[used++] = carry;
    return used;
}

/* Multiplies the unsigned `value` by a monomial, a word at a time. Returns its new length. */
static size_t multiply_by_monomial(sf_word *value, size_t used, size_t limbs, const int64_t *exponents,
                                   const small_powers *of_variable, size_t variables)
{
    sf_word pending = 1;
    for (size_t v = 0; v < variables; v++)
        for (size_t left = of_variable[v].is_idempotent ? exponents[v] > 0 : (size_t)exponents[v], step; left > 0; left -= step) {
            step = sf_min(left, of_variable[v].most);
            sf_wide joined = sf_wide_product(pending, of_variable[v].powers[step]);
            if (joined.high != 0)
                used = multiply_by_word(value, used, limbs, pending);
            pending = joined.high != 0 ? of_variable[v].powers[step] : joined.low;
        }
    return multiply_by_word(value, used, limbs, pending);
}

typedef struct {
    sf_word *images; /* [worker][rows][limbs] */
    size_t rows, limbs;
    const sf_terms *terms;
    const int64_t *weights;
    int64_t offset;
    const small_powers *powers;
} evaluation;

enum { SPAN = 4096 };

static sf_status add_terms(const evaluation *job, size_t first, sf_word *image, sf_scratch *scratch)
{
    const sf_terms *terms = job->terms;
    const size_t rows = job->rows, limbs = job->limbs;
    const small_powers *powers = job->powers;
    sf_word *value = sf_take(scratch, sf_max(limbs, terms->limbs) + 1, sizeof *value);
    int64_t *exponents = sf_take(scratch, terms->variables, sizeof *exponents);
    if (scratch->failed)
        return SF_NO_MEMORY;
    const size_t per_word = 64 / terms->bits;
    for (size_t i = first; i < sf_min(first + SPAN, terms->length); i++) {
        const sf_word *word = terms->exponents + i * terms->words;
        int64_t row = job->offset, flips = 0;
        for (size_t v = 0, place = per_word; v < terms->variables; v++) {
            if (place == 0)
                word++, place = per_word;
            exponents[v] = (int64_t)(*word >> --place * terms->bits & (((sf_word)1 << terms->bits) - 1));
            row += job->weights[v] * exponents[v], flips ^= exponents[v] & powers[v].is_negative;
        }
        if ((uint64_t)row >= rows)
            return SF_OVERFLOW;
        sf_word sign = sf_limbs_magnitude(value, terms->coefficients + i * terms->limbs, terms->limbs);
        size_t used = multiply_by_monomial(value, terms->limbs, limbs, exponents, powers, terms->variables);
        value[used] = 0;
        sf_limbs_add(image + (size_t)row * limbs, limbs, value, used + 1, flips ? ~sign : sign);
        SF_TRY(sf_poll(4 * terms->variables + used * used + limbs));
    }
    return SF_OK;
}

static sf_status add_span(void *context, size_t span, size_t worker)
{
    const evaluation *job = context;
    sf_scratch scratch = {0};
    return sf_release(&scratch, add_terms(job, span * SPAN, job->images + worker * job->rows * job->limbs, &scratch));
}

sf_status sf_integer_image(sf_word *image, size_t rows, size_t limbs, const sf_terms *terms, const int64_t *point,
                           const int64_t *weights, int64_t offset, size_t threads)
{
    const size_t spans = (terms->length + SPAN - 1) / SPAN;
    threads = sf_useful_threads(sf_min(threads, terms->length / rows), (double)terms->length * (double)(4 * terms->variables + limbs));
    sf_scratch scratch = {0};
    small_powers *powers = sf_take(&scratch, terms->variables, sizeof *powers);
    sf_word *images = threads == 1 ? image : sf_take(&scratch, threads * rows, limbs * sizeof *image);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    for (size_t v = 0; v < terms->variables; v++) {
        small_powers *own = &powers[v];
        const sf_word base = point[v] < 0 ? 0 - (sf_word)point[v] : (sf_word)point[v];
        own->is_negative = point[v] < 0, own->is_idempotent = base < 2;
        for (own->powers[0] = 1; own->most < 63 && sf_wide_product(own->powers[own->most], base).high == 0; own->most++)
            own->powers[own->most + 1] = own->powers[own->most] * base;
    }
    const sf_status status = sf_parallel_for(add_span, &(evaluation){images, rows, limbs, terms, weights, offset, powers}, spans, threads);
    for (size_t i = 0; threads > 1 && i < threads * rows; i++)
        sf_limbs_add(image + i % rows * limbs, limbs, images + i * limbs, limbs, 0);
    return sf_release(&scratch, status);
}
