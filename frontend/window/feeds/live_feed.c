#include "frontend/window/feeds/feed.h"

#include "frontend/live/socket/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How often the present is published while an effect runs, and while nothing moves. */
#define BUSY_TICK (4 * MILLISECOND)
#define QUIET_TICK (100 * MILLISECOND)

struct live_feed {
    struct feed feed;
    struct server *server;
    int injections[2]; /* a pipe from the viewer, which closes it to end the thread */
};

/* Small enough for a pipe to pass whole. */
struct injection {
    enum injection_kind { INJECT_EVENT, INJECT_KEY_DOWN, INJECT_KEY_UP } kind;
    size_t led; /* of a key */
    struct event event;
    char text[LED_LABEL_SIZE];
};

static bool publish_board(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct live_feed *live = context;
    live->feed.board = sim_board(sim);
    feed_notify(&live->feed);
    return true;
}

static void keep_event(void *context, struct sim *sim, const struct event *event)
{
    struct feed *feed = context;
    if (feed->state == FEED_RUNNING && !spool_append(feed->spool, event, event->time, sim_now(sim), &feed->error)) {
        feed_end(feed, FEED_FAILED);
    }
    feed_notify(feed);
}

/* Returns the time until the next call. If only the clock has moved, the window hears once a second. */
static sim_time publish_present(struct live_feed *live)
{
    const struct sim *sim = server_sim(live->server);
    if (!sim || live->feed.state != FEED_RUNNING) {
        return QUIET_TICK;
    }
    const sim_time before = spool_extent(live->feed.spool).duration;
    const bool has_effect = sim_next_change(sim) != TIME_NEVER;
    const sim_time present = server_present(live->server);
    spool_idle_until(live->feed.spool, present);
    if (present != before && (has_effect || present / SECOND != before / SECOND)) {
        feed_notify(&live->feed);
    }
    return has_effect ? BUSY_TICK : QUIET_TICK;
}

/* False once the viewer has closed the pipe. */
static bool apply_injections(struct live_feed *live)
{
    struct injection injection;
    ssize_t size = 0;
    while ((size = read(live->injections[0], &injection, sizeof injection)) == (ssize_t)sizeof injection) {
        struct error error;
        injection.event.text = injection.event.text ? injection.text : NULL;
        if (injection.kind != INJECT_EVENT) {
            server_press(live->server, injection.led, injection.kind == INJECT_KEY_DOWN);
        } else if (!server_apply(live->server, &injection.event, &error)) {
            tell_user("%s", error.text);
        }
    }
    return size != 0;
}

static void *serve(void *context)
{
    struct live_feed *live = context;
    while (apply_injections(live)) {
        server_serve(live->server, publish_present(live));
    }
    return NULL;
}

static bool inject(struct feed *feed, const struct event *event, struct error *error)
{
    struct injection injection = {.event = *event};
    text_copy(injection.text, sizeof injection.text, event->text ? event->text : "");
    return write(((struct live_feed *)feed)->injections[1], &injection, sizeof injection) > 0 ||
           fail(error, "cannot reach the live run: %s", strerror(errno));
}

static bool press_key(struct feed *feed, size_t led, bool is_down)
{
    const struct injection injection = {.kind = is_down ? INJECT_KEY_DOWN : INJECT_KEY_UP, .led = led};
    return write(((struct live_feed *)feed)->injections[1], &injection, sizeof injection) > 0;
}

static int finish(struct live_feed *live)
{
    const int status = live->server ? server_finish(live->server) : STATUS_FINE;
    close(live->injections[0]);
    spool_destroy(live->feed.spool);
    free(live);
    return status;
}

static int close_live(struct feed *feed)
{
    struct live_feed *live = (struct live_feed *)feed;
    close(live->injections[1]);
    pthread_join(feed->thread, NULL);
    return finish(live);
}

static bool start(struct live_feed *live, const struct arguments *arguments, wake_callback wake, struct error *error)
{
    struct server_options options;
    if (!server_options_read(&options, arguments, "live", TIME_REAL, error) ||
        !feed_init(&live->feed, "", arguments->replay.setup.power_on, wake, error)) {
        return false;
    }
    const struct live_hooks hooks = {.context = live, .begin = publish_board, .applied = keep_event};
    live->server = server_open(&options, &hooks, error);
    if (!live->server) {
        return false;
    }
    text_copy(live->feed.name, sizeof live->feed.name, server_address(live->server));
    server_watch(live->server, live->injections[0]);
    server_announce(live->server, stdout);
    return feed_start(&live->feed, serve, error);
}

struct feed *live_feed_open(const struct arguments *arguments, wake_callback wake, struct error *error)
{
    struct live_feed *live = calloc(1, sizeof *live);
    if (!live || pipe2(live->injections, O_CLOEXEC | O_NONBLOCK) != 0) {
        error_set(error, "cannot listen: %s", strerror(errno));
        free(live);
        return NULL;
    }
    live->feed.inject = inject;
    live->feed.press_key = press_key;
    live->feed.close = close_live;
    if (!start(live, arguments, wake, error)) {
        close(live->injections[1]);
        finish(live);
        return NULL;
    }
    return &live->feed;
}
