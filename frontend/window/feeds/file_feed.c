#include "frontend/window/feeds/feed.h"

#include <stdlib.h>

struct file_feed {
    struct feed feed;
    struct replay_options options;
    struct replay replay; /* owns the board and the sound clips */
    sim_time start;       /* of the event being applied */
    atomic_int owners;    /* the thread and the viewer. A thread that waits on a pipe cannot be joined. */
};

static void release(struct file_feed *file)
{
    if (atomic_fetch_sub(&file->owners, 1) == 1) {
        replay_close(&file->replay);
        spool_destroy(file->feed.spool);
        free(file);
    }
}

static bool publish_board(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct feed *feed = context;
    feed->board = sim_board(sim);
    feed_notify(feed);
    return true;
}

static enum sink_status note_start(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    (void)error;
    struct file_feed *file = context;
    file->start = sim_event_start(sim, event);
    return file->owners == 1 ? SINK_ENOUGH : SINK_MORE;
}

static enum sink_status keep_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct file_feed *file = context;
    if (!spool_append(file->feed.spool, event, file->start, sim_now(sim), error)) {
        return SINK_FAILED;
    }
    if (file->owners > 1) {
        feed_notify(&file->feed);
    }
    return SINK_MORE;
}

static void *read_file(void *context)
{
    struct file_feed *file = context;
    const struct replay_hooks hooks = {
        .context = file, .begin = publish_board, .before = note_start, .after = keep_event};
    const bool is_read = replay_run(&file->replay, file->feed.name, &file->options, &hooks, &file->feed.error);
    if (file->owners > 1) {
        feed_end(&file->feed, is_read ? FEED_ENDED : FEED_FAILED);
    }
    release(file);
    return NULL;
}

static int close_file(struct feed *feed)
{
    if (feed->state == FEED_RUNNING) {
        pthread_detach(feed->thread);
    } else {
        pthread_join(feed->thread, NULL);
    }
    release((struct file_feed *)feed);
    return 0;
}

struct feed *file_feed_open(const char *path, const struct replay_options *options, wake_callback wake,
                            struct error *error)
{
    struct file_feed *file = calloc(1, sizeof *file);
    if (!file) {
        error_set(error, "out of memory");
        return NULL;
    }
    file->options = *options;
    file->options.input.notices.progress = NULL; /* the timeline shows it */
    file->owners = 2;
    file->feed.close = close_file;
    if (!feed_init(&file->feed, path, options->setup.power_on, wake, error) ||
        !feed_start(&file->feed, read_file, error)) {
        spool_destroy(file->feed.spool);
        free(file);
        return NULL;
    }
    return &file->feed;
}
