/* The I2C lines of ESPHome's log, as its releases have written them. */
#include "traces/logs/serial_dump.h"

#include <ctype.h>
#include <string.h>

/* ESPHome's newer releases, which put colons between the bytes, log no more than this many. */
#define ESPHOME_MOST_BYTES 32

/* "0x2E TX 2000002C", "0x2E RX 20.00 (2)" or "0x2E BUS PROBE". A write is held, since its failure is on a later line.
 */
static bool take_message(struct dump *dump, const struct dump_line *line)
{
    const char *text = line->rest + strspn(line->rest, " ");
    const bool is_read = line->start[strlen("0x00 ")] == 'R';
    const uint32_t length = is_read ? 0 : dump->next_length;
    uint32_t count = 0;
    dump->next_length = 0;
    if (!dump_read_address(dump, line->start)) {
        return dump_report_damage(dump, line->start);
    }
    if (!dump_open_message(dump, is_read, length) || !dump_take_pairs(dump, &text, " .:", &count)) {
        return false;
    }
    if (*text && *text != '(') {
        return dump_report_damage(dump, text);
    }
    if (!length && count == ESPHOME_MOST_BYTES && strchr(line->rest, ':')) {
        return capture_truncated(dump->capture, NO_TIMESTAMP,
                                 "ESPHome logs only a message's first %u bytes, and this one may have had more", count);
    }
    return dump_end_message(dump) && (!is_read || dump_finish(dump));
}

/* "0x2E RX bytes 2", in the transfer of the write before it, if there is one. */
static bool take_unseen_read(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    const bool is_whole =
        dump_read_address(dump, line->start) && parse_whole(line->rest, TRANSFER_MAX_BYTES / 2, &length);
    return is_whole ? dump_open_message(dump, true, length) && dump_end_message(dump)
                    : dump_report_damage(dump, line->start);
}

/* "Writing 3 bytes, reading 0 bytes" */
static bool take_lengths(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    dump->next_length = read_digits(line->rest, 10, TRANSFER_MAX_BYTES, &length) ? (uint32_t)length : 0;
    return dump_finish(dump);
}

/* The log does not say which byte was refused. A read that fails has no line before this one. */
static bool take_failure(struct dump *dump, const struct dump_line *line)
{
    const char *from = *line->start == 'R' ? strstr(line->start, "from ") : NULL;
    if (from && !dump->missing && dump_read_address(dump, from + strlen("from ")) &&
        !(dump_finish(dump) && dump_open_message(dump, true, 0))) {
        return false;
    }
    capture_refuse(dump->capture);
    dump->missing = 0;
    dump->awaits_status = false;
    return dump_finish(dump);
}

/* "Beginning Transmission to 0x76:" */
static bool take_beginning(struct dump *dump, const struct dump_line *line)
{
    dump->awaits_status = dump_read_address(dump, line->rest) && strchr(line->rest, ':');
    return dump->awaits_status ? dump_open_message(dump, false, 0) : dump_report_damage(dump, line->start);
}

/* "Requesting 2 bytes from 0x76:" */
static bool take_request(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    const char *rest = read_digits(line->rest, 10, UINT16_MAX / 2, &length);
    const bool is_whole = rest && dump_read_address(dump, text_after_nocase(rest, " bytes from ")) && strchr(rest, ':');
    return is_whole ? dump_open_message(dump, true, length) : dump_report_damage(dump, line->start);
}

/* "Writing 0b10001010 (0x8A)" or "Received 0b... (0x0866)" */
static bool take_value(struct dump *dump, const struct dump_line *line)
{
    const char *text = text_after_nocase(line->rest + strspn(line->rest, "01 "), "(0x");
    const size_t digits = text ? strspn(text, "0123456789ABCDEFabcdef") : 0;
    uint32_t count = 0;
    if ((digits != 2 && digits != 4) || text[digits] != ')') {
        dump->awaits_status = false;
        return dump_report_damage(dump, line->start);
    }
    return dump_take_pairs(dump, &text, "", &count) && (!dump->is_read || dump_interrupt(dump));
}

/* "Transmission ended. Status code: 0x00" */
static bool take_status(struct dump *dump, const struct dump_line *line)
{
    uint8_t status = 0;
    const char *code = strstr(line->rest, "0x");
    dump->awaits_status = false;
    if (code && read_hex_byte(code, &status) && status) {
        capture_refuse(dump->capture);
    }
    return dump_finish(dump);
}

static bool take_damaged(struct dump *dump, const struct dump_line *line)
{
    return dump_report_damage(dump, line->start);
}

static struct dump_line find_message(const struct dump *dump, const char *line)
{
    for (const char *at = strstr(line, "0x"); at; at = strstr(at + 1, "0x")) {
        const char *words = is_hex_pair(at + 2) && at[4] == ' ' ? at + strlen("0x00 ") : "";
        if (strncmp(words, "RX bytes ", strlen("RX bytes ")) == 0) {
            return (struct dump_line){at, words + strlen("RX bytes "), !dump->is_open, take_unseen_read};
        }
        const bool has_direction =
            (*words == 'T' || *words == 'R') && words[1] == 'X' && (!words[2] || words[2] == ' ');
        const bool has_bytes =
            has_direction && (!words[2] || isdigit((uint8_t)words[3]) || (words[3] >= 'A' && words[3] <= 'F'));
        if ((has_bytes || strcmp(words, "BUS PROBE") == 0) && (at - line < 2 || !isalnum((uint8_t)at[-2]))) {
            return (struct dump_line){at, has_bytes ? words + 2 : "", true, take_message};
        }
    }
    return (struct dump_line){0};
}

struct dump_line esphome_recognise(const struct dump *dump, const char *line)
{
    /* Other components' lines start alike, so each has words that must follow, and the vaguest need the tag. */
    static const struct {
        const char *words;
        const char *later_words;
        bool needs_tag;
        bool opens;
        bool (*take)(struct dump *dump, const struct dump_line *line);
    } phrases[] = {
        {"Beginning Transmission to ", "", false, true, take_beginning},
        {"Requesting ", " failed!", true, false, take_failure},
        {"Requesting ", " bytes from 0x", false, true, take_request},
        {"Writing 0b", "", false, false, take_value},
        {"Received 0b", "", false, false, take_value},
        {"Transmission ended. Status", "", false, false, take_status},
        {"Writing ", " bytes, reading ", false, false, take_lengths},
        {"Sending ", " jobs", false, false, dump_take_nothing},
        {"TX ", "failed", true, false, take_failure},
        {"RX ", "failed", true, false, take_failure},
        {" TX ", "", true, true, take_damaged},
        {" RX ", "", true, true, take_damaged},
    };
    const bool has_tag = strstr(line, "[i2c");
    if (!has_tag && strstr(line, "V][")) {
        return (struct dump_line){0};
    }
    struct dump_line found = find_message(dump, line);
    for (size_t i = 0; i < COUNT_OF(phrases) && !found.take; i++) {
        const char *start = strstr(line, phrases[i].words);
        if (start && (has_tag || !phrases[i].needs_tag) && strstr(start, phrases[i].later_words)) {
            found = (struct dump_line){start, start + strlen(phrases[i].words), phrases[i].opens, phrases[i].take};
        }
    }
    return found;
}
