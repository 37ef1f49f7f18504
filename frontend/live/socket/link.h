/* The client's end of the socket protocol. It allocates nothing, since the shim may run in a signal handler. */
#ifndef FRONTEND_LIVE_SOCKET_LINK_H
#define FRONTEND_LIVE_SOCKET_LINK_H

#include "sim/sim.h"

/* In front of a transfer: its last read starts with a count, and goes on for that many bytes more. */
#define COUNTED_PREFIX "counted "
#define COUNTED_MAX_BYTES 32

/* The reply to a client that cannot be taken on, after "error ". */
#define TOO_MANY_CLIENTS "too many clients"

/* Start with the descriptor, and all else zero. */
struct link {
    int descriptor;
    sim_time end; /* these two are from the latest `timed` reply that link_take_transfer took */
    sim_time late;
    size_t unwanted; /* replies that are still to be passed over */
    size_t unsent;
    size_t read_from;
    size_t read_end;
    char output[512];
    char input[256];
};

/* Requests are sent when a reply is asked for, or sooner. The caller ends each with "\n". */
void link_put(struct link *link, const char *text);
/* Has the item that follows start at that time. */
void link_put_time(struct link *link, sim_time time);
void link_put_transfer(struct link *link, const struct transfer *transfer);

/* Does not wait for the reply to the request just put, which saves a round trip. With `sends_now` it goes at once. */
void link_skip_reply(struct link *link, bool sends_now);

/* These take the next reply. They fail with its reason if it is `error`, or if the server has gone. */

/* What follows "ok", cut to fit. A `nack` is an error here. */
bool link_take_text(struct link *link, char *text, size_t size, struct error *error);

/* For any request whose reply is `ok` with bytes or none, or `nack`. The result's `read_bytes` has room for `capacity`.
 */
bool link_take_transfer(struct link *link, struct live_result *result, size_t capacity, struct error *error);

#endif
