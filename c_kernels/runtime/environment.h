/* The floating-point environment. The kernels on doubles are exact only in the default one: rounding to nearest, no
 * flushing to zero, and no traps.
 *
 * No kernel calls these itself. cffi_build/build.py puts them around every call from Python, and runtime/threads.c
 * around the poll callback and at the start of each thread. */
#ifndef SF_ENVIRONMENT_H
#define SF_ENVIRONMENT_H

/* Saves this thread's environment and installs the default one. */
void sf_enter_kernels(void);

/* Restores the modes, masks and sticky flags that this thread's latest `sf_enter_kernels` saved. */
void sf_leave_kernels(void);

#endif
