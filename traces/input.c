#include "traces/input.h"

#include "traces/io/encoding.h"
#include "traces/native/trace_line.h"
#include "traces/reader/format.h"

#include <stdlib.h>
#include <string.h>

/* A format's file defines NAME_format. */
#define EACH_FORMAT(X) \
    X(serial_log)      \
    X(trace)           \
    X(json_trace)      \
    X(sigrok_session)  \
    X(vcd)             \
    X(dsview_session)  \
    X(levels)          \
    X(saleae_raw_csv)  \
    X(picoscope)       \
    X(kingst)          \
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

#define ZIP "PK\x03\x04"
#define LOGIC_2_ADVICE "in Logic 2, add an I2C analyzer and choose Export Table, or File > Export Raw Data as CSV"

/* Files that people try, but that we cannot read. */
static const struct closed_format {
    const char *extension; /* enough by itself if the file is not text; may be NULL */
    const char *opening;
    const char *marks[2]; /* one of them is in the head too, if there are any */
    const char *advice;
} closed_formats[] = {
    {".sal", ZIP, {"meta.json", "digital-"}, "a Saleae .sal capture is a closed format: " LOGIC_2_ADVICE},
    {NULL, "<SALEAE>", {NULL}, "Saleae's binary export is not read: " LOGIC_2_ADVICE},
    {".logicdata",
     "\x7F",
     {"Data save"},
     "a Saleae .logicdata capture is a closed format: in Logic 1, export the I2C analyzer as text/csv"},
    {".tdc", "TPDC", {NULL}, "a Total Phase .tdc capture is a closed format: in Data Center, export it as CSV"},
    {NULL, "\x17\x08\x44tracing", {NULL}, "trace-cmd's binary file is not read: use the output of 'trace-cmd report'"},
    {".xlsx", ZIP, {"[Content_Types].xml", "opendocument.spreadsheet"}, "a spreadsheet is not read: save it as CSV"},
    {NULL, "\x1F\x8B", {NULL}, "the file is compressed: unpack it, or pipe it in with 'zcat FILE |' and read '-'"},
};

static bool has_signature(const struct head *head, const struct closed_format *format)
{
    const size_t length = strlen(format->opening);
    bool is_marked = !format->marks[0];
    if (head->size < length || memcmp(head->bytes, format->opening, length) != 0) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(format->marks) && format->marks[i]; i++) {
        is_marked |= memmem(head->bytes, head->size, format->marks[i], strlen(format->marks[i])) != NULL;
    }
    return is_marked;
}

/* What the file is and what to export instead, or NULL. */
static const char *closed_format_advice(const struct head *head)
{
    const bool is_binary = looks_binary(head->bytes, head->size);
    for (size_t i = 0; i < COUNT_OF(closed_formats); i++) {
        const struct closed_format *format = &closed_formats[i];
        const bool is_named_so = format->extension && text_ends_nocase(head->name, format->extension);
        if (has_signature(head, format) || (is_named_so && is_binary)) {
            return format->advice;
        }
    }
    return NULL;
}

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

static enum match match_format(const struct input_format *format, const struct head *head)
{
    enum match best = format->detect ? format->detect(head) : MATCH_NONE;
    char line[1024];
    const char *cursor = head->text;
    while (format->detect_line && best != MATCH_CERTAIN && next_head_line(&cursor, line, sizeof line)) {
        char *text = clean_line(line);
        if (*text == '#' || trace_line_is_meant(text, strlen(text))) { /* a trace may quote a log in its comments */
            *strchrnul(text, '#') = '\0';
        }
        const enum match found = format->detect_line(text);
        best = found > best ? found : best;
    }
    return best;
}

/* Sets the format that fits best, if any does. */
static bool match_head(struct input *input, enum match *best, struct error *error)
{
    struct head head = {.name = input->name};
    head.bytes = source_head(input->source, &head.size);
    head.is_whole = source_head_is_complete(input->source) && head.size < SOURCE_HEAD_SIZE;
    head.is_zip = head.size >= strlen(ZIP) && memcmp(head.bytes, ZIP, strlen(ZIP)) == 0;
    const char *advice = closed_format_advice(&head);
    if (advice) {
        return fail(error, "%s", advice);
    }
    size_t length = 0;
    char *text = decode_text(head.bytes, head.is_zip ? strlen(ZIP) : head.size, &length);
    if (!text) {
        return fail(error, "out of memory");
    }
    if (!source_head_is_complete(input->source)) { /* the "W" of an unfinished "Write" would pass for a trace */
        char *newline = strrchr(text, '\n');
        *(newline ? newline : text) = '\0';
    }
    if (head.is_whole && strspn(text, " \t\n") == length) {
        free(text);
        return fail(error, "the file is empty");
    }
    head.text = text;
    *best = MATCH_NONE;
    input->format = NULL;
    for (size_t i = 0; i < COUNT_OF(formats) && *best != MATCH_CERTAIN; i++) {
        const enum match match = match_format(formats[i], &head);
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
    enum match enough = MATCH_CERTAIN;
    do {
        if (!source_peek(input->source, error) || !match_head(input, &match, error)) {
            return false;
        }
        /* A format that follows a pipe as it arrives does not wait to be certain. */
        enough = input->format && input->format->reads_once ? MATCH_POSSIBLE : MATCH_CERTAIN;
    } while (match < enough && !source_head_is_complete(input->source));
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
    if (!input || !(input->name = strdup(source_name(path)))) {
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

bool input_is_capture(const struct input *input)
{
    return !input->format->has_items && input->format != &json_trace_format;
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
