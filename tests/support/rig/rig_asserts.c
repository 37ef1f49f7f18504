/* What the rig can see: findings, light and pins. */
#include "tests/support/rig/rig.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define LIST_SIZE 1024
#define NANOAMPS_PER_MILLIAMP 1e6

static bool list_has(const char *list, const char *item)
{
    const size_t length = strlen(item);
    for (const char *at = strstr(list, item); at; at = strstr(at + 1, item)) {
        if ((at == list || at[-1] == ' ') && (at[length] == '\0' || at[length] == ' ')) {
            return true;
        }
    }
    return false;
}

static size_t list_length(const char *list)
{
    size_t count = 0;
    for (list += strspn(list, " "); *list; list += strspn(list, " ")) {
        list += strcspn(list, " ");
        count++;
    }
    return count;
}

void rig_assert_findings(const char *rules, enum severity least)
{
    sim_finish(rig_sim());
    const struct finding_log *log = rig_findings();
    char found[LIST_SIZE] = "";
    for (size_t i = 0; i < log->count; i++) {
        const struct logged_finding *entry = &log->entries[i];
        const char *name = rule_info(entry->finding.rule)->name;
        const bool is_optional = entry->finding.rule == RULE_ALL_DARK && !list_has(rules, name);
        if (entry->severity >= least && !is_optional && !list_has(found, name)) {
            rig_check(list_has(rules, name), "unwanted %s on line %u: %s", name, entry->finding.line,
                      entry->finding.message);
            text_append(found, sizeof found, "%s%s", found[0] ? " " : "", name);
        }
    }
    rig_check(list_length(found) == list_length(rules), "found '%s', not '%s'", found, rules);
}

const struct finding *rig_finding(const char *rule)
{
    enum rule wanted = RULE_COUNT;
    rig_check(rule_find(rule, &wanted), "there is no rule %s", rule);
    sim_finish(rig_sim());
    const struct finding_log *log = rig_findings();
    for (size_t i = 0; i < log->count; i++) {
        if (log->entries[i].finding.rule == wanted) {
            return &log->entries[i].finding;
        }
    }
    return NULL;
}

static struct selection select_led(const char *led)
{
    struct selection selection = {0};
    struct error error = {""};
    rig_check(board_select(sim_board(rig_sim()), led, &selection, &error), "%s", error.text);
    return selection;
}

double rig_level(const char *led)
{
    const struct selection selection = select_led(led);
    return (double)sim_selection_level(rig_sim(), &selection) / NANOAMPS_PER_MILLIAMP;
}

double rig_exposure(const char *led, sim_time duration)
{
    static uint32_t nanoamps[BOARD_MAX_LEDS];
    struct sim *sim = rig_sim();
    const struct selection selection = select_led(led);
    sim_begin_exposure(sim, duration);
    sim_run_to(sim, sim_now(sim) + duration);
    sim_exposure(sim, nanoamps);
    double sum = 0;
    for (size_t i = 0; i < selection.count; i++) {
        sum += selection.items[i].led == NOT_FITTED ? 0 : nanoamps[selection.items[i].led];
    }
    return sum / NANOAMPS_PER_MILLIAMP;
}

void rig_assert_close(const char *what, double milliamps, double expected)
{
    const double margin = expected > 0 ? fmax(expected / 10000, 2 / NANOAMPS_PER_MILLIAMP) : 0;
    rig_check(fabs(milliamps - expected) <= margin, "%s is %.6f, not %.6f", what, milliamps, expected);
}

void rig_assert_lit(const char *format, ...)
{
    char wanted[LIST_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(wanted, sizeof wanted, format, arguments);
    va_end(arguments);

    static uint32_t nanoamps[BOARD_MAX_LEDS];
    const struct board *board = sim_board(rig_sim());
    sim_levels(rig_sim(), nanoamps);
    char lit[LIST_SIZE] = "";
    size_t count = 0;
    bool all_wanted = true;
    for (size_t led = 0; led < board->led_count; led++) {
        if (nanoamps[led] > 0) {
            const struct led_label label = board_led_label(board, led);
            text_append(lit, sizeof lit, "%s%s", count++ ? " " : "", label.text);
            all_wanted = all_wanted && list_has(wanted, label.text);
        }
    }
    rig_check(all_wanted && count == list_length(wanted), "'%.400s' is lit, not '%s'", lit, wanted);
}

static enum pin_level matrix_pin_level(const struct chip *chip, const char *pin)
{
    enum pin_level levels[CHIP_MAX_PINS];
    chip->type->ops->matrix_levels(chip, sim_now(rig_sim()), levels);
    for (uint8_t i = 0; i < chip->type->matrix_pin_count; i++) {
        char name[PIN_NAME_SIZE];
        chip->type->matrix_pin_name(chip->type, i, name);
        if (text_equal_nocase(name, pin)) {
            return levels[i];
        }
    }
    rig_check(false, "the %s has no pin %s", chip->type->title, pin);
    return PIN_FLOATING;
}

static enum pin_level level_of_pin(const char *pin)
{
    const char *colon = strchr(pin, ':');
    const int index = colon ? board_chip_at(sim_board(rig_sim()), (uint8_t)strtoul(pin, NULL, 16)) : 0;
    rig_check(index >= 0, "no chip has the address of %s", pin);
    const struct chip *chip = sim_chip(rig_sim(), (size_t)index);
    const char *name = colon ? colon + 1 : pin;
    for (enum control_pin control = 0; control < CONTROL_PIN_COUNT; control++) {
        if (chip_has_pin(chip->type, control) && text_equal_nocase(control_pin_name(control), name)) {
            return chip->type->ops->control_level(chip, control);
        }
    }
    return matrix_pin_level(chip, name);
}

static void check_pin(const char *pin, enum pin_level level, bool wanted)
{
    static const char *const names[] = {"low", "high", "floating", "biased"};
    const enum pin_level actual = level_of_pin(pin);
    rig_check((actual == level) == wanted, "%s is %s at %llu ns on the stopwatch, and should %s %s", pin, names[actual],
              (unsigned long long)rig_elapsed(), wanted ? "be" : "not be", names[level]);
}

void rig_assert_pin(const char *pin, enum pin_level level)
{
    check_pin(pin, level, true);
}

void rig_assert_pulse(const char *pin, enum pin_level level, sim_time from, sim_time until)
{
    if (from != rig_elapsed()) {
        rig_run_to(from - 1);
        check_pin(pin, level, false);
    }
    const sim_time inside[] = {from, from + (until - from) / 2, until - 1};
    for (size_t i = 0; i < COUNT_OF(inside); i++) {
        rig_run_to(inside[i]);
        check_pin(pin, level, true);
    }
    rig_run_to(until);
    check_pin(pin, level, false);
}
