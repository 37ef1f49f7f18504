/* The macros of QMK's that its drivers use. */
#ifndef IS31SIM_QMK_UTIL_H
#define IS31SIM_QMK_UTIL_H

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
