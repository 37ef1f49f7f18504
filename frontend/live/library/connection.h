/* The library's requests to a server, and the meaning of its replies. On failure a number is -1. */
#ifndef FRONTEND_LIVE_LIBRARY_CONNECTION_H
#define FRONTEND_LIVE_LIBRARY_CONNECTION_H

#include "frontend/live/bus/open_transfer.h"
#include "frontend/live/library/include/is31sim.h"
#include "frontend/live/socket/link.h"
#include "traces/io/system.h"

bool connection_open(struct link *link, const char *address, struct error *error);
void connection_close(struct link *link);

/* Any event but a transfer. Its line is put together in `line`. */
bool connection_apply(struct link *link, struct memory_stream *line, const struct event *event, struct error *error);

/* The result has room for TRANSFER_MAX_BYTES. */
bool connection_transfer(struct link *link, struct memory_stream *line, const struct event *event,
                         struct live_result *result, struct error *error);
bool connection_step(struct link *link, struct bus_step *step, struct error *error);

/* How far past that time the server was. */
int64_t connection_run_to(struct link *link, sim_time time, struct error *error);

/* The reply to "get NAME", for a time or a pin. "never" is INT64_MAX. */
int64_t connection_number(struct link *link, const char *name, struct error *error);

/* These are as the public calls of like names. */
int64_t connection_level(struct link *link, const char *led, struct error *error);
int64_t connection_levels(struct link *link, uint32_t *nanoamps, size_t capacity, struct error *error);
bool connection_chip(struct link *link, size_t index, struct is31sim_chip *chip, struct error *error);
bool connection_led(struct link *link, size_t index, struct is31sim_led *led, struct error *error);
bool connection_key(struct link *link, struct is31sim_key *key, struct error *error);
bool connection_finish(struct link *link, struct error *error);

/* Makes the log a copy of the server's. */
bool connection_findings(struct link *link, struct finding_log *log, struct error *error);

#endif
