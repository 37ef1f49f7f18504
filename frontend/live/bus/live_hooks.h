/* What a live run tells its host. */
#ifndef FRONTEND_LIVE_BUS_LIVE_HOOKS_H
#define FRONTEND_LIVE_BUS_LIVE_HOOKS_H

#include "sim/sim.h"

/* Any of the calls may be NULL. None of them may apply events. */
struct live_hooks {
    void *context;
    struct finding_sink findings;
    /* Once, when the chips are known and at time 0. The simulation and its board last until the run is closed. */
    bool (*begin)(void *context, struct sim *sim, struct error *error);
    /* After each event, as it really happened: it has its start time, a transfer ends at the byte that was refused,
     * and reads hold their values. Given to sim_apply in order, these events repeat the run. */
    void (*applied)(void *context, struct sim *sim, const struct event *event);
};

#endif
