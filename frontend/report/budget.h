/* Limits on the summary's figures. */
#ifndef FRONTEND_REPORT_BUDGET_H
#define FRONTEND_REPORT_BUDGET_H

#include "frontend/report/summary.h"

#define BUDGET_LIMIT 64

struct budget {
    enum figure figure;
    int address; /* of the one chip that it is for, or -1 for each */
    double least;
    double most;
    bool is_share; /* of the fitted LEDs, in percent; only for `lit` */
};

/* "[ADDRESS:]FIGURE=MOST", "FIGURE=LEAST.." or "FIGURE=LEAST..MOST". The one number of "lit=12" is both limits. */
bool budget_parse(const char *text, struct budget *budget, struct error *error);

/* Reports each chip that is outside it. `index` tells the findings of two budgets apart. */
void budget_check(const struct budget *budget, uint32_t index, const struct sim *sim, struct finding_log *log);

#endif
