/* A substitution as look-up tables, applied to a chunk of terms at a time. */
#ifndef SF_SUBSTITUTION_H
#define SF_SUBSTITUTION_H

#include "evaluation/windows.h"
#include "field/vectors.h"
#include "include/evaluation.h"

typedef struct {
    const sf_terms *terms;
    const sf_substitution *substitution;
    const sf_field *field;
    sf_windows windows;
    sf_word *starts, *ratios; /* by window entry; no ratios if the substitution has none */
    sf_word *places;          /* by window entry: row << 32 | column; NULL for a table of one cell */
    uint32_t *column_cells;   /* the first cell of each sum of the windows' columns */
} sf_tables;

/* The results for up to SF_CHUNK terms. */
typedef struct {
    sf_word *starts, *ratios, *spare;
    uint32_t *cells;
} sf_chunk;

SF_CHECKED sf_status sf_tabulate(sf_tables *tables, const sf_terms *terms, const sf_substitution *substitution,
                                 sf_scratch *scratch, const sf_field *field);

sf_chunk sf_take_chunk(sf_scratch *scratch, const sf_field *field);

/* Overflows if a term falls outside the rows. */
SF_CHECKED sf_status sf_substitute_chunk(const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);

/* Adds the terms' starts to `sum`, for a substitution without ratios. */
SF_CHECKED sf_status sf_add_starts(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables);

#endif
