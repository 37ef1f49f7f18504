#include "traces/reader/capture.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SLOTS (TRANSFER_MAX_BYTES + TRANSFER_MAX_MESSAGES)
#define MAX_HELD_EVENTS 16

/* A measured speed this close to a standard one, beyond the error of sampling, is taken to be it. */
#define NOMINAL_MARGIN_PERCENT 3
/* A smaller change of speed is not worth an event. */
#define CLOCK_CHANGE_PERCENT 10

static const uint32_t nominal_speeds[] = {100000, 400000, 1000000, 3400000};

struct held_event {
    struct event event;
    timestamp time;
    char text[200];
};

struct capture {
    struct reading *reading;
    enum byte_times byte_times;
    sim_time resolution;
    uint32_t clock_hz; /* 0 until it is measured */

    /* A capture's time is `origin` when the replay's is `origin_time`. */
    timestamp origin;
    sim_time origin_time;
    sim_time last_start;
    sim_time last_end;
    bool told_of_jump;
    bool told_of_split;
    bool is_dropping;

    /* The transaction so far. A slot is an address or a data byte. */
    bool in_message;
    timestamp start;
    uint32_t line;
    sim_time measured_span;
    uint32_t measured_bits;
    uint32_t message_count;
    uint32_t byte_count;
    uint32_t slot_count;
    size_t held_count;
    struct held_event held[MAX_HELD_EVENTS];
    struct message messages[TRANSFER_MAX_MESSAGES];
    /* These grow with the longest transaction. A message is pointed at them only when it is sent. */
    uint32_t capacity;
    uint8_t *bytes;
    uint8_t *marks;
    timestamp *times;
    sim_time *ends;
};

struct capture *capture_create(struct reading *reading, enum byte_times byte_times, sim_time resolution)
{
    struct capture *capture = calloc(1, sizeof *capture);
    if (!capture) {
        error_set(reading->error, "out of memory");
        return NULL;
    }
    capture->reading = reading;
    capture->byte_times = byte_times;
    capture->resolution = earlier(resolution, HOUR);
    capture->origin = NO_TIMESTAMP;
    capture->start = NO_TIMESTAMP;
    return capture;
}

void capture_destroy(struct capture *capture)
{
    if (capture) {
        free(capture->bytes);
        free(capture->marks);
        free(capture->times);
        free(capture->ends);
        free(capture);
    }
}

static void *resize(void *array, size_t size, bool *has_failed)
{
    void *resized = realloc(array, size);
    *has_failed |= !resized;
    return resized ? resized : array;
}

static bool add_slot(struct capture *capture, timestamp time)
{
    if (capture->slot_count == capture->capacity) {
        const uint32_t capacity = 2 * capture->capacity + 64;
        bool has_failed = false;
        capture->bytes = resize(capture->bytes, capacity, &has_failed);
        capture->marks = resize(capture->marks, capacity, &has_failed);
        capture->times = resize(capture->times, capacity * sizeof *capture->times, &has_failed);
        capture->ends = resize(capture->ends, capacity * sizeof *capture->ends, &has_failed);
        if (has_failed) {
            return fail(capture->reading->error, "out of memory");
        }
        capture->capacity = capacity;
    }
    capture->times[capture->slot_count++] = time;
    return true;
}

/* The bytes' own spacing includes any pause between them, so the closest pair is nearest to the truth. */
static void measure_from_bytes(struct capture *capture)
{
    const timestamp *times = capture->times;
    for (uint32_t i = 0; i < capture->message_count; i++, times++) {
        for (uint32_t left = capture->messages[i].length; left; left--, times++) {
            if (times[0] != NO_TIMESTAMP && times[1] > times[0]) {
                capture_measure(capture, (sim_time)(times[1] - times[0]), BITS_PER_BYTE);
            }
        }
    }
}

static uint32_t speed_of(uint32_t bits, sim_time span)
{
    return (uint32_t)later(1, earlier(bits * SECOND / later(span, 1), CLOCK_LIMIT_HZ));
}

/* 0 if the transaction does not show it. */
static uint32_t measured_speed(const struct capture *capture)
{
    const sim_time span = capture->measured_span;
    if (span <= capture->resolution) {
        return 0;
    }
    const uint64_t slowest = speed_of(capture->measured_bits, span + capture->resolution);
    const uint64_t fastest = speed_of(capture->measured_bits, span - capture->resolution);
    for (size_t i = 0; i < COUNT_OF(nominal_speeds); i++) {
        const uint64_t margin = nominal_speeds[i] / 100 * NOMINAL_MARGIN_PERCENT;
        if (slowest <= nominal_speeds[i] + margin && fastest + margin >= nominal_speeds[i]) {
            return nominal_speeds[i];
        }
    }
    const uint32_t speed = speed_of(capture->measured_bits, span);
    uint32_t place = 1;
    while (speed / place >= 1000) {
        place *= 10;
    }
    return (speed + place / 2) / place * place;
}

static bool is_new_speed(uint32_t old_hz, uint32_t new_hz)
{
    for (size_t i = 0; i < COUNT_OF(nominal_speeds); i++) {
        if ((old_hz > nominal_speeds[i]) != (new_hz > nominal_speeds[i])) {
            return true;
        }
    }
    return new_hz > old_hz || new_hz < old_hz - old_hz / 100 * CLOCK_CHANGE_PERCENT;
}

static bool send_clock(struct capture *capture)
{
    if (!capture->measured_bits) {
        measure_from_bytes(capture);
    }
    const uint32_t speed = measured_speed(capture);
    if (!speed || !is_new_speed(capture->clock_hz, speed)) {
        return true;
    }
    capture->clock_hz = speed;
    return send_event(capture->reading, &(struct event){.kind = EVENT_CLOCK, .line = capture->line, .clock_hz = speed});
}

static timestamp bit_times(const struct capture *capture, uint32_t bits)
{
    return (timestamp)(bits * SECOND / (capture->clock_hz ? capture->clock_hz : DEFAULT_CLOCK_HZ));
}

/* Makes each slot's time its end. An address may take its time from the byte after it. False if any is left unknown. */
static bool complete_times(struct capture *capture)
{
    const timestamp byte_time = bit_times(capture, BITS_PER_BYTE);
    timestamp *times = capture->times;
    for (uint32_t i = 0; i < capture->message_count; times += capture->messages[i++].length + 1) {
        if (times[0] == NO_TIMESTAMP && capture->messages[i].length && times[1] != NO_TIMESTAMP) {
            times[0] = times[1] - byte_time;
        }
    }
    bool is_complete = true;
    for (uint32_t slot = 0; slot < capture->slot_count; slot++) {
        if (capture->times[slot] == NO_TIMESTAMP) {
            is_complete = false;
        } else if (capture->byte_times == TIMES_AT_BYTE_START) {
            capture->times[slot] += byte_time;
        }
    }
    return is_complete;
}

/* No earlier than `least`, and just beyond TIME_LIMIT at the latest. */
static sim_time replay_time(const struct capture *capture, timestamp time, sim_time least)
{
    const sim_time elapsed = time > capture->origin ? (sim_time)time - (sim_time)capture->origin : 0;
    return later(least, capture->origin_time + earlier(elapsed, TIME_LIMIT + 1));
}

static bool set_time(struct capture *capture, struct event *event, timestamp time)
{
    if (time == NO_TIMESTAMP) {
        return true;
    }
    if (capture->origin == NO_TIMESTAMP) {
        capture->origin = time;
    }
    event->has_time = true;
    event->time = capture->last_start = replay_time(capture, time, capture->last_start);
    capture->last_end = later(capture->last_end, event->time);
    return event->time <= TIME_LIMIT ? true : fail(capture->reading->error, "the capture spans more than 100 years");
}

/* Logs that were joined start their time again. What follows keeps its own spacing. */
static void follow_jump(struct capture *capture, timestamp start)
{
    const timestamp slack = bit_times(capture, 2 * BITS_PER_BYTE); /* an estimated START may be that far off */
    if (start == NO_TIMESTAMP || capture->origin == NO_TIMESTAMP ||
        (start + slack >= capture->origin && replay_time(capture, start + slack, 0) >= capture->last_start)) {
        return;
    }
    capture->origin = start;
    capture->origin_time = capture->last_end;
    if (!capture->told_of_jump) {
        notice(capture->reading, "time goes backwards at line %u: playing on in the order of the file", capture->line);
    }
    capture->told_of_jump = true;
}

static void point_at_bytes(struct capture *capture)
{
    for (uint32_t i = 0, first = 0; i < capture->message_count; first += capture->messages[i++].length) {
        struct message *message = &capture->messages[i];
        const uint8_t *marks = capture->marks + first;
        message->bytes = capture->bytes + first;
        message->marks = memchr(marks, message->is_read ? BYTE_UNKNOWN : BYTE_NACKED, message->length) ? marks : NULL;
    }
}

static bool send_transfer(struct capture *capture, const struct bus_timing *timing)
{
    capture->resolution = timing ? earlier(timing->sample_period, HOUR) : capture->resolution;
    if (!send_clock(capture)) {
        return false;
    }
    point_at_bytes(capture);
    const bool has_byte_times = complete_times(capture);
    if (capture->start == NO_TIMESTAMP && capture->times[0] != NO_TIMESTAMP) {
        capture->start = capture->times[0] - bit_times(capture, 1 + BITS_PER_BYTE);
    }
    struct event event = {
        .kind = EVENT_TRANSFER, .line = capture->line, .transfer = {capture->messages, capture->message_count, timing}};
    follow_jump(capture, capture->start);
    if (!set_time(capture, &event, capture->start)) {
        return false;
    }
    for (uint32_t i = 0, slot = 0; has_byte_times && i < capture->message_count; i++) {
        capture->messages[i].byte_ends = capture->ends + slot;
        for (const uint32_t last = slot + capture->messages[i].length; slot <= last; slot++) {
            capture->last_end = earlier(replay_time(capture, capture->times[slot], capture->last_end), TIME_LIMIT);
            capture->ends[slot] = capture->last_end;
        }
    }
    return send_event(capture->reading, &event);
}

bool capture_stop(struct capture *capture, const struct bus_timing *timing)
{
    bool goes_on = !capture->message_count || send_transfer(capture, timing);
    for (size_t i = 0; goes_on && i < capture->held_count; i++) {
        struct held_event *held = &capture->held[i];
        goes_on = set_time(capture, &held->event, held->time) && send_event(capture->reading, &held->event);
    }
    capture->held_count = 0;
    capture->message_count = capture->byte_count = capture->slot_count = capture->measured_bits = 0;
    capture->measured_span = 0;
    capture->start = NO_TIMESTAMP;
    capture->line = 0;
    capture->in_message = capture->is_dropping = false;
    return goes_on;
}

/* A master that never sends STOP is legal, but its transaction cannot be held whole. */
static bool make_room(struct capture *capture)
{
    if (capture->message_count < TRANSFER_MAX_MESSAGES && capture->byte_count <= TRANSFER_MAX_BYTES / 2) {
        return true;
    }
    if (!capture->told_of_split) {
        notice(capture->reading, "a very long run of repeated STARTs is played as several transactions");
    }
    capture->told_of_split = true;
    return capture_stop(capture, NULL);
}

bool capture_start(struct capture *capture, timestamp time)
{
    if (!make_room(capture)) {
        return false;
    }
    if (!capture->message_count) {
        capture->start = time;
        capture->line = capture->reading->line;
    }
    capture->in_message = capture->is_dropping = false;
    return true;
}

bool capture_address(struct capture *capture, uint8_t address, bool is_read, bool is_acked, timestamp time)
{
    if (!make_room(capture) || !add_slot(capture, time)) {
        return false;
    }
    capture->line = capture->line ? capture->line : capture->reading->line;
    capture->messages[capture->message_count++] =
        (struct message){.address = address & 0x7F, .is_read = is_read, .address_nacked = !is_acked};
    capture->in_message = true;
    return true;
}

static void mark_last_byte(struct capture *capture, enum byte_mark mark)
{
    const struct message *message = &capture->messages[capture->message_count - 1];
    if (mark == (message->is_read ? BYTE_UNKNOWN : BYTE_NACKED)) {
        capture->marks[capture->byte_count - 1] = (uint8_t)mark;
    }
}

bool capture_byte(struct capture *capture, uint8_t value, enum byte_mark mark, timestamp time)
{
    if (!capture->in_message) {
        const bool is_told = capture->is_dropping;
        capture->is_dropping = true;
        return is_told || capture_truncated(capture, time, "data with no address before it was dropped");
    }
    if (capture->byte_count == TRANSFER_MAX_BYTES) {
        return fail(capture->reading->error, "too many bytes in one transaction: the limit is %d", TRANSFER_MAX_BYTES);
    }
    if (!add_slot(capture, time)) {
        return false;
    }
    capture->bytes[capture->byte_count] = value;
    capture->marks[capture->byte_count++] = BYTE_PLAIN;
    capture->messages[capture->message_count - 1].length++;
    mark_last_byte(capture, mark);
    return true;
}

void capture_nack(struct capture *capture)
{
    if (!capture->in_message) {
        return;
    }
    struct message *message = &capture->messages[capture->message_count - 1];
    if (message->length) {
        mark_last_byte(capture, BYTE_NACKED);
    } else {
        message->address_nacked = true;
    }
}

void capture_refuse(struct capture *capture)
{
    if (capture->message_count) {
        capture->message_count = capture->slot_count = 1;
        capture->byte_count = capture->messages[0].length = 0;
        capture->messages[0].address_nacked = true;
    }
}

void capture_measure(struct capture *capture, sim_time span, uint32_t bits)
{
    if (span && span <= HOUR && bits && bits <= MAX_SLOTS * BITS_PER_BYTE &&
        (!capture->measured_bits || span * capture->measured_bits < capture->measured_span * bits)) {
        capture->measured_span = span;
        capture->measured_bits = bits;
    }
}

bool capture_event(struct capture *capture, struct event event, timestamp time)
{
    event.line = capture->reading->line;
    if (!capture->message_count) {
        return set_time(capture, &event, time) && send_event(capture->reading, &event);
    }
    /* Of a pin that chatters, the last level is the one that counts. */
    capture->held_count += capture->held_count < MAX_HELD_EVENTS;
    struct held_event *held = &capture->held[capture->held_count - 1];
    held->event = event;
    held->time = time;
    if (event.text) {
        text_copy(held->text, sizeof held->text, event.text);
        held->event.text = held->text;
    }
    return true;
}

bool capture_truncated(struct capture *capture, timestamp time, const char *format, ...)
{
    char text[sizeof capture->held[0].text];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return capture_event(capture, (struct event){.kind = EVENT_TRUNCATED, .text = text}, time);
}
