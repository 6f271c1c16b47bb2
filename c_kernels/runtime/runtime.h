/* Memory, interrupts and threads, as every kernel uses them. */
#ifndef SF_RUNTIME_H
#define SF_RUNTIME_H

#include "include/status.h"

#include <stdbool.h>

#define SF_TRY(call)                    \
    do {                                \
        sf_status sf_status_ = (call);  \
        if (sf_status_ != SF_OK)        \
            return sf_status_;          \
    } while (0)

#if defined(__GNUC__)
#define SF_ALWAYS_INLINE inline __attribute__((always_inline))
#define SF_NEVER_INLINE __attribute__((noinline))
#define SF_UNROLL _Pragma("GCC unroll 4")
#define SF_PREFETCH(address) __builtin_prefetch(address)
#else
#define SF_ALWAYS_INLINE inline
#define SF_NEVER_INLINE
#define SF_UNROLL
#define SF_PREFETCH(address) ((void)0)
#endif

static inline size_t sf_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t sf_max(size_t a, size_t b) { return a > b ? a : b; }
static inline size_t sf_round_up(size_t n, size_t unit) { return (n + unit - 1) / unit * unit; }

/* Temporary memory, freed all at once. Start from {0}, take what is needed, test `failed` once, and release. */
typedef struct {
    void *newest;
    bool failed;
} sf_scratch;

/* `count` items of `size` bytes, zeroed and aligned for vectors; NULL, and `failed` set, if there is no room. */
void *sf_take(sf_scratch *scratch, size_t count, size_t size);

/* The same without the zeros, for memory that may largely stay untouched. */
void *sf_take_unset(sf_scratch *scratch, size_t count, size_t size);

/* Frees everything taken and returns `status`, so that a kernel can end with `return sf_release(...)`. */
SF_CHECKED sf_status sf_release(sf_scratch *scratch, sf_status status);

/* Reports about `work` word operations done. Cheap; a loop that may run for milliseconds must call it. */
SF_CHECKED sf_status sf_poll(size_t work);

/* How many of at most `threads` threads repay their start on about `work` word operations. */
size_t sf_useful_threads(size_t threads, double work);

typedef sf_status (*sf_task)(void *context, size_t index, size_t worker);

/* Runs `task` for each index below `count` on at most `threads` threads, the calling one included, and joins them.
 * `worker` is below `threads` and is never shared by two running tasks. Returns SF_INTERRUPTED if any task does, and
 * else the first failure. A failure stops, at their next poll, the other tasks and any that those have started. */
SF_CHECKED sf_status sf_parallel_for(sf_task task, void *context, size_t count, size_t threads);

#endif
