#include "traces/input.h"

#include "traces/closed_formats.h"
#include "traces/io/encoding.h"
#include "traces/reader/format.h"

#include <stdlib.h>
#include <string.h>

/* A format's file defines NAME_format. */
#define EACH_FORMAT(X) \
    X(trace)           \
    X(json_trace)      \
    X(sigrok_session)  \
    X(vcd)             \
    X(raw_csv)         \
    X(saleae_csv)      \
    X(saleae_results)  \
    X(logic2_table)    \
    X(logic2_terminal) \
    X(sigrok_text)     \
    X(ftrace)          \
    X(bus_pirate)      \
    X(total_phase)

#define DECLARE(name) extern const struct input_format name##_format;
#define LIST(name) &name##_format,

EACH_FORMAT(DECLARE)

static const struct input_format *const formats[] = {EACH_FORMAT(LIST)};

struct input {
    char *name;
    struct input_options options;
    struct source *source;
    const struct input_format *format;
    size_t notices_given;
};

static void append_formats(struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        text_append(error->text, sizeof error->text, "%s%s", i ? ", " : "", formats[i]->name);
    }
}

static bool choose_format(struct input *input, const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (text_equal_nocase(name, formats[i]->name)) {
            input->format = formats[i];
            return true;
        }
    }
    error_set(error, "'%.40s' is not an input format: choose from ", name);
    append_formats(error);
    return false;
}

/* Sets the format that fits best, if any does. */
static bool match_head(struct input *input, enum match *best, struct error *error)
{
    struct head head = {.name = input->name};
    head.bytes = source_head(input->source, &head.size);
    const char *advice = closed_format_advice(&head);
    if (advice) {
        return fail(error, "%s", advice);
    }
    size_t length = 0;
    char *text = decode_text(head.bytes, head.size, &length);
    if (!text) {
        return fail(error, "out of memory");
    }
    if (!source_head_is_complete(input->source)) { /* the "W" of an unfinished "Write" would pass for a trace */
        char *newline = strrchr(text, '\n');
        *(newline ? newline : text) = '\0';
    }
    if (source_head_is_complete(input->source) && head.size < SOURCE_HEAD_SIZE && strspn(text, " \t\n") == length) {
        free(text);
        return fail(error, "the file is empty");
    }
    head.text = text;
    *best = MATCH_NONE;
    input->format = NULL;
    for (size_t i = 0; i < COUNT_OF(formats) && *best != MATCH_CERTAIN; i++) {
        const enum match match = formats[i]->detect(&head);
        if (match > *best) {
            *best = match;
            input->format = formats[i];
        }
    }
    free(text);
    return true;
}

static bool detect_format(struct input *input, struct error *error)
{
    enum match match = MATCH_NONE;
    do {
        if (!source_peek(input->source, error) || !match_head(input, &match, error)) {
            return false;
        }
    } while (match < MATCH_CERTAIN && !source_head_is_complete(input->source));
    if (!input->format) {
        error_set(error, "the format is not recognised. With --input-format, choose from ");
        append_formats(error);
    }
    return input->format != NULL;
}

static bool prepare(struct input *input, const char *path, bool rereadable, struct error *error)
{
    const char *format = input->options.format;
    input->source = source_open(path, error);
    if (!input->source || !(format ? choose_format(input, format, error) : detect_format(input, error))) {
        return false;
    }
    source_watch(input->source, input->options.notices.progress, input->options.notices.context);
    return (input->format->reads_once && !rereadable) || source_keep(input->source, error);
}

struct input *input_open(const char *path, const struct input_options *options, bool rereadable, struct error *error)
{
    struct input *input = calloc(1, sizeof *input);
    if (!input || !(input->name = strdup(strcmp(path, "-") == 0 ? "<stdin>" : path))) {
        free(input);
        error_set(error, "out of memory");
        return NULL;
    }
    input->options = *options;
    if (!prepare(input, path, rereadable, error)) {
        error_prefix(error, "%s: ", input->name);
        input_close(input);
        return NULL;
    }
    return input;
}

bool input_read(struct input *input, struct event_sink sink, struct error *error)
{
    struct reading reading = {.source = input->source,
                              .options = &input->options,
                              .sink = sink,
                              .error = error,
                              .name = input->name,
                              .notices_given = &input->notices_given};
    if (input->format->read(&reading) || reading.has_enough) {
        return true;
    }
    if (reading.line) {
        error_prefix(error, "%s:%u: ", input->name, reading.line);
    } else {
        error_prefix(error, "%s: ", input->name);
    }
    return false;
}

const char *input_name(const struct input *input)
{
    return input->name;
}

const char *input_format_name(const struct input *input)
{
    return input->format->name;
}

void input_close(struct input *input)
{
    if (input) {
        source_close(input->source);
        free(input->name);
        free(input);
    }
}

bool input_format_info(size_t index, const char **name, const char **summary)
{
    if (index >= COUNT_OF(formats)) {
        return false;
    }
    *name = formats[index]->name;
    *summary = formats[index]->summary;
    return true;
}
