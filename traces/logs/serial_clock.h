/* The replay's time, from the timestamps in the prefixes of a serial log. */
#ifndef TRACES_LOGS_SERIAL_CLOCK_H
#define TRACES_LOGS_SERIAL_CLOCK_H

#include "traces/reader/format.h"
#include "traces/reader/numbers.h"

/* From worst to best. */
enum clock_owner { CLOCK_NONE, CLOCK_WITHOUT_UNIT, CLOCK_HOST, CLOCK_FIRMWARE };

struct prefix_time {
    enum clock_owner owner;
    timestamp time;
};

/* Starts as zeros. */
struct serial_clock {
    struct prefix_time stamp; /* for the next events */
    enum clock_owner owner;   /* of the clock in use */
    bool has_own_times;       /* items have "@time", which overrules the prefixes */
    timestamp last_stamp;     /* the log's time when the replay's was `now` */
    sim_time now;
    bool told_of_jump;
    bool told_of_unit;
};

/* Takes the best timestamp from the line's prefix, which stops at `end`. */
void serial_clock_read(struct serial_clock *clock, const char *line, const char *end);

/* Gives the event its time, if the log has one for it. */
void serial_clock_stamp(struct serial_clock *clock, struct reading *reading, struct event *event);

#endif
