/* One connection. It never blocks the others, and the memory that it can take is bounded. */
#ifndef FRONTEND_LIVE_SOCKET_CLIENT_H
#define FRONTEND_LIVE_SOCKET_CLIENT_H

#include "frontend/live/socket/protocol.h"

/* Start with the descriptor, and all else zero. */
struct client {
    int descriptor;
    struct byte_queue requests;
    struct byte_queue replies;
    size_t line_length;  /* of the first request, or of as much of it as has come */
    bool has_line;       /* the first request is whole, or already too long */
    bool is_discarding;  /* the rest of a line that was too long */
    bool has_ended;      /* no more requests will come */
    bool is_deaf;        /* it has gone: what it sent in whole lines still counts */
    sim_time held_until; /* in real time */
};

void client_close(struct client *client);

bool client_wants_input(const struct client *client);
/* With `may_block`, it waits as long as the socket's timeout. False if nothing came. */
bool client_receive(struct client *client, bool may_block);

bool client_can_be_answered(const struct client *client);
void client_answer_one(struct client *client, struct protocol *protocol);

/* Sends as much of the replies as the socket takes. */
void client_send(struct client *client);
void client_turn_deaf(struct client *client);

bool client_is_finished(const struct client *client);

#endif
