/* Sorting into descending order. */
#ifndef SF_SORTING_H
#define SF_SORTING_H

#include "runtime/runtime.h"

typedef struct {
    sf_word key;
    size_t index;
} sf_keyed;

/* Sorts by key, and then by the later words of the monomials[index][words], of which the key is the first.
 * With one word `monomials` is not read; with more the keys are overwritten. `spare` is as long as `items`. */
SF_CHECKED sf_status sf_sort_keyed(sf_keyed *items, sf_keyed *spare, size_t n, const sf_word *monomials, size_t words);

#endif
