#include "frontend/cli/signals.h"

#include "frontend/cli/terminal.h"
#include "traces/io/output_file.h"

#include <signal.h>
#include <unistd.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t has_stop_signal;

bool is_signal_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static void do_nothing(int number)
{
    (void)number;
}

/* A handler, because SIG_IGN would pass to the programs that we run. */
void let_writes_fail(int number)
{
    (void)signal(number, do_nothing);
}

static void end_on_signal(int number)
{
    output_remove_temporaries(); /* NOLINT(bugprone-signal-handler): it only unlinks */
    if (number == SIGPIPE) {
        _exit(STATUS_ERROR); /* without a word, since `| head` does this on purpose */
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void end_cleanly_on_signals(void)
{
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        if (!is_signal_ignored(stop_signals[i])) {
            (void)signal(stop_signals[i], end_on_signal);
        }
    }
    (void)signal(SIGPIPE, end_on_signal);
    let_writes_fail(SIGXFSZ);
}

static void request_stop(int number)
{
    (void)number;
    has_stop_signal = true;
}

/* A shell starts a background job with SIGINT ignored, and scripts stop a server with it all the same. */
void catch_stop_signals(void)
{
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        if (stop_signals[i] != SIGHUP || !is_signal_ignored(SIGHUP)) {
            (void)signal(stop_signals[i], request_stop);
        }
    }
}

bool stop_is_requested(void)
{
    return has_stop_signal;
}
