/* Dense polynomials in one variable over a field are their own images. */
#include "small/delegate.h"
#include "small/gcd.h"
#include "small/records.h"

static size_t degree_of(const sm_ring *ring, sm_poly f) { return sm_exponent(ring, f.terms[0].monomial, 0); }

bool sm_is_dense_univariate(const sm_ring *ring, sm_poly f)
{
    return ring->field && ring->variables == 1 && degree_of(ring, f) <= SM_MOST_MEAN_GAP * f.length;
}

static sm_dense to_dense(const sm_ring *ring, sm_poly f)
{
    sm_dense a = {SM_ZEROS(ring->work, sf_word, degree_of(ring, f) + 1), degree_of(ring, f) + 1};
    for (size_t i = 0; i < f.length; i++)
        a.at[sm_exponent(ring, f.terms[i].monomial, 0)] = f.terms[i].coefficient;
    return a;
}

static sm_poly to_sparse(const sm_ring *ring, sm_dense a)
{
    sm_poly f = {sm_new_poly(ring, a.length).terms, 0};
    for (size_t i = a.length; i-- > 0; f.length += a.at[i] != 0)
        f.terms[f.length] = (sm_term){sm_variable_power(ring, 0, i), a.at[i]};
    return f;
}

sm_gcd sm_univariate_gcd(const sm_ring *ring, sm_poly f, sm_poly g)
{
    const sm_field field = sm_prime_subfield(ring->field);
    const sm_dense inputs[2] = {to_dense(ring, f), to_dense(ring, g)};
    sm_dense gcd = sm_dense_gcd(ring->work, &field, inputs[0], inputs[1]);
    sm_gcd found = {to_sparse(ring, gcd), {f, g}};
    for (size_t i = 0; gcd.length > 1 && i < 2; i++)
        found.cofactors[i] = to_sparse(ring, sm_dense_exact_quotient(ring->work, &field, inputs[i], gcd));
    return found;
}

/* A residue, read as Montgomery's form, is a fixed multiple of itself. That does not change a monic gcd.
 * Euclid's remainders are scalar or checked by shadows, so the last, zero, already proves that it divides both. */
size_t sm_gcd_of_dense_records(sm_work *work, const char *const *records, sf_word *out, size_t room)
{
    const sf_word p = sm_modulus_of_record(records[0]);
    sm_dense inputs[2];
    if (p <= 3 || !sm_read_dense_record(work, records[0], inputs) || !sm_read_dense_record(work, records[1], inputs + 1))
        return 0;
    const sm_field field = sm_prime_field(p);
    sm_dense gcd = sm_dense_gcd(work, &field, inputs[0], inputs[1]);
    for (size_t i = 0; i < gcd.length; i++)
        gcd.at[i] = sm_montgomery(&field, (sf_wide){gcd.at[i], 0});
    return sm_write_dense_record(gcd, p, out, room);
}
