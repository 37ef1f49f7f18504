/* The I2C lines of Zephyr's log: a heading, and a hex dump of each message. */
#include "traces/logs/serial_dump.h"

#include <string.h>

/* "I2C msg: i2c@40003000, addr=50" */
static bool take_heading(struct dump *dump, const struct dump_line *line)
{
    const char *address = strstr(line->rest, ", addr=");
    dump->has_address = address && dump_read_address(dump, address + strlen(", addr="));
    if (!dump->has_address) {
        return dump_report_damage(dump, line->start);
    }
    const char *wanted = dump->reading->options->bus;
    char bus[sizeof dump->bus];
    text_copy_part(bus, sizeof bus, line->rest, (size_t)(address - line->rest));
    dump->is_other_bus = wanted && !text_equal_nocase(bus, wanted);
    if (*dump->bus && !wanted && !dump->told_of_buses && strcmp(bus, dump->bus) != 0) {
        notice(dump->reading, "playing the buses '%s' and '%s' as one; --bus chooses one of them", dump->bus, bus);
        dump->told_of_buses = true;
    }
    text_copy(dump->bus, sizeof dump->bus, bus);
    return true;
}

static bool take_bytes(struct dump *dump, const struct dump_line *line)
{
    const char *text = line->rest + strspn(line->rest, " ");
    uint32_t count = 0;
    if (!dump_take_pairs(dump, &text, " ", &count)) {
        return false;
    }
    if (*text && *text != '|') {
        return dump_report_damage(dump, text);
    }
    return dump->missing || !dump->stops || dump_finish(dump);
}

/* "W Sr P len=01: fe". Without Sr, a message in the same direction goes on from the last, as in i2c_burst_write. */
static bool take_message(struct dump *dump, const struct dump_line *line)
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
        return dump_report_damage(dump, line->start);
    }
    const bool goes_on = dump->is_open && dump->is_read == is_read && !memchr(line->start, 'S', flags_length) &&
                         (is_read || !dump->missing);
    if (!(goes_on ? dump_end_message(dump) : dump_open_message(dump, is_read, 0))) {
        return false;
    }
    dump->missing = (uint32_t)length;
    dump->stops = memchr(line->start, 'P', flags_length) != NULL;
    dump->has_address = !dump->stops;
    return take_bytes(dump, &(struct dump_line){.rest = rest + 1});
}

static struct dump_line find_message(const char *line)
{
    const char *length = strstr(line, " len=");
    const char *start = length;
    while (start && start > line && strchr(" SrP", start[-1])) {
        start--;
    }
    const bool is_one =
        start && start > line && *start == ' ' && strchr("WR", start[-1]) && (start - 1 == line || start[-2] == ' ');
    return is_one ? (struct dump_line){start - 1, length + strlen(" len="), false, take_message}
                  : (struct dump_line){0};
}

/* "fe c5     |.." behind any prefix. */
static struct dump_line find_bytes(const struct dump *dump, const char *line)
{
    const char *bar = strstr(line, " |");
    const char *start = bar ? bar : line + strlen(line);
    while (start > line && !strchr(":>]", start[-1])) {
        start--;
    }
    start += strspn(start, " \t");
    const bool are_bytes =
        bar ? strspn(start, " ") < (size_t)(bar - start) && (is_hex_pair(start) || strstr(start, "  "))
            : is_hex_pair(start) && !start[strspn(start, "0123456789abcdef ")] && (start[2] == ' ' || !start[2]);
    const size_t length = strlen(line);
    const bool is_title =
        length >= strlen("contents:") && strcmp(line + length - strlen("contents:"), "contents:") == 0;
    return (struct dump_line){start, start, false,
                              is_title || (are_bytes && dump->is_other_bus) ? dump_take_nothing
                              : are_bytes                                   ? take_bytes
                                                                            : NULL};
}

struct dump_line zephyr_recognise(const struct dump *dump, const char *line)
{
    struct dump_line found = dump->missing || dump->is_other_bus ? find_bytes(dump, line) : (struct dump_line){0};
    found = found.take ? found : find_message(line);
    const bool is_esphome = strstr(line, "V]["); /* whose components may use the same words */
    const char *heading = found.take || is_esphome ? NULL : strstr(line, "I2C msg: ");
    return heading ? (struct dump_line){heading, heading + strlen("I2C msg: "), true, take_heading} : found;
}
