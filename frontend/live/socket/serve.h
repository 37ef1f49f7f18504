/* A server that is all there is to its process: `serve`, and the bus behind `exec`. */
#ifndef FRONTEND_LIVE_SOCKET_SERVE_H
#define FRONTEND_LIVE_SOCKET_SERVE_H

#include "frontend/live/socket/server.h"

/* Says "listening on ADDRESS" on `announcement`, and answers until a stop signal. Findings go to standard error,
 * under that name. Returns the exit status. */
int serve(const struct arguments *arguments, const struct server_options *options, const char *name,
          FILE *announcement);

#endif
