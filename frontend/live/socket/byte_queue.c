#include "frontend/live/socket/byte_queue.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *queue_room(struct byte_queue *queue, size_t size)
{
    if (queue->capacity - queue->back < size && queue->front > 0) {
        memmove(queue->bytes, queue->bytes + queue->front, queue_length(queue));
        queue->back -= queue->front;
        queue->front = 0;
    }
    if (queue->capacity - queue->back < size || !queue->bytes) {
        const size_t capacity = queue->back + queue->back / 2 + size + 256;
        char *bytes = realloc(queue->bytes, capacity);
        if (!bytes) {
            queue->lacks_memory = true;
            return NULL;
        }
        queue->bytes = bytes;
        queue->capacity = capacity;
    }
    return queue->bytes + queue->back;
}

void queue_add_bytes(struct byte_queue *queue, const char *bytes, size_t length)
{
    char *room = queue_room(queue, length + 1);
    if (room) {
        memcpy(room, bytes, length);
        room[length] = '\0';
        queue->back += length;
    }
}

void queue_add(struct byte_queue *queue, const char *text)
{
    queue_add_bytes(queue, text, strlen(text));
}

void queue_print(struct byte_queue *queue, const char *format, ...)
{
    char text[256];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(text, sizeof text, format, values);
    va_end(values);
    queue_add(queue, text);
}

void queue_drop(struct byte_queue *queue, size_t size)
{
    queue->front += size;
    if (queue->front == queue->back) {
        queue->front = queue->back = 0;
    }
}

void queue_release(struct byte_queue *queue)
{
    free(queue->bytes);
    *queue = (struct byte_queue){0};
}
