/* Sharing rows of unequal lengths among threads. */
#ifndef SF_ROWS_H
#define SF_ROWS_H

#include "runtime/runtime.h"

/* Consecutive rows, and the nodes that they own. */
typedef struct {
    size_t first, rows, first_node, nodes;
    size_t threads; /* more than one if a single row has most of the work, so that the task should share it out */
} sf_row_range;

static inline size_t sf_longest_row(const int64_t *lengths, size_t rows)
{
    size_t longest = 0;
    for (size_t r = 0; r < rows; r++)
        longest = sf_max(longest, (size_t)lengths[r]);
    return longest;
}

typedef sf_status (*sf_range_task)(void *context, sf_row_range range);

/* Runs `task` on ranges of about equal work that cover the rows. A row of length n costs about
 * n * (linear + quadratic * n) word operations. */
SF_CHECKED sf_status sf_for_row_ranges(sf_range_task task, void *context, const int64_t *lengths, size_t rows,
                                       double linear, double quadratic, size_t threads);

#endif
