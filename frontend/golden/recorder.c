#include "frontend/golden/recorder.h"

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

/* The darkness after power-on counts as seen, since how long a driver leaves it so is no part of its pictures. */
static bool keep_if_new(struct recorder *recorder, const struct frame *frame, bool is_needed, bool *is_kept,
                        struct error *error)
{
    const size_t size = frame->board->led_count * sizeof *frame->nanoamps;
    struct reel *reel = &recorder->recording->reel;
    *is_kept = (is_needed && reel->count == 0) || memcmp(recorder->kept, frame->nanoamps, size) != 0;
    memcpy(recorder->kept, frame->nanoamps, size);
    return !*is_kept || reel_add(reel, frame, error);
}

static bool show_watcher(const struct recorder *recorder, const struct frame *frame, const struct sim *sim,
                         struct error *error)
{
    return !recorder->watcher.take || recorder->watcher.take(recorder->watcher.context, frame, sim, error);
}

/* ---- By time ---- */

static bool check_sample_limit(const struct recorder *recorder, sim_time time, struct error *error)
{
    const struct mode mode = recorder->recording->mode;
    return mode.sampling != SAMPLING_EVERY || time / mode.time < SAMPLE_LIMIT ||
           fail(error, "the run passes the limit of %d samples at %s: give a longer --every", SAMPLE_LIMIT,
                quantity_rounded(QUANTITY_TIME, SAMPLE_LIMIT * mode.time).text);
}

static bool take_sample(void *context, const struct frame *frame, const struct sim *sim, struct error *error)
{
    struct recorder *recorder = context;
    struct recording *recording = recorder->recording;
    if (!check_sample_limit(recorder, frame->time, error)) {
        error_prefix(error, "%s: ", recorder->replay.name);
        return false;
    }
    recording->until = frame->time;
    bool is_kept;
    return keep_if_new(recorder, frame, true, &is_kept, error) && show_watcher(recorder, frame, sim, error);
}

static bool finish_samples(struct recorder *recorder, struct error *error)
{
    struct sim *sim = recorder->replay.sim;
    const sim_time step = recorder->recording->mode.time;
    const sim_time end = later(sim_now(sim), recorder->recording->mode.at_least);
    const sim_time last = later(scale_up(end, 1, step) * step, recorder->at_least_until);
    if (!check_sample_limit(recorder, last, error)) {
        error_prefix(error, "%s: ", recorder->replay.name);
        return false;
    }
    recorder->sampler.schedule.to.offset = last - sim_now(sim);
    return sampler_finish(&recorder->sampler, sim, error);
}

/* ---- Settled pictures ---- */

static void take_picture(struct recorder *recorder, const struct sim *sim, bool is_needed)
{
    const struct frame frame = {sim_board(sim), recorder->nanoamps, sim_now(sim), 0};
    sim_levels(sim, recorder->nanoamps);
    bool is_kept;
    recorder->has_failed = recorder->has_failed ||
                           !keep_if_new(recorder, &frame, is_needed, &is_kept, &recorder->error) ||
                           (is_kept && !show_watcher(recorder, &frame, sim, &recorder->error));
    if (!recorder->blind_spot && effect_is_running(sim)) {
        recorder->blind_spot = BLIND_SPOT_EFFECT;
    }
    memcpy(recorder->glanced, recorder->nanoamps, frame.board->led_count * sizeof *recorder->glanced);
    memset(recorder->busy_changes, 0, frame.board->led_count);
}

static void take_settled_picture(struct observer *observer, struct sim *sim)
{
    take_picture(observer->context, sim, false);
}

static void glance(struct recorder *recorder, const struct sim *sim)
{
    recorder->next_glance = sim_now(sim) + GLANCE_INTERVAL;
    sim_levels(sim, recorder->nanoamps);
    for (size_t i = 0; i < sim_board(sim)->led_count; i++) {
        if (recorder->nanoamps[i] != recorder->glanced[i] && ++recorder->busy_changes[i] == BUSY_CHANGE_LIMIT) {
            recorder->blind_spot = effect_is_running(sim) ? BLIND_SPOT_EFFECT : BLIND_SPOT_BUSY_BUS;
        }
        recorder->glanced[i] = recorder->nanoamps[i];
    }
}

/* Other devices' traffic does not, or a sensor that is polled would keep every picture from settling. */
static bool unsettles(const struct board *board, const struct event *event)
{
    for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
        if (board_chip_at(board, event->transfer.messages[i].address) >= 0) {
            return true;
        }
    }
    return event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE || event->kind == EVENT_FAULT ||
           event->kind == EVENT_AUDIO;
}

static enum sink_status before_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct recorder *recorder = context;
    const sim_time start = later(sim_now(sim), event->has_time ? event->time : 0);
    if (!check_sample_limit(recorder, start + (event->kind == EVENT_WAIT ? event->duration : 0), error)) {
        return SINK_FAILED;
    }
    if (recorder->settling.wake_at != TIME_NEVER && unsettles(sim_board(sim), event)) {
        if (start >= recorder->settling.wake_at) {
            sim_run_through(sim, recorder->settling.wake_at);
        } else if (!recorder->blind_spot && sim_now(sim) >= recorder->next_glance) {
            glance(recorder, sim);
        }
        recorder->settling.wake_at = TIME_NEVER;
    }
    return SINK_MORE;
}

static enum sink_status after_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct recorder *recorder = context;
    const struct mode mode = recorder->recording->mode;
    const bool is_mark = mode.sampling == SAMPLING_SETTLED && event->kind == EVENT_MARK;
    if (is_mark && recorder->ignores_marks) {
        recorder->has_ignored_marks = true;
    } else if (is_mark) {
        take_picture(recorder, sim, true);
        if (!recorder->has_failed && !recording_add_mark(recorder->recording, event->text, event->line, error)) {
            return SINK_FAILED;
        }
    } else if (mode.sampling == SAMPLING_SETTLED && unsettles(sim_board(sim), event)) {
        recorder->settling.wake_at = sim_now(sim) + mode.time;
    }
    return recorder->has_failed || recorder->sampler.has_failed ? SINK_ENOUGH : SINK_MORE;
}

/* ---- The run ---- */

static bool begin_run(void *context, struct sim *sim, struct error *error)
{
    struct recorder *recorder = context;
    const struct mode mode = recorder->recording->mode;
    recorder->recording->name = recorder->replay.name;
    if (!recording_take_leds(recorder->recording, sim_board(sim), error) ||
        (recorder->begin && !recorder->begin(recorder->watcher.context, sim_board(sim), error))) {
        return false;
    }
    recorder->settling = (struct observer){.context = recorder, .wake_at = TIME_NEVER, .wake = take_settled_picture};
    if (mode.sampling == SAMPLING_SETTLED) {
        sim_observe(sim, &recorder->settling);
        return true;
    }
    recorder->sampler.schedule = (struct schedule){.to.from_end = true, .step = mode.time};
    recorder->sampler.sink = (struct frame_sink){take_sample, recorder};
    return sampler_begin(&recorder->sampler, sim, error);
}

static bool has_same_parts(const struct setup *a, const struct setup *b)
{
    bool is_same = a->count == b->count;
    for (size_t i = 0; is_same && i < a->count; i++) {
        is_same = a->items[i].kind == b->items[i].kind && strcmp(a->items[i].spec, b->items[i].spec) == 0;
    }
    return is_same;
}

static bool note_setup(struct recording *recording, const struct replay *replay, const char *path,
                       const struct replay_options *options, struct error *error)
{
    recording->setup = replay->setup;
    recording->setup_is_from_options = options->setup.count > 0;
    const bool is_fallback = options->fallback && has_same_parts(options->fallback, &replay->setup);
    return recording->setup_is_from_options || is_fallback || resolve_board_paths(&recording->setup, path, error);
}

bool recorder_run(struct recorder *recorder, const char *path, const struct replay_options *options,
                  struct error *error)
{
    const struct replay_hooks hooks = {recorder, recorder->findings, begin_run, before_event, after_event};
    if (!replay_run(&recorder->replay, path, options, &hooks, error) ||
        !note_setup(recorder->recording, &recorder->replay, path, options, error)) {
        return false;
    }
    sim_finish(recorder->replay.sim);
    if (recorder->recording->mode.sampling == SAMPLING_EVERY) {
        return finish_samples(recorder, error);
    }
    take_picture(recorder, recorder->replay.sim, true);
    return !recorder->has_failed || fail(error, "%s", recorder->error.text);
}

void recorder_release(struct recorder *recorder)
{
    replay_close(&recorder->replay);
    sampler_release(&recorder->sampler);
}
