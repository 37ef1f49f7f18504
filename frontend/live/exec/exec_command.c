/* `exec`: runs a Linux program whose /dev/i2c-N is the simulated bus. */
#include "frontend/live/exec/device/controller.h"
#include "frontend/live/exec/preloading.h"
#include "frontend/live/exec/python_board.h"
#include "frontend/live/exec/supervisor.h"
#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

/* The kernel's range of minor numbers. */
#define HIGHEST_BUS 0xFFFFF

/* 2025-01-01 00:00:00 UTC. A date that never changes is needed for a trace that never does. */
#define FIXED_DATE (UINT64_C(1735689600) * SECOND)

struct exec_options {
    struct bus_host host;
    uint64_t bus;
    uint64_t clock_hz; /* or 0 */
    sim_time date;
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

    *wanted = (struct exec_options){.bus = 1};
    if (!bus_host_read(&wanted->host, arguments, basename(arguments->operands[0]), error) ||
        !option_number(arguments, "bus", 0, HIGHEST_BUS, &wanted->bus, error) ||
        !option_quantity(arguments, "clock", QUANTITY_FREQUENCY, &wanted->clock_hz, error) ||
        !read_date(option_value(arguments, "date"), &wanted->date, error)) {
        return false;
    }
    if (option_value(arguments, "clock") && (wanted->clock_hz == 0 || wanted->clock_hz > CLOCK_LIMIT_HZ)) {
        return fail(error, "--clock: it must be from 1Hz to %s",
                    quantity_exact(QUANTITY_FREQUENCY, CLOCK_LIMIT_HZ).text);
    }
    return python_board_export(&wanted->host, wanted->bus, error);
}

/* Before the bus starts, so that a mistyped name does not replace a saved trace by an empty one. */
static int check_program(const char *name, struct exec_options *wanted)
{
    char path[PATH_MAX];
    struct error error;
    if (!find_on_path(name, path) || (access(path, F_OK) != 0 && errno == ENOENT)) {
        tell_user("cannot run %.300s: there is no such program", name);
        return STATUS_NOT_FOUND;
    }
    if (!is_executable(path)) {
        tell_user("cannot run %.300s: it is not a file that you may execute", name);
        return STATUS_CANNOT_RUN;
    }
    guard_protect(path);
    wanted->takes_shim = can_preload(path, &wanted->shim_obstacle);
    return bus_host_check(&wanted->host, &error) ? STATUS_FINE : print_error(&error);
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

static int run_on_bus(struct exec_options *wanted, struct program *program, struct shared_state *state)
{
    wanted->host.server.listen = state->address;
    if (!bus_host_spawn(&wanted->host)) {
        return STATUS_ERROR;
    }
    struct error error;
    if (!set_clock(state, wanted->clock_hz, &error) || !program_start(program, state, &error)) {
        (void)bus_host_finish(&wanted->host, false);
        return print_error(&error);
    }
    return supervise(state, &wanted->host);
}

static int run_in_folder(struct exec_options *wanted, char **command, const struct run_folder *folder)
{
    struct server_options *server = &wanted->host.server;
    const bool wants_virtual_time = server->time == TIME_VIRTUAL;
    server->time = wanted->takes_shim ? server->time : TIME_REAL;
    folder->state->bus = wanted->bus;
    folder->state->is_virtual = server->time == TIME_VIRTUAL;
    folder->state->limit = earlier(wanted->host.limit, LONGEST_HOSTED_RUN);
    folder->state->date = wanted->date;

    struct error error;
    struct program program;
    const bool is_ready = program_prepare(&program, command, folder, wanted->takes_shim, &error) &&
                          check_reach(wanted, &program, wants_virtual_time, &error);
    const int status = is_ready ? run_on_bus(wanted, &program, folder->state) : print_error(&error);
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
        run_folder_create(&folder, &error) ? run_in_folder(&wanted, arguments->operands, &folder) : print_error(&error);
    run_folder_remove(&folder);
    return status;
}

static const struct command_option options[] = {
    {"bus", 0, "N", "The number in /dev/i2c-N (default 1)"},
    {"clock", 0, "FREQUENCY", "The bus speed (default 400kHz; a Raspberry Pi's is 100kHz)"},
    {"date", 0, "fixed|now", "Where the calendar starts in virtual time (default fixed: 2025-01-01)"},
    PYTHON_BOARD_OPTIONS,
    BUS_HOST_OPTIONS,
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
