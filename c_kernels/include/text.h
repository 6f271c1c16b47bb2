/* Reading the commonest terms from UTF-8 text. All else is left to the parser in Python, which reports every error.
 *
 * A run is a sum of plain terms, such as `- 3/4*x[1]^2 y + (5*z**3)/2`. Each is a product of known names to written
 * powers, at most one number and at most one nonzero divisor.
 *
 * A quotient is one term such as `-(x + 1)^2*y/(3*(x - y*(1 + z)))`, in known names and numbers of one word. Every
 * operator is written, exponents are written integers, and no sum inside it has a division. */
#ifndef SF_TEXT_H
#define SF_TEXT_H

#include "include/status.h"

/* A name as it stands somewhere in the text, with the brackets that follow it directly. A free slot has length 0. */
typedef struct {
    size_t start, length, variable;
} sf_spelling;

typedef struct {
    const char *bytes; /* [length + 1], ending in a zero */
    size_t length;
    sf_spelling *spellings; /* a hash table of a power of two of slots, at most half of them in use */
    size_t slots;
    int joins_long_names; /* whether 2xy is a product with the name xy, as 2x is with x */
} sf_text;

typedef struct {
    size_t end, terms;
    size_t degree;                 /* a bound on the exponents, below 2^31 */
    size_t digits, divisor_digits; /* of the longest number and the longest divisor */
    size_t slash;                  /* where the first division is, if there is a divisor */
} sf_run;

/* Where terms go. Row i is the sum of its exponents on entry and those of term i. */
typedef struct {
    sf_word *exponents; /* [terms][words] */
    sf_word *numbers;   /* [terms][limbs], signed */
    sf_word *divisors;  /* [terms][divisor_limbs], or NULL if there is none */
    size_t words, limbs, divisor_limbs;
    const sf_word *places; /* for each variable, 64 times its word plus its shift */
} sf_term_rows;

/* Makes a name known, which is not known yet. */
void sf_add_spelling(sf_text *text, size_t start, size_t length, size_t variable);

/* Measures the longest run from `start`, which may have no terms. Only its first term may lack a sign. */
SF_CHECKED sf_status sf_measure_run(sf_run *run, const sf_text *text, size_t start);

/* Reads measured runs, each given as its start, its number of terms and its first row. All must fit the rows. */
SF_CHECKED sf_status sf_read_runs(const sf_term_rows *rows, const sf_text *text, const sf_word *runs, size_t count);

/* Lists the variable of each name in a run, with repeats, and returns their number. */
size_t sf_list_variables(const sf_text *text, size_t start, size_t end, uint32_t *variables);

/* Returns twice the end of the quotient at `start`, plus 1 if it divides by a variable. Returns 0 if there is none. */
size_t sf_measure_quotient(const sf_text *text, size_t start);

/* Reads a measured quotient, with each sum multiplied out on the small path. `ranks` orders the text's variables.
 *
 * `out` gets the number of its variables, their ascending ranks, and then a product as include/small.h lays it out.
 * The status is SF_DECLINED for a division by zero, and if the quotient is too much for the small path or for `room`
 * words. */
SF_CHECKED sf_status sf_read_quotient(const sf_text *text, size_t start, const uint32_t *ranks, int64_t *out, size_t room);

#endif
