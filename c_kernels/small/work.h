/* What one call may use: memory that is freed all at once, a budget of steps, and random words.
 *
 * Running out of memory or steps, or an interrupt, leaves the call by longjmp. So the algorithms test for none. */
#ifndef SM_WORK_H
#define SM_WORK_H

#include "include/field.h"
#include "runtime/runtime.h"

#include <setjmp.h>
#include <string.h>

typedef struct sm_block {
    struct sm_block *next;
    sf_word *start;
    size_t words;
} sm_block;

/* A place in the memory taken so far. */
typedef struct {
    sm_block *block;
    size_t used;
} sm_mark;

typedef struct {
    jmp_buf escape;
    sf_status status; /* why the call was left */
    sf_scratch scratch;
    sm_block first;
    sm_mark top;
    double steps, next_poll, most_foreseen;
    sf_word random;
    sf_instruction_set instruction_set; /* for what is delegated */
} sm_work;

/* `memory` serves first, so that the smallest problems allocate nothing. */
void sm_start(sm_work *work, sf_word *memory, size_t words, double steps, sf_word seed);

_Noreturn void sm_leave(sm_work *work, sf_status status);
void sm_poll(sm_work *work);
void *sm_take_from_next_block(sm_work *work, size_t words);

/* Counts steps that are about to be made. */
static inline void sm_spend(sm_work *work, double steps)
{
    if ((work->steps -= steps) < work->next_poll)
        sm_poll(work);
}

/* Declines now if this many more steps would decline later, or are too many by themselves. */
static inline void sm_require(sm_work *work, double steps)
{
    if (steps > work->steps || steps > work->most_foreseen)
        sm_leave(work, SF_DECLINED);
}

/* Uninitialised memory. The caller has bounded the size, by a degree or by steps already spent. */
static inline void *sm_take(sm_work *work, size_t bytes)
{
    size_t words = (bytes + sizeof(sf_word) - 1) / sizeof(sf_word);
    if (words >= work->top.block->words - work->top.used)
        return sm_take_from_next_block(work, words);
    work->top.used += words;
    return work->top.block->start + work->top.used - words;
}

static inline void *sm_take_zeros(sm_work *work, size_t bytes)
{
    sm_spend(work, (double)(bytes / 16));
    return memset(sm_take(work, bytes), 0, bytes);
}

#define SM_NEW(work, type, count) ((type *)sm_take(work, (count) * sizeof(type)))
#define SM_ZEROS(work, type, count) ((type *)sm_take_zeros(work, (count) * sizeof(type)))

/* Gives back all that was taken since `mark` was the top. */
static inline void sm_rewind(sm_work *work, sm_mark mark) { work->top = mark; }

/* The same, but for a copy of these bytes. */
static inline void *sm_rewind_keeping(sm_work *work, sm_mark mark, const void *kept, size_t bytes)
{
    sm_rewind(work, mark);
    return memmove(sm_take(work, bytes), kept, bytes);
}

/* SplitMix64 (Steele, Lea and Flood 2014). */
static inline sf_word sm_random_word(sm_work *work)
{
    sf_word x = work->random += 0x9e3779b97f4a7c15;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

static inline sf_word sm_word_gcd(sf_word a, sf_word b)
{
    while (b != 0) {
        sf_word rest = a % b;
        a = b, b = rest;
    }
    return a;
}

/* Moves to the next `size` ascending indices below `count`, in lex order. False after the last. */
bool sm_next_subset(size_t *indices, size_t size, size_t count);

/* Starts that order at 0, 1, ..., and declines if the subsets are too many to spend `steps` on each. */
void sm_first_subset(sm_work *work, size_t *indices, size_t size, size_t count, double steps);

#endif
