/* The macros of QMK's that its drivers use. */
#ifndef IS31SIM_QMK_UTIL_H
#define IS31SIM_QMK_UTIL_H

/* In a QMK tree, its own header comes later on the include path, and has more. */
#if defined(__GNUC__) && __has_include(<bitwise.h>)
#pragma GCC system_header /* or -Wpedantic objects to the next line */
#include_next "util.h"
#endif

#ifndef PACKED
#define PACKED __attribute__((packed))
#endif
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif
#ifndef MIN
#define MIN(a, b) ((b) < (a) ? (b) : (a))
#endif
#ifndef MAX
#define MAX(a, b) ((b) > (a) ? (b) : (a))
#endif

#endif
