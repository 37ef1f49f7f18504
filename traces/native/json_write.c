#include "traces/native/json_trace.h"

#include "sim/units.h"
#include "traces/io/json_file.h"
#include "traces/io/safe_text.h"

#include <inttypes.h>
#include <stdarg.h>

/* Writes `values` JSON values. */
PRINTF_LIKE(3) static void put(struct json_trace_writer *writer, unsigned values, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vfprintf(writer->file, format, arguments);
    va_end(arguments);
    writer->size += length > 0 ? (uint64_t)length : 0;
    writer->value_count += values;
}

static void put_text(struct json_trace_writer *writer, const char *key, const char *text)
{
    put(writer, 1, ", \"%s\": \"", key);
    writer->size += write_json_text(writer->file, text);
    put(writer, 0, "\"");
}

static void put_quantity(struct json_trace_writer *writer, const char *key, enum quantity quantity, uint64_t value)
{
    put_text(writer, key, quantity_exact(quantity, value).text);
}

static void put_message(struct json_trace_writer *writer, const struct message *message)
{
    put(writer, 3, "{\"address\": %u, \"%s\": [", message->address, message->is_read ? "read" : "write");
    for (uint32_t i = 0; i < message->length; i++) {
        if (message->marks && message->marks[i] == BYTE_UNKNOWN) {
            put(writer, 1, "%snull", i ? ", " : "");
        } else {
            put(writer, 1, "%s%u", i ? ", " : "", message->bytes[i]);
        }
    }
    bool has_nack = false;
    for (uint32_t i = 0; i <= (message->marks && !message->is_read ? message->length : 0); i++) {
        if (i ? message->marks[i - 1] == BYTE_NACKED : message->address_nacked) {
            put(writer, has_nack ? 1 : 2, "%s%u", has_nack ? ", " : "], \"nack\": [", i);
            has_nack = true;
        }
    }
    put(writer, 0, "]}");
}

static void put_transfer(struct json_trace_writer *writer, const struct transfer *transfer)
{
    put(writer, 1, ", \"messages\": [");
    for (uint32_t i = 0; i < transfer->message_count; i++) {
        put(writer, 0, "%s", i ? ", " : "");
        put_message(writer, &transfer->messages[i]);
    }
    put(writer, 0, "]");
}

static void put_expect(struct json_trace_writer *writer, const struct event *event)
{
    const struct expectation *expect = &event->expect;
    put_text(writer, "subject", expect->kind == EXPECT_LIT_COUNT ? "lit" : event->text);
    if (expect->kind == EXPECT_LIT_COUNT || expect->kind == EXPECT_PIN) {
        put(writer, 1, ", \"value\": %" PRIu64, expect->value);
    } else if (expect->kind != EXPECT_CURRENT) {
        put_text(writer, "value", expect->kind == EXPECT_ON ? "on" : "off");
    } else {
        put_quantity(writer, "value", QUANTITY_CURRENT, expect->value);
        put_quantity(writer, "tolerance", QUANTITY_SHARE, expect->tolerance_ppm);
    }
    if (expect->exposure) {
        put_quantity(writer, "over", QUANTITY_TIME, expect->exposure);
    }
}

static void put_fields(struct json_trace_writer *writer, const struct event *event)
{
    switch (event->kind) {
    case EVENT_TRANSFER:
        put_transfer(writer, &event->transfer);
        break;
    case EVENT_CHIP:
    case EVENT_BOARD:
        put_text(writer, "spec", event->text);
        break;
    case EVENT_CLOCK:
        put_quantity(writer, "speed", QUANTITY_FREQUENCY, event->clock_hz);
        break;
    case EVENT_WAIT:
        put_quantity(writer, "duration", QUANTITY_TIME, event->duration);
        break;
    case EVENT_PIN:
        put_text(writer, "pin", event->text);
        put(writer, 1, ", \"level\": %d", event->pin_high);
        break;
    case EVENT_POWER_CYCLE:
        if (event->text) {
            put_text(writer, "fill", event->text);
        }
        break;
    case EVENT_POWER_DIP:
        break;
    case EVENT_REXT:
        if (event->text) {
            put(writer, 1, ", \"chip\": \"0x%s\"", event->text);
        }
        put_quantity(writer, "resistance", QUANTITY_RESISTANCE, event->rext_ohms);
        break;
    case EVENT_FAULT:
        put_text(writer, "led", event->text);
        put_text(writer, "state", LED_FAULT_NAMES[event->fault]);
        break;
    case EVENT_AUDIO:
        put_text(writer, event->text ? "file" : "tone",
                 event->text ? event->text : quantity_exact(QUANTITY_VOLTAGE, event->tone_mv).text);
        break;
    case EVENT_MARK:
        put_text(writer, "name", event->text);
        break;
    case EVENT_EXPECT:
        put_expect(writer, event);
        break;
    case EVENT_TRUNCATED:
        put_text(writer, "reason", event->text);
        break;
    }
}

void json_trace_begin(struct json_trace_writer *writer, FILE *file)
{
    *writer = (struct json_trace_writer){.file = file};
    put(writer, 3, "{\n  \"version\": %d,\n  \"events\": [", JSON_TRACE_VERSION);
}

void json_trace_write(struct json_trace_writer *writer, const struct event *event, bool with_time)
{
    put(writer, 2, "%s\n    {\"type\": \"%s\"", writer->event_count++ ? "," : "", json_trace_type(event->kind));
    if (with_time && event->has_time) {
        put_quantity(writer, "at", QUANTITY_TIME, event->time);
    }
    put_fields(writer, event);
    put(writer, 0, "}");
}

bool json_trace_end(struct json_trace_writer *writer)
{
    put(writer, 0, "\n  ]\n}\n");
    return writer->size <= JSON_SIZE_LIMIT && writer->value_count <= JSON_VALUE_LIMIT;
}
