/* Cantor and Zassenhaus's root finding: a gcd with a random residue that vanishes at half of the roots. */
#include "univariate/roots.h"

/* t^((q - 1) / 2) - 1, or the trace of t in characteristic two, for a random t. */
static sf_status draw_splitter(sf_word *out, sf_word *t, const sf_modulus *modulus, sf_word *seed)
{
    const sf_field *field = modulus->field;
    const size_t n = modulus->degree;
    sf_random_elements(t, n, seed, field);
    if (sf_characteristic_exceeds(2, field)) {
        sf_word half[SF_MOST_WORDS + 1];
        sf_divide_limbs(half, field->order, field->words + 1, 2);
        SF_TRY(sf_power_modulo(out, t, half, field->words + 1, modulus));
        sf_set_one(t, 1, field);
        sf_subtract(out, out, t, 1, field);
        return SF_OK;
    }
    sf_copy(out, t, n, field);
    for (size_t i = 1; i < field->degree; i++) {
        SF_TRY(sf_multiply_modulo(out, out, out, modulus));
        sf_add(out, out, t, n, field);
    }
    return SF_OK;
}

/* Unlucky unless x^q = x, which says that the modulus has distinct linear factors and no others. */
static sf_status check_splits(sf_word *power, const sf_modulus *modulus)
{
    const sf_field *field = modulus->field;
    SF_TRY(sf_power_modulo(power, NULL, field->order, field->words + 1, modulus));
    bool is_x = sf_poly_length(power, modulus->degree, 1, field) == 2 && sf_is_zero(power, 1, field) &&
                sf_is_one(SF_AT(power, 1, field), field);
    return is_x ? SF_OK : SF_UNLUCKY;
}

static sf_status split(sf_word *out, const sf_word *a, size_t degree, bool checked, sf_word *seed,
                       const sf_field *field);

static sf_status split_in_two(sf_word *out, const sf_word *a, size_t degree, bool checked, sf_word *seed,
                              sf_scratch *scratch, const sf_field *field)
{
    sf_modulus modulus;
    sf_word *left = sf_take_elements(scratch, degree + 1, field), *right = sf_take_elements(scratch, degree + 1, field);
    SF_TRY(sf_init_modulus(&modulus, scratch, a, degree + 1, 1, field));
    if (!checked)
        SF_TRY(check_splits(left, &modulus));
    size_t left_length = 1, right_length = degree + 1;
    for (size_t draws = 0; left_length == 1 || left_length == degree + 1; draws++) {
        if (draws == SF_MOST_DRAWS)
            return SF_FAULTY;
        SF_TRY(draw_splitter(left, right, &modulus, seed));
        SF_TRY(sf_poly_gcd(left, &left_length, a, degree + 1, left, degree, 1, field));
    }
    sf_copy(right, a, degree + 1, field);
    SF_TRY(sf_poly_divide_out(right, &right_length, left, left_length, 1, field));
    SF_TRY(split(out, left, left_length - 1, true, seed, field));
    return split(SF_AT(out, left_length - 1, field), right, right_length - 1, true, seed, field);
}

static sf_status split(sf_word *out, const sf_word *a, size_t degree, bool checked, sf_word *seed,
                       const sf_field *field)
{
    if (degree <= 1) {
        sf_set_zero(out, degree, field);
        sf_subtract(out, out, a, degree, field);
        return SF_OK;
    }
    sf_scratch scratch = {0};
    return sf_release(&scratch, split_in_two(out, a, degree, checked, seed, &scratch, field));
}

sf_status sf_split_roots(sf_word *out, const sf_word *a, size_t degree, sf_word *seed, const sf_field *field)
{
    return split(out, a, degree, false, seed, field);
}
