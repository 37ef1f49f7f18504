/* Standing in for a function of the C library. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_INTERPOSE_H
#define FRONTEND_LIVE_EXEC_SHIM_INTERPOSE_H

#include <errno.h>
#include <sys/types.h>

typedef void (*any_function)(void);

/* The library's own, looked up once. */
any_function next_function(_Atomic(any_function) *cache, const char *name);

/* Begins the definition of the symbol `name`. Its name in C is another, so that no macro or fortified declaration of
 * the library's headers applies. The library's own is found at start-up, since dlsym is unsafe in a signal handler. */
/* NOLINTBEGIN(bugprone-macro-parentheses): types and parameter lists */
#define INTERPOSE(result, name, parameters)                                              \
    static _Atomic(any_function) next_##name;                                            \
    __attribute__((constructor)) static void find_##name(void)                           \
    {                                                                                    \
        (void)next_function(&next_##name, #name);                                        \
    }                                                                                    \
    __attribute__((visibility("default"))) result shim_##name parameters __asm__(#name); \
    result shim_##name parameters
/* NOLINTEND(bugprone-macro-parentheses) */

#define NEXT(name) ((__typeof__(&shim_##name))next_function(&next_##name, #name))

/* Inside the shim a failure is a negative error number, as in the kernel. */
static inline ssize_t with_errno(ssize_t result)
{
    if (result < 0) {
        errno = (int)-result;
        return -1;
    }
    return result;
}

#endif
