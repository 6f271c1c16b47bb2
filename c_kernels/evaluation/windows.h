/* A term's exponents as a few windows of bits, so that any additive or multiplicative function of the exponents
 * is a sum or product of one table entry for each window. */
#ifndef SF_WINDOWS_H
#define SF_WINDOWS_H

#include "include/terms.h"
#include "runtime/runtime.h"

/* Terms are handled this many at a time, and handed to threads in spans of several such chunks. */
enum { SF_CHUNK = 256, SF_SPAN = 32 * SF_CHUNK };

typedef struct {
    size_t word, shift, bits;
    size_t offset; /* of its 2^bits entries in a table */
    bool opens_word;
} sf_window;

typedef struct {
    sf_window *windows; /* from the least significant in the lex order to the most */
    size_t count, entries;
} sf_windows;

/* Windows as wide as the number of terms repays. There must be a variable. */
SF_CHECKED sf_status sf_cut_windows(sf_windows *out, const sf_terms *terms, size_t exponent_bits, sf_scratch *scratch);

/* The variable that owns a bit of a window, with the bit's place in its exponent. */
size_t sf_owner_of_bit(size_t *place, const sf_window *window, size_t bit, const sf_terms *terms);

/* The table of weights . m, shifted left and wrapping around. */
void sf_tabulate_weights(sf_word *table, const int64_t *weights, size_t shift, const sf_windows *windows,
                         const sf_terms *terms);

static inline sf_word sf_key_of(sf_word word, const sf_window *window)
{
    return word >> window->shift & (((sf_word)1 << window->bits) - 1);
}

/* The bits in which n words differ, that lie `stride` apart. */
sf_word sf_varying_bits(const sf_word *column, size_t n, size_t stride);

typedef struct {
    uint32_t values[SF_CHUNK];
    sf_word varying; /* the bits of the current word in which the terms differ */
} sf_keys;

/* The values of a window in n terms, and whether they differ. If they do not, only the first is written.
 * A chunk's windows must be read in order. */
bool sf_read_keys(sf_keys *keys, const sf_window *window, size_t first, size_t n, const sf_terms *terms);

#endif
