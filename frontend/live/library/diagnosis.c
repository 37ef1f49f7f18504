/* Findings, and why an LED is dark. */
#include "frontend/live/library/instance.h"

#include "frontend/report/findings.h"
#include "frontend/report/why.h"

_Static_assert((int)IS31SIM_SEVERITY_OFF == SEVERITY_OFF && (int)IS31SIM_SEVERITY_NOTE == SEVERITY_NOTE &&
                   (int)IS31SIM_SEVERITY_WARNING == SEVERITY_WARNING && (int)IS31SIM_SEVERITY_ERROR == SEVERITY_ERROR,
               "severities are passed through");

static bool find_rule(struct is31sim *sim, const char *name, enum rule *rule)
{
    return rule_find(or_empty(name), rule) ||
           fail(&sim->error, "there is no rule '%.40s': see is31sim list rules", or_empty(name));
}

enum is31sim_status is31sim_set_severity(struct is31sim *sim, const char *rule, enum is31sim_severity severity)
{
    enum rule found = RULE_EXPECT;
    /* It may come before the chips, so it must not start the run. */
    if (((sim->is_connected || sim->is_holding) && !instance_ready_locally(sim, "a change of severity")) ||
        !find_rule(sim, rule, &found)) {
        return IS31SIM_ERROR;
    }
    if ((unsigned)severity > IS31SIM_SEVERITY_ERROR) {
        error_set(&sim->error, "%d is not a severity", (int)severity);
        return IS31SIM_ERROR;
    }
    sim->bus.findings.severities[found] = (enum severity)severity;
    return IS31SIM_OK;
}

/* On a connection it fetches the server's. */
static bool have_findings(struct is31sim *sim)
{
    return instance_ready(sim) &&
           (!sim->is_connected || connection_findings(&sim->link, &sim->bus.findings, &sim->error));
}

int64_t is31sim_finish(struct is31sim *sim)
{
    if (!instance_ready(sim) || (sim->is_connected && !connection_finish(&sim->link, &sim->error))) {
        return -1;
    }
    if (!sim->is_connected) {
        live_bus_finish(&sim->bus);
    }
    sim->has_sent_address = false;
    const uint64_t *totals = sim->bus.findings.totals;
    return have_findings(sim) ? (int64_t)(totals[SEVERITY_WARNING] + totals[SEVERITY_ERROR]) : -1;
}

int64_t is31sim_count_findings(struct is31sim *sim, const char *rule)
{
    enum rule found = RULE_EXPECT;
    if (!have_findings(sim) || !find_rule(sim, rule, &found)) {
        return -1;
    }
    uint64_t count = sim->rule_counts[found];
    for (size_t i = 0; sim->is_connected && i < sim->bus.findings.count; i++) {
        const struct logged_finding *entry = &sim->bus.findings.entries[i];
        count += entry->finding.rule == found ? entry->count : 0;
    }
    return (int64_t)count;
}

bool is31sim_get_finding(struct is31sim *sim, size_t index, struct is31sim_finding *finding)
{
    /* A walk through a server's findings fetches them once. */
    const bool is_fetched = sim->is_connected && index > 0 && index < sim->bus.findings.count;
    if (!(is_fetched || have_findings(sim)) || index >= sim->bus.findings.count) {
        return false;
    }
    const struct logged_finding *entry = &sim->bus.findings.entries[index];
    *finding = (struct is31sim_finding){
        .rule = rule_info(entry->finding.rule)->name,
        .message = entry->finding.message,
        .severity = (enum is31sim_severity)entry->severity,
        .address = entry->finding.chip_title ? entry->finding.address : 0,
        .time = entry->finding.time == TIME_NEVER ? -1 : (int64_t)entry->finding.time,
        .count = entry->count,
    };
    return true;
}

/* The reasons for each of `leds`, or the findings if that is NULL. */
static const char *lend_text(struct is31sim *sim, const struct selection *leds)
{
    FILE *stream = memory_stream_start(&sim->lent);
    if (stream && !leds) {
        print_findings(stream, &sim->bus.findings, "is31sim");
    }
    for (size_t i = 0; stream && leds && i < leds->count; i++) {
        print_why(stream, sim->bus.sim, leds->items[i].chip, leds->items[i].channel);
    }
    const char *text = memory_stream_text(&sim->lent);
    if (!text) {
        error_set(&sim->error, "out of memory");
    }
    return text;
}

const char *is31sim_report(struct is31sim *sim)
{
    return have_findings(sim) ? lend_text(sim, NULL) : NULL;
}

const char *is31sim_why(struct is31sim *sim, const char *led)
{
    struct selection selection;
    if (!instance_ready_locally(sim, "the reasons for an LED's light") ||
        !board_select(sim->bus.board, or_empty(led), &selection, &sim->error)) {
        return NULL;
    }
    return lend_text(sim, &selection);
}
