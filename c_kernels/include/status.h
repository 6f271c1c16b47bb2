/* What every kernel returns, and the hooks that the caller can set. */
#ifndef SF_STATUS_H
#define SF_STATUS_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define SF_CHECKED __attribute__((warn_unused_result))
#else
#define SF_CHECKED
#endif

typedef uint64_t sf_word;

typedef enum {
    SF_OK,
    SF_NO_MEMORY,
    SF_INTERRUPTED,
    SF_UNLUCKY,  /* a random point or prime was degenerate: draw another */
    SF_OVERFLOW, /* the result does not fit the room that the caller gave it */
    SF_INEXACT,  /* a division left a remainder */
    SF_FAULTY,   /* scalar arithmetic contradicts the vector operations */
    SF_DECLINED  /* the problem is one for the general path */
} sf_status;

/* Long kernels call `poll` on the calling thread every few milliseconds, and stop if it returns nonzero. */
void sf_set_poll(int (*poll)(void));

/* For tests: makes the allocation that comes after `count` more fail, or none if `count` is negative.
 * Returns what was left of the previous count, which is negative once that failure has happened. */
long sf_fail_allocation(long count);

/* For tests: counts work `factor` times, from 1 to 2^20, so that small inputs poll and start threads as large ones do. */
void sf_magnify_work(size_t factor);

/* The number of blocks that kernels hold, which is zero between calls. */
long sf_live_allocations(void);

#endif
