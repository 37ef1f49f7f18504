#include "frontend/report/findings.h"

#include "traces/io/safe_text.h"
#include "traces/io/system.h"

#include <inttypes.h>
#include <stdlib.h>

struct finding_log *findings_create(const enum severity severities[RULE_COUNT])
{
    struct finding_log *log = malloc(sizeof *log);
    if (log) {
        finding_log_init(log, severities);
    }
    return log;
}

void print_finding(FILE *file, const struct logged_finding *entry, const char *input_name)
{
    char text[PATH_MAX + 2 * sizeof entry->finding.message];
    finding_format(entry, input_name, text, sizeof text);
    write_terminal_line(file, "%s", text);
}

void print_findings(FILE *file, const struct finding_log *log, const char *input_name)
{
    for (size_t i = 0; i < log->count; i++) {
        print_finding(file, &log->entries[i], input_name);
    }
    if (log->left_out) {
        write_terminal_line(file, "%s: %" PRIu64 " more findings of these rules are not shown", input_name,
                            log->left_out);
    }
}

void print_finding_totals(FILE *file, const struct finding_log *log, const char *input_name)
{
    char totals[128] = "";
    for (enum severity severity = SEVERITY_ERROR; severity > SEVERITY_OFF; severity--) {
        const uint64_t total = log->totals[severity];
        if (total) {
            text_append(totals, sizeof totals, "%s%" PRIu64 " %s%s", *totals ? ", " : "", total,
                        severity_name(severity), total == 1 ? "" : "s");
        }
    }
    write_terminal_text(file, input_name);
    (void)fprintf(file, ": %s\n", *totals ? totals : "no findings");
}

bool findings_fail(const struct finding_log *log, bool is_strict)
{
    return log->totals[SEVERITY_ERROR] || (is_strict && log->totals[SEVERITY_WARNING]);
}
