/* u^n - v^n and u^n + v^n over ZZ, for monomials u and v. They split into many factors modulo every prime, but the true
 * ones are cyclotomic polynomials, which are products of powers of 1 - x^k (Arnold and Monagan 2011). */
#include "small/pieces.h"

/* Far below any order at which a coefficient outgrows a word. */
enum { MOST_ORDER = 10000 };

static int moebius(size_t n)
{
    int sign = 1;
    for (size_t p = 2; n > 1; p = p * p > n ? n : p + 1)
        if (n % p == 0) {
            if ((n /= p) % p == 0)
                return 0;
            sign = -sign;
        }
    return sign;
}

static sm_poly cyclotomic(const sm_ring *ring, size_t order, sm_monomial u, sm_monomial v)
{
    size_t degree = 0;
    for (size_t k = 1; k <= order; k++)
        if (order % k == 0)
            degree += (size_t)moebius(order / k) * k;
    sf_word *series = SM_ZEROS(ring->work, sf_word, degree + 1);
    series[0] = 1;
    for (size_t k = 1; k <= degree; k++) {
        int power = order % k == 0 ? moebius(order / k) : 0;
        for (size_t i = degree; power > 0 && i >= k; i--)
            series[i] -= series[i - k];
        for (size_t i = k; power < 0 && i <= degree; i++)
            series[i] += series[i - k];
    }
    sm_poly f = sm_new_poly(ring, degree + 1);
    f.length = 0;
    for (size_t i = 0; i <= degree; i++)
        if (series[i] != 0) {
            sm_monomial m = {{u.words[0] * (degree - i) + v.words[0] * i, u.words[1] * (degree - i) + v.words[1] * i}};
            f.terms[f.length++] = (sm_term){m, series[i]};
        }
    return f;
}

bool sm_split_cyclotomic(const sm_ring *ring, const sm_piece *piece, sm_pieces *found)
{
    sm_poly rest = piece->poly;
    if (ring->field || rest.length != 2 || rest.terms[0].coefficient != 1 || sm_magnitude(rest.terms[1].coefficient) != 1)
        return false;
    sm_monomial u = rest.terms[0].monomial, v = rest.terms[1].monomial;
    size_t n = 0;
    for (size_t variable = 0; variable < ring->variables; variable++)
        n = sm_word_gcd(sm_exponent(ring, sm_times(u, v), variable), n);
    if (n > MOST_ORDER)
        sm_leave(ring->work, SF_DECLINED);
    for (size_t k = 0; k < 2; k++)
        u.words[k] /= n, v.words[k] /= n;
    bool is_sum = rest.terms[1].coefficient == 1;
    size_t last = is_sum ? 2 * n : n;
    /* The largest go first, which keeps the quotients short. */
    for (size_t order = last; order > 0; order--)
        if (last % order == 0 && !(is_sum && n % order == 0)) {
            sm_spend(ring->work, 20 * (double)order);
            sm_poly factor = cyclotomic(ring, order, u, v);
            rest = sm_quotient(ring, rest, factor);
            sm_add_piece(ring, found, piece, factor)->is_irreducible = true;
        }
    if (!sm_is_constant(rest))
        sm_leave(ring->work, SF_DECLINED);
    return true;
}
