/* Crout's order of elimination: each entry is finished by one sum of products, and so is reduced and stored once. */
#include "determinant/eliminate.h"

sf_elimination sf_take_elimination(sf_scratch *scratch, size_t size, size_t width, size_t lanes, const sf_field *field)
{
    sf_triangle triangles[2];
    for (size_t i = 0; i < 2; i++) {
        triangles[i].lines = sf_take_elements(scratch, size * width * lanes, field);
        triangles[i].ends = sf_take(scratch, size, sizeof(size_t));
    }
    return (sf_elimination){triangles[0], triangles[1], sf_take_elements(scratch, lanes, field), size, width, lanes};
}

static sf_word *place(sf_triangle triangle, size_t line, size_t index, const sf_elimination *matrix,
                      const sf_field *field)
{
    return SF_AT(triangle.lines, (line * matrix->width + index) * matrix->lanes, field);
}

/* Subtracts from line k, from `first` on, each earlier line times the other triangle's entry k in that line. Runs of
 * multipliers that are zero in every lane are skipped, and so are the lines' zero tails. */
static void finish_line(sf_triangle own, sf_triangle other, size_t k, size_t first, const sf_elimination *matrix,
                        const sf_field *field)
{
    const size_t lanes = matrix->lanes;
    const ptrdiff_t step = (ptrdiff_t)(matrix->width * lanes);
    for (size_t j = 0; j < k; j++) {
        size_t start = j, end = first;
        for (; j < k && other.ends[j] > k && !sf_is_zero(place(other, j, k, matrix, field), lanes, field); j++)
            end = sf_max(end, own.ends[j]);
        if (end > first) {
            sf_products products = {place(own, start, first, matrix, field), place(other, start, k, matrix, field),
                                    step, step, j - start, end - first, lanes};
            sf_sum_products(place(own, k, first, matrix, field), SF_SUBTRACT, products, field);
        }
    }
}

static void find_end(sf_triangle triangle, size_t k, size_t end, const sf_elimination *matrix, const sf_field *field)
{
    while (end > k + 1 && sf_is_zero(place(triangle, k, end - 1, matrix, field), matrix->lanes, field))
        end--;
    triangle.ends[k] = end;
}

/* Gives one lane a pivot by exchanging two of its rows. If it has none, it is singular, and goes on with any pivot. */
static void repair_pivot(sf_word *determinant, size_t k, size_t lane, const sf_elimination *matrix,
                         const sf_field *field)
{
    size_t row = k + 1;
    while (row < matrix->size && sf_is_zero(SF_AT(sf_entry(matrix, row, k, field), lane, field), 1, field))
        row++;
    if (row == matrix->size) {
        sf_set_zero(determinant, 1, field);
        sf_set_one(SF_AT(sf_entry(matrix, k, k, field), lane, field), 1, field);
        return;
    }
    sf_word spare[SF_MOST_WORDS];
    for (size_t column = 0; column < matrix->size; column++) {
        sf_word *above = SF_AT(sf_entry(matrix, k, column, field), lane, field);
        sf_word *below = SF_AT(sf_entry(matrix, row, column, field), lane, field);
        sf_copy(spare, above, 1, field);
        sf_copy(above, below, 1, field);
        sf_copy(below, spare, 1, field);
        if (column < k && !sf_is_zero(spare, 1, field))
            matrix->lower.ends[column] = sf_max(matrix->lower.ends[column], row + 1);
    }
    sf_set_zero(spare, 1, field);
    sf_subtract(determinant, spare, determinant, 1, field);
}

/* The diagonal holds the inverses of the pivots. */
static sf_status substitute_back(const sf_word *determinants, const sf_elimination *matrix, const sf_field *field)
{
    const size_t size = matrix->size, sides = matrix->width - size, lanes = matrix->lanes;
    for (size_t k = size; k-- > 0;) {
        sf_word *solution = sf_entry(matrix, k, size, field);
        sf_scale(solution, SF_SET, solution, determinants, sides, lanes, field);
        if (k + 1 < size) {
            sf_products products = {sf_entry(matrix, k + 1, size, field), sf_entry(matrix, k, k + 1, field),
                                    (ptrdiff_t)(matrix->width * lanes), (ptrdiff_t)lanes, size - k - 1, sides, lanes};
            SF_TRY(sf_sum_all(solution, SF_SUBTRACT, products, field));
        }
        sf_scale(solution, SF_SET, solution, sf_entry(matrix, k, k, field), sides, lanes, field);
    }
    return SF_OK;
}

sf_status sf_eliminate(sf_word *out, const sf_elimination *matrix, const sf_field *field)
{
    const size_t size = matrix->size, width = matrix->width, lanes = matrix->lanes;
    sf_set_one(out, lanes, field);
    for (size_t k = 0; k < sf_min(size, width - 1); k++) {
        sf_word *pivots = sf_entry(matrix, k, k, field), *column = SF_AT(pivots, lanes, field);
        finish_line(matrix->lower, matrix->upper, k, k, matrix, field);
        sf_status status = sf_invert_all(matrix->inverses, pivots, lanes, field);
        if (status == SF_UNLUCKY && width == size) {
            for (size_t lane = 0; lane < lanes; lane++)
                if (sf_is_zero(SF_AT(pivots, lane, field), 1, field))
                    repair_pivot(SF_AT(out, lane, field), k, lane, matrix, field);
            status = sf_invert_all(matrix->inverses, pivots, lanes, field);
        }
        SF_TRY(status);
        sf_multiply(out, out, pivots, lanes, field);
        sf_copy(pivots, matrix->inverses, lanes, field);
        find_end(matrix->lower, k, size, matrix, field);
        sf_scale(column, SF_SET, column, matrix->inverses, matrix->lower.ends[k] - k - 1, lanes, field);
        finish_line(matrix->upper, matrix->lower, k, k + 1, matrix, field);
        find_end(matrix->upper, k, width, matrix, field);
        SF_TRY(sf_poll(2 * (k + 1) * (width - k) * lanes * field->words * field->words));
    }
    if (width > size)
        return substitute_back(out, matrix, field);
    finish_line(matrix->lower, matrix->upper, size - 1, size - 1, matrix, field);
    sf_multiply(out, out, sf_entry(matrix, size - 1, size - 1, field), lanes, field);
    return SF_OK;
}
