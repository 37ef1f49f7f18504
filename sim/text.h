/* Small text helpers that every layer needs, and the error record. */
#ifndef SIM_TEXT_H
#define SIM_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(format_index) __attribute__((format(gnu_printf, format_index, (format_index) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Why something was refused: the cause, in lower case, with the fix where there is one. */
struct error {
    char text[1024];
};

/* Sets the error's text. Always false, for `return fail(...)`. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);
#define fail(...) (error_set(__VA_ARGS__), false)

/* Puts a position such as "boot.trace:14: " in front of the error's text. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Appends to the string in `text`, cutting what does not fit. */
void text_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* Copies a string, cutting what does not fit. */
void text_copy(char *text, size_t size, const char *source);

/* Cuts the blanks off both ends, in place. Returns the new start. */
char *text_trim(char *text);

/* Equality that ignores the case of ASCII letters, whatever the locale. */
bool text_equal_nocase(const char *a, const char *b);

/* What follows `prefix` (in either case) in `text`, or NULL if it does not start so. */
const char *text_after_nocase(const char *text, const char *prefix);

#endif
