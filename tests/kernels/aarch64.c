/* Checks the portable and NEON kernels against schoolbook arithmetic, without Python. aarch64.py builds and runs it. */
#include "field/vectors.h"
#include "include/evaluation.h"
#include "include/hensel.h"
#include "include/matrix.h"
#include "include/polynomials.h"
#include "include/power_sums.h"
#include "include/term_products.h"
#include "include/univariate.h"

#include <stdio.h>
#include <stdlib.h>

__extension__ typedef __int128 wide;

enum { THREADS = 3 };

static sf_word p, seed = 1;
static sf_field field;
static sf_scratch scratch;
static size_t checks;

#define CHECK(condition) check(condition, __func__, __LINE__)
#define RUN(call) CHECK((call) == SF_OK)
#define EACH(i, n) for (size_t i = 0; i < (n); i++)

static void check(bool holds, const char *name, int line)
{
    checks++;
    if (!holds) {
        printf("%s failed at line %d, modulo %llu\n", name, line, (unsigned long long)p);
        exit(1);
    }
}

static sf_word below(sf_word bound)
{
    seed ^= seed << 13, seed ^= seed >> 7, seed ^= seed << 17;
    return seed % bound;
}

static sf_word reduced(wide x) { return (sf_word)((x % p + p) % p); }
static sf_word plus_product(sf_word sum, sf_word a, sf_word b) { return (sf_word)((sum + (wide)a * b) % p); }
static sf_word times(sf_word a, sf_word b) { return plus_product(0, a, b); }
static sf_word power(sf_word a, sf_word k) { return k == 0 ? 1 : times(power(times(a, a), k / 2), k % 2 ? a : 1); }
static bool equal(const sf_word *a, const sf_word *b, size_t n) { return memcmp(a, b, n * sizeof *a) == 0; }
static sf_word *zeros(size_t n) { return sf_take(&scratch, n, sizeof(sf_word)); }

static sf_word *units(size_t n)
{
    sf_word *a = zeros(n);
    EACH(i, n) a[i] = 1 + below(p - 1);
    return a;
}

/* Extremes are as likely as anything else, because they are what overflows. */
static sf_word *residues(size_t n)
{
    sf_word *a = units(n), extremes[] = {p - 1, 0, 1, p / 2, (p + 1) / 2}, kinds = below(3) * 4 + 1;
    for (size_t i = 0; kinds < 9 && i < n; i++)
        a[i] = extremes[below(kinds)];
    return a;
}

static sf_word *plain_product(const sf_word *a, size_t m, const sf_word *b, size_t n)
{
    sf_word *out = zeros(m + n - 1);
    EACH(i, m) EACH(j, n) out[i + j] = plus_product(out[i + j], a[i], b[j]);
    return out;
}

static void check_elementwise(size_t n)
{
    sf_word *a = residues(n), *b = residues(n), *c = units(n), *out = zeros(n);
    sf_add(out, a, b, n, &field);
    EACH(i, n) CHECK(out[i] == reduced((wide)a[i] + b[i]));
    sf_subtract(out, a, b, n, &field);
    EACH(i, n) CHECK(out[i] == reduced((wide)a[i] - b[i]));
    sf_multiply(out, a, b, n, &field);
    EACH(i, n) CHECK(out[i] == times(a[i], b[i]));
    RUN(sf_invert_all(out, c, n, &field));
    EACH(i, n) CHECK(times(out[i], c[i]) == 1);
}

static void check_sums_of_products(size_t count, size_t rows, size_t lanes, sf_mode mode)
{
    const size_t size = rows * lanes;
    sf_word *a = residues(count * size), *b = residues(count * lanes), *before = residues(size), *out = zeros(size);
    sf_copy(out, before, size, &field);
    sf_sum_products(out, mode, (sf_products){a, b, (ptrdiff_t)size, (ptrdiff_t)lanes, count, rows, lanes}, &field);
    EACH(i, size) {
        sf_word sum = 0;
        EACH(k, count) sum = plus_product(sum, a[k * size + i], b[k * lanes + i % lanes]);
        CHECK(out[i] == (mode == SF_SET ? sum : reduced(before[i] + (mode == SF_ADD ? sum : -(wide)sum))));
    }
}

/* Terms in 3 variables of 4 bits each, filed under the exponent of the first. */
static void check_evaluation(size_t length, size_t width)
{
    sf_word *exponents = zeros(length), *coefficients = zeros(length), *starts = units(3), *ratios = residues(3);
    sf_word *table = zeros(16 * width), *expected = zeros(16 * width);
    EACH(i, length) {
        sf_word m[] = {below(16), below(16), below(16)}, ratio = 1;
        exponents[i] = m[0] << 60 | m[1] << 56 | m[2] << 52;
        coefficients[i] = below(UINT64_MAX);
        sf_word value = reduced((int64_t)coefficients[i]);
        EACH(v, 3) value = times(value, power(starts[v], m[v])), ratio = times(ratio, power(ratios[v], m[v]));
        EACH(j, width) expected[m[0] * width + j] = (expected[m[0] * width + j] + value) % p, value = times(value, ratio);
    }
    sf_substitution substitution = {.starts = starts, .ratios = width == 1 ? NULL : ratios, .rows = 16, .columns = 1,
                                    .row_weights = (int64_t[]){1, 0, 0}, .divisor = -1, .exponent_bits = 4};
    sf_terms terms = {exponents, coefficients, length, 3, 4, 1, 1};
    RUN(sf_evaluate(table, 0, width, &terms, &substitution, THREADS, &field));
    CHECK(equal(table, expected, 16 * width));
}

static void check_matrix_product(size_t rows, size_t inner, size_t columns)
{
    sf_word *a = residues(rows * inner), *b = units(inner * columns), *out = zeros(rows * columns);
    RUN(sf_matrix_multiply(out, a, b, rows, inner, columns, THREADS, &field));
    EACH(i, rows) EACH(j, columns) {
        sf_word sum = 0;
        EACH(k, inner) sum = plus_product(sum, a[i * inner + k], b[k * columns + j]);
        CHECK(out[i * columns + j] == sum);
    }
}

static void check_product_and_quotient(size_t m, size_t n)
{
    sf_word *a = units(m), *b = units(n), *out = zeros(m + n - 1);
    int64_t shape = 0;
    b[n - 1] = 1;
    sf_word *product = plain_product(a, m, b, n);
    RUN(sf_poly_batch(out, m + n - 1, &shape, 1, SF_POLY_PRODUCT, a, m, b, n, 1, 1, &field));
    CHECK(equal(out, product, m + n - 1));
    RUN(sf_poly_batch(out, m + n - 1, &shape, 1, SF_POLY_DIVISION, product, m + n - 1, b, n, 1, 1, &field));
    CHECK(sf_is_zero(out, n - 1, &field) && equal(out + n - 1, a, m));
}

/* The factors of a product of linear polynomials are linear, and multiply back to it. */
static void check_factorization(size_t degree)
{
    sf_word *f = (sf_word[]){1}, *back = f, *factors = zeros(2 * degree + 2);
    int64_t *shape = (int64_t *)zeros(2 * degree + 2);
    EACH(i, degree) f = plain_product(f, i + 1, (sf_word[]){below(p), 1}, 2);
    RUN(sf_factor_univariate(factors, shape, f, degree + 1, seed, &field));
    size_t length = 1;
    EACH(i, (size_t)shape[0]) {
        CHECK(shape[2 * i + 1] == 2);
        EACH(k, (size_t)shape[2 * i + 2]) back = plain_product(back, length++, factors + 2 * i, 2);
    }
    CHECK(length == degree + 1 && equal(back, f, length));
}

static void check_power_sums(size_t n)
{
    sf_word *nodes = units(n), *coefficients = units(n), *sums = zeros(2 * n + 1), *out = zeros(2 * n + 1);
    EACH(i, n) EACH(j, 2 * n + 1) sums[j] = plus_product(sums[j], coefficients[i], power(nodes[i], j));
    int64_t length = 0;
    RUN(sf_recurrences(&length, out, sums, 1, 2 * n + 1, 1, &field));
    CHECK(length == (int64_t)n);
    RUN(sf_solve_vandermonde(out, nodes, &length, sums, 1, 1, 2 * n + 1, 1, &field));
    CHECK(equal(out, coefficients, n));
}

/* Two monic cubics in t whose coefficients are series in z, in each lane. */
static void check_lift(size_t order, size_t lanes)
{
    sf_word *factors = units(order * 8 * lanes), *series = zeros(order * 7 * lanes), *out = zeros(order * 8 * lanes);
    EACH(k, 2 * order) EACH(l, lanes) factors[(4 * k + 3) * lanes + l] = k < 2;
    EACH(l, lanes) EACH(j, order) EACH(k, order - j) EACH(a, 4) EACH(b, 4) {
        sf_word *sum = &series[((j + k) * 7 + a + b) * lanes + l];
        *sum = plus_product(*sum, factors[(j * 8 + a) * lanes + l], factors[(k * 8 + 4 + b) * lanes + l]);
    }
    sf_factors first = {factors, (int64_t[]){3, 3}, (int64_t[]){1, 1}, 2};
    RUN(sf_hensel_lift(out, series, &first, order, lanes, seed, THREADS, &field));
    CHECK(equal(out, factors, order * 8 * lanes));
}

/* The square of a dense polynomial in one variable of 16 bits, with signed coefficients of 60 bits. */
static void check_term_product(size_t n, size_t dense_variables)
{
    sf_word *exponents = zeros(n), *coefficients = zeros(n);
    EACH(i, n) exponents[i] = (n - 1 - i) << 48, coefficients[i] = (below((sf_word)1 << 60) - ((sf_word)1 << 59)) | 1;
    sf_terms a = {exponents, coefficients, n, 1, 16, 1, 1};
    sf_term_buffer out = {zeros(2 * n), zeros(4 * n), 0, 2 * n, 2};
    RUN(sf_multiply_terms(&out, &a, &a, dense_variables));
    CHECK(out.length == 2 * n - 1);
    EACH(k, out.length) {
        wide sum = 0;
        EACH(i, n) sum += k - i < n ? (wide)(int64_t)coefficients[i] * (int64_t)coefficients[k - i] : 0;
        CHECK(out.exponents[k] == (2 * n - 2 - k) << 48);
        CHECK(equal(out.coefficients + 2 * k, (sf_word[]){(sf_word)sum, (sf_word)(sum >> 64)}, 2));
    }
}

static void check_field(void)
{
    EACH(n, 40) check_elementwise(n);
    EACH(i, 300) check_sums_of_products(below(40), below(2) * below(40) + 1, below(2) * below(20) + 1, (sf_mode)(i % 3));
    EACH(i, 30) check_evaluation(1 + below(700), sf_max(1, i % 4 * SF_ROW_ALIGN));
    check_evaluation(20000, 128);
    check_matrix_product(130, 140, 131);
    EACH(i, 20) check_product_and_quotient(1 + below(70), 1 + below(70));
    check_product_and_quotient(2100, 1500);
    check_factorization(40);
    if (p >> 30 != 0) { /* these need distinct random elements */
        check_power_sums(90);
        EACH(i, 6) check_lift(1 + below(12), 1 + below(40));
    }
    check_term_product(50, 0);
    check_term_product(50, 1);
}

int main(void)
{
    const sf_word primes[] = {3, 32003, 2147483647, 1125625028935681, 1125899906842597, 4611686018427387847};
    const sf_instruction_set sets[] = {SF_PORTABLE, SF_NEON};
    EACH(s, 2) {
        checks = 0;
        CHECK(sf_has_instruction_set(sets[s]));
        EACH(i, sizeof primes / sizeof *primes) {
            sf_word order[] = {p = primes[i], 0};
            field = (sf_field){.characteristic = order, .order = order};
            sf_init_word_field(&field, sets[s]);
            check_field();
            RUN(sf_release(&scratch, SF_OK));
            CHECK(sf_live_allocations() == 0);
        }
        printf("%s: %zu checks passed\n", sets[s] == SF_NEON ? "neon" : "portable", checks);
    }
}
