/* One scanner of quotients, by recursive descent. Without a ring it only checks the text, and lists the variables. */
#include "small/fractions.h"
#include "text/spellings.h"

enum { MOST_DEPTH = 40, MOST_POWERS = 256, MOST_DIGITS = 18, MOST_BYTES = 1 << 16 };
enum { STACK_WORDS = 2048, STEPS = 200000, STEPS_PER_BYTE = 200 };

typedef struct {
    const sf_text *text;
    const char *at, *limit;
    const sm_ring *ring;
    size_t depth, count, variable_count;
    size_t variables[SM_MOST_VARIABLES];
    sm_factor powers[MOST_POWERS]; /* a stack of the factors of the products that are open */
    bool has_variable[MOST_POWERS];
} scanner;

static bool product(scanner *s);

static bool takes(scanner *s, char sign)
{
    bool is_there = *(s->at = after_spaces(s->at)) == sign;
    s->at += is_there;
    return is_there;
}

static bool push(scanner *s, sm_poly base, bool has_variable)
{
    if (s->count == MOST_POWERS)
        return false;
    s->powers[s->count] = (sm_factor){base, 1}, s->has_variable[s->count++] = has_variable;
    return true;
}

static bool push_number(scanner *s, int64_t value)
{
    return push(s, s->ring && value ? sm_single(s->ring, (sm_term){{{0, 0}}, (sf_word)value}) : (sm_poly){NULL, 0}, false);
}

static bool number(scanner *s, int64_t *value)
{
    const char *start = s->at = after_spaces(s->at);
    for (*value = 0; is_digit(*s->at) && s->at - start < MOST_DIGITS; s->at++)
        *value = 10 * *value + (*s->at - '0');
    return s->at > start && !is_digit(*s->at);
}

static bool name(scanner *s)
{
    const sf_spelling *spelling = known_name(s->text, s->at);
    if (spelling == NULL)
        return false;
    size_t v = 0;
    while (v < s->variable_count && s->variables[v] != spelling->variable)
        v++;
    if (v == SM_MOST_VARIABLES)
        return false;
    s->variables[v] = spelling->variable, s->variable_count += v == s->variable_count, s->at += spelling->length;
    return push(s, s->ring ? sm_single(s->ring, (sm_term){sm_variable_power(s->ring, v, 1), 1}) : (sm_poly){NULL, 0}, true);
}

/* Raises the factors from `first` on to a power. */
static bool raise_from(scanner *s, size_t first, int64_t exponent)
{
    for (sm_factor *p = s->powers + first; p < s->powers + s->count; p++)
        if (sm_magnitude((sf_word)(p->exponent *= exponent)) > SM_MOST_EXPONENT || (s->ring && exponent < 0 && !p->base.length))
            return false;
    return true;
}

/* A product that stands alone keeps its factors. Those of several are multiplied out and added up. */
static bool sum(scanner *s)
{
    const size_t first = s->count;
    sm_poly terms = {NULL, 0};
    bool has_variable = false;
    for (size_t room = 0, count = 0;; count++) {
        if (!product(s))
            return false;
        const bool is_last = *s->at != '+' && *s->at != '-';
        if (is_last && count == 0)
            return true;
        sm_poly term = {NULL, 0};
        for (size_t i = first; i < s->count; i++) {
            if (s->powers[i].exponent < 0)
                return false;
            has_variable |= s->has_variable[i];
            if (s->ring) {
                sm_poly factor = sm_raised(s->ring, s->powers[i].base, s->powers[i].exponent);
                term = i == first ? factor : sm_product(s->ring, term, factor);
            }
        }
        s->count = first;
        if (terms.length + term.length > room) {
            sm_term *more = sm_new_poly(s->ring, room = 2 * (terms.length + term.length) + 8).terms;
            terms.terms = terms.length ? memcpy(more, terms.terms, terms.length * sizeof *more) : more;
        }
        for (size_t i = 0; i < term.length; i++)
            terms.terms[terms.length++] = term.terms[i];
        if (is_last)
            return push(s, s->ring ? sm_collected(s->ring, terms.terms, terms.length) : terms, has_variable);
    }
}

static bool factor(scanner *s)
{
    bool is_negative = false;
    for (; *(s->at = after_spaces(s->at)) == '+' || *s->at == '-'; s->at++)
        is_negative ^= *s->at == '-';
    const size_t first = s->count;
    int64_t value;
    if (s->at > s->limit)
        return false;
    if (takes(s, '(')) {
        if (++s->depth > MOST_DEPTH || !sum(s) || !takes(s, ')'))
            return false;
        s->depth--;
    } else if (is_letter(*s->at) ? !name(s) : !number(s, &value) || !push_number(s, value)) {
        return false;
    }
    if (takes(s, '^') || (s->at[0] == '*' && s->at[1] == '*' && (s->at += 2))) {
        const bool is_enclosed = takes(s, '('), is_inverse = takes(s, '-');
        if (!number(s, &value) || value > SM_MOST_EXPONENT || (is_enclosed && !takes(s, ')')) ||
            !raise_from(s, first, is_inverse ? -value : value))
            return false;
    }
    return !is_negative || push_number(s, -1);
}

static bool product(scanner *s)
{
    bool divides = false;
    do {
        const size_t first = s->count;
        if (!factor(s) || (divides && !raise_from(s, first, -1)))
            return false;
    } while ((divides = takes(s, '/')) || takes(s, '*'));
    return true;
}

static bool scan(scanner *s, const sf_text *text, size_t start, const sm_ring *ring)
{
    s->text = text, s->at = text->bytes + start, s->limit = text->bytes + sf_min(start + MOST_BYTES, text->length);
    s->ring = ring, s->depth = s->count = 0;
    s->variable_count = ring ? ring->variables : 0;
    return product(s) && ends_term(text, s->at);
}

size_t sf_measure_quotient(const sf_text *text, size_t start)
{
    scanner s;
    if (!scan(&s, text, start, NULL))
        return 0;
    bool divides = false;
    for (size_t i = 0; i < s.count; i++)
        divides |= s.powers[i].exponent < 0 && s.has_variable[i];
    return 2 * (size_t)(s.at - text->bytes) + divides;
}

static void read_quotient(scanner *s, sm_work *work, size_t start, int64_t *out, size_t room)
{
    sm_context context = {.variables = s->variable_count};
    sm_make_roomy_ring(&context, work, NULL);
    if (!scan(s, s->text, start, &context.ring))
        sm_leave(work, SF_DECLINED);
    sm_write_product(&context, s->powers, s->count, out, room);
}

static void run(scanner *s, sm_work *work, size_t start, int64_t *out, size_t room)
{
    if (setjmp(work->escape) == 0)
        read_quotient(s, work, start, out, room);
}

sf_status sf_read_quotient(const sf_text *text, size_t start, const uint32_t *ranks, int64_t *out, size_t room)
{
    scanner s;
    if (room <= SM_MOST_VARIABLES || !scan(&s, text, start, NULL))
        return SF_DECLINED;
    for (size_t i = 1; i < s.variable_count; i++)
        for (size_t k = i, variable = s.variables[i]; k > 0 && ranks[s.variables[k - 1]] > ranks[variable]; k--)
            s.variables[k] = s.variables[k - 1], s.variables[k - 1] = variable;
    *out++ = (int64_t)s.variable_count, room -= 1 + s.variable_count;
    for (size_t v = 0; v < s.variable_count; v++)
        *out++ = ranks[s.variables[v]];
    sf_word memory[STACK_WORDS];
    sm_work work;
    sm_start(&work, memory, STACK_WORDS, STEPS + STEPS_PER_BYTE * (double)((size_t)(s.at - text->bytes) - start), 0);
    run(&s, &work, start, out, room);
    return sf_release(&work.scratch, work.status);
}
