/* Making the look-up tables of a substitution. */
#include "evaluation/substitution.h"
#include "field/word.h"

/* Tabulates values^m, or the sum of values * m. Bits come in rising order, so each squares or doubles the last. */
static sf_status tabulate_values(sf_word *table, const sf_word *values, bool additive, const sf_tables *tables)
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
                sf_repeat(upper, of_bit, known, field);
                sf_add(upper, upper, entries, known, field);
            } else {
                SF_TRY(sf_scale_all(upper, entries, of_bit, known, 1, field));
            }
        }
    }
    return SF_OK;
}

static sf_word residue(int64_t value, size_t modulus)
{
    int64_t remainder = value % (int64_t)modulus;
    return (sf_word)(remainder < 0 ? remainder + (int64_t)modulus : remainder);
}

/* The table of column_weights . m modulo the number of columns. It starts as zeros. */
static void tabulate_columns(sf_word *table, const sf_tables *tables)
{
    const size_t columns = tables->substitution->columns;
    for (size_t k = 0; k < tables->windows.count; k++) {
        const sf_window *window = &tables->windows.windows[k];
        sf_word *entries = table + window->offset;
        for (size_t bit = 0, known = 1, place; bit < window->bits; bit++, known *= 2) {
            size_t variable = sf_owner_of_bit(&place, window, bit, tables->terms);
            sf_word weight = residue(tables->substitution->column_weights[variable], columns);
            weight = weight * (((sf_word)1 << place) % columns) % columns;
            for (size_t i = 0; i < known; i++)
                entries[known + i] = sf_word_add(entries[i], weight, columns);
        }
    }
}

static sf_status tabulate_places(sf_word *places, sf_tables *tables, sf_scratch *scratch)
{
    const sf_substitution *substitution = tables->substitution;
    const sf_windows *windows = &tables->windows;
    const size_t columns = substitution->columns, summands = windows->count + 1;
    if (substitution->rows > UINT32_MAX / columns || summands > UINT32_MAX / columns)
        return SF_OVERFLOW;
    sf_word *of_columns = sf_take(scratch, windows->entries, sizeof(sf_word));
    tables->column_cells = sf_take(scratch, summands * columns, sizeof(uint32_t));
    if (scratch->failed)
        return SF_NO_MEMORY;
    if (substitution->row_weights != NULL)
        sf_tabulate_weights(places, substitution->row_weights, 32, windows, tables->terms);
    if (substitution->column_weights != NULL && columns > 1)
        tabulate_columns(of_columns, tables);
    for (size_t i = 0; i < windows->entries; i++)
        places[i] |= of_columns[i];
    tables->common.place = (sf_word)substitution->row_offset << 32 | residue(substitution->column_offset, columns);
    for (size_t k = 0; k < summands; k++)
        for (size_t column = 0; column < columns; column++)
            tables->column_cells[k * columns + column] = (uint32_t)(column * substitution->rows);
    return SF_OK;
}

/* Writes one part of every entry, from a table of `words` words to an entry. */
static void interleave(sf_tables *tables, size_t offset, const sf_word *table, size_t words)
{
    const size_t stride = sf_entry_words(tables->field->words, tables->has_ratios, tables->has_places);
    for (size_t w = 0; w < words; w++)
        for (size_t i = 0; i < tables->windows.entries; i++)
            tables->entries[i * stride + offset + w] = table[i * words + w];
}

static sf_status divide_by_term(sf_tables *tables, size_t index)
{
    const sf_field *field = tables->field;
    sf_word start[SF_MOST_WORDS], ratio[SF_MOST_WORDS], spare[2 * SF_MOST_WORDS];
    SF_TRY(sf_substitute_chunk(&(sf_chunk){start, ratio, spare, NULL}, index, 1, tables));
    SF_TRY(sf_invert_all(tables->common.start, start, 1, field));
    if (!tables->has_ratios)
        return SF_OK;
    if (!tables->substitution->additive)
        return sf_invert_all(tables->common.ratio, ratio, 1, field);
    sf_subtract(tables->common.ratio, tables->common.ratio, ratio, 1, field);
    return SF_OK;
}

sf_status sf_tabulate(sf_tables *tables, const sf_terms *terms, const sf_substitution *substitution,
                      sf_scratch *scratch, const sf_field *field)
{
    *tables = (sf_tables){.terms = terms, .substitution = substitution, .field = field};
    tables->has_ratios = substitution->ratios != NULL;
    tables->has_places = substitution->rows > 1 || substitution->columns > 1;
    tables->common.start[0] = 1;
    tables->common.ratio[0] = !substitution->additive;
    SF_TRY(sf_cut_windows(&tables->windows, terms, substitution->exponent_bits, scratch));
    sf_prepare_montgomery(tables);
    const size_t stride = sf_entry_words(field->words, tables->has_ratios, tables->has_places);
    sf_word *table = sf_take_elements(scratch, tables->windows.entries, field);
    tables->entries = stride == field->words ? table : sf_take(scratch, tables->windows.entries, stride * sizeof(sf_word));
    if (scratch->failed)
        return SF_NO_MEMORY;
    if (tables->has_places) {
        SF_TRY(tabulate_places(table, tables, scratch));
        interleave(tables, stride - 1, table, 1);
    }
    if (tables->has_ratios) {
        SF_TRY(tabulate_values(table, substitution->ratios, substitution->additive, tables));
        interleave(tables, field->words, table, field->words);
    }
    SF_TRY(tabulate_values(table, substitution->starts, false, tables));
    if (tables->entries != table)
        interleave(tables, 0, table, field->words);
    return substitution->divisor < 0 ? SF_OK : divide_by_term(tables, (size_t)substitution->divisor);
}
