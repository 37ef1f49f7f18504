#include "traces/logs/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool take_line(void *context, struct line *line)
{
    struct log *log = context;
    char *text = clean_line(line->text);
    log->cut_end = line->is_ended ? NULL : text + strlen(text);
    const bool is_blank = !text[strspn(text, ",;\t\" ")];
    return is_blank || log->dialect->take_line(log, log->state, text) || log->is_survey;
}

static bool run_pass(struct log *log)
{
    memset(log->state, 0, log->dialect->state_size);
    log->in_message = log->has_start = false;
    log->bus[0] = '\0';
    if (!read_lines(log->reading, take_line, log)) {
        return false;
    }
    return !log->dialect->finish || log->dialect->finish(log, log->state) || log->is_survey;
}

/* The addresses that a survey gathers depend on the radix. */
static bool survey_in(struct log *log, enum radix radix)
{
    log->radix = radix;
    memset(&log->survey, 0, offsetof(struct survey, buses) + log->survey.bus_count * sizeof log->survey.buses[0]);
    return run_pass(log);
}

static bool take_given_radix(struct log *log, const char *name)
{
    static const enum radix choices[] = {RADIX_BARE_HEX, RADIX_DECIMAL, RADIX_ASCII};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if (text_equal_nocase(name, radix_name(choices[i]))) {
            return survey_in(log, choices[i]);
        }
    }
    return fail(log->error, "--radix: '%.40s' is not hex, decimal or ascii", name);
}

/* Values such as 74 and 24 fit both. Only the tool's custom or a chip's address can tell. */
static bool choose_decimal_or_hex(struct log *log)
{
    const struct input_options *options = log->reading->options;
    if (survey_has_known_chip(&log->survey, options) && !log->facts.is_usually_bare_hex) {
        return true;
    }
    if (!survey_in(log, RADIX_BARE_HEX)) {
        return false;
    }
    if (log->facts.is_usually_bare_hex || survey_has_known_chip(&log->survey, options)) {
        return true;
    }
    notice(log->reading,
           "the values have no 0x and no digit above 9: taking them as decimal; --radix hex overrules that");
    return survey_in(log, RADIX_DECIMAL);
}

static bool choose_radix(struct log *log)
{
    if (!survey_in(log, RADIX_DECIMAL)) {
        return false;
    }
    const uint64_t *votes = log->survey.radix_votes;
    const enum radix radix = survey_radix(&log->survey);
    if (radix == RADIX_ASCII || radix == RADIX_BARE_HEX) {
        return survey_in(log, radix);
    }
    log->radix = radix;
    if (radix != RADIX_DECIMAL || !votes[radix] || votes[RADIX_BARE_HEX] < votes[radix]) {
        return true;
    }
    if (votes[RADIX_ASCII] < votes[radix]) {
        return choose_decimal_or_hex(log);
    }
    notice(log->reading, "every value is a single digit: taking them as decimal; --radix ascii overrules that");
    return true;
}

static bool run_survey(struct log *log)
{
    const char *radix = log->reading->options->radix;
    log->is_survey = true;
    if (!(radix ? take_given_radix(log, radix) : choose_radix(log))) {
        return false;
    }
    log->is_survey = false;
    log->reading->line = 0;
    if (!radix && log->radix == RADIX_BARE_HEX && !log->facts.is_usually_bare_hex) {
        notice(log->reading, "the values have no 0x: taking them as hex; --radix decimal overrules that");
    }
    const struct surveyed_bus *bus = survey_choose_bus(&log->survey, log->reading);
    if (!bus) {
        return false;
    }
    log->chosen_bus = log->survey.bus_count ? bus->name : NULL;
    log->address_bits = survey_address_bits(bus, log->facts.width, log->reading);
    return log->address_bits != 0;
}

static bool run_replay(struct log *log)
{
    const sim_time resolution = log->facts.resolution ? log->facts.resolution : (sim_time)log->decimal_step;
    log->capture = capture_create(log->reading, TIMES_AT_BYTE_START, resolution);
    if (!log->capture || !run_pass(log) || !log_stop(log)) {
        return false;
    }
    if (log->passed_over && !log->has_traffic) {
        log->reading->line = 0;
        return fail(log->error, "no line is I2C traffic in this format: name the right one with --input-format");
    }
    if (!log->has_traffic) {
        notice(log->reading, "the file holds no I2C traffic");
    }
    if (log->passed_over) {
        notice(log->reading, "passed over %" PRIu64 " %s not this bus's traffic, from line %u", log->passed_over,
               log->passed_over == 1 ? "line that is" : "lines that are", log->first_passed_over);
    }
    return true;
}

bool log_read(struct reading *reading, const struct log_dialect *dialect)
{
    struct log *log = calloc(1, sizeof *log);
    void *state = malloc(dialect->state_size + 1);
    bool is_read = log && state ? true : fail(reading->error, "out of memory");
    if (is_read) {
        log->reading = reading;
        log->error = reading->error;
        log->dialect = dialect;
        log->state = state;
        log->facts.width = dialect->width;
        log->decimal_step = MILLISECOND;
        is_read = run_survey(log) && run_replay(log);
        capture_destroy(log->capture);
    }
    free(state);
    free(log);
    return is_read;
}

bool log_pass_over(struct log *log)
{
    if (!log->is_survey && log->passed_over++ == 0) {
        log->first_passed_over = log->reading->line;
    }
    return true;
}

bool log_on_bus(struct log *log, const char *name)
{
    text_copy(log->bus, sizeof log->bus, name);
    return !log->chosen_bus || text_equal_nocase(log->bus, log->chosen_bus) || !log_pass_over(log);
}

bool log_check_cut(struct log *log, const char *value, size_t length)
{
    if (value + length != log->cut_end || log->is_survey) {
        return true;
    }
    if (text_after_nocase(value, "0x") && length < strlen("0x00")) {
        return fail(log->error, "the file ends in the middle of a byte");
    }
    notice_open_end(log->reading);
    return true;
}

bool log_value(struct log *log, const char *text, const char *what, uint8_t *value)
{
    if (log->is_survey) {
        survey_value(&log->survey, text);
    }
    if (!log_check_cut(log, text, strlen(text))) {
        return false;
    }
    const bool may_mix = log->radix == RADIX_BARE_HEX || log->reading->options->radix;
    bool is_read = radix_parse(log->radix, text, value) || (may_mix && radix_parse(RADIX_HEX, text, value));
    for (enum radix radix = 0; log->is_survey && !is_read && radix < RADIX_COUNT; radix++) {
        is_read = radix_parse(radix, text, value);
    }
    if (!is_read && !*text) {
        return fail(log->error, "the %s is missing", what);
    }
    return is_read ? true
                   : fail(log->error, "the %s '%.40s' is not a byte in %s, the radix of this log", what, text,
                          radix_name(log->radix));
}

bool log_time(struct log *log, const char *text, sim_time unit, timestamp *time)
{
    *time = NO_TIMESTAMP;
    if (*text && !timestamp_parse(text, unit, time)) {
        return fail(log->error, "'%.40s' is not a time", text);
    }
    while (*text && *time % log->decimal_step) {
        log->decimal_step /= 10;
    }
    return true;
}

bool log_row_time(struct log *log, const struct table *table, const char *text, timestamp *time)
{
    if (table->lacks_time_unit && !log->is_survey && !log->told_of_unit && !strpbrk(text, "s:")) {
        notice_seconds_assumed(log->reading);
        log->told_of_unit = true;
    }
    return log_time(log, text, table->time_unit ? table->time_unit : SECOND, time);
}

bool log_start(struct log *log, timestamp time)
{
    log->facts.marks_transactions = true;
    log->has_start = true;
    log->in_message = false;
    return log->is_survey || capture_start(log->capture, time);
}

bool log_address(struct log *log, uint8_t printed, bool is_read, bool is_acked, timestamp time)
{
    if (!log->has_start && !log->facts.marks_transactions && !log_stop(log)) {
        return false;
    }
    log->has_start = false;
    log->in_message = true;
    log->is_read = is_read;
    if (log->is_survey) {
        survey_address(&log->survey, log->bus, printed, is_read);
        return true;
    }
    if (log->address_bits == 7 && printed > 0x7F) {
        return fail(log->error, "address %02Xh is not 7-bit: try --address-bits 8", printed);
    }
    if (log->address_bits == 8 && (printed & 1) && !is_read) {
        return fail(log->error, "a write to %02Xh cannot be 8-bit, since it is odd: try --address-bits 7", printed);
    }
    log->has_traffic = true;
    return capture_address(log->capture, (uint8_t)(printed >> (log->address_bits - 7)), is_read, is_acked, time);
}

bool log_byte(struct log *log, uint8_t value, enum byte_mark mark, timestamp time)
{
    log->has_traffic |= !log->is_survey;
    return log->is_survey || capture_byte(log->capture, value, mark, time);
}

void log_nack(struct log *log)
{
    if (!log->is_survey) {
        capture_nack(log->capture);
    }
}

bool log_stop(struct log *log)
{
    log->in_message = log->has_start = false;
    return log->is_survey || capture_stop(log->capture, NULL);
}

void log_measure(struct log *log, sim_time span, uint32_t bits)
{
    if (!log->is_survey) {
        capture_measure(log->capture, span, bits);
    }
}

bool log_truncated(struct log *log, const char *format, ...)
{
    struct error cause;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    return log->is_survey || capture_truncated(log->capture, NO_TIMESTAMP, "%s", cause.text);
}

bool starts_with_ellipsis(const char *text)
{
    return text_after_nocase(text, "...") || text_after_nocase(text, "\xE2\x80\xA6");
}

enum answer answer_parse(const char *text)
{
    if (text_equal_nocase(text, "ACK")) {
        return ANSWER_ACK;
    }
    if (text_equal_nocase(text, "NAK") || text_equal_nocase(text, "NACK")) {
        return ANSWER_NAK;
    }
    return text_equal_nocase(text, "Missing ACK/NAK") ? ANSWER_MISSING : ANSWER_UNREADABLE;
}

bool log_answered_byte(struct log *log, uint8_t value, enum answer answer, timestamp time)
{
    if (answer == ANSWER_MISSING) {
        return log_truncated(log, "the byte %02Xh was cut off before its ninth bit, and is dropped", value);
    }
    return log_byte(log, value, answer == ANSWER_NAK ? BYTE_NACKED : BYTE_PLAIN, time);
}
