/* The new exponents are linear forms that vary little over the terms: a basis that is LLL-reduced (Lenstra, Lenstra and
 * Lovasz 1982) for the covariance of the old ones. Rounding errors can cost a gain, but the basis is exact. */
#include "small/coordinates.h"

#include "small/products.h"

#include <math.h>

/* With more variables the reduction costs more than a lift. The bound on its multipliers keeps the forms in a word. */
enum { MOST_VARIABLES = 16, MOST_ENTRY = 1 << 20, LEAST_GAIN = 2 };

/* The covariance only guides the search, so a sample of this many terms will do. */
enum { SAMPLED_TERMS = 256 };

/* Added to each variance, so that a form that is constant on the terms is short and not zero. */
static const double NUDGE = 1e-3;

typedef struct {
    size_t n;
    double gram[MOST_VARIABLES][MOST_VARIABLES], mu[MOST_VARIABLES][MOST_VARIABLES], squares[MOST_VARIABLES];
    int64_t *forward, *backward;
} reduction;

static void set_covariances(const sm_ring *ring, sm_poly f, const uint8_t *variables, reduction *r)
{
    size_t n = r->n;
    double sums[MOST_VARIABLES] = {0}, exponents[MOST_VARIABLES];
    size_t sampled = sf_min(f.length, SAMPLED_TERMS);
    sm_spend(ring->work, (double)(sampled * n * (n / 2 + 2)));
    for (size_t i = 0; i < n; i++)
        memset(r->gram[i], 0, n * sizeof(double));
    for (size_t k = 0; k < sampled; k++) {
        const sm_term *term = f.terms + (sampled == f.length ? k : sm_random_word(ring->work) % f.length);
        for (size_t i = 0; i < n; i++) {
            sums[i] += exponents[i] = (double)(int64_t)sm_exponent(ring, term->monomial, variables[i]);
            for (size_t j = 0; j <= i; j++)
                r->gram[i][j] += exponents[i] * exponents[j];
        }
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++) {
            r->gram[i][j] += (i == j ? NUDGE : 0) - sums[i] * sums[j] / (double)sampled;
            r->gram[j][i] = r->gram[i][j];
        }
}

/* Form k less `multiple` times form j. False if an entry grows too large. */
static bool subtract_form(reduction *r, size_t k, size_t j, double multiple)
{
    size_t n = r->n;
    if (!(fabs(multiple) < MOST_ENTRY))
        return false;
    bool fits = true;
    for (size_t i = 0; i < n; i++) {
        r->gram[k][i] -= multiple * r->gram[j][i];
        r->forward[k * n + i] -= (int64_t)multiple * r->forward[j * n + i];
        r->backward[i * n + j] += (int64_t)multiple * r->backward[i * n + k];
        fits &= sm_magnitude((sf_word)r->forward[k * n + i]) < MOST_ENTRY;
        fits &= sm_magnitude((sf_word)r->backward[i * n + j]) < MOST_ENTRY;
    }
    r->gram[k][k] -= multiple * r->gram[k][j];
    for (size_t i = 0; i < n; i++)
        r->gram[i][k] = r->gram[k][i];
    for (size_t i = 0; i < j; i++)
        r->mu[k][i] -= multiple * r->mu[j][i];
    r->mu[k][j] -= multiple;
    return fits;
}

#define SWAP(type, a, b) \
    do {                 \
        type kept = a;   \
        a = b, b = kept; \
    } while (0)

static void swap_with_previous(reduction *r, size_t k)
{
    size_t n = r->n;
    for (size_t i = 0; i < n; i++) {
        SWAP(double, r->gram[k][i], r->gram[k - 1][i]);
        SWAP(int64_t, r->forward[k * n + i], r->forward[(k - 1) * n + i]);
        SWAP(int64_t, r->backward[i * n + k], r->backward[i * n + k - 1]);
    }
    for (size_t i = 0; i < n; i++)
        SWAP(double, r->gram[i][k], r->gram[i][k - 1]);
}

/* True if the basis is more than a permutation. */
static bool reduce(sm_work *work, reduction *r)
{
    bool has_changed = false;
    for (size_t k = 0; k < r->n;) {
        sm_spend(work, (double)(k * k + 8 * r->n));
        r->squares[k] = r->gram[k][k];
        for (size_t j = 0; j < k; j++) {
            double product = r->gram[k][j];
            for (size_t i = 0; i < j; i++)
                product -= r->mu[k][i] * r->mu[j][i] * r->squares[i];
            r->mu[k][j] = product / r->squares[j];
            r->squares[k] -= r->mu[k][j] * product;
        }
        if (!(r->squares[k] > 0))
            return false;
        for (size_t j = k; j-- > 0;)
            if (fabs(r->mu[k][j]) > 0.6 && !(has_changed = subtract_form(r, k, j, round(r->mu[k][j]))))
                return false;
        if (k > 0 && r->squares[k] < (0.75 - r->mu[k][k - 1] * r->mu[k][k - 1]) * r->squares[k - 1])
            swap_with_previous(r, k--);
        else
            k++;
    }
    return has_changed;
}

/* False, with the image unset, if its degrees do not fit the ring or their box exceeds `most_volume`. */
static bool transform(const sm_ring *ring, const sm_coordinates *coordinates, const int64_t *matrix, sm_poly f,
                      double most_volume, sm_poly *image)
{
    size_t n = coordinates->count;
    sm_term *terms = sm_new_poly(ring, f.length).terms;
    int64_t *exponents = SM_NEW(ring->work, int64_t, f.length);
    for (size_t t = 0; t < f.length; t++)
        terms[t] = (sm_term){{{0, 0}}, f.terms[t].coefficient};
    for (size_t i = 0; i < n; i++, matrix += n) {
        memset(exponents, 0, f.length * sizeof *exponents);
        for (size_t j = 0; j < n; j++) {
            const int64_t entry = matrix[j];
            sm_spend(ring->work, (double)f.length * (entry != 0));
            const sm_place place = ring->places[coordinates->variables[j]];
            for (size_t t = 0; entry != 0 && t < f.length; t++)
                exponents[t] += entry * (int64_t)sm_exponent_at(place, f.terms + t);
        }
        sm_spend(ring->work, 2 * (double)f.length);
        int64_t low = exponents[0], high = low;
        for (size_t t = 1; t < f.length; t++)
            low = exponents[t] < low ? exponents[t] : low, high = exponents[t] > high ? exponents[t] : high;
        const sm_place place = ring->places[coordinates->variables[i]];
        if (high - low > place.mask / 2 || (most_volume /= (double)(high - low + 1)) < 0.999)
            return false;
        for (size_t t = 0; t < f.length; t++)
            terms[t].monomial.words[place.word] += (sf_word)(exponents[t] - low) << place.shift;
    }
    *image = sm_normalize(ring, sm_collected(ring, terms, f.length)).normal;
    return true;
}

bool sm_compress(const sm_ring *ring, sm_poly f, sm_coordinates *coordinates, sm_poly *compressed)
{
    sm_monomial degrees = sm_extents_of(ring, f).high;
    size_t n = coordinates->count = sm_variables_by_degree(ring, degrees, coordinates->variables);
    if (n < 2 || n > MOST_VARIABLES)
        return false;
    reduction r;
    r.n = n;
    r.forward = coordinates->forward = SM_ZEROS(ring->work, int64_t, n * n);
    r.backward = coordinates->backward = SM_ZEROS(ring->work, int64_t, n * n);
    double volume = 1;
    for (size_t i = 0; i < n; i++) {
        r.forward[i * n + i] = r.backward[i * n + i] = 1;
        volume *= (double)(sm_exponent(ring, degrees, coordinates->variables[i]) + 1);
    }
    set_covariances(ring, f, coordinates->variables, &r);
    return reduce(ring->work, &r) && transform(ring, coordinates, r.forward, f, volume / LEAST_GAIN, compressed);
}

sm_poly sm_expand(const sm_ring *ring, const sm_coordinates *coordinates, sm_poly divisor)
{
    /* It always fits, since its degrees are at most the multiple's. */
    if (!transform(ring, coordinates, coordinates->backward, divisor, INFINITY, &divisor))
        sm_leave(ring->work, SF_DECLINED);
    return divisor;
}
