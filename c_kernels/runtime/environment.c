/* Writing a control register stalls the processor and reading one hardly does, so each is written only if it differs. */
#include "runtime/environment.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>

/* Doubles never touch the x87 unit here, so MXCSR is the whole environment. */
enum { STICKY_FLAGS = 0x3f, DEFAULT_CONTROL = 0x1f80 };

static _Thread_local unsigned saved;

void sf_enter_kernels(void)
{
    saved = _mm_getcsr();
    if ((saved & ~(unsigned)STICKY_FLAGS) != DEFAULT_CONTROL)
        _mm_setcsr(DEFAULT_CONTROL);
}

void sf_leave_kernels(void)
{
    if (_mm_getcsr() != saved)
        _mm_setcsr(saved);
}

#elif defined(__aarch64__) && defined(__GNUC__)
#include <stdint.h>

#define READ(name, value) __asm__ volatile("mrs %0, " name : "=r"(value) : : "memory")
#define WRITE(name, value) __asm__ volatile("msr " name ", %0" : : "r"(value) : "memory")

static const uint64_t DEFAULT_CONTROL = 0;

static _Thread_local uint64_t saved_control, saved_flags;

void sf_enter_kernels(void)
{
    READ("fpcr", saved_control);
    READ("fpsr", saved_flags);
    if (saved_control != DEFAULT_CONTROL)
        WRITE("fpcr", DEFAULT_CONTROL);
}

void sf_leave_kernels(void)
{
    uint64_t flags;
    READ("fpsr", flags);
    if (flags != saved_flags)
        WRITE("fpsr", saved_flags);
    if (saved_control != DEFAULT_CONTROL)
        WRITE("fpcr", saved_control);
}

#else
#include <fenv.h>

static _Thread_local fenv_t saved;

void sf_enter_kernels(void)
{
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
}

void sf_leave_kernels(void) { fesetenv(&saved); }

#endif
