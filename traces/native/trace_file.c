#include "traces/native/trace_file.h"

#include "sim/units.h"
#include "traces/io/encoding.h"
#include "traces/native/trace_line.h"

#include <string.h>

struct trace_reader {
    struct reading *reading;
    struct trace_parser *parser;
    struct trace_order order;
};

bool trace_order_check(struct trace_order *order, const struct event *event, struct error *error)
{
    if (event->has_time && event->time < order->last_time) {
        return fail(error, "times may not decrease: %s comes after %s", quantity_exact(QUANTITY_TIME, event->time).text,
                    quantity_exact(QUANTITY_TIME, order->last_time).text);
    }
    if (is_setup_event(event) && order->has_traffic) {
        return fail(error, "chips and boards must come before any traffic");
    }
    order->last_time = event->has_time ? event->time : order->last_time;
    order->has_traffic |= event->kind == EVENT_TRANSFER;
    return true;
}

/* As a last resort any sign will do, since a bad line is best named as one. */
static enum match detect(const struct head *head)
{
    size_t items = 0;
    size_t others = 0;
    char line[64];
    for (const char *cursor = head->text; next_head_line(&cursor, line, sizeof line);) {
        const char first = line[strspn(line, " \t")];
        if (trace_line_is_meant(line, strlen(line))) {
            items++;
        } else if (first && first != '#') {
            others++;
        }
    }
    const bool is_text = !looks_binary(head->bytes, head->size);
    const bool is_named_so = text_ends_nocase(head->name, ".trace");
    if (items && !others && (head->is_whole || is_named_so)) { /* the rest might show that it is a serial log */
        return MATCH_CERTAIN;
    }
    if (items && is_named_so) {
        return MATCH_POSSIBLE;
    }
    return (items && items * 4 >= others) || is_named_so || (!others && is_text) ? MATCH_LAST_RESORT : MATCH_NONE;
}

static bool take_line(void *context, struct line *line)
{
    struct trace_reader *reader = context;
    struct error *error = reader->reading->error;
    struct event event;
    const enum line_status status = trace_parse_line(reader->parser, line->text, line->length, &event, error);
    if (status != LINE_EVENT) {
        return status == LINE_BLANK;
    }
    const char *end = line->text + line->length;
    if (!line->is_ended && event.kind == EVENT_TRANSFER && strchr(" xX", end[-2]) && !strchr(line->text, '#') &&
        end[-1] != ' ') {
        notice_open_end(reader->reading);
    }
    event.line = line->number;
    return trace_order_check(&reader->order, &event, error) && send_event(reader->reading, &event);
}

static bool read_trace(struct reading *reading)
{
    struct trace_reader reader = {.reading = reading, .parser = trace_parser_create()};
    const bool is_read =
        reader.parser ? read_lines(reading, take_line, &reader) : fail(reading->error, "out of memory");
    trace_parser_destroy(reader.parser);
    return is_read;
}

const struct input_format trace_format = {
    .name = "trace",
    .summary = "is31sim's own trace, an item to a line",
    .detect = detect,
    .read = read_trace,
    .reads_once = true,
    .has_items = true,
};
