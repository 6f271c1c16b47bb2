/* Applying the tables of a substitution. Sorted terms share their leading windows with their neighbours, and a window
 * on which a whole chunk agrees is looked up once. */
#include "evaluation/substitution.h"

/* Copies out the entries of `keys`, and adds their places. The last three arguments are constants once inlined. */
static SF_ALWAYS_INLINE void read_entries(sf_word *restrict starts, sf_word *restrict ratios, sf_word *restrict places,
                                          const sf_word *restrict entries, const uint32_t *restrict keys, size_t n,
                                          const size_t words, const bool has_ratios, const bool has_places)
{
    const size_t stride = sf_entry_words(words, has_ratios, has_places);
    SF_UNROLL
    for (size_t i = 0; i < n; i++) {
        const sf_word *entry = entries + keys[i] * stride;
        for (size_t w = 0; w < words; w++) {
            starts[i * words + w] = entry[w];
            if (has_ratios)
                ratios[i * words + w] = entry[words + w];
        }
        if (has_places)
            places[i] += entry[stride - 1];
    }
}

static void read_window(sf_word *starts, sf_word *ratios, sf_word *places, const sf_window *window,
                        const uint32_t *keys, size_t n, const sf_tables *tables)
{
    const size_t words = tables->field->words;
    const bool has_ratios = tables->has_ratios, has_places = tables->has_places;
    const sf_word *entries = tables->entries + window->offset * sf_entry_words(words, has_ratios, has_places);
    if (words > 1)
        read_entries(starts, ratios, places, entries, keys, n, words, has_ratios, has_places);
    else if (has_ratios && has_places)
        read_entries(starts, ratios, places, entries, keys, n, 1, true, true);
    else if (has_ratios)
        read_entries(starts, ratios, places, entries, keys, n, 1, true, false);
    else if (has_places)
        read_entries(starts, ratios, places, entries, keys, n, 1, false, true);
    else
        read_entries(starts, ratios, places, entries, keys, n, 1, false, false);
}

static void read_coefficients(sf_word *out, size_t first, size_t n, const sf_tables *tables)
{
    const sf_terms *terms = tables->terms;
    const sf_field *field = tables->field;
    if (terms->coefficients == NULL)
        sf_set_one(out, n, field);
    else if (tables->substitution->coefficients_in_field)
        sf_copy(out, SF_AT(terms->coefficients, first, field), n, field);
    else
        field->ops->from_integers(out, terms->coefficients + first * terms->limbs, terms->limbs, n, field);
}

/* Each term's start, ratio and place, but for the part that they all have in `common`. */
static sf_status read_terms(const sf_chunk *chunk, sf_word *places, sf_common *common, size_t first, size_t n,
                            const sf_tables *tables)
{
    const sf_field *field = tables->field;
    const bool additive = tables->substitution->additive;
    sf_word *more_starts = chunk->spare, *more_ratios = SF_AT(chunk->spare, n, field);
    sf_copy(common->start, tables->common.start, 1, field);
    sf_copy(common->ratio, tables->common.ratio, 1, field);
    common->place = tables->common.place;
    read_coefficients(chunk->starts, first, n, tables);
    if (tables->has_places)
        memset(places, 0, n * sizeof(sf_word));
    bool has_own_ratios = false;
    sf_keys keys;
    for (size_t k = 0; k < tables->windows.count; k++) {
        const sf_window *window = &tables->windows.windows[k];
        const bool differ = sf_read_keys(&keys, window, first, n, tables->terms);
        const bool starts_ratios = differ && !has_own_ratios;
        const size_t count = differ ? n : 1;
        sf_word *starts = differ ? chunk->starts : common->start, *ratios = differ ? chunk->ratios : common->ratio;
        read_window(more_starts, starts_ratios ? ratios : more_ratios, differ ? places : &common->place, window,
                    keys.values, count, tables);
        sf_multiply(starts, starts, more_starts, count, field);
        if (tables->has_ratios && !starts_ratios)
            (additive ? sf_add : sf_multiply)(ratios, ratios, more_ratios, count, field);
        has_own_ratios |= differ;
        SF_TRY(sf_poll(4 * count * field->words * field->words));
    }
    if (tables->has_ratios && !has_own_ratios)
        (additive ? sf_set_zero : sf_set_one)(chunk->ratios, n, field);
    return sf_poll(n * field->words * (field->words + tables->terms->limbs));
}

static sf_status find_cells(uint32_t *restrict cells, const sf_word *places, sf_word common, size_t n,
                            const sf_tables *tables)
{
    const uint32_t rows = (uint32_t)tables->substitution->rows, *column_cells = tables->column_cells;
    uint32_t outside = 0;
    for (size_t i = 0; i < n; i++) {
        cells[i] = (uint32_t)((places[i] + common) >> 32);
        outside |= cells[i] >= rows;
    }
    if (tables->substitution->columns > 1) {
        column_cells += (uint32_t)common;
        SF_UNROLL
        for (size_t i = 0; i < n; i++)
            cells[i] += column_cells[(uint32_t)places[i]];
    }
    return outside ? SF_OVERFLOW : SF_OK;
}

sf_status sf_substitute_chunk(const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    const sf_field *field = tables->field;
    sf_word places[SF_CHUNK];
    sf_common common;
    const bool wants_cells = tables->has_places && chunk->cells != NULL;
    if (tables->montgomery.p != 0) {
        SF_TRY(sf_montgomery_chunk(chunk, places, first, n, tables));
        return wants_cells ? find_cells(chunk->cells, places, 0, n, tables) : SF_OK;
    }
    SF_TRY(read_terms(chunk, places, &common, first, n, tables));
    sf_scale(chunk->starts, SF_SET, chunk->starts, common.start, n, 1, field);
    if (tables->has_ratios && tables->substitution->additive) {
        sf_repeat(chunk->spare, common.ratio, n, field);
        sf_add(chunk->ratios, chunk->ratios, chunk->spare, n, field);
    } else if (tables->has_ratios) {
        sf_scale(chunk->ratios, SF_SET, chunk->ratios, common.ratio, n, 1, field);
    }
    return wants_cells ? find_cells(chunk->cells, places, common.place, n, tables) : SF_OK;
}

sf_status sf_add_starts(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    if (tables->montgomery.p != 0)
        return sf_montgomery_sum(sum, chunk, first, n, tables);
    sf_common common;
    SF_TRY(read_terms(chunk, NULL, &common, first, n, tables));
    sf_repeat(chunk->spare, common.start, n, tables->field);
    sf_sum_products(sum, SF_ADD, (sf_products){chunk->starts, chunk->spare, 1, 1, n, 1, 1}, tables->field);
    return SF_OK;
}

sf_chunk sf_take_chunk(sf_scratch *scratch, const sf_field *field)
{
    sf_word *elements = sf_take_elements(scratch, 4 * SF_CHUNK, field);
    uint32_t *cells = sf_take(scratch, SF_CHUNK, sizeof(uint32_t));
    if (scratch->failed)
        return (sf_chunk){0};
    return (sf_chunk){elements, SF_AT(elements, SF_CHUNK, field), SF_AT(elements, 2 * SF_CHUNK, field), cells};
}

sf_status sf_substitute(sf_word *starts, sf_word *ratios, uint32_t *cells, size_t first, size_t n, const sf_terms *terms,
                        const sf_substitution *substitution, const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_tables tables;
    sf_chunk chunk = sf_take_chunk(&scratch, field);
    sf_status status = sf_tabulate(&tables, terms, substitution, &scratch, field);
    for (size_t done = 0; status == SF_OK && done < n; done += SF_CHUNK) {
        chunk.starts = SF_AT(starts, done, field);
        chunk.ratios = SF_AT(ratios, done, field);
        chunk.cells = tables.has_places ? cells + done : NULL;
        status = sf_substitute_chunk(&chunk, first + done, sf_min(SF_CHUNK, n - done), &tables);
    }
    return sf_release(&scratch, status);
}
