#include "evaluation/substitution.h"

/* Tabulates values^m, or the sum of values * m. Bits come in rising order, so each squares or doubles the last. */
static void tabulate_values(sf_word *table, const sf_word *values, bool additive, const sf_tables *tables)
{
    const sf_field *field = tables->field;
    sf_word of_bit[SF_MOST_WORDS];
    for (size_t k = 0; k < tables->windows.count; k++) {
        const sf_window *window = &tables->windows.windows[k];
        sf_word *entries = SF_AT(table, window->offset, field);
        (additive ? sf_set_zero : sf_set_one)(entries, 1, field);
        for (size_t bit = 0, known = 1, place; bit < window->bits; bit++, known *= 2) {
            size_t variable = sf_owner_of_bit(&place, window, bit, tables->terms);
            if (place == 0)
                sf_copy(of_bit, SF_AT(values, variable, field), 1, field);
            else
                (additive ? sf_add : sf_multiply)(of_bit, of_bit, of_bit, 1, field);
            sf_word *upper = SF_AT(entries, known, field);
            if (additive) {
                sf_copy_rows(upper, 1, of_bit, 0, known, 1, field);
                sf_add(upper, upper, entries, known, field);
            } else {
                sf_scale(upper, SF_SET, entries, of_bit, known, 1, field);
            }
        }
    }
}

static sf_word residue(int64_t value, size_t modulus)
{
    int64_t remainder = value % (int64_t)modulus;
    return (sf_word)(remainder < 0 ? remainder + (int64_t)modulus : remainder);
}

static sf_status tabulate_places(sf_tables *tables, sf_scratch *scratch)
{
    const sf_substitution *substitution = tables->substitution;
    const sf_windows *windows = &tables->windows;
    const size_t columns = substitution->columns, first_entries = (size_t)1 << windows->windows[0].bits;
    if (substitution->rows > UINT32_MAX / columns || windows->count > UINT32_MAX / columns)
        return SF_OVERFLOW;
    sf_word *of_columns = sf_take(scratch, windows->entries, sizeof(sf_word));
    tables->places = sf_take(scratch, windows->entries, sizeof(sf_word));
    tables->column_cells = sf_take(scratch, windows->count * columns, sizeof(uint32_t));
    if (scratch->failed)
        return SF_NO_MEMORY;
    if (substitution->row_weights != NULL)
        sf_tabulate_weights(tables->places, substitution->row_weights, 32, windows, tables->terms);
    if (substitution->column_weights != NULL)
        sf_tabulate_weights(of_columns, substitution->column_weights, 0, windows, tables->terms);
    for (size_t i = 0; i < first_entries; i++) {
        tables->places[i] += (sf_word)substitution->row_offset << 32;
        of_columns[i] += (sf_word)substitution->column_offset;
    }
    for (size_t i = 0; columns > 1 && i < windows->entries; i++)
        tables->places[i] |= of_columns[i] < columns ? of_columns[i] : residue((int64_t)of_columns[i], columns);
    for (size_t k = 0; k < windows->count; k++)
        for (size_t column = 0; column < columns; column++)
            tables->column_cells[k * columns + column] = (uint32_t)(column * substitution->rows);
    return SF_OK;
}

static void gather(sf_word *out, const sf_word *table, sf_window window, const sf_word *exponents, size_t n,
                   const sf_tables *tables)
{
    const size_t words = tables->terms->words;
    const sf_field *field = tables->field;
    const sf_word *entries = SF_AT(table, window.offset, field);
    if (field->words == 1)
        for (size_t i = 0; i < n; i++)
            out[i] = entries[sf_window_value(&window, exponents + i * words)];
    else
        for (size_t i = 0; i < n; i++)
            sf_copy(SF_AT(out, i, field), SF_AT(entries, sf_window_value(&window, exponents + i * words), field), 1,
                    field);
}

static void substitute_values(const sf_chunk *chunk, size_t first, size_t n, size_t windows, const sf_tables *tables)
{
    const sf_terms *terms = tables->terms;
    const sf_field *field = tables->field;
    const sf_word *exponents = terms->exponents + first * terms->words;
    if (terms->coefficients == NULL)
        sf_set_one(chunk->starts, n, field);
    else if (tables->substitution->coefficients_in_field)
        sf_copy(chunk->starts, SF_AT(terms->coefficients, first, field), n, field);
    else
        field->ops->from_integers(chunk->starts, terms->coefficients + first * terms->limbs, terms->limbs, n, field);
    for (size_t k = 0; k < windows; k++) {
        gather(chunk->spare, tables->starts, tables->windows.windows[k], exponents, n, tables);
        sf_multiply(chunk->starts, chunk->starts, chunk->spare, n, field);
        if (tables->ratios == NULL)
            continue;
        gather(k == 0 ? chunk->ratios : chunk->spare, tables->ratios, tables->windows.windows[k], exponents, n, tables);
        if (k > 0)
            (tables->substitution->additive ? sf_add : sf_multiply)(chunk->ratios, chunk->ratios, chunk->spare, n, field);
    }
}

static sf_status substitute_cells(uint32_t *cells, size_t first, size_t n, const sf_tables *tables)
{
    const size_t words = tables->terms->words, rows = tables->substitution->rows;
    const sf_word *exponents = tables->terms->exponents + first * words;
    sf_word places[SF_CHUNK];
    memset(places, 0, n * sizeof(sf_word));
    for (size_t k = 0; k < tables->windows.count; k++) {
        const sf_window window = tables->windows.windows[k];
        const sf_word *entries = tables->places + window.offset;
        for (size_t i = 0; i < n; i++)
            places[i] += entries[sf_window_value(&window, exponents + i * words)];
    }
    for (size_t i = 0; i < n; i++) {
        if (places[i] >> 32 >= rows)
            return SF_OVERFLOW;
        cells[i] = tables->column_cells[(uint32_t)places[i]] + (uint32_t)(places[i] >> 32);
    }
    return SF_OK;
}

static sf_status poll_after(size_t n, const sf_tables *tables)
{
    size_t words = tables->field->words;
    return sf_poll(n * words * (4 * words * tables->windows.count + tables->terms->limbs));
}

sf_status sf_substitute_chunk(const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    substitute_values(chunk, first, n, tables->windows.count, tables);
    if (tables->places != NULL)
        SF_TRY(substitute_cells(chunk->cells, first, n, tables));
    return poll_after(n, tables);
}

sf_status sf_add_starts(sf_word *sum, const sf_chunk *chunk, size_t first, size_t n, const sf_tables *tables)
{
    const size_t last = tables->windows.count - 1;
    const sf_word *exponents = tables->terms->exponents + first * tables->terms->words;
    substitute_values(chunk, first, n, last, tables);
    gather(chunk->spare, tables->starts, tables->windows.windows[last], exponents, n, tables);
    sf_sum_products(sum, SF_ADD, (sf_products){chunk->starts, chunk->spare, 1, 1, n, 1, 1}, tables->field);
    return poll_after(n, tables);
}

/* Every term takes one entry of the first window, so dividing those divides them all. */
static sf_status divide_by_term(const sf_tables *tables, size_t index)
{
    const sf_field *field = tables->field;
    const size_t entries = (size_t)1 << tables->windows.windows[0].bits;
    sf_word start[SF_MOST_WORDS], ratio[SF_MOST_WORDS], spare[SF_MOST_WORDS];
    substitute_values(&(sf_chunk){start, ratio, spare, NULL}, index, 1, tables->windows.count, tables);
    SF_TRY(sf_invert_all(start, start, 1, field));
    sf_scale(tables->starts, SF_SET, tables->starts, start, entries, 1, field);
    if (tables->ratios == NULL)
        return SF_OK;
    if (tables->substitution->additive) {
        for (size_t i = 0; i < entries; i++)
            sf_subtract(SF_AT(tables->ratios, i, field), SF_AT(tables->ratios, i, field), ratio, 1, field);
        return SF_OK;
    }
    SF_TRY(sf_invert_all(ratio, ratio, 1, field));
    sf_scale(tables->ratios, SF_SET, tables->ratios, ratio, entries, 1, field);
    return SF_OK;
}

sf_status sf_tabulate(sf_tables *tables, const sf_terms *terms, const sf_substitution *substitution,
                      sf_scratch *scratch, const sf_field *field)
{
    *tables = (sf_tables){.terms = terms, .substitution = substitution, .field = field};
    SF_TRY(sf_cut_windows(&tables->windows, terms, substitution->exponent_bits, scratch));
    tables->starts = sf_take_elements(scratch, tables->windows.entries, field);
    if (substitution->ratios != NULL)
        tables->ratios = sf_take_elements(scratch, tables->windows.entries, field);
    if (scratch->failed)
        return SF_NO_MEMORY;
    tabulate_values(tables->starts, substitution->starts, false, tables);
    if (substitution->ratios != NULL)
        tabulate_values(tables->ratios, substitution->ratios, substitution->additive, tables);
    if (substitution->rows > 1 || substitution->columns > 1)
        SF_TRY(tabulate_places(tables, scratch));
    return substitution->divisor < 0 ? SF_OK : divide_by_term(tables, (size_t)substitution->divisor);
}

sf_chunk sf_take_chunk(sf_scratch *scratch, const sf_field *field)
{
    sf_word *elements = sf_take_elements(scratch, 3 * SF_CHUNK, field);
    uint32_t *cells = sf_take(scratch, SF_CHUNK, sizeof(uint32_t));
    if (scratch->failed)
        return (sf_chunk){0};
    return (sf_chunk){elements, SF_AT(elements, SF_CHUNK, field), SF_AT(elements, 2 * SF_CHUNK, field), cells};
}

sf_status sf_substitute(sf_word *starts, sf_word *ratios, uint32_t *cells, const sf_terms *terms,
                        const sf_substitution *substitution, const sf_field *field)
{
    sf_scratch scratch = {0};
    sf_tables tables;
    sf_chunk chunk = sf_take_chunk(&scratch, field);
    sf_status status = sf_tabulate(&tables, terms, substitution, &scratch, field);
    for (size_t first = 0; status == SF_OK && first < terms->length; first += SF_CHUNK) {
        chunk.starts = SF_AT(starts, first, field);
        chunk.ratios = ratios == NULL ? chunk.ratios : SF_AT(ratios, first, field);
        chunk.cells = cells == NULL ? chunk.cells : cells + first;
        status = sf_substitute_chunk(&chunk, first, sf_min(SF_CHUNK, terms->length - first), &tables);
    }
    return sf_release(&scratch, status);
}
