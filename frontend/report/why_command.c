#include "frontend/cli/command.h"
#include "frontend/report/why.h"

static void take_snapshot(void *context, struct sim *sim)
{
    *(struct sim **)context = sim_clone(sim);
}

static bool explain(const struct sim *sim, const char *name, struct error *error)
{
    struct selection selection;
    if (!board_select(sim_board(sim), name, &selection, error)) {
        return false;
    }
    for (size_t i = 0; i < selection.count; i++) {
        (void)fputs(i ? "\n" : "", stdout);
        print_why(stdout, sim, selection.items[i].chip, selection.items[i].channel);
    }
    return true;
}

static int run_why(const struct arguments *arguments)
{
    struct error error;
    struct moment at = {.from_end = true};
    if (!option_moment(arguments, "at", &at, &error)) {
        return print_error(&error);
    }
    struct replay replay;
    struct sim *snapshot = NULL;
    const bool is_explained =
        replay_look_at(&replay, arguments->operands[0], &arguments->replay, at, take_snapshot, &snapshot, &error) &&
        (snapshot ? explain(snapshot, arguments->operands[1], &error) : fail(&error, "out of memory"));
    sim_destroy(snapshot);
    replay_close(&replay);
    return is_explained ? STATUS_FINE : print_error(&error);
}

static const struct command_option options[] = {
    {"at", 0, "TIME", "The moment to look at, such as 250ms or end+1s (default end)"},
    {0},
};

const struct command why_command = {
    .name = "why",
    .operands = "INPUT LED",
    .summary = "Show each link from the bus to an LED's light, and what keeps it dark",
    .details = "LED is a name such as SW3.CS7, with its chip's address in front if there are several (50:SW3.CS7), or "
               "a board position such as 3,4 or 3,4:red.",
    .fewest_operands = 2,
    .most_operands = 2,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options = options,
    .run = run_why,
};
