/* The socket protocol: one request line in, one reply line out. It knows nothing of sockets. */
#ifndef FRONTEND_LIVE_SOCKET_PROTOCOL_H
#define FRONTEND_LIVE_SOCKET_PROTOCOL_H

#include "frontend/live/socket/queries.h"
#include "traces/native/trace_line.h"

struct protocol {
    struct live_bus *bus;
    struct trace_parser *parser;
    bool has_given_chips; /* by options, which overrule `chip` and `board` lines */
    bool is_real_time;    /* a wait then holds back its own client, and moves no clock */
    sim_time present;     /* in real time: the wall clock, which the simulation has reached or passed */
    bool is_bus_taken;    /* by a client other than the one that is asking */
    struct key_queue keys;
};

struct answer {
    enum answer_kind {
        ANSWER_GIVEN,     /* the reply is queued */
        ANSWER_NOT_YET,   /* ask again when it is due */
        ANSWER_BUS_TAKEN, /* ask again when the other client's transfer has ended */
        ANSWER_HANG_UP,   /* the client speaks HTTP */
    } kind;
    sim_time due; /* in real time, the client is to hear nothing before then */
};

/* The line comes without its "\n". One longer than TRACE_LINE_LIMIT is refused, so its start is enough. */
struct answer protocol_answer(struct protocol *protocol, const char *line, size_t length, struct byte_queue *replies);

#endif
