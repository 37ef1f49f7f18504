/* Which feed the window shows. A file that is dropped or has changed takes over only once it has proved readable. */
#ifndef FRONTEND_WINDOW_STATE_LOADER_H
#define FRONTEND_WINDOW_STATE_LOADER_H

#include "frontend/window/feeds/feed.h"

/* Real time between two looks at the file. */
#define WATCH_PERIOD (250 * MILLISECOND)

struct file_state {
    uint64_t inode; /* 0 for anything but a regular file */
    int64_t size;
    int64_t seconds;
    int64_t nanoseconds;
};

struct loader {
    const struct replay_options *options;
    wake_callback wake;
    struct feed *incoming; /* or NULL */
    sim_time incoming_since;
    char watched[PATH_MAX];
    struct file_state loaded;
    struct file_state seen;
    sim_time seen_at;
};

/* Starts reading a file, and watches it from now on. `clock` is real time. */
bool loader_open(struct loader *loader, const char *path, sim_time clock, struct error *error);

/* Watches that file from now on, without reading it. */
void loader_watch(struct loader *loader, const char *path);
void loader_close(struct loader *loader);

enum load_outcome { LOAD_NOTHING, LOAD_READY, LOAD_FAILED };

/* Opens the watched file again once it has changed and come to rest. On LOAD_READY the caller owns `*feed`, whose
 * chips are known: it has been read to the end, or is too long to wait for. */
enum load_outcome loader_poll(struct loader *loader, sim_time clock, struct feed **feed, struct error *error);

#endif
