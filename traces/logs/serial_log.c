/* A trace among the other output of a serial port: "12:00:01.123 -> W 74 FD 0B". It is read once, as it arrives.
 *
 * A pipe that opens as a plain trace may turn out to be a log, so it comes here too. Until a line shows a logger's
 * hand, a bad line is an error, as in any trace. */
#include "traces/io/encoding.h"
#include "traces/logs/serial_clock.h"
#include "traces/logs/serial_dump.h"
#include "traces/logs/serial_line.h"
#include "traces/native/trace_file.h"
#include "traces/native/trace_line.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The first lines of a plain trace are looked at closely, to learn its addresses and how it writes bytes. */
#define LINES_TO_LEARN_FROM 100

struct serial_log {
    struct reading *reading;
    struct event_sink sink; /* the reading's own; its events go through stamp_event first */
    struct trace_parser *parser;
    struct trace_order order;
    struct serial_history history;
    struct dump dump;
    struct serial_clock clock;
    bool is_log;

    uint64_t transfers;
    uint64_t passed_over;
    uint32_t first_passed_over;
    char first_text[61];
};

static bool is_blank_or_comment(const char *text)
{
    text += strspn(text, " \t");
    return !*text || (*text == '#' && !isdigit((uint8_t)text[1])); /* "#12 W 50" counts its lines */
}

/* Whether no author of a trace would have written the line, even by mistake. */
static bool shows_logger(const char *text, const struct serial_line *found, bool has_colour)
{
    const bool is_garbled = found->damage && (is_noise(found->damage[0]) || is_noise(found->damage[1]));
    const bool is_meant = (found->kind == SERIAL_ITEM && found->item == text) ||
                          (trace_line_is_meant(text, strlen(text)) && !text_after_nocase(text, "W ("));
    return has_colour || found->is_adorned || found->is_cut || is_garbled || !is_meant;
}

struct head_counts {
    size_t items;
    size_t others; /* lines that do not start as an item does */
    size_t transfers;
    bool is_log;
};

static struct head_counts count_head(const uint8_t *bytes, size_t size, bool is_whole)
{
    struct head_counts counts = {0};
    struct serial_history history = {0};
    size_t length = 0;
    char *all = decode_text(bytes, size, &length);
    replace_nul(all, all ? length : 0);
    for (char *rest = all; rest && (is_whole || strchr(rest, '\n'));) {
        char *line = strsep(&rest, "\n");
        const bool has_colour = drop_colours(line);
        char *text = text_trim(line);
        if (is_blank_or_comment(text)) {
            continue;
        }
        const bool is_meant = trace_line_is_meant(text, strlen(text));
        const bool opens_dump = !is_meant && dump_recognise(&(struct dump){0}, text).opens;
        const struct serial_line found = serial_find_item(&history, text, rest != NULL, counts.is_log);
        counts.is_log |= *text != '#' && shows_logger(text, &found, has_colour);
        counts.transfers += opens_dump || (found.kind == SERIAL_TRANSFER && (!found.damage || !is_meant));
        counts.items += found.kind != SERIAL_CHATTER;
        counts.others += !is_meant;
    }
    free(all);
    return counts;
}

static enum match detect(const struct head *head)
{
    if (head->is_zip || text_ends_nocase(head->name, ".trace")) {
        return MATCH_NONE;
    }
    const struct head_counts counts = count_head(head->bytes, head->size, head->is_whole);
    if (!counts.is_log) {
        return counts.items && (!head->is_whole || text_ends_nocase(head->name, ".log")) ? MATCH_CERTAIN : MATCH_NONE;
    }
    if (counts.transfers && !counts.others) {
        return MATCH_CERTAIN;
    }
    /* A note in another kind of log may quote a transfer or two. */
    return counts.transfers >= 3 ? MATCH_LIKELY : counts.transfers ? MATCH_POSSIBLE : MATCH_NONE;
}

static enum sink_status stamp_event(void *context, const struct event *original, struct error *error)
{
    struct serial_log *log = context;
    struct event event = *original;
    if (log->is_log ||
        (event.has_time && event.time >= log->order.last_time)) { /* in a trace, times may not decrease */
        serial_clock_stamp(&log->clock, log->reading, &event);
    }
    log->transfers += event.kind == EVENT_TRANSFER;
    return trace_order_check(&log->order, &event, error) ? log->sink.take(log->sink.context, &event, error)
                                                         : SINK_FAILED;
}

static bool pass_over(struct serial_log *log, const char *text)
{
    if (log->passed_over++ == 0) {
        log->first_passed_over = log->reading->line;
        for (size_t i = 0; text[i] && i + 1 < sizeof log->first_text; i++) {
            log->first_text[i] = is_noise(text[i]) ? '?' : text[i];
        }
    }
    return true;
}

static bool report_damage(struct serial_log *log, const struct serial_line *found)
{
    struct capture *capture = log->dump.capture;
    if (found->is_cut) {
        return capture_truncated(capture, NO_TIMESTAMP, "the log ends in the middle of a byte, which is dropped");
    }
    if (found->kind == SERIAL_FRAGMENT) {
        return capture_truncated(capture, NO_TIMESTAMP,
                                 "'%.30s' is part of a transfer without its address, and is dropped", found->damage);
    }
    return capture_truncated(capture, NO_TIMESTAMP, "the line is damaged: its bytes from '%.20s' on are dropped",
                             found->damage);
}

static bool take_item(struct serial_log *log, const char *text, const struct serial_line *found, bool is_ended)
{
    struct reading *reading = log->reading;
    struct event event;
    if (trace_parse_line(log->parser, found->item, found->length, &event, reading->error) != LINE_EVENT) {
        /* An address that is wrong from the first line on is the firmware's mistake, and no damage. */
        const bool is_damage = log->is_log && (!is_ended || (found->kind == SERIAL_TRANSFER && log->transfers));
        return is_damage &&
               capture_truncated(log->dump.capture, NO_TIMESTAMP,
                                 "the line is damaged or cut short, and is dropped: %.120s", reading->error->text);
    }
    if (is_setup_event(&event) && log->is_log && log->order.has_traffic) {
        return pass_over(log, text); /* the firmware has started again */
    }
    if (!is_ended && (log->is_log || event.kind == EVENT_TRANSFER) && !found->damage) {
        notice_open_end(reading);
    }
    event.line = reading->line;
    return send_event(reading, &event) && (!found->damage || report_damage(log, found));
}

static bool take_dump_line(struct serial_log *log, const char *text, const struct dump_line *line)
{
    log->is_log = log->history.has_lines = true;
    if (line->opens) {
        if (!dump_finish(&log->dump)) {
            return false;
        }
        serial_clock_read(&log->clock, text, line->start);
    }
    return line->take(&log->dump, line);
}

static bool take_logged_line(struct serial_log *log, char *text, bool has_colour, bool is_ended)
{
    const struct dump_line dump_line = dump_recognise(&log->dump, text);
    if (dump_line.take && (log->is_log || !trace_line_is_meant(text, strlen(text)))) {
        if (!is_ended && dump_line.opens) {
            notice_open_end(log->reading);
        }
        return take_dump_line(log, text, &dump_line);
    }
    const bool is_named_so = text_ends_nocase(log->reading->name, ".log");
    struct serial_line found = serial_find_item(&log->history, text, is_ended,
                                                log->is_log || (is_named_so && !is_ended && !log->history.has_traffic));
    log->is_log = log->is_log || shows_logger(text, &found, has_colour) || (found.damage && is_named_so);
    if (!log->is_log) { /* the trace's own parser has the last word */
        found = (struct serial_line){.kind = SERIAL_ITEM, .item = text, .length = strlen(text)};
    }
    if (found.kind == SERIAL_CHATTER) {
        const bool tells_of_loss = strstr(text, " messages dropped") != NULL; /* Zephyr's logger, and Linux's */
        return tells_of_loss ? dump_finish(&log->dump) &&
                                   capture_truncated(log->dump.capture, NO_TIMESTAMP, "the logger dropped messages")
                             : dump_interrupt(&log->dump) && pass_over(log, text);
    }
    if (!dump_finish(&log->dump)) {
        return false;
    }
    serial_clock_read(&log->clock, text, found.item);
    return found.kind == SERIAL_FRAGMENT ? report_damage(log, &found) : take_item(log, text, &found, is_ended);
}

static bool take_line(void *context, struct line *line)
{
    struct serial_log *log = context;
    struct event event;
    if (!log->is_log && line->is_ended && line->number > LINES_TO_LEARN_FROM &&
        trace_parse_line(log->parser, line->text, line->length, &event, log->reading->error) == LINE_EVENT) {
        event.line = line->number;
        return send_event(log->reading, &event);
    }
    const bool has_colour = drop_colours(line->text);
    char *text = text_trim(line->text);
    return is_blank_or_comment(text) || (*text == '#' && !log->is_log) ||
           take_logged_line(log, text, has_colour, line->is_ended);
}

static bool read_all_lines(struct serial_log *log)
{
    struct reading *reading = log->reading;
    if (!read_lines(reading, take_line, log) || !dump_finish(&log->dump)) {
        return false;
    }
    if (log->passed_over) {
        notice(reading, "passed over %" PRIu64 " %s no traffic; the first is line %u: %s", log->passed_over,
               log->passed_over == 1 ? "line that holds" : "lines that hold", log->first_passed_over, log->first_text);
    }
    if (log->is_log && !log->transfers) {
        notice(reading, "the log holds no I2C traffic");
    }
    return true;
}

static bool read_log(struct reading *reading)
{
    size_t size = 0;
    const uint8_t *head = source_head(reading->source, &size);
    const bool is_whole = source_head_is_complete(reading->source) && size < SOURCE_HEAD_SIZE;
    struct serial_log log = {.reading = reading,
                             .sink = reading->sink,
                             .parser = trace_parser_create(),
                             .dump = {.reading = reading, .capture = capture_create(reading, TIMES_AT_BYTE_START, 0)},
                             .is_log = reading->options->format || count_head(head, size, is_whole).is_log};
    memcpy(log.history.is_known, reading->options->known_addresses, sizeof log.history.is_known);
    reading->sink = (struct event_sink){stamp_event, &log};
    reading->allows_nul = true;
    const bool is_read = log.parser && log.dump.capture ? read_all_lines(&log) : fail(reading->error, "out of memory");
    reading->sink = log.sink;
    capture_destroy(log.dump.capture);
    trace_parser_destroy(log.parser);
    return is_read;
}

const struct input_format serial_log_format = {
    .name = "serial-log",
    .summary = "a trace among a serial port's other output, or ESPHome's or Zephyr's I2C log",
    .detect = detect,
    .read = read_log,
    .reads_once = true,
    .has_items = true,
};
