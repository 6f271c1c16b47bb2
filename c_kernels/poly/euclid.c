/* Euclid's algorithm, on all lanes in step. */
#include "poly/poly.h"
#include "poly/shadow.h"
#include "poly/sliced.h"

/* Below this many elements, scaling a whole remainder is cheaper than inverting a leading coefficient. */
enum { FRACTION_FREE_ELEMENTS = 512 };

/* A padded remainder, and the padded cofactor that gives it from the second input, if that is wanted. */
typedef struct {
    sf_word *rows, *cofactor;
    size_t length, cofactor_length;
} euclid_row;

typedef struct {
    euclid_row older, newer;
    sf_word *spare; /* one row */
    size_t lanes;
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
    return *factor != 0 && *factor < state->ring->prime.p ? SF_OK : SF_FAULTY;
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

/* Leaves the last nonzero remainder in `older`. */
static sf_status run(euclid *state, const sf_field *field)
{
    while (state->newer.length > 0) {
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
    euclid state = {.lanes = lanes, .spare = sf_take_elements(scratch, lanes, field)};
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
    const sf_field scalar = sf_scalar_field(field), *last = state.lanes == 1 ? &scalar : field;
    sf_shadow_ring ring;
    sf_shadow shadows[2];
    if (state.lanes == 1 && sf_draw_shadow_ring(&ring, sf_min(state.older.length, state.newer.length), field)) {
        shadows[0] = sf_shadow_of(state.older.rows, state.older.length, &ring);
        shadows[1] = sf_shadow_of(state.newer.rows, state.newer.length, &ring);
        state.ring = &ring, state.older_shadow = &shadows[0], state.newer_shadow = &shadows[1];
    }
    SF_TRY(run(&state, state.ring != NULL ? field : last));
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
