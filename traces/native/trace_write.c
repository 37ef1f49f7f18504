#include "traces/native/trace_line.h"

#include "sim/units.h"
#include "traces/io/encoding.h"
#include "traces/io/safe_text.h"
#include "traces/io/system.h"
#include "traces/native/trace_transfer.h"

#include <inttypes.h>
#include <string.h>

/* Whether a reader and a terminal both take the character at `text` as it is. */
static bool is_safe(const char *text, size_t length)
{
    char character[5] = "";
    char printable[sizeof character];
    char tidied[2 * sizeof character];
    memcpy(character, text, length);
    copy_printable_text(printable, sizeof printable, character);
    return length && strcmp(printable, character) == 0 && tidy_utf8(tidied, text, length) == length;
}

void trace_write_quoted(FILE *file, const char *text)
{
    (void)fputc('"', file);
    while (*text) {
        const size_t length = utf8_character_length(text, strnlen(text, 4));
        if (is_safe(text, length)) {
            (void)fprintf(file, "%s%.*s", *text == '"' || *text == '\\' ? "\\" : "", (int)length, text);
            text += length;
        } else {
            (void)fprintf(file, "\\x%02X", (uint8_t)*text++);
        }
    }
    (void)fputc('"', file);
}

/* The text is quoted if it holds any of `specials`, or would not be read back as it is for another reason. */
static void write_item(FILE *file, const char *keyword, const char *text, const char *specials)
{
    text = text && *text ? text : "-";
    bool is_plain = !strpbrk(text, specials) && *text != '"' && *text != ' ' && text[strlen(text) - 1] != ' ';
    for (const char *at = text; is_plain && *at;) {
        const size_t length = utf8_character_length(at, strnlen(at, 4));
        is_plain = is_safe(at, length);
        at += length;
    }
    (void)fprintf(file, "%s ", keyword);
    if (is_plain) {
        (void)fputs(text, file);
    } else {
        trace_write_quoted(file, text);
    }
}

static void put_in_file(void *file, const char *text, size_t length)
{
    (void)fwrite(text, 1, length, file);
}

static void write_expect(FILE *file, const struct event *event)
{
    const struct expectation *expect = &event->expect;
    write_item(file, "expect", expect->kind == EXPECT_LIT_COUNT ? "lit" : event->text, "# ");
    if (expect->kind == EXPECT_LIT_COUNT || expect->kind == EXPECT_PIN) {
        (void)fprintf(file, " %" PRIu64, expect->value);
        return;
    }
    if (expect->kind != EXPECT_CURRENT) {
        (void)fputs(expect->kind == EXPECT_ON ? " on" : " off", file);
    } else {
        (void)fprintf(file, " %s", quantity_exact(QUANTITY_CURRENT, expect->value).text);
        if (expect->tolerance_ppm != DEFAULT_TOLERANCE_PPM) {
            (void)fprintf(file, " +-%s", quantity_exact(QUANTITY_SHARE, expect->tolerance_ppm).text);
        }
    }
    if (expect->exposure) {
        (void)fprintf(file, " over %s", quantity_exact(QUANTITY_TIME, expect->exposure).text);
    }
}

static void write_audio(FILE *file, const struct event *event)
{
    if (!event->text) {
        (void)fprintf(file, "audio %spp", quantity_exact(QUANTITY_VOLTAGE, event->tone_mv).text);
    } else if (strchr("+-0123456789.,", *event->text)) { /* it might pass for a tone */
        (void)fputs("audio ", file);
        trace_write_quoted(file, event->text);
    } else {
        write_item(file, "audio", event->text, "#");
    }
}

void trace_write_line(FILE *file, const struct event *event, bool with_time)
{
    if (with_time && event->has_time) {
        (void)fprintf(file, "@%s ", quantity_exact(QUANTITY_TIME, event->time).text);
    }
    switch (event->kind) {
    case EVENT_TRANSFER:
        transfer_write(&event->transfer, READS_AS_RECORDED, put_in_file, file);
        break;
    case EVENT_CHIP:
        write_item(file, "chip", event->text, "#");
        break;
    case EVENT_BOARD:
        write_item(file, "board", event->text, "#");
        break;
    case EVENT_CLOCK:
        (void)fprintf(file, "clock %s", quantity_exact(QUANTITY_FREQUENCY, event->clock_hz).text);
        break;
    case EVENT_WAIT:
        (void)fprintf(file, "wait %s", quantity_exact(QUANTITY_TIME, event->duration).text);
        break;
    case EVENT_PIN:
        write_item(file, "pin", event->text, "# ");
        (void)fputs(event->pin_high ? " 1" : " 0", file);
        break;
    case EVENT_POWER_CYCLE:
        (void)fprintf(file, "power cycle%s%s", event->text ? " " : "", event->text ? event->text : "");
        break;
    case EVENT_POWER_DIP:
        (void)fputs("power dip", file);
        break;
    case EVENT_REXT:
        (void)fprintf(file, "rext %s%s%s", event->text ? event->text : "", event->text ? ":" : "",
                      quantity_exact(QUANTITY_RESISTANCE, event->rext_ohms).text);
        break;
    case EVENT_FAULT:
        write_item(file, "fault", event->text, "# ");
        (void)fprintf(file, " %s", LED_FAULT_NAMES[event->fault]);
        break;
    case EVENT_AUDIO:
        write_audio(file, event);
        break;
    case EVENT_MARK:
        write_item(file, "mark", event->text, "#");
        break;
    case EVENT_EXPECT:
        write_expect(file, event);
        break;
    case EVENT_TRUNCATED:
        write_item(file, "truncated", event->text, "#");
        break;
    }
    (void)fputc('\n', file);
}

void trace_line_text(const struct event *event, char *text, size_t size)
{
    struct memory_stream memory = {0};
    if (memory_stream_start(&memory)) {
        trace_write_line(memory.stream, event, false);
    }
    const char *line = memory_stream_text(&memory);
    text_copy(text, size, line ? line : "");
    text[strcspn(text, "\n")] = '\0';
    memory_stream_close(&memory);
}
