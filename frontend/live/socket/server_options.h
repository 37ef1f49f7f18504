/* The options that all commands with a live driver share, and what they do at the start and the end of the run. */
#ifndef FRONTEND_LIVE_SOCKET_SERVER_OPTIONS_H
#define FRONTEND_LIVE_SOCKET_SERVER_OPTIONS_H

#include "frontend/cli/command.h"
#include "frontend/live/bus/live_bus.h"
#include "traces/io/output_file.h"

/* Rows for a command's option table. */
/* clang-format off */
#define LISTEN_OPTIONS                                                                                 \
    {"listen", 0, "unix:PATH|tcp:[HOST:]PORT", "Answer the socket protocol at this address"},          \
    {"name", 0, "NAME", "What the findings of the live run call it"}
#define LIVE_OPTIONS                                                                                   \
    {"save", 0, "FILE", "Record the live run as a trace"},                                             \
    {"time", 0, "virtual|real", "Whether time moves only by transfers and waits, or with the clock"},  \
    {"nack", 0, "PLAN", "Refuse traffic: transfer=3, byte=40-42, transfer=5%,seed=7 (repeatable)"}
/* clang-format on */

enum time_mode { TIME_VIRTUAL, TIME_REAL };

struct server_options {
    const char *listen;
    const char *save; /* or NULL */
    enum time_mode time;
    struct nack_plan nacks;
    const struct setup *setup;       /* if it is empty, the first client's `chip` and `board` lines name the chips */
    const enum severity *severities; /* one for each rule, or NULL for the usual ones */
    bool is_strict;
    const char *name; /* findings are printed under it on standard error */
};

/* From LISTEN_OPTIONS, LIVE_OPTIONS, TAKES_SETUP and TAKES_RULES. The options point into the arguments. */
bool server_options_read(struct server_options *options, const struct arguments *arguments, const char *usual_name,
                         enum time_mode usual_time, struct error *error);

/* Gives an empty bus the options' chips, NACK plan and severities, and opens the trace to save. */
bool server_options_apply(const struct server_options *options, struct live_bus *bus, struct output_file *saved,
                          struct error *error);

/* Ends such a run: adds the last findings, prints their totals and completes the trace. Returns the exit status. */
int server_options_conclude(const struct server_options *options, struct live_bus *bus, struct output_file *saved);

#endif
