#include "frontend/live/socket/queries.h"

#include "frontend/live/bus/pin_wiring.h"
#include "frontend/picture/frame_data.h"
#include "traces/io/safe_text.h"
#include "traces/io/system.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void key_queue_add(struct key_queue *keys, struct key_change change)
{
    keys->changes[keys->added++ % KEY_QUEUE_CAPACITY] = change;
    keys->taken += keys->added - keys->taken > KEY_QUEUE_CAPACITY;
}

static void add_microamps(struct byte_queue *reply, uint64_t nanoamps)
{
    queue_print(reply, " %" PRIu64 ".%03" PRIu64, nanoamps / 1000, nanoamps % 1000);
}

static void get_time(const struct query *query)
{
    queue_print(query->reply, " %" PRIu64, live_bus_now(query->bus));
}

static void get_next(const struct query *query)
{
    const sim_time next = sim_next_change(query->bus->sim);
    if (next == TIME_NEVER) {
        queue_add(query->reply, " never");
    } else {
        queue_print(query->reply, " %" PRIu64, next);
    }
}

static void get_chips(const struct query *query)
{
    const struct board *board = query->bus->board;
    for (size_t i = 0; board && i < board->chip_count; i++) {
        queue_print(query->reply, " %s@0x%02X", board->chips[i].type->name, board->chips[i].address);
    }
}

static void get_frame(const struct query *query)
{
    const struct sim *sim = query->bus->sim;
    uint32_t nanoamps[BOARD_MAX_LEDS];
    sim_levels(sim, nanoamps);
    struct memory_stream json = {0};
    if (memory_stream_start(&json)) {
        frame_write_json(&(struct frame){.board = sim_board(sim), .nanoamps = nanoamps, .time = sim_now(sim)}, true,
                         json.stream);
    }
    if (memory_stream_text(&json)) {
        queue_add(query->reply, " ");
        queue_add_bytes(query->reply, json.text, strcspn(json.text, "\n"));
    } else {
        query->reply->lacks_memory = true;
    }
    memory_stream_close(&json);
}

static void get_levels(const struct query *query)
{
    uint32_t nanoamps[BOARD_MAX_LEDS];
    sim_levels(query->bus->sim, nanoamps);
    for (size_t i = 0; i < query->bus->board->led_count; i++) {
        add_microamps(query->reply, nanoamps[i]);
    }
}

static void get_led(const struct query *query)
{
    const struct board *board = query->bus->board;
    const uint64_t index = strtoull(query->number, NULL, 10);
    if (index < board->led_count) {
        const struct board_led *led = &board->leds[index];
        queue_print(query->reply, " %s %.3f %.3f %s", board_led_label(board, index).text, led->x, led->y,
                    led->color.name);
    }
}

static void get_key(const struct query *query)
{
    struct key_queue *keys = query->keys;
    if (keys->taken < keys->added) {
        const struct key_change change = keys->changes[keys->taken++ % KEY_QUEUE_CAPACITY];
        queue_print(query->reply, " %s %zu %s", change.is_down ? "down" : "up", change.led,
                    board_led_label(query->bus->board, change.led).text);
    }
}

static void get_findings(const struct query *query)
{
    for (enum severity severity = SEVERITY_ERROR; severity > SEVERITY_OFF; severity--) {
        queue_print(query->reply, " %" PRIu64, query->bus->findings.totals[severity]);
    }
}

static void get_finding(const struct query *query)
{
    const uint64_t index = strtoull(query->number, NULL, 10);
    if (index >= query->bus->findings.count) {
        return;
    }
    const struct logged_finding *entry = &query->bus->findings.entries[index];
    const struct finding *finding = &entry->finding;
    queue_print(query->reply, " %s %s", severity_name(entry->severity), rule_info(finding->rule)->name);
    if (finding->chip_title) {
        queue_print(query->reply, " 0x%02X %s", finding->address, finding->chip_title);
    } else {
        queue_add(query->reply, " - -");
    }
    if (finding->time != TIME_NEVER) {
        queue_print(query->reply, " %" PRIu64, finding->time);
    } else {
        queue_add(query->reply, " -");
    }
    char message[2 * sizeof finding->message];
    copy_printable_text(message, sizeof message, finding->message);
    queue_print(query->reply, " %" PRIu64 " ", entry->count);
    queue_add(query->reply, message);
}

static const struct topic {
    const char *name;
    void (*get)(const struct query *query);
    bool needs_power;
    bool takes_number;
} topics[] = {
    {"time", get_time, false, false},  {"next", get_next, true, false},          {"chips", get_chips, false, false},
    {"frame", get_frame, true, false}, {"levels", get_levels, true, false},      {"led", get_led, true, true},
    {"key", get_key, false, false},    {"findings", get_findings, false, false}, {"finding", get_finding, false, true},
};

/* NULL for a pin or an LED. */
static const struct topic *topic_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        if (text_equal_nocase(name, topics[i].name)) {
            return &topics[i];
        }
    }
    return NULL;
}

static bool measure(const struct query *query, uint64_t *value, struct error *error)
{
    if (!is_pin_name(query->name)) {
        return live_bus_level(query->bus, query->name, value, error);
    }
    bool is_high = false;
    const bool is_pin = live_bus_pin(query->bus, query->name, &is_high, error);
    *value = is_high;
    return is_pin;
}

bool query_check(const struct query *query, struct error *error)
{
    const struct topic *topic = topic_named(query->name);
    const bool takes_number = topic && topic->takes_number;
    if (!*query->name || takes_number != (*query->number != '\0') ||
        query->number[strspn(query->number, "0123456789")]) {
        return fail(error, "get takes one of time, frame, a pin or an LED, or of next, chips, levels, led N, key, "
                           "findings and finding N");
    }
    uint64_t unused = 0;
    return (topic && !topic->needs_power) ||
           (live_bus_start(query->bus, error) && (topic || measure(query, &unused, error)));
}

bool query_answer(const struct query *query, struct error *error)
{
    const struct topic *topic = topic_named(query->name);
    uint64_t value = 0;
    if (topic) {
        topic->get(query);
    } else if (!measure(query, &value, error)) {
        return false;
    } else if (is_pin_name(query->name)) {
        queue_add(query->reply, value ? " 1" : " 0");
    } else {
        add_microamps(query->reply, value);
    }
    return true;
}
