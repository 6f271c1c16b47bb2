/* Chinese remainders for whole vectors: the step of Garner's algorithm that lengthens them, and centring. */
#include "include/integers.h"
#include "integers/limbs.h"

sf_status sf_add_multiples(sf_word *totals, size_t limbs, const sf_word *multipliers, size_t n, const sf_word *modulus,
                           size_t modulus_limbs)
{
    for (size_t i = 0; i < n; i++) {
        SF_TRY(sf_limbs_add_product(totals + i * limbs, limbs, multipliers + i, 1, modulus, modulus_limbs, 0));
        SF_TRY(sf_poll(limbs + 8));
    }
    return SF_OK;
}

static bool exceeds(const sf_word *a, const sf_word *b, size_t limbs)
{
    while (limbs > 1 && a[limbs - 1] == b[limbs - 1])
        limbs--;
    return a[limbs - 1] > b[limbs - 1];
}

static sf_status center(sf_word *residues, size_t *largest, size_t limbs, size_t n, const sf_word *modulus,
                        sf_word *opposite, sf_word *height)
{
    *largest = 0;
    for (size_t i = 0; i < n; i++, residues += limbs) {
        sf_limbs_resize(opposite, limbs, modulus, limbs);
        sf_limbs_add(opposite, limbs, residues, limbs, UINT64_MAX);
        const bool is_negative = exceeds(residues, opposite, limbs);
        const sf_word *magnitude = is_negative ? opposite : residues;
        if (exceeds(magnitude, height, limbs)) {
            sf_limbs_resize(height, limbs, magnitude, limbs);
            *largest = i;
        }
        if (is_negative)
            sf_limbs_with_sign(residues, limbs, opposite, limbs, UINT64_MAX);
        SF_TRY(sf_poll(4 * limbs + 8));
    }
    return SF_OK;
}

sf_status sf_center_integers(sf_word *residues, size_t *largest, size_t limbs, size_t n, const sf_word *modulus)
{
    sf_scratch scratch = {0};
    sf_word *spare = sf_take(&scratch, 2 * limbs, sizeof(sf_word));
    if (scratch.failed)
        return SF_NO_MEMORY;
    return sf_release(&scratch, center(residues, largest, limbs, n, modulus, spare, spare + limbs));
}
