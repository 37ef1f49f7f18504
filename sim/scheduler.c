/* Moving time on: in one jump, or in the pieces that observers and open shutters need. */
#include "sim/internal.h"

#define POWER_SAMPLES_PER_IDLE 64

void sim_observe(struct sim *sim, struct observer *observer)
{
    observer->next = sim->observers;
    sim->observers = observer;
}

void sim_stop_observing(struct sim *sim, struct observer *observer)
{
    for (struct observer **link = &sim->observers; *link; link = &(*link)->next) {
        if (*link == observer) {
            *link = observer->next;
            return;
        }
    }
}

sim_time sim_next_change(const struct sim *sim)
{
    sim_time next = TIME_NEVER;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        next = earlier(next, sim->chips[i].type->ops->next_change(&sim->chips[i]));
    }
    return next;
}

static bool has_open_shutter(const struct sim *sim)
{
    return later(sim->state.shutters[SHUTTER_CALLER].until, sim->state.shutters[SHUTTER_EXPECT].until) > sim->state.now;
}

bool sim_is_watched(const struct sim *sim, sim_time until)
{
    for (const struct observer *observer = sim->observers; observer; observer = observer->next) {
        if (observer->symbol || (observer->wake && observer->wake_at < until) ||
            (observer->span && observer->span_from < until && observer->span_until > sim->state.now)) {
            return true;
        }
    }
    return has_open_shutter(sim);
}

static void wake_observers(struct sim *sim)
{
    for (struct observer *observer = sim->observers, *next = NULL; observer; observer = next) {
        next = observer->next;
        while (observer->wake && observer->wake_at <= sim->state.now) {
            observer->wake_at = TIME_NEVER;
            observer->wake(observer, sim);
        }
    }
}

static bool is_spanning(const struct observer *observer, sim_time now)
{
    return observer->span && observer->span_from <= now && now < observer->span_until;
}

/* How far time can move before someone has to be called. */
static sim_time next_stop(const struct sim *sim, sim_time to)
{
    const sim_time now = sim->state.now;
    bool follows_pulses = has_open_shutter(sim);
    for (const struct observer *observer = sim->observers; observer; observer = observer->next) {
        if (observer->wake && observer->wake_at > now) {
            to = earlier(to, observer->wake_at);
        }
        if (is_spanning(observer, now)) {
            follows_pulses = true;
            to = earlier(to, observer->span_until);
        } else if (observer->span && observer->span_from > now) {
            to = earlier(to, observer->span_from);
        }
    }
    for (size_t user = 0; user < SHUTTER_COUNT; user++) {
        if (sim->state.shutters[user].until > now) {
            to = earlier(to, sim->state.shutters[user].until);
        }
    }
    return follows_pulses ? earlier(to, sim_next_change(sim)) : to;
}

static void show_span(struct sim *sim, sim_time until)
{
    for (struct observer *observer = sim->observers; observer; observer = observer->next) {
        if (is_spanning(observer, sim->state.now)) {
            sim->state.pulses_were_observed = true;
            observer->span(observer, sim, until);
        }
    }
    for (size_t user = 0; user < SHUTTER_COUNT; user++) {
        const struct shutter *shutter = &sim->state.shutters[user];
        for (size_t i = 0; shutter->until > sim->state.now && i < sim->board->chip_count; i++) {
            sim->chips[i].type->ops->expose(&sim->chips[i], until, shutter->duration, sim->records[i].femtoamps[user]);
        }
    }
}

void sim_jump(struct sim *sim, sim_time to)
{
    sim->state.now = later(sim->state.now, to);
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        sim->chips[i].type->ops->advance(&sim->chips[i], sim->state.now);
    }
}

void sim_advance(struct sim *sim, sim_time to)
{
    while (sim->state.now < to && sim_is_watched(sim, to)) {
        wake_observers(sim);
        const sim_time stop = next_stop(sim, to);
        show_span(sim, stop);
        sim_jump(sim, stop);
    }
    sim_jump(sim, to);
}

void sim_run_to(struct sim *sim, sim_time time)
{
    struct sim_state *state = &sim->state;
    time = earlier(time, TIME_LIMIT);
    if (time <= state->now) {
        return;
    }
    if (state->power_is_stale && !state->bus.is_busy && time - state->bus.idle_since >= SETTLE_TIME) {
        power_sample(sim);
    }
    const sim_time gap = later(POWER_SAMPLE_GAP, (time - state->now) / POWER_SAMPLES_PER_IDLE);
    while (state->power_sampled_at + gap < time && sim_next_change(sim) < time) {
        sim_advance(sim, later(state->power_sampled_at + gap, sim_next_change(sim)));
        power_sample(sim);
    }
    sim_advance(sim, time);
}

void sim_run_through(struct sim *sim, sim_time time)
{
    sim_run_to(sim, time);
    wake_observers(sim);
}
