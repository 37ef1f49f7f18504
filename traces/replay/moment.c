/* Looking at one moment of a replay. */
#include "traces/replay/replay.h"

struct onlooker {
    struct observer observer;
    void (*look)(void *context, struct sim *sim);
    void *context;
    bool has_looked;
};

static void wake_onlooker(struct observer *observer, struct sim *sim)
{
    struct onlooker *onlooker = observer->context;
    onlooker->has_looked = true;
    onlooker->look(onlooker->context, sim);
}

static bool add_onlooker(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct onlooker *onlooker = context;
    sim_observe(sim, &onlooker->observer);
    return true;
}

bool replay_look_at(struct replay *replay, const char *path, const struct replay_options *options, struct moment at,
                    void (*look)(void *context, struct sim *sim), void *context, struct error *error)
{
    struct onlooker onlooker = {.look = look, .context = context};
    onlooker.observer = (struct observer){.context = &onlooker, .wake_at = at.offset, .wake = wake_onlooker};
    const struct replay_hooks hooks = {.context = &onlooker, .begin = at.from_end ? NULL : add_onlooker};
    const bool has_played = replay_run(replay, path, options, &hooks, error);
    if (replay->sim && hooks.begin) {
        sim_stop_observing(replay->sim, &onlooker.observer);
    }
    if (!has_played || onlooker.has_looked) {
        return has_played;
    }
    const sim_time time = at.offset + (at.from_end ? sim_now(replay->sim) : 0);
    if (time > TIME_LIMIT) {
        return fail(error, "%s: that moment is past the limit of 100 years", replay->name);
    }
    sim_run_to(replay->sim, time);
    look(context, replay->sim);
    return true;
}
