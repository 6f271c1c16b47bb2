/* Factorization modulo 2 or 3 (Cantor and Zassenhaus 1981). A p-th power only moves coefficients apart, and a gcd costs
 * less than a product, so each degree takes one remainder and one gcd. */
#include "poly/sliced.h"
#include "univariate/factor.h"

/* Every polynomial here has room for the p-th power of a residue. */
typedef struct {
    sf_receiver receiver;
    const sf_field *field;
    sf_word p, *seed, *elements;
    sf_sliced power, conjugate, first, second;
} task;

static sf_status apply_frobenius(task *t, sf_sliced *a, const sf_sliced *modulus)
{
    size_t length = a->length;
    sf_unslice(t->elements, length, a, false);
    sf_slice(a, t->elements, length, t->p);
    return sf_divide_sliced(NULL, a, modulus, t->p);
}

static sf_status hand_over(task *t, const sf_sliced *factor)
{
    sf_unslice(t->elements, factor->length, factor, true);
    return t->receiver.receive(t->receiver.context, t->elements, factor->length, factor->length - 1);
}

static sf_status split_equal_degree(task *t, sf_sliced *f, size_t degree);

/* Takes out of f its gcd with t->second, whose factors have this degree. */
static sf_status split_off(task *t, sf_sliced *f, size_t degree, bool may_be_all)
{
    sf_copy_sliced(&t->first, f);
    SF_TRY(sf_euclid_sliced(&t->first, &t->second, t->p));
    if (t->first.length == 1 || (t->first.length == f->length && !may_be_all))
        return SF_OK;
    sf_scratch scratch = {0};
    sf_sliced part = sf_take_sliced(&scratch, t->first.length);
    if (scratch.failed)
        return SF_NO_MEMORY;
    sf_copy_sliced(&part, &t->first);
    sf_status status = sf_divide_sliced(&t->second, f, &part, t->p);
    sf_copy_sliced(f, &t->second);
    return sf_release(&scratch, status == SF_OK ? split_equal_degree(t, &part, degree) : status);
}

/* The trace of a random residue is 0 modulo about one factor in p. */
static sf_status split_equal_degree(task *t, sf_sliced *f, size_t degree)
{
    while (f->length > degree + 1) {
        sf_random_elements(t->elements, f->length - 1, t->seed, t->field);
        sf_slice(&t->conjugate, t->elements, f->length - 1, 1);
        sf_copy_sliced(&t->second, &t->conjugate);
        for (size_t i = 1; i < degree; i++) {
            SF_TRY(apply_frobenius(t, &t->conjugate, f));
            sf_add_sliced(&t->second, &t->conjugate, 0, false, t->p);
        }
        SF_TRY(split_off(t, f, degree, false));
    }
    return hand_over(t, f);
}

static sf_status split_distinct_degrees(task *t, sf_sliced *f)
{
    sf_word zero_x_zero[] = {0, 2, 0}, zeros[3] = {0};
    const sf_sliced x = {{zero_x_zero + 1, zeros + 1}, 2};
    sf_copy_sliced(&t->power, &x);
    for (size_t degree = 1; 2 * degree < f->length; degree++) {
        SF_TRY(apply_frobenius(t, &t->power, f));
        sf_copy_sliced(&t->second, &t->power);
        sf_add_sliced(&t->second, &x, 0, true, t->p);
        SF_TRY(split_off(t, f, degree, true));
    }
    return f->length > 1 ? hand_over(t, f) : SF_OK;
}

sf_status sf_factor_sliced(sf_receiver receiver, const sf_word *a, size_t length, sf_word *seed, const sf_field *field)
{
    sf_scratch scratch = {0};
    task t = {.receiver = receiver, .field = field, .p = field->characteristic[0], .seed = seed};
    t.elements = sf_take_elements(&scratch, length, field);
    sf_sliced f, *all[] = {&f, &t.power, &t.conjugate, &t.first, &t.second};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        *all[i] = sf_take_sliced(&scratch, t.p * length);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_slice(&f, a, length, 1);
    return sf_release(&scratch, split_distinct_degrees(&t, &f));
}
