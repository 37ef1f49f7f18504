/* The bus of a command that runs a driver, as `exec`, `run` and `qmk` do: a server, or the window, in a child process.
 */
#ifndef FRONTEND_LIVE_SOCKET_BUS_HOST_H
#define FRONTEND_LIVE_SOCKET_BUS_HOST_H

#include "frontend/cli/private_folder.h"
#include "frontend/live/bus/pin_wiring.h"
#include "frontend/live/socket/server.h"

#include <sys/types.h>

/* Rows for a command's option table. The command takes TAKES_RULES too. */
/* clang-format off */
#define BUS_HOST_OPTIONS                                                \
    {"view", 0, NULL, "Show the LEDs in the window, in real time"},     \
    {"for", 0, "DURATION", "End the run after this long"},              \
    LIVE_OPTIONS
/* clang-format on */

/* It leaves room below TIME_LIMIT for the last transfer. */
#define LONGEST_HOSTED_RUN (TIME_LIMIT / 100 * 99)

struct bus_host {
    const struct arguments *arguments;
    /* Its setup may be replaced before the start. Without an address to listen on, it gets a private one. */
    struct server_options server;
    sim_time limit; /* --for, or TIME_NEVER */
    bool has_window;

    pid_t process;
    bool has_ended; /* a caller that reaps the process itself sets this and the next */
    int status;     /* as a shell gives it */
    struct private_folder folder;
    char address[PRIVATE_FOLDER_SIZE + 16]; /* in that folder */
};

/* Findings will be printed under that name. */
bool bus_host_read(struct bus_host *host, const struct arguments *arguments, const char *name, struct error *error);

/* Adds each --pins, and checks it against the chips. */
bool bus_host_read_pins(const struct bus_host *host, struct pin_wiring *wiring, struct error *error);

/* Fails if nothing is on the bus. */
bool bus_host_check(const struct bus_host *host, struct error *error);

/* Returns once the child listens at `server.listen`. False means that it has said why it cannot. */
bool bus_host_spawn(struct bus_host *host);

/* Lets the simulation idle until that time. */
void bus_host_idle_until(const struct bus_host *host, sim_time time);

/* Ends the child, which prints the totals and completes the saved trace. With `keeps_window` a window stays until its
 * user closes it, or stop_is_requested. Returns the exit status. */
int bus_host_finish(struct bus_host *host, bool keeps_window);

/* All of that, around a program that is built on one of the library's platforms. The program is ended when the window
 * closes, or by Ctrl-C. Returns its status if it failed, and else that of the bus. */
int bus_host_run(struct bus_host *host, char *const *command);

#endif
