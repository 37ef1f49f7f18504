/* Bytes that wait their turn: added at the back, taken from the front. */
#ifndef FRONTEND_LIVE_SOCKET_BYTE_QUEUE_H
#define FRONTEND_LIVE_SOCKET_BYTE_QUEUE_H

#include "sim/text.h"

/* All zero is empty. */
struct byte_queue {
    char *bytes;
    size_t front;
    size_t back;
    size_t capacity;
    bool lacks_memory; /* something was lost */
};

static inline size_t queue_length(const struct byte_queue *queue)
{
    return queue->back - queue->front;
}

/* Room for `size` more bytes, or NULL without memory. The caller adds what it used to `back`. */
char *queue_room(struct byte_queue *queue, size_t size);
void queue_add_bytes(struct byte_queue *queue, const char *bytes, size_t length);
void queue_add(struct byte_queue *queue, const char *text);
/* For short pieces: it cuts one at 255 bytes. */
void queue_print(struct byte_queue *queue, const char *format, ...) PRINTF_LIKE(2);
void queue_drop(struct byte_queue *queue, size_t size);
void queue_release(struct byte_queue *queue);

#endif
