#include "include/integers.h"
#include "integers/limbs.h"

#include <string.h>

enum { BLOCK = 4096 };

size_t sf_signed_bits(const sf_word *integers, size_t limbs, size_t n)
{
    for (size_t k = limbs; k-- > 0;) {
        sf_word seen = 0;
        if (limbs == 1)
            for (size_t i = 0; i < n; i++)
                seen |= integers[i] ^ sf_sign_fill(integers[i]);
        else
            for (size_t i = 0; i < n; i++)
                seen |= integers[i * limbs + k] ^ sf_sign_fill(integers[i * limbs + limbs - 1]);
        if (seen != 0)
            return 64 * k + sf_word_length(seen) + 1;
    }
    return 1;
}

void sf_resize_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n)
{
    if (out_limbs == 1)
        for (size_t i = 0; i < n; i++)
            out[i] = integers[i * limbs];
    else
        for (size_t i = 0; i < n; i++)
            sf_limbs_resize(out + i * out_limbs, out_limbs, integers + i * limbs, limbs);
}

sf_status sf_negate_integers(sf_word *out, const sf_word *integers, size_t limbs, size_t n)
{
    for (size_t first = 0, step = BLOCK / limbs + 1; first < n; first += step) {
        const size_t end = sf_min(first + step, n);
        if (limbs == 1)
            for (size_t i = first; i < end; i++)
                out[i] = 0 - integers[i];
        else if (limbs == 2) /* a constant length unrolls */
            for (size_t i = first; i < end; i++)
                sf_limbs_with_sign(out + 2 * i, 2, integers + 2 * i, 2, UINT64_MAX);
        else
            for (size_t i = first; i < end; i++)
                sf_limbs_with_sign(out + i * limbs, limbs, integers + i * limbs, limbs, UINT64_MAX);
        SF_TRY(sf_poll(step * limbs));
    }
    return SF_OK;
}

sf_status sf_scale_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n,
                            const sf_word *factors, size_t factor_limbs, size_t step)
{
    if (out_limbs == 1) {
        for (size_t i = 0; i < n; i++)
            out[i] = integers[i * limbs] * factors[i * step * factor_limbs];
        return sf_poll(n);
    }
    sf_scratch scratch = {0};
    sf_word *a = sf_take(&scratch, limbs + factor_limbs, sizeof(sf_word));
    sf_status status = scratch.failed ? SF_NO_MEMORY : SF_OK;
    for (size_t i = 0; i < n && status == SF_OK; i++, out += out_limbs) {
        sf_word *b = a + limbs;
        sf_word sign = sf_limbs_magnitude(a, integers + i * limbs, limbs) ^
                       sf_limbs_magnitude(b, factors + i * step * factor_limbs, factor_limbs);
        memset(out, 0, out_limbs * sizeof(sf_word));
        status = sf_limbs_add_product(out, out_limbs, a, sf_limbs_used(a, limbs), b, sf_limbs_used(b, factor_limbs), sign);
        if (status == SF_OK)
            status = sf_poll(limbs * factor_limbs + 16);
    }
    return sf_release(&scratch, status);
}

static size_t divide_words(sf_word *out, const sf_word *integers, size_t n, sf_word value)
{
    sf_word_divisor divisor = sf_prepare_word_divisor(value);
    for (size_t i = 0; i < n; i++) {
        sf_word sign = sf_sign_fill(integers[i]), quotient = sf_word_quotient((integers[i] ^ sign) - sign, divisor);
        if (quotient > divisor.largest_quotient)
            return i;
        if (out != NULL)
            out[i] = (quotient ^ sign) - sign;
    }
    return n;
}

static sf_status divide_long(sf_word *out, size_t *done, const sf_word *integers, size_t n, sf_divisor *divisor)
{
    size_t limbs = divisor->longest;
    for (*done = 0; *done < n; ++*done, integers += limbs) {
        SF_TRY(sf_limbs_divide(divisor, integers));
        if (sf_limbs_used(divisor->remainder, divisor->limbs) != 0)
            break;
        if (out != NULL)
            sf_limbs_with_sign(out + *done * limbs, limbs, divisor->quotient, limbs, sf_sign_fill(integers[limbs - 1]));
        SF_TRY(sf_poll(8 * limbs));
    }
    return SF_OK;
}

sf_status sf_divide_integers(sf_word *out, size_t *done, const sf_word *integers, size_t limbs, size_t n,
                             const sf_word *divisor, size_t divisor_limbs)
{
    if (limbs == 1 && divisor_limbs == 1) {
        *done = divide_words(out, integers, n, divisor[0]);
        return sf_poll(*done);
    }
    sf_scratch scratch = {0};
    sf_divisor prepared;
    sf_prepare_divisor(&prepared, divisor, divisor_limbs, limbs, &scratch);
    return sf_release(&scratch, scratch.failed ? SF_NO_MEMORY : divide_long(out, done, integers, n, &prepared));
}

/* Barrett reduction, for a modulus below 2^63. */
static void reduce_words(sf_word *out, const sf_word *integers, size_t n, sf_word modulus)
{
    sf_word reciprocal = UINT64_MAX / modulus;
    for (size_t i = 0; i < n; i++) {
        sf_word sign = sf_sign_fill(integers[i]), a = integers[i] ^ sign;
        sf_word rest = a - sf_wide_product(a, reciprocal).high * modulus;
        rest -= rest >= modulus ? modulus : 0;
        out[i] = (rest ^ sign) + (modulus & sign);
    }
}

sf_status sf_reduce_integers(sf_word *out, size_t out_limbs, const sf_word *integers, size_t limbs, size_t n,
                             const sf_word *modulus, size_t modulus_limbs)
{
    if (limbs == 1 && out_limbs == 1 && modulus_limbs == 1 && modulus[0] >> 63 == 0) {
        for (size_t i = 0; i < n; i += BLOCK) {
            reduce_words(out + i, integers + i, sf_min(BLOCK, n - i), modulus[0]);
            SF_TRY(sf_poll(4 * sf_min(BLOCK, n - i)));
        }
        return SF_OK;
    }
    sf_scratch scratch = {0};
    sf_divisor prepared;
    sf_prepare_divisor(&prepared, modulus, modulus_limbs, limbs, &scratch);
    sf_status status = scratch.failed ? SF_NO_MEMORY : SF_OK;
    for (size_t i = 0; i < n && status == SF_OK; i++) {
        status = sf_limbs_reduce(out + i * out_limbs, out_limbs, integers + i * limbs, &prepared);
        if (status == SF_OK)
            status = sf_poll(8 * (limbs + modulus_limbs));
    }
    return sf_release(&scratch, status);
}
