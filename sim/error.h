/* The one way to refuse something. */
#ifndef SIM_ERROR_H
#define SIM_ERROR_H

#include "sim/text.h"

/* Why something was refused: the cause, in lower case, with the fix where there is one. */
struct error {
    char text[1024];
};

/* Sets the error's text. Always false, for `return fail(...)`. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);
#define fail(...) (error_set(__VA_ARGS__), false)

/* Puts a position such as "boot.trace:14: " in front of the error's text. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2);

#endif
