#include "frontend/live/platforms/environment.h"

#include "frontend/live/library/instance.h"
#include "sim/units.h"
#include "traces/io/safe_text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXIT_UNUSABLE 2

/* It is never destroyed, since a static object's destructor may still use the bus. */
static struct is31sim *simulation;
static bool is_exiting;

const char *environment_value(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

void exit_with_error(const char *variable, const char *cause)
{
    (void)fprintf(stderr, "is31sim: %s%s", variable ? variable : "", variable ? ": " : "");
    write_terminal_text(stderr, cause);
    (void)fputc('\n', stderr);
    (void)fflush(NULL);
    _exit(EXIT_UNUSABLE); /* this may be an exit handler already */
}

void end_program(void)
{
    if (!is_exiting) {
        is_exiting = true;
        exit(EXIT_SUCCESS);
    }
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
    char *list = strdup(or_empty(environment_value(variable)));
    if (!list) {
        exit_with_error(variable, "out of memory");
    }
    char *rest = NULL;
    for (const char *item = strtok_r(list, ";", &rest); item; item = strtok_r(NULL, ";", &rest)) {
        if (add(simulation, item + strspn(item, " ")) != IS31SIM_OK) {
            exit_with_error(variable, is31sim_error(simulation));
        }
    }
    free(list);
}

static void finish(void)
{
    is_exiting = true;
    if (environment_value("IS31SIM_CONNECT")) {
        (void)is31sim_now(simulation); /* sends a write that still waits for its STOP */
        return;
    }
    (void)is31sim_finish(simulation);
    (void)fputs(or_empty(is31sim_report(simulation)), stderr);
    set_from("IS31SIM_SAVE", is31sim_save_trace);
}

struct is31sim *environment_simulation(void)
{
    if (simulation) {
        return simulation;
    }
    const bool is_connected = environment_value("IS31SIM_CONNECT");
    if (!is_connected && !environment_value("IS31SIM_CHIP") && !environment_value("IS31SIM_BOARD")) {
        exit_with_error(NULL,
                        "there is no chip on the bus: set IS31SIM_CHIP, IS31SIM_BOARD or IS31SIM_CONNECT, or call "
                        "is31sim_adapter_use");
    }
    if (is_connected && environment_value("IS31SIM_SAVE")) {
        exit_with_error("IS31SIM_SAVE", "the server has the chips: give it --save");
    }
    simulation = is31sim_create();
    if (!simulation || atexit(finish) != 0) {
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
