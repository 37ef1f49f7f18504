/* Saleae Logic 2's terminal view: "write to 0x68 ack data: 0x6D 0x70". */
#include "traces/logs/log.h"

#include <string.h>

/* The first "write to" or "read to" that a number follows, or NULL. */
static char *find_message(char *line)
{
    for (char *at = line; *at; at++) {
        const char *write = text_after_nocase(at, "write to ");
        const char *address = write ? write : text_after_nocase(at, "read to ");
        if (address && ((*address >= '0' && *address <= '9') || (*address && address[1] == ' '))) {
            return at;
        }
    }
    return NULL;
}

static bool take_address(struct log *log, bool is_read, char **rest)
{
    const char *to = strtok_r(NULL, BLANKS, rest);
    const char *address = strtok_r(NULL, BLANKS, rest);
    uint8_t value = 0;
    if (!to || !address || !text_equal_nocase(to, "to")) {
        return fail(log->error, "the address is missing");
    }
    return log_value(log, address, "address", &value) && log_address(log, value, is_read, true, NO_TIMESTAMP);
}

/* In ASCII any character may be a byte. */
static bool is_remark(const struct log *log, const char *word)
{
    const bool may_be_ascii = log->radix == RADIX_ASCII || log->is_survey;
    return strchr("#/<(;-=*", *word) && (word[1] || !may_be_ascii);
}

static bool take_byte(struct log *log, char *word)
{
    const size_t length = strlen(word);
    if (length > 1 && word[length - 1] == ',') {
        word[length - 1] = '\0';
    }
    if (starts_with_ellipsis(word)) {
        return log_truncated(log, "some of the message's bytes were left out");
    }
    uint8_t value = 0;
    return log_value(log, word, "data", &value) && log_byte(log, value, BYTE_PLAIN, NO_TIMESTAMP);
}

static bool take_line(struct log *log, void *state, char *line)
{
    (void)state;
    line += strspn(line, BLANKS);
    /* A long message wraps. */
    char *start = text_after_nocase(line, "0x") || text_after_nocase(line, "data:") ? line : find_message(line);
    if (!start) {
        return log_pass_over(log);
    }
    char *rest = NULL;
    for (char *word = strtok_r(start, BLANKS, &rest); word && !is_remark(log, word);
         word = strtok_r(NULL, BLANKS, &rest)) {
        const enum answer answer = answer_parse(word);
        if (text_equal_nocase(word, "write") || text_equal_nocase(word, "read")) {
            if (!take_address(log, text_equal_nocase(word, "read"), &rest)) {
                return false;
            }
        } else if (answer == ANSWER_NAK) {
            log_nack(log);
        } else if (answer != ANSWER_ACK && !text_equal_nocase(word, "data:") && !take_byte(log, word)) {
            return false;
        }
    }
    return true;
}

static enum match detect_line(char *line)
{
    const char *message = find_message(line);
    return message && (strcasestr(message, " ack") || strcasestr(message, " nak")) ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {MOSTLY_7_BIT, 0, take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format logic2_terminal_format = {
    .name = "logic2-terminal",
    .summary = "text from Saleae Logic 2's terminal view",
    .detect_line = detect_line,
    .read = read_log,
};
