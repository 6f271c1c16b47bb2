/* The modular gcd of Langemyr and McCallum (J. Symbolic Comput., 1989), in one variable.
 *
 * If Euclid's algorithm meets only units modulo p, its result has at least the degree of the monic gcd h. For a leading
 * coefficient l of f or g, the polynomials m' l h, m' f / h and m' g / h have integer coordinates. These are kept as
 * Garner's mixed-radix digits, so that all arithmetic is on words. */
#include "include/integers.h"
#include "include/number_field.h"
#include "number_field/algebra.h"

/* The last digits are too short to be chance if they have at most CONVINCING_BITS. */
enum { LEAST_PRIME_BITS = 61, CONVINCING_BITS = 57 };

typedef struct {
    const sf_word *integers, *primes;
    size_t limbs, lengths[2], growth, count;
    size_t lead; /* the index of l among the elements */
    nf_algebra ring;
    sf_word *inputs, *copies, *image, *known; /* modulo the present prime */
    int64_t *digits;
    size_t rows, width, gcd_length;
} problem;

enum { DERIVATIVE = 1, FIRST_COEFFICIENT = 2 };

static size_t start_of_input(const problem *s, size_t k) { return FIRST_COEFFICIENT + k * s->lengths[0]; }
static size_t cofactor_length(const problem *s, size_t k) { return s->lengths[k] - s->gcd_length + 1; }
static size_t start_of_cofactor(const problem *s, size_t k) { return s->gcd_length + k * cofactor_length(s, 0); }
static sf_word *element(const problem *s, sf_word *elements, size_t index) { return elements + index * s->ring.degree; }

static size_t input_bits(const problem *s, size_t start, size_t length)
{
    return sf_signed_bits(s->integers + start * s->ring.degree * s->limbs, s->limbs, length * s->ring.degree);
}

/* A bound on the bits of these elements of the results, from `first_row` on. */
static size_t result_bits(const problem *s, size_t start, size_t length, size_t first_row)
{
    for (size_t row = s->rows; row-- > first_row;) {
        const int64_t *digits = s->digits + row * s->width + start * s->ring.degree;
        sf_word seen = 0;
        for (size_t i = 0; i < length * s->ring.degree; i++)
            seen |= (sf_word)(digits[i] < 0 ? -digits[i] : digits[i]);
        if (seen != 0)
            return (row - first_row) * SM_PRIME_BITS + sf_word_length(seen);
    }
    return 0;
}

/* A word in Montgomery's form. */
static sf_word from_word(const sm_field *field, sf_word a) { return sm_mul(field, a, field->r_squared); }

static sf_word from_signed(const sm_field *field, sf_word a)
{
    return a >> 63 ? sm_negate(field, from_word(field, 0 - a)) : from_word(field, a);
}

static sf_status reduce_inputs(problem *s, size_t prime)
{
    const sm_field field = s->ring.field = sm_prime_field(s->primes[prime]);
    const size_t count = (start_of_input(s, 1) + s->lengths[1]) * s->ring.degree;
    for (size_t i = 0; i < count; i++) {
        const sf_word *words = s->integers + i * s->limbs;
        sf_word value = from_signed(&field, words[s->limbs - 1]);
        for (size_t k = s->limbs - 1; k-- > 0;)
            value = sm_add(&field, from_word(&field, value), from_word(&field, words[k]));
        s->inputs[i] = value;
    }
    return sf_poll(4 * count * s->limbs);
}

/* Sets `known` to the results so far, and `modulus` to the product of their primes. */
static sf_status reduce_digits(problem *s, sf_word *modulus)
{
    const sm_field field = s->ring.field;
    memset(s->known, 0, s->width * sizeof(sf_word));
    *modulus = field.one;
    for (size_t row = s->rows; row-- > 0;) {
        const sf_word radix = from_word(&field, s->primes[row]);
        const int64_t *digits = s->digits + row * s->width;
        for (size_t i = 0; i < s->width; i++)
            s->known[i] = sm_add(&field, sm_mul(&field, s->known[i], radix), from_signed(&field, (sf_word)digits[i]));
        *modulus = sm_mul(&field, *modulus, radix);
        SF_TRY(sf_poll(4 * s->width));
    }
    return SF_OK;
}

/* Sets the gcd's length and, unless that is 1, `image`. */
static sf_status solve_image(problem *s)
{
    const nf_algebra *ring = &s->ring;
    const size_t bytes = ring->degree * sizeof(sf_word), total = s->lengths[0] + s->lengths[1];
    sf_word *gcd;
    size_t length;
    memcpy(s->copies, element(s, s->inputs, FIRST_COEFFICIENT), total * bytes);
    SF_TRY(nf_gcd(ring, &gcd, &length, s->copies, s->lengths[0], element(s, s->copies, s->lengths[0]), s->lengths[1]));
    if (length > s->lengths[0] || (length > 1 && s->rows > 0 && length != s->gcd_length))
        return SF_DECLINED;
    s->gcd_length = length, s->width = (total - length + 2) * ring->degree;
    if (length == 1)
        return SF_OK;
    memcpy(s->image, gcd, length * bytes);
    for (size_t k = 0; k < 2; k++) {
        memcpy(s->copies, element(s, s->inputs, start_of_input(s, k)), s->lengths[k] * bytes);
        SF_TRY(nf_divide(ring, s->copies, s->lengths[k], s->image, length));
        memcpy(element(s, s->image, start_of_cofactor(s, k)), s->copies, cofactor_length(s, k) * bytes);
    }
    SF_TRY(nf_scale(ring, s->image, s->image, length, element(s, s->inputs, s->lead)));
    return nf_scale(ring, s->image, s->image, total - length + 2, element(s, s->inputs, DERIVATIVE));
}

static sf_status append_digits(problem *s)
{
    const sm_field *field = &s->ring.field;
    sf_word modulus;
    SF_TRY(reduce_digits(s, &modulus));
    const sf_word scale = sm_invert(field, modulus);
    int64_t *digits = s->digits + s->rows++ * s->width;
    for (size_t i = 0; i < s->width; i++)
        digits[i] = sm_symmetric_residue(field, sm_mul(field, sm_sub(field, s->image[i], s->known[i]), scale));
    return SF_OK;
}

/* The bits of any coordinate of a product of results less m'^2 l f or m'^2 l g. */
static size_t bits_of_differences(const problem *s)
{
    const size_t products = result_bits(s, 0, s->gcd_length, 0) + s->growth + sf_word_length(s->gcd_length) +
                            result_bits(s, s->gcd_length, cofactor_length(s, 0) + cofactor_length(s, 1), 0);
    const size_t targets = 2 * input_bits(s, DERIVATIVE, 1) + input_bits(s, s->lead, 1) + 3 * s->growth +
                           input_bits(s, FIRST_COEFFICIENT, s->lengths[0] + s->lengths[1]);
    return sf_max(products, targets) + 1;
}

/* Multiplies out modulo so many primes that the differences are zero. SF_INEXACT if they are not. */
static sf_status check(problem *s)
{
    const nf_algebra *ring = &s->ring;
    const size_t needed = bits_of_differences(s) / LEAST_PRIME_BITS + 1;
    if (needed > s->count)
        return SF_DECLINED;
    /* The primes that gave the digits come last, since they would pass a wrong answer. */
    for (size_t prime = needed; prime-- > 0;) {
        sf_word unused, *scale = element(s, s->inputs, DERIVATIVE);
        SF_TRY(reduce_inputs(s, prime));
        SF_TRY(reduce_digits(s, &unused));
        SF_TRY(nf_scale(ring, scale, scale, 1, scale));
        SF_TRY(nf_scale(ring, scale, scale, 1, element(s, s->inputs, s->lead)));
        for (size_t k = 0; k < 2; k++) {
            SF_TRY(nf_scale(ring, s->copies, element(s, s->inputs, start_of_input(s, k)), s->lengths[k], scale));
            for (size_t i = 0; i < cofactor_length(s, k); i++)
                SF_TRY(nf_add_multiple(ring, element(s, s->copies, i), s->known, s->gcd_length,
                                       element(s, s->known, start_of_cofactor(s, k) + i), true));
            if (!nf_is_zero(s->copies, s->lengths[k] * ring->degree))
                return SF_INEXACT;
        }
    }
    return SF_OK;
}

static sf_status solve(problem *s)
{
    while (s->rows < s->count) {
        SF_TRY(reduce_inputs(s, s->rows));
        SF_TRY(solve_image(s));
        if (s->gcd_length == 1)
            return SF_OK;
        SF_TRY(append_digits(s));
        if (result_bits(s, 0, s->width / s->ring.degree, s->rows - 1) <= CONVINCING_BITS) {
            const sf_status status = check(s);
            if (status != SF_INEXACT)
                return status;
        }
    }
    return SF_DECLINED;
}

sf_status sf_number_field_gcd(int64_t *digits, size_t *sizes, const sf_word *integers, size_t limbs, size_t degree,
                              size_t f_length, size_t g_length, size_t growth, const sf_word *primes, size_t count)
{
    sf_scratch scratch = {0};
    const size_t room = (FIRST_COEFFICIENT + f_length + g_length) * degree;
    sf_word *words = sf_take(&scratch, 4 * room + degree * degree + 4 * (degree + 1), sizeof(sf_word));
    sm_sum *sums = sf_take(&scratch, degree, sizeof(sm_sum));
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_word *matrix = words + 4 * room;
    problem s = {
        .integers = integers, .primes = primes, .limbs = limbs, .lengths = {f_length, g_length},
        .growth = growth, .count = count, .digits = digits,
        .ring = {.degree = degree, .minimal = words, .matrix = matrix, .spare = matrix + degree * degree, .sums = sums},
        .inputs = words, .copies = words + room, .image = words + 2 * room, .known = words + 3 * room,
    };
    s.lead = start_of_input(&s, input_bits(&s, start_of_input(&s, 1), 1) < input_bits(&s, start_of_input(&s, 0), 1));
    const sf_status status = solve(&s);
    sizes[0] = s.gcd_length, sizes[1] = s.rows;
    return sf_release(&scratch, status);
}
