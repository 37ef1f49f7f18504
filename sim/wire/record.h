/* One transfer, kept as its bytes pass on the wires. */
#ifndef SIM_WIRE_RECORD_H
#define SIM_WIRE_RECORD_H

#include "sim/sim.h"

/* About 650 KB: keep it off the stack. */
struct wire_record {
    uint32_t message_count;
    uint32_t byte_count;
    bool overflowed; /* it went past TRANSFER_MAX_MESSAGES or TRANSFER_MAX_BYTES, and holds only what came before */
    struct message messages[TRANSFER_MAX_MESSAGES];
    uint8_t bytes[TRANSFER_MAX_BYTES];
    uint8_t marks[TRANSFER_MAX_BYTES];
    sim_time byte_ends[TRANSFER_MAX_BYTES + TRANSFER_MAX_MESSAGES];
};

void wire_record_clear(struct wire_record *record);

/* Opens a message with its 8-bit address. */
void wire_record_address(struct wire_record *record, uint8_t byte, bool acknowledged, sim_time end);
void wire_record_byte(struct wire_record *record, uint8_t byte, enum byte_mark mark, sim_time end);

/* Call it as a message ends. If that was a write whose start no chip took, the findings need to know its bytes. */
void wire_record_end_message(const struct wire_record *record, struct sim *sim);

#endif
