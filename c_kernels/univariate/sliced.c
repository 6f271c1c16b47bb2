/* Factorization modulo 2 or 3 (Berlekamp 1967), where a step of elimination treats 64 coefficients at once.
 * The residues that equal their p-th powers are those that are constant modulo each factor. */
#include "poly/sliced.h"
#include "univariate/factor.h"

/* So many random ones fail to part two factors with a chance of p^-40, and the count of factors then shows it. */
enum { MOST_RESIDUES = 40 };

typedef struct {
    sf_receiver receiver;
    const sf_field *field;
    sf_word p, *seed, *elements;
    size_t missing; /* factors */
    sf_sliced one, first, second;
} task;

static sf_sliced take_copy(sf_scratch *scratch, const sf_sliced *a, size_t room)
{
    sf_sliced copy = sf_take_sliced(scratch, room);
    if (!scratch->failed)
        sf_copy_sliced(&copy, a);
    return copy;
}

static sf_status split(task *t, sf_sliced *f, const sf_sliced *residues, size_t count, sf_scratch *scratch)
{
    sf_sliced *varying = sf_take(scratch, count, sizeof *varying);
    size_t kept = 0;
    for (size_t i = 0; i < count && !scratch->failed; i++) {
        sf_copy_sliced(&t->first, residues + i);
        SF_TRY(sf_divide_sliced(NULL, &t->first, f, t->p));
        if (t->first.length > 1)
            varying[kept++] = take_copy(scratch, &t->first, t->first.length);
    }
    if (scratch->failed)
        return SF_NO_MEMORY;
    if (kept == 0) {
        t->missing--;
        sf_unslice(t->elements, f->length, f, true);
        return t->receiver.receive(t->receiver.context, t->elements, f->length, f->length - 1, NULL);
    }
    do {
        sf_add_sliced(varying, &t->one, 0, false, t->p);
        sf_copy_sliced(&t->first, f), sf_copy_sliced(&t->second, varying);
        SF_TRY(sf_euclid_sliced(&t->first, &t->second, t->p));
    } while (t->first.length == 1);
    sf_sliced parts[2] = {take_copy(scratch, &t->first, t->first.length), sf_take_sliced(scratch, f->length)};
    SF_TRY(scratch->failed ? SF_NO_MEMORY : sf_divide_sliced(parts + 1, f, parts, t->p));
    for (size_t i = 0; i < 2; i++) {
        sf_scratch inner = {0};
        SF_TRY(sf_release(&inner, split(t, parts + i, varying, kept, &inner)));
    }
    return SF_OK;
}

/* Row i is x^n (x^(p i) - x^i) + x^i, with the bracket modulo f. One whose high part cancels leaves such a residue. */
static sf_status find_residues(task *t, sf_sliced *residues, const sf_sliced *f, sf_scratch *scratch)
{
    const size_t n = f->length - 1;
    sf_sliced *pivots = sf_take(scratch, n, sizeof *pivots), power = sf_take_sliced(scratch, n), *row = &t->first;
    for (size_t i = 0; i < n && !scratch->failed; i++) {
        sf_clear_sliced(row);
        sf_add_sliced(row, i ? &power : &t->one, i ? t->p : 0, false, t->p);
        SF_TRY(sf_divide_sliced(NULL, row, f, t->p));
        sf_copy_sliced(&power, row);
        sf_clear_sliced(row);
        sf_add_sliced(row, &power, n, false, t->p);
        sf_add_sliced(row, &t->one, n + i, true, t->p), sf_add_sliced(row, &t->one, i, false, t->p);
        SF_TRY(sf_eliminate_sliced(row, pivots, n, t->p));
        if (row->length > n) {
            pivots[row->length - n - 1] = take_copy(scratch, row, row->length);
        } else if (t->missing++ < MOST_RESIDUES) {
            residues[t->missing - 1] = take_copy(scratch, row, n);
        } else {
            sf_word multiples[MOST_RESIDUES];
            sf_random_elements(multiples, MOST_RESIDUES, t->seed, t->field);
            for (size_t k = 0; k < MOST_RESIDUES; k++)
                if (multiples[k] != 0)
                    sf_add_sliced(residues + k, row, 0, multiples[k] == 2, t->p);
        }
    }
    return scratch->failed ? SF_NO_MEMORY : SF_OK;
}

sf_status sf_factor_sliced(sf_receiver receiver, const sf_word *a, size_t length, sf_word *seed, const sf_field *field)
{
    sf_scratch scratch = {0};
    task t = {.receiver = receiver, .field = field, .p = field->characteristic[0], .seed = seed};
    t.elements = sf_take_elements(&scratch, length, field);
    sf_sliced residues[MOST_RESIDUES], f, *all[] = {&f, &t.one, &t.first, &t.second};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        *all[i] = sf_take_sliced(&scratch, 2 * length);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_slice(&f, a, length), sf_slice(&t.one, &(sf_word){1}, 1);
    sf_status status = find_residues(&t, residues, &f, &scratch);
    if (status == SF_OK)
        status = split(&t, &f, residues, sf_min(t.missing, MOST_RESIDUES), &scratch);
    return sf_release(&scratch, status == SF_OK && t.missing != 0 ? SF_FAULTY : status);
}
