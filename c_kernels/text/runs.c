/* One scanner of plain terms, which runs twice: to find how much room they need, and to fill it. */
#include "integers/limbs.h"
#include "text/spellings.h"

#include <string.h>

/* Longer numbers are left to GMP, whose conversion is not quadratic. */
enum { MOST_DIGITS = 4000, WORD_DIGITS = 19, POLLED_FACTORS = 1024, POLLED_BYTES = 1 << 14 };
static const sf_word MOST_EXPONENT = 0x7fffffff;

typedef struct {
    const char *start;
    size_t length;
} digits;

typedef struct {
    const char *end; /* NULL if the term is not plain */
    const char *slash;
    digits number, divisor;
    sf_word sign; /* all ones if negative */
    sf_word highest, total, variables, repeated; /* of the exponents; sets of the variables modulo 64 */
} term;

static inline const char *after_sign(const char *at, term *found)
{
    if (*at == '-')
        found->sign = ~found->sign;
    return *at == '-' || *at == '+' ? after_spaces(at + 1) : at;
}

/* The functions that return a position give NULL for what is not plain. */
static inline const char *after_digits(const char *at, digits *found)
{
    if (found->start != NULL)
        return NULL;
    for (found->start = at; is_digit(*at);)
        at++;
    found->length = (size_t)(at - found->start);
    return found->length == 0 || found->length > MOST_DIGITS ? NULL : at;
}

static inline const char *after_exponent(const char *at, sf_word *exponent)
{
    const char *next = after_spaces(at);
    *exponent = 1;
    if (*next != '^' && (*next != '*' || next[1] != '*'))
        return at;
    at = after_spaces(next + 1 + (*next == '*'));
    if (!is_digit(*at))
        return NULL;
    for (*exponent = 0; is_digit(*at) && *exponent <= MOST_EXPONENT; at++)
        *exponent = 10 * *exponent + (sf_word)(*at - '0');
    return at;
}

static SF_ALWAYS_INLINE const char *after_power(const char *name, term *found, const sf_text *text, sf_word *monomial,
                                                const sf_word *places)
{
    const sf_spelling *spelling = known_name(text, name);
    const char *at;
    sf_word exponent;
    if (spelling == NULL || (at = after_exponent(name + spelling->length, &exponent)) == NULL)
        return NULL;
    if (monomial != NULL) {
        monomial[places[spelling->variable] / 64] += exponent << places[spelling->variable] % 64;
        return at;
    }
    sf_word bit = (sf_word)1 << spelling->variable % 64;
    found->repeated |= found->variables & bit;
    found->variables |= bit;
    found->highest = exponent > found->highest ? exponent : found->highest;
    found->total += exponent;
    return found->total > MOST_EXPONENT ? NULL : at;
}

/* Whether the digit before `next` and the letter there may belong to one of Python's numbers: 2e3, 2j, 1_0 or 0x1. */
static bool may_be_literal(const char *next, const sf_text *text)
{
    if ((*next | 32) == 'e')
        return is_digit(next[1 + (next[1] == '+' || next[1] == '-')]);
    bool is_zero = next[-1] == '0' && (next - 1 == text->bytes || !is_digit(next[-2]));
    return strchr(is_zero ? "jJ_bBoOxX" : "jJ_", *next) != NULL;
}

/* Whether the name at `next` surely multiplies the factor that ends at `end`. Not so in 1/2x, nor across a line
 * break. */
static bool is_product(const char *end, const char *next, const term *found, const sf_text *text)
{
    if (end == next) {
        bool is_divisor = found->divisor.start != NULL && found->divisor.start + found->divisor.length == end;
        bool is_long = is_letter(next[1]) || is_digit(next[1]);
        return is_digit(end[-1]) && !is_divisor && !may_be_literal(next, text) && (text->joins_long_names || !is_long);
    }
    while (end < next && (*end == ' ' || *end == '\t'))
        end++;
    return end == next;
}

/* Scans the term at `at`, and adds its exponents to `monomial` if there is one. Parentheses may enclose factors. */
static SF_ALWAYS_INLINE sf_status scan_term(term *found, const char *at, const sf_text *text, sf_word *monomial,
                                            const sf_word *places)
{
    *found = (term){0};
    bool is_enclosed = false;
    at = after_sign(after_spaces(at), found);
    for (size_t count = 1;; count++) {
        if (count % POLLED_FACTORS == 0)
            SF_TRY(sf_poll(16 * POLLED_FACTORS));
        if (*at == '(' && !is_enclosed) {
            is_enclosed = true;
            at = after_sign(after_spaces(at + 1), found);
        }
        at = is_letter(*at) ? after_power(at, found, text, monomial, places) : after_digits(at, &found->number);
        const char *next = NULL;
        while (at != NULL && (*(next = after_spaces(at)) == '/' || (*next == ')' && is_enclosed))) {
            if (*next == ')') {
                is_enclosed = false;
                at = next + 1;
            } else {
                found->slash = next;
                at = after_spaces(next + 1);
                at = *at == '0' ? NULL : after_digits(at, &found->divisor);
            }
        }
        if (at == NULL)
            return SF_OK;
        if (*next == '*') {
            at = after_spaces(next + 1);
        } else if (is_letter(*next) && is_product(at, next, found, text)) {
            at = next;
        } else {
            found->end = !is_enclosed && ends_term(text, next) ? next : NULL;
            return SF_OK;
        }
    }
}

static inline sf_status poll_past(const char **polled, const char *at)
{
    size_t bytes = (size_t)(at - *polled);
    if (bytes < POLLED_BYTES)
        return SF_OK;
    *polled = at;
    return sf_poll(8 * bytes);
}

/* No digits stand for 1. */
static inline void write_number(sf_word *out, size_t limbs, digits number, sf_word sign)
{
    size_t used = 1;
    out[0] = number.length == 0;
    for (size_t i = 0; i < number.length;) {
        sf_word carry = 0, scale = 1;
        for (size_t end = sf_min(i + WORD_DIGITS, number.length); i < end; i++, scale *= 10)
            carry = 10 * carry + (sf_word)(number.start[i] - '0');
        for (size_t k = 0; k < used; k++) {
            sf_wide sum = sf_wide_sum(sf_wide_product(out[k], scale), (sf_wide){carry, 0});
            out[k] = sum.low;
            carry = sum.high;
        }
        if (carry != 0)
            out[used++] = carry;
    }
    sf_limbs_with_sign(out, limbs, out, used, sign);
}

void sf_add_spelling(sf_text *text, size_t start, size_t length, size_t variable)
{
    *sf_find_spelling(text, text->bytes + start, length) = (sf_spelling){start, length, variable};
}

sf_status sf_measure_run(sf_run *run, const sf_text *text, size_t start)
{
    const char *at = text->bytes + start, *polled = at;
    *run = (sf_run){.end = start};
    do {
        term found;
        SF_TRY(scan_term(&found, at, text, NULL, NULL));
        if ((at = found.end) == NULL)
            break;
        if (run->divisor_digits == 0 && found.slash != NULL)
            run->slash = (size_t)(found.slash - text->bytes);
        run->end = (size_t)(at - text->bytes);
        run->terms++;
        run->degree = sf_max(run->degree, (size_t)(found.repeated ? found.total : found.highest));
        run->digits = sf_max(run->digits, found.number.length);
        run->divisor_digits = sf_max(run->divisor_digits, found.divisor.length);
        SF_TRY(poll_past(&polled, at));
    } while (*at == '+' || *at == '-');
    return SF_OK;
}

size_t sf_list_variables(const sf_text *text, size_t start, size_t end, uint32_t *variables)
{
    size_t count = 0;
    for (const char *at = text->bytes + start; at < text->bytes + end;) {
        const sf_spelling *spelling = is_letter(*at) ? known_name(text, at) : NULL;
        if (spelling != NULL)
            variables[count++] = (uint32_t)spelling->variable;
        at += spelling ? spelling->length : 1;
    }
    return count;
}

sf_status sf_read_runs(const sf_term_rows *rows, const sf_text *text, const sf_word *runs, size_t count)
{
    for (; count > 0; count--, runs += 3) {
        const char *at = text->bytes + runs[0], *polled = at;
        for (size_t row = (size_t)runs[2], end = row + (size_t)runs[1]; row < end; row++) {
            term found;
            SF_TRY(scan_term(&found, at, text, rows->exponents + row * rows->words, rows->places));
            write_number(rows->numbers + row * rows->limbs, rows->limbs, found.number, found.sign);
            if (rows->divisors != NULL)
                write_number(rows->divisors + row * rows->divisor_limbs, rows->divisor_limbs, found.divisor, 0);
            if (rows->limbs > 1)
                SF_TRY(sf_poll(rows->limbs));
            SF_TRY(poll_past(&polled, at = found.end));
        }
        SF_TRY(sf_poll(8 * (size_t)(at - polled)));
    }
    return SF_OK;
}
