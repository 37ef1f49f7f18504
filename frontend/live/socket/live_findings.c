#include "frontend/live/socket/live_findings.h"

#include "frontend/report/findings.h"

#include <stdlib.h>

bool live_findings_open(struct live_findings *findings, const struct arguments *arguments, const char *name,
                        struct error *error)
{
    *findings = (struct live_findings){findings_create(arguments->severities), name, arguments->is_strict};
    return findings->log || fail(error, "out of memory");
}

static void print_if_new(void *context, const struct finding *finding)
{
    const struct live_findings *findings = context;
    const struct logged_finding *entry = finding_log_add(findings->log, finding);
    if (entry) {
        print_finding(stderr, entry, findings->name);
    }
}

struct finding_sink live_findings_sink(struct live_findings *findings)
{
    return (struct finding_sink){print_if_new, findings};
}

enum exit_status live_findings_close(struct live_findings *findings)
{
    if (findings->log->count > 0) {
        print_finding_totals(stderr, findings->log, findings->name);
    }
    const bool has_failed = findings_fail(findings->log, findings->is_strict);
    free(findings->log);
    findings->log = NULL;
    return has_failed ? STATUS_FAILED : STATUS_FINE;
}
