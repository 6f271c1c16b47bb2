#include "univariate/recurrence.h"

/* From this length on, one inversion costs less than scaling the polynomial at every step. */
enum { LEAST_LENGTH_TO_INVERT = 256, MOST_LOOKAHEAD = 256 };

/* Finds the first term from *position on that the polynomial does not predict, and leaves the error in `errors`. */
static sf_status find_discrepancy(size_t *position, sf_word *errors, const sf_word *poly, size_t degree,
                                  const sf_word *sequence, size_t count, const sf_field *field)
{
    /* A polynomial that predicts one term usually predicts all the rest, so those are tested in bulk. */
    for (size_t rows = 1; *position < count; rows = MOST_LOOKAHEAD) {
        rows = sf_min(rows, count - *position);
        sf_products products = {.a = SF_AT(sequence, *position - degree, field), .a_step = 1, .b = poly, .b_step = 1,
                                .count = degree + 1, .rows = rows, .lanes = 1};
        sf_sum_products(errors, SF_SET, products, field);
        SF_TRY(sf_poll((degree + 32) * rows * field->words * field->words));
        for (size_t i = 0; i < rows; i++, ++*position)
            if (!sf_is_zero(SF_AT(errors, i, field), 1, field)) {
                sf_copy(errors, SF_AT(errors, i, field), 1, field);
                return SF_OK;
            }
    }
    return SF_OK;
}

sf_status sf_find_recurrence(sf_word *out, size_t *complexity, const sf_word *sequence, size_t count, sf_word *room,
                             const sf_field *field)
{
    /* `top` is the leading coefficient of the current polynomial, which grows downwards into zeros. `previous` is the
     * polynomial before the last change of degree, which failed at the term before `since`; `pivot` is its
     * error, or the inverse of that once it is long. */
    sf_word *top = SF_AT(room, count, field), *previous = SF_ROW(room, 1, count + 1, field);
    sf_word *saved = SF_ROW(room, 2, count + 1, field), *error = SF_ROW(room, 3, count + 1, field);
    sf_word pivot[SF_MOST_WORDS];
    size_t degree = 0, previous_degree = 0, since = 0;
    sf_set_zero(room, count, field);
    sf_set_one(top, 1, field);
    sf_set_one(previous, 1, field);
    sf_set_one(pivot, 1, field);
    for (size_t position = 0; 2 * degree < count; position++) {
        sf_word *current = SF_AT(top, -(ptrdiff_t)degree, field);
        SF_TRY(find_discrepancy(&position, error, current, degree, sequence, count, field));
        if (position == count) {
            sf_copy(out, current, degree + 1, field);
            break;
        }
        const bool grows = 2 * degree <= position;
        if (grows)
            sf_copy(saved, current, degree + 1, field);
        sf_word *factor = SF_AT(error, 1, field);
        if (previous_degree < LEAST_LENGTH_TO_INVERT) {
            sf_scale(current, SF_SET, current, pivot, degree + 1, 1, field);
            factor = error;
        } else {
            sf_multiply(factor, error, pivot, 1, field);
        }
        sf_word *target = SF_AT(top, -(ptrdiff_t)(position + 1 - since + previous_degree), field);
        sf_scale(target, SF_SUBTRACT, previous, factor, previous_degree + 1, 1, field);
        if (grows) {
            sf_word *free_room = previous;
            previous = saved, saved = free_room;
            previous_degree = degree, degree = position + 1 - degree, since = position + 1;
            if (previous_degree < LEAST_LENGTH_TO_INVERT)
                sf_copy(pivot, error, 1, field);
            else
                field->ops->invert(pivot, error, field);
        }
    }
    *complexity = degree;
    return SF_OK;
}
