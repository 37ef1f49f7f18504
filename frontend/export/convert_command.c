/* is31sim convert: any input, rewritten as a trace, JSON or a VCD of the bus. */
#include "chips/catalogue.h"
#include "frontend/cli/command.h"
#include "traces/io/output_file.h"
#include "traces/io/overwrite_guard.h"
#include "traces/native/json_trace.h"
#include "traces/native/trace_line.h"
#include "traces/wires/vcd_writer.h"

enum output_format { OUTPUT_TRACE, OUTPUT_JSON, OUTPUT_VCD };

static const char *const format_names[] = {"trace", "json", "vcd", NULL};

struct conversion {
    enum output_format format;
    bool with_time;
    bool overrules_setup;
    bool drops_clock;
    uint32_t kinds_told; /* a bit for each kind of event that was left out of a VCD */
    FILE *file;
    struct json_trace_writer json;
    struct vcd_writer *vcd;
};

static void tell_if_left_out(struct conversion *conversion, const struct event *event)
{
    const bool is_on_the_bus = event->kind == EVENT_TRANSFER || event->kind == EVENT_CLOCK || event->kind == EVENT_WAIT;
    const uint32_t bit = UINT32_C(1) << event->kind;
    if (!is_on_the_bus && !(conversion->kinds_told & bit)) {
        conversion->kinds_told |= bit;
        tell_user("the VCD holds only SCL and SDA, so '%s' items are left out", json_trace_type(event->kind));
    }
}

static enum sink_status write_event(struct conversion *conversion, const struct event *event, struct error *error)
{
    if (conversion->format == OUTPUT_TRACE) {
        trace_write_line(conversion->file, event, conversion->with_time);
    } else if (conversion->format == OUTPUT_JSON) {
        json_trace_write(&conversion->json, event, conversion->with_time);
    } else {
        tell_if_left_out(conversion, event);
        const struct event_sink sink = vcd_writer_sink(conversion->vcd);
        if (sink.take(sink.context, event, error) == SINK_FAILED) {
            return SINK_FAILED;
        }
    }
    /* output_commit names the cause. */
    return ferror(conversion->file) ? SINK_ENOUGH : SINK_MORE;
}

static enum sink_status take_event(void *context, const struct event *event, struct error *error)
{
    struct conversion *conversion = context;
    if ((is_setup_event(event) && conversion->overrules_setup) ||
        (event->kind == EVENT_CLOCK && conversion->drops_clock)) {
        return SINK_MORE;
    }
    return write_event(conversion, event, error);
}

static bool write_all(struct conversion *conversion, const struct setup *setup, struct input *input,
                      struct error *error)
{
    if (conversion->format == OUTPUT_JSON) {
        json_trace_begin(&conversion->json, conversion->file);
    }
    if (conversion->format == OUTPUT_VCD) {
        conversion->vcd = vcd_writer_create(conversion->file, conversion->with_time);
        if (!conversion->vcd) {
            return fail(error, "out of memory");
        }
    }
    for (size_t i = 0; i < setup->count; i++) {
        (void)write_event(conversion, &(struct event){.kind = setup->items[i].kind, .text = setup->items[i].spec},
                          error);
    }
    const bool is_read = input_read(input, (struct event_sink){take_event, conversion}, error);
    if (is_read && conversion->format == OUTPUT_JSON && !json_trace_end(&conversion->json)) {
        tell_user("this JSON is too large for is31sim to read back: the trace format has no such limit");
    }
    if (conversion->vcd) {
        vcd_writer_finish(conversion->vcd);
        vcd_writer_destroy(conversion->vcd);
    }
    return is_read;
}

static struct input *open_input(const struct arguments *arguments, struct error *error)
{
    struct input_options options = arguments->replay.input;
    if (arguments->replay.setup.count) {
        struct board *board = setup_build_board(&arguments->replay.setup, &chip_catalogue, NULL, error);
        if (!board) {
            return NULL;
        }
        note_known_addresses(&options, board);
        board_destroy(board);
    }
    return input_open(arguments->operands[0], &options, false, error);
}

static int run(const struct arguments *arguments)
{
    struct error error;
    struct conversion conversion = {.with_time = !option_value(arguments, "no-time"),
                                    .overrules_setup = arguments->replay.setup.count > 0};
    unsigned format = OUTPUT_TRACE;
    struct input *input =
        option_format(arguments, format_names, &format, &error) ? open_input(arguments, &error) : NULL;
    guard_exempt(arguments->operands[0]); /* a file may be converted in place */
    struct output_file output;
    if (!input || !output_open(&output, option_value(arguments, "output"), &error)) {
        input_close(input);
        return print_error(&error);
    }
    /* A capture's speed is measured, so it would make the same traffic differ. */
    conversion.drops_clock = !conversion.with_time && input_is_capture(input);
    conversion.format = (enum output_format)format;
    conversion.file = output.stream;
    const bool is_written =
        output_finish(&output, write_all(&conversion, &arguments->replay.setup, input, &error), &error);
    input_close(input);
    return is_written ? STATUS_FINE : print_error(&error);
}

const struct command convert_command = {
    .name = "convert",
    .operands = "INPUT",
    .summary = "Rewrite the traffic as a trace, JSON or VCD",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options =
        (const struct command_option[]){
            {"format", 0, "trace|json|vcd", "What to write; by default what the extension of -o says, or else a trace"},
            {"no-time", 0, NULL, "Leave out the times of events, and a capture's bus speed"},
            {"output", 'o', "FILE", "Write there instead of to standard output"},
            {0},
        },
    .run = run,
};
