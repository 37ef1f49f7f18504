/* `exec`: runs a Linux program whose /dev/i2c-N is the simulated bus. */
#include "frontend/live/exec/device/controller.h"
#include "frontend/live/exec/preloading.h"
#include "frontend/live/exec/supervisor.h"
#include "frontend/live/socket/bus_host.h"
#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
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
    uint64_t clock_hz; /* or 0 */
    sim_time limit;
    sim_time date;
    bool has_window;
    bool takes_shim;
    struct error shim_obstacle; /* if it does not */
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
        !option_quantity(arguments, "clock", QUANTITY_FREQUENCY, &wanted->clock_hz, error) ||
        !option_quantity(arguments, "for", QUANTITY_TIME, &wanted->limit, error) ||
        !read_date(option_value(arguments, "date"), &wanted->date, error)) {
        return false;
    }
    if (wanted->limit == 0 || wanted->limit > LONGEST_RUN) {
        return fail(error, "--for: it must be above zero, and at most 99 years");
    }
    if (option_value(arguments, "clock") && (wanted->clock_hz == 0 || wanted->clock_hz > CLOCK_LIMIT_HZ)) {
        return fail(error, "--clock: it must be from 1Hz to %s",
                    quantity_exact(QUANTITY_FREQUENCY, CLOCK_LIMIT_HZ).text);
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
static int check_program(const char *name, struct exec_options *wanted)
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
    wanted->takes_shim = can_preload(path, &wanted->shim_obstacle);
    return guard_check(wanted->server.save, &error) ? STATUS_FINE : print_error(&error);
}

/* Tells the user what this run cannot do. False if the program would reach a real bus. */
static bool check_reach(const struct exec_options *wanted, const struct program *program, bool wants_virtual_time,
                        struct error *error)
{
    const bool has_trap = program->trap.descriptor >= 0;
    if (!has_trap) {
        tell_user("seccomp cannot be used here (%s), so only calls of the C library are caught. A static or Go "
                  "program, .NET, ctypes on libc.so.6 or a raw system call would reach a real I2C bus",
                  strerror(program->trap_refusal));
    } else if (!wanted->takes_shim && wants_virtual_time) {
        tell_user("%s, so it runs in real time, as with --time real", wanted->shim_obstacle.text);
    }
    return has_trap || wanted->takes_shim || fail(error, "%s" REACHES_REAL_BUS, wanted->shim_obstacle.text);
}

static bool set_clock(struct shared_state *state, uint64_t hertz, struct error *error)
{
    char line[128] = "";
    text_append(line, sizeof line, "clock %" PRIu64 "Hz", hertz);
    const int result = hertz ? controller_send_line(state, line, sizeof line) : 0;
    controller_disconnect();
    return result == 0 || fail(error, "--clock: %s", result > 0 ? line : strerror(-result));
}

static int run_on_bus(struct exec_options *wanted, const struct arguments *arguments, struct program *program,
                      struct shared_state *state)
{
    wanted->server.listen = state->address;
    const pid_t host = bus_host_start(arguments, &wanted->server, wanted->has_window);
    if (host < 0) {
        return STATUS_ERROR;
    }
    struct error error;
    if (!set_clock(state, wanted->clock_hz, &error) || !program_start(program, state, &error)) {
        (void)kill(host, SIGTERM);
        (void)waitpid(host, NULL, 0);
        return print_error(&error);
    }
    const bool has_limit = option_value(arguments, "for") != NULL;
    return supervise(&(struct supervision){
        .state = state, .host = host, .has_limit = has_limit, .keeps_window_open = wanted->has_window && !has_limit});
}

static int run_in_folder(struct exec_options *wanted, const struct arguments *arguments,
                         const struct run_folder *folder)
{
    const bool wants_virtual_time = wanted->server.time == TIME_VIRTUAL;
    wanted->server.time = wanted->takes_shim ? wanted->server.time : TIME_REAL;
    folder->state->bus = wanted->bus;
    folder->state->is_virtual = wanted->server.time == TIME_VIRTUAL;
    folder->state->limit = wanted->limit;
    folder->state->date = wanted->date;

    struct error error;
    struct program program;
    const bool is_ready = program_prepare(&program, arguments->operands, folder, wanted->takes_shim, &error) &&
                          check_reach(wanted, &program, wants_virtual_time, &error);
    const int status = is_ready ? run_on_bus(wanted, arguments, &program, folder->state) : print_error(&error);
    program_release(&program);
    return status;
}

static int run_exec(const struct arguments *arguments)
{
    struct error error;
    struct exec_options wanted;
    if (!read_options(&wanted, arguments, &error)) {
        return print_error(&error);
    }
    const int refusal = check_program(arguments->operands[0], &wanted);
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
    {"clock", 0, "FREQUENCY", "The bus speed (default 400kHz; a Raspberry Pi's is 100kHz)"},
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
    .details = "The program and its children need no change, no root and no kernel module. Without --view time is "
               "virtual: a sleep is skipped, and added to the program's clocks. A static or Go program runs in real "
               "time. Findings go to standard error. The status is the program's, unless that is 0.",
};
