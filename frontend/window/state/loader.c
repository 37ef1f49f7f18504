#include "frontend/window/state/loader.h"

#include <string.h>
#include <sys/stat.h>

#define LONGEST_WAIT (300 * MILLISECOND)

static struct file_state state_of(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return (struct file_state){0};
    }
    return (struct file_state){status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

static bool is_same(struct file_state a, struct file_state b)
{
    return a.inode == b.inode && a.size == b.size && a.seconds == b.seconds && a.nanoseconds == b.nanoseconds;
}

void loader_close(struct loader *loader)
{
    if (loader->incoming) {
        loader->incoming->close(loader->incoming);
        loader->incoming = NULL;
    }
}

void loader_watch(struct loader *loader, const char *path)
{
    if (path != loader->watched) {
        text_copy(loader->watched, sizeof loader->watched, path);
    }
    loader->loaded = loader->seen = state_of(path);
}

bool loader_open(struct loader *loader, const char *path, sim_time clock, struct error *error)
{
    loader_close(loader);
    loader_watch(loader, path);
    loader->incoming = file_feed_open(path, loader->options, loader->wake, error);
    loader->incoming_since = clock;
    return loader->incoming != NULL;
}

static bool has_changed_and_rested(struct loader *loader, sim_time clock)
{
    if (loader->loaded.inode == 0 || clock < loader->seen_at + WATCH_PERIOD) {
        return false;
    }
    const struct file_state before = loader->seen;
    loader->seen = state_of(loader->watched);
    loader->seen_at = clock;
    return loader->seen.inode != 0 && is_same(loader->seen, before) && !is_same(loader->seen, loader->loaded);
}

enum load_outcome loader_poll(struct loader *loader, sim_time clock, struct feed **feed, struct error *error)
{
    if (has_changed_and_rested(loader, clock) && !loader_open(loader, loader->watched, clock, error)) {
        return LOAD_FAILED;
    }
    struct feed *incoming = loader->incoming;
    if (!incoming) {
        return LOAD_NOTHING;
    }
    const enum feed_state state = incoming->state;
    if (state == FEED_FAILED) {
        *error = incoming->error;
        loader_close(loader);
        return LOAD_FAILED;
    }
    if (!incoming->board || (state == FEED_RUNNING && clock < loader->incoming_since + LONGEST_WAIT)) {
        return LOAD_NOTHING;
    }
    *feed = incoming;
    loader->incoming = NULL;
    return LOAD_READY;
}
