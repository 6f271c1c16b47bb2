/* Threads live only inside one call, which keeps the kernels safe across fork. */
#define _POSIX_C_SOURCE 200809L
#include "runtime/environment.h"
#include "runtime/runtime.h"

#include <stdatomic.h>

#if !defined(_WIN32)
#include <pthread.h>
#include <sched.h>
#include <time.h>
#endif

enum { WORK_BETWEEN_POLLS = 1 << 22, WORK_PER_THREAD = 1 << 19, MOST_THREADS = 256, STACK_BYTES = 1 << 20 };

/* The last tasks often end sooner than the shortest sleep. */
enum { YIELDS_BEFORE_SLEEP = 400 };

typedef struct team {
    const struct team *outer; /* that of the task which started this one */
    sf_task task;
    void *context;
    size_t count;
    atomic_size_t next, started, finished;
    atomic_int status;
} team;

static int (*_Atomic poll_caller)(void);
static atomic_size_t work_between_polls = WORK_BETWEEN_POLLS, work_per_thread = WORK_PER_THREAD;
static _Thread_local size_t work_since_poll;
static _Thread_local team *current_team;
static _Thread_local bool is_spawned;

void sf_set_poll(int (*poll)(void)) { poll_caller = poll; }

void sf_magnify_work(size_t factor)
{
    work_between_polls = WORK_BETWEEN_POLLS / factor;
    work_per_thread = WORK_PER_THREAD / factor;
}

/* A signal handler runs in the caller's floating-point environment, and may change it. It may also run kernels of its
 * own, which are no part of the team that it interrupts. */
static bool caller_interrupts(void)
{
    int (*poll)(void) = poll_caller;
    if (poll == NULL)
        return false;
    team *interrupted = current_team;
    current_team = NULL;
    sf_leave_kernels();
    bool stops = poll();
    sf_enter_kernels();
    current_team = interrupted;
    return stops;
}

sf_status sf_poll(size_t work)
{
    work_since_poll += work;
    if (work_since_poll < atomic_load_explicit(&work_between_polls, memory_order_relaxed))
        return SF_OK;
    work_since_poll = 0;
    if (!is_spawned && caller_interrupts())
        return SF_INTERRUPTED;
    for (const team *crew = current_team; crew != NULL; crew = crew->outer)
        if (crew->status != SF_OK)
            return (sf_status)crew->status;
    return SF_OK;
}

size_t sf_useful_threads(size_t threads, double work)
{
    double useful = work / (double)work_per_thread;
    return useful < 1 ? 1 : sf_max(1, sf_min(useful < (double)threads ? (size_t)useful : threads, MOST_THREADS));
}

static void report(team *crew, sf_status status)
{
    int none = SF_OK;
    if (status == SF_INTERRUPTED)
        crew->status = status;
    else if (status != SF_OK)
        atomic_compare_exchange_strong(&crew->status, &none, (int)status);
}

static void work_through(team *crew, size_t worker)
{
    team *outer = current_team;
    current_team = crew;
    for (size_t index; crew->status == SF_OK && (index = crew->next++) < crew->count;)
        report(crew, crew->task(crew->context, index, worker));
    current_team = outer;
}

#if defined(_WIN32)
static void work_together(team *crew, size_t threads)
{
    (void)threads;
    work_through(crew, 0);
}
#else
static void *spawned_main(void *argument)
{
    team *crew = argument;
    is_spawned = true;
    sf_enter_kernels();
    work_through(crew, ++crew->started);
    crew->finished++;
    return NULL;
}

/* Kernels keep tens of kilobytes on the stack, and musl would give a thread only 128. */
static bool spawn(pthread_t *handle, team *crew)
{
    pthread_attr_t attributes;
    size_t usual = 0;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_getstacksize(&attributes, &usual);
    pthread_attr_setstacksize(&attributes, sf_max(usual, STACK_BYTES));
    bool started = pthread_create(handle, &attributes, spawned_main, crew) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static void work_together(team *crew, size_t threads)
{
    pthread_t handles[MOST_THREADS];
    size_t spawned = 0;
    while (spawned + 1 < threads && spawn(&handles[spawned], crew))
        spawned++;
    work_through(crew, 0);
    /* Only this thread can see an interrupt, so it keeps polling while the others finish. */
    for (size_t turn = 0; turn < YIELDS_BEFORE_SLEEP && crew->finished < spawned; turn++)
        sched_yield();
    while (crew->finished < spawned) {
        nanosleep(&(struct timespec){.tv_nsec = 20000}, NULL);
        if (crew->status != SF_INTERRUPTED)
            report(crew, sf_poll(WORK_BETWEEN_POLLS / 64));
    }
    while (spawned > 0)
        pthread_join(handles[--spawned], NULL);
}
#endif

sf_status sf_parallel_for(sf_task task, void *context, size_t count, size_t threads)
{
    team crew = {.outer = current_team, .task = task, .context = context, .count = count};
    work_together(&crew, sf_min(sf_min(threads, count), MOST_THREADS));
    return (sf_status)crew.status;
}
