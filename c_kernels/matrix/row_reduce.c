#include "field/vectors.h"
#include "include/matrix.h"

static void swap_words(sf_word *a, sf_word *b, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        sf_word kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

sf_status sf_row_reduce(int64_t *pivots, size_t *rank, sf_word *a, size_t rows, size_t columns, const sf_field *field)
{
    sf_word factor[SF_MOST_WORDS];
    *rank = 0;
    for (size_t column = 0; column < columns && *rank < rows; column++) {
        size_t found = *rank, rest = columns - column;
        while (found < rows && sf_is_zero(SF_AT(a, found * columns + column, field), 1, field))
            found++;
        if (found == rows)
            continue;
        sf_word *pivot = SF_AT(a, *rank * columns + column, field);
        swap_words(pivot, SF_AT(a, found * columns + column, field), rest * field->words);
        field->ops->invert(factor, pivot, field);
        sf_scale(pivot, SF_SET, pivot, factor, rest, 1, field);
        for (size_t row = 0; row < rows; row++) {
            sf_word *other = SF_AT(a, row * columns + column, field);
            if (other != pivot && !sf_is_zero(other, 1, field)) {
                sf_copy(factor, other, 1, field);
                sf_scale(other, SF_SUBTRACT, pivot, factor, rest, 1, field);
                SF_TRY(sf_poll(rest * field->words * field->words));
            }
        }
        pivots[(*rank)++] = (int64_t)column;
    }
    return SF_OK;
}
