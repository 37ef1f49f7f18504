#include "frontend/picture/sampler.h"

#include "sim/units.h"

#include <stdlib.h>
#include <string.h>

/* Steps of an effect that may leave every level as it was, as those at the foot of a breath do. */
#define QUIET_STEP_LIMIT 64

static sim_time last_start(const struct sampler *sampler)
{
    return sampler->schedule.to.from_end ? TIME_LIMIT : sampler->schedule.to.offset;
}

static void plan_next_frame(struct sampler *sampler)
{
    if (sampler->start > last_start(sampler)) {
        sampler->start = last_start(sampler);
        sampler->is_done = sampler->is_done || sampler->schedule.exposure;
    }
    sampler->observer.wake_at = sampler->is_done ? TIME_NEVER : sampler->start;
}

static void deliver(struct sampler *sampler, const struct sim *sim)
{
    const struct frame frame = {sim_board(sim), sampler->nanoamps, sampler->start, sampler->schedule.exposure};
    (frame.exposure ? sim_exposure : sim_levels)(sim, sampler->nanoamps);
    sampler->has_failed = !sampler->sink.take(sampler->sink.context, &frame, sim, &sampler->error);
    sampler->is_done = sampler->has_failed || sampler->start >= last_start(sampler);
    sampler->is_exposing = false;
    sampler->start += sampler->schedule.step;
    plan_next_frame(sampler);
}

static void wake(struct observer *observer, struct sim *sim)
{
    struct sampler *sampler = observer->context;
    const sim_time exposure = sampler->schedule.exposure;
    if (sampler->is_exposing || !exposure) {
        deliver(sampler, sim);
    }
    if (exposure && !sampler->is_done && sampler->start == sim_now(sim)) {
        sim_begin_exposure(sim, exposure);
        sampler->is_exposing = true;
        observer->wake_at = sampler->start + exposure;
    }
}

static bool check_order(const struct schedule *schedule, struct error *error)
{
    if (schedule->from.from_end || schedule->to.from_end || schedule->from.offset <= schedule->to.offset) {
        return true;
    }
    return fail(error, "the frames would start at %s, after their end at %s: give an earlier --from or a later --to",
                quantity_rounded(QUANTITY_TIME, schedule->from.offset).text,
                quantity_rounded(QUANTITY_TIME, schedule->to.offset).text);
}

bool sampler_begin(struct sampler *sampler, struct sim *sim, struct error *error)
{
    const struct moment from = sampler->schedule.from;
    if (!check_order(&sampler->schedule, error)) {
        return false;
    }
    sampler->nanoamps = calloc(sim_board(sim)->led_count + 1, sizeof *sampler->nanoamps);
    if (!sampler->nanoamps) {
        return fail(error, "out of memory");
    }
    sampler->start = from.offset;
    sampler->observer =
        (struct observer){.context = sampler, .wake_at = from.from_end ? TIME_NEVER : from.offset, .wake = wake};
    sim_observe(sim, &sampler->observer);
    return true;
}

bool sampler_finish(struct sampler *sampler, struct sim *sim, struct error *error)
{
    struct schedule *schedule = &sampler->schedule;
    if (schedule->from.from_end) {
        sampler->start += sim_now(sim);
    }
    schedule->from = (struct moment){.offset = moment_time(schedule->from, sim_now(sim))};
    schedule->to = (struct moment){.offset = moment_time(schedule->to, sim_now(sim))};
    if (!check_order(schedule, error)) {
        return false;
    }
    if (schedule->to.offset + schedule->exposure > TIME_LIMIT) {
        return fail(error, "that is past the limit of %s", quantity_exact(QUANTITY_TIME, TIME_LIMIT).text);
    }
    if (!sampler->is_exposing) {
        plan_next_frame(sampler);
    }
    while (!sampler->is_done) {
        sim_run_through(sim, sampler->observer.wake_at);
    }
    sim_stop_observing(sim, &sampler->observer);
    return !sampler->has_failed || fail(error, "%s", sampler->error.text);
}

void sampler_release(struct sampler *sampler)
{
    free(sampler->nanoamps);
    sampler->nanoamps = NULL;
}

static bool begin(void *context, struct sim *sim, struct error *error)
{
    return sampler_begin(context, sim, error);
}

static enum sink_status stop_on_failure(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    const struct sampler *sampler = context;
    (void)sim, (void)event, (void)error;
    return sampler->has_failed ? SINK_ENOUGH : SINK_MORE;
}

bool sampler_replay(struct sampler *sampler, struct replay *replay, const char *path,
                    const struct replay_options *options, struct error *error)
{
    const struct replay_hooks hooks = {.context = sampler, .begin = begin, .after = stop_on_failure};
    return replay_run(replay, path, options, &hooks, error) &&
           (!sampler->has_failed || fail(error, "%s", sampler->error.text));
}

bool effect_is_running(const struct sim *sim)
{
    if (sim_next_change(sim) > TIME_LIMIT) {
        return false;
    }
    const size_t count = sim_board(sim)->led_count;
    struct sim *ahead = sim_clone(sim);
    uint32_t *levels = calloc(2 * count + 1, sizeof *levels);
    bool has_changed = false;
    if (ahead && levels) {
        sim_levels(sim, levels);
        for (int step = 0; step < QUIET_STEP_LIMIT && !has_changed && sim_next_change(ahead) <= TIME_LIMIT; step++) {
            sim_run_to(ahead, sim_next_change(ahead));
            sim_levels(ahead, levels + count);
            has_changed = memcmp(levels, levels + count, count * sizeof *levels) != 0;
        }
    }
    free(levels);
    sim_destroy(ahead);
    return has_changed;
}
