#include "frontend/golden/frame_set.h"

#include "traces/io/safe_text.h"

#include <stdlib.h>

struct led_label full_label(const struct board *board, size_t led)
{
    struct led_label label = {""};
    text_append(label.text, sizeof label.text, "%02X:%s", board->chips[board->leds[led].chip].address,
                board_led_name(board, led));
    return label;
}

bool frame_set_take_leds(struct frame_set *frames, const struct board *board, struct error *error)
{
    frames->leds = calloc(board->led_count + 1, sizeof *frames->leds);
    if (!frames->leds) {
        return fail(error, "out of memory");
    }
    frames->reel.led_count = board->led_count;
    for (size_t i = 0; i < board->led_count; i++) {
        frames->leds[i] = full_label(board, i);
    }
    return true;
}

bool frame_set_find_leds(const struct frame_set *frames, const struct board *board, uint16_t *places,
                         struct error *error)
{
    bool is_found[BOARD_MAX_LEDS] = {false};
    for (size_t i = 0; i < frames->reel.led_count; i++) {
        struct selection selection;
        const char *label = frames->leds[i].text;
        if (!board_select(board, label, &selection, error) || selection.items[0].led == NOT_FITTED) {
            return fail(error, "the LED %s of %s is not on this board", label, frames->name);
        }
        places[i] = (uint16_t)selection.items[0].led;
        if (is_found[places[i]]) {
            return fail(error, "%s has the LED %s twice", frames->name, label);
        }
        is_found[places[i]] = true;
    }
    for (size_t led = 0; led < board->led_count; led++) {
        if (!is_found[led]) {
            return fail(error, "the LED %s of this board is not in %s", full_label(board, led).text, frames->name);
        }
    }
    return true;
}

bool frame_set_add_mark(struct frame_set *frames, const char *name, uint32_t line, struct error *error)
{
    const size_t count = frames->mark_count;
    if (count == MARK_LIMIT) {
        return fail(error, "too many marks: the limit is %d", MARK_LIMIT);
    }
    const bool is_full = (count & (count - 1)) == 0; /* the room doubles at each power of two */
    if (is_full) {
        struct frame_mark *marks = realloc(frames->marks, (count ? 2 * count : 1) * sizeof *marks);
        if (!marks) {
            return fail(error, "out of memory");
        }
        frames->marks = marks;
    }
    struct frame_mark *mark = &frames->marks[frames->mark_count++];
    *mark = (struct frame_mark){.frame = frames->reel.count - 1, .line = line};
    copy_printable_text(mark->name, sizeof mark->name, name);
    return true;
}

void frame_set_release(struct frame_set *frames)
{
    reel_release(&frames->reel);
    free(frames->leds);
    free(frames->marks);
    *frames = (struct frame_set){0};
}

static bool step_unless_after(struct frame_cursor *cursor, sim_time time, bool *has_stepped, struct error *error)
{
    struct reel *reel = &cursor->frames->reel;
    struct frame frame;
    *has_stepped = false;
    if (cursor->next == reel->count) {
        return true;
    }
    if (!reel_get(reel, cursor->next, &frame, error)) {
        return false;
    }
    if (frame.time <= time) {
        for (size_t i = 0; i < reel->led_count; i++) {
            cursor->nanoamps[cursor->places[i]] = frame.nanoamps[i];
        }
        cursor->next++;
        *has_stepped = true;
    }
    return true;
}

bool frame_cursor_step(struct frame_cursor *cursor, struct error *error)
{
    bool has_stepped;
    return step_unless_after(cursor, TIME_NEVER, &has_stepped, error);
}

bool frame_cursor_run_to(struct frame_cursor *cursor, sim_time time, struct error *error)
{
    for (bool has_stepped = true; has_stepped;) {
        if (!step_unless_after(cursor, time, &has_stepped, error)) {
            return false;
        }
    }
    return true;
}
