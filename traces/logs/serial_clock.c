#include "traces/logs/serial_clock.h"

#include <ctype.h>
#include <string.h>

#define DAY ((timestamp)(24 * HOUR))

/* `number` is the run of digits and punctuation from `at` to `end`. */
static struct prefix_time read_time(const char *line, const char *at, const char *end, char *number)
{
    timestamp time = 0;
    const char *opening = at;
    while (opening > line && opening[-1] == ' ') {
        opening--;
    }
    const bool in_brackets = opening > line && opening[-1] == '[' && *end == ']';
    const bool is_esp_idf = at - line >= 3 && at[-1] == '(' && at[-2] == ' ' && strchr("EWIDV", at[-3]) && *end == ')';
    const bool is_esp_arduino = in_brackets && end[1] == '[' && end[2] && strchr("EWIDV", end[2]) && end[3] == ']';
    char *comma = strchr(number, ',');
    if (strchr(number, ':')) {
        const bool is_zephyr = comma && strchr(number, '.'); /* 00:00:01.234,567 */
        if (is_zephyr) {
            memmove(comma, comma + 1, strlen(comma));
        }
        const bool is_clock = strchr(number, ':') != strrchr(number, ':') && timestamp_parse(number, SECOND, &time);
        return (struct prefix_time){!is_clock                 ? CLOCK_NONE
                                    : is_zephyr || is_esp_idf ? CLOCK_FIRMWARE
                                                              : CLOCK_HOST,
                                    time};
    }
    const char *unit = end + (*end == ' ');
    const bool has_unit = (unit[0] == 's' && !isalnum((uint8_t)unit[1])) ||
                          (*unit && strchr("mun", *unit) && unit[1] == 's' && !isalnum((uint8_t)unit[2]));
    const bool is_dmesg = in_brackets && strchr(number, '.');
    const sim_time size = is_esp_idf || is_esp_arduino ? MILLISECOND
                          : !has_unit || *unit == 's'  ? SECOND
                          : *unit == 'm'               ? MILLISECOND
                          : *unit == 'u'               ? MICROSECOND
                                                       : 1;
    if ((has_unit || is_dmesg || is_esp_idf || is_esp_arduino) && timestamp_parse(number, size, &time)) {
        return (struct prefix_time){CLOCK_FIRMWARE, time};
    }
    const bool is_first = opening - line <= 1 && end - at >= 3 && *end != '-' && *end != '/';
    return (struct prefix_time){is_first ? CLOCK_WITHOUT_UNIT : CLOCK_NONE, 0};
}

void serial_clock_read(struct serial_clock *clock, const char *line, const char *end)
{
    struct prefix_time best = {CLOCK_NONE, 0};
    for (const char *at = line; at < end && best.owner != CLOCK_FIRMWARE; at++) {
        const bool follows_date = at - line >= 2 && at[-1] == 'T' && isdigit((uint8_t)at[-2]);
        if (!isdigit((uint8_t)*at) || (at > line && isalnum((uint8_t)at[-1]) && !follows_date)) {
            continue;
        }
        size_t length = strspn(at, "0123456789:.,");
        while (!isdigit((uint8_t)at[length - 1])) {
            length--;
        }
        char number[64];
        text_copy_part(number, sizeof number, at, length);
        const struct prefix_time found = read_time(line, at, at + length, number);
        best = found.owner > best.owner ? found : best;
        at += length - 1;
    }
    clock->stamp = best;
}

/* The replay's time starts at the first stamp. After a reset it goes on from where it was. */
static sim_time follow_clock(struct serial_clock *clock, struct reading *reading, timestamp time, uint32_t line)
{
    timestamp step = time - clock->last_stamp;
    step += clock->owner == CLOCK_HOST && step < -DAY / 2 ? DAY : 0; /* past midnight */
    if (step < 0 && !clock->told_of_jump) {
        notice(reading, "time goes backwards at line %u, as after a reset: playing on, with the chips as they were",
               line);
        clock->told_of_jump = true;
    }
    clock->last_stamp = time;
    clock->now = earlier(clock->now + (step > 0 ? (sim_time)step : 0), TIME_LIMIT);
    return clock->now;
}

void serial_clock_stamp(struct serial_clock *clock, struct reading *reading, struct event *event)
{
    const struct prefix_time stamp = clock->stamp;
    if (event->has_time) {
        clock->last_stamp = clock->has_own_times ? clock->last_stamp : (timestamp)earlier(event->time, clock->now);
        clock->has_own_times = true;
        event->time = follow_clock(clock, reading, (timestamp)event->time, event->line);
        return;
    }
    if (stamp.owner == CLOCK_WITHOUT_UNIT && clock->owner == CLOCK_NONE && !clock->has_own_times &&
        !clock->told_of_unit) {
        notice(reading,
               "the number that starts line %u has no unit, so it is not used as a time: print it like '@312ms'",
               event->line);
        clock->told_of_unit = true;
    }
    /* A wait may be logged before or after it, so it only follows the item before. */
    const bool is_timeless = event->kind == EVENT_WAIT || is_setup_event(event);
    if (clock->has_own_times || is_timeless || stamp.owner < CLOCK_HOST || stamp.owner < clock->owner) {
        return;
    }
    if (stamp.owner > clock->owner) {
        clock->owner = stamp.owner;
        clock->last_stamp = stamp.time;
        if (stamp.owner == CLOCK_HOST) {
            notice(reading, "the times are the host's: they say when a line arrived, not when its transfer was made");
        }
    }
    event->has_time = true;
    event->time = follow_clock(clock, reading, stamp.time, event->line);
}
