/* The other programs that a command starts: their command lines, and how they end. */
#ifndef FRONTEND_CLI_CHILD_H
#define FRONTEND_CLI_CHILD_H

#include "sim/clock.h"
#include "sim/error.h"

#include <sys/types.h>

/* From SIGTERM to SIGKILL. */
#define TIME_TO_EXIT SECOND

/* As a shell reports them. */
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 };

/* From the status that waitpid gives. */
int shell_status(int wait_status);

#define COMMAND_LINE_MAX_WORDS 1024

/* All zero is empty. */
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
