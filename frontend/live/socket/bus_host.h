/* The child process that simulates the bus for `exec`: a server, or the window. */
#ifndef FRONTEND_LIVE_SOCKET_BUS_HOST_H
#define FRONTEND_LIVE_SOCKET_BUS_HOST_H

#include "frontend/live/socket/server.h"

#include <sys/types.h>

/* Returns once it listens. Then -1 means that it has ended instead, and has said why. SIGTERM ends it. */
pid_t bus_host_start(const struct arguments *arguments, const struct server_options *options, bool has_window);

/* Lets the simulation idle until that time. */
void bus_host_run_to(const char *address, sim_time time);

#endif
