/* The annotations of sigrok's I2C decoder: "10369-10462 i2c-1: Address write: 1A". */
#include "traces/logs/log.h"
#include "traces/logs/sigrok_annotation.h"

#include <string.h>

/* Annotations come nearly in order, so a short queue sorts them. */
#define QUEUE_SIZE 32

struct annotation {
    enum annotation_kind kind;
    bool is_read;
    uint8_t value;
    uint32_t line;
    timestamp position; /* a sample number or a time; NO_TIMESTAMP if it has neither */
    timestamp time;
};

struct state {
    struct table table;
    size_t count;
    struct annotation queue[QUEUE_SIZE];
    bool has_played;
    bool awaits_first_start;
    bool has_samples;
};

static bool play(struct log *log, struct state *state, const struct annotation *annotation)
{
    /* Without sample numbers, PulseView's first Start cannot be sorted ahead of its address. */
    const bool is_late = annotation->kind == ANNOTATION_START && state->awaits_first_start;
    state->awaits_first_start = !state->has_played && annotation->kind == ANNOTATION_ADDRESS;
    state->has_played = true;
    switch (annotation->kind) {
    case ANNOTATION_START:
        return is_late || (log_stop(log) && log_start(log, annotation->time));
    case ANNOTATION_RESTART: {
        const bool marks_transactions = log->facts.marks_transactions;
        const bool goes_on = log_start(log, annotation->time);
        log->facts.marks_transactions = marks_transactions;
        return goes_on;
    }
    case ANNOTATION_STOP:
        log->facts.marks_transactions = true;
        return log_stop(log);
    case ANNOTATION_NACK:
        log_nack(log);
        return true;
    case ANNOTATION_ADDRESS:
        return log_address(log, annotation->value, annotation->is_read, true, annotation->time);
    default: /* data in the other direction has lost its address */
        return (!log->in_message || log->is_read == annotation->is_read || log_stop(log)) &&
               log_byte(log, annotation->value, BYTE_PLAIN, annotation->time);
    }
}

static bool play_queued(struct log *log, struct state *state, size_t count)
{
    const uint32_t line = log->reading->line;
    for (size_t i = 0; i < count; i++) {
        log->reading->line = state->queue[i].line;
        if (!play(log, state, &state->queue[i])) {
            return false;
        }
    }
    log->reading->line = line;
    state->count -= count;
    memmove(state->queue, state->queue + count, state->count * sizeof state->queue[0]);
    return true;
}

static bool enqueue(struct log *log, struct state *state, struct annotation annotation)
{
    size_t place = state->count;
    bool passes_a_stop = false;
    for (; place && annotation.position != NO_TIMESTAMP && state->queue[place - 1].position > annotation.position;
         place--) {
        passes_a_stop |= state->queue[place - 1].kind == ANNOTATION_STOP;
    }
    /* Captures that were joined count their samples from the start again. */
    const bool is_far_back = passes_a_stop || (place == 0 && state->count >= QUEUE_SIZE / 2);
    if (is_far_back && annotation.kind != ANNOTATION_START && annotation.kind != ANNOTATION_ADDRESS) {
        return fail(log->error, "this line is far out of order: sort the file by sample number");
    }
    if (is_far_back && !play_queued(log, state, state->count)) {
        return false;
    }
    place = is_far_back ? 0 : place;
    memmove(state->queue + place + 1, state->queue + place, (state->count++ - place) * sizeof annotation);
    state->queue[place] = annotation;
    return state->count < QUEUE_SIZE || play_queued(log, state, QUEUE_SIZE / 2);
}

static bool find_time(struct log *log, const struct annotation_line *parsed, struct annotation *annotation)
{
    const uint64_t rate = log->reading->options->sample_rate_hz;
    annotation->position = parsed->sample == NO_SAMPLE ? NO_TIMESTAMP : (timestamp)parsed->sample;
    annotation->time = NO_TIMESTAMP;
    if (parsed->is_dsview && *parsed->time) {
        const bool is_read = log_time(log, parsed->time, 1, &annotation->time);
        annotation->position = annotation->time;
        return is_read;
    }
    if (rate && parsed->sample != NO_SAMPLE) {
        if (parsed->sample / rate >= TIME_LIMIT / SECOND) {
            return fail(log->error, "at this sample rate the capture spans more than 100 years");
        }
        log->facts.resolution = scale_up(SECOND, 1, rate);
        annotation->time = (timestamp)scale_nearest(parsed->sample, SECOND, rate);
    } else if (annotation->kind == ANNOTATION_START && !timestamp_parse(parsed->time, SECOND, &annotation->time)) {
        annotation->time = NO_TIMESTAMP; /* PulseView's table rounds its times too much for the bytes */
    }
    return true;
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    struct annotation_line parsed;
    annotation_parse(&state->table, line, &parsed);
    if (parsed.kind == ANNOTATION_REDUNDANT) {
        return true;
    }
    if (parsed.kind == ANNOTATION_FOREIGN) {
        return log_pass_over(log);
    }
    if (!log_on_bus(log, parsed.decoder)) {
        return true;
    }
    if (parsed.kind == ANNOTATION_BROKEN) {
        return fail(log->error, "'%.40s' lacks its byte, which must be two hex digits", parsed.text);
    }
    log->facts.habit = parsed.is_dsview ? MOSTLY_8_BIT : log->facts.habit;
    state->has_samples |= parsed.sample != NO_SAMPLE && !*parsed.time;
    struct annotation annotation = {
        .kind = parsed.kind, .is_read = parsed.is_read, .value = parsed.value, .line = log->reading->line};
    return find_time(log, &parsed, &annotation) &&
           (log->is_survey ? play(log, state, &annotation) : enqueue(log, state, annotation));
}

static bool finish(struct log *log, void *context)
{
    struct state *state = context;
    if (!play_queued(log, state, state->count)) {
        return false;
    }
    if (!log->is_survey && state->has_samples && !log->reading->options->sample_rate_hz) {
        notice(log->reading, "the transactions are played back to back; --sample-rate gives them their times");
    }
    return true;
}

static enum match match_line(char *line)
{
    const bool has_byte = strcasestr(line, "Address write: ") || strcasestr(line, "Address read: ") ||
                          strcasestr(line, "Data write: ") || strcasestr(line, "Data read: ");
    struct table table = {0};
    struct annotation_line parsed;
    annotation_parse(&table, line, &parsed);
    /* A PulseView export may list all of the bits before the first address. */
    const bool is_i2c = text_after_nocase(parsed.decoder, "i2c") || text_after_nocase(parsed.decoder, "I\xC2\xB2"
                                                                                                      "C");
    return has_byte || (is_i2c && parsed.kind <= ANNOTATION_REDUNDANT) ? MATCH_LIKELY : MATCH_NONE;
}

static enum match detect(const struct head *head)
{
    return log_detect(head, match_line);
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {EITHER_WIDTH, sizeof(struct state), take_line, finish};
    return log_read(reading, &dialect);
}

const struct input_format sigrok_text_format = {
    .name = "sigrok-text",
    .summary = "I2C annotations from sigrok-cli, PulseView or DSView, as text or CSV",
    .detect = detect,
    .read = read_log,
};
