#include "chips/catalogue.h"
#include "frontend/report/budget.h"
#include "frontend/report/check_json.h"
#include "frontend/report/findings.h"
#include "traces/io/output_file.h"

#include <stdlib.h>

struct check {
    const struct arguments *arguments;
    size_t budget_count;
    struct budget budgets[BUDGET_LIMIT];
    bool is_json;
    cJSON *json_inputs;
    FILE *file;
};

static bool read_budgets(struct check *check, struct error *error)
{
    const char *text;
    while ((text = option_nth_value(check->arguments, "budget", check->budget_count))) {
        if (check->budget_count == BUDGET_LIMIT) {
            return fail(error, "--budget: the limit is %d of them", BUDGET_LIMIT);
        }
        if (!budget_parse(text, &check->budgets[check->budget_count++], error)) {
            error_prefix(error, "--budget: ");
            return false;
        }
    }
    return true;
}

/* Where --from starts the figures: at a time, or at the first mark of a name. */
struct figures_start {
    const char *text; /* NULL without the option */
    bool is_time;
    bool is_reached;
    struct observer observer;
};

static void start_figures(struct observer *observer, struct sim *sim)
{
    struct figures_start *start = observer->context;
    start->is_reached = true;
    sim_restart_figures(sim);
}

static bool await_time(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct figures_start *start = context;
    sim_observe(sim, &start->observer);
    return true;
}

static enum sink_status await_mark(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    (void)error;
    struct figures_start *start = context;
    if (event->kind == EVENT_MARK && !start->is_reached && text_equal_nocase(event->text, start->text)) {
        start_figures(&start->observer, sim);
    }
    return SINK_MORE;
}

static bool replay_from(struct replay *replay, const char *path, const struct arguments *arguments,
                        struct finding_log *findings, struct error *error)
{
    struct figures_start start = {.text = option_value(arguments, "from"), .observer = {&start, .wake = start_figures}};
    start.is_time = start.text && quantity_parse(QUANTITY_TIME, start.text, &start.observer.wake_at, error);
    const struct replay_hooks hooks = {.context = &start,
                                       .findings = finding_log_sink(findings),
                                       .begin = start.is_time ? await_time : NULL,
                                       .after = start.text && !start.is_time ? await_mark : NULL};
    if (!replay_run(replay, path, &arguments->replay, &hooks, error)) {
        return false;
    }
    sim_stop_observing(replay->sim, &start.observer);
    if (!start.text || start.is_reached) {
        return true;
    }
    return start.is_time ? fail(error, "%s: --from: nothing is left after %.40s, as the input ends at %s", replay->name,
                                start.text, quantity_exact(QUANTITY_TIME, sim_now(replay->sim)).text)
                         : fail(error, "%s: --from: '%.40s' is neither a mark of this input nor a time such as 250ms",
                                replay->name, start.text);
}

static void report(const struct check *check, const struct checked_input *checked)
{
    if (check->is_json) {
        check_json_add(check->json_inputs, checked);
        return;
    }
    print_findings(check->file, checked->findings, checked->name);
    if (checked->status != STATUS_ERROR && !option_value(check->arguments, "quiet")) {
        print_summary(check->file, checked->sim, checked->name);
        print_finding_totals(check->file, checked->findings, checked->name);
    }
}

static enum exit_status check_input(const struct check *check, const char *path)
{
    const struct arguments *arguments = check->arguments;
    struct finding_log *findings = findings_create(arguments->severities);
    if (!findings) {
        tell_user("out of memory");
        return STATUS_ERROR;
    }
    struct error error;
    struct replay replay;
    enum exit_status status = STATUS_ERROR;
    if (replay_from(&replay, path, arguments, findings, &error)) {
        sim_finish(replay.sim);
        for (uint32_t i = 0; i < check->budget_count; i++) {
            budget_check(&check->budgets[i], i, replay.sim, findings);
        }
        status = findings_fail(findings, arguments->is_strict) ? STATUS_FAILED : STATUS_FINE;
    }
    report(check, &(struct checked_input){replay.name, status, &error, replay.sim, findings});
    if (status == STATUS_ERROR) {
        print_error(&error);
    }
    replay_close(&replay);
    free(findings);
    return status;
}

/* A bad --chip is one mistake, however many inputs there are. */
static bool check_setup(const struct setup *setup, struct error *error)
{
    struct board *board = setup_build_board(setup, &chip_catalogue, NULL, error);
    const bool is_good = board != NULL;
    board_destroy(board);
    return is_good;
}

static int run_check(const struct arguments *arguments)
{
    static const char *const formats[] = {"text", "json", NULL};
    unsigned format = 0;
    struct check check = {.arguments = arguments};
    struct error error;
    struct output_file output;
    const char *path = option_value(arguments, "output");
    if (!read_budgets(&check, &error) || !option_format(arguments, formats, &format, &error) ||
        (arguments->operand_count > 1 && !check_setup(&arguments->replay.setup, &error)) ||
        !output_open(&output, path, &error)) {
        return print_error(&error);
    }
    check.is_json = format > 0;
    check.file = output.stream;
    check.json_inputs = check_json_begin();
    enum exit_status worst = STATUS_FINE;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const enum exit_status status = check_input(&check, arguments->operands[i]);
        worst = status > worst ? status : worst;
    }
    const bool is_whole =
        !check.is_json || check_json_write(check.file, check.json_inputs, worst) || fail(&error, "out of memory");
    cJSON_Delete(check.json_inputs);
    return output_finish(&output, is_whole, &error) ? (int)worst : print_error(&error);
}

static const struct command_option options[] = {
    {"budget", 0, "FIGURE=LIMIT",
     "Fail if a chip's figure is above LIMIT, or outside LEAST..MOST (either end may be left out); repeatable. The "
     "figures are transfers, bytes, bus-load, busy-stretch, updates, update-rate, transfers-per-update, unchanged, "
     "supply, peak-supply, dissipation, bus-clock and lit. lit=all demands that every fitted LED lights"},
    {"from", 0, "TIME|MARK", "Leave what comes before out of the summary and the budgets, but not out of the findings"},
    {"quiet", 'q', NULL, "Print the findings alone"},
    {"format", 0, "text|json", "The form of the report"},
    {"output", 'o', "FILE", "Write the report there; as JSON if FILE ends in .json"},
    {0},
};

const struct command check_command = {
    .name = "check",
    .operands = "INPUT...",
    .summary = "Replay each input, and print its findings and a summary",
    .details = "Each expect line and recorded read is held against the model. The summary names the assumed "
               "behaviours that the run relied on; 'is31sim list assumptions' spells them out.",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .shared = TAKES_SETUP | TAKES_INPUT | TAKES_RULES,
    .options = options,
    .run = run_check,
};
