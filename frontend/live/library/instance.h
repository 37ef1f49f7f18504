/* What stands behind a `struct is31sim`. A bool here is false on failure, with the cause in `error`. */
#ifndef FRONTEND_LIVE_LIBRARY_INSTANCE_H
#define FRONTEND_LIVE_LIBRARY_INSTANCE_H

#include "frontend/live/bus/live_bus.h"
#include "frontend/live/library/include/is31sim.h"
#include "frontend/live/socket/link.h"
#include "sim/wire/port.h"

struct is31sim {
    struct live_bus bus; /* on a connection, only its NACK plan and its buffers are used */
    struct error error;

    bool is_connected;
    struct link link;

    struct wire_port port;
    struct wire_record wire_record;
    uint32_t wire_clock_hz;

    /* A write without a STOP, which waits for the rest of its transfer. */
    bool is_holding;
    struct message held;
    uint8_t held_bytes[TRANSFER_MAX_BYTES];
    uint8_t unknown_marks[TRANSFER_MAX_BYTES];

    struct finding_log findings;
    uint64_t rule_counts[RULE_COUNT];
    struct error mismatch; /* the latest read-mismatch */

    sim_time exposure_end; /* 0 before the first */
    char *trace;           /* behind the recording's stream */
    size_t trace_size;
    char *text; /* lent to the caller */
};

static inline enum is31sim_status status_of(bool is_done)
{
    return is_done ? IS31SIM_OK : IS31SIM_ERROR;
}

static inline const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* ---- instance.c ---- */

/* Powers the chips, unless that has been done. */
bool instance_start(struct is31sim *sim);

/* The same, and ends a held write. */
bool instance_settle(struct is31sim *sim);

/* The same, for what a connection cannot give: `what` names it. */
bool instance_settle_locally(struct is31sim *sim, const char *what);

/* Any event but a transfer. */
bool instance_apply(struct is31sim *sim, const struct event *event);

/* ---- transfers.c ---- */

/* The result's bytes hold until the next transfer. */
enum is31sim_status transfer_apply(struct is31sim *sim, const struct event *event, struct live_result *result);
bool transfer_end_held_write(struct is31sim *sim);

/* ---- pins.c ---- */

void pins_attach_port(struct is31sim *sim);

/* ---- trace.c ---- */

/* Gives up a recording that has outgrown its limit. */
void trace_keep_within_limit(struct is31sim *sim);

/* ---- connection.c ---- */

bool connection_apply(struct is31sim *sim, const struct event *event);
bool connection_transfer(struct is31sim *sim, const struct event *event, struct live_result *result);

/* The reply to "get NAME" as a whole number: an LED's microamps become nanoamps. */
int64_t connection_get(struct is31sim *sim, const char *name);

#endif
