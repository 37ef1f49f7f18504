/* Reading an input of any format as a stream of events. */
#ifndef TRACES_INPUT_H
#define TRACES_INPUT_H

#include "sim/event.h"
#include "traces/reader/input_options.h"

struct input;

/* Opens a file, or standard input for "-". With `rereadable`, input_read may be called again, even on a pipe.
 * The options' strings must outlive the input. */
struct input *input_open(const char *path, const struct input_options *options, bool rereadable, struct error *error);

/* Sends every event to the sink, until the end or SINK_ENOUGH. An error starts with "FILE:LINE: " or "FILE: ".
 * Notices are given once, however often the input is read. */
bool input_read(struct input *input, struct event_sink sink, struct error *error);

/* The path, or "<stdin>". */
const char *input_name(const struct input *input);
const char *input_format_name(const struct input *input);

/* Whether it is recorded traffic alone, with no chips, marks or stated clock. */
bool input_is_capture(const struct input *input);

void input_close(struct input *input);

/* Counts from 0 until false. */
bool input_format_info(size_t index, const char **name, const char **summary);

#endif
