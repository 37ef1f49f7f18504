/* What a signal does to a command. */
#ifndef FRONTEND_CLI_SIGNALS_H
#define FRONTEND_CLI_SIGNALS_H

#include <stdbool.h>

/* SIGINT, SIGTERM and SIGHUP remove temporary files and end the program; SIGPIPE does so with STATUS_ERROR. */
void end_cleanly_on_signals(void);

/* From now on the first three only make stop_is_requested true, so that a loop can close. */
void catch_stop_signals(void);
bool stop_is_requested(void);

/* Makes a write that would raise that signal fail instead. */
void let_writes_fail(int number);

/* Whoever started the program has asked it to ignore the signal, as nohup does. */
bool is_signal_ignored(int number);

#endif
