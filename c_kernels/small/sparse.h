/* Sparse polynomials with monomials of two words and coefficients of one, over ZZ or a field. */
#ifndef SM_SPARSE_H
#define SM_SPARSE_H

#include "small/field.h"

/* An integer coefficient is in two's complement, and its magnitude has at most SM_INTEGER_BITS. */
enum { SM_MOST_VARIABLES = 64, SM_INTEGER_BITS = 61 };

/* Exponents side by side, the first variable's highest. The top bit of each is a guard, and is clear. */
typedef struct {
    sf_word words[2];
} sm_monomial;

typedef struct {
    sm_monomial monomial;
    sf_word coefficient;
} sm_term;

/* Nonzero terms in descending lex order. Nothing changes them once they are made, so polynomials may share them. */
typedef struct {
    sm_term *terms;
    size_t length;
} sm_poly;

/* Where a variable's exponent lies. The mask includes its guard. */
typedef struct {
    uint32_t mask;
    uint16_t word, shift;
} sm_place;

typedef struct {
    sm_work *work;
    const sm_field *field; /* NULL over ZZ */
    size_t variables;
    sf_word guards[2];
    size_t least_bits; /* under any guard */
    bool is_even;      /* whether all exponents have that many */
    sm_place places[SM_MOST_VARIABLES];
} sm_ring;

/* For exponents of up to `bits[v]` bits, and more where the words have room. Declines if they do not fit. */
void sm_make_ring(sm_ring *ring, sm_work *work, const sm_field *field, size_t variables, const uint8_t *bits);

static inline size_t sm_exponent(const sm_ring *ring, sm_monomial m, size_t variable)
{
    const sm_place place = ring->places[variable];
    return (size_t)((place.word ? m.words[1] : m.words[0]) >> place.shift & place.mask);
}

/* A loop that stores would otherwise read the ring again for each term. */
static inline size_t sm_exponent_at(sm_place place, const sm_term *term)
{
    return (size_t)(term->monomial.words[place.word] >> place.shift & place.mask);
}

static inline sm_monomial sm_variable_power(const sm_ring *ring, size_t variable, size_t exponent)
{
    sf_word word = (sf_word)exponent << ring->places[variable].shift;
    return ring->places[variable].word ? (sm_monomial){{0, word}} : (sm_monomial){{word, 0}};
}

static inline sm_monomial sm_times(sm_monomial a, sm_monomial b)
{
    return (sm_monomial){{a.words[0] + b.words[0], a.words[1] + b.words[1]}};
}

static inline sm_monomial sm_over(sm_monomial a, sm_monomial b)
{
    return (sm_monomial){{a.words[0] - b.words[0], a.words[1] - b.words[1]}};
}

static inline bool sm_is_one(sm_monomial m) { return (m.words[0] | m.words[1]) == 0; }
static inline bool sm_same(sm_monomial a, sm_monomial b) { return sm_is_one(sm_over(a, b)); }

static inline bool sm_above(sm_monomial a, sm_monomial b)
{
    return a.words[0] != b.words[0] ? a.words[0] > b.words[0] : a.words[1] > b.words[1];
}

/* Whether a product has left no guard set, or a quotient has borrowed from none. */
static inline bool sm_fits(const sm_ring *ring, sm_monomial m)
{
    return ((m.words[0] & ring->guards[0]) | (m.words[1] & ring->guards[1])) == 0;
}

static inline bool sm_monomial_divides(const sm_ring *ring, sm_monomial divisor, sm_monomial m)
{
    return sm_fits(ring, sm_over(m, divisor));
}

/* The least and the greatest exponent of each variable. */
typedef struct {
    sm_monomial low, high;
} sm_extents;

sm_extents sm_extents_of(const sm_ring *ring, sm_poly f);
sm_monomial sm_monomial_gcd(const sm_ring *ring, sm_monomial a, sm_monomial b);

/* Lists the variables of positive degree, from the lowest degree up, and returns their number. */
size_t sm_variables_by_degree(const sm_ring *ring, sm_monomial degrees, uint8_t *variables);

static inline sf_word sm_magnitude(sf_word integer) { return integer >> 63 ? 0 - integer : integer; }
static inline int64_t sm_signed(sf_word integer) { return integer >> 63 ? -(int64_t)~integer - 1 : (int64_t)integer; }

static inline sf_word sm_ring_one(const sm_ring *ring) { return ring->field ? ring->field->one : 1; }

static inline sf_word sm_ring_integer(const sm_ring *ring, int64_t integer)
{
    return ring->field ? sm_from_integer(ring->field, integer) : (sf_word)integer;
}

/* Over ZZ these wrap around, so the caller bounds the result first. */
static inline sf_word sm_ring_add(const sm_ring *ring, sf_word a, sf_word b)
{
    return ring->field ? sm_add(ring->field, a, b) : a + b;
}

static inline sf_word sm_ring_mul(const sm_ring *ring, sf_word a, sf_word b)
{
    return ring->field ? sm_mul(ring->field, a, b) : a * b;
}

static inline sf_word sm_ring_negate(const sm_ring *ring, sf_word a)
{
    return ring->field ? sm_negate(ring->field, a) : 0 - a;
}

/* Over ZZ, the greatest magnitude of a coefficient and the sum of them all. Over a field, 0. */
typedef struct {
    double height, sum;
} sm_norms;

sm_norms sm_norms_of(const sm_ring *ring, sm_poly f);

/* Whether an integer of this magnitude may be a coefficient. The margin covers the rounding of norms. */
static inline bool sm_is_short(double magnitude) { return magnitude < 0x1.fffp60; }

static inline bool sm_is_constant(sm_poly f) { return f.length == 1 && sm_is_one(f.terms[0].monomial); }
static inline sm_term sm_last_term(sm_poly f) { return f.terms[f.length - 1]; }
bool sm_equal(sm_poly f, sm_poly g);

/* Room for terms that the caller fills in. */
sm_poly sm_new_poly(const sm_ring *ring, size_t length);
sm_poly sm_single(const sm_ring *ring, sm_term term);
static inline sm_poly sm_one(const sm_ring *ring) { return sm_single(ring, (sm_term){{{0, 0}}, sm_ring_one(ring)}); }

/* A nonzero polynomial as a term times one with no monomial content that is primitive with a positive leading
 * coefficient, or monic. The algorithms work on such normal polynomials. */
typedef struct {
    sm_term content;
    sm_poly normal;
} sm_normalized;

sm_normalized sm_normalize(const sm_ring *ring, sm_poly f);

/* These decline if an exponent or a coefficient may not fit. */
sm_poly sm_scaled(const sm_ring *ring, sm_poly f, sm_term term);
sm_poly sm_plus(const sm_ring *ring, sm_poly f, sm_poly g);
sm_poly sm_minus(const sm_ring *ring, sm_poly f, sm_poly g);
sm_poly sm_derivative(const sm_ring *ring, sm_poly f, size_t variable);

/* The coefficient of one power of a variable. */
sm_poly sm_coefficient(const sm_ring *ring, sm_poly f, size_t variable, size_t exponent);

/* How many terms have one power of a variable. */
typedef struct {
    uint32_t exponent, terms;
} sm_power_count;

/* Lists the powers of a variable that occur, in no order, and returns their number. */
size_t sm_count_powers(const sm_ring *ring, sm_poly f, size_t variable, sm_power_count **counts);

#endif
