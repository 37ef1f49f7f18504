/* Playing an input through a simulation: the path that every command shares. */
#ifndef TRACES_REPLAY_REPLAY_H
#define TRACES_REPLAY_REPLAY_H

#include "sim/sim.h"
#include "traces/boards/setup.h"
#include "traces/input.h"

/* Tells the readers where the board's chips are. replay_run does this itself. */
void note_known_addresses(struct input_options *options, const struct board *board);

struct replay_options {
    const struct catalogue *catalogue;
    struct setup setup;           /* with no parts: the input's own lines, or else what its traffic shows */
    const struct setup *fallback; /* or NULL: its parts stand in for inference */
    struct input_options input;
};

/* Any of the calls may be NULL. */
struct replay_hooks {
    void *context;
    struct finding_sink findings;
    /* The chips are known and at time 0: the place to add observers. */
    bool (*begin)(void *context, struct sim *sim, struct error *error);
    /* Around each event but `chip` and `board`. `before` comes ahead of the idle time that the event's "@" asks for.
     * An audio event has its clip by then. */
    enum sink_status (*before)(void *context, struct sim *sim, const struct event *event, struct error *error);
    enum sink_status (*after)(void *context, struct sim *sim, const struct event *event, struct error *error);
};

struct replay {
    struct setup setup; /* what was used, wherever it came from */
    struct board *board;
    struct sim *sim;           /* at the end of the input, or where a hook had enough */
    const char *name;          /* the input's, for findings */
    struct sound_file *sounds; /* the clips that the simulation points to */
};

/* Does not call sim_finish. Call replay_close afterwards, whatever it returns. */
bool replay_run(struct replay *replay, const char *path, const struct replay_options *options,
                const struct replay_hooks *hooks, struct error *error);
void replay_close(struct replay *replay);

/* A value of --at, --from or --to: "250ms", "end" or "end+250ms". */
struct moment {
    bool from_end;
    sim_time offset;
};

/* For an input that ends at `end`. */
static inline sim_time moment_time(struct moment moment, sim_time end)
{
    return moment.offset + (moment.from_end ? end : 0);
}

/* Plays the input, and calls `look` once, with the simulation at that moment: in mid-transfer, or after the end.
 * The whole input is read all the same, so that a bad line is never missed. Call replay_close afterwards. */
bool replay_look_at(struct replay *replay, const char *path, const struct replay_options *options, struct moment at,
                    void (*look)(void *context, struct sim *sim), void *context, struct error *error);

#endif
