#include "frontend/golden/difference.h"

#include "sim/units.h"
#include "traces/io/safe_text.h"

#include <inttypes.h>

static struct count_text count_of(size_t count, const char *noun)
{
    struct count_text text = {""};
    text_append(text.text, sizeof text.text, "%zu %s%s", count, noun, count == 1 ? "" : "s");
    return text;
}

struct count_text frame_count_text(const struct frame_set *frames)
{
    return frames->mode.sampling == SAMPLING_EVERY ? count_of((size_t)(frames->until / frames->mode.time) + 1, "sample")
                                                   : count_of(frames->reel.count, "frame");
}

/* "boot.trace:14", or the name alone if there is no line. */
static struct error position(const struct comparison *comparison, uint32_t line)
{
    struct error text;
    error_set(&text, "%s", comparison->actual.name);
    if (line) {
        text_append(text.text, sizeof text.text, ":%" PRIu32, line);
    }
    return text;
}

static struct error describe_link(const struct why_link *link)
{
    struct error text;
    error_set(&text, "%s: %s", link->name, link->value);
    if (link->written.time == TIME_NEVER) {
        text_append(text.text, sizeof text.text, "%s", link->reg == NO_REGISTER ? "" : ", never written");
    } else if (link->written.line) {
        text_append(text.text, sizeof text.text, ", from line %" PRIu32, link->written.line);
    } else {
        text_append(text.text, sizeof text.text, ", written at %s",
                    quantity_exact(QUANTITY_TIME, link->written.time).text);
    }
    return text;
}

static void write_led(const struct comparison *comparison, const struct listed_led *listed, FILE *stream)
{
    const struct board_led *led = &comparison->board->leds[listed->led];
    const struct why_link *link = listed->suspect >= 0 ? &listed->chain.links[listed->suspect] : NULL;
    write_terminal_line(stream, "%s: error: %s (%g,%g %s) is %suA, expected %suA%s%s",
                        position(comparison, link ? link->written.line : 0).text,
                        board_led_label(comparison->board, listed->led).text, (double)led->x, (double)led->y,
                        led->color.name, microamps_text(comparison->first.actual[listed->led]).text,
                        microamps_text(comparison->first.expected[listed->led]).text, link ? "; " : "",
                        link ? describe_link(link).text : "");
}

static void write_leds(const struct comparison *comparison, FILE *stream)
{
    const struct difference *first = &comparison->first;
    for (size_t i = 0; i < first->led_count && i < LISTED_LED_LIMIT; i++) {
        write_led(comparison, &first->listed[i], stream);
    }
    if (first->led_count > LISTED_LED_LIMIT) {
        write_terminal_line(stream, "  and %zu more", first->led_count - LISTED_LED_LIMIT);
    }
    const struct why_chain *chain = &first->listed[0].chain;
    if (chain->count) {
        write_terminal_line(stream,
                            "  all that sets %s:", board_led_label(comparison->board, first->listed[0].led).text);
    }
    for (size_t i = 0; i < chain->count; i++) {
        write_terminal_line(stream, "    %s", describe_link(&chain->links[i]).text);
    }
}

/* 'frame 2 (mark "logo") at 12ms' */
static struct error name_frame(const struct comparison *comparison)
{
    const struct difference *first = &comparison->first;
    const struct frame_set *expected = comparison->expected;
    struct error text;
    if (expected->mode.sampling == SAMPLING_EVERY) {
        error_set(&text, "the frame at %s", quantity_exact(QUANTITY_TIME, first->time).text);
        if (first->time > expected->until) {
            text_append(text.text, sizeof text.text, " (the expected run ends at %s)",
                        quantity_exact(QUANTITY_TIME, expected->until).text);
        }
        return text;
    }
    error_set(&text, "frame %zu", first->frame + 1);
    for (size_t i = 0; i < expected->mark_count; i++) {
        if (expected->marks[i].frame == first->frame) {
            text_append(text.text, sizeof text.text, " (mark \"%s\")", expected->marks[i].name);
            break;
        }
    }
    if (first->time != TIME_NEVER && first->kind != DIFFERENCE_MISSING) {
        text_append(text.text, sizeof text.text, " at %s", quantity_rounded(QUANTITY_TIME, first->time).text);
    }
    return text;
}

static void write_levels_difference(const struct comparison *comparison, FILE *stream)
{
    static const char *const verbs[] = {
        [DIFFERENCE_LEVELS] = "differs",
        [DIFFERENCE_EXTRA] = "is one too many, and differs from the last expected frame",
        [DIFFERENCE_MISSING] = "never comes, and the last frame differs from it",
    };
    const struct frame_set *expected = comparison->expected;
    const struct frame_set *actual = &comparison->actual;
    if (expected->mode.sampling == SAMPLING_SETTLED && actual->reel.count != expected->reel.count) {
        write_terminal_line(stream, "%s has %s, and %s has %zu", actual->name, frame_count_text(actual).text,
                            expected->name, expected->reel.count);
    } else {
        write_terminal_line(stream, "%s differs from %s in %zu of %s", actual->name, expected->name,
                            comparison->differing_count,
                            frame_count_text(actual->until < expected->until ? expected : actual).text);
    }
    write_terminal_line(stream, "%s %s in %s:", name_frame(comparison).text, verbs[comparison->first.kind],
                        count_of(comparison->first.led_count, "LED").text);
    write_leds(comparison, stream);
}

static struct error describe_mark(const struct frame_set *frames, size_t index)
{
    struct error text = {"no more marks"};
    if (index < frames->mark_count) {
        error_set(&text, "mark \"%s\" on frame %zu", frames->marks[index].name, frames->marks[index].frame + 1);
    }
    return text;
}

/* For a comparison that failed: a line that sums it up, then the first difference and its causes. */
static void write_difference(const struct comparison *comparison, FILE *stream)
{
    const struct frame_set *actual = &comparison->actual;
    if (comparison->first.kind == DIFFERENCE_LEDS) {
        write_terminal_line(stream, "%s has other LEDs: %s", actual->name, comparison->first.cause.text);
    } else if (comparison->first.kind) {
        write_levels_difference(comparison, stream);
    } else {
        const size_t index = first_differing_mark(comparison);
        write_terminal_line(stream, "%s has the frames of %s, but other marks", actual->name,
                            comparison->expected->name);
        write_terminal_line(stream, "%s: error: found %s, expected %s",
                            position(comparison, index < actual->mark_count ? actual->marks[index].line : 0).text,
                            describe_mark(actual, index).text, describe_mark(comparison->expected, index).text);
    }
}

bool report_difference(const struct comparison *comparison, const char *picture_path, FILE *stream)
{
    write_difference(comparison, stream);
    struct error error;
    if (!difference_has_picture(comparison)) {
        return true;
    }
    if (!save_difference_picture(comparison, picture_path, &error)) {
        write_terminal_line(stream, "  the picture could not be saved: %s", error.text);
        return false;
    }
    write_terminal_line(stream, "  expected, actual and difference: %s", picture_path);
    return true;
}

void write_advice(const struct frame_picker *picker, FILE *stream)
{
    if (picker->blind_spot) {
        write_terminal_line(stream, "%s: note: %s", picker->replay.name, blind_spot_advice(picker->blind_spot));
    }
}
