#include "tests/traces/reader/reading.h"

#include "traces/native/trace_line.h"

#include <stdio.h>

static void take_notice(void *context, const char *text)
{
    struct result *result = context;
    text_append(result->notices, sizeof result->notices, "%s\n", text);
}

static void keep_transfer(struct result *result, const struct event *event)
{
    const struct transfer *transfer = &event->transfer;
    const struct message *last = &transfer->messages[transfer->message_count - 1];
    result->event = *event;
    result->has_timing = transfer->timing != NULL;
    result->timing = transfer->timing ? *transfer->timing : (struct bus_timing){0};
    result->address_end = last->byte_ends ? last->byte_ends[0] : TIME_NEVER;
    result->end = last->byte_ends ? last->byte_ends[last->length] : TIME_NEVER;
}

static enum sink_status take_event(void *context, const struct event *event, struct error *error)
{
    (void)error;
    struct result *result = context;
    if (event->kind == EVENT_CLOCK) {
        result->clock_hz = event->clock_hz;
    } else if (event->kind == EVENT_TRUNCATED) {
        text_append(result->losses, sizeof result->losses, "%s\n", event->text);
    } else {
        FILE *file = fmemopen(result->traffic, sizeof result->traffic, "a");
        trace_write_line(file, event, false);
        (void)fclose(file);
    }
    if (event->kind == EVENT_TRANSFER) {
        keep_transfer(result, event);
    }
    return SINK_MORE;
}

const struct result *read_capture(struct input_options options)
{
    static struct result result;
    result = (struct result){0};
    options.notices = (struct notice_sink){.take = take_notice, .context = &result};
    struct input *input = input_open("capture", &options, false, &result.error);
    result.is_read = input && input_read(input, (struct event_sink){take_event, &result}, &result.error);
    result.format = input ? input_format_name(input) : "";
    input_close(input);
    return &result;
}

const struct result *read_text(const char *text, struct input_options options)
{
    write_file("capture", text);
    return read_capture(options);
}

static bool has_part(const char *text, const char *part)
{
    return part ? strstr(text, part) != NULL : !*text;
}

static void check_saved_sample(const char *format, const struct sample *sample, const char *saving)
{
    const struct result *got = read_capture(sample->options);
    const bool is_right = sample->traffic
                              ? got->is_read && strcmp(got->traffic, sample->traffic) == 0 &&
                                    has_part(got->notices, sample->told) && has_part(got->losses, sample->loss)
                              : !got->is_read && has_part(got->error.text, sample->told);
    ck_assert_msg(is_right && strcmp(got->format, format) == 0,
                  "saved %s:\n%.900s\nread as '%s':\n%.300s\nnotices: %.300s\nlosses: %.300s\nerror: %.300s", saving,
                  sample->text, got->format, got->traffic, got->notices, got->losses,
                  got->is_read ? "" : got->error.text);
}

static void save_as(const char *text, const char *mark, bool is_wide)
{
    FILE *file = fopen("capture", "w");
    (void)fputs(mark, file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at == '\n') {
            (void)fwrite("\r", 1, is_wide ? 2 : 1, file);
        }
        if (is_wide && *at == 0xC2) { /* its next byte is the code point */
            continue;
        }
        (void)fwrite((const unsigned char[]){*at, 0}, 1, is_wide ? 2 : 1, file);
    }
    ck_assert_int_eq(fclose(file), 0);
}

void check_samples(const char *format, const struct sample *samples, size_t count)
{
    for (const struct sample *sample = samples; sample < samples + count; sample++) {
        write_file("capture", sample->text);
        check_saved_sample(format, sample, "plainly");
        save_as(sample->text, "\xEF\xBB\xBF", false);
        check_saved_sample(format, sample, "with CRLF");
        save_as(sample->text, "\xFF\xFE", true);
        check_saved_sample(format, sample, "in UTF-16");
    }
}
