/* The `wave` command: the bus and every pin of every chip, as a VCD. */
#include "frontend/cli/command.h"
#include "frontend/export/pin_wires.h"
#include "traces/io/output_file.h"

#include <inttypes.h>

#define WAVE_LENGTH_LIMIT (600 * SECOND)
#define WAVE_CHANGE_LIMIT UINT64_C(200000000)
/* Without --to, the wave runs on for a whole scan cycle of any chip at its usual settings. */
#define DEFAULT_TAIL (5 * MILLISECOND)

struct wave {
    struct moment from;
    struct moment to;
    bool has_to;
    bool is_too_big;
    struct observer observer; /* its span is the wave's, with TIME_NEVER for an end that is not yet known */
    struct pin_wires pins;
    struct vcd_output output;
};

static void on_span(struct observer *observer, const struct sim *sim, sim_time until)
{
    struct wave *wave = observer->context;
    if (!wave->is_too_big) {
        wave->is_too_big = !pin_wires_write(&wave->pins, sim, until, WAVE_CHANGE_LIMIT);
    }
}

static void on_symbol(struct observer *observer, const struct sim *sim, const struct bus_symbol *symbol)
{
    (void)sim;
    struct wave *wave = observer->context;
    if (symbol->start < observer->span_until) {
        vcd_output_symbol(&wave->output, symbol);
    }
}

/* Whether the wave keeps within its limits if the simulation runs to `time`. */
static bool check_limits(const struct wave *wave, sim_time time, struct error *error)
{
    const sim_time from = wave->observer.span_from;
    const sim_time until = earlier(time, wave->observer.span_until);
    if (until > from && until - from > WAVE_LENGTH_LIMIT) {
        return fail(error, "the wave would be longer than the limit of %s: choose a part with --from and --to",
                    quantity_exact(QUANTITY_TIME, WAVE_LENGTH_LIMIT).text);
    }
    if (wave->is_too_big) {
        return fail(error,
                    "the wave has more than the limit of %" PRIu64 " changes: choose a part with --from and --to",
                    WAVE_CHANGE_LIMIT);
    }
    return true;
}

static bool begin(void *context, struct sim *sim, struct error *error)
{
    struct wave *wave = context;
    pin_wires_declare(&wave->pins, &wave->output, sim_board(sim));
    vcd_output_end_header(&wave->output);
    sim_observe(sim, &wave->observer);
    return wave->observer.span_until == TIME_NEVER || check_limits(wave, wave->observer.span_until, error);
}

/* A long wait is refused before it is written out. */
static enum sink_status before(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    sim_time end = sim_event_start(sim, event);
    end += event->kind == EVENT_WAIT ? event->duration : 0;
    end += event->kind == EVENT_EXPECT ? event->expect.exposure : 0;
    return check_limits(context, end, error) ? SINK_MORE : SINK_FAILED;
}

static bool finish(struct wave *wave, struct sim *sim, struct error *error)
{
    const sim_time end = sim_now(sim);
    const sim_time from = moment_time(wave->from, end);
    const sim_time to = wave->has_to ? moment_time(wave->to, end) : later(from, end) + DEFAULT_TAIL;
    if (to <= from) {
        return fail(error, "--to (%s) must be later than --from (%s)", quantity_exact(QUANTITY_TIME, to).text,
                    quantity_exact(QUANTITY_TIME, from).text);
    }
    if (to > TIME_LIMIT) {
        return fail(error, "the wave would end past the time limit of %s",
                    quantity_exact(QUANTITY_TIME, TIME_LIMIT).text);
    }
    wave->output.from = from;
    wave->observer.span_from = from;
    wave->observer.span_until = to;
    if (!check_limits(wave, to, error)) {
        return false;
    }
    sim_run_to(sim, to);
    vcd_output_end(&wave->output, to);
    return check_limits(wave, to, error);
}

static bool write_wave(struct wave *wave, const struct arguments *arguments, FILE *file, struct error *error)
{
    wave->observer = (struct observer){
        .context = wave,
        .wake_at = TIME_NEVER,
        .span_from = wave->from.from_end ? TIME_NEVER : wave->from.offset,
        .span_until = wave->has_to && !wave->to.from_end ? wave->to.offset : TIME_NEVER,
        .span = on_span,
        .symbol = on_symbol,
    };
    vcd_output_open(&wave->output, file, wave->observer.span_from);

    const struct replay_hooks hooks = {.context = wave, .begin = begin, .before = before};
    struct replay replay;
    const bool is_written = replay_run(&replay, arguments->operands[0], &arguments->replay, &hooks, error) &&
                            finish(wave, replay.sim, error);
    replay_close(&replay);
    return is_written;
}

static int run(const struct arguments *arguments)
{
    struct error error;
    struct wave wave = {.has_to = option_value(arguments, "to") != NULL};
    struct output_file file;
    if (!option_moment(arguments, "from", &wave.from, &error) || !option_moment(arguments, "to", &wave.to, &error) ||
        !output_open(&file, option_value(arguments, "output"), &error)) {
        return print_error(&error);
    }
    return output_finish(&file, write_wave(&wave, arguments, file.stream, &error), &error) ? STATUS_FINE
                                                                                           : print_error(&error);
}

static const struct command_option options[] = {
    {"from", 0, "TIME", "Where the wave starts, such as 10ms or end (default 0)"},
    {"to", 0, "TIME", "Where it ends, such as end+2ms (default: 5ms after the input's end, or after a later --from)"},
    {"output", 'o', "FILE", "The VCD file to write (default: standard output)"},
    {0},
};

const struct command wave_command = {
    .name = "wave",
    .operands = "INPUT",
    .summary = "Write the bus and every chip pin as a VCD, for GTKWave or PulseView",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options = options,
    .run = run,
};
