#include "runtime/runtime.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 };

static atomic_long allocations_until_failure = -1;
static atomic_long live_allocations;

void sf_fail_allocation(long count) { allocations_until_failure = count; }

long sf_live_allocations(void) { return live_allocations; }

void *sf_take(sf_scratch *scratch, size_t count, size_t size)
{
    const size_t header = sizeof(void *) + ALIGNMENT;
    bool refused = allocations_until_failure >= 0 && allocations_until_failure-- == 0;
    bool too_large = size != 0 && count > (PTRDIFF_MAX - header) / size;
    void **block = refused || too_large ? NULL : calloc(1, header + count * size);
    if (block == NULL) {
        scratch->failed = true;
        return NULL;
    }
    live_allocations++;
    *block = scratch->newest;
    scratch->newest = block;
    char *start = (char *)(block + 1);
    return start + (-(uintptr_t)start) % ALIGNMENT;
}

sf_status sf_release(sf_scratch *scratch, sf_status status)
{
    while (scratch->newest != NULL) {
        void **block = scratch->newest;
        scratch->newest = *block;
        free(block);
        live_allocations--;
    }
    return status;
}
