/* The server's end of one client's connection. It never blocks the others, and the memory that it can take is bounded.
 */
#ifndef FRONTEND_LIVE_SOCKET_PEER_H
#define FRONTEND_LIVE_SOCKET_PEER_H

#include "frontend/live/socket/protocol.h"

/* Start with the descriptor, and all else zero. */
struct peer {
    int descriptor;
    struct byte_queue requests;
    struct byte_queue replies;
    size_t line_length;  /* of the first request, or of as much of it as has come */
    bool has_line;       /* the first request is whole, or already too long */
    bool is_discarding;  /* the rest of a line that was too long */
    bool has_ended;      /* no more requests will come */
    bool has_hung_up;    /* it has gone: what it sent in whole lines still counts */
    sim_time held_until; /* in real time */
    bool waits_for_bus;  /* its first request cannot be answered until another client's transfer ends */
};

void peer_close(struct peer *peer);

bool peer_wants_input(const struct peer *peer);
/* With `may_block`, it waits as long as the socket's timeout. False if nothing came. */
bool peer_receive(struct peer *peer, bool may_block);

bool peer_can_be_answered(const struct peer *peer);
void peer_answer_one(struct peer *peer, struct protocol *protocol);

/* Sends as much of the replies as the socket takes. */
void peer_send(struct peer *peer);
void peer_note_hang_up(struct peer *peer);

bool peer_is_finished(const struct peer *peer);

#endif
