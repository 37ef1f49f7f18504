/* A command that hosts a small driver: in its own process, or as the program that its operands name.
 * The word "driver" alone makes it that program. Each millisecond the driver selects a page without the unlock. */
#include "frontend/live/library/hosted.h"

#include <stdlib.h>
#include <string.h>

static void select_page(struct is31sim *sim, sim_time time)
{
    (void)is31sim_bus_start(sim, time);
    if (is31sim_bus_address(sim, 0, 0x50, false) == IS31SIM_OK && is31sim_bus_write(sim, 0, 0xFD) == IS31SIM_OK) {
        (void)is31sim_bus_write(sim, 0, 0x01);
    }
    (void)is31sim_bus_stop(sim, 0);
}

static int run_as_driver(void)
{
    struct error error;
    sim_time limit = TIME_NEVER;
    const char *duration = getenv("IS31SIM_FOR");
    struct is31sim *sim = is31sim_create();
    const bool is_ready = is31sim_connect(sim, getenv("IS31SIM_CONNECT")) == IS31SIM_OK &&
                          (!duration || quantity_parse(QUANTITY_TIME, duration, &limit, &error));
    for (sim_time time = 0; is_ready && is31sim_run_to(sim, time) >= 0 && time < limit; time += MILLISECOND) {
        select_page(sim, time);
    }
    is31sim_destroy(sim);
    return is_ready ? 0 : 9;
}

static int run_hosting(const struct arguments *arguments)
{
    struct error error;
    struct bus_host host;
    if (!bus_host_read(&host, arguments, "driver", &error)) {
        return print_error(&error);
    }
    if (arguments->operand_count > 0) {
        return bus_host_run(&host, arguments->operands);
    }
    struct is31sim *sim = hosted_open(&host);
    if (!sim) {
        return STATUS_ERROR;
    }
    for (sim_time time = 0; hosted_keep_pace(&host, sim, time); time += MILLISECOND) {
        select_page(sim, time);
    }
    return hosted_close(&host, sim);
}

int main(int argc, char **argv)
{
    static const struct command_option options[] = {BUS_HOST_OPTIONS, {0}};
    static const struct command command = {.name = "host",
                                           .operands = "[-- COMMAND...]",
                                           .summary = "Host a driver",
                                           .most_operands = SIZE_MAX,
                                           .runs_a_program = true,
                                           .shared = TAKES_SETUP | TAKES_RULES,
                                           .options = options,
                                           .run = run_hosting};
    return argc == 2 && strcmp(argv[1], "driver") == 0 ? run_as_driver() : command_main(&command, argv + 1);
}
