#include "traces/logs/serial_dump.h"

#include <ctype.h>
#include <string.h>

/* A read that is logged without its data still takes its time on the bus. */
bool dump_end_message(struct dump *dump)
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
    return dump_end_message(dump) &&
           (!lacks_end || capture_truncated(dump->capture, NO_TIMESTAMP, "the log lacks the end of the write to %02Xh",
                                            dump->address)) &&
           capture_stop(dump->capture, NULL);
}

bool dump_interrupt(struct dump *dump)
{
    return !dump->is_open || dump->missing || dump->awaits_status || dump_finish(dump);
}

bool dump_report_damage(struct dump *dump, const char *text)
{
    dump->missing = dump->is_read ? dump->missing : 0;
    return capture_truncated(dump->capture, NO_TIMESTAMP, "the line is damaged or cut short at '%.20s'", text) &&
           dump_finish(dump);
}

bool dump_open_message(struct dump *dump, bool is_read, uint64_t length)
{
    if (!dump_end_message(dump)) {
        return false;
    }
    dump->is_open = true;
    dump->is_read = is_read;
    dump->missing = (uint32_t)length;
    return capture_address(dump->capture, dump->address, is_read, true, NO_TIMESTAMP);
}

bool dump_read_address(struct dump *dump, const char *text)
{
    const char *rest = text ? read_hex_byte(text, &dump->address) : NULL;
    return rest && dump->address <= 0x7F;
}

bool is_hex_pair(const char *text)
{
    return isxdigit((uint8_t)text[0]) && isxdigit((uint8_t)text[1]);
}

bool dump_take_pairs(struct dump *dump, const char **text, const char *between, uint32_t *count)
{
    for (*count = 0; is_hex_pair(*text); *text += 2 + strspn(*text + 2, between), ++*count) {
        uint8_t value = 0;
        (void)read_hex_byte((const char[]){(*text)[0], (*text)[1], '\0'}, &value);
        dump->missing -= dump->missing > 0;
        if (!capture_byte(dump->capture, value, BYTE_PLAIN, NO_TIMESTAMP)) {
            return false;
        }
    }
    return true;
}

bool dump_take_nothing(struct dump *dump, const struct dump_line *line)
{
    (void)dump;
    (void)line;
    return true;
}

struct dump_line dump_recognise(const struct dump *dump, const char *line)
{
    const struct dump_line found = zephyr_recognise(dump, line);
    return found.take ? found : esphome_recognise(dump, line);
}
