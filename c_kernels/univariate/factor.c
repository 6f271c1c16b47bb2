/* Chains the square-free, distinct-degree and equal-degree stages. */
#include "univariate/factor.h"
#include "include/univariate.h"
#include "poly/sliced.h"

/* Past these degrees, Berlekamp's matrix takes too much memory, and modulo 3 more time than baby and giant steps. */
enum { MOST_SLICED_MODULO_2 = 20000, MOST_SLICED_MODULO_3 = 8000 };

typedef struct {
    sf_word *factors, seed;
    int64_t *shape, multiplicity;
    const sf_field *field;
} factorization;

static sf_status keep_factor(void *context, const sf_word *factor, size_t length, size_t degree, const sf_conjugates *x)
{
    (void)degree, (void)x;
    factorization *f = context;
    sf_copy(f->factors, factor, length, f->field);
    f->factors = SF_AT(f->factors, length, f->field);
    f->shape[2 * f->shape[0] + 1] = (int64_t)length;
    f->shape[2 * f->shape[0] + 2] = f->multiplicity;
    f->shape[0]++;
    return SF_OK;
}

static sf_status split_product(void *context, const sf_word *product, size_t length, size_t degree, const sf_conjugates *x)
{
    factorization *f = context;
    return sf_equal_degree((sf_receiver){keep_factor, f}, product, length, degree, x, &f->seed, f->field);
}

static sf_status factor_parts(factorization *f, sf_word *parts, int64_t *shape, const sf_word *a, size_t length)
{
    SF_TRY(sf_poly_squarefree(parts, shape, a, length, 1, f->field));
    for (int64_t i = 0; i < shape[0]; i++) {
        size_t part_length = (size_t)shape[2 * i + 1];
        f->multiplicity = shape[2 * i + 2];
        if (sf_can_slice(f->field) &&
            part_length <= (f->field->characteristic[0] == 2 ? MOST_SLICED_MODULO_2 : MOST_SLICED_MODULO_3))
            SF_TRY(sf_factor_sliced((sf_receiver){keep_factor, f}, parts, part_length, &f->seed, f->field));
        else
            SF_TRY(sf_distinct_degree((sf_receiver){split_product, f}, parts, part_length, f->field));
        parts = SF_AT(parts, part_length, f->field);
    }
    return SF_OK;
}

sf_status sf_factor_univariate(sf_word *factors, int64_t *shape, const sf_word *a, size_t length, sf_word seed,
                               const sf_field *field)
{
    sf_scratch scratch = {0};
    factorization f = {.factors = factors, .shape = shape, .seed = seed, .field = field};
    sf_word *parts = sf_take_elements(&scratch, 2 * length, field);
    int64_t *part_shape = sf_take(&scratch, 2 * length, sizeof(int64_t));
    shape[0] = 0;
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : factor_parts(&f, parts, part_shape, a, length));
}

static sf_status count_factors(void *counts, const sf_word *product, size_t length, size_t degree, const sf_conjugates *x)
{
    (void)product, (void)x;
    ((int64_t *)counts)[degree] += (int64_t)((length - 1) / degree);
    return SF_OK;
}

sf_status sf_count_factor_degrees(int64_t *counts, const sf_word *a, size_t length, const sf_field *field)
{
    return sf_distinct_degree((sf_receiver){count_factors, counts}, a, length, field);
}
