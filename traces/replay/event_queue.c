#include "traces/replay/event_queue.h"

#include "traces/replay/packed_event.h"

#include <stdlib.h>

/* One allocation holds the entry, the room to unpack its event, and then the packed bytes. */
bool event_queue_add(struct event_queue *queue, const struct event *event, struct error *error)
{
    const struct transfer transfer = event->kind == EVENT_TRANSFER ? event->transfer : (struct transfer){0};
    size_t bytes = 0;
    size_t times = 0;
    for (uint32_t i = 0; i < transfer.message_count; i++) {
        bytes += transfer.messages[i].length;
        times += transfer.messages[i].byte_ends ? transfer.messages[i].length + 1 : 0;
    }
    const size_t timing_at = sizeof(struct queued_event) + transfer.message_count * sizeof(struct message);
    const size_t times_at = timing_at + (transfer.timing ? sizeof(struct bus_timing) : 0);
    const size_t packed_at = times_at + times * sizeof(sim_time);
    uint8_t *roomy = malloc(packed_at + PACKED_SIZE_BOUND(bytes, transfer.message_count));
    const size_t packed = roomy ? event_pack(roomy + packed_at, event, event->time, event->time) : 0;
    struct queued_event *entry = packed ? realloc(roomy, packed_at + packed) : NULL;
    if (!entry) {
        free(roomy);
        return fail(error, "out of memory");
    }
    uint8_t *memory = (uint8_t *)entry;
    event_unpack(
        memory + packed_at, &entry->event,
        &(struct unpacking_room){(void *)(entry + 1), (void *)(memory + times_at), (void *)(memory + timing_at)});
    entry->event.has_time = event->has_time;
    entry->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = entry;
    queue->last = entry;
    queue->size += packed_at + packed;
    return true;
}

void event_queue_clear(struct event_queue *queue)
{
    while (queue->first) {
        struct queued_event *next = queue->first->next;
        free(queue->first);
        queue->first = next;
    }
    *queue = (struct event_queue){0};
}
