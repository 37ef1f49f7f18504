/* Any bytes from a peer, through a real socket in pieces. Each line must get one reply, an error must leave the
 * clock alone, and the recording must replay to the same light. The first byte chooses the piece size and the faults.
 */
#include "frontend/live/socket/peer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static sim_time time_on(const struct live_bus *bus)
{
    return bus->sim ? sim_now(bus->sim) : 0;
}

static void answer_all(struct peer *peer, struct protocol *protocol)
{
    while (peer_can_be_answered(peer)) {
        const sim_time before = time_on(protocol->bus);
        peer_answer_one(peer, protocol);
        const size_t length = queue_length(&peer->replies);
        if (peer->has_hung_up) {
            return;
        }
        const char *reply = peer->replies.bytes + peer->replies.front;
        require(length > 0 && memchr(reply, '\n', length) == reply + length - 1 && !memchr(reply, '\0', length));
        require(text_after_nocase(reply, "ok") || text_after_nocase(reply, "nack ") ||
                (text_after_nocase(reply, "error ") && time_on(protocol->bus) == before));
        queue_drop(&peer->replies, length);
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

static void compare_with_replay(const struct protocol *protocol, const char *trace)
{
    static uint32_t levels[2][BOARD_MAX_LEDS];
    const struct live_bus *bus = protocol->bus;
    struct sim *replayed = sim_create(bus->board, bus->setup.power_on, (struct finding_sink){0});
    for (const char *line = trace; *line; line = strchr(line, '\n') + 1) {
        struct event event;
        struct error error;
        require(trace_parse_line(protocol->parser, line, strcspn(line, "\n"), &event, &error) == LINE_EVENT);
        require(sim_apply(replayed, &event, &error));
    }
    sim_levels(bus->sim, levels[0]);
    sim_levels(replayed, levels[1]);
    require(sim_now(replayed) == sim_now(bus->sim));
    require(memcmp(levels[0], levels[1], bus->board->led_count * sizeof levels[0][0]) == 0);
    sim_destroy(replayed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct live_bus bus;
    if (size == 0) {
        return 0;
    }
    live_bus_init(&bus, (struct live_hooks){0});
    struct error error;
    char *trace = NULL;
    size_t trace_size = 0;
    bus.recording.stream = open_memstream(&trace, &trace_size);
    require(nack_plan_add(&bus.nacks, data[0] & 0x80 ? "byte=10%" : "seed=0", &error));
    struct protocol protocol = {.bus = &bus, .parser = trace_parser_create()};

    converse(&protocol, data + 1, size - 1, 1U + (data[0] & 0x7FU) * 16);
    require(fclose(bus.recording.stream) == 0);
    if (bus.sim) {
        compare_with_replay(&protocol, trace);
        sim_finish(bus.sim);
    }
    free(trace);
    trace_parser_destroy(protocol.parser);
    live_bus_release(&bus);
    return 0;
}
