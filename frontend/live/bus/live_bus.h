/* A simulation under a master that is running now. Every way in for a live driver ends here. */
#ifndef FRONTEND_LIVE_BUS_LIVE_BUS_H
#define FRONTEND_LIVE_BUS_LIVE_BUS_H

#include "frontend/live/bus/nack_plan.h"
#include "frontend/live/bus/open_transfer.h"
#include "frontend/live/bus/recording.h"
#include "frontend/live/bus/transfer_cut.h"

/* What a live run tells its host. Any of the calls may be NULL. None of them may apply events. */
struct live_hooks {
    void *context;
    struct finding_sink findings; /* every report, repeats included */
    /* Once, when the chips are known and at time 0. The simulation and its board last until the run is closed. */
    bool (*begin)(void *context, struct sim *sim, struct error *error);
    /* After each event, as it really happened: it has its start time, a transfer ends at the byte that was refused,
     * and reads hold their values. Given to sim_apply in order, these events repeat the run. */
    void (*applied)(void *context, struct sim *sim, const struct event *event);
};

/* Over a megabyte: keep it off the stack. */
struct live_bus {
    struct live_hooks hooks;
    struct nack_plan nacks;
    const char *name; /* if set, each new finding is printed under it on standard error */
    struct setup setup;
    struct board *board; /* NULL until there is a chip */
    struct sim *sim;     /* NULL until the run starts */
    struct sim *trial;   /* for what must be tried first */
    struct recording recording;

    /* These are large, and have their own ways to start. */
    struct finding_log findings;
    struct open_transfer open;
    struct transfer_room room;
    uint8_t read_bytes[TRANSFER_MAX_BYTES];
};

/* An empty bus that refuses nothing and records nothing. */
void live_bus_init(struct live_bus *bus, struct live_hooks hooks);
void live_bus_release(struct live_bus *bus);

/* Adds a --chip or --board value. Whenever one of these calls fails, nothing has changed. */
bool live_bus_add(struct live_bus *bus, enum event_kind kind, const char *spec, struct error *error);

/* Powers the chips, unless that has been done. From then on none can be added. */
bool live_bus_start(struct live_bus *bus, struct error *error);

static inline sim_time live_bus_now(const struct live_bus *bus)
{
    return bus->sim ? sim_now(bus->sim) : 0;
}

/* Between a START and its STOP. */
static inline bool live_bus_is_busy(const struct live_bus *bus)
{
    return bus->sim && open_transfer_is_under_way(&bus->open);
}

/* These need a run that has started. Steps and edges go straight to `open`. */

/* Any event but `chip` and `board`; a `pin` may be SCL or SDA. A failed `expect` is an error. The result's bytes hold
 * until the next call. */
bool live_bus_apply(struct live_bus *bus, const struct event *event, struct live_result *result, struct error *error);

/* Idles until then, if that is later. */
bool live_bus_run_to(struct live_bus *bus, sim_time time, struct error *error);

/* Ends a transfer under way, and adds the findings that only the end of a run shows. The run can go on. */
void live_bus_finish(struct live_bus *bus);

/* The last byte that a transfer would read, if it got that far. Nothing changes. */
bool live_bus_foresee_read(struct live_bus *bus, const struct event *event, uint8_t *byte);

/* An LED's level, or the sum of those at a position. */
bool live_bus_level(const struct live_bus *bus, const char *name, uint64_t *nanoamps, struct error *error);

/* Without an address, the pins of all chips are taken as wired together: low if any is. */
bool live_bus_pin(struct live_bus *bus, const char *name, bool *is_high, struct error *error);

#endif
