/* Euclid's algorithm, on all lanes in step. */
#include "poly/half_gcd.h"
#include "poly/pseudo_remainder.h"
#include "poly/shadow.h"
#include "poly/sliced.h"
#include "poly/spectra.h"

/* Below this many elements, scaling a whole remainder is cheaper than inverting a leading coefficient. */
enum { FRACTION_FREE_ELEMENTS = 512 };

/* From these lengths on a half-gcd is quicker than single steps, in vector and in scalar arithmetic. */
enum { LEAST_LEAP = 600, LEAST_SCALAR_LEAP = 1000 };

/* Up to this length one scalar pass is quicker than the calls and the check of a vector step. */
enum { MOST_SCALAR = 400 };

/* A padded remainder, and the padded cofactor that gives it from the second input, if that is wanted. */
typedef struct {
    sf_word *rows, *cofactor;
    size_t length, cofactor_length;
} euclid_row;

typedef struct {
    euclid_row older, newer;
    sf_word *spare; /* one row */
    size_t lanes;
    size_t least_length; /* of a remainder by which to divide */
    size_t least_leap;
    size_t most_scalar;  /* a step on up to so many elements is a pseudo-remainder, which is scalar */
    sf_word inverse;     /* of the prime, for those */
    const sf_shadow_ring *ring; /* NULL if the steps are not checked */
    sf_shadow *older_shadow, *newer_shadow;
} euclid;

static sf_word *leading_row(const euclid_row *r, size_t lanes, const sf_field *field)
{
    return SF_ROW(r->rows, r->length - 1, lanes, field);
}

static bool has_zero(const sf_word *row, size_t lanes, const sf_field *field)
{
    for (size_t l = 0; l < lanes; l++)
        if (sf_is_zero(SF_AT(row, l, field), 1, field))
            return true;
    return false;
}

/* The usual step, where the older remainder is one row longer: turns its top two rows into the quotient. If that is
 * cheaper than an inversion, the remainder and its cofactor are first multiplied by the divisor's lead, squared. */
static sf_status find_linear_quotient(euclid *state, const sf_field *field)
{
    const euclid_row *a = &state->older, *b = &state->newer;
    const size_t lanes = state->lanes, degree = b->length - 1;
    const sf_word *lead = leading_row(b, lanes, field), *second = SF_ROW(lead, -1, lanes, field);
    sf_word *low = SF_ROW(a->rows, degree, lanes, field), *high = leading_row(a, lanes, field), *factor = state->spare;
    if ((degree + a->cofactor_length) * lanes >= FRACTION_FREE_ELEMENTS + 4 * lanes) {
        SF_TRY(sf_invert_all(factor, lead, lanes, field));
        sf_multiply(high, high, factor, lanes, field);
        sf_scale(low, SF_SUBTRACT, second, high, 1, lanes, field);
        sf_multiply(low, low, factor, lanes, field);
        return SF_OK;
    }
    sf_multiply(low, low, lead, lanes, field);
    sf_scale(low, SF_SUBTRACT, second, high, 1, lanes, field);
    sf_multiply(high, high, lead, lanes, field);
    sf_multiply(factor, lead, lead, lanes, field);
    sf_scale(a->rows, SF_SET, a->rows, factor, degree, lanes, field);
    if (a->cofactor_length > 0)
        sf_scale(a->cofactor, SF_SET, a->cofactor, factor, a->cofactor_length, lanes, field);
    if (state->ring == NULL)
        return SF_OK;
    *state->older_shadow = sf_shadow_times(state->older_shadow, factor, 1, state->ring);
    return sf_is_zero(factor, 1, field) || (field->words == 1 && *factor >= *field->characteristic) ? SF_FAULTY : SF_OK;
}

/* out -= quotient * b in the first `rows` rows, for a quotient of two rows and a `b` between rows of zeros. */
static void subtract_linear_multiple(sf_word *out, const sf_word *quotient, const sf_word *b, size_t rows, size_t lanes,
                                     const sf_field *field)
{
    sf_products products = {.a = b, .a_step = -(ptrdiff_t)lanes, .b = quotient, .b_step = (ptrdiff_t)lanes,
                            .count = 2, .rows = rows, .lanes = lanes};
    sf_sum_products(out, SF_SUBTRACT, products, field);
}

/* Replaces the older remainder by a multiple of its remainder by the newer, which is no constant. */
static sf_status reduce_older(euclid *state, const sf_field *field)
{
    euclid_row *a = &state->older, *b = &state->newer;
    const size_t lanes = state->lanes, degree = b->length - 1, count = a->length - degree;
    sf_word *quotient = SF_ROW(a->rows, degree, lanes, field);
    if (count == 2 && state->ring == NULL && degree + b->cofactor_length <= state->most_scalar) {
        const sf_linear_step step = sf_cancelling_step(a->rows, b->rows, degree, *field->characteristic, state->inverse);
        sf_take_linear_step(step, a->rows, b->rows, degree);
        if (b->cofactor_length > 0)
            sf_take_linear_step(step, a->cofactor, b->cofactor, a->cofactor_length = b->cofactor_length + 1);
        quotient[0] = quotient[1] = 0, a->length = sf_poly_length(a->rows, degree, 1, field);
        return sf_poll(3 * degree + 16);
    }
    if (count == 2) {
        SF_TRY(find_linear_quotient(state, field));
        subtract_linear_multiple(a->rows, quotient, b->rows, degree, lanes, field);
    } else {
        SF_TRY(sf_invert_all(state->spare, leading_row(b, lanes, field), lanes, field));
        SF_TRY(sf_poly_long_divide(a->rows, a->length, b->rows, b->length, state->spare, lanes, field));
    }
    if (b->cofactor_length > 0) {
        size_t rows = b->cofactor_length + count - 1;
        if (count == 2)
            subtract_linear_multiple(a->cofactor, quotient, b->cofactor, rows, lanes, field);
        else
            SF_TRY(sf_poly_convolve(a->cofactor, SF_SUBTRACT, 0, rows, b->cofactor, b->cofactor_length, quotient, count,
                                    lanes, field));
        a->cofactor_length = rows;
    }
    if (state->ring != NULL) {
        const sf_shadow multiple = sf_shadow_times(state->newer_shadow, quotient, count, state->ring);
        *state->older_shadow = sf_shadow_difference(state->older_shadow, &multiple, state->ring);
    }
    sf_set_zero(quotient, count * lanes, field);
    a->length = sf_poly_length(a->rows, degree, lanes, field);
    return sf_poll((degree + 64) * lanes * field->words * field->words);
}

/* Whatever the quotients were, the steps that the shadows took keep the gcd. So remainders with those shadows have it. */
static bool shadows_agree(const euclid *state)
{
    return sf_has_shadow(state->older.rows, state->older.length, state->older_shadow, state->ring) &&
           sf_has_shadow(state->newer.rows, state->newer.length, state->newer_shadow, state->ring);
}

/* a d - b c. */
static sf_shadow cross(const sf_shadow *a, const sf_shadow *b, const sf_shadow *c, const sf_shadow *d, const sf_shadow_ring *ring)
{
    const sf_shadow left = sf_shadow_times(a, d->coefficients, ring->degree, ring);
    const sf_shadow right = sf_shadow_times(b, c->coefficients, ring->degree, ring);
    return sf_shadow_difference(&left, &right, ring);
}

/* Takes the steps on the shadows. Any matrix keeps the gcd if its determinant is a nonzero constant. */
static bool leap_shadows(euclid *state, const sf_steps *steps)
{
    const sf_shadow_ring *ring = state->ring;
    const sf_dense entries[] = {steps->of_older.older, steps->of_older.newer, steps->of_newer.older, steps->of_newer.newer};
    sf_shadow m[4];
    for (size_t k = 0; k < 4; k++)
        m[k] = sf_shadow_of(entries[k].at, entries[k].length, ring);
    const sf_shadow a = *state->older_shadow, minus_b = sf_shadow_difference(&(sf_shadow){{0}}, state->newer_shadow, ring);
    *state->older_shadow = cross(m, m + 2, &minus_b, &a, ring), *state->newer_shadow = cross(m + 1, m + 3, &minus_b, &a, ring);
    const sf_shadow determinant = cross(m, m + 1, m + 2, m + 3, ring);
    return sf_poly_length(determinant.coefficients, ring->degree, 1, &ring->field) == 1;
}

/* Takes a quarter off the degree by a half-gcd. A longer leap would spend more on joining matrices than it saves. */
static sf_status leap(euclid *state, sf_scratch *scratch, const sf_field *field)
{
    euclid_row *a = &state->older, *b = &state->newer;
    sf_pair r = {{a->rows, a->length}, {b->rows, b->length}};
    sf_steps steps;
    SF_TRY(sf_half_gcd(&steps, r, a->length / 4, scratch, field));
    SF_TRY(sf_take_steps(&r, &steps, scratch, field));
    if (r.older.length > b->length || r.newer.length >= r.older.length)
        return SF_FAULTY;
    sf_set_zero(a->rows, a->length, field), sf_set_zero(b->rows, b->length, field);
    sf_copy(a->rows, r.older.at, a->length = r.older.length, field);
    sf_copy(b->rows, r.newer.at, b->length = r.newer.length, field);
    return state->ring == NULL || (leap_shadows(state, &steps) && shadows_agree(state)) ? SF_OK : SF_FAULTY;
}

static bool may_leap(const euclid *state)
{
    const size_t older = state->older.length, newer = state->newer.length;
    return state->lanes == 1 && state->newer.cofactor == NULL && newer <= older && 8 * newer > 7 * older && newer >= state->least_leap;
}

/* Whether all the steps that are left are best taken in scalar arithmetic. */
static bool is_short(const euclid *state)
{
    return sf_max(state->older.length, state->newer.length) <= sf_min(state->most_scalar, state->least_leap);
}

/* Leaves the last nonzero remainder in `older`, unless a remainder falls under `least_length` before that. */
static sf_status run(euclid *state, const sf_field *field)
{
    const sf_field scalar = sf_scalar_field(field);
    while (state->newer.length >= state->least_length) {
        if (state->ring != NULL && is_short(state)) {
            if (!shadows_agree(state))
                return SF_FAULTY;
            state->ring = NULL, field = &scalar;
        }
        if (may_leap(state)) {
            sf_scratch scratch = {0};
            SF_TRY(sf_release(&scratch, leap(state, &scratch, field)));
            continue;
        }
        if (has_zero(leading_row(&state->newer, state->lanes, field), state->lanes, field))
            return SF_UNLUCKY;
        if (state->newer.length == 1) {
            state->older.length = 0;
        } else if (state->older.length >= state->newer.length) {
            SF_TRY(reduce_older(state, field));
            if (state->ring != NULL && state->older.length <= 1 && !shadows_agree(state))
                return SF_FAULTY;
        }
        euclid_row reduced = state->older;
        state->older = state->newer;
        state->newer = reduced;
        sf_shadow *shadow = state->older_shadow;
        state->older_shadow = state->newer_shadow;
        state->newer_shadow = shadow;
    }
    return SF_OK;
}

/* Room for `length` rows with a row of zeros before them, as well as the padding. */
static sf_word *take_rows(sf_scratch *scratch, size_t length, size_t lanes, const sf_field *field)
{
    sf_word *block = sf_take_padded(scratch, (length + 2) * lanes, field);
    return block == NULL ? NULL : SF_ROW(block, 1, lanes, field);
}

static euclid_row take_remainder(sf_scratch *scratch, const sf_word *a, size_t length, size_t lanes,
                                const sf_field *field)
{
    euclid_row r = {.length = sf_poly_length(a, length, lanes, field)};
    r.rows = take_rows(scratch, r.length, lanes, field);
    if (r.rows != NULL)
        sf_copy(r.rows, a, r.length * lanes, field);
    return r;
}

static euclid start(sf_scratch *scratch, const sf_word *a, size_t a_length, const sf_word *b, size_t b_length,
                    size_t lanes, const sf_field *field)
{
    euclid state = {.lanes = lanes, .least_length = 1, .spare = sf_take_elements(scratch, lanes, field)};
    const sf_word p = *field->characteristic;
    state.least_leap = LEAST_LEAP;
    if (lanes == 1 && field->words == 1 && field->degree == 1 && p > 2) {
        state.most_scalar = MOST_SCALAR, state.inverse = sf_odd_inverse(p);
        if (field->ops == field->scalar_ops)
            state.most_scalar = SIZE_MAX, state.least_leap = LEAST_SCALAR_LEAP;
    }
    state.older = take_remainder(scratch, a, a_length, lanes, field);
    state.newer = take_remainder(scratch, b, b_length, lanes, field);
    return state;
}

/* Writes `length` rows of `a` over the leading row of the last remainder. */
static sf_status normalize(sf_word *out, const sf_word *a, size_t length, euclid *state, const sf_field *field)
{
    SF_TRY(sf_invert_all(state->spare, leading_row(&state->older, state->lanes, field), state->lanes, field));
    sf_scale(out, SF_SET, a, state->spare, length, state->lanes, field);
    return SF_OK;
}

static sf_status find_gcd(sf_word *out, size_t *length, euclid state, const sf_field *field)
{
    const size_t shorter = sf_min(state.older.length, state.newer.length);
    const sf_field scalar = sf_scalar_field(field), *last = state.lanes == 1 ? &scalar : field;
    const sf_field fastest = sf_fastest_field(field, shorter / 2);
    sf_shadow_ring ring;
    sf_shadow shadows[2];
    if (state.lanes == 1 && !is_short(&state) && sf_draw_shadow_ring(&ring, shorter, &fastest)) {
        shadows[0] = sf_shadow_of(state.older.rows, state.older.length, &ring);
        shadows[1] = sf_shadow_of(state.newer.rows, state.newer.length, &ring);
        state.ring = &ring, state.older_shadow = &shadows[0], state.newer_shadow = &shadows[1];
    }
    SF_TRY(run(&state, state.ring != NULL ? &fastest : last));
    *length = state.older.length;
    if (*length == 1 && !has_zero(state.older.rows, state.lanes, field))
        sf_set_one(out, state.lanes, field);
    else if (*length > 0)
        return normalize(out, state.older.rows, *length, &state, last);
    return SF_OK;
}

sf_status sf_poly_gcd(sf_word *out, size_t *length, const sf_word *a, size_t a_length, const sf_word *b,
                      size_t b_length, size_t lanes, const sf_field *field)
{
    if (lanes == 1 && sf_can_slice(field))
        return sf_sliced_gcd(out, length, a, a_length, b, b_length, field->characteristic[0]);
    sf_scratch scratch = {0};
    euclid state = start(&scratch, a, a_length, b, b_length, lanes, field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : find_gcd(out, length, state, field));
}

/* Each remainder's two cofactors lie side by side, `width` apart, and are updated as one. */
sf_status sf_plain_steps(sf_steps *steps, sf_pair r, size_t degree, sf_scratch *scratch, const sf_field *field)
{
    const size_t width = degree + 2;
    euclid state = start(scratch, r.older.at, r.older.length, r.newer.at, r.newer.length, 1, field);
    state.older.cofactor = take_rows(scratch, 2 * width, 1, field), state.newer.cofactor = take_rows(scratch, 2 * width, 1, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_set_one(state.older.cofactor, 1, field), sf_set_one(SF_AT(state.newer.cofactor, width, field), 1, field);
    state.older.cofactor_length = 1, state.newer.cofactor_length = width + 1;
    state.least_length = sf_max(r.older.length, degree + 2) - degree;
    SF_TRY(run(&state, field));
    sf_dense entries[4];
    for (size_t k = 0; k < 4; k++) {
        sf_word *at = SF_ROW(k % 2 ? state.newer.cofactor : state.older.cofactor, k / 2, width, field);
        entries[k] = (sf_dense){at, sf_poly_length(at, width, 1, field)};
    }
    *steps = (sf_steps){{entries[0], entries[1]}, {entries[2], entries[3]}};
    return SF_OK;
}

static sf_status find_inverse(sf_word *out, euclid *state, const sf_field *field)
{
    euclid_row *m = &state->older, *a = &state->newer;
    const size_t lanes = state->lanes, degree = m->length - 1;
    if (a->length > degree) {
        SF_TRY(sf_poly_long_divide(a->rows, a->length, m->rows, m->length, NULL, lanes, field));
        sf_set_zero(SF_ROW(a->rows, degree, lanes, field), (a->length - degree) * lanes, field);
        a->length = sf_poly_length(a->rows, degree, lanes, field);
    }
    sf_set_one(a->cofactor, lanes, field);
    a->cofactor_length = 1;
    SF_TRY(run(state, field));
    return state->older.length == 1 ? normalize(out, state->older.cofactor, degree, state, field) : SF_UNLUCKY;
}

sf_status sf_poly_invert_modulo(sf_word *out, const sf_word *a, size_t a_length, const sf_word *m, size_t m_length,
                                size_t lanes, const sf_field *field)
{
    if (m_length == 1)
        return SF_OK;
    sf_scratch scratch = {0};
    euclid state = start(&scratch, m, m_length, a, a_length, lanes, field);
    state.older.cofactor = take_rows(&scratch, m_length, lanes, field);
    state.newer.cofactor = take_rows(&scratch, m_length, lanes, field);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : find_inverse(out, &state, field));
}
