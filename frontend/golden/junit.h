/* Test results as JUnit XML, which CI servers display. */
#ifndef FRONTEND_GOLDEN_JUNIT_H
#define FRONTEND_GOLDEN_JUNIT_H

#include "frontend/cli/command.h"

struct test_result {
    const char *input;
    enum exit_status status;
    char *text;        /* what was printed about it, or NULL; the first line sums it up */
    sim_time duration; /* by the wall clock */
};

bool junit_save(const struct test_result *results, size_t count, const char *path, struct error *error);

size_t count_results(const struct test_result *results, size_t count, enum exit_status status);

#endif
