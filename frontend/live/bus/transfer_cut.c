#include "frontend/live/bus/transfer_cut.h"

#include <string.h>

/* `place` is 0 for the address, and 1 for the first data byte. */
static void end_message_at(struct message *message, uint32_t place, uint8_t *marks)
{
    message->length = place;
    if (place == 0) {
        message->address_nacked = true;
        return;
    }
    if (message->marks) {
        memcpy(marks, message->marks, place);
    } else {
        memset(marks, BYTE_PLAIN, place);
    }
    marks[place - 1] = BYTE_NACKED;
    message->marks = marks;
}

struct transfer transfer_cut(struct transfer_room *room, const struct transfer *whole, int32_t refused,
                             const uint8_t *read_bytes)
{
    struct transfer cut = {.messages = room->messages};
    uint32_t first = 0;
    while (cut.message_count < whole->message_count) {
        struct message *message = &room->messages[cut.message_count];
        *message = whole->messages[cut.message_count++];
        if (message->is_read && read_bytes) {
            message->bytes = read_bytes;
            message->marks = NULL;
            read_bytes += message->length;
        }
        if (refused >= 0 && (uint32_t)refused <= first + message->length) {
            end_message_at(message, (uint32_t)refused - first, room->marks);
            break;
        }
        first += 1 + message->length;
    }
    return cut;
}
