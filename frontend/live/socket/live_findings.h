/* The findings of a live run, printed on standard error as they come. */
#ifndef FRONTEND_LIVE_SOCKET_LIVE_FINDINGS_H
#define FRONTEND_LIVE_SOCKET_LIVE_FINDINGS_H

#include "frontend/cli/command.h"

struct live_findings {
    struct finding_log *log;
    const char *name; /* stands where an input's name would */
    bool is_strict;
};

/* The severities are those of TAKES_RULES. */
bool live_findings_open(struct live_findings *findings, const struct arguments *arguments, const char *name,
                        struct error *error);
struct finding_sink live_findings_sink(struct live_findings *findings);

/* Prints the totals, if there was any finding. Returns the exit status that they call for. */
enum exit_status live_findings_close(struct live_findings *findings);

#endif
