/* A live run, written as a trace that repeats it. */
#ifndef FRONTEND_LIVE_BUS_RECORDING_H
#define FRONTEND_LIVE_BUS_RECORDING_H

#include "traces/boards/setup.h"

#include <stdio.h>

struct recording {
    FILE *stream; /* NULL records nothing */
    sim_time last_end;
};

void recording_begin(struct recording *recording, const struct setup *setup);

/* An event that has its start time, and ended at `end`. */
void recording_add(struct recording *recording, const struct event *event, sim_time end);

/* Makes the trace last until `time`. */
void recording_extend(struct recording *recording, sim_time time);

#endif
