#include "hensel/diophantine.h"

#include "poly/poly.h"

sf_status sf_draw_nodes(sf_nodes *nodes, const sf_factors *factors, sf_word seed, sf_scratch *scratch,
                        const sf_field *field)
{
    *nodes = (sf_nodes){.factors = factors};
    for (size_t i = 0; i < factors->count; i++) {
        nodes->count += (size_t)factors->degrees[i];
        nodes->degree += (size_t)(factors->degrees[i] * factors->multiplicities[i]);
    }
    const size_t n = nodes->count;
    nodes->points = sf_take_elements(scratch, n, field);
    nodes->vanishing = sf_take_elements(scratch, n + 1, field);
    nodes->scales = sf_take_elements(scratch, n, field);
    sf_word *spare = sf_take_elements(scratch, n, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    sf_random_elements(nodes->points, n, &seed, field);
    sf_set_one(SF_AT(nodes->vanishing, n, field), 1, field);
    sf_set_one(nodes->scales, n, field);
    for (size_t k = 0; k < n; k++) {
        const sf_word *point = SF_AT(nodes->points, k, field);
        sf_word *so_far = SF_AT(nodes->vanishing, n - k, field);
        sf_copy(spare, so_far, k + 1, field);
        sf_scale(SF_AT(so_far, -1, field), SF_SUBTRACT, spare, point, k + 1, 1, field);
        sf_repeat(spare, point, n, field);
        sf_subtract(spare, nodes->points, spare, n, field);
        sf_set_one(SF_AT(spare, k, field), 1, field);
        sf_multiply(nodes->scales, nodes->scales, spare, n, field);
        SF_TRY(sf_poll(4 * n * field->words * field->words));
    }
    return sf_invert_all(nodes->scales, nodes->scales, n, field);
}

/* The parts of sf_diophantine.work, each with room for count + 1 rows of lanes. */
enum { POINTS, SCALES, RADICAL, COFACTOR, INVERSE, VALUES, SPARE, MULTIPLE, MULTIPLE_END, PARTS };

sf_diophantine sf_take_diophantine(sf_scratch *scratch, const sf_nodes *nodes, size_t lanes, const sf_field *field)
{
    const size_t row = nodes->count * lanes;
    return (sf_diophantine){
        .product_values = sf_take_elements(scratch, (nodes->degree + 1) * row, field),
        .factor_values = sf_take_elements(scratch, nodes->count * row, field),
        .corrections = sf_take_elements(scratch, nodes->count * row, field),
        .work = sf_take_elements(scratch, PARTS * (row + lanes), field),
    };
}

static void repeat_in_lanes(sf_word *out, const sf_word *a, size_t n, size_t lanes, const sf_field *field)
{
    for (size_t l = 0; l < lanes; l++)
        sf_copy_rows(SF_AT(out, l, field), lanes, a, 1, n, 1, field);
}

/* out = (Z / (e * radical / f)) mod f, where Z vanishes at the points and f^e is factor `index` of the product. */
static sf_status reduced_cofactor_inverse(sf_word **part, const sf_word *f, size_t index, const sf_nodes *nodes,
                                          size_t lanes, const sf_field *field)
{
    const size_t n = nodes->count, degree = (size_t)nodes->factors->degrees[index], rest = n - degree + 1;
    sf_word multiplicity[SF_MOST_WORDS], integer = (sf_word)nodes->factors->multiplicities[index];
    field->ops->from_integers(multiplicity, &integer, 1, 1, field);
    sf_copy(part[SPARE], part[RADICAL], (n + 1) * lanes, field);
    SF_TRY(sf_poly_divide(part[COFACTOR], part[SPARE], n + 1, f, degree + 1, lanes, field));
    sf_scale(part[COFACTOR], SF_SET, part[COFACTOR], multiplicity, rest * lanes, 1, field);
    SF_TRY(sf_poly_invert_modulo(part[INVERSE], part[COFACTOR], rest, f, degree + 1, lanes, field));
    repeat_in_lanes(part[SPARE], nodes->vanishing, n + 1, lanes, field);
    SF_TRY(sf_poly_divide(NULL, part[SPARE], n + 1, f, degree + 1, lanes, field));
    SF_TRY(sf_poly_multiply(part[MULTIPLE], part[SPARE], degree, part[INVERSE], degree, lanes, field));
    return degree == 1 ? SF_OK : sf_poly_divide(NULL, part[MULTIPLE], 2 * degree - 1, f, degree + 1, lanes, field);
}

/* Lagrange's polynomial for a point p is Z / (t - p), scaled. With A from reduced_cofactor_inverse, its image is
 * (A - f * A(p) / f(p)) / (t - p), which synthetic division gives for all the points at once. */
static sf_status fill_corrections(sf_word *corrections, sf_word **part, const sf_word *f, size_t degree,
                                  const sf_word *factor_values, size_t n, size_t lanes, const sf_field *field)
{
    sf_word *quotient = part[COFACTOR], *scaled_ratio = part[VALUES];
    SF_TRY(sf_apply(scaled_ratio, factor_values, part[MULTIPLE], degree, n, lanes, field));
    sf_multiply(scaled_ratio, scaled_ratio, part[SCALES], n * lanes, field);
    sf_set_zero(quotient, n * lanes, field);
    for (size_t c = degree; c > 0; c--) {
        sf_multiply(quotient, quotient, part[POINTS], n * lanes, field);
        if (c < degree)
            sf_scale(quotient, SF_ADD, part[SCALES], SF_AT(part[MULTIPLE], c * lanes, field), n, lanes, field);
        sf_scale(quotient, SF_SUBTRACT, scaled_ratio, SF_AT(f, c * lanes, field), n, lanes, field);
        sf_copy_rows(SF_AT(corrections, (c - 1) * lanes, field), n * lanes, quotient, lanes, n, lanes, field);
        SF_TRY(sf_poll(8 * n * lanes * field->words * field->words));
    }
    return SF_OK;
}

/* Row c of `matrix` becomes powers[c] / a(points), for c < degree. Leaves a(points) in `values`. */
static sf_status divide_powers(sf_word *matrix, sf_word *values, sf_word *spare, const sf_word *powers, const sf_word *a,
                               size_t degree, size_t n, size_t lanes, const sf_field *field)
{
    SF_TRY(sf_apply(values, powers, a, degree + 1, n, lanes, field));
    SF_TRY(sf_invert_all(spare, values, n * lanes, field));
    return sf_scale_all(matrix, powers, spare, degree, n * lanes, field);
}

sf_status sf_prepare_diophantine(const sf_diophantine *solver, const sf_word *product, const sf_word *factors,
                                 const sf_nodes *nodes, size_t lanes, const sf_field *field)
{
    const size_t n = nodes->count, row = n * lanes;
    sf_word *part[PARTS], *powers = solver->product_values;
    for (size_t k = 0; k < PARTS; k++)
        part[k] = SF_AT(solver->work, k * (row + lanes), field);
    repeat_in_lanes(part[POINTS], nodes->points, n, lanes, field);
    repeat_in_lanes(part[SCALES], nodes->scales, n, lanes, field);
    SF_TRY(sf_geometric(powers, NULL, part[POINTS], nodes->degree + 1, row, field));

    sf_set_one(part[RADICAL], lanes, field);
    for (size_t i = 0, done = 0; i < nodes->factors->count; done += (size_t)nodes->factors->degrees[i++]) {
        const size_t degree = (size_t)nodes->factors->degrees[i];
        const sf_word *f = SF_AT(factors, (done + i) * lanes, field);
        sf_word *matrix = SF_AT(solver->factor_values, done * row, field);
        SF_TRY(divide_powers(matrix, part[VALUES], part[SPARE], powers, f, degree, n, lanes, field));
        sf_multiply(part[SCALES], part[SCALES], part[VALUES], row, field);
        sf_copy(part[SPARE], part[RADICAL], (done + 1) * lanes, field);
        SF_TRY(sf_poly_multiply(part[RADICAL], part[SPARE], done + 1, f, degree + 1, lanes, field));
    }
    SF_TRY(divide_powers(powers, part[VALUES], part[SPARE], powers, product, nodes->degree, n, lanes, field));

    for (size_t i = 0, done = 0; i < nodes->factors->count; done += (size_t)nodes->factors->degrees[i++]) {
        const sf_word *f = SF_AT(factors, (done + i) * lanes, field);
        SF_TRY(reduced_cofactor_inverse(part, f, i, nodes, lanes, field));
        SF_TRY(fill_corrections(SF_AT(solver->corrections, done * lanes, field), part, f,
                                (size_t)nodes->factors->degrees[i], SF_AT(solver->factor_values, done * row, field), n,
                                lanes, field));
    }
    return SF_OK;
}
