#include "number_field/algebra.h"

bool nf_is_zero(const sf_word *coordinates, size_t count)
{
    while (count > 0 && coordinates[count - 1] == 0)
        count--;
    return count == 0;
}

/* Sets the matrix to c, c t, c t^2, ..., or to their negatives. */
static void set_matrix(const nf_algebra *ring, const sf_word *c, bool negate)
{
    const sm_field *field = &ring->field;
    const size_t d = ring->degree;
    for (size_t j = 0; j < d; j++)
        ring->matrix[j] = negate ? sm_negate(field, c[j]) : c[j];
    for (sf_word *row = ring->matrix; row < ring->matrix + (d - 1) * d; row += d)
        for (size_t j = 0; j < d; j++)
            row[d + j] = sm_sub(field, j ? row[j - 1] : 0, sm_mul(field, row[d - 1], ring->minimal[j]));
}

static sf_status apply_matrix(const nf_algebra *ring, sf_word *out, const sf_word *a, size_t length, bool add)
{
    const sm_field field = ring->field;
    const size_t d = ring->degree;
    for (size_t i = 0; i < length; i++, a += d, out += d) {
        for (size_t j = 0; j < d; j++)
            ring->sums[j] = sm_sum_of(&field, add ? out[j] : 0);
        for (size_t j = 0; j < d; j++)
            sm_accumulate(&field, ring->sums, a[j], ring->matrix + j * d, d);
        sm_collect(&field, out, ring->sums, d);
    }
    return sf_poll(2 * (length + 1) * d * d);
}

sf_status nf_add_multiple(const nf_algebra *ring, sf_word *out, const sf_word *a, size_t length, const sf_word *c,
                          bool subtract)
{
    if (nf_is_zero(c, ring->degree))
        return SF_OK;
    set_matrix(ring, c, subtract);
    return apply_matrix(ring, out, a, length, true);
}

sf_status nf_scale(const nf_algebra *ring, sf_word *out, const sf_word *a, size_t length, const sf_word *c)
{
    set_matrix(ring, c, false);
    return apply_matrix(ring, out, a, length, false);
}

/* A remainder in GF(p)[t] that is `multiplier` times the element to be inverted, modulo m. */
typedef struct {
    sf_word *value, *multiplier;
    size_t length;
} remainder_of_m;

static void trim(remainder_of_m *r)
{
    while (r->length > 0 && r->value[r->length - 1] == 0)
        r->length--;
}

/* a = x a - y t^shift b */
static void eliminate(const sm_field *field, sf_word *a, const sf_word *b, size_t n, sf_word x, sf_word y, size_t shift)
{
    for (size_t i = 0; i < n; i++)
        a[i] = sm_sub(field, sm_mul(field, x, a[i]), i < shift ? 0 : sm_mul(field, y, b[i - shift]));
}

/* By the extended algorithm of Euclid, with one division at the end. NULL if there is no inverse. */
static const sf_word *inverse(const nf_algebra *ring, const sf_word *c)
{
    const sm_field *field = &ring->field;
    const size_t d = ring->degree, n = d + 1;
    sf_word *spare = memset(ring->spare, 0, 4 * n * sizeof(sf_word));
    remainder_of_m a = {spare, spare + n, n}, b = {spare + 2 * n, spare + 3 * n, d};
    memcpy(a.value, ring->minimal, d * sizeof(sf_word));
    memcpy(b.value, c, d * sizeof(sf_word));
    a.value[d] = b.multiplier[0] = field->one;
    for (trim(&b); b.length > 1;) {
        const sf_word x = b.value[b.length - 1], y = a.value[a.length - 1];
        eliminate(field, a.value, b.value, a.length, x, y, a.length - b.length);
        eliminate(field, a.multiplier, b.multiplier, d, x, y, a.length - b.length);
        trim(&a);
        if (a.length < b.length) {
            const remainder_of_m shorter = a;
            a = b, b = shorter;
        }
    }
    if (b.length == 0)
        return NULL;
    const sf_word scale = sm_invert(field, b.value[0]);
    for (size_t i = 0; i < d; i++)
        b.multiplier[i] = sm_mul(field, b.multiplier[i], scale);
    return b.multiplier;
}

sf_status nf_divide(const nf_algebra *ring, sf_word *a, size_t a_length, const sf_word *b, size_t b_length)
{
    const size_t d = ring->degree;
    for (size_t i = 0; i + b_length <= a_length; i++)
        SF_TRY(nf_add_multiple(ring, a + (i + 1) * d, b + d, b_length - 1, a + i * d, true));
    return SF_OK;
}

sf_status nf_gcd(const nf_algebra *ring, sf_word **gcd, size_t *length, sf_word *a, size_t a_length, sf_word *b,
                 size_t b_length)
{
    const size_t d = ring->degree;
    while (b_length > 0) {
        const sf_word *scale = inverse(ring, b);
        if (scale == NULL)
            return SF_DECLINED;
        SF_TRY(nf_scale(ring, b, b, b_length, scale));
        SF_TRY(nf_divide(ring, a, a_length, b, b_length));
        size_t left = sf_min(a_length, b_length - 1);
        sf_word *rest = a + (a_length - left) * d;
        while (left > 0 && nf_is_zero(rest, d))
            rest += d, left--;
        a = b, a_length = b_length;
        b = rest, b_length = left;
    }
    *gcd = a, *length = a_length;
    return SF_OK;
}
