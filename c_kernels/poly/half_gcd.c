/* The fast Euclidean algorithm: von zur Gathen and Gerhard, Modern Computer Algebra, 11.1. */
#include "poly/half_gcd.h"

#include "poly/spectra.h"

enum { MOST_PLAIN_DEGREE = 64 };

/* out += a b, in the rows that `out` has. */
static sf_status add_product(sf_dense out, sf_dense a, sf_dense b, sf_word *spare, const sf_field *field)
{
    const size_t rows = a.length && b.length ? sf_min(out.length, a.length + b.length - 1) : 0;
    SF_TRY(sf_poly_multiply_rows(spare, 0, rows, a.at, a.length, b.at, b.length, 1, field));
    sf_add(out.at, out.at, spare, rows, field);
    return SF_OK;
}

/* Each operand is transformed once. What wraps around cancels, since the results are known to fit. */
static sf_status apply_by_transforms(sf_dense *out, const sf_pair *pairs, size_t count, const sf_dense *entries, size_t size,
                                     sf_scratch *scratch, const sf_field *field)
{
    sf_spectra spectra;
    SF_TRY(sf_init_spectra(&spectra, scratch, size, field));
    sf_word *of[7];
    for (size_t k = 0; k < 7; k++)
        of[k] = sf_take_spectrum(scratch, size, &spectra);
    if (scratch->failed)
        return SF_NO_MEMORY;
    for (size_t k = 0; k < 4; k++)
        SF_TRY(sf_to_spectrum(of[k], size, entries[k].at, entries[k].length, &spectra));
    for (size_t i = 0; i < count; i++) {
        SF_TRY(sf_to_spectrum(of[4], size, pairs[i].older.at, pairs[i].older.length, &spectra));
        SF_TRY(sf_to_spectrum(of[5], size, pairs[i].newer.at, pairs[i].newer.length, &spectra));
        for (size_t k = 0; k < 2; k++, out++) {
            sf_spectra_product(of[6], SF_SET, of[k], of[4], size, &spectra);
            sf_spectra_product(of[6], SF_ADD, of[2 + k], of[5], size, &spectra);
            SF_TRY(sf_from_spectrum(out->at, 0, out->length, of[6], size, &spectra));
        }
    }
    return SF_OK;
}

/* Takes the steps on one or two pairs, whose results have at most `length` rows. */
static sf_status apply(sf_pair *pairs, size_t count, const sf_steps *steps, size_t length, sf_scratch *scratch,
                       const sf_field *field)
{
    const sf_dense entries[] = {steps->of_older.older, steps->of_older.newer, steps->of_newer.older, steps->of_newer.newer};
    const size_t longest = sf_max(pairs[count - 1].older.length, pairs[count - 1].newer.length);
    const size_t shorter = sf_min(entries[3].length, longest), size = sf_ntt_size(sf_max(length, 2 * shorter));
    sf_dense out[4];
    sf_word *room = sf_take_elements(scratch, (2 * count + 1) * length, field);
    if (room == NULL)
        return SF_NO_MEMORY;
    for (size_t k = 0; k < 2 * count; k++)
        out[k] = (sf_dense){SF_ROW(room, k + 1, length, field), length};
    sf_scratch own = {0};
    if (sf_spectra_pay(size, 6 + 4 * count, 4 * (double)(count * shorter) * (double)(length - shorter / 2), field))
        SF_TRY(sf_release(&own, apply_by_transforms(out, pairs, count, entries, size, &own, field)));
    else
        for (size_t k = 0; k < 2 * count; k++) {
            SF_TRY(add_product(out[k], entries[k % 2], pairs[k / 2].older, room, field));
            SF_TRY(add_product(out[k], entries[2 + k % 2], pairs[k / 2].newer, room, field));
        }
    for (size_t k = 0; k < 2 * count; k++)
        out[k].length = sf_poly_length(out[k].at, length, 1, field);
    for (size_t i = 0; i < count; i++)
        pairs[i] = (sf_pair){out[2 * i], out[2 * i + 1]};
    return SF_OK;
}

sf_status sf_take_steps(sf_pair *remainders, const sf_steps *steps, sf_scratch *scratch, const sf_field *field)
{
    /* The last entry's degree is that of all the quotients. */
    const size_t last = steps->of_newer.newer.length, length = remainders->older.length;
    return last == 0 || last > length ? SF_FAULTY : apply(remainders, 1, steps, length + 1 - last, scratch, field);
}

/* Appends the `later` steps. */
static sf_status join(sf_steps *steps, const sf_steps *later, sf_scratch *scratch, const sf_field *field)
{
    sf_pair columns[] = {steps->of_older, steps->of_newer};
    SF_TRY(apply(columns, 2, later, steps->of_newer.newer.length + later->of_newer.newer.length - 1, scratch, field));
    *steps = (sf_steps){columns[0], columns[1]};
    return SF_OK;
}

sf_status sf_half_gcd(sf_steps *steps, sf_pair r, size_t degree, sf_scratch *scratch, const sf_field *field)
{
    /* Those quotients depend on the leading 2 degree + 1 rows alone. */
    const size_t dropped = r.older.length - sf_min(r.older.length, 2 * degree + 1), kept = r.older.length - dropped;
    r = (sf_pair){{SF_AT(r.older.at, dropped, field), kept},
                  {SF_AT(r.newer.at, sf_min(dropped, r.newer.length), field), r.newer.length - sf_min(dropped, r.newer.length)}};
    if (degree <= MOST_PLAIN_DEGREE || r.newer.length + degree < kept)
        return sf_plain_steps(steps, r, degree, scratch, field);
    /* A first quotient of over half the degree is a part by itself. */
    const size_t first = kept - r.newer.length;
    SF_TRY(first > degree / 2 ? sf_plain_steps(steps, r, first, scratch, field) : sf_half_gcd(steps, r, degree / 2, scratch, field));
    SF_TRY(sf_take_steps(&r, steps, scratch, field));
    const size_t used = kept - r.older.length;
    if (r.newer.length == 0 || r.newer.length + degree < kept)
        return SF_OK;
    if (r.newer.length >= r.older.length)
        return SF_FAULTY;
    sf_steps later;
    SF_TRY((used == 0 ? sf_plain_steps : sf_half_gcd)(&later, r, degree - used, scratch, field));
    return later.of_newer.newer.length == 0 ? SF_FAULTY : join(steps, &later, scratch, field);
}
