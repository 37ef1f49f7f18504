#include "frontend/window/timeline/steps.h"

#include <string.h>

/* These keep one key press short, on a bus that is never idle or a picture that never changes. */
#define SEARCH_MAX_EVENTS 200000
#define SEARCH_MAX_PICTURES 200

static bool is_beyond(sim_time time, sim_time now, enum direction direction)
{
    return direction == FORWARD ? time > now : time < now;
}

static const struct spooled_event *read_on(struct playhead *playhead, struct position *position,
                                           enum direction direction)
{
    return direction == FORWARD ? playhead_read(playhead, position) : playhead_read_back(playhead, position);
}

sim_time step_by_transfer(struct playhead *playhead, sim_time now, enum direction direction)
{
    playhead_seek(playhead, now);
    struct position position = playhead->position;
    for (const struct spooled_event *found; (found = read_on(playhead, &position, direction));) {
        if (found->event.kind == EVENT_TRANSFER && is_beyond(found->end, now, direction)) {
            return found->end;
        }
    }
    return TIME_NEVER;
}

sim_time step_by_slot(struct playhead *playhead, size_t chip, sim_time now, enum direction direction)
{
    if (direction == BACKWARD && now == 0) {
        return TIME_NEVER;
    }
    const struct chip *scanning = sim_chip(playhead_look_at(playhead, direction == FORWARD ? now : now - 1), chip);
    const struct scan_position scan = chip_scan_position(scanning);
    return direction == FORWARD || scan.end == TIME_NEVER ? scan.end : scan.start;
}

/* Whether nothing can change the picture from `position` until `time`. */
static bool is_quiet_until(struct playhead *playhead, struct position position, sim_time time)
{
    for (const struct spooled_event *next; (next = playhead_read(playhead, &position)) && next->event.time < time;) {
        if (sim_event_unsettles(playhead->sim, &next->event)) {
            return false;
        }
    }
    return true;
}

static bool shows_other_levels(struct playhead *playhead, sim_time time, const uint32_t *levels)
{
    uint32_t others[BOARD_MAX_LEDS];
    sim_levels(playhead_look_at(playhead, time), others);
    return memcmp(levels, others, playhead->history->board->led_count * sizeof *levels) != 0;
}

sim_time step_by_picture(struct playhead *playhead, sim_time now, enum direction direction)
{
    uint32_t levels[BOARD_MAX_LEDS];
    const struct sim *present = playhead_look_at(playhead, now);
    const sim_time next_change = sim_next_change(present);
    sim_levels(present, levels);

    playhead_seek(playhead, now - earlier(now, SETTLE_TIME));
    struct position position = playhead->position;
    size_t events = 0;
    size_t pictures = 0;
    for (struct position before = position;; before = position) {
        const struct spooled_event *found = read_on(playhead, &position, direction);
        if (!found) {
            return direction == FORWARD ? next_change : TIME_NEVER;
        }
        const sim_time settled = found->end + SETTLE_TIME;
        if (!sim_event_unsettles(playhead->sim, &found->event) || !is_beyond(settled, now, direction)) {
            continue;
        }
        if (++events == SEARCH_MAX_EVENTS) {
            return settled;
        }
        if (is_quiet_until(playhead, direction == FORWARD ? position : before, settled) &&
            (++pictures == SEARCH_MAX_PICTURES || shows_other_levels(playhead, settled, levels))) {
            return settled;
        }
    }
}

sim_time step_by_landmark(const struct overview *overview, sim_time now, enum direction direction)
{
    sim_time nearest = TIME_NEVER;
    for (size_t i = 0; i < overview->mark_count + overview->findings.count; i++) {
        const sim_time time = i < overview->mark_count
                                  ? overview->marks[i].time
                                  : overview->findings.entries[i - overview->mark_count].finding.time;
        if (is_beyond(time, now, direction) && (nearest == TIME_NEVER || is_beyond(nearest, time, direction))) {
            nearest = time;
        }
    }
    return nearest;
}
