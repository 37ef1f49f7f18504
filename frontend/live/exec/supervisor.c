#include "frontend/live/exec/supervisor.h"

#include "frontend/cli/signals.h"
#include "frontend/live/exec/processes.h"
#include "frontend/live/exec/timekeeper.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

struct supervised_run {
    pid_t program;
    bool has_program_ended;
    int program_status;
    struct bus_host *host;
    struct timekeeper keeper;
};

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* For the handlers. */
static struct shared_state *_Atomic signalled_state;
static _Atomic int signal_to_pass_on;
static _Atomic bool was_interrupted;

static void note_signal(int number, siginfo_t *details, void *context)
{
    (void)context;
    if (number != SIGCHLD) {
        was_interrupted = true;
        /* What is typed at the terminal reaches the program by itself. */
        if (details->si_code != SI_KERNEL || number == SIGHUP) {
            signal_to_pass_on = number;
        }
    }
    if (signalled_state) {
        signalled_state->events++;
    }
}

void supervisor_hold_signals(void)
{
    const struct sigaction action = {.sa_sigaction = note_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        if (!is_signal_ignored(stop_signals[i])) {
            sigaction(stop_signals[i], &action, NULL);
        }
    }
    sigaction(SIGCHLD, &action, NULL);
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1);
}

/* Orphans come here too. */
static void reap(struct supervised_run *run)
{
    int status = 0;
    for (pid_t id; (id = waitpid(-1, &status, WNOHANG)) > 0;) {
        status = shell_status(status);
        if (id == run->host->process && !run->host->has_ended) {
            run->host->has_ended = true;
            run->host->status = status;
        } else if (id == run->program && !run->has_program_ended) {
            run->has_program_ended = true;
            run->program_status = status;
        }
    }
}

static void signal_program(const struct supervised_run *run, int number)
{
    /* A kernel may be built without the lists of children. */
    if (!signal_descendants(number, run->host->process) && !run->has_program_ended) {
        (void)kill(run->program, number);
    }
}

static void await_event(const struct supervised_run *run, uint32_t seen, sim_time timeout)
{
    (void)await_change(&run->keeper.state->events, seen, timeout);
}

static void keep_time_for_program(struct supervised_run *run)
{
    for (;;) {
        const uint32_t seen = run->keeper.state->events;
        reap(run);
        if (run->has_program_ended || run->host->has_ended || timekeeper_is_at_limit(&run->keeper)) {
            return;
        }
        const int number = atomic_exchange(&signal_to_pass_on, 0);
        if (number) {
            signal_program(run, number);
        }
        await_event(run, seen, timekeeper_step(&run->keeper));
    }
}

static void end_program(struct supervised_run *run)
{
    signal_program(run, SIGTERM);
    timekeeper_end(&run->keeper);
    const sim_time last_moment = wall_clock() + TIME_TO_EXIT;
    while (!run->has_program_ended || (signal_descendants(0, run->host->process) && wall_clock() < last_moment)) {
        const uint32_t seen = run->keeper.state->events;
        if (wall_clock() >= last_moment) {
            signal_program(run, SIGKILL);
        }
        await_event(run, seen, MILLISECOND);
        reap(run);
    }
    signal_program(run, SIGKILL);
    run->program_status = STATUS_FINE;
}

static void await_window(struct supervised_run *run)
{
    for (;;) {
        const uint32_t seen = run->keeper.state->events;
        reap(run);
        if (run->host->has_ended || was_interrupted) {
            return;
        }
        await_event(run, seen, SECOND);
    }
}

int supervise(struct shared_state *state, struct bus_host *host)
{
    signalled_state = state;
    struct supervised_run run = {.program = state->program, .host = host, .keeper = timekeeper_start(state)};
    keep_time_for_program(&run);
    const sim_time end = earlier(clock_now(state), state->limit);
    if (!run.has_program_ended) {
        end_program(&run);
    }
    timekeeper_end(&run.keeper);
    if (end == state->limit && host->limit == TIME_NEVER) {
        tell_user("the program was ended, since virtual time has run out after 99 years: give --for");
    }
    if (state->is_virtual && !host->has_ended) {
        bus_host_idle_until(host, end);
    }
    if (host->has_window && host->limit == TIME_NEVER) {
        await_window(&run);
    }
    const int bus_status = bus_host_finish(host, false);
    signalled_state = NULL;
    return run.program_status != STATUS_FINE ? run.program_status : bus_status;
}
