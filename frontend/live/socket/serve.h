/* A server that is all there is to its process: `serve`, and the bus behind `exec`. */
#ifndef FRONTEND_LIVE_SOCKET_SERVE_H
#define FRONTEND_LIVE_SOCKET_SERVE_H

#include "frontend/live/socket/server.h"

/* Says "listening on ADDRESS" on `announcement`, and answers until a stop signal. Returns the exit status. */
int serve(const struct server_options *options, FILE *announcement);

#endif
