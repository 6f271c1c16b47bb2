/* Sets and reads the floating-point environment of the calling thread. */
#include <fenv.h>
#include <stdint.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

static _Thread_local fenv_t saved;
static uint64_t at_poll;

/* By the place in SETTINGS of tests/safety/test_floating_point.py. It also clears the sticky flags. */
void change_environment(int setting)
{
    const int roundings[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO};
    fegetenv(&saved);
    feclearexcept(FE_ALL_EXCEPT);
    if (setting < 4)
        fesetround(roundings[setting]);
#if defined(__x86_64__)
    else if (setting == 4)
        _mm_setcsr(_mm_getcsr() | 0x8040); /* flush to zero, and denormals are zero */
    else
        _mm_setcsr(_mm_getcsr() & ~(setting == 5 ? _MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW : _MM_MASK_MASK));
#endif
}

void restore_environment(void) { fesetenv(&saved); }

int modes(void)
{
#if defined(__x86_64__)
    return (int)(_mm_getcsr() & ~_MM_EXCEPT_MASK);
#else
    return fegetround();
#endif
}

uint64_t environment(void) { return (uint64_t)modes() << 32 | (unsigned)fetestexcept(FE_ALL_EXCEPT); }

/* A poll callback. */
int note_environment(void)
{
    at_poll = environment();
    return 0;
}

uint64_t environment_at_poll(void) { return at_poll; }
