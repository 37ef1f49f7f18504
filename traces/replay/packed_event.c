#include "traces/replay/packed_event.h"

#include <string.h>

enum message_flag { IS_READ = 1, ADDRESS_NACKED = 2, HAS_MARKS = 4, HAS_TIMES = 8 };

/* Seven bits to a byte, lowest first. */
static void put_number(uint8_t **at, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        *(*at)++ = (uint8_t)(number | 0x80);
    }
    *(*at)++ = (uint8_t)number;
}

static uint64_t take_number(const uint8_t **at)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        const uint8_t byte = *(*at)++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
}

static void put_bytes(uint8_t **at, const void *bytes, size_t size)
{
    if (size > 0) {
        memcpy(*at, bytes, size);
        *at += size;
    }
}

static const uint8_t *take_bytes(const uint8_t **at, size_t size)
{
    *at += size;
    return *at - size;
}

static void put_message(uint8_t **at, const struct message *message, sim_time start)
{
    put_number(at, message->address);
    put_number(at, (message->is_read ? IS_READ : 0U) | (message->address_nacked ? ADDRESS_NACKED : 0U) |
                       (message->marks ? HAS_MARKS : 0U) | (message->byte_ends ? HAS_TIMES : 0U));
    put_number(at, message->length);
    put_bytes(at, message->bytes, message->length);
    if (message->marks) {
        put_bytes(at, message->marks, message->length);
    }
    for (uint32_t i = 0; message->byte_ends && i <= message->length; i++) {
        put_number(at, message->byte_ends[i] - (i > 0 ? message->byte_ends[i - 1] : start));
    }
}

static struct message take_message(const uint8_t **at, sim_time start, sim_time **free_times)
{
    struct message message = {.address = (uint8_t)take_number(at)};
    const uint64_t flags = take_number(at);
    message.is_read = (flags & IS_READ) != 0;
    message.address_nacked = (flags & ADDRESS_NACKED) != 0;
    message.length = (uint32_t)take_number(at);
    message.bytes = take_bytes(at, message.length);
    if (flags & HAS_MARKS) {
        message.marks = take_bytes(at, message.length);
    }
    if (flags & HAS_TIMES) {
        message.byte_ends = *free_times;
        for (uint32_t i = 0; i <= message.length; i++) {
            start += take_number(at);
            *(*free_times)++ = start;
        }
    }
    return message;
}

static bool is_within_limits(const struct transfer *transfer)
{
    uint64_t length = 0;
    for (uint32_t i = 0; i < transfer->message_count; i++) {
        length += transfer->messages[i].length;
    }
    return transfer->message_count <= TRANSFER_MAX_MESSAGES && length <= TRANSFER_MAX_BYTES;
}

static void put_transfer(uint8_t **at, const struct transfer *transfer, sim_time start)
{
    put_number(at, transfer->message_count);
    for (uint32_t i = 0; i < transfer->message_count; i++) {
        put_message(at, &transfer->messages[i], start);
    }
    put_number(at, transfer->timing != NULL);
    if (transfer->timing) {
        put_number(at, transfer->timing->sample_period);
        for (size_t i = 0; i < BUS_INTERVAL_COUNT; i++) {
            put_number(at, transfer->timing->shortest[i] + 1); /* TIME_NEVER wraps to the shortest number */
        }
    }
}

static struct transfer take_transfer(const uint8_t **at, sim_time start, const struct unpacking_room *room)
{
    struct transfer transfer = {.messages = room->messages, .message_count = (uint32_t)take_number(at)};
    sim_time *free_times = room->byte_ends;
    for (uint32_t i = 0; i < transfer.message_count; i++) {
        room->messages[i] = take_message(at, start, &free_times);
    }
    if (take_number(at)) {
        transfer.timing = room->timing;
        room->timing->sample_period = take_number(at);
        for (size_t i = 0; i < BUS_INTERVAL_COUNT; i++) {
            room->timing->shortest[i] = take_number(at) - 1;
        }
    }
    return transfer;
}

/* Every other kind is rare, so it is stored whole, and then its text. */
static void put_other(uint8_t **at, const struct event *event)
{
    put_bytes(at, event, sizeof *event);
    if (event->text) {
        put_bytes(at, event->text, strnlen(event->text, PACKED_TEXT_LIMIT));
        *(*at)++ = '\0';
    }
}

static void take_other(const uint8_t *at, struct event *event)
{
    memcpy(event, at, sizeof *event);
    if (event->text) {
        event->text = (const char *)at + sizeof *event;
    }
}

size_t event_pack(uint8_t *bytes, const struct event *event, sim_time start, sim_time end)
{
    uint8_t *at = bytes;
    put_number(&at, start);
    put_number(&at, end - start);
    put_number(&at, event->kind);
    if (event->kind != EVENT_TRANSFER) {
        put_other(&at, event);
    } else if (is_within_limits(&event->transfer)) {
        put_number(&at, event->line);
        put_transfer(&at, &event->transfer, start);
    } else {
        return 0;
    }
    return (size_t)(at - bytes);
}

sim_time event_unpack(const uint8_t *bytes, struct event *event, const struct unpacking_room *room)
{
    const sim_time start = take_number(&bytes);
    const sim_time end = start + take_number(&bytes);
    if (take_number(&bytes) == EVENT_TRANSFER) {
        *event = (struct event){.kind = EVENT_TRANSFER, .line = (uint32_t)take_number(&bytes)};
        event->transfer = take_transfer(&bytes, start, room);
    } else {
        take_other(bytes, event);
    }
    event->has_time = true;
    event->time = start;
    return end;
}
