#include "frontend/live/exec/supervisor.h"

#include "frontend/live/exec/processes.h"
#include "frontend/live/exec/timekeeper.h"
#include "frontend/live/socket/bus_host.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* From SIGTERM to SIGKILL. */
#define TIME_TO_EXIT SECOND

struct child {
    pid_t id;
    bool has_ended;
    int status;
};

struct run {
    struct child program;
    struct child host;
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
        struct sigaction before;
        if (sigaction(stop_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(stop_signals[i], &action, NULL);
        }
    }
    sigaction(SIGCHLD, &action, NULL);
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1);
}

/* Orphans come here too. */
static void reap(struct run *run)
{
    int status = 0;
    for (pid_t id; (id = waitpid(-1, &status, WNOHANG)) > 0;) {
        struct child *child = id == run->host.id ? &run->host : &run->program;
        if (id == child->id && !child->has_ended) {
            child->has_ended = true;
            child->status = WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNALLED + WTERMSIG(status);
        }
    }
}

static void signal_program(const struct run *run, int number)
{
    /* A kernel may be built without the lists of children. */
    if (!signal_descendants(number, run->host.id) && !run->program.has_ended) {
        (void)kill(run->program.id, number);
    }
}

static void await_event(const struct run *run, uint32_t seen, sim_time timeout)
{
    (void)await_change(&run->keeper.state->events, seen, timeout);
}

static void keep_time_for_program(struct run *run)
{
    for (;;) {
        const uint32_t seen = run->keeper.state->events;
        reap(run);
        if (run->program.has_ended || run->host.has_ended || timekeeper_is_at_limit(&run->keeper)) {
            return;
        }
        const int number = atomic_exchange(&signal_to_pass_on, 0);
        if (number) {
            signal_program(run, number);
        }
        await_event(run, seen, timekeeper_step(&run->keeper));
    }
}

static void end_program(struct run *run)
{
    signal_program(run, SIGTERM);
    timekeeper_end(&run->keeper);
    const sim_time last_moment = wall_clock() + TIME_TO_EXIT;
    while (!run->program.has_ended || (signal_descendants(0, run->host.id) && wall_clock() < last_moment)) {
        const uint32_t seen = run->keeper.state->events;
        if (wall_clock() >= last_moment) {
            signal_program(run, SIGKILL);
        }
        await_event(run, seen, MILLISECOND);
        reap(run);
    }
    signal_program(run, SIGKILL);
    run->program.status = STATUS_FINE;
}

static void end_host(struct run *run, bool waits_for_user)
{
    for (bool is_told = false;;) {
        const uint32_t seen = run->keeper.state->events;
        reap(run);
        if (run->host.has_ended) {
            break;
        }
        if (!is_told && (!waits_for_user || was_interrupted)) {
            is_told = kill(run->host.id, SIGTERM) == 0;
        }
        await_event(run, seen, SECOND);
    }
    if (run->host.status > STATUS_SIGNALLED) {
        tell_user("the simulation was ended by signal %d", run->host.status - STATUS_SIGNALLED);
        run->host.status = STATUS_ERROR;
    }
}

int supervise(const struct supervision *supervision)
{
    struct shared_state *state = supervision->state;
    signalled_state = state;
    struct run run = {.program.id = state->program, .host.id = supervision->host, .keeper = timekeeper_start(state)};
    keep_time_for_program(&run);
    const sim_time end = earlier(clock_now(state), state->limit);
    if (!run.program.has_ended) {
        end_program(&run);
    }
    timekeeper_end(&run.keeper);
    if (end == state->limit && !supervision->has_limit) {
        tell_user("the program was ended, since virtual time has run out after 99 years: give --for");
    }
    if (state->is_virtual && !run.host.has_ended) {
        bus_host_run_to(state->address, end);
    }
    end_host(&run, supervision->keeps_window_open);
    signalled_state = NULL;
    return run.program.status != STATUS_FINE ? run.program.status : run.host.status;
}
