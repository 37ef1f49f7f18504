/* The annotations of sigrok's I2C decoder: "10369-10462 i2c-1: Address write: 1A". */
#include "traces/logs/log.h"

#include <ctype.h>
#include <string.h>

enum annotation_kind {
    ANNOTATION_START,
    ANNOTATION_RESTART,
    ANNOTATION_STOP,
    ANNOTATION_NACK,
    ANNOTATION_ADDRESS,
    ANNOTATION_DATA,
    ANNOTATION_REDUNDANT, /* a bit, an ACK, a direction or a table's header */
    ANNOTATION_BROKEN,
    ANNOTATION_FOREIGN,
};

#define NO_SAMPLE UINT64_MAX

/* Its strings point into the line. */
struct annotation_line {
    enum annotation_kind kind;
    bool is_read;
    uint8_t value;
    uint64_t sample;
    const char *time; /* "" if there is none */
    const char *decoder;
    const char *text;
    bool is_dsview; /* its times are exact nanoseconds, and its addresses 8-bit by default */
};

enum column { SAMPLE, TIME, DECODER, ROW, CLASS, VALUE, NANOSECONDS, COLUMN_COUNT };

static const struct table_layout pulseview_layout = {
    COLUMN_COUNT,
    {[SAMPLE] = {{"sample", "startsample"}, MAY_BE_ABSENT},
     [TIME] = {{"time", "starttime"}, MAY_BE_ABSENT},
     [DECODER] = {{"decoder"}, MAY_BE_ABSENT},
     [VALUE] = {{"value"}, REQUIRED}},
};

static const struct phrase {
    const char *text;
    const char *short_text;
    enum annotation_kind kind;
    bool is_read;
} phrases[] = {
    {"Data write:", "DW:", ANNOTATION_DATA, false},
    {"Data read:", "DR:", ANNOTATION_DATA, true},
    {"Address write:", "AW:", ANNOTATION_ADDRESS, false},
    {"Address read:", "AR:", ANNOTATION_ADDRESS, true},
    {"0", "1", ANNOTATION_REDUNDANT, false},
    {"ACK", "A", ANNOTATION_REDUNDANT, false},
    {"NACK", "N", ANNOTATION_NACK, false},
    {"Start", "S", ANNOTATION_START, false},
    {"Start repeat", "Sr", ANNOTATION_RESTART, false},
    {"Stop", "P", ANNOTATION_STOP, false},
    {"Write", "Wr", ANNOTATION_REDUNDANT, false},
    {"Read", "Rd", ANNOTATION_REDUNDANT, false},
};

/* Whether the text ends here, but for its shorter forms in quotes or a remark. */
static bool is_finished(const char *rest)
{
    const char *next = rest + strspn(rest, " \t");
    return !*next || *rest == '"' || (next > rest && strchr("#/<(;", *next));
}

static bool match_phrase(const char *text, struct annotation_line *annotation)
{
    for (const struct phrase *phrase = phrases; phrase < phrases + COUNT_OF(phrases); phrase++) {
        const char *rest = text_after_nocase(text, phrase->text);
        rest = rest || !*annotation->decoder ? rest : text_after_nocase(text, phrase->short_text);
        if (rest && (phrase->kind == ANNOTATION_ADDRESS || phrase->kind == ANNOTATION_DATA)) {
            const char *digits = rest + strspn(rest, " ");
            rest = read_hex_byte(digits, &annotation->value);
            rest = rest && rest - digits >= 2 ? rest : NULL;
            annotation->kind = ANNOTATION_BROKEN;
            annotation->text = text;
        }
        if (rest && is_finished(rest)) {
            annotation->kind = phrase->kind;
            annotation->is_read = phrase->is_read;
            return true;
        }
    }
    return false;
}

/* The annotation follows any number of labels, each ending in a colon. */
static void classify(const char *text, struct annotation_line *annotation)
{
    annotation->kind = ANNOTATION_FOREIGN;
    for (const char *colon = text; colon; text = colon + 1) {
        text += strspn(text, " \t\"");
        if (match_phrase(text, annotation)) {
            return;
        }
        colon = strchr(text, ':');
        if (!colon) {
            const bool is_cut = text_after_nocase(text, "Address ") || text_after_nocase(text, "Data ") ||
                                text_equal_nocase(text, "Data");
            annotation->text = annotation->kind == ANNOTATION_BROKEN ? annotation->text : text;
            annotation->kind = is_cut && *annotation->decoder ? ANNOTATION_BROKEN : annotation->kind;
            return;
        }
    }
}

static void parse_text(char *line, struct annotation_line *annotation)
{
    uint64_t sample = 0;
    const char *rest = read_digits(line, 10, INT64_MAX, &sample);
    if (rest && (*rest == ' ' || *rest == '\t' || (*rest == '-' && isdigit((uint8_t)rest[1])))) {
        annotation->sample = sample;
        line += strspn(line, "0123456789-");
    }
    line += strspn(line, " \t");
    if (match_phrase(line, annotation) || annotation->kind == ANNOTATION_BROKEN) {
        return;
    }
    annotation->is_dsview = isdigit((uint8_t)line[0]) && line[1] == ':' && line[2] == 'I';
    char *colon = strstr(line, ": ");
    if (colon) {
        *colon = '\0';
        annotation->decoder = line;
        classify(colon + 1, annotation);
    }
}

/* DSView's is "Id,Time[ns],1:I2C: Address/Data", perhaps with more rows of decoders beside it. */
static bool take_dsview_header(struct table *table, char *line)
{
    const char separator = csv_separator(line);
    csv_split(line, separator, &table->row);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        table->columns[column] = NO_COLUMN;
    }
    table->columns[NANOSECONDS] = csv_column(&table->row, "timens");
    table->columns[VALUE] = table->row.count - 1;
    for (int column = table->row.count - 1; column >= 0; column--) {
        if (strcasestr(table->row.fields[column], "Address/Data")) {
            table->columns[VALUE] = column;
        }
    }
    table->separator = separator;
    return true;
}

static bool is_table_row(const char *line)
{
    const char *first = line + (*line == '"');
    const char *rest = first + strspn(first, "0123456789");
    rest += *rest == '"';
    return rest > first && *rest && strchr(",;\t", *rest) && strchr(rest + 1, *rest);
}

static void parse_row(struct table *table, struct annotation_line *annotation)
{
    if (!table->separator && table->row.count <= VALUE) { /* DSView's, without its header */
        table->columns[NANOSECONDS] = 1;
        table->columns[VALUE] = 2;
        table->columns[SAMPLE] = table->columns[TIME] = table->columns[DECODER] = NO_COLUMN;
    } else if (!table->separator) {
        table->columns[NANOSECONDS] = NO_COLUMN;
    }
    uint64_t sample = 0;
    if (read_digits(table_field(table, SAMPLE), 10, INT64_MAX, &sample)) {
        annotation->sample = sample;
    }
    annotation->is_dsview = table_has(table, NANOSECONDS);
    annotation->time = table_field(table, annotation->is_dsview ? NANOSECONDS : TIME);
    annotation->decoder = annotation->is_dsview ? "I2C" : table_field(table, DECODER);
    classify(table_field(table, VALUE), annotation);
}

static void annotation_parse(struct table *table, char *line, struct annotation_line *annotation)
{
    *annotation = (struct annotation_line){
        .kind = ANNOTATION_FOREIGN, .sample = NO_SAMPLE, .time = "", .decoder = "", .text = ""};
    const bool is_row = is_table_row(line);
    const bool is_dsview_header = !is_row && strcasestr(line, "Time[ns]");
    if (!is_row && !is_dsview_header && !table->separator && !(strcasestr(line, "Value") && strpbrk(line, ",;\t"))) {
        parse_text(line, annotation);
    } else if (is_dsview_header ? take_dsview_header(table, line) : table_take(table, &pulseview_layout, line)) {
        annotation->kind = ANNOTATION_REDUNDANT;
    } else {
        parse_row(table, annotation);
    }
}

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
    log->facts.width = parsed.is_dsview ? MOSTLY_8_BIT : log->facts.width;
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

static enum match detect_line(char *line)
{
    const bool has_byte = strcasestr(line, "Address write: ") || strcasestr(line, "Address read: ") ||
                          strcasestr(line, "Data write: ") || strcasestr(line, "Data read: ");
    struct table table = {0};
    struct annotation_line parsed;
    annotation_parse(&table, line, &parsed);
    /* A PulseView export may list all of the bits before the first address. */
    const bool is_i2c = text_after_nocase(parsed.decoder, "i2c") || text_after_nocase(parsed.decoder, "I\xC2\xB2"
                                                                                                      "C");
    const bool may_be_levels = parsed.is_dsview && parsed.kind == ANNOTATION_REDUNDANT; /* as in "5,0,1" */
    return has_byte || (is_i2c && parsed.kind <= ANNOTATION_REDUNDANT && !may_be_levels) ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {EITHER_WIDTH, sizeof(struct state), take_line, finish};
    return log_read(reading, &dialect);
}

const struct input_format sigrok_text_format = {
    .name = "sigrok-text",
    .summary = "I2C annotations from sigrok-cli, PulseView or DSView, as text or CSV",
    .detect_line = detect_line,
    .read = read_log,
};
