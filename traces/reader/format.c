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

bool has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && text_equal_nocase(dot, extension);
}

bool next_head_line(const char **cursor, char *line, size_t size)
{
    if (!**cursor) {
        return false;
    }
    const size_t length = strcspn(*cursor, "\n");
    text_copy(line, length < size ? length + 1 : size, *cursor);
    *cursor += length + ((*cursor)[length] == '\n');
    return true;
}

char *clean_line(char *line)
{
    char *to = strchrnul(line, '\x1B');
    for (const char *from = to; *from;) {
        if (from[0] == '\x1B' && from[1] == '[') {
            from += 2 + strspn(from + 2, "0123456789;?");
            from += *from != '\0';
        } else {
            *to++ = *from++;
        }
    }
    while (to > line && (to[-1] == ' ' || to[-1] == '\t')) {
        to--;
    }
    *to = '\0';
    return line + strspn(line, " ");
}
