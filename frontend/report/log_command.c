#include "frontend/cli/command.h"
#include "frontend/report/findings.h"
#include "frontend/report/transfer_log.h"
#include "traces/io/safe_text.h"
#include "traces/native/trace_line.h"

#include <inttypes.h>
#include <stdlib.h>

#define POSITION_WIDTH 22

struct logging {
    struct transfer_log decoder;
    struct finding_log *findings;
    size_t findings_printed;
    const struct replay *replay;
    uint32_t line;
    bool has_heading;
};

static void print_position(struct logging *logging, uint32_t line, sim_time time)
{
    if (!logging->has_heading) {
        (void)printf("%6s %13s\n", "line", "time/ms");
        logging->has_heading = true;
    }
    char number[16] = "";
    if (line) {
        text_append(number, sizeof number, "%" PRIu32, line);
    }
    (void)printf("%6s %9" PRIu64 ".%03" PRIu64 "  ", number, time / MILLISECOND, time % MILLISECOND / MICROSECOND);
}

static void print_line(void *context, const struct log_line *line)
{
    struct logging *logging = context;
    if (line->opens_transfer) {
        print_position(logging, logging->line, line->time);
    } else {
        (void)printf("%*s", POSITION_WIDTH, "");
    }
    (void)printf("%-4s  %s\n", line->head, line->text);
}

static void print_other_event(struct logging *logging, const struct sim *sim, const struct event *event)
{
    char text[LOG_TEXT_SIZE];
    trace_line_text(event, text, sizeof text);
    print_position(logging, event->line, sim_event_start(sim, event));
    write_terminal_line(stdout, "%s", text);
}

static void print_new_findings(struct logging *logging)
{
    while (logging->findings_printed < logging->findings->count) {
        print_finding(stdout, &logging->findings->entries[logging->findings_printed++], logging->replay->name);
    }
}

static bool begin(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct logging *logging = context;
    sim_observe(sim, &logging->decoder.observer);
    return true;
}

static enum sink_status before_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    (void)error;
    struct logging *logging = context;
    logging->line = event->line;
    if (event->kind != EVENT_TRANSFER) {
        print_other_event(logging, sim, event);
    }
    return SINK_MORE;
}

static enum sink_status after_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    (void)sim, (void)event, (void)error;
    print_new_findings(context);
    return ferror(stdout) ? SINK_ENOUGH : SINK_MORE;
}

static int run_log(const struct arguments *arguments)
{
    struct error error = {"out of memory"};
    struct replay replay;
    struct logging logging = {.findings = findings_create(arguments->severities), .replay = &replay};
    if (!logging.findings) {
        return print_error(&error);
    }
    transfer_log_init(&logging.decoder, print_line, &logging);
    logging.decoder.shows_every_byte = option_value(arguments, "every-byte") != NULL;
    const struct replay_hooks hooks = {&logging, finding_log_sink(logging.findings), begin, before_event, after_event};
    struct replay_options options = arguments->replay;
    options.input.notices.progress = NULL; /* it would mix with the lines */

    int status = STATUS_FINE;
    if (replay_run(&replay, arguments->operands[0], &options, &hooks, &error)) {
        sim_finish(replay.sim);
        print_new_findings(&logging);
        status = findings_fail(logging.findings, arguments->is_strict) ? STATUS_FAILED : STATUS_FINE;
    } else {
        status = print_error(&error);
    }
    replay_close(&replay);
    free(logging.findings);
    return status;
}

static const struct command_option log_options[] = {
    {"every-byte", 0, NULL, "Give each byte of a long burst its own line"},
    {0},
};

const struct command log_command = {
    .name = "log",
    .operands = "INPUT",
    .summary = "Decode each transfer: page, register, LED and fields",
    .details = "Each finding is shown once, where it first arises.",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT | TAKES_RULES,
    .options = log_options,
    .run = run_log,
};
