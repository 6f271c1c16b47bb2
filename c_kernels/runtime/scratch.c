#include "runtime/runtime.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The room that alignment leaves over would hide small overruns from AddressSanitizer. */
#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#define FORBID(from, to) ASAN_POISON_MEMORY_REGION(from, (size_t)((to) - (from)))
#else
#define FORBID(from, to) ((void)0)
#endif

enum { ALIGNMENT = 64 };

static atomic_long allocations_until_failure = -1;
/* Threads would take turns at the count, so it starts only once a test has asked for it. */
static atomic_long live_allocations;
static atomic_bool is_counting;

long sf_fail_allocation(long count) { return atomic_exchange(&allocations_until_failure, count); }

long sf_live_allocations(void)
{
    is_counting = true;
    return live_allocations;
}

static void *take(sf_scratch *scratch, size_t count, size_t size, bool zeroed)
{
    const size_t header = sizeof(void *) + ALIGNMENT;
    bool refused = allocations_until_failure >= 0 && allocations_until_failure-- == 0;
    bool too_large = size != 0 && count > (PTRDIFF_MAX - header) / size;
    void **block = NULL;
    if (!refused && !too_large)
        block = zeroed ? calloc(1, header + count * size) : malloc(header + count * size);
    if (block == NULL) {
        scratch->failed = true;
        return NULL;
    }
    if (is_counting)
        live_allocations++;
    *block = scratch->newest;
    scratch->newest = block;
    char *room = (char *)(block + 1), *start = room + (0 - (uintptr_t)room) % ALIGNMENT;
    FORBID(room, start);
    FORBID(start + count * size, room + ALIGNMENT + count * size);
    return start;
}

void *sf_take(sf_scratch *scratch, size_t count, size_t size) { return take(scratch, count, size, true); }

void *sf_take_unset(sf_scratch *scratch, size_t count, size_t size) { return take(scratch, count, size, false); }

sf_status sf_release(sf_scratch *scratch, sf_status status)
{
    while (scratch->newest != NULL) {
        void **block = scratch->newest;
        scratch->newest = *block;
        free(block);
        if (is_counting)
            live_allocations--;
    }
    return status;
}
