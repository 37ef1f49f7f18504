/* Standard error: notices, and the progress of a long input. */
#ifndef FRONTEND_CLI_TERMINAL_H
#define FRONTEND_CLI_TERMINAL_H

#include "traces/input.h"

enum exit_status { STATUS_FINE = 0, STATUS_FAILED = 1, STATUS_ERROR = 2 };

/* Prints the error on standard error, safely. Returns STATUS_ERROR. */
int print_error(const struct error *error);

/* Prints "is31sim: ..." on standard error, safely. */
void tell_user(const char *format, ...) PRINTF_LIKE(1);

/* Progress is shown only on a terminal, and only once the work has taken half a second. */
struct notice_sink terminal_notices(void);

/* The last step of a run. Returns `status`, or STATUS_ERROR if standard output could not be written. */
int finish_output(int status);

#endif
