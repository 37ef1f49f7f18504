#include "frontend/live/socket/server.h"

#include "frontend/cli/signals.h"
#include "frontend/live/socket/link.h"
#include "frontend/live/socket/listener.h"
#include "frontend/live/socket/peer.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A client's turn ends after this many requests. */
#define TURN_LENGTH 32

/* A lone client is waited for in recv, which saves a poll for each request. Others are looked for this often. */
#define LONE_CLIENT_SLICE (4 * MILLISECOND)

/* In real time a reply waits until the bus has caught up, but no client can stop the others for longer than this. */
#define LONGEST_LEAD SECOND

/* How long, in real time, a client in mid-transfer may keep another waiting. */
#define LONGEST_OWNERSHIP SECOND

#define NO_OWNER (-1)

struct server {
    struct server_options options;
    struct listener listener;
    struct output_file saved;
    struct protocol protocol;
    int watched;
    int owner;               /* the descriptor of the client that is in mid-transfer */
    sim_time owner_deadline; /* on the wall clock; TIME_NEVER while no other client waits */
    sim_time origin;         /* the wall clock at the simulation's time 0 */
    bool has_origin;
    size_t peer_count;
    struct peer peers[SERVER_MAX_CLIENTS];
    struct live_bus bus;
};

/* In real time, brings the simulation up to the wall clock. */
static void keep_time(struct server *server)
{
    struct sim *sim = server->bus.sim;
    if (!server->protocol.is_real_time || !sim) {
        return;
    }
    const sim_time wall = wall_clock();
    if (!server->has_origin) {
        server->origin = wall;
        server->has_origin = true;
    }
    if (sim_now(sim) > wall - server->origin + LONGEST_LEAD) {
        server->origin = wall - (sim_now(sim) - LONGEST_LEAD);
    }
    server->protocol.present = wall - server->origin;
    sim_run_to(sim, earlier(server->protocol.present, TIME_LIMIT));
}

static void destroy(struct server *server)
{
    for (size_t i = 0; i < server->peer_count; i++) {
        peer_close(&server->peers[i]);
    }
    output_abandon(&server->saved);
    if (server->protocol.parser) {
        trace_parser_destroy(server->protocol.parser);
    }
    listener_close(&server->listener);
    live_bus_release(&server->bus);
    free(server);
}

static bool prepare(struct server *server, const struct server_options *options, struct error *error)
{
    const bool has_chips = options->setup->count > 0;
    server->protocol = (struct protocol){.bus = &server->bus,
                                         .parser = trace_parser_create(),
                                         .has_given_chips = has_chips,
                                         .is_real_time = options->time == TIME_REAL};
    if (!server->protocol.parser) {
        return fail(error, "out of memory");
    }
    if (!server_options_apply(options, &server->bus, &server->saved, error)) {
        return false;
    }
    if (!options->listen) {
        return fail(error, "say where to listen, with --listen unix:PATH or --listen tcp:[HOST:]PORT");
    }
    return listener_open(&server->listener, options->listen, error) &&
           (!has_chips || live_bus_start(&server->bus, error));
}

struct server *server_open(const struct server_options *options, const struct live_hooks *hooks, struct error *error)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        error_set(error, "out of memory");
        return NULL;
    }
    server->listener.descriptor = server->watched = -1;
    server->options = *options;
    server->owner = NO_OWNER;
    server->owner_deadline = TIME_NEVER;
    live_bus_init(&server->bus, *hooks);
    if (!prepare(server, options, error)) {
        destroy(server);
        return NULL;
    }
    keep_time(server);
    return server;
}

int server_finish(struct server *server)
{
    keep_time(server);
    const int status = server_options_conclude(&server->options, &server->bus, &server->saved);
    destroy(server);
    return status;
}

void server_announce(const struct server *server, FILE *stream)
{
    (void)fprintf(stream, "listening on %s\n", server->listener.name);
    (void)fflush(stream);
}

const char *server_address(const struct server *server)
{
    return server->listener.name;
}

struct sim *server_sim(const struct server *server)
{
    return server->bus.sim;
}

sim_time server_present(const struct server *server)
{
    return server->bus.sim ? open_transfer_published_time(&server->bus.open) : 0;
}

void server_press(struct server *server, size_t led, bool is_down)
{
    if (server->bus.board && led < server->bus.board->led_count) {
        key_queue_add(&server->protocol.keys, (struct key_change){led, is_down});
    }
}

void server_watch(struct server *server, int descriptor)
{
    server->watched = descriptor;
}

bool server_apply(struct server *server, const struct event *event, struct error *error)
{
    struct live_result result;
    keep_time(server);
    return live_bus_start(&server->bus, error) && live_bus_apply(&server->bus, event, &result, error);
}

/* Lets the clients that waited for the bus ask again. */
static void free_bus(struct server *server)
{
    server->owner = NO_OWNER;
    server->owner_deadline = TIME_NEVER;
    for (size_t i = 0; i < server->peer_count; i++) {
        server->peers[i].waits_for_bus = false;
    }
}

static void take_bus_from_owner(struct server *server)
{
    keep_time(server);
    open_transfer_abandon(&server->bus.open);
    free_bus(server);
}

static sim_time time_left_to_owner(const struct server *server)
{
    if (server->owner_deadline == TIME_NEVER) {
        return TIME_NEVER;
    }
    const sim_time now = wall_clock();
    return later(server->owner_deadline, now) - now;
}

/* The others keep their order, which is that of their turns. */
static void remove_peer(struct server *server, size_t index)
{
    struct peer *peer = &server->peers[index];
    if (peer->descriptor == server->owner) {
        take_bus_from_owner(server);
    }
    peer_close(peer);
    memmove(peer, peer + 1, (--server->peer_count - index) * sizeof *peer);
}

/* A client that has gone may have left lines behind a long wait. They must not keep a living one out. */
static bool make_room(struct server *server)
{
    for (size_t i = 0; i < server->peer_count && server->peer_count == SERVER_MAX_CLIENTS; i++) {
        const struct peer *peer = &server->peers[i];
        if (peer->has_hung_up && peer->held_until > server->protocol.present + LONGEST_LEAD) {
            remove_peer(server, i);
        }
    }
    return server->peer_count < SERVER_MAX_CLIENTS;
}

static void accept_client(struct server *server)
{
    const int descriptor = accept4(server->listener.descriptor, NULL, NULL, SOCK_CLOEXEC);
    if (descriptor < 0) {
        if (errno == EMFILE || errno == ENFILE) {
            (void)poll(NULL, 0, 1); /* it stays in the backlog, where it must not make us spin */
        }
        return;
    }
    if (!make_room(server)) {
        char refusal[64] = "";
        text_append(refusal, sizeof refusal, "error %s: the limit is %d\n", TOO_MANY_CLIENTS, SERVER_MAX_CLIENTS);
        (void)send(descriptor, refusal, strlen(refusal), MSG_DONTWAIT | MSG_NOSIGNAL);
        close(descriptor);
        return;
    }
    const struct timeval timeout = {.tv_usec = LONE_CLIENT_SLICE / MICROSECOND};
    (void)setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    if (server->listener.address.any.sa_family != AF_UNIX) {
        socket_send_promptly(descriptor);
    }
    server->peers[server->peer_count++] = (struct peer){.descriptor = descriptor};
}

static bool is_held(const struct server *server, const struct peer *peer)
{
    return peer->held_until > server->protocol.present;
}

/* False if the client has just given up a bus that another waits for, so that its turn must end. */
static bool answer_one(struct server *server, struct peer *peer)
{
    const bool is_taken = server->owner != NO_OWNER && server->owner != peer->descriptor;
    const bool is_awaited = server->owner_deadline != TIME_NEVER;
    server->protocol.is_bus_taken = is_taken;
    peer_answer_one(peer, &server->protocol);
    keep_time(server);
    if (peer->waits_for_bus && !is_awaited) {
        server->owner_deadline = wall_clock() + LONGEST_OWNERSHIP;
    }
    if (!live_bus_is_busy(&server->bus) && server->owner != NO_OWNER) {
        free_bus(server);
        return !is_awaited;
    }
    if (live_bus_is_busy(&server->bus) && !is_taken) {
        server->owner = peer->descriptor;
    }
    return true;
}

static void give_turn(struct server *server, struct peer *peer)
{
    keep_time(server);
    for (int i = 0; i < TURN_LENGTH && peer_can_be_answered(peer) && !is_held(server, peer); i++) {
        if (!answer_one(server, peer)) {
            break;
        }
    }
    if (!is_held(server, peer)) {
        peer_send(peer);
    }
}

/* Says what to poll the client for, and returns how long the poll may last for its sake. */
static sim_time prepare_poll(const struct server *server, const struct peer *peer, struct pollfd *entry)
{
    const bool has_replies = queue_length(&peer->replies) > 0 && !is_held(server, peer);
    entry->events = (short)((peer_wants_input(peer) ? POLLIN : 0) | (has_replies ? POLLOUT : 0));
    entry->fd = peer->has_hung_up && !entry->events ? -1 : peer->descriptor;
    if (is_held(server, peer)) {
        return peer->held_until - server->protocol.present;
    }
    return peer_can_be_answered(peer) ? 0 : TIME_NEVER;
}

/* Waits for anything to do, and gives each client a turn. False if the host should have control back. */
static bool serve_round(struct server *server, sim_time timeout)
{
    enum { LISTENER, WATCHED, FIRST_CLIENT };
    struct pollfd entries[FIRST_CLIENT + SERVER_MAX_CLIENTS];
    entries[LISTENER] = (struct pollfd){server->listener.descriptor, POLLIN, 0};
    entries[WATCHED] = (struct pollfd){server->watched, POLLIN, 0};
    const size_t count = server->peer_count;
    for (size_t i = 0; i < count; i++) {
        timeout = earlier(timeout, prepare_poll(server, &server->peers[i], &entries[FIRST_CLIENT + i]));
    }
    const struct timespec limit = timespec_of(earlier(timeout, time_left_to_owner(server)));
    if (ppoll(entries, FIRST_CLIENT + count, &limit, NULL) < 0) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        struct peer *peer = &server->peers[i];
        const short happened = entries[FIRST_CLIENT + i].revents;
        if (happened & (POLLHUP | POLLERR)) {
            peer_note_hang_up(peer);
        }
        if (happened && peer_wants_input(peer)) {
            peer_receive(peer, false);
        }
        give_turn(server, peer);
        /* Straight after its turn, so that the others have theirs before it can start again. */
        if (peer->descriptor == server->owner && time_left_to_owner(server) == 0) {
            take_bus_from_owner(server);
        }
    }
    for (size_t i = count; i-- > 0;) {
        if (peer_is_finished(&server->peers[i])) {
            remove_peer(server, i);
        }
    }
    if (entries[LISTENER].revents) {
        accept_client(server);
    }
    return !entries[WATCHED].revents;
}

static void serve_lone_client(struct server *server, sim_time until)
{
    struct peer *peer = &server->peers[0];
    while (peer_wants_input(peer) && queue_length(&peer->replies) == 0 && peer_receive(peer, true)) {
        give_turn(server, peer);
        if (wall_clock() >= until) {
            return;
        }
    }
    if (peer_is_finished(peer)) {
        remove_peer(server, 0);
    }
}

void server_serve(struct server *server, sim_time duration)
{
    sim_time now = wall_clock();
    const sim_time end = now + earlier(duration, HOUR);
    keep_time(server);
    while (serve_round(server, end > now && !stop_is_requested() ? end - now : 0) && !stop_is_requested()) {
        now = wall_clock();
        /* The kernel rounds a socket's timeout up to its tick, so this is for hosts that are in no hurry. */
        if (server->peer_count == 1 && now + 8 * LONE_CLIENT_SLICE < end) {
            serve_lone_client(server, now + LONE_CLIENT_SLICE);
        }
        if (now >= end) {
            break;
        }
    }
    keep_time(server);
}

int server_run(const struct server_options *options, FILE *announcement)
{
    struct error error;
    catch_stop_signals();
    struct server *server = server_open(options, &(struct live_hooks){0}, &error);
    if (!server) {
        return print_error(&error);
    }
    server_announce(server, announcement);
    while (!stop_is_requested()) {
        server_serve(server, SECOND);
    }
    return server_finish(server);
}
