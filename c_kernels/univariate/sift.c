/* Root finding with one powering and no gcd, after the tangent Graeffe method of Grenet, van der Hoeven and Lecerf.
 *
 * Modulo the polynomial, g = x^((q - 1) / s) takes each root r to an s-th root of unity g(r). The traces of the powers
 * of g give C(z), the product of all 1 - g(r) z, whose zeros are found by trying all s candidates. The series
 * D / C = sum of 1 / (1 - g(r) z) and N / C = sum of r / (1 - g(r) z) then give r = N / D at each simple zero, and
 * D vanishes at the others. No step depends on the data, so many polynomials run side by side. */
#include "poly/points.h"
#include "univariate/roots.h"

typedef struct {
    size_t n, lanes, babies;
    const sf_field *field;
    sf_modulus modulus;
    sf_word *shifted;        /* the polynomial, with a random offset taken from its roots; later C */
    sf_word *g, *giant, *power, *spare;
    sf_word *traces;         /* of x^k, for k < 2 n */
    sf_word *baby_powers;    /* [n][babies][lanes] */
    sf_word *sums[2];        /* the traces of g^j and of x g^j */
    sf_word *fractions;      /* D, then N */
    sf_word *points, *values, *trials;
} sieve;

/* Replaces a(x) by a(x + offset). */
static sf_status shift(sieve *s, const sf_word *offset)
{
    const sf_field *field = s->field;
    for (size_t i = s->n; i-- > 0;) {
        size_t size = (s->n - i) * s->lanes;
        sf_copy(s->spare, SF_ROW(s->shifted, i + 1, s->lanes, field), size, field);
        sf_scale(SF_ROW(s->shifted, i, s->lanes, field), SF_ADD, s->spare, offset, size, 1, field);
        SF_TRY(sf_poll(size * field->words * field->words));
    }
    return SF_OK;
}

/* The traces of g^j and x g^j for j <= n, by Shoup's baby and giant steps. */
static sf_status project_powers(sieve *s)
{
    const sf_field *field = s->field;
    const size_t n = s->n, lanes = s->lanes, babies = s->babies;
    sf_set_one(s->baby_powers, lanes, field);
    sf_copy(s->giant, s->g, n * lanes, field);
    for (size_t i = 1; i < babies; i++) {
        sf_copy_rows(SF_ROW(s->baby_powers, i, lanes, field), babies * lanes, s->giant, lanes, n, lanes, field);
        if (i + 1 < babies || babies <= n)
            SF_TRY(sf_multiply_modulo(s->giant, s->giant, s->g, &s->modulus));
    }
    sf_copy(s->power, s->giant, n * lanes, field);
    for (size_t j = 0; j <= n; j += babies) {
        const sf_word *form = s->traces; /* the traces of x^k g^j */
        if (j > babies)
            SF_TRY(sf_multiply_modulo(s->power, s->power, s->giant, &s->modulus));
        if (j > 0) {
            sf_poly_reverse(s->g, s->power, n, lanes, field);
            SF_TRY(sf_poly_multiply_rows(s->spare, n - 1, n + 1, s->traces, 2 * n, s->g, n, lanes, field));
            form = s->spare;
        }
        for (size_t k = 0; k < 2; k++) {
            sf_products products = {.a = s->baby_powers, .a_step = (ptrdiff_t)(babies * lanes),
                                    .b = SF_ROW(form, k, lanes, field), .b_step = (ptrdiff_t)lanes,
                                    .count = n, .rows = sf_min(babies, n + 1 - j), .lanes = lanes};
            sf_sum_products(SF_ROW(s->sums[k], j, lanes, field), SF_SET, products, field);
        }
    }
    return SF_OK;
}

/* C from the traces of the powers of g, by Newton's identities. */
static sf_status solve_newton(sf_word *c, sieve *s)
{
    const sf_field *field = s->field;
    const size_t n = s->n, lanes = s->lanes;
    sf_word *inverses = s->trials;
    sf_count_from(inverses, 1, n, field);
    SF_TRY(sf_invert_all(inverses, inverses, n, field));
    sf_poly_reverse(s->spare, s->sums[0], n + 1, lanes, field);
    sf_set_zero(c, (n + 1) * lanes, field);
    sf_set_one(c, lanes, field);
    for (size_t k = 1; k <= n; k++) {
        sf_word *row = SF_ROW(c, k, lanes, field);
        sf_products products = {.a = c, .a_step = (ptrdiff_t)lanes, .b = SF_ROW(s->spare, n - k, lanes, field),
                                .b_step = (ptrdiff_t)lanes, .count = k, .rows = 1, .lanes = lanes};
        sf_sum_products(row, SF_SUBTRACT, products, field);
        sf_scale(row, SF_SET, row, SF_AT(inverses, k - 1, field), lanes, 1, field);
        SF_TRY(sf_poll(k * lanes * field->words * field->words));
    }
    return SF_OK;
}

/* Puts the zeros of one lane of C into `points`. Bluestein's chirp turns the trials into one convolution. */
static sf_status find_zeros(size_t *count, const sf_word *c, size_t lane, sieve *s, const sf_unity *unity)
{
    const sf_field *field = s->field;
    const size_t n = s->n, order = unity->order;
    sf_copy_rows(s->values, 1, SF_AT(c, lane, field), s->lanes, n + 1, 1, field);
    sf_multiply(s->values, s->values, unity->inverse_chirp, n + 1, field);
    sf_poly_reverse(s->spare, s->values, n + 1, 1, field);
    SF_TRY(sf_poly_multiply_rows(s->trials, n, order, unity->chirp, order + n, s->spare, n + 1, 1, field));
    size_t zeros = 0;
    for (size_t j = 0, words = field->words; j < order; j++)
        if (s->trials[j * words] == 0 && sf_is_zero(SF_AT(s->trials, j, field), 1, field)) {
            if (zeros == n)
                return SF_FAULTY; /* more zeros than the degree */
            sf_copy(SF_AT(s->points, zeros++ * s->lanes + lane, field), SF_AT(unity->powers, j, field), 1, field);
        }
    *count = zeros;
    return SF_OK;
}

/* Keeps offset + N / D of the zeros at which D is not zero. */
static sf_status collect(sf_word *out, size_t *found, sieve *s, const sf_word *offset)
{
    const sf_field *field = s->field;
    const size_t n = s->n, lanes = s->lanes;
    sf_word *denominators = s->g, *numerators = s->power;
    SF_TRY(sf_poly_evaluate(s->values, s->fractions, 2, n, s->points, n, lanes, field));
    sf_set_one(denominators, n * lanes, field);
    for (size_t l = 0; l < lanes; l++) {
        size_t zeros = found[l];
        found[l] = 0;
        for (size_t i = 0; i < zeros; i++) {
            const sf_word *value = SF_AT(s->values, i * lanes + l, field);
            if (sf_is_zero(value, 1, field))
                continue;
            size_t place = found[l]++ * lanes + l;
            sf_copy(SF_AT(denominators, place, field), value, 1, field);
            sf_copy(SF_AT(numerators, place, field), SF_ROW(value, n, lanes, field), 1, field);
        }
    }
    sf_scale(numerators, SF_ADD, denominators, offset, n * lanes, 1, field);
    SF_TRY(sf_invert_all(out, denominators, n * lanes, field));
    sf_multiply(out, out, numerators, n * lanes, field);
    return SF_OK;
}

static sf_status sift(sf_word *out, size_t *found, sieve *s, sf_scratch *scratch, const sf_unity *unity, sf_word *seed)
{
    const sf_field *field = s->field;
    const size_t n = s->n, lanes = s->lanes;
    sf_word offset[SF_MOST_WORDS], *c = s->shifted;
    sf_random_elements(offset, 1, seed, field);
    SF_TRY(shift(s, offset));
    sf_poly_reverse(s->spare, s->shifted, n + 1, lanes, field);
    SF_TRY(sf_poly_power_sums(s->traces, 2 * n, s->spare, n + 1, lanes, field));
    if (unity->order + 1 == field->order[0] && sf_is_zero(field->order + 1, 1, field)) {
        /* Every unit is tried, so g is x, and C is the reversed polynomial. */
        for (size_t k = 0; k < 2; k++)
            sf_copy(s->sums[k], SF_ROW(s->traces, k, lanes, field), n * lanes, field);
        sf_copy(c, s->spare, (n + 1) * lanes, field);
    } else {
        SF_TRY(sf_init_modulus(&s->modulus, scratch, s->shifted, n + 1, lanes, field));
        SF_TRY(sf_power_modulo(s->g, NULL, unity->exponent, field->words + 1, &s->modulus));
        SF_TRY(project_powers(s));
        SF_TRY(solve_newton(c, s));
    }
    for (size_t k = 0; k < 2; k++)
        SF_TRY(sf_poly_multiply_rows(SF_AT(s->fractions, k * n * lanes, field), 0, n, c, n, s->sums[k], n, lanes,
                                     field));
    for (size_t l = 0; l < lanes; l++)
        SF_TRY(find_zeros(found + l, c, l, s, unity));
    return collect(out, found, s, offset);
}

sf_status sf_sift_roots(sf_word *out, size_t *found, const sf_word *a, size_t degree, size_t lanes,
                        const sf_unity *unity, sf_word *seed, const sf_field *field)
{
    sieve s = {.n = degree, .lanes = lanes, .babies = sf_square_root(3 * degree / 2 + 2), .field = field};
    sf_word **singles[] = {&s.shifted, &s.g, &s.giant, &s.power, &s.spare, &s.sums[0], &s.sums[1], &s.points};
    sf_word **doubles[] = {&s.traces, &s.fractions, &s.values};
    const size_t single_count = sizeof singles / sizeof *singles, double_count = sizeof doubles / sizeof *doubles;
    const size_t size = (degree + 1) * lanes, arrays = single_count + 2 * double_count + s.babies;
    sf_scratch scratch = {0};
    sf_word *room = sf_take_elements(&scratch, arrays * size + unity->order, field);
    if (scratch.failed)
        return SF_NO_MEMORY;
    for (size_t i = 0; i < single_count; i++, room = SF_AT(room, size, field))
        *singles[i] = room;
    for (size_t i = 0; i < double_count; i++, room = SF_AT(room, 2 * size, field))
        *doubles[i] = room;
    s.baby_powers = room;
    s.trials = SF_AT(room, s.babies * size, field);
    sf_copy(s.shifted, a, size, field);
    return sf_release(&scratch, sift(out, found, &s, &scratch, unity, seed));
}
