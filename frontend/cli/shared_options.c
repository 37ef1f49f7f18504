#include "frontend/cli/shared_options.h"

#include "chips/catalogue.h"
#include "frontend/cli/terminal.h"
#include "traces/boards/board_spec.h"

#include <string.h>

enum { OPTION_CHIP, OPTION_BOARD };

static const struct command_option setup_options[] = {
    [OPTION_CHIP] = {"chip", 0, "TYPE[@ADDRESS]",
                     "A chip on the bus; repeatable. Settings follow after commas: rext=20k, osc=+3%, color=red, "
                     "rgb=cs|sw, order=bgr, vcc=5V, vf=2.1V"},
    [OPTION_BOARD] = {"board", 0, "NAME[@ADDRESS]",
                      "A built-in board, or FILE.json; repeatable, and takes the same settings"},
    {"power-on", 0, "zero|ones|random[:SEED]", "How to fill memory that has no reset value (default zero)"},
    {0},
};

static const struct command_option input_options[] = {
    {"input-format", 0, "NAME", "Overrule detection; 'is31sim list formats' has the names"},
    {"scl", 0, "CHANNEL", "The clock channel of a wire capture"},
    {"sda", 0, "CHANNEL", "The data channel of a wire capture"},
    {"sdb", 0, "CHANNEL", "A channel that drives the chips' SDB pin"},
    {"bus", 0, "NAME", "Which bus or analyzer, in a log that has several"},
    {"address-bits", 0, "7|8", "How a log writes addresses"},
    {"radix", 0, "hex|decimal|ascii", "How a log writes bytes that have no 0x"},
    {"sample-rate", 0, "FREQUENCY", "The sample rate of a capture that does not state it"},
    {"assume-start", 0, NULL, "Take a capture that opens with SDA low to open with a START"},
    {0},
};

static const struct command_option rule_options[] = {
    {"strict", 0, NULL, "Fail on warnings too"},
    {"rule", 0, "NAME=LEVEL",
     "Set a rule to off, note, warning or error; repeatable. 'is31sim list rules' has the names"},
    {0},
};

static const struct option_group groups[] = {
    {TAKES_SETUP, "Chips and boards", setup_options},
    {TAKES_INPUT, "Reading the input", input_options},
    {TAKES_RULES, "Findings", rule_options},
};

const struct option_group *option_group(size_t index)
{
    return index < COUNT_OF(groups) ? &groups[index] : NULL;
}

/* Takes the length of the list off `index` if it is not in there. */
static const struct command_option *option_in(const struct command_option *options, size_t *index)
{
    for (; options && options->name; options++, --*index) {
        if (*index == 0) {
            return options;
        }
    }
    return NULL;
}

const struct command_option *command_option_at(const struct command *command, size_t index)
{
    const struct command_option *option = option_in(command->options, &index);
    for (size_t i = 0; !option && i < COUNT_OF(groups); i++) {
        if (command->shared & groups[i].flag) {
            option = option_in(groups[i].options, &index);
        }
    }
    return option;
}

static bool apply_setup(struct arguments *arguments, struct error *error)
{
    struct setup *setup = &arguments->replay.setup;
    for (size_t i = 0; i < arguments->given_count; i++) {
        const struct given_option *given = &arguments->given[i];
        const bool is_chip = given->option == &setup_options[OPTION_CHIP];
        const bool is_board = given->option == &setup_options[OPTION_BOARD];
        if ((is_chip || is_board) && !setup_add(setup, is_chip ? EVENT_CHIP : EVENT_BOARD, given->value, error)) {
            error_prefix(error, "--%s: ", given->option->name);
            return false;
        }
    }
    const char *fill = option_value(arguments, "power-on");
    if (fill && !power_on_parse(fill, &setup->power_on, error)) {
        error_prefix(error, "--power-on: ");
        return false;
    }
    return true;
}

static bool apply_input(struct arguments *arguments, struct error *error)
{
    struct input_options *input = &arguments->replay.input;
    input->format = option_value(arguments, "input-format");
    input->scl = option_value(arguments, "scl");
    input->sda = option_value(arguments, "sda");
    input->sdb = option_value(arguments, "sdb");
    input->radix = option_value(arguments, "radix");
    input->bus = option_value(arguments, "bus");
    input->assume_start = option_value(arguments, "assume-start") != NULL;

    uint64_t bits = 0;
    if (!option_number(arguments, "address-bits", 7, 8, &bits, error) ||
        !option_quantity(arguments, "sample-rate", QUANTITY_FREQUENCY, &input->sample_rate_hz, error)) {
        return false;
    }
    input->address_bits = (uint8_t)bits;
    if (option_value(arguments, "sample-rate") && !input->sample_rate_hz) {
        return fail(error, "--sample-rate: it must be above zero");
    }
    return true;
}

static bool set_rule(enum severity *severities, const char *setting, struct error *error)
{
    char name[48];
    const size_t length = strcspn(setting, "=");
    text_copy_part(name, sizeof name, setting, length);
    enum rule rule;
    if (!rule_find(name, &rule)) {
        return fail(error, "--rule: there is no rule '%s': 'is31sim list rules' has the names", name);
    }
    const char *level = setting[length] ? setting + length + 1 : "";
    for (enum severity severity = SEVERITY_OFF; severity <= SEVERITY_ERROR; severity++) {
        if (text_equal_nocase(level, severity_name(severity))) {
            severities[rule] = severity;
            return true;
        }
    }
    return fail(error, "--rule: write %s=off, =note, =warning or =error", name);
}

static bool apply_rules(struct arguments *arguments, struct error *error)
{
    arguments->is_strict = option_value(arguments, "strict") != NULL;
    const char *setting;
    for (size_t i = 0; (setting = option_nth_value(arguments, "rule", i)); i++) {
        if (!set_rule(arguments->severities, setting, error)) {
            return false;
        }
    }
    return true;
}

bool apply_shared_options(struct arguments *arguments, struct error *error)
{
    arguments->replay.catalogue = &chip_catalogue;
    arguments->replay.input.notices = terminal_notices();
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        arguments->severities[rule] = rule_info(rule)->severity;
    }
    const unsigned shared = arguments->command->shared;
    return (!(shared & TAKES_SETUP) || apply_setup(arguments, error)) &&
           (!(shared & TAKES_INPUT) || apply_input(arguments, error)) &&
           (!(shared & TAKES_RULES) || apply_rules(arguments, error));
}
