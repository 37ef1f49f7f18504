/* Value change dumps, from analyzers and from HDL simulators. */
#include "traces/reader/numbers.h"
#include "traces/wires/vcd_parse.h"

#include <stdlib.h>
#include <string.h>

struct vcd {
    struct reading *reading;
    struct vcd_codes codes;
    uint64_t header_words;
    uint32_t undeclared_line; /* of the first change of a signal that was never declared, or 0 */
    uint32_t dumpoff_line;
    uint32_t cut_line; /* where the file ends in the middle of a change */
};

/* One pass through the value changes. */
struct pass {
    struct vcd *vcd;
    struct vcd_words words;
    uint64_t *watchers;     /* for each signal, a bit for each watched channel of it */
    struct wire_change now; /* all the changes of one time take effect together */
    bool has_values;
    bool is_dump_off;
    struct change_batch batch;
};

static enum match detect(const struct head *head)
{
    static const char *const keywords[] = {"$date", "$version", "$timescale", "$comment", "$scope", "$var"};
    const char *cursor = head->text + strspn(head->text, " \t\n");
    char line[64];
    for (unsigned number = 0; number < 20 && next_head_line(&cursor, line, sizeof line); number++) {
        for (size_t i = 0; i < COUNT_OF(keywords); i++) {
            const char *rest = text_after_nocase(line + strspn(line, " \t"), keywords[i]);
            if (rest && (unsigned char)*rest <= ' ' && strstr(head->text, "$end")) {
                return number == 0 ? MATCH_CERTAIN : MATCH_LIKELY;
            }
        }
    }
    return MATCH_NONE;
}

/* A line that nothing drives low has its pull-up, so x and z are high. L and H are VHDL's weak levels. */
static bool is_low(char value)
{
    return value == '0' || value == 'L' || value == 'l';
}

static bool is_level(char value)
{
    return value == '0' || value == '1' || (value && strchr("xXzZuUwWlLhH-", value));
}

/* The watched channels that would be high if their signal had this value. A short value is padded on the left. */
static uint64_t high_channels(const struct watch *watch, const char *digits, size_t length)
{
    uint64_t levels = 0;
    for (size_t i = 0; i < watch->channel_count; i++) {
        const size_t bit = watch->channels[i]->bit;
        const bool low = bit < length ? is_low(digits[length - 1 - bit]) : is_low(*digits) || *digits == '1';
        levels |= (uint64_t)!low << i;
    }
    return levels;
}

static void set_signal(struct pass *pass, const char *code, uint64_t levels)
{
    const uint32_t signal = vcd_codes_find(&pass->vcd->codes, code);
    if (signal == NO_SIGNAL) {
        pass->vcd->undeclared_line = pass->vcd->undeclared_line ? pass->vcd->undeclared_line : pass->words.line;
    } else if (pass->watchers[signal] && !pass->is_dump_off) {
        pass->now.levels = (pass->now.levels & ~pass->watchers[signal]) | (levels & pass->watchers[signal]);
        pass->now.line = pass->words.line;
        pass->has_values = true;
    }
}

/* A simulation that was killed leaves its last word unfinished. Anywhere else, a broken word is an error. */
static enum sink_status refuse_word(struct pass *pass, const char *word, const char *cause)
{
    const uint32_t line = pass->words.line;
    error_set(pass->words.error, "'%.40s' %s", word, cause);
    if (!vcd_next_word(&pass->words) && !pass->words.has_failed) {
        pass->vcd->cut_line = line;
        return SINK_MORE;
    }
    pass->words.line = line;
    pass->words.has_failed = true;
    return SINK_FAILED;
}

static enum sink_status end_instant(struct pass *pass)
{
    return pass->has_values ? change_batch_add(&pass->batch, pass->now, pass->words.error) : SINK_MORE;
}

static enum sink_status take_time(struct pass *pass, const char *word)
{
    uint64_t tick = 0;
    const char *end = read_digits(word + 1, 10, UINT64_MAX - 1, &tick);
    if (!end && word[1] >= '0' && word[1] <= '9') {
        return refuse_word(pass, word, "is a time that does not fit in 64 bits");
    }
    if (!end || (*end && (*end != '.' || end[1 + strspn(end + 1, "0")]))) {
        return refuse_word(pass, word, "is not a time: that is '#' and a whole number");
    }
    if (tick < pass->now.tick) {
        return refuse_word(pass, word, "is earlier than the time before it");
    }
    const enum sink_status status = tick > pass->now.tick ? end_instant(pass) : SINK_MORE;
    pass->now.tick = tick;
    return status;
}

/* A vector, a real or a string: the value and the code are two words. */
static enum sink_status take_long_value(struct pass *pass, const char *word)
{
    size_t length = 0;
    const bool is_vector = *word == 'b' || *word == 'B';
    while (is_vector && is_level(word[1 + length])) {
        length++;
    }
    if (is_vector && word[1 + length]) {
        return refuse_word(pass, word, "is not a binary value");
    }
    const uint64_t levels = length ? high_channels(pass->batch.watch, word + 1, length) : UINT64_MAX;
    const char *code = vcd_next_word(&pass->words);
    if (code) {
        set_signal(pass, code, levels);
    } else {
        pass->vcd->cut_line = pass->words.line;
    }
    return SINK_MORE;
}

static enum sink_status take_keyword(struct pass *pass, const char *word)
{
    /* The x that $dumpoff gives every signal is no change on the wires. */
    pass->is_dump_off = strcmp(word, "$dumpoff") == 0;
    if (pass->is_dump_off && !pass->vcd->dumpoff_line) {
        pass->vcd->dumpoff_line = pass->words.line;
    }
    if (!text_after_nocase(word, "$dump") && strcmp(word, "$end") != 0) {
        char ignored[1];
        pass->words.has_failed = !vcd_read_section(&pass->words, ignored, sizeof ignored);
    }
    return SINK_MORE;
}

static enum sink_status take_word(struct pass *pass, const char *word)
{
    if (*word == '#') {
        return take_time(pass, word);
    }
    if (is_level(*word) && word[1]) {
        set_signal(pass, word + 1, is_low(*word) ? 0 : UINT64_MAX);
        return SINK_MORE;
    }
    if (*word == '$') {
        return take_keyword(pass, word);
    }
    return strchr("bBrRsS", *word) ? take_long_value(pass, word) : refuse_word(pass, word, "is not a value change");
}

static enum sink_status run_pass(struct pass *pass)
{
    const struct watch *watch = pass->batch.watch;
    for (size_t i = 0; i < watch->channel_count; i++) {
        pass->watchers[watch->channels[i]->signal] |= UINT64_C(1) << i;
    }
    enum sink_status status = SINK_MORE;
    for (const char *word; status == SINK_MORE && !pass->words.has_failed && (word = vcd_next_word(&pass->words));) {
        status = pass->words.count > pass->vcd->header_words ? take_word(pass, word) : SINK_MORE;
    }
    if (pass->words.has_failed) {
        pass->vcd->reading->line = pass->words.line;
        return SINK_FAILED;
    }
    status = status == SINK_MORE ? end_instant(pass) : status;
    return status == SINK_MORE ? change_batch_flush(&pass->batch, pass->words.error) : status;
}

static enum sink_status scan(void *reader, const struct watch *watch, struct error *error)
{
    struct vcd *vcd = reader;
    struct pass pass = {
        .vcd = vcd,
        .words = {.lines = lines_open(vcd->reading->source, error), .error = error},
        .watchers = calloc((size_t)vcd->codes.count + 1, sizeof *pass.watchers),
        .now = {.levels = UINT64_MAX},
        .batch = {.watch = watch},
    };
    if (!pass.watchers) {
        error_set(error, "out of memory");
    }
    const enum sink_status status = pass.words.lines && pass.watchers ? run_pass(&pass) : SINK_FAILED;
    free(pass.watchers);
    lines_close(pass.words.lines);
    return status;
}

static bool read_header(struct vcd *vcd, struct wire_capture *wires)
{
    struct reading *reading = vcd->reading;
    struct vcd_words words = {.lines = lines_open(reading->source, reading->error), .error = reading->error};
    const bool is_read = words.lines && vcd_read_header(&words, reading->options, &vcd->codes, wires);
    lines_close(words.lines);
    reading->line = words.line;
    vcd->header_words = words.count;
    if (is_read && wires->times == TIMES_NONE) {
        set_sample_rate(reading, wires, reading->options->sample_rate_hz); /* no $timescale */
    }
    return is_read;
}

static void tell_of_flaws(const struct vcd *vcd)
{
    if (vcd->undeclared_line) {
        notice(vcd->reading, "passed over changes of signals that have no $var, from line %u on", vcd->undeclared_line);
    }
    if (vcd->dumpoff_line) {
        notice(vcd->reading, "$dumpoff at line %u: any traffic until $dumpon is missing", vcd->dumpoff_line);
    }
    if (vcd->cut_line) {
        notice(vcd->reading, "passed over the unfinished last word, at line %u: the file was cut short", vcd->cut_line);
    }
}

static bool read_vcd(struct reading *reading)
{
    struct vcd vcd = {.reading = reading};
    struct wire_capture wires = {.scan = scan, .reader = &vcd};
    const bool is_read = read_header(&vcd, &wires) && read_wire_traffic(reading, &wires);
    if (is_read) {
        tell_of_flaws(&vcd);
    }
    channels_free(&wires.channels);
    vcd_codes_free(&vcd.codes);
    return is_read;
}

const struct input_format vcd_format = {
    .name = "vcd",
    .summary = "a value change dump, from a logic analyzer or an HDL simulator",
    .detect = detect,
    .read = read_vcd,
};
