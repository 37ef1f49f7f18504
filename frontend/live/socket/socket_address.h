/* "unix:PATH" and "tcp:[HOST:]PORT", for both ends of the socket. */
#ifndef FRONTEND_LIVE_SOCKET_SOCKET_ADDRESS_H
#define FRONTEND_LIVE_SOCKET_SOCKET_ADDRESS_H

#include "sim/error.h"
#include "traces/io/system_sockets.h"

struct socket_address {
    socklen_t size;
    union {
        struct sockaddr any;
        struct sockaddr_un local;
        struct sockaddr_in6 largest_tcp;
    };
};

/* The host is 127.0.0.1 unless one is given. */
bool socket_address_parse(const char *text, struct socket_address *address, struct error *error);

/* A blocking socket that is closed on exec, or -1 with errno set. */
int socket_connect(const struct socket_address *address);

/* Makes a TCP socket send each short line at once. */
void socket_send_promptly(int descriptor);

#endif
