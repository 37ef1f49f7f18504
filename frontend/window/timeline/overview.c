#include "frontend/window/timeline/overview.h"

#include <stdlib.h>
#include <string.h>

#define SLICE_BYTES 16384

static void start_again(struct overview *overview)
{
    playhead_go_to(&overview->playhead, (struct position){0});
    finding_log_init(&overview->findings, overview->severities);
    overview->is_finished = false;
    overview->mark_count = 0;
    overview->bin_width = 64;
    memset(overview->busy, 0, sizeof overview->busy);
}

struct overview *overview_create(struct history *history, const enum severity *severities)
{
    struct overview *overview = calloc(1, sizeof *overview);
    if (!overview) {
        return NULL;
    }
    overview->severities = severities;
    if (!playhead_open(&overview->playhead, history, finding_log_sink(&overview->findings))) {
        overview_destroy(overview);
        return NULL;
    }
    start_again(overview);
    return overview;
}

void overview_destroy(struct overview *overview)
{
    if (overview) {
        playhead_close(&overview->playhead);
        free(overview);
    }
}

static sim_time overlap_with_bin(const struct overview *overview, size_t bin, sim_time from, sim_time until)
{
    return earlier(until, (bin + 1) * overview->bin_width) - later(from, bin * overview->bin_width);
}

static void add_busy_time(struct overview *overview, sim_time from, sim_time until)
{
    while (until / overview->bin_width >= OVERVIEW_BINS) {
        for (size_t i = 0; i < OVERVIEW_BINS; i++) {
            overview->busy[i] = i < OVERVIEW_BINS / 2 ? overview->busy[2 * i] + overview->busy[2 * i + 1] : 0;
        }
        overview->bin_width *= 2;
    }
    for (size_t bin = from / overview->bin_width; bin * overview->bin_width < until; bin++) {
        overview->busy[bin] += overlap_with_bin(overview, bin, from, until);
    }
}

float overview_bus_load(const struct overview *overview, sim_time from, sim_time until)
{
    if (until <= from) {
        return 0;
    }
    float busy = 0;
    for (size_t bin = from / overview->bin_width; bin < OVERVIEW_BINS && bin * overview->bin_width < until; bin++) {
        busy += (float)overview->busy[bin] * (float)overlap_with_bin(overview, bin, from, until) /
                (float)overview->bin_width;
    }
    return busy / (float)(until - from);
}

static void take_note(struct overview *overview, const struct spooled_event *spooled)
{
    if (spooled->event.kind == EVENT_TRANSFER) {
        add_busy_time(overview, spooled->event.time, spooled->end);
    } else if (spooled->event.kind == EVENT_MARK && overview->mark_count < OVERVIEW_MAX_MARKS) {
        struct timeline_mark *mark = &overview->marks[overview->mark_count++];
        mark->time = spooled->event.time;
        text_copy(mark->name, sizeof mark->name, spooled->event.text);
    }
    overview->reach = later(overview->reach, spooled->end);
}

bool overview_continue(struct overview *overview, bool has_ended)
{
    struct playhead *playhead = &overview->playhead;
    if (playhead->version != playhead->history->version) {
        start_again(overview);
    }
    const struct spool_extent extent = spool_extent(playhead->history->spool);
    for (const spool_place limit = playhead->position.place + SLICE_BYTES; playhead->position.place < limit;) {
        const struct spooled_event *spooled = playhead_step(playhead);
        if (!spooled) {
            overview->reach = later(overview->reach, extent.duration);
            if (has_ended && !overview->is_finished) {
                sim_run_to(playhead->sim, extent.duration);
                sim_finish(playhead->sim);
                overview->is_finished = true;
            }
            return false;
        }
        take_note(overview, spooled);
        playhead_leave_snapshot(playhead);
    }
    return true;
}
