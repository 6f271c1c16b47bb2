/* Sums of products over their least common denominator, with Henrici's (1956) cancellation by trial division. */
#include "small/fractions.h"

enum { STACK_WORDS = 4096, MOST_BASES = 96, HEAD = 3, RECORD_HEAD = 4 };

void sm_make_roomy_ring(sm_context *context, sm_work *work, const sm_field *field)
{
    uint8_t bits[SM_MOST_VARIABLES];
    const size_t count = context->variables;
    if (count > SM_MOST_VARIABLES)
        sm_leave(work, SF_DECLINED);
    for (size_t v = 0; v < count; v++)
        context->indices[v] = v, bits[v] = (uint8_t)(count > 32 ? 1 : sf_min(64 / ((count + 1) / 2), 32) - 2);
    sm_make_ring(&context->ring, work, field, count, bits);
}

sm_poly sm_raised(const sm_ring *ring, sm_poly f, int64_t exponent)
{
    if (exponent < 2)
        return exponent ? f : sm_one(ring);
    sm_poly root = sm_raised(ring, f, exponent / 2), square = sm_product(ring, root, root);
    return exponent % 2 ? sm_product(ring, square, f) : square;
}

static sm_poly constant(const sm_ring *ring, sf_word c) { return sm_single(ring, (sm_term){{{0, 0}}, c}); }

/* The powers of numbers and variables in a product. */
typedef struct {
    sm_poly sides[2];
    int64_t *monomial;
} content;

static content unit_content(const sm_ring *ring, int64_t *monomial)
{
    return (content){{sm_one(ring), sm_one(ring)}, memset(monomial, 0, ring->variables * sizeof *monomial)};
}

static void include_term(const sm_ring *ring, content *c, sm_term term, int64_t exponent)
{
    for (size_t v = 0; v < ring->variables; v++)
        if (sm_magnitude((sf_word)(c->monomial[v] += exponent * (int64_t)sm_exponent(ring, term.monomial, v))) > SM_MOST_EXPONENT)
            sm_leave(ring->work, SF_DECLINED);
    if (term.coefficient != sm_ring_one(ring)) {
        sm_poly *side = c->sides + (exponent < 0), number = constant(ring, term.coefficient);
        number.length = term.coefficient != 0;
        *side = sm_product(ring, *side, sm_raised(ring, number, (int64_t)sm_magnitude((sf_word)exponent)));
    }
}

void sm_write_product(const sm_context *context, sm_factor *powers, size_t count, int64_t *out, size_t room)
{
    const sm_ring *ring = &context->ring;
    if (HEAD + ring->variables + 2 * count > room)
        sm_leave(ring->work, SF_DECLINED);
    content c = unit_content(ring, out + HEAD);
    size_t sums = 0;
    for (const sm_factor *p = powers; p < powers + count; p++) {
        sm_normalized part = p->base.length ? sm_normalize(ring, p->base) : (sm_normalized){{{{0, 0}}, 0}, p->base};
        include_term(ring, &c, part.content, p->exponent);
        if (part.normal.length > 1 && p->exponent != 0)
            powers[sums++] = (sm_factor){part.normal, p->exponent};
    }
    int64_t *directory = out + HEAD + ring->variables;
    for (size_t i = 0, used = HEAD + ring->variables + 2 * sums; i < sums; i++) {
        const size_t size = sm_write_record(context, powers[i].base, (sf_word *)out + used, room - used);
        if ((used += size) > room)
            sm_leave(ring->work, SF_DECLINED);
        directory[2 * i] = powers[i].exponent, directory[2 * i + 1] = (int64_t)(size * sizeof *out);
    }
    out[0] = (int64_t)sums;
    for (size_t k = 0; k < 2; k++)
        out[1 + k] = c.sides[k].length ? sm_coefficient_value(context, c.sides[k].terms[0].coefficient) : 0;
    const int64_t common = (int64_t)sm_word_gcd(sm_magnitude((sf_word)out[1]), sm_magnitude((sf_word)out[2]));
    out[1] /= common, out[2] /= common;
}

typedef struct {
    sm_work work;
    sm_context context;
    const char *at;
    size_t count;
    const char *records[MOST_BASES];
    sm_factor bases[MOST_BASES + 3 + SM_MOST_VARIABLES]; /* each with its least exponent in any term */
} adder;

typedef struct {
    content content;
    int64_t exponents[MOST_BASES];
} summand;

static int64_t next_word(adder *a)
{
    int64_t word;
    memcpy(&word, a->at, sizeof word);
    return a->at += sizeof word, word;
}

static sf_word next_number(adder *a)
{
    const sm_ring *ring = &a->context.ring;
    const sf_word value = (sf_word)next_word(a);
    if (!ring->field && sm_magnitude(value) >> SM_INTEGER_BITS != 0)
        sm_leave(&a->work, SF_DECLINED);
    return ring->field ? sm_from_word(ring->field, value) : value;
}

/* Multiplies a summand by the next product of the input. */
static void read_product(adder *a, summand *s)
{
    const sm_ring *ring = &a->context.ring;
    const size_t count = (size_t)next_word(a);
    for (int64_t exponent = 1; exponent >= -1; exponent -= 2)
        include_term(ring, &s->content, (sm_term){{{0, 0}}, next_number(a)}, exponent);
    for (size_t v = 0; v < ring->variables; v++)
        s->content.monomial[v] += next_word(a);
    const char *record = a->at + 2 * count * sizeof(sf_word);
    for (size_t i = 0; i < count; i++) {
        const int64_t exponent = next_word(a);
        const size_t size = (size_t)next_word(a), head = RECORD_HEAD * sizeof(sf_word);
        size_t k = 0;
        while (k < a->count && (memcmp(a->records[k], record, head) != 0 || memcmp(a->records[k], record, size) != 0))
            k++;
        if (k == MOST_BASES)
            sm_leave(&a->work, SF_DECLINED);
        if (k == a->count)
            a->records[a->count++] = record, a->bases[k].base = sm_read_fitting_record(&a->context, record);
        s->exponents[k] += exponent, record += size;
    }
    a->at = record;
}

/* The summand over the common part of all of them. Each step multiplies what there is by a shorter polynomial. */
static sm_poly cofactor(const adder *a, const summand *s, const int64_t *low, sm_poly number)
{
    const sm_ring *ring = &a->context.ring;
    sm_term term = number.terms[0];
    for (size_t v = 0; v < ring->variables; v++) {
        if (s->content.monomial[v] - low[v] > ring->places[v].mask / 2)
            sm_leave(ring->work, SF_DECLINED);
        term.monomial = sm_times(term.monomial, sm_variable_power(ring, v, (size_t)(s->content.monomial[v] - low[v])));
    }
    sm_poly longest = sm_one(ring), others = sm_single(ring, term);
    for (size_t k = 0; k < a->count; k++)
        if (s->exponents[k] > a->bases[k].exponent) {
            sm_poly power = sm_raised(ring, a->bases[k].base, s->exponents[k] - a->bases[k].exponent);
            sm_poly shorter = power.length > longest.length ? longest : power;
            longest = power.length > longest.length ? power : longest;
            if (others.length * shorter.length > 16 && longest.length > others.length * shorter.length)
                longest = sm_product(ring, longest, others), others = shorter;
            else
                others = sm_product(ring, others, shorter);
        }
    return sm_product(ring, longest, others);
}

/* Divides each base above the line by those below it, for as long as that goes. */
static void cancel(adder *a)
{
    const sm_ring *ring = &a->context.ring;
    for (sm_factor *above = a->bases; above < a->bases + a->count; above++)
        for (sm_factor *below = a->bases; below < a->bases + a->count && above->exponent > 0; below++)
            while (below->exponent < 0 && above->base.length > 1) {
                const sm_outcome outcome = sm_divide_within(ring, above->base, below->base, SIZE_MAX - 1, &above->base);
                if (outcome == SM_INEXACT)
                    break;
                if (outcome != SM_EXACT)
                    sm_leave(ring->work, SF_DECLINED);
                below->exponent += above->exponent;
            }
}

static void add_up(adder *a, size_t terms, size_t factors, int64_t *out, size_t room)
{
    const sm_ring *ring = &a->context.ring;
    summand *summands = SM_ZEROS(&a->work, summand, terms);
    int64_t *low = SM_NEW(&a->work, int64_t, ring->variables);
    sm_poly common = sm_one(ring), total = {NULL, 0};
    sf_word shared = 0;
    for (summand *s = summands; s < summands + terms; s++) {
        s->content = unit_content(ring, SM_NEW(&a->work, int64_t, ring->variables));
        for (size_t i = 0; i < factors; i++)
            read_product(a, s);
        for (size_t v = 0; v < ring->variables; v++)
            low[v] = s == summands || s->content.monomial[v] < low[v] ? s->content.monomial[v] : low[v];
        if (!ring->field) {
            sf_word *above = &s->content.sides[0].terms[0].coefficient, *below = &s->content.sides[1].terms[0].coefficient;
            const sf_word own = sm_word_gcd(sm_magnitude(*above), *below);
            *above = (sf_word)(sm_signed(*above) / (int64_t)own), *below /= own;
            shared = sm_word_gcd(sm_magnitude(*above), shared);
            common = sm_product(ring, common, constant(ring, *below / sm_word_gcd(*below, common.terms[0].coefficient)));
        }
    }
    for (size_t k = 0; k < a->count; k++) {
        a->bases[k].exponent = summands->exponents[k];
        for (const summand *s = summands; s < summands + terms; s++)
            a->bases[k].exponent = s->exponents[k] < a->bases[k].exponent ? s->exponents[k] : a->bases[k].exponent;
    }
    for (const summand *s = summands; s < summands + terms; s++) {
        sm_poly number = s->content.sides[0];
        if (!ring->field)
            number = sm_product(ring, constant(ring, (sf_word)(sm_signed(number.terms[0].coefficient) / (int64_t)shared)),
                                constant(ring, common.terms[0].coefficient / s->content.sides[1].terms[0].coefficient));
        total = sm_plus(ring, total, cofactor(a, s, low, number));
    }
    a->bases[a->count++] = (sm_factor){total, 1};
    if (total.length > 0)
        cancel(a);
    a->bases[a->count++] = (sm_factor){common, -1};
    a->bases[a->count++] = (sm_factor){ring->field ? sm_one(ring) : constant(ring, shared), 1};
    for (size_t v = 0; v < ring->variables; v++)
        if (low[v] != 0)
            a->bases[a->count++] = (sm_factor){sm_single(ring, (sm_term){sm_variable_power(ring, v, 1), sm_ring_one(ring)}), low[v]};
    sm_write_product(&a->context, a->bases, a->count, out, room);
}

static void expand(adder *a, int64_t *out, size_t room)
{
    const sm_ring *ring = &a->context.ring;
    summand *s = SM_ZEROS(&a->work, summand, 1);
    int64_t *low = SM_ZEROS(&a->work, int64_t, ring->variables);
    s->content = unit_content(ring, SM_NEW(&a->work, int64_t, ring->variables));
    read_product(a, s);
    for (size_t side = 0, used = 2; side < 2; side++) {
        for (size_t k = 0; k < a->count; k++)
            a->bases[k].exponent = s->exponents[k] < 0 ? s->exponents[k] : 0;
        for (size_t v = 0; v < ring->variables; v++)
            low[v] = s->content.monomial[v] < 0 ? s->content.monomial[v] : 0;
        sm_poly f = cofactor(a, s, low, s->content.sides[side]);
        if ((used += sm_write_record(&a->context, f, (sf_word *)out + used, room - used)) > room)
            sm_leave(&a->work, SF_DECLINED);
        out[side] = (int64_t)(used * sizeof *out);
        for (size_t k = 0; k < a->count; k++)
            s->exponents[k] = -s->exponents[k];
        for (size_t v = 0; v < ring->variables; v++)
            s->content.monomial[v] = -s->content.monomial[v];
    }
}

static void run(adder *a, size_t terms, size_t factors, const sf_zech_table *table, int64_t *out, size_t room)
{
    if (setjmp(a->work.escape) != 0)
        return;
    const sf_word p = a->context.modulus;
    if (p != 0)
        a->context.field = table ? sm_extension_field(p, table) : sm_prime_field(p);
    sm_make_roomy_ring(&a->context, &a->work, p ? &a->context.field : NULL);
    if (terms == 0)
        expand(a, out, room);
    else
        add_up(a, terms, factors, out, room);
}

int sf_add_factored(const char *products, size_t terms, size_t factors, size_t variables, sf_word p,
                    const sf_zech_table *table, double steps, int64_t *out, size_t room)
{
    sf_word memory[STACK_WORDS];
    adder a;
    a.at = products, a.count = 0;
    a.context.variables = variables, a.context.modulus = p, a.context.is_unpacked = false;
    sm_start(&a.work, memory, STACK_WORDS, steps, 0);
    run(&a, terms, factors, table, out, room);
    return sf_release(&a.work.scratch, a.work.status);
}
