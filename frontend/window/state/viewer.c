#include "frontend/window/state/viewer.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define REMARK_TIME (3 * SECOND)

struct viewer *viewer_create(const struct viewer_options *options)
{
    struct viewer *viewer = calloc(1, sizeof *viewer);
    if (viewer) {
        viewer->options = *options;
        viewer->loader = (struct loader){.options = options->replay, .wake = options->wake};
        viewer->page = SIZE_MAX;
        viewer->plot_span = 8 * SECOND;
        viewer->scope_span = 2 * MILLISECOND;
    }
    return viewer;
}

static int drop_feed(struct viewer *viewer)
{
    struct feed *feed = viewer->feed;
    if (viewer->run) {
        viewer->options.speed = viewer->run->speed;
    }
    run_destroy(viewer->run);
    renderer_destroy(viewer->renderer);
    image_destroy(&viewer->picture);
    viewer->plot = (struct plot){0};
    viewer->log.count = 0;
    viewer->run = NULL;
    viewer->renderer = NULL;
    viewer->feed = NULL;
    return feed ? feed->close(feed) : 0;
}

int viewer_destroy(struct viewer *viewer)
{
    loader_close(&viewer->loader);
    const int status = drop_feed(viewer);
    free(viewer);
    return status;
}

void viewer_remark(struct viewer *viewer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    (void)vsnprintf(viewer->remark, sizeof viewer->remark, format, values);
    va_end(values);
    viewer->remark_until = viewer->clock + REMARK_TIME;
}

void viewer_open(struct viewer *viewer, const char *path)
{
    if (viewer->feed && viewer->feed->inject) {
        viewer_remark(viewer, "This window shows a live run. Open the file in another.");
    } else if (!loader_open(&viewer->loader, path, viewer->clock, &viewer->problem)) {
        viewer->has_problem = true;
    }
}

void viewer_show(struct viewer *viewer, struct feed *feed)
{
    const struct run *old = viewer->run;
    if (old && strcmp(feed->name, viewer->feed->name) == 0) {
        /* Whoever edits a trace while looking at one moment of it wants to see that moment again. */
        viewer->has_destination = !old->is_playing && old->now < old->length;
        viewer->destination = (struct moment){.offset = old->now};
        viewer_remark(viewer, "Reloaded");
    } else if (old) {
        viewer->has_destination = false;
        viewer->is_lamp_pinned = false;
    }
    drop_feed(viewer);
    viewer->feed = feed;
    viewer->has_problem = false;
    viewer->timeline_span = 0;
}

const struct lamp *viewer_lamp(const struct viewer *viewer)
{
    const struct lamps *lamps = renderer_lamps(viewer->renderer);
    return viewer->lamp < lamps->count ? &lamps->items[viewer->lamp] : NULL;
}

static void start_run(struct viewer *viewer)
{
    viewer->renderer = renderer_create(viewer->feed->board);
    viewer->run = viewer->renderer ? run_create(viewer->feed, viewer->options.severities) : NULL;
    if (!viewer->run) {
        drop_feed(viewer);
        viewer->has_problem = true;
        error_set(&viewer->problem, "out of memory");
        return;
    }
    renderer_set_gain(viewer->renderer, viewer->options.gain);
    viewer->run->speed = viewer->options.speed;
    viewer->run->is_following = viewer->run->is_following && viewer->run->speed >= 1;
    viewer->run->loops = viewer->options.loops;
    viewer->run->is_playing = !viewer->has_destination;
    viewer->chip = viewer->chip < viewer->run->board->chip_count ? viewer->chip : 0;
    viewer->lamp = viewer_lamp(viewer) ? viewer->lamp : 0;
    viewer->is_catching_up = true;
}

static bool take_feeds(struct viewer *viewer)
{
    struct feed *feed = NULL;
    const enum load_outcome outcome = loader_poll(&viewer->loader, viewer->clock, &feed, &viewer->problem);
    if (outcome == LOAD_READY) {
        viewer_show(viewer, feed);
    } else if (outcome == LOAD_FAILED) {
        viewer->has_problem = true;
    }
    const bool has_news = viewer->feed && atomic_exchange(&viewer->feed->has_news, false);
    if (viewer->feed && !viewer->run && viewer->feed->board) {
        start_run(viewer);
    }
    if (has_news && viewer->feed && viewer->feed->state == FEED_FAILED) {
        viewer->problem = viewer->feed->error;
        viewer->has_problem = true;
    }
    viewer->is_catching_up = viewer->run && (viewer->is_catching_up || has_news);
    return has_news || outcome != LOAD_NOTHING;
}

static void approach_destination(struct viewer *viewer)
{
    struct run *run = viewer->run;
    const struct moment at = viewer->destination;
    if (viewer->has_destination && (run->is_complete || (!at.from_end && at.offset <= run->length))) {
        run_go_to(run, moment_time(at, run->input_end));
        viewer->has_destination = false;
    }
}

bool viewer_tick(struct viewer *viewer, sim_time clock)
{
    const sim_time elapsed = viewer->run && viewer->run->is_playing ? clock - viewer->clock : 0;
    const struct feed *shown = viewer->feed;
    const bool remark_ends = viewer->clock < viewer->remark_until && clock >= viewer->remark_until;
    viewer->clock = clock;
    bool has_changed = take_feeds(viewer) || remark_ends;
    struct run *run = viewer->run;
    if (run) {
        has_changed = has_changed || run_is_moving(run) || viewer->is_catching_up;
        viewer->is_catching_up = run_catch_up(run);
        approach_destination(viewer);
        run_play(run, viewer->feed == shown ? elapsed : 0);
    }
    return has_changed;
}

bool viewer_is_busy(const struct viewer *viewer)
{
    return viewer->is_catching_up || (viewer->run && run_is_moving(viewer->run));
}
