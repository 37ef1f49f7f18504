#include "traces/logs/serial_dump.h"

#include <ctype.h>
#include <string.h>

/* ESPHome's newer releases, which put colons between the bytes, log no more than this many. */
#define ESPHOME_MOST_BYTES 32

/* A read that is logged without its data still takes its time on the bus. */
static bool end_message(struct dump *dump)
{
    uint32_t missing = dump->missing;
    dump->missing = 0;
    if (missing && !dump->is_read) {
        return capture_truncated(dump->capture, NO_TIMESTAMP, "the log lacks %u of the bytes written to %02Xh", missing,
                                 dump->address);
    }
    bool goes_on = true;
    for (; goes_on && missing; missing--) {
        goes_on = capture_byte(dump->capture, 0, BYTE_UNKNOWN, NO_TIMESTAMP);
    }
    return goes_on;
}

bool dump_finish(struct dump *dump)
{
    const bool lacks_end = dump->awaits_status;
    dump->is_open = dump->awaits_status = dump->stops = false;
    return end_message(dump) &&
           (!lacks_end || capture_truncated(dump->capture, NO_TIMESTAMP, "the log lacks the end of the write to %02Xh",
                                            dump->address)) &&
           capture_stop(dump->capture, NULL);
}

bool dump_interrupt(struct dump *dump)
{
    return !dump->is_open || dump->missing || dump->awaits_status || dump_finish(dump);
}

static bool report_damage(struct dump *dump, const char *text)
{
    dump->missing = dump->is_read ? dump->missing : 0;
    return capture_truncated(dump->capture, NO_TIMESTAMP, "the line is damaged or cut short at '%.20s'", text) &&
           dump_finish(dump);
}

static bool open_message(struct dump *dump, bool is_read, uint64_t length)
{
    if (!end_message(dump)) {
        return false;
    }
    dump->is_open = true;
    dump->is_read = is_read;
    dump->missing = (uint32_t)length;
    return capture_address(dump->capture, dump->address, is_read, true, NO_TIMESTAMP);
}

static bool read_address(struct dump *dump, const char *text)
{
    const char *rest = text ? read_hex_byte(text, &dump->address) : NULL;
    return rest && dump->address <= 0x7F;
}

static bool is_pair(const char *text)
{
    return isxdigit((uint8_t)text[0]) && isxdigit((uint8_t)text[1]);
}

/* Takes pairs of hex digits, with or without `between` them, and moves past them. */
static bool take_pairs(struct dump *dump, const char **text, const char *between, uint32_t *count)
{
    for (*count = 0; is_pair(*text); *text += 2 + strspn(*text + 2, between), ++*count) {
        uint8_t value = 0;
        (void)read_hex_byte((const char[]){(*text)[0], (*text)[1], '\0'}, &value);
        dump->missing -= dump->missing > 0;
        if (!capture_byte(dump->capture, value, BYTE_PLAIN, NO_TIMESTAMP)) {
            return false;
        }
    }
    return true;
}

/* "0x2E TX 2000002C", "0x2E RX 20.00 (2)" or "0x2E BUS PROBE". A write is held, since its failure is on a later line.
 */
static bool take_esphome_message(struct dump *dump, const struct dump_line *line)
{
    const char *text = line->rest + strspn(line->rest, " ");
    const bool is_read = line->start[strlen("0x00 ")] == 'R';
    const uint32_t length = is_read ? 0 : dump->next_length;
    uint32_t count = 0;
    dump->next_length = 0;
    if (!read_address(dump, line->start)) {
        return report_damage(dump, line->start);
    }
    if (!open_message(dump, is_read, length) || !take_pairs(dump, &text, " .:", &count)) {
        return false;
    }
    if (*text && *text != '(') {
        return report_damage(dump, text);
    }
    if (!length && count == ESPHOME_MOST_BYTES && strchr(line->rest, ':')) {
        return capture_truncated(dump->capture, NO_TIMESTAMP,
                                 "ESPHome logs only a message's first %u bytes, and this one may have had more", count);
    }
    return end_message(dump) && (!is_read || dump_finish(dump));
}

/* "0x2E RX bytes 2", in the transfer of the write before it, if there is one. */
static bool take_esphome_unseen_read(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    const bool is_whole = read_address(dump, line->start) && parse_whole(line->rest, TRANSFER_MAX_BYTES / 2, &length);
    return is_whole ? open_message(dump, true, length) && end_message(dump) : report_damage(dump, line->start);
}

/* "Writing 3 bytes, reading 0 bytes" */
static bool take_esphome_lengths(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    dump->next_length = read_digits(line->rest, 10, TRANSFER_MAX_BYTES, &length) ? (uint32_t)length : 0;
    return dump_finish(dump);
}

/* The log does not say which byte was refused. A read that fails has no line before this one. */
static bool take_esphome_failure(struct dump *dump, const struct dump_line *line)
{
    const char *from = *line->start == 'R' ? strstr(line->start, "from ") : NULL;
    if (from && !dump->missing && read_address(dump, from + strlen("from ")) &&
        !(dump_finish(dump) && open_message(dump, true, 0))) {
        return false;
    }
    capture_refuse(dump->capture);
    dump->missing = 0;
    dump->awaits_status = false;
    return dump_finish(dump);
}

/* "Beginning Transmission to 0x76:" */
static bool take_esphome_beginning(struct dump *dump, const struct dump_line *line)
{
    dump->awaits_status = read_address(dump, line->rest) && strchr(line->rest, ':');
    return dump->awaits_status ? open_message(dump, false, 0) : report_damage(dump, line->start);
}

/* "Requesting 2 bytes from 0x76:" */
static bool take_esphome_request(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    const char *rest = read_digits(line->rest, 10, UINT16_MAX / 2, &length);
    const bool is_whole = rest && read_address(dump, text_after_nocase(rest, " bytes from ")) && strchr(rest, ':');
    return is_whole ? open_message(dump, true, length) : report_damage(dump, line->start);
}

/* "Writing 0b10001010 (0x8A)" or "Received 0b... (0x0866)" */
static bool take_esphome_value(struct dump *dump, const struct dump_line *line)
{
    const char *text = text_after_nocase(line->rest + strspn(line->rest, "01 "), "(0x");
    const size_t digits = text ? strspn(text, "0123456789ABCDEFabcdef") : 0;
    uint32_t count = 0;
    if ((digits != 2 && digits != 4) || text[digits] != ')') {
        dump->awaits_status = false;
        return report_damage(dump, line->start);
    }
    return take_pairs(dump, &text, "", &count) && (!dump->is_read || dump_interrupt(dump));
}

/* "Transmission ended. Status code: 0x00" */
static bool take_esphome_status(struct dump *dump, const struct dump_line *line)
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
    return report_damage(dump, line->start);
}

static bool take_nothing(struct dump *dump, const struct dump_line *line)
{
    (void)dump;
    (void)line;
    return true;
}

/* "I2C msg: i2c@40003000, addr=50" */
static bool take_zephyr_heading(struct dump *dump, const struct dump_line *line)
{
    const char *address = strstr(line->rest, ", addr=");
    dump->has_address = address && read_address(dump, address + strlen(", addr="));
    if (!dump->has_address) {
        return report_damage(dump, line->start);
    }
    const char *wanted = dump->reading->options->bus;
    char bus[sizeof dump->bus];
    text_copy(bus, earlier((size_t)(address - line->rest) + 1, sizeof bus), line->rest);
    dump->is_other_bus = wanted && !text_equal_nocase(bus, wanted);
    if (*dump->bus && !wanted && !dump->told_of_buses && strcmp(bus, dump->bus) != 0) {
        notice(dump->reading, "playing the buses '%s' and '%s' as one; --bus chooses one of them", dump->bus, bus);
        dump->told_of_buses = true;
    }
    text_copy(dump->bus, sizeof dump->bus, bus);
    return true;
}

static bool take_zephyr_bytes(struct dump *dump, const struct dump_line *line)
{
    const char *text = line->rest + strspn(line->rest, " ");
    uint32_t count = 0;
    if (!take_pairs(dump, &text, " ", &count)) {
        return false;
    }
    if (*text && *text != '|') {
        return report_damage(dump, text);
    }
    return dump->missing || !dump->stops || dump_finish(dump);
}

/* "W Sr P len=01: fe". Without Sr, a message in the same direction goes on from the last, as in i2c_burst_write. */
static bool take_zephyr_message(struct dump *dump, const struct dump_line *line)
{
    uint64_t length = 0;
    const char *rest = read_digits(line->rest, 16, TRANSFER_MAX_BYTES / 2, &length);
    const size_t flags_length = (size_t)(line->rest - line->start);
    const bool is_read = *line->start == 'R';
    if (dump->is_other_bus) {
        return true;
    }
    if (!rest || *rest != ':' || !dump->has_address || dump->stops) {
        dump->has_address = dump->has_address && !dump->stops;
        return report_damage(dump, line->start);
    }
    const bool goes_on = dump->is_open && dump->is_read == is_read && !memchr(line->start, 'S', flags_length) &&
                         (is_read || !dump->missing);
    if (!(goes_on ? end_message(dump) : open_message(dump, is_read, 0))) {
        return false;
    }
    dump->missing = (uint32_t)length;
    dump->stops = memchr(line->start, 'P', flags_length) != NULL;
    dump->has_address = !dump->stops;
    return take_zephyr_bytes(dump, &(struct dump_line){.rest = rest + 1});
}

static struct dump_line find_zephyr_message(const char *line)
{
    const char *length = strstr(line, " len=");
    const char *start = length;
    while (start && start > line && strchr(" SrP", start[-1])) {
        start--;
    }
    const bool is_one =
        start && start > line && *start == ' ' && strchr("WR", start[-1]) && (start - 1 == line || start[-2] == ' ');
    return is_one ? (struct dump_line){start - 1, length + strlen(" len="), false, take_zephyr_message}
                  : (struct dump_line){0};
}

/* "fe c5     |.." behind any prefix. */
static struct dump_line find_zephyr_bytes(const struct dump *dump, const char *line)
{
    const char *bar = strstr(line, " |");
    const char *start = bar ? bar : line + strlen(line);
    while (start > line && !strchr(":>]", start[-1])) {
        start--;
    }
    start += strspn(start, " \t");
    const bool are_bytes =
        bar ? strspn(start, " ") < (size_t)(bar - start) && (is_pair(start) || strstr(start, "  "))
            : is_pair(start) && !start[strspn(start, "0123456789abcdef ")] && (start[2] == ' ' || !start[2]);
    const size_t length = strlen(line);
    const bool is_title =
        length >= strlen("contents:") && strcmp(line + length - strlen("contents:"), "contents:") == 0;
    return (struct dump_line){start, start, false,
                              is_title || (are_bytes && dump->is_other_bus) ? take_nothing
                              : are_bytes                                   ? take_zephyr_bytes
                                                                            : NULL};
}

static struct dump_line find_esphome_message(const char *line)
{
    for (const char *at = strstr(line, "0x"); at; at = strstr(at + 1, "0x")) {
        const char *words = is_pair(at + 2) && at[4] == ' ' ? at + strlen("0x00 ") : "";
        if (strncmp(words, "RX bytes ", strlen("RX bytes ")) == 0) {
            return (struct dump_line){at, words + strlen("RX bytes "), false, take_esphome_unseen_read};
        }
        const bool has_direction =
            (*words == 'T' || *words == 'R') && words[1] == 'X' && (!words[2] || words[2] == ' ');
        const bool has_bytes =
            has_direction && (!words[2] || isdigit((uint8_t)words[3]) || (words[3] >= 'A' && words[3] <= 'F'));
        if ((has_bytes || strcmp(words, "BUS PROBE") == 0) && (at - line < 2 || !isalnum((uint8_t)at[-2]))) {
            return (struct dump_line){at, has_bytes ? words + 2 : "", true, take_esphome_message};
        }
    }
    return (struct dump_line){0};
}

struct dump_line dump_recognise(const struct dump *dump, const char *line)
{
    /* Other components' lines start alike, so each has words that must follow. */
    static const struct {
        const char *words;
        const char *later_words;
        bool opens;
        bool (*take)(struct dump *dump, const struct dump_line *line);
    } phrases[] = {
        {"I2C msg: ", "", true, take_zephyr_heading},
        {"Beginning Transmission to ", "", true, take_esphome_beginning},
        {"Requesting ", " failed!", false, take_esphome_failure},
        {"Requesting ", " bytes from 0x", true, take_esphome_request},
        {"Writing 0b", "", false, take_esphome_value},
        {"Received 0b", "", false, take_esphome_value},
        {"Transmission ended. Status", "", false, take_esphome_status},
        {"Writing ", " bytes, reading ", false, take_esphome_lengths},
        {"Sending ", " jobs", false, take_nothing},
        {"TX ", "failed", false, take_esphome_failure},
        {"RX ", "failed", false, take_esphome_failure},
        {" TX ", "", true, take_damaged},
        {" RX ", "", true, take_damaged},
    };
    struct dump_line found =
        dump->missing || dump->is_other_bus ? find_zephyr_bytes(dump, line) : (struct dump_line){0};
    found = found.take ? found : find_zephyr_message(line);
    const bool is_other_component = strstr(line, "V][") && !strstr(line, "[i2c");
    if (is_other_component) {
        return found;
    }
    found = found.take ? found : find_esphome_message(line);
    for (size_t i = 0; i < COUNT_OF(phrases) && !found.take; i++) {
        const char *start = strstr(line, phrases[i].words);
        const bool needs_tag = phrases[i].take == take_esphome_failure || phrases[i].take == take_damaged;
        const bool is_ours = start && (!needs_tag || strstr(line, "[i2c"));
        if (is_ours && strstr(start, phrases[i].later_words)) {
            found = (struct dump_line){start, start + strlen(phrases[i].words), phrases[i].opens, phrases[i].take};
        }
    }
    found.opens |= found.take == take_esphome_unseen_read && !dump->is_open;
    return found;
}
