/* What the readers of the trace and of its JSON form share. */
#ifndef TRACES_NATIVE_TRACE_FILE_H
#define TRACES_NATIVE_TRACE_FILE_H

#include "traces/reader/format.h"

/* The rules that span a trace's items. All zero at its start. */
struct trace_order {
    sim_time last_time;
    bool has_traffic;
};

bool trace_order_check(struct trace_order *order, const struct event *event, struct error *error);

#endif
