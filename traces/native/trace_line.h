/* One line of the trace format, to an event and back. The socket protocol speaks these lines too. */
#ifndef TRACES_NATIVE_TRACE_LINE_H
#define TRACES_NATIVE_TRACE_LINE_H

#include "sim/event.h"

#include <stdio.h>

#define TRACE_LINE_LIMIT 1048576
#define TRACE_TEXT_LIMIT 4096

/* The memory that a parsed event points into. */
struct trace_parser;

struct trace_parser *trace_parser_create(void);
void trace_parser_destroy(struct trace_parser *parser);

enum line_status { LINE_EVENT, LINE_BLANK, LINE_BAD };

/* Parses a line without its ending; it need not end in NUL. The event holds until the next call, and its `line` is 0.
 * The error is the cause alone. No file is opened. */
enum line_status trace_parse_line(struct trace_parser *parser, const char *text, size_t length, struct event *event,
                                  struct error *error);

/* Whether the line starts as an item does, whatever follows. */
bool trace_line_is_meant(const char *text, size_t length);

/* Writes the event as one line that parses back to it, with its "@time" if it has one and `with_time` is set. */
void trace_write_line(FILE *file, const struct event *event, bool with_time);

/* The same as text, cut to fit, with no time and no line end. */
void trace_line_text(const struct event *event, char *text, size_t size);

/* Writes a name in double quotes, with escapes. */
void trace_write_quoted(FILE *file, const char *text);

#endif
