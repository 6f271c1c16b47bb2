#include "small/delegate.h"

#include "include/univariate.h"
#include "poly/shadow.h"
#include "poly/sliced.h"
#include "poly/spectra.h"

#include <math.h>

/* The degrees from which that is quicker. Zech logarithms are slow, and only primes below 2^50 have vector kernels. */
bool sm_delegates_gcd(const sm_field *field, size_t degree)
{
    return field->order == field->p && degree >= (field->table ? 24 : field->p >> 50 == 0 ? 900 : 1500);
}

bool sm_delegates_quotient(const sm_field *field, size_t shorter_degree)
{
    return field->order == field->p && shorter_degree >= (field->table ? 12 : field->p >> 50 == 0 ? 100 : 700);
}

bool sm_delegates_factoring(const sm_field *field, size_t degree)
{
    /* The shorter the prime, the longer the shadows that check the vector kernels. */
    const size_t bits = sf_word_length(field->p);
    return field->order == field->p && degree >= (field->table ? 16 : 24 + 1200 / (bits * bits));
}

static double product_steps(const sm_field *field)
{
    return field->p <= 3 ? 0.05 : field->p >> 23 == 0 ? 0.2 : field->p >> 50 == 0 ? 0.4 : 0.8;
}

double sm_delegated_factoring_steps(const sm_field *field, size_t degree)
{
    double n = (double)degree;
    return product_steps(field) * n * n * (30 * sqrt(n) + 2 * (double)sf_word_length(field->p));
}

static sf_field kernel_field(const sm_work *work, const sf_word *prime)
{
    sf_field field = {.characteristic = prime, .order = prime};
    sf_init_word_field(&field, work->instruction_set);
    return field;
}

static sf_word *residues_of(sm_work *work, const sm_field *field, sm_dense a)
{
    sf_word *residues = SM_NEW(work, sf_word, a.length);
    for (size_t i = 0; i < a.length; i++)
        residues[i] = sm_residue(field, a.at[i]);
    return residues;
}

/* Those of a fixed multiple of `a`, as Montgomery's form is. */
static sf_word *scaled_residues_of(sm_work *work, const sm_field *field, sm_dense a)
{
    return field->table ? residues_of(work, field, a) : sm_dense_copy(work, a).at;
}

static sm_dense from_residues(const sm_field *field, sf_word *residues, size_t length)
{
    for (size_t i = 0; i < length; i++)
        residues[i] = sm_from_word(field, residues[i]);
    return (sm_dense){residues, length};
}

static void check(sm_work *work, sf_status status)
{
    if (status != SF_OK)
        sm_leave(work, status == SF_INTERRUPTED || status == SF_NO_MEMORY ? status : SF_DECLINED);
}

sm_dense sm_delegated_gcd(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    const sf_word prime[2] = {field->p};
    const sf_field vectors = kernel_field(work, prime);
    sm_spend(work, (product_steps(field) * (double)sf_min(a.length, b.length) + 100) * (double)sf_max(a.length, b.length));
    sf_word *first = scaled_residues_of(work, field, a), *second = scaled_residues_of(work, field, b);
    sf_word *gcd = a.length < b.length ? second : first;
    size_t length;
    check(work, sf_poly_gcd(gcd, &length, first, a.length, second, b.length, 1, &vectors));
    return from_residues(field, gcd, length);
}

/* Shadows check the quotient, unless the division is scalar itself. */
sm_dense sm_delegated_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    const sf_word prime[2] = {field->p};
    const size_t degree = b.length - 1, length = a.length - degree, shorter = sf_min(degree, length);
    const sf_field vectors = kernel_field(work, prime), scalar = sf_scalar_field(&vectors);
    const sf_field fastest = sf_fastest_field(&vectors, shorter);
    sm_spend(work, (double)a.length * (30 + product_steps(field) * (double)sf_min(shorter, 1000)));
    sf_word *rest = scaled_residues_of(work, field, a), *divisor = residues_of(work, field, b), *quotient = rest + degree;
    sf_shadow_ring *ring = SM_NEW(work, sf_shadow_ring, 1);
    const bool is_shadowed = !sf_can_slice(&vectors) && sf_draw_shadow_ring(ring, shorter, &fastest);
    sf_shadow product = is_shadowed ? sf_shadow_of(divisor, b.length, ring) : (sf_shadow){{0}};
    check(work, sf_poly_divide(NULL, rest, a.length, divisor, b.length, 1, is_shadowed ? &fastest : &scalar));
    bool is_exact = sm_trimmed(rest, degree).length == 0;
    if (is_exact && is_shadowed) {
        product = sf_shadow_times(&product, quotient, length, ring);
        is_exact = sf_has_shadow(scaled_residues_of(work, field, a), a.length, &product, ring);
    }
    if (!is_exact)
        sm_leave(work, SF_DECLINED);
    return field->table ? from_residues(field, quotient, length) : (sm_dense){quotient, length};
}

size_t sm_delegated_factors(sm_work *work, const sm_field *field, sm_dense f, sm_dense *factors)
{
    const sf_word prime[2] = {field->p};
    const sf_field vectors = kernel_field(work, prime);
    sm_spend(work, sm_delegated_factoring_steps(field, f.length - 1));
    sf_word *found = SM_NEW(work, sf_word, 2 * f.length);
    int64_t *shape = SM_NEW(work, int64_t, 2 * f.length);
    check(work, sf_factor_univariate(found, shape, residues_of(work, field, f), f.length, sm_random_word(work), &vectors));
    for (size_t i = 0; i < (size_t)shape[0]; found += factors[i++].length)
        factors[i] = from_residues(field, found, (size_t)shape[2 * i + 1]);
    return (size_t)shape[0];
}

/* With fewer terms or sums the set-up outweighs the gain, and with more cells the table does. */
bool sm_delegates_power_sums(const sm_field *field, size_t terms, size_t cells, size_t count)
{
    return field->table == NULL && field->p >> 50 == 0 && terms >= 64 && count >= 5 && cells <= 2 * terms;
}

sf_word *sm_delegated_power_sums(sm_work *work, const sm_field *field, const uint32_t *cell_of, const sf_word *values,
                                 sf_word *nodes, size_t terms, size_t cells, size_t width)
{
    const sf_word prime[2] = {field->p};
    const sf_field vectors = kernel_field(work, prime);
    sm_spend(work, (double)terms * (5 + 0.6 * (double)width) + (double)(cells * width));
    /* The sums are linear in the values, which can therefore stay in Montgomery's form. */
    for (size_t i = 0; i < terms; i++)
        nodes[i] = sm_montgomery(field, (sf_wide){nodes[i], 0});
    sf_word *table = SM_ZEROS(work, sf_word, cells * width);
    check(work, sf_scatter_all(table, width, cell_of, values, nodes, terms, &vectors));
    vectors.ops->settle(table, cells * width, &vectors);
    return table;
}
