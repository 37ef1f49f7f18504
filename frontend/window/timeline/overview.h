/* One pass over a run, ahead of the viewer and a slice at a time. It leaves the snapshots, and gathers what the
 * timeline shows: findings, marks and how busy the bus is. */
#ifndef FRONTEND_WINDOW_TIMELINE_OVERVIEW_H
#define FRONTEND_WINDOW_TIMELINE_OVERVIEW_H

#include "frontend/window/timeline/history.h"

#define OVERVIEW_MAX_MARKS 4096
#define OVERVIEW_BINS 4096

struct timeline_mark {
    sim_time time;
    char name[48];
};

struct overview {
    struct playhead playhead;
    const enum severity *severities;
    bool is_finished;
    sim_time reach; /* the run has been passed over up to here, at least once */
    struct finding_log findings;
    size_t mark_count;
    struct timeline_mark marks[OVERVIEW_MAX_MARKS];
    sim_time bin_width;
    sim_time busy[OVERVIEW_BINS];
};

/* `severities` has one for each rule, and must outlive the overview; NULL for the usual ones. */
struct overview *overview_create(struct history *history, const enum severity *severities);
void overview_destroy(struct overview *overview);

/* Does a fraction of a millisecond's work. False once it has caught up. After an edit it starts again.
 * `has_ended`: the spool will get no more events. */
bool overview_continue(struct overview *overview, bool has_ended);

/* The share of that time in which the bus was busy, from 0 to 1. */
float overview_bus_load(const struct overview *overview, sim_time from, sim_time until);

#endif
