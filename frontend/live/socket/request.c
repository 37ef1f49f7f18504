#include "frontend/live/socket/request.h"

#include "traces/native/trace_transfer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

void request_skip(struct request *request, size_t count)
{
    request->text += count;
    request->length -= count;
}

void request_skip_blanks(struct request *request)
{
    while (request->length > 0 && isblank((unsigned char)request->text[0])) {
        request_skip(request, 1);
    }
}

bool request_starts_with(const struct request *request, const char *prefix)
{
    size_t i = 0;
    while (prefix[i] && i < request->length && (char)tolower((unsigned char)request->text[i]) == prefix[i]) {
        i++;
    }
    return !prefix[i];
}

bool request_is_at_end(const struct request *request)
{
    return request->length == 0 || request->text[0] == '#';
}

bool request_take_keyword(struct request *request, const char *keyword)
{
    if (!request_starts_with(request, keyword)) {
        return false;
    }
    const size_t length = strlen(keyword);
    if (request->length > length && !isblank((unsigned char)request->text[length])) {
        return false;
    }
    request_skip(request, length);
    request_skip_blanks(request);
    return true;
}

void request_take_word(struct request *request, char word[REQUEST_WORD_SIZE])
{
    const size_t most = request_is_at_end(request) ? 0 : earlier(request->length, REQUEST_WORD_SIZE - 1);
    size_t length = 0;
    for (; length < most && request->text[length] > ' ' && request->text[length] <= '~'; length++) {
        word[length] = request->text[length];
    }
    word[length] = '\0';
    request_skip(request, length);
    request_skip_blanks(request);
}

bool request_reply_ok(struct request *request)
{
    queue_add(request->replies, "ok");
    return true;
}

bool request_reply_with_result(struct request *request, const struct live_result *result)
{
    if (result->refused >= 0) {
        queue_print(request->replies, "nack %" PRId32, result->refused);
        return true;
    }
    request_reply_ok(request);
    for (uint32_t i = 0; i < result->read_count; i++) {
        char text[3];
        queue_add_bytes(request->replies, text, (size_t)(spell_hex_byte(text, result->read_bytes[i]) - text));
    }
    return true;
}

bool request_has_no_more(const struct request *request, const char *keyword)
{
    return request_is_at_end(request) || fail(request->error, "nothing follows '%s'", keyword);
}
