/* The library as a command's bus, for a driver that runs in the command's own process, as an emulated firmware does.
 *
 * Without a window the bus is in this process too. With one it is the window's, whose time then follows the driver's.
 * Findings, the saved trace and the exit status are the same either way. A process has one at a time. */
#ifndef FRONTEND_LIVE_LIBRARY_HOSTED_H
#define FRONTEND_LIVE_LIBRARY_HOSTED_H

#include "frontend/live/library/include/is31sim.h"
#include "frontend/live/socket/bus_host.h"

/* It catches the stop signals. NULL means that it has said why it cannot. */
struct is31sim *hosted_open(struct bus_host *host);

/* Call it about every simulated millisecond. It runs the bus to `time`, and in real time waits for the wall clock.
 * False when the run is over: by --for, a stop signal or the window's closing, which also makes other calls fail. */
bool hosted_keep_pace(struct bus_host *host, struct is31sim *sim, sim_time time);

/* Destroys the simulation, and returns the exit status. Without --for, a window first waits for its user. */
int hosted_close(struct bus_host *host, struct is31sim *sim);

#endif
