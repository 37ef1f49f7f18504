/* Where a run comes from: a thread that fills a spool, so that the window never waits for a file, and a live
 * driver never waits for the window. */
#ifndef FRONTEND_WINDOW_FEEDS_FEED_H
#define FRONTEND_WINDOW_FEEDS_FEED_H

#include "frontend/cli/command.h"
#include "frontend/window/timeline/spool.h"
#include "sim/board.h"
#include "traces/replay/replay.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>

enum feed_state { FEED_RUNNING, FEED_ENDED, FEED_FAILED };

/* Called from the feed's thread when `has_news` becomes true. */
typedef void (*wake_callback)(void);

struct feed {
    char name[PATH_MAX];
    struct power_on power_on;
    struct spool *spool;
    const struct board *_Atomic board; /* NULL until the chips are known */
    _Atomic enum feed_state state;
    struct error error; /* once it has failed */
    atomic_bool has_news;
    wake_callback wake; /* may be NULL */
    pthread_t thread;
    /* Only for a live run: hands over an event, to be applied at the present. */
    bool (*inject)(struct feed *feed, const struct event *event, struct error *error);
    /* Only for a live run: tells the driver that the key with that LED went down or up. */
    bool (*press_key)(struct feed *feed, size_t led, bool is_down);
    /* Frees the feed, its board and its spool. Returns the exit status that its ending calls for. */
    int (*close)(struct feed *feed);
};

/* These four are for the two kinds of feed, whose openers follow. */

bool feed_init(struct feed *feed, const char *name, struct power_on power_on, wake_callback wake, struct error *error);
bool feed_start(struct feed *feed, void *(*work)(void *feed), struct error *error);
void feed_notify(struct feed *feed);
void feed_end(struct feed *feed, enum feed_state state);

/* Starts reading a file of any format, or standard input as it arrives. A file that cannot be read makes the feed fail
 * later; NULL is for a lack of resources. */
struct feed *file_feed_open(const char *path, const struct replay_options *options, wake_callback wake,
                            struct error *error);

/* Starts listening as the command line asks, and says so on standard output. The feed is named after its address. */
struct feed *live_feed_open(const struct arguments *arguments, wake_callback wake, struct error *error);

#endif
