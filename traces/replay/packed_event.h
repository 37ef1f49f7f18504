/* An event as a few bytes, for keeping it. The form never leaves the process, so it may hold a sound clip's address. */
#ifndef TRACES_REPLAY_PACKED_EVENT_H
#define TRACES_REPLAY_PACKED_EVENT_H

#include "sim/event.h"

#define PACKED_TEXT_LIMIT 4096 /* as long as a name in a trace */
/* A data byte takes at most 12 bytes with its mark and time, and a message's header fewer than 32. */
#define PACKED_SIZE_BOUND(bytes, messages) (12 * (bytes) + 32 * (messages) + 2 * PACKED_TEXT_LIMIT)
#define PACKED_EVENT_LIMIT PACKED_SIZE_BOUND(TRANSFER_MAX_BYTES, TRANSFER_MAX_MESSAGES)

/* What an unpacked event points to, apart from the packed bytes themselves. */
struct unpacking_room {
    struct message *messages;
    sim_time *byte_ends; /* for each message that has times, one more than its length */
    struct bus_timing *timing;
};

/* Returns the size, or 0 for a transfer past the limits. Text past its limit is cut. */
size_t event_pack(uint8_t *bytes, const struct event *event, sim_time start, sim_time end);

/* Returns the event's end. Its time is its start. */
sim_time event_unpack(const uint8_t *bytes, struct event *event, const struct unpacking_room *room);

#endif
