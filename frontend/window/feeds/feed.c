#include "frontend/window/feeds/feed.h"

#include <string.h>

bool feed_init(struct feed *feed, const char *name, struct power_on power_on, wake_callback wake, struct error *error)
{
    text_copy(feed->name, sizeof feed->name, name);
    feed->power_on = power_on;
    feed->wake = wake;
    feed->spool = spool_create(error);
    return feed->spool != NULL;
}

bool feed_start(struct feed *feed, void *(*work)(void *feed), struct error *error)
{
    const int problem = pthread_create(&feed->thread, NULL, work, feed);
    return problem == 0 || fail(error, "cannot start a thread: %s", strerror(problem));
}

void feed_notify(struct feed *feed)
{
    if (!feed->has_news) {
        feed->has_news = true;
        if (feed->wake) {
            feed->wake();
        }
    }
}

void feed_end(struct feed *feed, enum feed_state state)
{
    feed->state = state;
    feed_notify(feed);
}
