/* A simulation under a master that is running now: what the socket, `exec`, the library and the adapters share. */
#ifndef FRONTEND_LIVE_BUS_LIVE_BUS_H
#define FRONTEND_LIVE_BUS_LIVE_BUS_H

#include "frontend/live/bus/live_hooks.h"
#include "frontend/live/bus/nack_plan.h"
#include "frontend/live/bus/recording.h"
#include "frontend/live/bus/transfer_cut.h"

/* About 160 KB: keep it off the stack. Start from zero, and set the first three as needed. */
struct live_bus {
    struct live_hooks hooks;
    struct nack_plan nacks;
    struct recording recording;

    struct setup setup;
    struct board *board; /* NULL until there is a chip */
    struct sim *sim;     /* NULL until the run starts */
    struct sim *trial;   /* for what must be tried first */
    struct transfer_room room;
    uint8_t read_bytes[TRANSFER_MAX_BYTES];
};

void live_bus_release(struct live_bus *bus);

/* Adds a --chip or --board value. Whenever one of these calls fails, nothing has changed. */
bool live_bus_add(struct live_bus *bus, enum event_kind kind, const char *spec, struct error *error);

/* Powers the chips, unless that has been done. From then on none can be added. */
bool live_bus_start(struct live_bus *bus, struct error *error);

/* These need a run that has started. */

/* Any event but `chip` and `board`. A failed `expect` is an error. The result's bytes hold until the next call. */
bool live_bus_apply(struct live_bus *bus, const struct event *event, struct live_result *result, struct error *error);

/* The last byte that a transfer would read, if it got that far. Nothing changes. */
bool live_bus_foresee_read(struct live_bus *bus, const struct event *event, uint8_t *byte);

/* An LED's level, or the sum of those at a position. */
bool live_bus_level(const struct live_bus *bus, const char *name, uint64_t *nanoamps, struct error *error);

/* Whether the name is that of a pin, such as "INTB" or "50:INTB", and not of an LED. */
bool is_pin_name(const char *name);

/* Without an address, the pins of all chips are taken as wired together: low if any is. */
bool live_bus_pin(const struct live_bus *bus, const char *name, bool *is_high, struct error *error);

#endif
