#include "frontend/window/sources/live_source.h"

#include "frontend/live/socket/live_findings.h"
#include "frontend/live/socket/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* How often the present is published while an effect runs, and while nothing moves. */
#define BUSY_TICK (4 * MILLISECOND)
#define QUIET_TICK (100 * MILLISECOND)

struct live_source {
    struct source source;
    struct server *server;
    int requests[2]; /* a pipe from the viewer, which closes it to end the thread */
    struct live_findings findings;
};

/* Small enough for a pipe to pass whole. */
struct request {
    struct event event;
    char text[LED_LABEL_SIZE];
};

static bool publish_board(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct live_source *live = context;
    live->source.board = sim_board(sim);
    source_announce_news(&live->source);
    return true;
}

static void keep_event(void *context, struct sim *sim, const struct event *event)
{
    struct source *source = context;
    if (source->state == SOURCE_RUNNING &&
        !spool_append(source->spool, event, event->time, sim_now(sim), &source->error)) {
        source_end(source, SOURCE_FAILED);
    }
    source_announce_news(source);
}

/* Returns how long to serve before doing so again. A clock that alone has moved is news once a second. */
static sim_time publish_present(struct live_source *live)
{
    const struct sim *sim = server_sim(live->server);
    if (!sim || live->source.state != SOURCE_RUNNING) {
        return QUIET_TICK;
    }
    const sim_time before = spool_extent(live->source.spool).duration;
    const bool has_effect = sim_next_change(sim) != TIME_NEVER;
    spool_idle_until(live->source.spool, sim_now(sim));
    if (sim_now(sim) != before && (has_effect || sim_now(sim) / SECOND != before / SECOND)) {
        source_announce_news(&live->source);
    }
    return has_effect ? BUSY_TICK : QUIET_TICK;
}

/* False once the viewer has closed the pipe. */
static bool apply_requests(struct live_source *live)
{
    struct request request;
    ssize_t size = 0;
    while ((size = read(live->requests[0], &request, sizeof request)) == (ssize_t)sizeof request) {
        struct error error;
        request.event.text = request.event.text ? request.text : NULL;
        if (!server_apply(live->server, &request.event, &error)) {
            tell_user("%s", error.text);
        }
    }
    return size != 0;
}

static void *serve(void *context)
{
    struct live_source *live = context;
    while (apply_requests(live)) {
        server_serve(live->server, publish_present(live));
    }
    return NULL;
}

static bool inject(struct source *source, const struct event *event, struct error *error)
{
    struct request request = {.event = *event};
    text_copy(request.text, sizeof request.text, event->text ? event->text : "");
    return write(((struct live_source *)source)->requests[1], &request, sizeof request) > 0 ||
           fail(error, "cannot reach the live run: %s", strerror(errno));
}

static int finish(struct live_source *live)
{
    struct error error;
    const bool is_saved = !live->server || server_close(live->server, &error);
    const enum exit_status status = live->findings.log ? live_findings_close(&live->findings) : STATUS_FINE;
    close(live->requests[0]);
    spool_destroy(live->source.spool);
    free(live);
    return is_saved ? (int)status : print_error(&error);
}

static int close_live(struct source *source)
{
    struct live_source *live = (struct live_source *)source;
    close(live->requests[1]);
    pthread_join(source->thread, NULL);
    return finish(live);
}

static bool start(struct live_source *live, const struct arguments *arguments, news_bell bell, struct error *error)
{
    struct server_options options;
    if (!server_options_read(&options, arguments, TIME_REAL, error) ||
        !live_findings_open(&live->findings, arguments, "live", error) ||
        !source_init(&live->source, "", arguments->replay.setup.power_on, bell, error)) {
        return false;
    }
    const struct live_hooks hooks = {.context = live,
                                     .findings = live_findings_sink(&live->findings),
                                     .begin = publish_board,
                                     .applied = keep_event};
    live->server = server_open(&options, &hooks, error);
    if (!live->server) {
        return false;
    }
    text_copy(live->source.name, sizeof live->source.name, server_address(live->server));
    server_watch(live->server, live->requests[0]);
    server_announce(live->server);
    return source_start(&live->source, serve, error);
}

struct source *live_source_open(const struct arguments *arguments, news_bell bell, struct error *error)
{
    struct live_source *live = calloc(1, sizeof *live);
    if (!live || pipe2(live->requests, O_CLOEXEC | O_NONBLOCK) != 0) {
        error_set(error, "cannot listen: %s", strerror(errno));
        free(live);
        return NULL;
    }
    live->source.inject = inject;
    live->source.close = close_live;
    if (!start(live, arguments, bell, error)) {
        close(live->requests[1]);
        finish(live);
        return NULL;
    }
    return &live->source;
}
