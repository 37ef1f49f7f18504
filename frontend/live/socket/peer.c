#include "frontend/live/socket/peer.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define READ_SIZE 16384

/* A client with this much unread is not answered until it reads. */
#define REPLY_BACKLOG_LIMIT 1048576

void peer_close(struct peer *peer)
{
    close(peer->descriptor);
    queue_release(&peer->requests);
    queue_release(&peer->replies);
}

static void find_line(struct peer *peer)
{
    struct byte_queue *requests = &peer->requests;
    while (!peer->has_line && peer->line_length < queue_length(requests)) {
        const char *start = requests->bytes + requests->front;
        const char *end = memchr(start + peer->line_length, '\n', queue_length(requests) - peer->line_length);
        const size_t length = end ? (size_t)(end - start) : queue_length(requests);
        if (peer->is_discarding) {
            queue_drop(requests, length + (end != NULL));
            peer->is_discarding = !end;
        } else {
            peer->line_length = length;
            peer->has_line = end || length > TRACE_LINE_LIMIT + strlen("\r");
        }
    }
}

bool peer_wants_input(const struct peer *peer)
{
    return !peer->has_ended && !peer->has_line;
}

bool peer_receive(struct peer *peer, bool may_block)
{
    char *room = queue_room(&peer->requests, READ_SIZE);
    const ssize_t size = room ? recv(peer->descriptor, room, READ_SIZE, may_block ? 0 : MSG_DONTWAIT) : 0;
    if (size <= 0) {
        peer->has_ended = size == 0 || (errno != EAGAIN && errno != EINTR);
        return false;
    }
    peer->requests.back += (size_t)size;
    find_line(peer);
    return true;
}

bool peer_can_be_answered(const struct peer *peer)
{
    return peer->has_line && !peer->waits_for_bus && queue_length(&peer->replies) < REPLY_BACKLOG_LIMIT;
}

void peer_note_hang_up(struct peer *peer)
{
    peer->has_hung_up = true;
    queue_drop(&peer->replies, queue_length(&peer->replies));
}

void peer_answer_one(struct peer *peer, struct protocol *protocol)
{
    struct byte_queue *requests = &peer->requests;
    const struct answer answer =
        protocol_answer(protocol, requests->bytes + requests->front, peer->line_length, &peer->replies);
    peer->held_until = protocol->is_real_time ? answer.due : 0;
    peer->waits_for_bus = answer.kind == ANSWER_BUS_TAKEN;
    if (answer.kind == ANSWER_NOT_YET || answer.kind == ANSWER_BUS_TAKEN) {
        return;
    }
    const bool is_whole = peer->line_length < queue_length(requests);
    queue_drop(requests, peer->line_length + is_whole);
    peer->is_discarding = !is_whole;
    peer->line_length = 0;
    peer->has_line = false;
    if (answer.kind == ANSWER_HANG_UP || peer->replies.lacks_memory) {
        queue_drop(requests, queue_length(requests));
        peer->has_ended = peer->has_hung_up = true;
    }
    if (peer->has_hung_up) {
        peer_note_hang_up(peer);
    }
    find_line(peer);
}

void peer_send(struct peer *peer)
{
    struct byte_queue *replies = &peer->replies;
    if (queue_length(replies) == 0) {
        return;
    }
    const ssize_t sent =
        send(peer->descriptor, replies->bytes + replies->front, queue_length(replies), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent >= 0) {
        queue_drop(replies, (size_t)sent);
    } else if (errno != EAGAIN && errno != EINTR) {
        peer_note_hang_up(peer);
    }
}

bool peer_is_finished(const struct peer *peer)
{
    return peer->has_ended && !peer->has_line && queue_length(&peer->replies) == 0;
}
