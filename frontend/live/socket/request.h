/* One line of the socket protocol: taking its words, and adding its reply. */
#ifndef FRONTEND_LIVE_SOCKET_REQUEST_H
#define FRONTEND_LIVE_SOCKET_REQUEST_H

#include "frontend/live/socket/protocol.h"

#define REQUEST_WORD_SIZE 64

/* One line, on its way to an answer. A reply is added only once nothing more can fail, and without its line end. */
struct request {
    struct protocol *protocol;
    struct live_bus *bus;
    const char *text; /* what is left of the line */
    size_t length;
    bool has_time;
    sim_time time; /* 0 if it has none */
    struct byte_queue *replies;
    struct answer answer;
    struct error *error;
};

void request_skip(struct request *request, size_t count);

void request_skip_blanks(struct request *request);

/* The prefix is in lower case. */
bool request_starts_with(const struct request *request, const char *prefix);

bool request_is_at_end(const struct request *request);

bool request_take_keyword(struct request *request, const char *keyword);

/* It is empty at the end of the line. What does not fit stays in the line. */
void request_take_word(struct request *request, char word[REQUEST_WORD_SIZE]);

bool request_reply_ok(struct request *request);

bool request_reply_with_result(struct request *request, const struct live_result *result);

bool request_has_no_more(const struct request *request, const char *keyword);

#endif
