#include "small/work.h"

#include <math.h>

/* Under AddressSanitizer each piece of memory is a block of its own, so that it sees overruns. */
#if defined(__SANITIZE_ADDRESS__)
enum { SHARES_BLOCKS = 0 };
#else
enum { SHARES_BLOCKS = 1 };
#endif

enum { STEPS_BETWEEN_POLLS = 1 << 16, NEW_WORDS_PER_STEP = 2 };

/* Untouched memory costs nothing, and malloc keeps one large block for the next call. Many small ones it hands back to the
 * system, and mapping their pages again would take as long as the work on them. */
enum { LEAST_BLOCK_WORDS = 1 << 19 };

static void schedule_poll(sm_work *work)
{
    work->next_poll = work->steps > STEPS_BETWEEN_POLLS ? work->steps - STEPS_BETWEEN_POLLS : 0;
}

void sm_start(sm_work *work, sf_word *memory, size_t words, double steps, sf_word seed)
{
    work->status = SF_OK;
    work->scratch = (sf_scratch){0};
    work->first = (sm_block){NULL, memory, SHARES_BLOCKS ? words : 0};
    work->top = (sm_mark){&work->first, 0};
    work->steps = work->most_foreseen = steps;
    work->random = seed;
    schedule_poll(work);
}

_Noreturn void sm_leave(sm_work *work, sf_status status)
{
    work->status = status;
    longjmp(work->escape, 1);
}

void sm_poll(sm_work *work)
{
    sm_require(work, 0);
    sf_status status = sf_poll(STEPS_BETWEEN_POLLS + (size_t)(work->next_poll - work->steps));
    if (status != SF_OK)
        sm_leave(work, status);
    schedule_poll(work);
}

static void *take_or_leave(sm_work *work, size_t count, size_t size)
{
    void *memory = sf_take_unset(&work->scratch, count, size);
    if (memory == NULL)
        sm_leave(work, SF_NO_MEMORY);
    return memory;
}

void *sm_take_from_next_block(sm_work *work, size_t words)
{
    if (!SHARES_BLOCKS) {
        sm_require(work, (double)words);
        return take_or_leave(work, words, sizeof(sf_word));
    }
    sm_block *current = work->top.block, *next = current->next;
    if (next == NULL || next->words <= words) {
        size_t size = sf_max(words + 1, current->words + current->words / 2);
        sm_spend(work, (double)size / NEW_WORDS_PER_STEP);
        size = sf_max(size, LEAST_BLOCK_WORDS);
        next = take_or_leave(work, 1, sizeof(sm_block) + size * sizeof(sf_word));
        *next = (sm_block){current->next, (sf_word *)(next + 1), size};
        current->next = next;
    }
    work->top = (sm_mark){next, words};
    return next->start;
}

void sm_first_subset(sm_work *work, size_t *indices, size_t size, size_t count, double steps)
{
    /* A search that has come so far without success is likely to go through half of all the subsets. */
    enum { LONG_SEARCH = 1000 };
    double subsets = 1;
    for (size_t i = 0; i < size; i++) {
        indices[i] = i;
        subsets *= (double)(count - i) / (double)(i + 1);
    }
    sm_require(work, steps * (subsets > LONG_SEARCH && size > 2 ? ldexp(1, (int)count - 1) : subsets));
}

bool sm_next_subset(size_t *indices, size_t size, size_t count)
{
    size_t i = size;
    while (i > 0 && indices[i - 1] == count - size + i - 1)
        i--;
    if (i == 0)
        return false;
    for (indices[i - 1]++; i < size; i++)
        indices[i] = indices[i - 1] + 1;
    return true;
}
