#include "traces/reader/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool read_lines(struct reading *reading, bool (*take)(void *context, struct line *line), void *context)
{
    struct lines *lines = lines_open(reading->source, reading->error);
    if (!lines) {
        return false;
    }
    if (reading->allows_nul) {
        lines_allow_nul(lines);
    }
    struct line line;
    enum lines_status status;
    do {
        status = lines_next(lines, &line, reading->error);
        reading->line = status == LINES_END ? reading->line : line.number;
    } while (status == LINES_MORE && take(context, &line));
    lines_close(lines);
    return status == LINES_END;
}

bool send_event(struct reading *reading, const struct event *event)
{
    const enum sink_status status = reading->sink.take(reading->sink.context, event, reading->error);
    if (status == SINK_MORE) {
        return true;
    }
    reading->has_enough = status == SINK_ENOUGH;
    reading->line = event->line;
    return false;
}

void notice(struct reading *reading, const char *format, ...)
{
    const struct notice_sink *sink = &reading->options->notices;
    if (++reading->notice_count <= *reading->notices_given || !sink->take) {
        return;
    }
    *reading->notices_given = reading->notice_count;
    struct error message;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    error_prefix(&message, "%s: ", reading->name);
    sink->take(sink->context, message.text);
}

void notice_open_end(struct reading *reading)
{
    notice(reading, "line %u, the last, has no ending: if the file was cut short, it lacks digits or bytes",
           reading->line);
}

bool next_head_line(const char **cursor, char *line, size_t size)
{
    if (!**cursor) {
        return false;
    }
    const size_t length = strcspn(*cursor, "\n");
    text_copy_part(line, size, *cursor, length);
    *cursor += length + ((*cursor)[length] == '\n');
    return true;
}

/* A terminal's escape sequence; or a colour code whose ESC a serial monitor has dropped or spelled out. Or 0. */
static size_t code_length(const char *text)
{
    static const char *const spellings[] = {"", "^[", "\xE2\x90\x9B", "\\033", "\\x1B", "\\e"};
    if (text[0] == '\x1B' && (text[1] == '[' || text[1] == '(')) {
        const size_t length = 2 + strspn(text + 2, "0123456789;?");
        return length + (text[length] != '\0');
    }
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *code = text_after_nocase(text, spellings[i]);
        const size_t digits = code && *code == '[' ? strspn(code + 1, "0123456789;") : 0;
        if (digits && code[1 + digits] == 'm' && code[2 + digits] != 's') { /* and not "[12ms]" */
            return (size_t)(code - text) + 2 + digits;
        }
    }
    return 0;
}

void notice_seconds_assumed(struct reading *reading)
{
    notice(reading, "the times have no unit: taking them as seconds; a heading such as 'Time [ms]' overrules that");
}

bool drop_colours(char *line)
{
    static const char *const openings = "\x1B[^\xE2\\";
    char *to = line + strcspn(line, openings);
    const char *from = to;
    while (*from) {
        const size_t code = code_length(from);
        const size_t run = code ? 0 : 1 + strcspn(from + 1, openings);
        memmove(to, from, run);
        to += run;
        from += code + run;
    }
    *to = '\0';
    return to != from;
}

char *clean_line(char *line)
{
    (void)drop_colours(line);
    char *end = line + strlen(line);
    while (end > line && (end[-1] == ' ' || end[-1] == '\t')) {
        end--;
    }
    *end = '\0';
    return line + strspn(line, " ");
}
