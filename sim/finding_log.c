#include "sim/finding.h"
#include "sim/units.h"

#include <inttypes.h>
#include <string.h>

void finding_log_init_with(struct finding_log *log, const enum severity *severities)
{
    memset(log, 0, offsetof(struct finding_log, entries));
    for (size_t i = 0; i < RULE_COUNT; i++) {
        log->severities[i] = severities ? severities[i] : rule_info((enum rule)i)->severity;
    }
}

void finding_log_init(struct finding_log *log)
{
    finding_log_init_with(log, NULL);
}

static bool is_repeat(const struct finding *a, const struct finding *b)
{
    return a->subject == b->subject && a->rule == b->rule && a->address == b->address;
}

const struct logged_finding *finding_log_add(struct finding_log *log, const struct finding *finding)
{
    const enum severity severity = log->severities[finding->rule];
    if (severity == SEVERITY_OFF) {
        return NULL;
    }
    size_t of_this_rule = 0;
    for (size_t i = 0; i < log->count; i++) {
        if (is_repeat(&log->entries[i].finding, finding)) {
            log->entries[i].count++;
            return NULL;
        }
        of_this_rule += log->entries[i].finding.rule == finding->rule;
    }
    log->totals[severity]++;
    /* The last places are kept for rules not yet seen, so that a flood of one cannot hide another. */
    if (of_this_rule > 0 && log->count >= FINDING_LOG_CAPACITY - RULE_COUNT) {
        log->left_out++;
        return NULL;
    }
    log->entries[log->count] = (struct logged_finding){*finding, severity, 1};
    return &log->entries[log->count++];
}

static void take_finding(void *context, const struct finding *finding)
{
    finding_log_add(context, finding);
}

struct finding_sink finding_log_sink(struct finding_log *log)
{
    return (struct finding_sink){take_finding, log};
}

void finding_format(const struct logged_finding *entry, const char *input_name, char *text, size_t size)
{
    const struct finding *finding = &entry->finding;
    text_copy(text, size, input_name);
    if (finding->line) {
        text_append(text, size, ":%" PRIu32, finding->line);
    } else if (finding->time != TIME_NEVER) {
        text_append(text, size, ":%s", quantity_exact(QUANTITY_TIME, finding->time).text);
    }
    text_append(text, size, ": %s: ", severity_name(entry->severity));
    if (finding->chip_title) {
        text_append(text, size, "0x%02X %s: ", finding->address, finding->chip_title);
    }
    text_append(text, size, "%s", finding->message);
    if (entry->count > 1) {
        text_append(text, size, " (%" PRIu64 " times)", entry->count);
    }
    text_append(text, size, " [%s]", rule_info(finding->rule)->name);
}
