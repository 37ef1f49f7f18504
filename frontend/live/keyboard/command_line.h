/* Starting the compiler, and the program that it builds. */
#ifndef FRONTEND_LIVE_KEYBOARD_COMMAND_LINE_H
#define FRONTEND_LIVE_KEYBOARD_COMMAND_LINE_H

#include "sim/error.h"

#include <sys/types.h>

/* A command line. All zero is empty. */
#define COMMAND_LINE_MAX_WORDS 1024
struct command_line {
    size_t count;
    char *words[COMMAND_LINE_MAX_WORDS + 1];
    bool is_incomplete; /* a word did not fit, or there was no memory */
};
void command_line_add(struct command_line *line, const char *format, ...) PRINTF_LIKE(2);
void command_line_release(struct command_line *line);

/* With all its output in the file `log`. -1 if it could not be started. */
pid_t command_line_start(const struct command_line *line, const char *log, struct error *error);

#endif
