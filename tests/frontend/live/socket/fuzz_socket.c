/* Any bytes from a client, through a real socket in pieces. Each line must get one reply, an error must leave the
 * clock alone, and both the published events and the saved trace must repeat the run.
 * The first byte chooses the piece size and the faults. */
#include "frontend/live/socket/peer.h"
#include "traces/io/system.h"

#include <stdlib.h>
#include <sys/socket.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct live_bus bus;

static struct run {
    struct sim *follower; /* it gets the published events, as the window does */
    sim_time last_start;
    bool had_open_transfer; /* whose pauses a trace does not keep */
    bool had_late_event;    /* one that waited for such a transfer to end; or a transfer of edges */
} run;

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static bool begin_following(void *context, struct sim *sim, struct error *error)
{
    (void)context, (void)error;
    run.follower = sim_create(sim_board(sim), bus.setup.power_on, (struct finding_sink){0});
    return run.follower != NULL;
}

static void follow(void *context, struct sim *sim, const struct event *event)
{
    (void)context;
    struct error error;
    require(event->has_time && event->time >= run.last_start && event->time <= sim_now(sim));
    run.last_start = event->time;
    /* Near the limit of time, a replay that is a STOP longer may not fit. */
    require(sim_apply(run.follower, event, &error) || sim_now(sim) > TIME_LIMIT - HOUR);
}

static void answer_all(struct peer *peer, struct protocol *protocol)
{
    while (peer_can_be_answered(peer)) {
        const sim_time before = live_bus_now(&bus);
        peer_answer_one(peer, protocol);
        const size_t length = queue_length(&peer->replies);
        if (peer->has_hung_up) {
            return;
        }
        const char *reply = peer->replies.bytes + peer->replies.front;
        require(length > 0 && memchr(reply, '\n', length) == reply + length - 1 && !memchr(reply, '\0', length));
        require(text_after_nocase(reply, "ok") || text_after_nocase(reply, "nack ") ||
                (text_after_nocase(reply, "error ") && live_bus_now(&bus) == before));
        queue_drop(&peer->replies, length);
        run.had_open_transfer |= live_bus_is_busy(&bus);
        run.had_late_event |= bus.sim && (bus.open.waiting.first || wire_port_is_busy(&bus.open.port));
    }
}

static void converse(struct protocol *protocol, const uint8_t *bytes, size_t size, size_t piece_size)
{
    int ends[2];
    require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    struct peer peer = {.descriptor = ends[0]};
    for (size_t done = 0; done < size && !peer.has_ended; done += piece_size) {
        const size_t length = size - done < piece_size ? size - done : piece_size;
        require(write(ends[1], bytes + done, length) == (ssize_t)length && peer_receive(&peer, false));
        answer_all(&peer, protocol);
    }
    close(ends[1]);
    peer_close(&peer);
}

static bool shows_the_same(const struct sim *replayed)
{
    static uint32_t levels[2][BOARD_MAX_LEDS];
    sim_levels(bus.sim, levels[0]);
    sim_levels(replayed, levels[1]);
    return sim_now(replayed) == sim_now(bus.sim) &&
           memcmp(levels[0], levels[1], bus.board->led_count * sizeof levels[0][0]) == 0;
}

static void compare_with_trace(struct trace_parser *parser, const char *trace)
{
    struct sim *replayed = sim_create(bus.board, bus.setup.power_on, (struct finding_sink){0});
    for (const char *line = trace; *line; line = strchr(line, '\n') + 1) {
        struct event event;
        struct error error;
        require(trace_parse_line(parser, line, strcspn(line, "\n"), &event, &error) == LINE_EVENT);
        require(sim_apply(replayed, &event, &error) || sim_now(bus.sim) > TIME_LIMIT - HOUR);
    }
    require(run.had_open_transfer || shows_the_same(replayed));
    sim_destroy(replayed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct trace_parser *parser;
    static struct memory_stream trace;
    if (size == 0) {
        return 0;
    }
    struct error error;
    parser = parser ? parser : trace_parser_create();
    run = (struct run){0};
    live_bus_init(&bus, (struct live_hooks){.begin = begin_following, .applied = follow});
    bus.recording.stream = memory_stream_start(&trace);
    require(nack_plan_add(&bus.nacks, data[0] & 0x80 ? "byte=10%" : "seed=0", &error));

    converse(&(struct protocol){.bus = &bus, .parser = parser}, data + 1, size - 1, 1U + (data[0] & 0x7FU) * 16);
    if (bus.sim) {
        live_bus_finish(&bus);
        recording_extend(&bus.recording, sim_now(bus.sim));
        sim_run_to(run.follower, sim_now(bus.sim));
        require(run.had_late_event || shows_the_same(run.follower));
        compare_with_trace(parser, memory_stream_text(&trace));
        sim_destroy(run.follower);
    }
    live_bus_release(&bus);
    return 0;
}
