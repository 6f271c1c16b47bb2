/* Equal-degree factorization by way of root finding, after Shoup (1995).
 *
 * The norm or the trace of a random residue is a constant modulo each factor. Those constants are the roots of its
 * minimal polynomial, whose degree is only the number of factors, and a gcd separates the factors that differ in them.
 * Each split is confirmed by a scalar division, so faulty vector operations cannot give a wrong factor. */
#include "poly/points.h"
#include "univariate/factor.h"
#include "univariate/recurrence.h"
#include "univariate/roots.h"

typedef struct {
    sf_receiver receiver;
    size_t degree;
    const sf_conjugates *x;
    sf_word *seed;
    const sf_field *field;
} task;

/* A product of factors, and a polynomial that is constant modulo each. */
typedef struct {
    const sf_word *poly, *label;
    size_t length, label_length;
} piece;

/* A copy of `a` whose first m_length - 1 elements are its remainder by the monic m. */
static sf_status take_remainder(sf_word **out, sf_scratch *scratch, const sf_word *a, size_t a_length, const sf_word *m,
                                size_t m_length, const sf_field *field)
{
    *out = sf_take_elements(scratch, sf_max(a_length, m_length), field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_copy(*out, a, a_length, field);
    return sf_poly_divide(NULL, *out, a_length, m, m_length, 1, field);
}

static sf_status take_conjugate(sf_word **out, sf_scratch *scratch, size_t j, const sf_modulus *modulus, const task *t)
{
    const sf_word *power = SF_ROW(t->x->powers, j, t->x->stride, t->field);
    return take_remainder(out, scratch, power, t->x->length, modulus->m, modulus->degree + 1, t->field);
}

/* That of x + c takes few products, since its first conjugates are known, and the last of those leaps over as many. */
static sf_status draw_norm(sf_word *norm, sf_word *spare, const sf_modulus *modulus, sf_scratch *scratch, const task *t)
{
    const size_t n = modulus->degree, steps = t->x->steps, leaps = (t->degree - 1) / steps;
    sf_word *block = NULL, *next;
    sf_random_elements(spare, 1, t->seed, t->field);
    for (size_t j = 0; j < sf_min(steps, t->degree); j++) {
        SF_TRY(take_conjugate(&next, scratch, j, modulus, t));
        sf_add(next, next, spare, 1, t->field);
        SF_TRY(j ? sf_multiply_modulo(next, next, block, modulus) : SF_OK);
        block = next;
        if (j == (t->degree - 1) % steps)
            sf_copy(norm, block, n, t->field);
    }
    sf_composer leap;
    for (size_t i = 0; i < leaps; i++) {
        if (i == 0) {
            SF_TRY(take_conjugate(&next, scratch, steps, modulus, t));
            SF_TRY(sf_init_composer(&leap, scratch, next, n, leaps, modulus));
        }
        SF_TRY(sf_compose(spare, norm, &leap));
        SF_TRY(sf_multiply_modulo(norm, spare, block, modulus));
    }
    return SF_OK;
}

/* In a small field all those norms may agree, but the trace of a residue that is wholly random seldom does. */
static sf_status draw_trace(sf_word *trace, sf_word *spare, const sf_modulus *modulus, sf_scratch *scratch, const task *t)
{
    const size_t n = modulus->degree;
    sf_composer frobenius;
    sf_word *start;
    SF_TRY(take_conjugate(&start, scratch, 1, modulus, t));
    SF_TRY(sf_init_composer(&frobenius, scratch, start, n, t->degree - 1, modulus));
    sf_random_elements(start, n, t->seed, t->field);
    sf_copy(trace, start, n, t->field);
    for (size_t i = 1; i < t->degree; i++) {
        SF_TRY(sf_compose(spare, trace, &frobenius));
        sf_add(trace, spare, start, n, t->field);
    }
    return SF_OK;
}

/* The leading coefficients of g h^j for j < count and a random g, by baby and giant steps. That of g times a residue is
 * their dot product with the series g / m. */
static sf_status project_powers(sf_word *sequence, size_t count, const sf_word *h, const sf_modulus *modulus,
                                sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    const size_t n = modulus->degree, steps = sf_square_root(count);
    sf_word *babies = sf_take_elements(scratch, (steps + 4) * n, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_word *g = SF_ROW(babies, steps + 1, n, field), *series = SF_AT(g, n, field), *reciprocal = SF_AT(series, n, field);
    sf_set_one(babies, 1, field);
    sf_copy(SF_AT(babies, n, field), h, n, field);
    for (size_t j = 2; j <= steps; j++)
        SF_TRY(sf_multiply_modulo(SF_ROW(babies, j, n, field), SF_ROW(babies, j - 1, n, field), h, modulus));
    sf_random_elements(g, n, t->seed, field);
    SF_TRY(sf_poly_reciprocal(reciprocal, n, modulus->m, n + 1, 1, field));
    for (size_t j = 0; j < count; j++) {
        if (j % steps == 0) {
            SF_TRY(j ? sf_multiply_modulo(g, g, SF_ROW(babies, steps, n, field), modulus) : SF_OK);
            SF_TRY(sf_poly_multiply_rows(modulus->product, n - 1, n, g, n, reciprocal, n, 1, field));
            sf_poly_reverse(series, modulus->product, n, 1, field);
        }
        sf_products dot = {series, SF_ROW(babies, j % steps, n, field), 1, 1, .count = n, .rows = 1, .lanes = 1};
        SF_TRY(sf_sum_all(SF_AT(sequence, j, field), SF_SET, dot, field));
    }
    return SF_OK;
}

/* Finds some of the label's constants, and most likely all, from count terms of a random projection of its powers. */
static sf_status find_constants(sf_word *constants, size_t *found, const sf_word *label, size_t count,
                                const sf_modulus *modulus, sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    sf_word *sequence = sf_take_elements(scratch, count, field), *minimal = sf_take_elements(scratch, count, field);
    sf_word *room = sf_take_elements(scratch, sf_recurrence_room(count), field);
    SF_TRY(project_powers(sequence, count, label, modulus, scratch, t));
    const sf_field scalar = sf_scalar_field(field);
    SF_TRY(sf_find_recurrence(minimal, found, sequence, count, room, &scalar));
    if (2 * *found > count)
        return SF_FAULTY;
    scalar.ops->invert(room, SF_AT(minimal, *found, field), &scalar);
    sf_scale(minimal, SF_SET, minimal, room, *found + 1, 1, &scalar);
    return sf_find_roots(constants, minimal, 0, &(int64_t){(int64_t)*found}, 1, t->seed, field);
}

static sf_status separate(piece whole, const sf_word *constants, size_t count, const task *t);

/* Splits off the factors at which the label is among the first half of the constants. */
static sf_status separate_halves(piece whole, const sf_word *constants, size_t count, sf_scratch *scratch,
                                 const task *t)
{
    const sf_field *field = t->field;
    const size_t n = whole.length - 1, half = count / 2;
    sf_word *label, *left = sf_take_elements(scratch, n + 1, field), *right = sf_take_elements(scratch, n + 1, field);
    SF_TRY(take_remainder(&label, scratch, whole.label, whole.label_length, whole.poly, n + 1, field));
    if (half == 1) {
        sf_copy(left, label, n, field);
        sf_subtract(left, left, constants, 1, field);
    } else {
        sf_modulus modulus;
        sf_composer composer;
        SF_TRY(sf_init_modulus(&modulus, scratch, whole.poly, n + 1, 1, field));
        SF_TRY(sf_init_composer(&composer, scratch, label, half + 1, 1, &modulus));
        SF_TRY(sf_poly_from_roots(right, constants, half, field));
        SF_TRY(sf_compose(left, right, &composer));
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
    SF_TRY(separate((piece){left, label, left_length, n}, constants, half, t));
    return separate((piece){right, label, right_length, n}, SF_AT(constants, half, field), count - half, t);
}

static sf_status separate(piece whole, const sf_word *constants, size_t count, const task *t)
{
    if (count == 1)
        return sf_equal_degree(t->receiver, whole.poly, whole.length, t->degree, t->x, t->seed, t->field);
    sf_scratch scratch = {0};
    return sf_release(&scratch, separate_halves(whole, constants, count, &scratch, t));
}

static sf_status split_by_label(const sf_word *a, size_t n, sf_scratch *scratch, const task *t)
{
    const sf_field *field = t->field;
    size_t most = n / t->degree, found = 0;
    if (sf_is_zero(field->order + 1, 1, field) && field->order[0] < most)
        most = field->order[0];
    sf_modulus modulus;
    sf_word *label = sf_take_elements(scratch, n, field), *spare = sf_take_elements(scratch, 2 * n, field);
    SF_TRY(sf_init_modulus(&modulus, scratch, a, n + 1, 1, field));
    for (size_t draws = 0; found < 2; draws++) {
        if (draws == SF_MOST_DRAWS)
            return SF_FAULTY;
        sf_scratch attempt = {0};
        SF_TRY(sf_release(&attempt, (draws % 2 ? draw_trace : draw_norm)(label, spare, &modulus, &attempt, t)));
        SF_TRY(sf_release(&attempt, find_constants(spare, &found, label, 2 * most + 1, &modulus, &attempt, t)));
    }
    return separate((piece){a, label, n + 1, n}, spare, found, t);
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
        SF_TRY(t->receiver.receive(t->receiver.context, factor, 2, 1, NULL));
    }
    return SF_OK;
}

sf_status sf_equal_degree(sf_receiver receiver, const sf_word *a, size_t length, size_t degree,
                          const sf_conjugates *x, sf_word *seed, const sf_field *field)
{
    if (length == degree + 1)
        return receiver.receive(receiver.context, a, length, degree, NULL);
    const sf_field fastest = sf_fastest_field(field, length);
    const task t = {receiver, degree, x, seed, &fastest};
    sf_scratch scratch = {0};
    return sf_release(&scratch, degree == 1 ? split_linear(a, length - 1, &scratch, &t)
                                            : split_by_label(a, length - 1, &scratch, &t));
}
