/* is31sim-window: the program that `is31sim view` becomes. */
#include "frontend/cli/signals.h"
#include "frontend/window/feeds/feed.h"
#include "frontend/window/sdl/app.h"
#include "frontend/window/view_command.h"
#include "traces/io/wall_clock.h"

#include <inttypes.h>
#include <sys/stat.h>

#define FIRST_WAIT (300 * MILLISECOND)
#define SHORT_FILE_BYTES (1 << 20)

static bool is_soon_read(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 &&
           (stat(path, &status) != 0 || (S_ISREG(status.st_mode) && status.st_size <= SHORT_FILE_BYTES));
}

/* A bad input is refused before a window appears, unless that takes long to find out. */
static bool open_input(struct viewer *viewer, const char *path, struct error *error)
{
    viewer_tick(viewer, wall_clock());
    viewer_open(viewer, path);
    const sim_time deadline = is_soon_read(path) ? TIME_NEVER : wall_clock() + FIRST_WAIT;
    while (viewer->loader.incoming && viewer->loader.incoming->state == FEED_RUNNING && wall_clock() < deadline) {
        SDL_Delay(1);
    }
    if (viewer->loader.incoming && viewer->loader.incoming->state == FEED_FAILED) {
        viewer_tick(viewer, wall_clock());
    }
    *error = viewer->problem;
    return !viewer->has_problem;
}

static bool listen_for_drivers(struct viewer *viewer, const struct arguments *arguments, struct error *error)
{
    struct feed *feed = live_feed_open(arguments, app_wake, error);
    if (feed) {
        viewer_show(viewer, feed);
    }
    return feed != NULL;
}

static void print_stats(const struct frame_stats *stats, sim_time elapsed)
{
    tell_user("%" PRIu64 " frames in %s; each took %s on average and %s at most; %" PRIu64 " took over 1/60 s",
              stats->count, quantity_rounded(QUANTITY_TIME, elapsed).text,
              quantity_rounded(QUANTITY_TIME, stats->total / later(stats->count, 1)).text,
              quantity_rounded(QUANTITY_TIME, stats->longest).text, stats->late);
}

static bool run_window(struct app *app, const struct arguments *arguments, const struct view_options *options,
                       struct error *error)
{
    app->viewer->has_destination = options->has_moment;
    app->viewer->destination = options->moment;
    if (!screen_connect(error) ||
        (arguments->operand_count > 0 && !open_input(app->viewer, arguments->operands[0], error)) ||
        !screen_open(&app->screen, options, error) || !screen_measure(&app->screen, &app->scene, error)) {
        return false;
    }
    catch_stop_signals();
    app_allow_waking(true);
    const sim_time start = wall_clock();
    if ((options->is_live && !listen_for_drivers(app->viewer, arguments, error)) || !app_run(app, error)) {
        return false;
    }
    if (options->prints_stats) {
        print_stats(&app->stats, wall_clock() - start);
    }
    /* An input that turned out bad once the window was open. */
    const struct feed *feed = app->viewer->feed;
    *error = app->viewer->problem;
    return feed ? feed->state != FEED_FAILED : !app->viewer->has_problem || arguments->operand_count == 0;
}

int view_run(const struct arguments *arguments)
{
    static struct app app;
    struct view_options options;
    struct error error;
    if (!view_options_read(&options, arguments, &error)) {
        return print_error(&error);
    }
    options.viewer.wake = app_wake;
    app.viewer = viewer_create(&options.viewer);
    if (!app.viewer) {
        error_set(&error, "out of memory");
        return print_error(&error);
    }
    const bool is_fine = run_window(&app, arguments, &options, &error);
    app_allow_waking(false);
    screen_close(&app.screen);
    const int status = viewer_destroy(app.viewer);
    return is_fine ? status : print_error(&error);
}

int main(int argc, char **argv)
{
    return command_main(&view_command, argv + (argc > 0 ? 1 : 0));
}
