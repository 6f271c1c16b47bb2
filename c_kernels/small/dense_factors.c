/* Distinct-degree and equal-degree factorization (Cantor and Zassenhaus 1981), with the Frobenius map as a matrix. */
#include "small/delegate.h"

/* The ring of polynomials modulo a monic one. An element has `degree` coefficients, with leading zeros. */
typedef struct {
    sm_work *work;
    const sm_field *field;
    sm_dense modulus;
    size_t degree;
    sm_sum *sums; /* empty between operations */
} quotient_ring;

typedef struct {
    quotient_ring ring;
    sf_word *matrix; /* row i is t^(q i) */
    size_t rows;     /* so far */
} frobenius_map;

static quotient_ring modulo(sm_work *work, const sm_field *field, sm_dense modulus)
{
    return (quotient_ring){work, field, modulus, modulus.length - 1, SM_ZEROS(work, sm_sum, 2 * modulus.length)};
}

/* `out` may be an operand. */
static void multiply(const quotient_ring *ring, sf_word *out, sf_word *a, sf_word *b)
{
    const sm_field *field = ring->field;
    sm_dense first = sm_trimmed(a, ring->degree), second = sm_trimmed(b, ring->degree);
    sm_spend(ring->work, sm_product_steps(field) * (double)((first.length + second.length + 4) * ring->degree));
    if (a == b)
        for (size_t i = 0; i < first.length; i++) {
            sm_accumulate(field, ring->sums + 2 * i, a[i], a + i, 1);
            sm_accumulate(field, ring->sums + 2 * i + 1, sm_add(field, a[i], a[i]), a + i + 1, first.length - i - 1);
        }
    else
        sm_accumulate_product(field, ring->sums, first, second);
    size_t length = sf_max(first.length + second.length, ring->degree + 1) - 1;
    sm_divide_sums(field, NULL, out, ring->sums, length, ring->modulus);
}

static void exponentiate(const quotient_ring *ring, sf_word *out, sf_word *base, sf_word exponent)
{
    memcpy(out, base, ring->degree * sizeof *out);
    for (size_t bit = sf_word_length(exponent) - 1; bit-- > 0;) {
        multiply(ring, out, out, out);
        if (exponent >> bit & 1)
            multiply(ring, out, out, base);
    }
}

static sf_word *element(const quotient_ring *ring, sm_dense a)
{
    sf_word *padded = SM_ZEROS(ring->work, sf_word, ring->degree);
    a = sm_dense_remainder(ring->work, ring->field, a, ring->modulus);
    return memcpy(padded, a.at, a.length * sizeof *padded);
}

/* a = a^q. */
static void apply(frobenius_map *map, sf_word *a)
{
    const quotient_ring *ring = &map->ring;
    size_t n = ring->degree, length = sm_trimmed(a, n).length;
    for (; map->rows < length; map->rows++)
        multiply(ring, map->matrix + map->rows * n, map->matrix + (map->rows - 1) * n, map->matrix + n);
    sm_spend(ring->work, sm_product_steps(ring->field) * (double)((length + 2) * n));
    sm_accumulate_rows(ring->field, ring->sums, a, 1, map->matrix, (ptrdiff_t)n, length, n);
    sm_collect(ring->field, a, ring->sums, n);
}

/* An element that is 0 modulo about half of the irreducible factors of the ring's modulus, which have this degree. */
static sf_word *random_splitter(frobenius_map *map, const quotient_ring *ring, size_t degree)
{
    sm_work *work = ring->work;
    const sm_field *field = ring->field;
    size_t n = map->ring.degree;
    sf_word *conjugate = SM_ZEROS(work, sf_word, n);
    /* A random t + c splits roots, and its powers are cheap. In characteristic 2 it takes a random c t. */
    for (size_t i = 0; i < (degree == 1 ? 2 : ring->degree); i++)
        conjugate[i] = sm_sub(field, sm_random_unit(work, field), sm_random_word(work) & 1 ? field->one : 0);
    sm_dense trace = sm_dense_copy(work, (sm_dense){conjugate, n});
    for (size_t k = 1; k < degree; k++) {
        apply(map, conjugate);
        for (size_t i = 0; i < n; i++)
            trace.at[i] = sm_add(field, trace.at[i], conjugate[i]);
    }
    sf_word *base = element(ring, sm_trimmed(trace.at, n)), *splitter = SM_NEW(work, sf_word, ring->degree);
    if (field->p == 2) {
        memcpy(splitter, base, ring->degree * sizeof *base);
        for (sf_word order = 2; order < field->order; order *= 2) {
            multiply(ring, base, base, base);
            for (size_t i = 0; i < ring->degree; i++)
                splitter[i] = sm_add(field, splitter[i], base[i]);
        }
    } else {
        exponentiate(ring, splitter, base, field->order / 2);
        splitter[0] = sm_sub(field, splitter[0], field->one);
    }
    return splitter;
}

/* Where q = 3 modulo 4, the (q + 1) / 4-th power of a square is its root. */
static size_t split_quadratic(const sm_field *field, sm_work *work, sm_dense f, sm_dense *factors)
{
    sf_word half = sm_mul(field, f.at[1], sm_from_integer(field, (int64_t)(field->p / 2 + 1)));
    sf_word root = sm_power(field, sm_sub(field, sm_mul(field, half, half), f.at[0]), field->order / 4 + 1);
    for (size_t i = 0; i < 2; i++, root = sm_negate(field, root))
        factors[i] = sm_dense_copy(work, (sm_dense){(sf_word[]){sm_add(field, half, root), field->one}, 2});
    return 2;
}

static size_t split_equal_degree(frobenius_map *map, sm_dense f, size_t degree, sm_dense *factors)
{
    sm_work *work = map->ring.work;
    const sm_field *field = map->ring.field;
    if (f.length - 1 == degree) {
        factors[0] = f;
        return 1;
    }
    if (f.length == 3 && field->order % 4 == 3)
        return split_quadratic(field, work, f, factors);
    quotient_ring ring = modulo(work, field, f);
    for (sm_mark mark = work->top;; sm_rewind(work, mark)) {
        sm_dense part = sm_dense_gcd(work, field, f, sm_trimmed(random_splitter(map, &ring, degree), ring.degree));
        if (part.length > 1 && part.length < f.length) {
            size_t count = split_equal_degree(map, part, degree, factors);
            return count + split_equal_degree(map, sm_dense_quotient(work, field, f, part), degree, factors + count);
        }
    }
}

double sm_dense_factoring_steps(const sm_field *field, size_t degree)
{
    if (sm_delegates_factoring(field, degree))
        return sm_delegated_factoring_steps(field, degree);
    double n = (double)degree;
    return sm_product_steps(field) * n * n * (3 * n + 3 * (double)sf_word_length(field->order));
}

size_t sm_dense_factors(sm_work *work, const sm_field *field, sm_dense f, sm_dense *factors)
{
    size_t n = f.length - 1, count = 0;
    if (sm_delegates_factoring(field, n))
        return sm_delegated_factors(work, field, f, factors);
    if (n > 1) {
        sm_require(work, sm_dense_factoring_steps(field, n));
        frobenius_map map = {modulo(work, field, f), SM_ZEROS(work, sf_word, n * n), 2};
        sf_word *power = SM_ZEROS(work, sf_word, n);
        map.matrix[0] = power[1] = field->one;
        exponentiate(&map.ring, map.matrix + n, power, field->order);
        for (size_t degree = 1; 2 * degree < f.length; degree++) {
            apply(&map, power);
            sm_dense difference = sm_dense_copy(work, (sm_dense){power, n});
            difference.at[1] = sm_sub(field, power[1], field->one);
            sm_dense found = sm_dense_gcd(work, field, f, sm_trimmed(difference.at, n));
            if (found.length > 1) {
                count += split_equal_degree(&map, found, degree, factors + count);
                f = sm_dense_quotient(work, field, f, found);
            }
        }
    }
    if (f.length > 1)
        factors[count++] = f;
    return count;
}
