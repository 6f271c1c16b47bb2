#include "include/lattice.h"
#include "runtime/wide.h"

size_t sf_centered_multiple(int64_t *out, const sf_word *residues, size_t n, sf_word scale, sf_word quotient,
                            sf_word modulus)
{
    size_t largest = 0;
    sf_word height = 0;
    for (size_t i = 0; i < n; i++) {
        sf_word value = residues[i] * scale - sf_wide_product(residues[i], quotient).high * modulus;
        value -= value >= modulus ? modulus : 0;
        sf_word opposite = modulus - value, magnitude = value <= opposite ? value : opposite;
        out[i] = (int64_t)value - (value <= opposite ? 0 : (int64_t)modulus);
        if (magnitude > height) {
            height = magnitude;
            largest = i;
        }
    }
    return largest;
}
