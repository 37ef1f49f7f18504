/* An event as a few bytes. The form never leaves the process, so it may hold a sound clip's address. */
#ifndef FRONTEND_WINDOW_TIMELINE_PACKED_EVENT_H
#define FRONTEND_WINDOW_TIMELINE_PACKED_EVENT_H

#include "sim/event.h"

#define PACKED_TEXT_LIMIT 1024
/* A data byte takes at most 12 bytes with its mark and time, and a message's header fewer than 32. */
#define PACKED_EVENT_LIMIT (12 * TRANSFER_MAX_BYTES + 32 * TRANSFER_MAX_MESSAGES + 2 * PACKED_TEXT_LIMIT)

/* What an unpacked event points to, apart from the packed bytes themselves. */
struct unpacking_room {
    struct message messages[TRANSFER_MAX_MESSAGES];
    sim_time byte_ends[TRANSFER_MAX_BYTES + TRANSFER_MAX_MESSAGES];
    struct bus_timing timing;
};

/* Returns the size, or 0 for a transfer past the limits. Text past its limit is cut. */
size_t event_pack(uint8_t bytes[PACKED_EVENT_LIMIT], const struct event *event, sim_time start, sim_time end);

/* Returns the event's end. Its time is its start. */
sim_time event_unpack(const uint8_t *bytes, struct event *event, struct unpacking_room *room);

#endif
