#include "frontend/live/platforms/core/environment.h"

#include "sim/units.h"
#include "traces/io/overwrite_guard.h"
#include "traces/io/safe_text.h"
#include "traces/io/system.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_FINDINGS 1
#define EXIT_UNUSABLE 2
#define PRINTED_WARNING_LIMIT 16

/* It is never destroyed, since a static object's destructor may still use the bus. */
static struct is31sim *simulation;
static bool is_strict;
static bool has_reported;
static volatile sig_atomic_t is_exiting;

static struct warnings {
    uint64_t count;
    size_t printed_count;
    char printed[PRINTED_WARNING_LIMIT][256];
} warnings;

void warning_add(const char *text)
{
    warnings.count++;
    for (size_t i = 0; i < warnings.printed_count; i++) {
        if (strncmp(warnings.printed[i], text, sizeof warnings.printed[i] - 1) == 0) {
            return;
        }
    }
    if (warnings.printed_count < PRINTED_WARNING_LIMIT) {
        text_copy(warnings.printed[warnings.printed_count++], sizeof warnings.printed[0], text);
        (void)fprintf(stderr, "is31sim: warning: %s\n", text);
    }
}

uint64_t warning_count(void)
{
    return warnings.count;
}

void warning_clear(void)
{
    warnings = (struct warnings){0};
}

/* An exit handler may be running, and those must not call exit. */
static _Noreturn void exit_at_once(int status)
{
    (void)fflush(NULL);
    _Exit(status);
}

void exit_with_error(const char *variable, const char *cause)
{
    (void)fprintf(stderr, "is31sim: %s%s", variable ? variable : "", variable ? ": " : "");
    write_terminal_text(stderr, cause);
    (void)fputc('\n', stderr);
    exit_at_once(EXIT_UNUSABLE);
}

int64_t result_or_exit(const struct is31sim *sim, int64_t result)
{
    if (result < 0) {
        exit_with_error(NULL, is31sim_error(sim));
    }
    return result;
}

typedef enum is31sim_status setter(struct is31sim *sim, const char *value);

static void set_from(const char *variable, setter *set)
{
    const char *value = environment_value(variable);
    if (value && set(simulation, value) != IS31SIM_OK) {
        exit_with_error(variable, is31sim_error(simulation));
    }
}

static void add_each_from(const char *variable, setter *add)
{
    const char *rest = environment_value(variable);
    while (rest && *(rest += strspn(rest, "; "))) {
        char item[4096];
        const size_t length = strcspn(rest, ";");
        text_copy_part(item, sizeof item, rest, length);
        if (add(simulation, item) != IS31SIM_OK) {
            exit_with_error(variable, is31sim_error(simulation));
        }
        rest += length;
    }
}

/* Whether the run has passed. */
static bool report_and_save(void)
{
    is_exiting = has_reported = true;
    (void)fflush(stdout); /* so that the findings come after the firmware's last words */
    (void)is31sim_bus_stop(simulation, 0);
    if (is31sim_is_connected(simulation)) { /* the server prints the findings */
        return !is_strict || (is31sim_finish(simulation) == 0 && warnings.count == 0);
    }
    const int64_t finding_count = is31sim_finish(simulation);
    const char *report = is31sim_report(simulation);
    (void)fputs(report ? report : "", stderr);
    set_from("IS31SIM_SAVE", is31sim_save_trace);
    return !is_strict || (finding_count == 0 && warnings.count == 0);
}

static void on_exit_of_program(void)
{
    /* A DLL's exit handlers run even after a signal. */
    if (!has_reported && !report_and_save()) {
        exit_at_once(EXIT_FINDINGS);
    }
}

void end_program(void)
{
    if (!is_exiting) {
        is_exiting = true;
        exit(EXIT_SUCCESS);
    }
}

void end_program_by_signal(int signal_number)
{
    if (!is_exiting) {
        (void)report_and_save();
        (void)fflush(stderr);
        /* A shell stops its script only if the program died of the signal. */
        (void)signal(signal_number, SIG_DFL);
        (void)raise(signal_number);
    }
}

static void check_variables(void)
{
    const bool is_connected = environment_value("IS31SIM_CONNECT");
    if (!is_connected && !environment_value("IS31SIM_CHIP") && !environment_value("IS31SIM_BOARD")) {
        exit_with_error(NULL, "there is no chip on the bus: set IS31SIM_CHIP, IS31SIM_BOARD or IS31SIM_CONNECT, or "
                              "call is31sim_platform_use");
    }
    if (is_connected && environment_value("IS31SIM_SAVE")) {
        exit_with_error("IS31SIM_SAVE", "the server has the chips: give it --save");
    }
    const char *strict = environment_value("IS31SIM_STRICT");
    is_strict = strict && strcmp(strict, "1") == 0;
    if (strict && !is_strict && strcmp(strict, "0") != 0) {
        exit_with_error("IS31SIM_STRICT", "it is 0 or 1");
    }
}

struct is31sim *environment_simulation(void)
{
    if (simulation) {
        return simulation;
    }
    check_variables();
    guard_enable(); /* IS31SIM_SAVE must not replace a board's file */
    simulation = is31sim_create();
    if (!simulation || atexit(on_exit_of_program) != 0) {
        exit_with_error(NULL, "out of memory");
    }
    set_from("IS31SIM_CONNECT", is31sim_connect);
    add_each_from("IS31SIM_BOARD", is31sim_add_board);
    add_each_from("IS31SIM_CHIP", is31sim_add_chip);
    set_from("IS31SIM_POWER_ON", is31sim_set_power_on);
    set_from("IS31SIM_NACK", is31sim_inject_nacks);
    return simulation;
}

sim_time environment_duration(void)
{
    const char *value = environment_value("IS31SIM_FOR");
    sim_time duration = TIME_NEVER;
    struct error error;
    if (value && !quantity_parse(QUANTITY_TIME, value, &duration, &error)) {
        exit_with_error("IS31SIM_FOR", error.text);
    }
    return duration;
}
