/* The listening socket: for its owner only, or on loopback unless a host is given. */
#ifndef FRONTEND_LIVE_SOCKET_LISTENER_H
#define FRONTEND_LIVE_SOCKET_LISTENER_H

#include "frontend/live/socket/socket_address.h"

#include <sys/types.h>

struct listener {
    int descriptor; /* it does not block */
    struct socket_address address;
    ino_t inode;    /* of a Unix socket's file */
    char name[128]; /* as a client would give it, with the port that was picked */
};

bool listener_open(struct listener *listener, const char *address, struct error *error);
void listener_close(struct listener *listener);

#endif
