#include "frontend/live/socket/server.h"

#include "frontend/live/socket/client.h"
#include "frontend/live/socket/link.h"
#include "frontend/live/socket/listener.h"
#include "traces/io/output_file.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A client's turn ends after this many requests. */
#define TURN_LENGTH 32

/* A lone client is waited for in recv, which saves a poll for each request. Others are looked for this often. */
#define LONE_SPELL (4 * MILLISECOND)

/* In real time a reply waits until the bus has caught up, but no client can stop the others for longer than this. */
#define LONGEST_LEAD SECOND

struct server {
    struct listener listener;
    struct output_file saved;
    struct protocol protocol;
    int watched;
    sim_time origin; /* the wall clock at the simulation's time 0 */
    bool has_origin;
    size_t client_count;
    struct client clients[SERVER_MAX_CLIENTS];
    struct live_bus bus;
};

static volatile sig_atomic_t is_stop_requested;

static void request_stop(int signal_number)
{
    (void)signal_number;
    is_stop_requested = true;
}

void server_catch_stop_signals(void)
{
    const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    struct sigaction hang_up;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
}

bool server_stop_requested(void)
{
    return is_stop_requested;
}

bool server_options_read(struct server_options *options, const struct arguments *arguments, enum time_mode usual_time,
                         struct error *error)
{
    *options = (struct server_options){.listen = option_value(arguments, "listen"),
                                       .save = option_value(arguments, "save"),
                                       .time = usual_time,
                                       .setup = &arguments->replay.setup};
    const char *time = option_value(arguments, "time");
    if (time && !text_equal_nocase(time, "real") && !text_equal_nocase(time, "virtual")) {
        return fail(error, "--time: '%s' is not virtual or real", time);
    }
    if (time) {
        options->time = text_equal_nocase(time, "real") ? TIME_REAL : TIME_VIRTUAL;
    }
    for (size_t i = 0; option_nth_value(arguments, "nack", i); i++) {
        if (!nack_plan_add(&options->nacks, option_nth_value(arguments, "nack", i), error)) {
            error_prefix(error, "--nack: ");
            return false;
        }
    }
    return true;
}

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
    for (size_t i = 0; i < server->client_count; i++) {
        client_close(&server->clients[i]);
    }
    if (server->saved.stream) {
        output_abandon(&server->saved);
    }
    if (server->protocol.parser) {
        trace_parser_destroy(server->protocol.parser);
    }
    listener_close(&server->listener);
    live_bus_release(&server->bus);
    free(server);
}

static bool prepare(struct server *server, const struct server_options *options, struct error *error)
{
    const struct setup *setup = options->setup;
    server->bus.nacks = options->nacks;
    server->bus.setup.power_on = setup->power_on;
    server->protocol = (struct protocol){.bus = &server->bus,
                                         .parser = trace_parser_create(),
                                         .has_given_chips = setup->count > 0,
                                         .is_real_time = options->time == TIME_REAL};
    if (!server->protocol.parser) {
        return fail(error, "out of memory");
    }
    for (size_t i = 0; i < setup->count; i++) {
        if (!live_bus_add(&server->bus, setup->items[i].kind, setup->items[i].spec, error)) {
            return false;
        }
    }
    if (!options->listen) {
        return fail(error, "say where to listen, with --listen unix:PATH or --listen tcp:[HOST:]PORT");
    }
    if (!listener_open(&server->listener, options->listen, error) ||
        (options->save && !output_open(&server->saved, options->save, error))) {
        return false;
    }
    server->bus.recording.stream = server->saved.stream;
    return setup->count == 0 || live_bus_start(&server->bus, error);
}

struct server *server_open(const struct server_options *options, const struct live_hooks *hooks, struct error *error)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        error_set(error, "out of memory");
        return NULL;
    }
    server->listener.descriptor = server->watched = -1;
    server->bus.hooks = *hooks;
    if (!prepare(server, options, error)) {
        destroy(server);
        return NULL;
    }
    keep_time(server);
    return server;
}

bool server_close(struct server *server, struct error *error)
{
    keep_time(server);
    if (server->bus.sim) {
        recording_extend(&server->bus.recording, sim_now(server->bus.sim));
        sim_finish(server->bus.sim);
    }
    const bool is_saved = !server->saved.stream || output_commit(&server->saved, error);
    server->saved.stream = NULL;
    destroy(server);
    return is_saved;
}

void server_announce_to(const struct server *server, FILE *stream)
{
    (void)fprintf(stream, "listening on %s\n", server_address(server));
    (void)fflush(stream);
}

void server_announce(const struct server *server)
{
    server_announce_to(server, stdout);
}

const char *server_address(const struct server *server)
{
    return server->listener.name;
}

size_t server_client_count(const struct server *server)
{
    return server->client_count;
}

struct sim *server_sim(const struct server *server)
{
    return server->bus.sim;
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

/* A client that has gone may have left lines behind a long wait. They must not keep a living one out. */
static bool make_room(struct server *server)
{
    for (size_t i = 0; i < server->client_count && server->client_count == SERVER_MAX_CLIENTS; i++) {
        struct client *client = &server->clients[i];
        if (client->is_deaf && client->held_until > server->protocol.present + LONGEST_LEAD) {
            client_close(client);
            *client = server->clients[--server->client_count];
        }
    }
    return server->client_count < SERVER_MAX_CLIENTS;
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
    const struct timeval patience = {.tv_usec = LONE_SPELL / MICROSECOND};
    (void)setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (server->listener.address.any.sa_family != AF_UNIX) {
        socket_send_promptly(descriptor);
    }
    server->clients[server->client_count++] = (struct client){.descriptor = descriptor};
}

static bool is_held(const struct server *server, const struct client *client)
{
    return client->held_until > server->protocol.present;
}

static void give_turn(struct server *server, struct client *client)
{
    keep_time(server);
    for (int i = 0; i < TURN_LENGTH && client_can_be_answered(client) && !is_held(server, client); i++) {
        client_answer_one(client, &server->protocol);
        keep_time(server);
    }
    if (!is_held(server, client)) {
        client_send(client);
    }
}

/* Says what to poll the client for, and returns how long the poll may last for its sake. */
static sim_time prepare_poll(const struct server *server, const struct client *client, struct pollfd *entry)
{
    const bool has_replies = queue_length(&client->replies) > 0 && !is_held(server, client);
    entry->events = (short)((client_wants_input(client) ? POLLIN : 0) | (has_replies ? POLLOUT : 0));
    entry->fd = client->is_deaf && !entry->events ? -1 : client->descriptor;
    if (is_held(server, client)) {
        return client->held_until - server->protocol.present;
    }
    return client_can_be_answered(client) ? 0 : TIME_NEVER;
}

/* Waits for anything to do, and gives each client a turn. False if the host should have control back. */
static bool serve_round(struct server *server, sim_time patience)
{
    enum { LISTENER, WATCHED, FIRST_CLIENT };
    struct pollfd entries[FIRST_CLIENT + SERVER_MAX_CLIENTS];
    entries[LISTENER] = (struct pollfd){server->listener.descriptor, POLLIN, 0};
    entries[WATCHED] = (struct pollfd){server->watched, POLLIN, 0};
    const size_t count = server->client_count;
    for (size_t i = 0; i < count; i++) {
        patience = earlier(patience, prepare_poll(server, &server->clients[i], &entries[FIRST_CLIENT + i]));
    }
    const struct timespec timeout = timespec_of(patience);
    if (ppoll(entries, FIRST_CLIENT + count, &timeout, NULL) < 0) {
        return false;
    }
    server->client_count = 0;
    for (size_t i = 0; i < count; i++) {
        struct client *client = &server->clients[i];
        const short happened = entries[FIRST_CLIENT + i].revents;
        if (happened & (POLLHUP | POLLERR)) {
            client_turn_deaf(client);
        }
        if (happened && client_wants_input(client)) {
            client_receive(client, false);
        }
        give_turn(server, client);
        if (client_is_finished(client)) {
            client_close(client);
        } else {
            server->clients[server->client_count++] = *client;
        }
    }
    if (entries[LISTENER].revents) {
        accept_client(server);
    }
    return !entries[WATCHED].revents;
}

static void serve_lone_client(struct server *server, sim_time until)
{
    struct client *client = &server->clients[0];
    while (client_wants_input(client) && queue_length(&client->replies) == 0 && client_receive(client, true)) {
        give_turn(server, client);
        if (wall_clock() >= until) {
            return;
        }
    }
    if (client_is_finished(client)) {
        client_close(client);
        server->client_count = 0;
    }
}

void server_serve(struct server *server, sim_time duration)
{
    sim_time now = wall_clock();
    const sim_time end = now + earlier(duration, HOUR);
    keep_time(server);
    while (serve_round(server, end > now && !is_stop_requested ? end - now : 0) && !is_stop_requested) {
        now = wall_clock();
        /* The kernel rounds a socket's timeout up to its tick, so this is for hosts that are in no hurry. */
        if (server->client_count == 1 && now + 8 * LONE_SPELL < end) {
            serve_lone_client(server, now + LONE_SPELL);
        }
        if (now >= end) {
            break;
        }
    }
    keep_time(server);
}
