/* The trace as JSON: {"version": 1, "events": [...]}, with an object for each line. */
#ifndef TRACES_NATIVE_JSON_TRACE_H
#define TRACES_NATIVE_JSON_TRACE_H

#include "traces/reader/format.h"

#include <stdio.h>

#define JSON_TRACE_VERSION 1

/* The "type" of an event. */
const char *json_trace_type(enum event_kind kind);

/* Streams, an event to a line. */
struct json_trace_writer {
    FILE *file;
    uint64_t event_count;
    uint64_t value_count;
    uint64_t size;
};

void json_trace_begin(struct json_trace_writer *writer, FILE *file);
void json_trace_write(struct json_trace_writer *writer, const struct event *event, bool with_time);

/* False if the document is beyond the limits of our own reader. */
bool json_trace_end(struct json_trace_writer *writer);

#endif
