/* A substitution as look-up tables, applied to a chunk of terms at a time. */
#ifndef SF_SUBSTITUTION_H
#define SF_SUBSTITUTION_H

#include "evaluation/windows.h"
#include "field/vectors.h"
#include "include/evaluation.h"

/* What several terms share of their starts, ratios and places. A place is row << 32 | column. */
typedef struct {
    sf_word start[SF_MOST_WORDS], ratio[SF_MOST_WORDS], place;
} sf_common;

/* For Montgomery's products: 1 / p modulo 2^64, and 2^64 and 2^128 modulo p. */
typedef struct {
    sf_word p, inverse, radix, squared_radix;
} sf_montgomery;

typedef struct {
    const sf_terms *terms;
    const sf_substitution *substitution;
    const sf_field *field;
    sf_windows windows;
    bool has_ratios, has_places;
    sf_word *entries;       /* for each value of each window: a start, a ratio, and at the end a place */
    sf_common common;       /* to all terms: the divisor and the offsets */
    uint32_t *column_cells; /* the first cell of each sum of the windows' columns */
    sf_montgomery montgomery; /* zeros unless the field is that of an odd prime of one word */
} sf_tables;

/* Three words are padded to four, so that an entry lies in one cache line. */
static inline size_t sf_entry_words(size_t words, bool has_ratios, bool has_places)
{
    size_t size = words + has_ratios * words + has_places;
    return size == 3 ? 4 : size;
}

/* The results for up to SF_CHUNK terms, and `spare` room for twice as many elements. */
typedef struct {
    sf_word *starts, *ratios, *spare;
    uint32_t *cells;
} sf_chunk;

SF_CHECKED sf_status sf_tabulate(sf_tables *tables, const sf_terms *terms, const sf_substitution *substitution,
                                 sf_scratch *scratch, const sf_field *field);

sf_chunk sf_take_chunk(sf_scratch *scratch, const sf_field *field);

/* Overflows if a term falls outside the rows. */
SF_CHECKED sf_status sf_substitute_chunk(const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);

/* Adds the terms' starts to `sum`, for a substitution without ratios or places. */
SF_CHECKED sf_status sf_add_starts(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);

/* The same two steps where `tables->montgomery` is set, which is far quicker. The places include the common one. */
void sf_prepare_montgomery(sf_tables *tables);
SF_CHECKED sf_status sf_montgomery_chunk(const sf_chunk *chunk, sf_word *places, size_t first, size_t n,
                                         const sf_tables *tables);
SF_CHECKED sf_status sf_montgomery_sum(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);

/* Whether each cell's sum of starts can be kept unreduced in two words. `sf_add_to_cells` adds terms to such sums, which
 * begin as zeros, and `sf_gather_cells` adds n of them to a table of elements. */
bool sf_has_wide_cells(const sf_tables *tables);
SF_CHECKED sf_status sf_add_to_cells(sf_word *sums, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);
void sf_gather_cells(sf_word *table, const sf_word *sums, size_t n, const sf_tables *tables);

#endif
