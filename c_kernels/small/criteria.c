#include "small/criteria.h"

#include "packed/monomials.h"

#include <math.h>
#include <stdlib.h>

/* The monomials of a polynomial of either path, in descending lex order, `stride` words apart. */
typedef struct {
    sm_work *work;
    const sf_word *words;
    size_t length, stride, variables;
    const sm_place *places;
} support;

static inline int64_t exponent(const support *s, size_t term, size_t variable)
{
    const sm_place place = s->places[variable];
    return (int64_t)(s->words[term * s->stride + place.word] >> place.shift & place.mask);
}

static sf_word with_divisor(sf_word divisor, int64_t difference)
{
    return sm_word_gcd(sm_magnitude((sf_word)difference), divisor);
}

/* The one term whose exponent of the variable differs from that of all the others, or the length if there is none. */
static size_t apex_in(const support *s, size_t v)
{
    int64_t common = exponent(s, s->length > 2 && exponent(s, 0, v) == exponent(s, 2, v) ? 0 : 1, v);
    size_t apex = s->length;
    for (size_t i = 0; i < s->length; i++)
        if (exponent(s, i, v) != common) {
            if (apex != s->length)
                return s->length;
            apex = i;
        }
    return apex;
}

/* Gao, Absolute irreducibility of polynomials via Newton polytopes (2001), theorem 4.2: a pyramid is indecomposable if
 * the edges from its apex have no common divisor. Here one variable tells the apex from the base. */
static bool is_primitive_pyramid(const support *s)
{
    sm_spend(s->work, (double)(s->variables * s->length));
    for (size_t v = 0; v < s->variables; v++) {
        const size_t apex = apex_in(s, v), first = apex == 0, last = s->length - 1 - (apex == s->length - 1);
        if (apex == s->length)
            continue;
        /* The base's ends in lex order are vertices, and each extreme exponent is that of some vertex. */
        sf_word divisor = 0;
        for (size_t u = 0; u < s->variables && divisor != 1; u++)
            divisor = with_divisor(with_divisor(divisor, exponent(s, first, u) - exponent(s, apex, u)),
                                   exponent(s, last, u) - exponent(s, apex, u));
        for (size_t u = 0; u < s->variables && divisor != 1; u++) {
            int64_t low = exponent(s, first, u), high = low;
            sm_spend(s->work, (double)s->length);
            for (size_t i = first; i <= last; i++) {
                const int64_t e = i == apex ? low : exponent(s, i, u);
                low = e < low ? e : low, high = e > high ? e : high;
            }
            divisor = with_divisor(with_divisor(divisor, low - exponent(s, apex, u)), high - exponent(s, apex, u));
        }
        return divisor == 1; /* another apex has the same differences of vertices */
    }
    return false;
}

/* Three or more monomials that are independent modulo the characteristic make f a pullback of 1 + y1 + ... + yk along a
 * separable cover of the torus. By Kummer theory that is irreducible. With no field, any prime shows independence over
 * ZZ, and so modulo the primes above Hadamard's bound. That must then be under `limit`. */
static bool is_simplex(const support *s, const sm_field *own, double limit)
{
    size_t n = s->variables, count = s->length - 1;
    if (count < 2 || count > n)
        return false;
    const sm_field field = own ? *own : sm_field_for_integers(SM_PRIME_BITS, 0);
    sm_spend(s->work, 4 * (double)count * (double)count * (double)n);
    sf_word *edges = SM_NEW(s->work, sf_word, count * n);
    size_t *pivots = SM_NEW(s->work, size_t, count);
    for (size_t i = 0; i < count; i++) {
        sf_word *edge = edges + i * n, norm = 0;
        for (size_t v = 0; v < n; v++) {
            const int64_t step = exponent(s, i, v) - exponent(s, count, v);
            edge[v] = sm_from_integer(&field, step), norm += sm_magnitude((sf_word)step);
        }
        for (size_t j = 0; j < i; j++) {
            sf_word scale = edges[j * n + pivots[j]], multiple = edge[pivots[j]];
            for (size_t v = 0; multiple != 0 && v < n; v++)
                edge[v] = sm_sub(&field, sm_mul(&field, scale, edge[v]), sm_mul(&field, multiple, edges[j * n + v]));
        }
        for (pivots[i] = 0; edge[pivots[i]] == 0;)
            if (++pivots[i] == n)
                return false;
        limit /= (double)norm;
    }
    return limit > 1;
}

typedef struct {
    int64_t x, y;
} point;

enum { PROJECTIONS = 12, MOST_PATHS = 2048, STEPS_PER_POINT = 60, STEPS_PER_PATH = 8 };

static int compare_points(const void *first, const void *second)
{
    const point *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static bool turns_left(point a, point b, point c)
{
    const sf_wide area = sf_wide_sum(sf_signed_product((sf_word)(b.x - a.x), (sf_word)(c.y - a.y)),
                                     sf_signed_product((sf_word)(a.y - b.y), (sf_word)(c.x - a.x)));
    return area.high >> 63 == 0 && (area.high | area.low) != 0;
}

/* Andrew's monotone chain. The hull ends with its first vertex again. Returns the number of its edges. */
static size_t convex_hull(const point *sorted, size_t count, const point **hull)
{
    size_t size = 0;
    for (size_t k = 0; k < count; hull[size++] = sorted + k++)
        while (size > 1 && !turns_left(*hull[size - 2], *hull[size - 1], sorted[k]))
            size--;
    for (size_t k = count - 1, lower = size; k-- > 0; hull[size++] = sorted + k)
        while (size > lower && !turns_left(*hull[size - 2], *hull[size - 1], sorted[k]))
            size--;
    return size - 1;
}

/* A summand of a polygon is a closed path along parts of its edges. The paths meet in the middle, with a hash for each
 * end, since a collision only adds a path. The empty path and the whole boundary always close. */
static bool is_indecomposable(sm_work *work, const point *const *hull, size_t edges, double *steps)
{
    sf_word *ends[2] = {SM_NEW(work, sf_word, MOST_PATHS), SM_NEW(work, sf_word, MOST_PATHS)};
    size_t counts[2] = {1, 1}, closed = 0;
    ends[0][0] = ends[1][0] = 0;
    for (size_t k = 0; k < edges; k++) {
        const int64_t dx = hull[k + 1]->x - hull[k]->x, dy = hull[k + 1]->y - hull[k]->y;
        const sf_word parts = with_divisor(with_divisor(0, dx), dy);
        const size_t half = counts[1] < counts[0], count = counts[half];
        if (parts == 0 || parts >= MOST_PATHS / count || (*steps -= STEPS_PER_PATH * (double)(count * parts)) < 0)
            return false;
        const sf_word step = (sf_word)(dx / (int64_t)parts) * 0x9e3779b97f4a7c15 + (sf_word)(dy / (int64_t)parts) * 0xc2b2ae3d27d4eb4f;
        for (counts[half] *= (size_t)parts + 1; closed + count < counts[half]; closed++)
            ends[half][closed + count] = ends[half][closed] + (half ? 0 - step : step);
        closed = 0;
    }
    const size_t bits = sf_word_length(counts[0]) + 1, mask = ((size_t)1 << bits) - 1;
    uint16_t *slots = SM_ZEROS(work, uint16_t, mask + 1);
    for (size_t half = 0; half < 2; half++)
        for (size_t i = 0; i < counts[half] && closed <= 2; i++) {
            size_t slot = (size_t)(ends[half][i] >> (64 - bits));
            for (; slots[slot] != 0; slot = (slot + 1) & mask)
                closed += half && ends[0][slots[slot] - 1] == ends[1][i];
            slots[slot] = half ? 0 : (uint16_t)(i + 1);
        }
    return closed == 2;
}

/* Gao and Lauder, Decomposition of polytopes and polynomials (2001). The polytope of a product is the sum of those of
 * its factors, and so is its shadow. If one factor's were a single point, every vertex would be that of several terms. */
static bool has_indecomposable_shadow(const support *s, double steps)
{
    sm_work *work = s->work;
    const size_t count = s->length;
    const double each = (double)count * (double)(STEPS_PER_POINT + s->variables);
    const sm_mark mark = work->top;
    bool is_found = false;
    for (size_t k = 0; k < (s->variables > 2 ? PROJECTIONS : 1) && !is_found && (steps -= each) > 0; k++) {
        sm_spend(work, each);
        point *points = SM_ZEROS(work, point, count);
        for (size_t v = 0; v < s->variables; v++) {
            const sf_word random = sm_random_word(work);
            const point axis = s->variables > 2 ? (point){(int64_t)(random % 9) - 4, (int64_t)(random / 9 % 9) - 4}
                                                : (point){v == 0, v == 1};
            for (size_t i = 0; i < count; i++)
                points[i].x += axis.x * exponent(s, i, v), points[i].y += axis.y * exponent(s, i, v);
        }
        qsort(points, count, sizeof *points, compare_points);
        const point **hull = SM_NEW(work, const point *, 2 * count);
        const size_t edges = convex_hull(points, count, hull);
        for (size_t i = 0; i < edges; i++)
            is_found |= (hull[i] == points || compare_points(hull[i], hull[i] - 1) != 0) &&
                        (hull[i] == points + count - 1 || compare_points(hull[i], hull[i] + 1) != 0);
        is_found = is_found && is_indecomposable(work, hull, edges, &steps);
        sm_rewind(work, mark);
    }
    return is_found;
}

static support support_of(const sm_ring *ring, sm_poly f)
{
    return (support){ring->work, (const sf_word *)f.terms, f.length, sizeof *f.terms / sizeof(sf_word), ring->variables,
                     ring->places};
}

bool sm_is_evidently_irreducible(const sm_ring *ring, sm_poly f)
{
    const support s = support_of(ring, f);
    return is_primitive_pyramid(&s) || is_simplex(&s, ring->field, INFINITY);
}

bool sm_has_indecomposable_shadow(const sm_ring *ring, sm_poly f, double steps)
{
    /* In two variables the polytope is its own shadow, so those that f lacks must not count. */
    uint8_t variables[SM_MOST_VARIABLES];
    sm_place places[SM_MOST_VARIABLES];
    support s = support_of(ring, f);
    if (steps < (double)f.length * STEPS_PER_POINT)
        return false;
    s.variables = sm_variables_by_degree(ring, sm_extents_of(ring, f).high, variables), s.places = places;
    for (size_t v = 0; v < s.variables; v++)
        places[v] = ring->places[variables[v]];
    return s.variables > 1 && has_indecomposable_shadow(&s, steps);
}

static void apply_criteria(support s, const int64_t *variables, size_t bits, sf_word p, const sf_zech_table *table,
                           double steps, int *is_irreducible)
{
    sm_place *places = SM_NEW(s.work, sm_place, s.variables);
    for (size_t v = 0; v < s.variables; v++) {
        const sf_place place = sf_place_of((size_t)variables[v], bits);
        places[v] = (sm_place){(uint32_t)sf_low_mask(bits), (uint16_t)place.word, (uint16_t)place.shift};
    }
    s.places = places;
    const bool has_field = p != 0 && p != UINT64_MAX;
    const sm_field field = table ? sm_extension_field(p, table) : sm_prime_field(has_field ? p : 3);
    *is_irreducible = is_primitive_pyramid(&s) || is_simplex(&s, has_field ? &field : NULL, p == UINT64_MAX ? 0x1p64 : INFINITY) ||
                      has_indecomposable_shadow(&s, steps);
}

sf_status sf_is_evidently_irreducible(int *is_irreducible, const sf_terms *f, const int64_t *variables, size_t count,
                                      sf_word p, const sf_zech_table *table, double steps)
{
    enum { STACK_WORDS = 512, LEAST_STEPS = 2000000 };
    sf_word memory[STACK_WORDS];
    sm_work work, *volatile kept = &work;
    *is_irreducible = 0;
    sm_start(kept, memory, STACK_WORDS, LEAST_STEPS + 2 * steps, 0);
    if (setjmp(kept->escape) == 0)
        apply_criteria((support){kept, f->exponents, f->length, f->words, count, NULL}, variables, f->bits, p, table, steps,
                       is_irreducible);
    return sf_release(&kept->scratch, kept->status == SF_DECLINED ? SF_OK : kept->status);
}
