/* Small text helpers that every layer needs. */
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

/* Appends to the string in `text`, cutting what does not fit. */
void text_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* Copies a string, cutting what does not fit. */
void text_copy(char *text, size_t size, const char *source);

/* The same for its first `length` characters. */
void text_copy_part(char *text, size_t size, const char *source, size_t length);

/* Cuts the blanks off both ends, in place. Returns the new start. */
char *text_trim(char *text);

/* Equality that ignores the case of ASCII letters, whatever the locale. */
bool text_equal_nocase(const char *a, const char *b);

/* What follows `prefix` (in either case) in `text`, or NULL if it does not start so. */
const char *text_after_nocase(const char *text, const char *prefix);

bool text_ends_nocase(const char *text, const char *suffix);

#endif
