#include "frontend/golden/frame_picker.h"

#include "frontend/golden/board_paths.h"
#include "sim/units.h"

#include <string.h>

/* A bus that never rests is looked at this often. An LED that changes this many times shows pictures going by. */
#define GLANCE_INTERVAL (5 * MILLISECOND)
#define BUSY_CHANGE_LIMIT 3

const char *blind_spot_advice(enum blind_spot blind_spot)
{
    static const char *const advice[] = {
        [BLIND_SPOT_EFFECT] = "the chip changes the picture by itself (breath, blink, auto play or audio), which "
                              "settled pictures do not follow: --every 20ms samples by time, and --until 5s goes on "
                              "past the end of the input",
        [BLIND_SPOT_BUSY_BUS] = "pictures follow each other with no idle gap, so they never settle: --every 20ms "
                                "samples by time, or give a shorter --settle",
    };
    return advice[blind_spot];
}

/* The darkness after power-on is not kept as a picture, since its length says nothing about the driver. */
static bool keep_if_new(struct frame_picker *picker, const struct frame *frame, bool is_needed, bool *is_kept,
                        struct error *error)
{
    const size_t size = frame->board->led_count * sizeof *frame->nanoamps;
    struct reel *reel = &picker->frames->reel;
    *is_kept = (is_needed && reel->count == 0) || memcmp(picker->kept, frame->nanoamps, size) != 0;
    memcpy(picker->kept, frame->nanoamps, size);
    return !*is_kept || reel_add(reel, frame, error);
}

static bool show_watcher(const struct frame_picker *picker, const struct frame *frame, const struct sim *sim,
                         struct error *error)
{
    return !picker->watcher.take || picker->watcher.take(picker->watcher.context, frame, sim, error);
}

/* ---- By time ---- */

static bool check_sample_limit(const struct frame_picker *picker, sim_time time, struct error *error)
{
    const struct mode mode = picker->frames->mode;
    return mode.sampling != SAMPLING_EVERY || time / mode.time < SAMPLE_LIMIT ||
           fail(error, "the run passes the limit of %d samples at %s: give a longer --every", SAMPLE_LIMIT,
                quantity_rounded(QUANTITY_TIME, SAMPLE_LIMIT * mode.time).text);
}

static bool take_sample(void *context, const struct frame *frame, const struct sim *sim, struct error *error)
{
    struct frame_picker *picker = context;
    struct frame_set *frames = picker->frames;
    if (!check_sample_limit(picker, frame->time, error)) {
        error_prefix(error, "%s: ", picker->replay.name);
        return false;
    }
    frames->until = frame->time;
    bool is_kept;
    return keep_if_new(picker, frame, true, &is_kept, error) && show_watcher(picker, frame, sim, error);
}

static bool finish_samples(struct frame_picker *picker, struct error *error)
{
    struct sim *sim = picker->replay.sim;
    const sim_time step = picker->frames->mode.time;
    const sim_time end = later(sim_now(sim), picker->frames->mode.at_least);
    const sim_time last = later(scale_up(end, 1, step) * step, picker->at_least_until);
    if (!check_sample_limit(picker, last, error)) {
        error_prefix(error, "%s: ", picker->replay.name);
        return false;
    }
    picker->sampler.schedule.to.offset = last - sim_now(sim);
    return sampler_finish(&picker->sampler, sim, error);
}

/* ---- Settled pictures ---- */

static void take_picture(struct frame_picker *picker, const struct sim *sim, bool is_needed)
{
    const struct frame frame = {sim_board(sim), picker->nanoamps, sim_now(sim), 0};
    sim_levels(sim, picker->nanoamps);
    bool is_kept;
    picker->has_failed = picker->has_failed || !keep_if_new(picker, &frame, is_needed, &is_kept, &picker->error) ||
                         (is_kept && !show_watcher(picker, &frame, sim, &picker->error));
    if (!picker->blind_spot && effect_is_running(sim)) {
        picker->blind_spot = BLIND_SPOT_EFFECT;
    }
    memcpy(picker->glanced, picker->nanoamps, frame.board->led_count * sizeof *picker->glanced);
    memset(picker->busy_changes, 0, frame.board->led_count);
}

static void take_settled_picture(struct observer *observer, struct sim *sim)
{
    take_picture(observer->context, sim, false);
}

static void glance(struct frame_picker *picker, const struct sim *sim)
{
    picker->next_glance = sim_now(sim) + GLANCE_INTERVAL;
    sim_levels(sim, picker->nanoamps);
    for (size_t i = 0; i < sim_board(sim)->led_count; i++) {
        if (picker->nanoamps[i] != picker->glanced[i] && ++picker->busy_changes[i] == BUSY_CHANGE_LIMIT) {
            picker->blind_spot = effect_is_running(sim) ? BLIND_SPOT_EFFECT : BLIND_SPOT_BUSY_BUS;
        }
        picker->glanced[i] = picker->nanoamps[i];
    }
}

static enum sink_status before_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct frame_picker *picker = context;
    const sim_time start = sim_event_start(sim, event);
    if (!check_sample_limit(picker, start + (event->kind == EVENT_WAIT ? event->duration : 0), error)) {
        return SINK_FAILED;
    }
    if (picker->settling.wake_at != TIME_NEVER && sim_event_unsettles(sim, event)) {
        if (start >= picker->settling.wake_at) {
            sim_run_through(sim, picker->settling.wake_at);
        } else if (!picker->blind_spot && sim_now(sim) >= picker->next_glance) {
            glance(picker, sim);
        }
        picker->settling.wake_at = TIME_NEVER;
    }
    return SINK_MORE;
}

static enum sink_status after_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct frame_picker *picker = context;
    const struct mode mode = picker->frames->mode;
    const bool is_mark = mode.sampling == SAMPLING_SETTLED && event->kind == EVENT_MARK;
    if (is_mark && picker->ignores_marks) {
        picker->has_ignored_marks = true;
    } else if (is_mark) {
        take_picture(picker, sim, true);
        if (!picker->has_failed && !frame_set_add_mark(picker->frames, event->text, event->line, error)) {
            return SINK_FAILED;
        }
    } else if (mode.sampling == SAMPLING_SETTLED && sim_event_unsettles(sim, event)) {
        picker->settling.wake_at = sim_now(sim) + mode.time;
    }
    return picker->has_failed || picker->sampler.has_failed ? SINK_ENOUGH : SINK_MORE;
}

/* ---- The run ---- */

static bool begin_run(void *context, struct sim *sim, struct error *error)
{
    struct frame_picker *picker = context;
    const struct mode mode = picker->frames->mode;
    picker->frames->name = picker->replay.name;
    if (!frame_set_take_leds(picker->frames, sim_board(sim), error) ||
        (picker->begin && !picker->begin(picker->watcher.context, sim_board(sim), error))) {
        return false;
    }
    picker->settling = (struct observer){.context = picker, .wake_at = TIME_NEVER, .wake = take_settled_picture};
    if (mode.sampling == SAMPLING_SETTLED) {
        sim_observe(sim, &picker->settling);
        return true;
    }
    picker->sampler.schedule = (struct schedule){.to.from_end = true, .step = mode.time};
    picker->sampler.sink = (struct frame_sink){take_sample, picker};
    return sampler_begin(&picker->sampler, sim, error);
}

static bool has_same_parts(const struct setup *a, const struct setup *b)
{
    bool is_same = a->count == b->count;
    for (size_t i = 0; is_same && i < a->count; i++) {
        is_same = a->items[i].kind == b->items[i].kind && strcmp(a->items[i].spec, b->items[i].spec) == 0;
    }
    return is_same;
}

static bool note_setup(struct frame_set *frames, const struct replay *replay, const char *path,
                       const struct replay_options *options, struct error *error)
{
    frames->setup = replay->setup;
    frames->setup_is_from_options = options->setup.count > 0;
    const bool is_fallback = options->fallback && has_same_parts(options->fallback, &replay->setup);
    return frames->setup_is_from_options || is_fallback || resolve_board_paths(&frames->setup, path, error);
}

bool frame_picker_run(struct frame_picker *picker, const char *path, const struct replay_options *options,
                      struct error *error)
{
    const struct replay_hooks hooks = {picker, picker->findings, begin_run, before_event, after_event};
    if (!replay_run(&picker->replay, path, options, &hooks, error) ||
        !note_setup(picker->frames, &picker->replay, path, options, error)) {
        return false;
    }
    sim_finish(picker->replay.sim);
    if (picker->frames->mode.sampling == SAMPLING_EVERY) {
        return finish_samples(picker, error);
    }
    take_picture(picker, picker->replay.sim, true);
    return !picker->has_failed || fail(error, "%s", picker->error.text);
}

void frame_picker_release(struct frame_picker *picker)
{
    replay_close(&picker->replay);
    sampler_release(&picker->sampler);
}
