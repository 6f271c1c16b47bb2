/* Equal-degree factorization by way of root finding, after Shoup (1995).
 *
 * The trace of a random residue is a constant modulo each factor. Those constants are the roots of its minimal
 * polynomial, whose degree is only the number of factors, and a gcd separates the factors that differ in them.
 * Each split is confirmed by a scalar division, so faulty vector operations cannot give a wrong factor. */
#include "poly/points.h"
#include "univariate/factor.h"
#include "univariate/recurrence.h"
#include "univariate/roots.h"

typedef struct {
    sf_receiver receiver;
    size_t degree;
    sf_word *seed;
    const sf_field *field;
} task;

/* A product of factors, with polynomials that are congruent to x^q and to the trace modulo it. */
typedef struct {
    const sf_word *poly, *frobenius, *trace;
    size_t length, residue_length;
} piece;

static sf_status draw_trace(sf_word *trace, sf_word *spare, const sf_composer *frobenius, const task *t)
{
    const size_t n = frobenius->modulus->degree;
    sf_word *start = SF_AT(spare, n, t->field);
    sf_random_elements(start, n, t->seed, t->field);
    sf_copy(trace, start, n, t->field);
    for (size_t i = 1; i < t->degree; i++) {
        SF_TRY(sf_compose(spare, trace, frobenius));
        sf_add(trace, spare, start, n, t->field);
    }
    return SF_OK;
}

/* Finds some of the trace's constants, and most likely all, from count terms of a random projection of its powers. */
static sf_status find_constants(sf_word *constants, size_t *found, const sf_word *trace, size_t count,
                                const sf_modulus *modulus, sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    const size_t n = modulus->degree;
    sf_word *form = sf_take_elements(scratch, n, field), *power = sf_take_copy(scratch, trace, n, field);
    sf_word *sequence = sf_take_elements(scratch, count, field), *minimal = sf_take_elements(scratch, count, field);
    sf_word *room = sf_take_elements(scratch, sf_recurrence_room(count), field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_random_elements(form, n, t->seed, field);
    sf_copy(sequence, form, 1, field);
    for (size_t j = 1; j < count; j++) {
        if (j > 1)
            SF_TRY(sf_multiply_modulo(power, power, trace, modulus));
        sf_products dot = {.a = form, .b = power, .a_step = 1, .b_step = 1, .count = n, .rows = 1, .lanes = 1};
        sf_sum_products(SF_AT(sequence, j, field), SF_SET, dot, field);
    }
    const sf_field scalar = sf_scalar_field(field);
    SF_TRY(sf_find_recurrence(minimal, found, sequence, count, room, &scalar));
    if (2 * *found > count)
        return SF_FAULTY;
    scalar.ops->invert(room, SF_AT(minimal, *found, field), &scalar);
    sf_scale(minimal, SF_SET, minimal, room, *found + 1, 1, &scalar);
    return sf_find_roots(constants, minimal, 0, &(int64_t){(int64_t)*found}, 1, t->seed, field);
}

static sf_status separate(piece whole, const sf_word *constants, size_t count, const task *t);

/* Splits off the factors at which the trace is among the first half of the constants. */
static sf_status separate_halves(piece whole, const sf_word *constants, size_t count, sf_scratch *scratch,
                                 const task *t)
{
    const sf_field *field = t->field;
    const size_t n = whole.length - 1, half = count / 2;
    sf_modulus modulus;
    sf_word *trace, *left = sf_take_elements(scratch, n + 1, field), *right = sf_take_elements(scratch, n + 1, field);
    sf_word *frobenius;
    SF_TRY(sf_take_remainder(&trace, scratch, whole.trace, whole.residue_length, whole.poly, n + 1, field));
    SF_TRY(sf_take_remainder(&frobenius, scratch, whole.frobenius, whole.residue_length, whole.poly, n + 1, field));
    if (half > 1)
        SF_TRY(sf_init_modulus(&modulus, scratch, whole.poly, n + 1, 1, field));
    for (size_t i = 0; i < half; i++) {
        sf_word *difference = i == 0 ? left : right;
        sf_copy(difference, trace, n, field);
        sf_subtract(difference, difference, SF_AT(constants, i, field), 1, field);
        if (i > 0)
            SF_TRY(sf_multiply_modulo(left, left, difference, &modulus));
    }
    size_t left_length, right_length = n + 1;
    SF_TRY(sf_poly_gcd(left, &left_length, whole.poly, n + 1, left, n, 1, field));
    if (left_length <= 1 || left_length > n)
        return SF_FAULTY;
    const sf_field scalar = sf_scalar_field(field);
    sf_copy(right, whole.poly, n + 1, field);
    SF_TRY(sf_poly_divide(NULL, right, n + 1, left, left_length, 1, &scalar));
    if (!sf_is_zero(right, left_length - 1, field))
        return SF_FAULTY;
    right_length -= left_length - 1;
    right = SF_AT(right, left_length - 1, field);
    SF_TRY(separate((piece){left, frobenius, trace, left_length, n}, constants, half, t));
    return separate((piece){right, frobenius, trace, right_length, n}, SF_AT(constants, half, field), count - half, t);
}

static sf_status separate(piece whole, const sf_word *constants, size_t count, const task *t)
{
    if (count == 1)
        return sf_equal_degree(t->receiver, whole.poly, whole.length, t->degree, whole.frobenius, whole.residue_length,
                               t->seed, t->field);
    sf_scratch scratch = {0};
    return sf_release(&scratch, separate_halves(whole, constants, count, &scratch, t));
}

static sf_status split_by_trace(const sf_word *a, size_t n, const sf_word *frobenius, size_t frobenius_length,
                                sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    size_t most = n / t->degree, found = 0;
    if (sf_is_zero(field->order + 1, 1, field) && field->order[0] < most)
        most = field->order[0];
    sf_modulus modulus;
    sf_composer composer;
    sf_word *reduced, *trace = sf_take_elements(scratch, n, field), *spare = sf_take_elements(scratch, 2 * n, field);
    SF_TRY(sf_take_remainder(&reduced, scratch, frobenius, frobenius_length, a, n + 1, field));
    SF_TRY(sf_init_modulus(&modulus, scratch, a, n + 1, 1, field));
    SF_TRY(sf_init_composer(&composer, scratch, reduced, t->degree - 1, &modulus));
    for (size_t draws = 0; found < 2; draws++) {
        if (draws == SF_MOST_DRAWS)
            return SF_FAULTY;
        sf_scratch attempt = {0};
        SF_TRY(draw_trace(trace, spare, &composer, t));
        SF_TRY(sf_release(&attempt, find_constants(spare, &found, trace, 2 * most + 1, &modulus, &attempt, t)));
    }
    return separate((piece){a, reduced, trace, n + 1, n}, spare, found, t);
}

static sf_status split_linear(const sf_word *a, size_t n, sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    sf_word *roots = sf_take_elements(scratch, n, field), factor[2 * SF_MOST_WORDS];
    sf_word *product = sf_take_elements(scratch, n + 1, field);
    const sf_field scalar = sf_scalar_field(field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    SF_TRY(sf_find_roots(roots, a, 0, &(int64_t){(int64_t)n}, 1, t->seed, field));
    if (!sf_is_scalar(field)) {
        SF_TRY(sf_poly_from_roots(product, roots, n, &scalar));
        if (memcmp(product, a, (n + 1) * field->words * sizeof(sf_word)) != 0)
            return SF_FAULTY;
    }
    for (size_t i = 0; i < n; i++) {
        SF_TRY(sf_poly_from_roots(factor, SF_AT(roots, i, field), 1, &scalar));
        SF_TRY(t->receiver.receive(t->receiver.context, factor, 2, 1));
    }
    return SF_OK;
}

sf_status sf_equal_degree(sf_receiver receiver, const sf_word *a, size_t length, size_t degree,
                          const sf_word *frobenius, size_t frobenius_length, sf_word *seed, const sf_field *field)
{
    if (length == degree + 1)
        return receiver.receive(receiver.context, a, length, degree);
    const sf_field fastest = sf_fastest_field(field, length);
    const task t = {receiver, degree, seed, &fastest};
    sf_scratch scratch = {0};
    return sf_release(&scratch, degree == 1 ? split_linear(a, length - 1, &scratch, &t)
                                            : split_by_trace(a, length - 1, frobenius, frobenius_length, &scratch, &t));
}
