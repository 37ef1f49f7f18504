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
    const struct byte_place last = transfer_locate(whole, refused < 0 ? UINT32_MAX : (uint32_t)refused);
    const uint32_t count = (uint32_t)(last.message - whole->messages) + 1;
    for (uint32_t i = 0; i < count; i++) {
        struct message *message = &room->messages[i];
        *message = whole->messages[i];
        if (message->is_read && read_bytes) {
            message->bytes = read_bytes;
            message->marks = NULL;
            read_bytes += message->length;
        }
    }
    if (refused >= 0) {
        end_message_at(&room->messages[count - 1], last.place, room->marks);
    }
    return (struct transfer){room->messages, count, NULL};
}
