#include "small/recombine.h"

#include <math.h>

/* Values that multiply as polynomials do: the last coefficient, and the values at (1, ..., 1) and at some signs. */
enum { PROBES = 3 };

typedef struct {
    sf_word at[PROBES];
} probes;

typedef struct {
    const sm_frame *frame;
    sm_ring over_field;
    const sm_piece *piece;
    sm_pieces *found;
    sm_poly rest, *factors;
    probes *values;
    size_t count;
    sf_word scale;            /* the source's leading coefficient */
    int64_t multiples[PROBES]; /* of any divisor's scaled probes; 0 where the prime is too small to tell */
    double norm;
    bool is_prime_ample, has_doubt;
} search;

static probes probes_of(const sm_ring *ring, sm_poly f, sm_monomial signs)
{
    probes values = {{sm_last_term(f).coefficient}};
    sm_spend(ring->work, 8 * (double)f.length);
    for (size_t i = 0; i < f.length; i++) {
        sm_term term = f.terms[i];
        sf_word odd = (term.monomial.words[0] & signs.words[0]) ^ (term.monomial.words[1] & signs.words[1]);
        for (size_t half = 32; half > 0; half /= 2)
            odd ^= odd >> half;
        values.at[1] = sm_ring_add(ring, values.at[1], term.coefficient);
        sf_word at_signs = odd & 1 ? sm_ring_negate(ring, term.coefficient) : term.coefficient;
        values.at[2] = sm_ring_add(ring, values.at[2], at_signs);
    }
    return values;
}

static void prepare_probes(search *s)
{
    const sm_frame *frame = s->frame;
    const sm_ring *ring = frame->ring;
    sm_monomial signs = {{0, 0}};
    int degree = 0;
    for (size_t k = 0; k < frame->axis_count; k++) {
        bool is_negated = k == 0 || sm_random_word(ring->work) & 1;
        signs = sm_times(signs, sm_variable_power(ring, frame->axes[k].variable, is_negated));
        degree += (int)frame->axes[k].degree;
    }
    s->values = SM_ZEROS(ring->work, probes, s->count);
    for (size_t i = 0; i < s->count && s->factors[i].length != 0; i++)
        s->values[i] = probes_of(&s->over_field, s->factors[i], signs);
    s->scale = frame->field.one, s->is_prime_ample = true;
    if (ring->field)
        return;
    sm_poly f = frame->sources->poly;
    int64_t lead = sm_signed(f.terms[0].coefficient);
    double limit = 0.49 * (double)frame->field.p;
    s->scale = sm_from_integer(&frame->field, lead), s->norm = 1.001 * sm_norms_of(ring, f).sum;
    /* Gelfond's bound on the product of the sums of two cofactors' coefficients. */
    s->is_prime_ample = degree < SM_PRIME_BITS && ldexp(s->norm, degree) < limit;
    probes values = probes_of(ring, f, signs);
    for (size_t j = 0; j < PROBES; j++) {
        bool is_telling = s->norm < limit && (double)lead * (double)sm_magnitude(values.at[j]) < limit;
        s->multiples[j] = is_telling ? lead * sm_signed(values.at[j]) : 0;
    }
}

/* False only if the subset's product comes from no divisor, however large its coefficients. */
static bool passes_probes(const search *s, const size_t *subset, size_t size)
{
    const sm_field *field = &s->frame->field;
    for (size_t j = 0; j < PROBES; j++) {
        sf_word value = s->scale;
        for (size_t i = 0; i < size; i++)
            value = sm_mul(field, value, s->values[subset[i]].at[j]);
        if (s->frame->ring->field) {
            if (!sm_in_prime_field(field, value))
                return false;
            continue;
        }
        int64_t integer = sm_symmetric_residue(field, value);
        /* Mahler's measure bounds the first coefficient of one cofactor times the last of the other. */
        if (j == 0 && fabs((double)integer) > s->norm)
            return false;
        if (s->multiples[j] != 0 && (integer == 0 || s->multiples[j] % integer != 0))
            return false;
    }
    return true;
}

/* Where the factors' products cancel heavily, as in a group determinant, the quotients on the way dwarf the source.
 * The general path needs none of them, so one that outgrows a source of thousands of terms ends the call. */
static bool divide_rest(search *s, sm_poly divisor)
{
    enum { LONG_SOURCE = 2000 };
    size_t length = s->frame->sources->poly.length, most = length >= LONG_SOURCE && s->count > 2 ? length : SIZE_MAX;
    sm_outcome outcome = sm_divide_within(s->frame->ring, s->rest, divisor, most, &s->rest);
    if (outcome == SM_TOO_LONG)
        sm_leave(s->frame->work, SF_DECLINED);
    return outcome == SM_EXACT;
}

/* Splits off the divisor that the subset's product comes from, if it finds one. */
static bool split_off(search *s, const size_t *subset, size_t size)
{
    const sm_ring *ring = s->frame->ring;
    sm_mark mark = ring->work->top;
    sm_poly product = s->factors[subset[0]], divisor;
    for (size_t i = 1; i < size; i++)
        product = sm_product(&s->over_field, product, s->factors[subset[i]]);
    if (!sm_descend(s->frame, product, &divisor) || !divide_rest(s, divisor)) {
        sm_rewind(ring->work, mark);
        return false;
    }
    sm_add_piece(ring, s->found, s->piece, divisor)->is_irreducible = size == 1 || !s->has_doubt;
    for (size_t i = size; i-- > 0;) {
        size_t later = --s->count - subset[i];
        memmove(s->factors + subset[i], s->factors + subset[i] + 1, later * sizeof *s->factors);
        if (s->values)
            memmove(s->values + subset[i], s->values + subset[i] + 1, later * sizeof *s->values);
    }
    return true;
}

/* Finds the last factor by division over the field, which checks the others. */
static bool complete_factors(search *s)
{
    sm_poly *last = s->factors + s->count - 1;
    if (last->length != 0)
        return true;
    *last = s->rest;
    if (s->frame->ring->field == NULL) {
        *last = sm_new_poly(&s->over_field, s->rest.length);
        for (size_t i = 0; i < last->length; i++) {
            sm_term term = s->rest.terms[i];
            last->terms[i] = (sm_term){term.monomial, sm_from_integer(&s->frame->field, sm_signed(term.coefficient))};
        }
        *last = sm_normalize(&s->over_field, sm_collected(&s->over_field, last->terms, last->length)).normal;
    }
    for (const sm_poly *factor = s->factors; factor < last; factor++)
        if (sm_divide(&s->over_field, *last, *factor, last) != SM_EXACT)
            return false;
    return true;
}

/* Of all the factors, or of all but the last while that is not known. */
static void try_subsets(search *s)
{
    sm_work *work = s->frame->work;
    size_t *subset = SM_NEW(work, size_t, s->count);
    size_t unknown = s->factors[s->count - 1].length == 0;
    prepare_probes(s);
    for (size_t size = 1; 2 * size <= s->count;) {
        double steps = 5 * (double)size + 10;
        bool has_split = false;
        sm_first_subset(work, subset, size, s->count - unknown, steps);
        do {
            sm_spend(work, steps);
            if (passes_probes(s, subset, size) && !(has_split = split_off(s, subset, size)))
                s->has_doubt |= !s->is_prime_ample;
        } while (!has_split && sm_next_subset(subset, size, s->count - unknown));
        size += !has_split;
    }
}

void sm_recombine(const sm_frame *frame, const sm_piece *piece, sm_poly *factors, size_t count, sm_pieces *found)
{
    search s = {.frame = frame, .over_field = sm_field_ring(frame), .piece = piece, .found = found,
                .rest = frame->sources->poly, .factors = factors, .count = count};
    /* In several variables each factor nearly always descends alone. */
    for (size_t i = 0; frame->free > 0 && i + 1 < s.count;)
        i += !split_off(&s, &i, 1);
    /* Conjugates that join without the last factor shorten the division that finds it. */
    if (frame->free > 0 && s.count > 3)
        try_subsets(&s);
    if (s.count > 1) {
        if (complete_factors(&s))
            try_subsets(&s);
        else
            s.has_doubt = true;
    }
    sm_add_piece(frame->ring, found, piece, s.rest)->is_irreducible = s.count == 1 || !s.has_doubt;
}
