#include "frontend/live/bus/transfer_cut.h"

#include <string.h>

/* `place` is 0 for the address, and 1 for the first data byte. */
static void mark_nack(struct message *message, uint32_t place, uint8_t *marks)
{
    if (place == 0) {
        message->address_nacked = true;
        return;
    }
    if (message->marks) {
        memcpy(marks, message->marks, message->length);
    } else {
        memset(marks, BYTE_PLAIN, message->length);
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
        mark_nack(&room->messages[count - 1], last.place, room->marks);
        room->messages[count - 1].length = last.place;
    }
    return (struct transfer){room->messages, count, NULL};
}

struct transfer transfer_refuse(struct transfer_room *room, const struct transfer *whole, int32_t refused)
{
    if (refused < 0) {
        return *whole;
    }
    const struct transfer cut = transfer_cut(room, whole, refused, NULL);
    const uint32_t last = cut.message_count - 1;
    if (!whole->messages[last].is_read) {
        room->messages[last].length = whole->messages[last].length;
    }
    return cut;
}
