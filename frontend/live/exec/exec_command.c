/* `exec`: runs a Linux program whose /dev/i2c-N is the simulated bus. */
#include "frontend/live/exec/preloading.h"
#include "frontend/live/exec/supervisor.h"
#include "frontend/live/socket/bus_host.h"
#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The kernel's range of minor numbers. */
#define HIGHEST_BUS 0xFFFFF

/* It leaves room below TIME_LIMIT for the last transfer. */
#define LONGEST_RUN (TIME_LIMIT / 100 * 99)

/* 2025-01-01 00:00:00 UTC. A date that never changes is needed for a trace that never does. */
#define FIXED_DATE (UINT64_C(1735689600) * SECOND)

struct exec_options {
    struct server_options server;
    uint64_t bus;
    sim_time limit;
    sim_time date;
    bool has_window;
};

static bool read_date(const char *text, sim_time *date, struct error *error)
{
    if (!text || text_equal_nocase(text, "fixed")) {
        *date = FIXED_DATE;
        return true;
    }
    *date = (sim_time)time(NULL) * SECOND;
    return text_equal_nocase(text, "now") || fail(error, "--date: '%.40s' is not fixed or now", text);
}

static bool read_options(struct exec_options *wanted, const struct arguments *arguments, struct error *error)
{
    *wanted =
        (struct exec_options){.bus = 1, .limit = LONGEST_RUN, .has_window = option_value(arguments, "view") != NULL};
    if (!server_options_read(&wanted->server, arguments, wanted->has_window ? TIME_REAL : TIME_VIRTUAL, error) ||
        !option_number(arguments, "bus", 0, HIGHEST_BUS, &wanted->bus, error) ||
        !option_quantity(arguments, "for", QUANTITY_TIME, &wanted->limit, error) ||
        !read_date(option_value(arguments, "date"), &wanted->date, error)) {
        return false;
    }
    if (wanted->limit == 0 || wanted->limit > LONGEST_RUN) {
        return fail(error, "--for: it must be above zero, and at most 99 years");
    }
    if (wanted->has_window && wanted->server.save && strcmp(wanted->server.save, "-") == 0) {
        return fail(error, "--save: with --view it needs a file");
    }
    if (wanted->server.setup->count == 0) {
        return fail(error, "say what is on the bus, with --chip or --board: 'is31sim list boards' has the names");
    }
    return true;
}

/* Before the bus starts, so that a mistyped name does not replace a saved trace by an empty one. */
static int check_program(const char *name, const char *save)
{
    char path[PATH_MAX];
    struct stat status;
    struct error error;
    if (!find_on_path(name, path) || (stat(path, &status) != 0 && errno == ENOENT)) {
        tell_user("cannot run %.300s: there is no such program", name);
        return STATUS_NOT_FOUND;
    }
    if (access(path, X_OK) != 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        tell_user("cannot run %.300s: it is not a file that you may execute", name);
        return STATUS_CANNOT_RUN;
    }
    guard_protect(path);
    return guard_check(save, &error) && can_preload(path, &error) ? STATUS_FINE : print_error(&error);
}

static int run_in_folder(struct exec_options *wanted, const struct arguments *arguments,
                         const struct run_folder *folder)
{
    folder->state->is_virtual = wanted->server.time == TIME_VIRTUAL;
    folder->state->limit = wanted->limit;
    folder->state->date = wanted->date;
    wanted->server.listen = folder->address;
    const pid_t host = bus_host_start(arguments, &wanted->server, wanted->has_window);
    if (host < 0) {
        return STATUS_ERROR;
    }
    const bool has_limit = option_value(arguments, "for") != NULL;
    return supervise(&(struct supervision){.command = arguments->operands,
                                           .bus = wanted->bus,
                                           .folder = folder,
                                           .host = host,
                                           .has_limit = has_limit,
                                           .keeps_window_open = wanted->has_window && !has_limit});
}

static int run_exec(const struct arguments *arguments)
{
    struct error error;
    struct exec_options wanted;
    if (!read_options(&wanted, arguments, &error)) {
        return print_error(&error);
    }
    const int refusal = check_program(arguments->operands[0], wanted.server.save);
    if (refusal != STATUS_FINE) {
        return refusal;
    }
    struct run_folder folder;
    supervisor_hold_signals();
    const int status =
        run_folder_create(&folder, &error) ? run_in_folder(&wanted, arguments, &folder) : print_error(&error);
    run_folder_remove(&folder);
    return status;
}

static const struct command_option options[] = {
    {"bus", 0, "N", "The number in /dev/i2c-N (default 1)"},
    {"view", 0, NULL, "Show the LEDs in the window, in real time"},
    {"for", 0, "DURATION", "End the program after this long"},
    {"date", 0, "fixed|now", "Where the calendar starts in virtual time (default fixed: 2025-01-01)"},
    LIVE_OPTIONS,
    {0},
};

const struct command exec_command = {
    .name = "exec",
    .operands = "-- COMMAND...",
    .summary = "Run a Linux program whose /dev/i2c-N is the simulated bus",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .runs_a_program = true,
    .shared = TAKES_SETUP | TAKES_RULES,
    .options = options,
    .run = run_exec,
    .details = "The program and its children need no change, no root and no kernel module, but must be linked "
               "dynamically with the C library. Without --view time is virtual: a sleep is skipped, and added to the "
               "program's clocks. Findings go to standard error. The status is the program's, unless that is 0.",
};
