#include "small/dense.h"

#include "poly/pseudo_remainder.h"
#include "small/delegate.h"

sm_dense sm_dense_copy(sm_work *work, sm_dense a)
{
    return (sm_dense){memcpy(SM_NEW(work, sf_word, a.length), a.at, a.length * sizeof *a.at), a.length};
}

void sm_dense_scale(const sm_field *field, sm_dense a, sf_word scale)
{
    const sm_field local = *field;
    if (scale != local.one)
        for (size_t i = 0; i < a.length; i++)
            a.at[i] = sm_mul(&local, a.at[i], scale);
}

void sm_dense_make_monic(const sm_field *field, sm_dense a)
{
    sm_dense_scale(field, a, sm_invert(field, a.at[a.length - 1]));
}

sm_dense sm_dense_product(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    if (a.length == 0 || b.length == 0)
        return (sm_dense){a.at, 0};
    sm_spend(work, sm_product_steps(field) * (double)((a.length + 2) * (b.length + 2)));
    sm_dense product = {SM_NEW(work, sf_word, a.length + b.length - 1), a.length + b.length - 1};
    sm_mark mark = work->top;
    sm_sum *sums = SM_ZEROS(work, sm_sum, product.length);
    sm_accumulate_product(field, sums, a, b);
    sm_collect(field, product.at, sums, product.length);
    sm_rewind(work, mark);
    return product;
}

sm_dense sm_dense_derivative(sm_work *work, const sm_field *field, sm_dense a)
{
    sf_word *derivative = SM_NEW(work, sf_word, a.length), exponent = 0;
    for (size_t i = 1; i < a.length; i++) {
        exponent = sm_add(field, exponent, field->one);
        derivative[i - 1] = sm_mul(field, a.at[i], exponent);
    }
    return sm_trimmed(derivative, a.length - 1);
}

sf_word sm_dense_value(const sm_field *field, sm_dense a, sf_word point)
{
    sf_word value = 0;
    for (size_t i = a.length; i-- > 0;)
        value = sm_add(field, sm_mul(field, value, point), a.at[i]);
    return value;
}

static sm_sum *as_sums(sm_work *work, const sm_field *field, const sf_word *values, size_t count)
{
    sm_sum *sums = SM_NEW(work, sm_sum, count);
    for (size_t i = 0; i < count; i++)
        sums[i] = sm_sum_of(field, values[i]);
    return sums;
}

sm_dense sm_dense_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    size_t degree = b.length - 1, length = a.length > degree ? a.length - degree : 0;
    sm_spend(work, sm_product_steps(field) * (double)(length * (sf_min(degree, length / 2) + 6)));
    sm_dense quotient = {SM_NEW(work, sf_word, length), length};
    sm_mark mark = work->top;
    sm_sum *sums = as_sums(work, field, a.at + a.length - length, length);
    for (size_t i = length; i-- > 0;) {
        size_t reach = sf_min(i, degree);
        quotient.at[i] = sm_reduced(field, sums[i]);
        sm_accumulate(field, sums + i - reach, sm_negate(field, quotient.at[i]), b.at + degree - reach, reach);
    }
    sm_rewind(work, mark);
    return quotient;
}

sm_dense sm_dense_exact_quotient(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    if (a.length < b.length)
        sm_leave(work, SF_DECLINED);
    size_t degree = b.length - 1, length = a.length - degree;
    if (sm_delegates_quotient(field, sf_min(degree, length)))
        return sm_delegated_quotient(work, field, a, b);
    sm_spend(work, sm_product_steps(field) * (double)(length * (degree + 6)));
    sf_word *both = SM_NEW(work, sf_word, a.length);
    sm_divide_sums(field, both + degree, both, as_sums(work, field, a.at, a.length), a.length, b);
    if (sm_trimmed(both, degree).length != 0)
        sm_leave(work, SF_DECLINED);
    return (sm_dense){both + degree, length};
}

void sm_divide_sums(const sm_field *field, sf_word *quotient, sf_word *remainder, sm_sum *sums, size_t length, sm_dense b)
{
    const size_t degree = b.length - 1;
    for (size_t left = length - degree, rows; left > 0;) {
        /* Several rows go together over the sums that they share, and singly over those at their ends. */
        rows = field->p >> 20 != 0 && degree >= 4 * SM_ROWS_AT_ONCE && left >= SM_ROWS_AT_ONCE ? SM_ROWS_AT_ONCE : 1;
        sm_sum *base = sums + (left -= rows);
        sf_word scales[SM_ROWS_AT_ONCE];
        for (size_t k = rows; k-- > 0; base[degree + k] = (sm_sum){0, 0}) {
            const sf_word coefficient = sm_reduced(field, base[degree + k]);
            if (quotient != NULL)
                quotient[left + k] = coefficient;
            scales[k] = sm_negate(field, coefficient);
            sm_accumulate(field, base + k, scales[k], b.at, rows == 1 ? degree : rows - 1 - k);
            if (k > 0)
                sm_accumulate(field, base + degree, scales[k], b.at + degree - k, k);
        }
        if (rows > 1)
            sm_accumulate_rows(field, base + rows - 1, scales, 1, b.at + rows - 1, -1, rows, degree - rows + 1);
    }
    sm_collect(field, remainder, sums, degree);
}

static sm_dense reduce_in_place(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    if (a.length < b.length)
        return a;
    sm_spend(work, sm_product_steps(field) * (double)((a.length - b.length + 3) * (b.length + 5)));
    sm_mark mark = work->top;
    sm_divide_sums(field, NULL, a.at, as_sums(work, field, a.at, a.length), a.length, b);
    sm_rewind(work, mark);
    return sm_trimmed(a.at, b.length - 1);
}

sm_dense sm_dense_remainder(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    return reduce_in_place(work, field, sm_dense_copy(work, a), b);
}

/* a = scale * a + multiplier * t^shift * b, for a b that fits. */
static void combine(const sm_field *field, sm_dense a, sf_word scale, sm_dense b, sf_word multiplier, size_t shift)
{
    const sm_field local = *field;
    sm_dense_scale(field, (sm_dense){a.at, shift}, scale);
    sm_dense_scale(field, (sm_dense){a.at + shift + b.length, a.length - shift - b.length}, scale);
    sf_word *at = a.at + shift;
    if (local.table)
        for (size_t i = 0; i < b.length; i++)
            at[i] = sm_add(&local, sm_mul(&local, at[i], scale), sm_mul(&local, b.at[i], multiplier));
    else
        for (size_t i = 0; i < b.length; i++)
            at[i] = sm_montgomery(&local, sf_plus_product(local.p, sf_wide_product(at[i], scale), b.at[i], multiplier));
}

sm_dense sm_euclid(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    while (a.length < b.length || b.length > 1) {
        if (a.length < b.length) {
            sm_dense swapped = a;
            a = b, b = swapped;
        } else if (field->table || 2.0 * (double)((a.length - b.length) * a.length) >
                                       sm_inversion_steps(field) + 4.0 * (double)b.length) {
            sm_dense_make_monic(field, b);
            a = reduce_in_place(work, field, a, b);
        } else if (a.length == b.length + 1) {
            sm_spend(work, 2.5 * (double)a.length + 15);
            sf_take_linear_step(sf_cancelling_step(a.at, b.at, b.length - 1, field->p, field->inverse), a.at, b.at, b.length - 1);
            a = sm_trimmed(a.at, b.length - 1);
        } else {
            sm_spend(work, 3 * (double)a.length + 10);
            combine(field, a, b.at[b.length - 1], b, sm_negate(field, a.at[a.length - 1]), a.length - b.length);
            a = sm_trimmed(a.at, a.length);
        }
    }
    return b.length == 0 ? a : b;
}

sm_dense sm_dense_gcd(sm_work *work, const sm_field *field, sm_dense a, sm_dense b)
{
    if (sm_delegates_gcd(field, sf_min(a.length, b.length)))
        return sm_delegated_gcd(work, field, a, b);
    sm_dense gcd = sm_euclid(work, field, sm_dense_copy(work, a), sm_dense_copy(work, b));
    if (gcd.length == 1)
        gcd.at[0] = field->one;
    sm_dense_make_monic(field, gcd);
    return gcd;
}

sf_word sm_scaled_inverse(sm_work *work, const sm_field *field, sf_word *out, sm_dense a, sm_dense b)
{
    size_t degree = b.length - 1;
    sm_spend(work, 5 * sm_product_steps(field) * (double)(b.length * b.length));
    sm_mark mark = work->top;
    /* Each remainder is its cofactor times a, modulo b. */
    sm_dense remainders[2] = {sm_dense_copy(work, b), sm_dense_remainder(work, field, a, b)};
    sm_dense cofactors[2] = {{SM_ZEROS(work, sf_word, degree), 0}, {SM_ZEROS(work, sf_word, degree), 1}};
    cofactors[1].at[0] = field->one;
    size_t last = 1;
    for (; remainders[last].length > 1; last = 1 - last) {
        sm_dense divisor = remainders[last], *rest = &remainders[1 - last], *cofactor = &cofactors[1 - last];
        while (rest->length >= divisor.length) {
            size_t shift = rest->length - divisor.length;
            sf_word scale = divisor.at[divisor.length - 1], multiplier = sm_negate(field, rest->at[rest->length - 1]);
            cofactor->length = sf_max(cofactor->length, cofactors[last].length + shift);
            combine(field, *cofactor, scale, cofactors[last], multiplier, shift);
            combine(field, *rest, scale, divisor, multiplier, shift);
            *rest = sm_trimmed(rest->at, rest->length);
        }
    }
    sf_word scale = remainders[last].length == 0 ? 0 : remainders[last].at[0];
    memcpy(out, cofactors[last].at, degree * sizeof *out);
    sm_rewind(work, mark);
    return scale;
}

/* Zippel (1990), section 2: column i is the product of t - node over the other nodes, divided by its value at
 * node i. */
sf_word *sm_vandermonde_inverse(sm_work *work, const sm_field *field, const sf_word *nodes, size_t count)
{
    const sm_field local = *field;
    sm_spend(work, 7 * sm_product_steps(field) * (double)count * (double)count);
    sf_word *matrix = SM_NEW(work, sf_word, count * count), *master = SM_ZEROS(work, sf_word, count + 1);
    sf_word *values = SM_NEW(work, sf_word, count);
    master[count] = local.one;
    for (size_t i = 0; i < count; i++)
        for (size_t j = count - i - 1; j < count; j++)
            master[j] = sm_sub(&local, master[j], sm_mul(&local, nodes[i], master[j + 1]));
    for (size_t i = 0; i < count; i++)
        values[i] = matrix[(count - 1) * count + i] = local.one;
    for (size_t j = count - 1; j > 0; j--)
        for (size_t i = 0; i < count; i++) {
            sf_word entry = sm_add(&local, master[j], sm_mul(&local, nodes[i], matrix[j * count + i]));
            matrix[(j - 1) * count + i] = entry;
            values[i] = sm_add(&local, entry, sm_mul(&local, nodes[i], values[i]));
        }
    if (!sm_invert_all(work, field, values, count))
        return NULL;
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < count; i++)
            matrix[j * count + i] = sm_mul(&local, matrix[j * count + i], values[i]);
    return matrix;
}
