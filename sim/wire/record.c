#include "sim/wire/record.h"

#include <string.h>

void wire_record_clear(struct wire_record *record)
{
    record->message_count = 0;
    record->byte_count = 0;
    record->overflowed = false;
}

void wire_record_address(struct wire_record *record, uint8_t byte, bool acknowledged, sim_time end)
{
    record->overflowed |= record->message_count == TRANSFER_MAX_MESSAGES;
    if (record->overflowed) {
        return;
    }
    sim_time *ends = record->byte_ends + record->byte_count + record->message_count;
    *ends = end;
    record->messages[record->message_count++] = (struct message){
        .address = byte >> 1,
        .is_read = byte & 1U,
        .address_nacked = !acknowledged,
        .bytes = record->bytes + record->byte_count,
        .marks = record->marks + record->byte_count,
        .byte_ends = ends,
    };
}

void wire_record_byte(struct wire_record *record, uint8_t byte, enum byte_mark mark, sim_time end)
{
    record->overflowed |= record->byte_count == TRANSFER_MAX_BYTES;
    if (record->overflowed) {
        return;
    }
    record->byte_ends[record->byte_count + record->message_count] = end;
    record->bytes[record->byte_count] = byte;
    record->marks[record->byte_count++] = (uint8_t)mark;
    record->messages[record->message_count - 1].length++;
}

void wire_record_end_message(const struct wire_record *record, struct sim *sim)
{
    if (record->message_count == 0 || record->overflowed) {
        return;
    }
    const struct message *message = &record->messages[record->message_count - 1];
    if (!message->is_read &&
        (message->address_nacked || memchr(message->marks, BYTE_NACKED, earlier(message->length, 2)))) {
        sim_bus_miss_write(sim, message->address, message->bytes, message->length);
    }
}
