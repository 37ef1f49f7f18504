/* A transfer as far as it got: up to the byte that was refused. */
#ifndef FRONTEND_LIVE_BUS_TRANSFER_CUT_H
#define FRONTEND_LIVE_BUS_TRANSFER_CUT_H

#include "sim/event.h"

/* Where a byte stands in its transfer. */
struct byte_place {
    const struct message *message;
    uint32_t place; /* 0 for the address, and 1 for the first data byte */
};

/* From its index on the wire, where the first address is 0. One past the end is counted on in the last message. */
static inline struct byte_place transfer_locate(const struct transfer *transfer, uint32_t index)
{
    const struct message *message = transfer->messages;
    while (index > message->length && message + 1 < transfer->messages + transfer->message_count) {
        index -= message++->length + 1;
    }
    return (struct byte_place){message, index};
}

/* The memory that a cut transfer points into. */
struct transfer_room {
    struct message messages[TRANSFER_MAX_MESSAGES];
    uint8_t marks[TRANSFER_MAX_BYTES];
};

/* Ends the transfer with a NACK of the byte whose index on the wire is `refused`; -1 leaves it whole.
 * If `read_bytes` is not NULL, the reads take their values from there, in order. */
struct transfer transfer_cut(struct transfer_room *room, const struct transfer *whole, int32_t refused,
                             const uint8_t *read_bytes);

/* The same for a transfer that is still to be sent. A refused write keeps its later bytes: no chip gets them, but they
 * tell the findings what was lost. */
struct transfer transfer_refuse(struct transfer_room *room, const struct transfer *whole, int32_t refused);

#endif
