/* A dense array of integer sums, of which few may be in use, that gives up its nonzero cells from the highest down. */
#ifndef SF_CELLS_H
#define SF_CELLS_H

#include "integers/limbs.h"

#define SF_NO_CELL SIZE_MAX

/* So many sums below the first may be added to, with zeros. */
enum { SF_SPARE_CELLS = 2 };

typedef struct {
    sf_word *sums; /* [count][limbs] */
    size_t count, limbs;
    /* A cell that is added to while zero is listed. Most that will cancel have done so by the time that the list is
     * moved to the marks, a bitmap of three levels. */
    uint32_t *list;
    size_t listed;
    sf_word *marks, middle_marks[64], top_marks;
} sf_cells;

/* At most 2^18 cells. The caller tests `scratch->failed`. */
static inline void sf_init_cells(sf_cells *cells, size_t count, size_t limbs, sf_scratch *scratch)
{
    *cells = (sf_cells){.count = count, .limbs = limbs};
    if ((cells->sums = sf_take(scratch, count + SF_SPARE_CELLS, limbs * sizeof(sf_word))) != NULL)
        cells->sums += SF_SPARE_CELLS * limbs;
    cells->list = sf_take(scratch, 2 * count + 1, sizeof(uint32_t));
    cells->marks = sf_take(scratch, count / 64 + 1, sizeof(sf_word));
}

static inline bool sf_cell_is_zero(const sf_cells *cells, size_t cell)
{
    return cells->limbs == 1 ? cells->sums[cell] == 0
                             : sf_limbs_used(cells->sums + cell * cells->limbs, cells->limbs) == 0;
}

static inline void sf_mark_listed_cells(sf_cells *cells)
{
    size_t kept = 0;
    for (size_t i = 0, n = cells->listed; i < n; i++) {
        uint32_t cell = cells->list[i];
        cells->list[kept] = cell;
        kept += !sf_cell_is_zero(cells, cell);
    }
    sf_word top = cells->top_marks;
    for (size_t i = 0; i < kept; i++) {
        uint32_t cell = cells->list[i];
        cells->marks[cell >> 6] |= (sf_word)1 << (cell & 63);
        cells->middle_marks[cell >> 12] |= (sf_word)1 << (cell >> 6 & 63);
        top |= (sf_word)1 << (cell >> 12);
    }
    cells->top_marks = top;
    cells->listed = 0;
}

/* The end of the list, with room for every cell once more. */
static inline uint32_t *sf_cell_list_end(sf_cells *cells)
{
    if (cells->listed > cells->count)
        sf_mark_listed_cells(cells);
    return cells->list + cells->listed;
}

/* Lists the nonzero ones among the first `count` cells. */
static inline void sf_list_first_cells(sf_cells *cells, size_t count)
{
    uint32_t *end = sf_cell_list_end(cells);
    const sf_cells local = *cells;
    /* The exponents' fields are wider than their ranges, so most cells lie in long gaps. */
    enum { GROUP = 8 };
    for (size_t first = 0; first < count; first += GROUP) {
        sf_word any = first + GROUP > count;
        for (size_t k = 0; first + GROUP <= count && k < local.limbs; k++)
            for (size_t i = 0; i < GROUP; i++)
                any |= local.sums[first * local.limbs + k * GROUP + i];
        for (size_t cell = first; any != 0 && cell < sf_min(first + GROUP, count); cell++) {
            *end = (uint32_t)cell;
            end += !sf_cell_is_zero(&local, cell);
        }
    }
    cells->listed = (size_t)(end - cells->list);
}

/* The highest nonzero cell, which the caller must then clear, or SF_NO_CELL. */
static inline size_t sf_pop_cell(sf_cells *cells)
{
    if (cells->listed == 1 && cells->top_marks == 0) {
        cells->listed = 0;
        return sf_cell_is_zero(cells, cells->list[0]) ? SF_NO_CELL : cells->list[0];
    }
    if (cells->listed != 0)
        sf_mark_listed_cells(cells);
    while (cells->top_marks != 0) {
        size_t high = sf_word_length(cells->top_marks) - 1;
        size_t middle = sf_word_length(cells->middle_marks[high]) - 1, word = high << 6 | middle;
        size_t low = sf_word_length(cells->marks[word]) - 1, cell = word << 6 | low;
        sf_word lows = cells->marks[word] ^= (sf_word)1 << low;
        sf_word middles = cells->middle_marks[high] ^= (sf_word)(lows == 0) << middle;
        cells->top_marks ^= (sf_word)(middles == 0) << high;
        if (!sf_cell_is_zero(cells, cell))
            return cell;
    }
    return SF_NO_CELL;
}

#endif
