#include "tests/traces/reader/fuzzing.h"

#include "traces/native/trace_file.h"
#include "traces/native/trace_line.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* A few bytes of input can stand for megabytes of traffic. */
#define ENOUGH_TEXT 1000000

struct checker {
    struct trace_parser *parser;
    struct trace_order order;
    sim_time last_end;
    size_t text_size;
};

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static char *line_of(const struct event *event, size_t *length)
{
    char *text = NULL;
    FILE *file = open_memstream(&text, length);
    require(file);
    trace_write_line(file, event, true);
    require(fclose(file) == 0);
    return text;
}

static void check_round_trip(struct checker *checker, const struct event *event)
{
    struct event again;
    struct error error;
    size_t length = 0;
    char *first = line_of(event, &length);
    require(trace_parse_line(checker->parser, first, length - 1, &again, &error) == LINE_EVENT);
    char *second = line_of(&again, &length);
    require(again.kind == event->kind && strcmp(first, second) == 0);
    checker->text_size += length;
    free(first);
    free(second);
}

static enum sink_status check_event(void *context, const struct event *event, struct error *error)
{
    struct checker *checker = context;
    require(trace_order_check(&checker->order, event, error));
    for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
        const struct message *message = &event->transfer.messages[i];
        for (uint32_t byte = 0; message->byte_ends && byte <= message->length; byte++) {
            require(message->byte_ends[byte] >= checker->last_end && message->byte_ends[byte] <= TIME_LIMIT);
            checker->last_end = message->byte_ends[byte];
        }
    }
    check_round_trip(checker, event);
    return checker->text_size < ENOUGH_TEXT ? SINK_MORE : SINK_ENOUGH;
}

void fuzz_input(const char *format, const struct input_options *options, const uint8_t *data, size_t size)
{
    const int descriptor = memfd_create("capture", 0);
    require(write(descriptor, data, size) == (ssize_t)size);
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    struct error error;
    struct checker checker = {.parser = trace_parser_create()};
    struct input *input = input_open(path, options, false, &error);
    if (input && (!format || text_equal_nocase(input_format_name(input), format))) {
        (void)input_read(input, (struct event_sink){check_event, &checker}, &error);
    }
    input_close(input);
    trace_parser_destroy(checker.parser);
    (void)close(descriptor);
}
