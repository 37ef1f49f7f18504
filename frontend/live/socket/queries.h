/* The socket protocol's `get` requests, which change no chip and take no time. */
#ifndef FRONTEND_LIVE_SOCKET_QUERIES_H
#define FRONTEND_LIVE_SOCKET_QUERIES_H

#include "frontend/live/bus/live_bus.h"
#include "frontend/live/socket/byte_queue.h"

#define KEY_QUEUE_CAPACITY 64

/* Presses and releases of LEDs that no client has fetched yet. All zero is empty. */
struct key_queue {
    uint64_t added;
    uint64_t taken;
    struct key_change {
        size_t led;
        bool is_down;
    } changes[KEY_QUEUE_CAPACITY];
};

/* When the queue is full, the oldest is lost. */
void key_queue_add(struct key_queue *keys, struct key_change change);

struct query {
    struct live_bus *bus;
    struct key_queue *keys;
    const char *name;
    const char *number; /* the word after it, or "" */
    struct byte_queue *reply;
};

/* Whether it can be answered. It starts the run if the answer needs that. */
bool query_check(const struct query *query, struct error *error);

/* Adds the words that follow "ok", each after a space. */
bool query_answer(const struct query *query, struct error *error);

#endif
