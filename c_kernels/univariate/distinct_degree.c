/* Distinct-degree factorization by the baby and giant steps of Kaltofen and Shoup (1998).
 *
 * An irreducible polynomial divides x^(q^i) - x^(q^j) exactly if its degree divides i - j.
 *
 * To check the vector operations, the steps are taken modulo the polynomial times the divisor of a shadow ring, and
 * again on the shadows alone. Every step enters the product of an interval, so only those products are compared. */
#include "poly/shadow.h"
#include "univariate/factor.h"

typedef struct {
    sf_receiver receiver;
    const sf_field *field, *scalar;
    size_t stride, steps, baby_length;
    sf_word *babies; /* x^(q^j) for j <= steps, `stride` apart */
    sf_word *giant;  /* x^(q^reached) */
    bool is_closed;  /* every degree divides `steps` */
    size_t reached;  /* `rest` has no factor of this degree or less */
    sf_word *rest;
    size_t length;
    sf_word *product, *difference, *part;
    sf_word *multiple; /* `rest` times the ring's divisor */
    sf_shadow_ring ring;
    sf_shadow *baby_shadows, giant_shadow;
} search;

static bool is_checked(const search *s) { return s->ring.degree > 0; }

/* The length of `multiple`, which this brings up to date. */
static size_t extend_rest(search *s)
{
    if (!is_checked(s)) {
        sf_copy(s->multiple, s->rest, s->length, s->field);
        return s->length;
    }
    sf_set_zero(s->multiple, s->length + s->ring.degree, s->field);
    for (size_t i = 0; i <= s->ring.degree; i++)
        sf_scale(SF_AT(s->multiple, i, s->field), SF_ADD, s->rest, SF_AT(s->ring.divisor, i, s->field), s->length, 1, s->scalar);
    return s->length + s->ring.degree;
}

static void take_baby_shadows(search *s)
{
    s->baby_shadows[0] = sf_shadow_variable(&s->ring);
    s->baby_shadows[1] = sf_shadow_frobenius(&s->ring);
    for (size_t j = 2; j <= s->steps; j++)
        s->baby_shadows[j] = sf_shadow_composed(&s->baby_shadows[j - 1], &s->baby_shadows[1], &s->ring);
    s->giant_shadow = s->baby_shadows[0];
}

/* Takes the shadow's giant step, and compares the product of the interval's first `count` differences. */
static sf_status check_interval(search *s, size_t count, size_t n)
{
    const sf_shadow_ring *ring = &s->ring;
    s->giant_shadow = sf_shadow_composed(&s->giant_shadow, &s->baby_shadows[s->steps], ring);
    const sf_shadow rest = sf_shadow_of(s->rest, s->length, ring);
    const sf_shadow moved = sf_shadow_difference(&s->giant_shadow, &rest, ring);
    sf_shadow product = {{1}};
    for (size_t i = 1; i <= count; i++) {
        const sf_shadow difference = sf_shadow_difference(&moved, &s->baby_shadows[s->steps - i], ring);
        product = sf_shadow_times(&product, difference.coefficients, ring->degree, ring);
    }
    return sf_has_shadow(s->product, n, &product, ring) ? SF_OK : SF_FAULTY;
}

static sf_word *baby(const search *s, size_t j) { return SF_ROW(s->babies, j, s->stride, s->field); }

static sf_status hand_over(const search *s, const sf_word *product, size_t length, size_t degree)
{
    const sf_conjugates x = {s->babies, s->baby_length, s->stride, s->steps};
    return length > 1 ? s->receiver.receive(s->receiver.context, product, length, degree, &x) : SF_OK;
}

/* Reduces a baby step modulo `rest`, into `part`. If that leaves x, every degree divides j, and no more are needed. */
static sf_status look_at_baby(search *s, size_t j)
{
    sf_copy(s->part, baby(s, j), s->stride, s->field);
    SF_TRY(sf_poly_divide(NULL, s->part, s->stride, s->rest, s->length, 1, s->scalar));
    if (memcmp(s->part, baby(s, 0), (s->length - 1) * s->field->words * sizeof(sf_word)) == 0)
        s->steps = j, s->is_closed = true;
    return SF_OK;
}

static sf_status take_baby_steps(search *s, sf_scratch *scratch)
{
    const sf_field *field = s->field;
    sf_modulus modulus;
    sf_composer composer;
    SF_TRY(sf_init_modulus(&modulus, scratch, s->multiple, extend_rest(s), 1, field));
    SF_TRY(sf_power_modulo(baby(s, 1), NULL, field->order, field->words + 1, &modulus));
    sf_set_one(SF_AT(baby(s, 0), 1, field), 1, field);
    SF_TRY(look_at_baby(s, 1));
    /* In a tiny field the q-th power takes fewer products than a composition. */
    const bool by_powers = sf_is_zero(field->order + 1, 1, field) && field->order[0] < 8;
    if (!by_powers && s->steps > 1)
        SF_TRY(sf_init_composer(&composer, scratch, baby(s, 1), modulus.degree, s->steps - 1, &modulus));
    for (size_t j = 2; j <= s->steps; j++) {
        SF_TRY(by_powers ? sf_power_modulo(baby(s, j), baby(s, j - 1), field->order, 1, &modulus)
                         : sf_compose(baby(s, j), baby(s, j - 1), &composer));
        SF_TRY(look_at_baby(s, j));
    }
    sf_copy(s->giant, baby(s, s->steps), s->stride, field);
    if (is_checked(s))
        take_baby_shadows(s);
    return SF_OK;
}

/* Sorts by degree the factors of `product`, which are those of the next interval. Residues have n elements. */
static sf_status split_interval(search *s, size_t length, size_t n)
{
    const sf_field *field = s->field;
    for (size_t degree = s->reached + 1; 2 * degree < length; degree++) {
        if (degree == s->reached + s->steps)
            return hand_over(s, s->product, length, degree);
        if (s->is_closed && s->steps % degree != 0)
            continue;
        size_t part_length;
        sf_subtract(s->difference, s->giant, baby(s, s->reached + s->steps - degree), n, s->scalar);
        SF_TRY(sf_poly_gcd(s->part, &part_length, s->difference, n, s->product, length, 1, field));
        SF_TRY(hand_over(s, s->part, part_length, degree));
        SF_TRY(sf_poly_divide_out(s->product, &length, s->part, part_length, 1, s->scalar));
    }
    return hand_over(s, s->product, length, length - 1);
}

static bool rest_may_split(const search *s) { return 2 * (s->reached + 1) < s->length; }

/* Takes the factors of the next interval of degrees out of `rest`; `giant` is at the interval's end. */
static sf_status search_interval(search *s, const sf_modulus *modulus)
{
    const sf_field *field = s->field;
    const size_t n = modulus->degree, wanted = sf_min(s->steps, (s->length - 1) / 2 - s->reached);
    /* Moving the giant by `rest` changes no gcd, and keeps the shadow of the product from vanishing. */
    sf_word *moved = s->part;
    sf_copy(moved, s->giant, n, field);
    if (is_checked(s))
        sf_subtract(moved, moved, s->rest, s->length, field);
    sf_subtract(s->product, moved, baby(s, s->steps - 1), n, field);
    for (size_t i = 2; i <= wanted; i++) {
        sf_subtract(s->difference, moved, baby(s, s->steps - i), n, field);
        SF_TRY(sf_multiply_modulo(s->product, s->product, s->difference, modulus));
    }
    if (is_checked(s))
        SF_TRY(check_interval(s, wanted, n));
    size_t length;
    SF_TRY(sf_poly_gcd(s->product, &length, s->rest, s->length, s->product, n, 1, field));
    SF_TRY(sf_poly_divide_out(s->rest, &s->length, s->product, length, 1, s->scalar));
    SF_TRY(split_interval(s, length, n));
    s->reached += s->steps;
    return SF_OK;
}

/* Takes giant steps modulo the present `rest`, until that has shrunk enough to repay a new modulus. */
static sf_status take_giant_steps(search *s, sf_scratch *scratch)
{
    const sf_field *field = s->field;
    const size_t n = s->length - 1;
    sf_modulus modulus;
    sf_composer composer = {0};
    SF_TRY(sf_init_modulus(&modulus, scratch, s->multiple, extend_rest(s), 1, field));
    s->baby_length = modulus.degree;
    do {
        if (s->reached > 0) {
            if (composer.count == 0)
                SF_TRY(sf_init_composer(&composer, scratch, baby(s, s->steps), modulus.degree,
                                        (n / 2 - s->reached) / s->steps + 1, &modulus));
            sf_copy(s->part, s->giant, modulus.degree, field);
            SF_TRY(sf_compose(s->giant, s->part, &composer));
        }
        SF_TRY(search_interval(s, &modulus));
    } while (rest_may_split(s) && (composer.count == 0 ? s->length > n : 4 * s->length > 3 * n));
    if (!rest_may_split(s))
        return SF_OK;
    const size_t length = extend_rest(s);
    for (size_t j = 0; j <= s->steps; j++)
        SF_TRY(sf_poly_divide(NULL, baby(s, j), modulus.degree, s->multiple, length, 1, field));
    return sf_poly_divide(NULL, s->giant, modulus.degree, s->multiple, length, 1, field);
}

static sf_status run(search *s)
{
    sf_scratch scratch = {0};
    if (rest_may_split(s))
        SF_TRY(sf_release(&scratch, take_baby_steps(s, &scratch)));
    while (rest_may_split(s))
        SF_TRY(sf_release(&scratch, take_giant_steps(s, &scratch)));
    return hand_over(s, s->rest, s->length, s->length - 1);
}

sf_status sf_distinct_degree(sf_receiver receiver, const sf_word *a, size_t length, const sf_field *field)
{
    sf_scratch scratch = {0};
    const sf_field scalar = sf_scalar_field(field);
    search s = {.receiver = receiver, .scalar = &scalar, .length = length, .steps = sf_square_root((length - 1) / 2)};
    const sf_field fastest = sf_fastest_field(field, length);
    s.field = sf_draw_shadow_ring(&s.ring, length - 1, &fastest) ? &fastest : &scalar;
    s.stride = length - 1 + s.ring.degree;
    s.babies = sf_take_elements(&scratch, (s.steps + 1) * s.stride, field);
    s.giant = sf_take_elements(&scratch, s.stride + 1, field);
    s.rest = sf_take_copy(&scratch, a, length, field);
    s.product = sf_take_elements(&scratch, s.stride + 1, field);
    s.difference = sf_take_elements(&scratch, s.stride + 1, field);
    s.part = sf_take_elements(&scratch, s.stride + 1, field);
    s.multiple = sf_take_elements(&scratch, s.stride + 1, field);
    if (is_checked(&s))
        s.baby_shadows = sf_take(&scratch, s.steps + 1, sizeof(sf_shadow));
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : run(&s));
}
