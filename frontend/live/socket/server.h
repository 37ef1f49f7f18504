/* The socket server: clients share one simulated bus, a transfer at a time. It uses no threads and no signals,
 * so another loop can embed it. */
#ifndef FRONTEND_LIVE_SOCKET_SERVER_H
#define FRONTEND_LIVE_SOCKET_SERVER_H

#include "frontend/live/socket/server_options.h"

#include <stdio.h>

#define SERVER_MAX_CLIENTS 64

struct server;

/* Starts listening. If the setup names chips, `hooks->begin` is called before this returns. */
struct server *server_open(const struct server_options *options, const struct live_hooks *hooks, struct error *error);

/* Prints "listening on ADDRESS", and flushes it. */
void server_announce(const struct server *server, FILE *stream);
const char *server_address(const struct server *server);

/* Answers clients for that much real time, asleep while they are quiet; a signal may end it sooner. Call it in place
 * of sleeping, since most clients wait for each reply. With 0 it answers only what has already arrived.
 * In real time it leaves the simulation at the present. Hooks are called from here. */
void server_serve(struct server *server, sim_time duration);

/* From now on server_serve also returns once this descriptor is readable, within about 10 ms. */
void server_watch(struct server *server, int descriptor);

/* NULL until the chips are known. Read it, but change it only through server_apply. */
struct sim *server_sim(const struct server *server);

/* The hooks have had every event that started before this time. It stands still during a transfer of single bytes. */
sim_time server_present(const struct server *server);

/* The user has pressed or released the LED with that index on the board. Clients fetch these with `get key`. */
void server_press(struct server *server, size_t led, bool is_down);

/* An event of the host's own, such as a pin or a fault. It is applied now, recorded and passed to the hooks. */
bool server_apply(struct server *server, const struct event *event, struct error *error);

/* Ends the run, removes the socket, and frees the simulation and its board. Call it after Ctrl-C too. Returns the exit
 * status that the findings and the saved trace call for. */
int server_finish(struct server *server);

/* A server that is all there is to its process. It says "listening on ADDRESS" on `announcement`, and answers until a
 * stop signal. Returns the exit status. */
int server_run(const struct server_options *options, FILE *announcement);

#endif
