#include "frontend/window/state/run.h"

#include <stdlib.h>

#define SNAPSHOT_BYTES (32U << 20)
/* How far the timeline grows past the input's end: for a breath or a movie, and for watching the scan. */
#define EFFECT_TIME (10 * SECOND)
#define SCAN_TIME (10 * MILLISECOND)

static const double speeds[] = {1e-6, 1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 20, 100};

struct run *run_create(struct feed *feed, const enum severity *severities)
{
    struct run *run = calloc(1, sizeof *run);
    if (!run) {
        return NULL;
    }
    *run = (struct run){.feed = feed, .board = feed->board, .speed = 1, .is_playing = true};
    run->is_following = feed->inject != NULL;
    run->history = history_create(run->board, feed->power_on, feed->spool, SNAPSHOT_BYTES);
    run->overview = run->history ? overview_create(run->history, severities) : NULL;
    bool is_whole = run->overview != NULL;
    for (size_t i = 0; is_whole && i < READER_COUNT; i++) {
        is_whole = playhead_open(&run->heads[i], run->history, (struct finding_sink){0});
    }
    if (!is_whole) {
        run_destroy(run);
        return NULL;
    }
    return run;
}

void run_destroy(struct run *run)
{
    if (run) {
        for (size_t i = 0; i < READER_COUNT; i++) {
            playhead_close(&run->heads[i]);
        }
        overview_destroy(run->overview);
        history_destroy(run->history);
        free(run);
    }
}

static void lengthen_to(struct run *run, sim_time time)
{
    run->length = earlier(later(run->length, time), TIME_LIMIT);
}

bool run_catch_up(struct run *run)
{
    const bool has_more = overview_continue(run->overview, run->feed->state != FEED_RUNNING);
    lengthen_to(run, run->overview->reach);
    if (run->overview->is_finished && !run->is_complete) {
        const bool has_effect = sim_next_change(run->overview->playhead.sim) != TIME_NEVER;
        run->is_complete = true;
        run->input_end = run->overview->reach;
        lengthen_to(run, run->input_end + (has_effect ? EFFECT_TIME : SETTLE_TIME));
    }
    return has_more;
}

const struct sim *run_present(struct run *run)
{
    return playhead_look_at(&run->heads[READS_PRESENT], run->now);
}

bool run_shows_scan(const struct run *run)
{
    return run->speed <= SCAN_SPEED || run->was_stepped_by_slot;
}

/* At the end of a complete run: makes room to play on, if there is more to see. */
static bool extend(struct run *run)
{
    const sim_time before = run->length;
    if (sim_next_change(run_present(run)) != TIME_NEVER) {
        lengthen_to(run, before + later(EFFECT_TIME, (before - run->input_end) / 2));
    } else if (run->speed <= SCAN_SPEED) {
        lengthen_to(run, before + SCAN_TIME);
    }
    return run->length > before;
}

void run_play(struct run *run, sim_time elapsed)
{
    if (!run->is_playing) {
        return;
    }
    run->owed_ns += (double)elapsed * run->speed;
    const sim_time whole = (sim_time)run->owed_ns;
    /* Time spent waiting for a pipe stays owed. Or the window would play the silence again, and lag for good. */
    if (run->now < run->length || run->is_complete) {
        run->owed_ns -= (double)whole;
    }
    run->now = run->is_following ? run->length : earlier(run->now + whole, run->length);
    if (run->now < run->length) {
        return;
    }
    if (!run->is_complete) {
        run->is_following = run->feed->inject && run->speed >= 1;
    } else if (run->loops) {
        run->now = 0;
    } else {
        run->is_following = false;
        run->is_playing = extend(run);
    }
}

bool run_is_moving(const struct run *run)
{
    return run->is_playing && (run->now < run->length || run->is_complete);
}

void run_go_to(struct run *run, sim_time time)
{
    if (run->is_complete) {
        lengthen_to(run, time);
    }
    run->now = earlier(time, run->length);
    run->owed_ns = 0;
    run->is_following = false;
}

void run_toggle_playing(struct run *run)
{
    run->is_playing = !run->is_playing;
    run->owed_ns = 0;
    run->is_following = false;
    run->was_stepped_by_slot = false;
    if (run->is_playing && run->is_complete && run->now == run->length && !extend(run)) {
        run->now = 0;
    }
}

void run_change_speed(struct run *run, enum direction direction)
{
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        const double speed = speeds[direction == FORWARD ? i : COUNT_OF(speeds) - 1 - i];
        if (direction == FORWARD ? speed > run->speed : speed < run->speed) {
            run->speed = speed;
            run->is_following = false;
            return;
        }
    }
}

static sim_time find_step(struct run *run, enum step_kind kind, size_t chip, enum direction direction)
{
    struct playhead *playhead = &run->heads[READS_PRESENT];
    switch (kind) {
    case STEP_TRANSFER:
        return step_by_transfer(playhead, run->now, direction);
    case STEP_SLOT:
        return step_by_slot(playhead, chip, run->now, direction);
    case STEP_PICTURE:
        return step_by_picture(playhead, run->now, direction);
    default:
        return step_by_landmark(run->overview, run->now, direction);
    }
}

bool run_step(struct run *run, enum step_kind kind, size_t chip, enum direction direction)
{
    const sim_time time = find_step(run, kind, chip, direction);
    run->is_playing = false;
    run->is_following = false;
    if (time == TIME_NEVER) {
        return false;
    }
    run_go_to(run, time);
    run->was_stepped_by_slot = kind == STEP_SLOT;
    return true;
}

bool run_edit(struct run *run, const struct event *event, struct error *error)
{
    if (run->feed->inject) {
        run->speed = 1;
        run->is_playing = run->is_following = true;
        run->was_stepped_by_slot = false;
        return run->feed->inject(run->feed, event, error);
    }
    if (!playhead_insert(&run->heads[READS_PRESENT], event, &run->now, error)) {
        return false;
    }
    lengthen_to(run, run->now);
    return true;
}
