/* The report of `check` as JSON. docs/diagnosis.md describes it. */
#ifndef FRONTEND_REPORT_CHECK_JSON_H
#define FRONTEND_REPORT_CHECK_JSON_H

#include "frontend/cli/command.h"

#include <cjson/cJSON.h>
#include <stdio.h>

/* How the check of one input went. */
struct checked_input {
    const char *name;
    enum exit_status status;
    const struct error *error; /* with STATUS_ERROR */
    const struct sim *sim;     /* without it */
    const struct finding_log *findings;
};

/* The array that the calls below take as `inputs`. The caller deletes it. */
cJSON *check_json_begin(void);

void check_json_add(cJSON *inputs, const struct checked_input *checked);

/* False without memory. */
bool check_json_write(FILE *file, cJSON *inputs, enum exit_status status);

#endif
