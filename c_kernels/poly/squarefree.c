/* Derivatives, and Musser's square-free decomposition, which holds in every characteristic. */
#include "poly/poly.h"

void sf_count_from(sf_word *out, size_t start, size_t n, const sf_field *field)
{
    sf_word integers[64];
    for (size_t done = 0; done < n; done += 64) {
        size_t count = sf_min(64, n - done);
        for (size_t i = 0; i < count; i++)
            integers[i] = start + done + i;
        field->ops->from_integers(SF_AT(out, done, field), integers, 1, count, field);
    }
}

void sf_poly_derivative(sf_word *out, const sf_word *a, size_t length, size_t lanes, const sf_field *field)
{
    const size_t rows = length - 1;
    sf_count_from(out, 1, rows, field);
    /* Spreads the exponents over the lanes, from the end so that none is overwritten before it is read. */
    for (size_t i = rows; lanes > 1 && i-- > 0;)
        for (size_t l = lanes; l-- > 0;)
            sf_copy(SF_AT(out, i * lanes + l, field), SF_AT(out, i, field), 1, field);
    sf_multiply(out, out, SF_ROW(a, 1, lanes, field), rows * lanes, field);
}

/* Replaces a p-th power by its root. */
static sf_status take_characteristic_root(sf_word *a, size_t *length, sf_word *spare, size_t lanes,
                                          const sf_field *field)
{
    const size_t p = field->characteristic[0];
    *length = (*length - 1) / p + 1;
    sf_copy_rows(a, lanes, a, p * lanes, *length, lanes, field);
    for (size_t i = 1; i < field->degree; i++) {
        SF_TRY(sf_power_all(spare, a, *length * lanes, field->characteristic, 1, field));
        sf_copy(a, spare, *length * lanes, field);
    }
    return SF_OK;
}

/* `rest` starts as the input. `radical` holds, once each, the factors whose multiplicity is still open. */
static sf_status decompose(sf_word *parts, int64_t *shape, sf_word *rest, size_t length, sf_word *radical,
                           sf_word *common, size_t lanes, const sf_field *field)
{
    /* With one lane the gcds check themselves, and the other steps are scalar. */
    const sf_field scalar = sf_scalar_field(field), *others = lanes == 1 ? &scalar : field;
    shape[0] = 0;
    for (size_t unit = 1; length > 1; unit *= field->characteristic[0]) {
        size_t radical_length = length, common_length;
        sf_copy(radical, rest, length * lanes, field);
        sf_poly_derivative(common, rest, length, lanes, others);
        SF_TRY(sf_poly_gcd(rest, &length, rest, length, common, length - 1, lanes, field));
        SF_TRY(sf_poly_divide_out(radical, &radical_length, rest, length, lanes, others));
        for (size_t multiplicity = unit; radical_length > 1; multiplicity += unit) {
            SF_TRY(sf_poly_gcd(common, &common_length, rest, length, radical, radical_length, lanes, field));
            if (common_length < radical_length) {
                SF_TRY(sf_poly_divide_out(radical, &radical_length, common, common_length, lanes, others));
                sf_copy(parts, radical, radical_length * lanes, field);
                parts = SF_ROW(parts, radical_length, lanes, field);
                shape[2 * shape[0] + 1] = (int64_t)radical_length;
                shape[2 * shape[0] + 2] = (int64_t)multiplicity;
                shape[0]++;
                radical_length = common_length;
                sf_copy(radical, common, common_length * lanes, field);
            }
            SF_TRY(sf_poly_divide_out(rest, &length, common, common_length, lanes, others));
        }
        if (length > 1)
            SF_TRY(take_characteristic_root(rest, &length, common, lanes, others));
    }
    return SF_OK;
}

sf_status sf_poly_squarefree(sf_word *parts, int64_t *shape, const sf_word *a, size_t length, size_t lanes,
                             const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_word *rest = sf_take_copy(&scratch, a, length * lanes, field);
    sf_word *radical = sf_take_elements(&scratch, length * lanes, field);
    sf_word *common = sf_take_elements(&scratch, length * lanes, field);
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    return sf_release(&scratch, decompose(parts, shape, rest, length, radical, common, lanes, field));
}
