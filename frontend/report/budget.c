#include "frontend/report/budget.h"

#include "traces/boards/settings.h"

#include <math.h>
#include <string.h>

static bool parse_figure_name(char *name, struct budget *budget, struct error *error)
{
    if (strchr(name, ':')) {
        uint8_t address;
        if (!address_parse(strsep(&name, ":"), &address, error)) {
            return false;
        }
        budget->address = address;
    }
    error_set(error, "there is no figure '%.40s': the figures are", name);
    for (budget->figure = 0; budget->figure < FIGURE_COUNT; budget->figure++) {
        const char *known = figure_info(budget->figure)->name;
        if (text_equal_nocase(name, known)) {
            return true;
        }
        text_append(error->text, sizeof error->text, "%s %s", budget->figure ? "," : "", known);
    }
    return false;
}

static bool is_share(const char *text)
{
    return text_equal_nocase(text, "all") || strchr(text, '%');
}

/* The figure whose unit the limits have. */
static enum figure unit_figure(const struct budget *budget)
{
    return budget->is_share ? FIGURE_BUS_LOAD : budget->figure;
}

static bool parse_limit(const struct budget *budget, const char *text, double *limit, struct error *error)
{
    const bool is_all = budget->is_share && text_equal_nocase(text, "all");
    return !*text || figure_parse(unit_figure(budget), is_all ? "100%" : text, limit, error);
}

bool budget_parse(const char *text, struct budget *budget, struct error *error)
{
    char copy[128];
    text_copy(copy, sizeof copy, text);
    char *limits = copy;
    char *name = strsep(&limits, "=");
    if (!limits || !*limits || strcmp(limits, "..") == 0 || strlen(text) >= sizeof copy) {
        return fail(error, "'%.40s' is not a budget: write it like bus-load=40%% or update-rate=30..", text);
    }
    *budget = (struct budget){.address = -1, .least = 0, .most = (double)INFINITY};
    if (!parse_figure_name(name, budget, error)) {
        return false;
    }
    char *dots = strstr(limits, "..");
    /* As a mere ceiling, "lit=144" would pass a dead display. */
    const char *least = dots || budget->figure == FIGURE_LIT ? limits : "";
    const char *most = dots ? dots + 2 : limits;
    if (dots) {
        *dots = '\0';
    }
    budget->is_share = budget->figure == FIGURE_LIT && (is_share(least) || is_share(most));
    return parse_limit(budget, least, &budget->least, error) && parse_limit(budget, most, &budget->most, error) &&
           (budget->least <= budget->most || fail(error, "'%.40s' has its limits the wrong way round", text));
}

/* False if the value is within the budget. */
static bool describe_breach(const struct budget *budget, const struct sim *sim, size_t chip, char *text, size_t size)
{
    const enum figure figure = budget->figure;
    const double value = figure_value(sim, chip, figure);
    const size_t fitted = count_fitted_leds(sim, chip);
    const double judged = !budget->is_share ? value : fitted ? 100 * value / (double)fitted : 100;
    if (isnan(value)) {
        text_append(text, size, "%s has a budget, but is not known without %s", figure_info(figure)->name,
                    figure == FIGURE_DISSIPATION ? "a supply voltage: give the chip vcc=" : "a transfer to the chip");
    } else if (judged > budget->most || judged < budget->least) {
        const bool is_over = judged > budget->most;
        text_append(text, size, "%s is %s", figure_info(figure)->name, figure_text(figure, value).text);
        if (figure == FIGURE_LIT) {
            text_append(text, size, " of %zu", fitted);
        }
        text_append(text, size, ", %s its budget of %s", is_over ? "over" : "under",
                    figure_text(unit_figure(budget), is_over ? budget->most : budget->least).text);
    }
    return *text != '\0';
}

void budget_check(const struct budget *budget, uint32_t index, const struct sim *sim, struct finding_log *log)
{
    const struct board *board = sim_board(sim);
    const struct stamp nowhere = {TIME_NEVER, 0};
    if (budget->address >= 0 && board_chip_at(board, (uint8_t)budget->address) < 0) {
        struct finding finding = chip_finding(sim_chip(sim, 0), RULE_BUDGET, nowhere, index);
        finding.chip_title = NULL;
        text_append(finding.message, sizeof finding.message, "there is a budget for 0x%02X, but no chip there",
                    (unsigned)budget->address);
        finding_log_add(log, &finding);
    }
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        struct finding finding = chip_finding(sim_chip(sim, chip), RULE_BUDGET, nowhere, index);
        if ((budget->address < 0 || budget->address == board->chips[chip].address) &&
            describe_breach(budget, sim, chip, finding.message, sizeof finding.message)) {
            finding_log_add(log, &finding);
        }
    }
}
