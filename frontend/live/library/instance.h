/* What stands behind a `struct is31sim`: a bus of its own, or a connection to a server's.
 *
 * The public calls use these, which choose between the two. A bool is false on failure, with the cause in `error`. */
#ifndef FRONTEND_LIVE_LIBRARY_INSTANCE_H
#define FRONTEND_LIVE_LIBRARY_INSTANCE_H

#include "frontend/live/bus/live_bus.h"
#include "frontend/live/library/connection.h"

struct is31sim {
    struct live_bus bus; /* on a connection: only its NACK plan, its buffers and a copy of the server's findings */
    struct error error;

    bool is_connected;
    struct link link;
    bool has_sent_address; /* since the last STOP, for the NACK plan on a connection */

    bool is_holding; /* after is31sim_write_no_stop */
    uint8_t unknown_marks[TRANSFER_MAX_BYTES];

    uint64_t rule_counts[RULE_COUNT];
    struct error mismatch; /* the latest read-mismatch */

    sim_time exposure_end;        /* 0 before the first */
    struct memory_stream trace;   /* behind the recording, until it is dropped */
    struct memory_stream request; /* for the connection */
    struct memory_stream lent;    /* the text of is31sim_why or is31sim_report */
};

static inline enum is31sim_status status_of(bool is_done)
{
    return is_done ? IS31SIM_OK : IS31SIM_ERROR;
}

static inline const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* Powers the chips, unless that has been done, and sends the STOP that is31sim_write_no_stop left out. */
bool instance_ready(struct is31sim *sim);

/* The same, for what a connection cannot give: `what` names it. */
bool instance_ready_locally(struct is31sim *sim, const char *what);

/* Any event but a transfer. */
bool instance_apply(struct is31sim *sim, const struct event *event);

/* The result's bytes hold until the next transfer. */
bool instance_transfer(struct is31sim *sim, const struct event *event, struct live_result *result);

bool instance_step(struct is31sim *sim, struct bus_step *step);

/* The status of a transfer that was refused at that index on the wire, or went through if it is -1. */
enum is31sim_status instance_refusal(struct is31sim *sim, const struct transfer *transfer, int32_t refused);

#define TRACE_LIMIT_MIB 128

/* Frees the trace that is kept in memory, and keeps none from now on. */
void instance_drop_trace(struct is31sim *sim);

#endif
