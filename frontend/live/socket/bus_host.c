#include "frontend/live/socket/bus_host.h"

#include "chips/catalogue.h"
#include "frontend/cli/child.h"
#include "frontend/cli/signals.h"
#include "frontend/live/socket/link.h"
#include "frontend/live/socket/socket_address.h"
#include "traces/io/overwrite_guard.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_INTERVAL (10 * MILLISECOND)

bool bus_host_read(struct bus_host *host, const struct arguments *arguments, const char *name, struct error *error)
{
    *host = (struct bus_host){
        .arguments = arguments, .limit = TIME_NEVER, .has_window = option_value(arguments, "view") != NULL};
    if (!server_options_read(&host->server, arguments, name, host->has_window ? TIME_REAL : TIME_VIRTUAL, error) ||
        !option_quantity(arguments, "for", QUANTITY_TIME, &host->limit, error)) {
        return false;
    }
    if (host->limit == 0 || (host->limit > LONGEST_HOSTED_RUN && host->limit != TIME_NEVER)) {
        return fail(error, "--for: it must be above zero, and at most 99 years");
    }
    return !host->has_window || !host->server.save || strcmp(host->server.save, "-") != 0 ||
           fail(error, "--save: with --view it needs a file");
}

bool bus_host_read_pins(const struct bus_host *host, struct pin_wiring *wiring, struct error *error)
{
    bool is_read = true;
    for (size_t i = 0; is_read && option_nth_value(host->arguments, "pins", i); i++) {
        is_read = pin_wiring_add(wiring, option_nth_value(host->arguments, "pins", i), error);
    }
    /* A fault in the chips themselves is left for the bus to report. */
    struct error ignored;
    struct board *board =
        is_read && wiring->count > 0 ? setup_build_board(host->server.setup, &chip_catalogue, NULL, &ignored) : NULL;
    is_read = is_read && (!board || pin_wiring_fits(wiring, board, error));
    board_destroy(board);
    if (!is_read) {
        error_prefix(error, "--pins: ");
    }
    return is_read;
}

bool bus_host_check(const struct bus_host *host, struct error *error)
{
    if (host->server.setup->count == 0) {
        return fail(error, "say what is on the bus, with --chip or --board: 'is31sim list boards' has the names");
    }
    return guard_check(host->server.save, error); /* the window does not know what this process has read */
}

/* ---- The child ---- */

static void add_window_options(struct command_line *line, const struct bus_host *host)
{
    const struct server_options *options = &host->server;
    command_line_add(line, "--listen=%s", options->listen);
    command_line_add(line, "--name=%s", options->name);
    command_line_add(line, "--time=%s", options->time == TIME_REAL ? "real" : "virtual");
    command_line_add(line, "--power-on=%s", power_on_describe(options->setup->power_on).text);
    if (options->save) {
        command_line_add(line, "--save=%s", options->save);
    }
    for (size_t i = 0; i < options->setup->count; i++) {
        const struct setup_item *item = &options->setup->items[i];
        command_line_add(line, "--%s=%s", item->kind == EVENT_CHIP ? "chip" : "board", item->spec);
    }
    for (size_t i = 0; i < host->arguments->given_count; i++) {
        const struct given_option *given = &host->arguments->given[i];
        const char *name = given->option->name;
        if (strcmp(name, "nack") == 0 || strcmp(name, "rule") == 0) {
            command_line_add(line, "--%s=%s", name, given->value);
        }
    }
    if (options->is_strict) {
        command_line_add(line, "--strict");
    }
}

static int become_window(const struct bus_host *host, int announcement)
{
    struct error error;
    struct command_line line = {0};
    add_window_options(&line, host);
    if (line.is_incomplete) {
        error_set(&error, "too many options for the window: the limit is %d", COMMAND_LINE_MAX_WORDS);
    } else if (dup2(announcement, STDOUT_FILENO) < 0) {
        error_set(&error, "cannot start the window: %s", strerror(errno));
    } else {
        companion_exec("is31sim-window", line.words, &error);
    }
    command_line_release(&line);
    return print_error(&error);
}

static int become_server(const struct bus_host *host, int announcement)
{
    FILE *stream = fdopen(announcement, "w");
    return stream ? server_run(&host->server, stream) : STATUS_ERROR;
}

/* Ctrl-C is for the driver, which may still have traffic to send as it exits. So the child leaves the terminal's
 * process group, and ends when its parent tells it to, or dies. */
static void leave_foreground(pid_t parent)
{
    (void)setpgid(0, 0);
    (void)signal(SIGTTOU, SIG_IGN);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGTERM, SIG_DFL);
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) {
        _exit(STATUS_ERROR);
    }
}

/* ---- The parent ---- */

static bool choose_address(struct bus_host *host, struct error *error)
{
    if (host->server.listen) {
        return true;
    }
    if (!private_folder_create(&host->folder, error)) {
        return false;
    }
    (void)snprintf(host->address, sizeof host->address, "unix:%s/bus", host->folder.path);
    host->server.listen = host->address;
    return true;
}

static bool await_announcement(int descriptor)
{
    for (char character = '\0'; character != '\n';) {
        const ssize_t size = read(descriptor, &character, 1);
        if (size == 0 || (size < 0 && errno != EINTR)) {
            return false;
        }
    }
    return true;
}

static bool fork_host(struct bus_host *host)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        tell_user("cannot start the simulation: %s", strerror(errno));
        return false;
    }
    const pid_t parent = getpid();
    (void)fflush(stdout); /* or a trace saved there would repeat what is waiting */
    host->process = fork();
    if (host->process == 0) {
        close(ends[0]);
        leave_foreground(parent);
        _exit(host->has_window ? become_window(host, ends[1]) : become_server(host, ends[1]));
    }
    if (host->process < 0) {
        tell_user("cannot start the simulation: %s", strerror(errno));
    }
    close(ends[1]);
    const bool is_listening = await_announcement(ends[0]);
    close(ends[0]);
    if (!is_listening && host->process > 0) {
        (void)waitpid(host->process, NULL, 0);
    }
    return is_listening;
}

bool bus_host_spawn(struct bus_host *host)
{
    struct error error;
    if (!bus_host_check(host, &error) || !choose_address(host, &error)) {
        print_error(&error);
        return false;
    }
    host->has_ended = !fork_host(host);
    if (host->has_ended) {
        host->status = STATUS_ERROR;
        private_folder_remove(&host->folder);
    }
    return !host->has_ended;
}

/* Whether the child has ended, and then its status as a shell gives it. */
static bool reap(pid_t process, int *status)
{
    int raw = 0;
    const pid_t reaped = waitpid(process, &raw, WNOHANG);
    if (reaped != 0) {
        *status = reaped < 0 ? STATUS_ERROR : shell_status(raw);
    }
    return reaped != 0;
}

/* As when the user has closed the window. */
static bool bus_host_has_ended(struct bus_host *host)
{
    host->has_ended = host->has_ended || reap(host->process, &host->status);
    return host->has_ended;
}

void bus_host_idle_until(const struct bus_host *host, sim_time time)
{
    struct error ignored;
    struct socket_address parsed;
    const bool is_parsed = socket_address_parse(host->server.listen, &parsed, &ignored);
    struct link link = {.descriptor = is_parsed ? socket_connect(&parsed) : -1};
    if (link.descriptor >= 0) {
        char reply[8];
        link_put_time(&link, time);
        link_put(&link, "wait 0ns\n");
        (void)link_take_text(&link, reply, sizeof reply, &ignored);
        close(link.descriptor);
    }
}

int bus_host_finish(struct bus_host *host, bool keeps_window)
{
    while (keeps_window && host->has_window && !stop_is_requested() && !bus_host_has_ended(host)) {
        wall_sleep(10 * POLL_INTERVAL);
    }
    /* The signal is repeated, because one that comes just before the server polls would wait out that poll. */
    while (!bus_host_has_ended(host)) {
        (void)kill(host->process, SIGTERM);
        wall_sleep(MILLISECOND / 4);
    }
    private_folder_remove(&host->folder);
    if (host->status > STATUS_SIGNALLED) {
        tell_user("the simulation was ended by signal %d", host->status - STATUS_SIGNALLED);
        return STATUS_ERROR;
    }
    return host->status;
}

static int become_program(const struct bus_host *host, char *const *command)
{
    static const char *const overruled[] = {"IS31SIM_CHIP", "IS31SIM_BOARD", "IS31SIM_POWER_ON",
                                            "IS31SIM_NACK", "IS31SIM_SAVE",  "IS31SIM_FOR"};
    for (size_t i = 0; i < COUNT_OF(overruled); i++) {
        (void)unsetenv(overruled[i]);
    }
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (setenv("IS31SIM_CONNECT", host->server.listen, 1) == 0 &&
        (host->limit == TIME_NEVER || setenv("IS31SIM_FOR", quantity_exact(QUANTITY_TIME, host->limit).text, 1) == 0)) {
        execvp(command[0], command);
    }
    tell_user("cannot run %.300s: %s", command[0], strerror(errno));
    return STATUS_ERROR;
}

/* A program that was stopped from outside has not failed. */
static int await_program(struct bus_host *host, pid_t program)
{
    int status = STATUS_FINE;
    sim_time deadline = TIME_NEVER;
    while (!reap(program, &status)) {
        if (deadline == TIME_NEVER && (stop_is_requested() || bus_host_has_ended(host))) {
            (void)kill(program, SIGTERM);
            deadline = wall_clock() + TIME_TO_EXIT;
        } else if (wall_clock() >= deadline) {
            (void)kill(program, SIGKILL);
        }
        wall_sleep(POLL_INTERVAL);
    }
    /* A window that is closing drops its clients a moment before it exits. */
    if (status != STATUS_FINE && host->has_window) {
        wall_sleep(20 * POLL_INTERVAL);
    }
    return stop_is_requested() || bus_host_has_ended(host) ? STATUS_FINE : status;
}

int bus_host_run(struct bus_host *host, char *const *command)
{
    catch_stop_signals();
    if (!bus_host_spawn(host)) {
        return STATUS_ERROR;
    }
    const pid_t program = fork();
    if (program == 0) {
        _exit(become_program(host, command));
    }
    if (program < 0) {
        tell_user("cannot start a process: %s", strerror(errno));
    }
    const int status = program < 0 ? STATUS_ERROR : await_program(host, program);
    const int bus_status = bus_host_finish(host, status == STATUS_FINE && host->limit == TIME_NEVER);
    return status != STATUS_FINE ? status : bus_status;
}
