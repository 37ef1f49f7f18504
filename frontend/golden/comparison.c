#include "frontend/golden/comparison.h"

#include "chips/catalogue.h"

#include <stdlib.h>
#include <string.h>

struct comparison *comparison_create(struct frame_set *expected, struct tolerance tolerance)
{
    struct comparison *comparison = calloc(1, sizeof *comparison);
    if (comparison) {
        comparison->expected = expected;
        comparison->tolerance = tolerance;
        comparison->cursor.frames = expected;
    }
    return comparison;
}

void comparison_destroy(struct comparison *comparison)
{
    if (comparison) {
        frame_picker_release(&comparison->picker);
        frame_set_release(&comparison->actual);
        board_destroy(comparison->golden_board);
        free(comparison);
    }
}

bool levels_agree(uint32_t expected, uint32_t actual, struct tolerance tolerance)
{
    const uint64_t gap = expected > actual ? expected - actual : actual - expected;
    return gap <= tolerance.nanoamps || gap <= scale_down(expected, tolerance.ppm, 1000000);
}

/* What keeps the LED dark; or else its own brightness register; or else what was written last. */
static int find_suspect(const struct chip_type *type, const struct why_chain *chain)
{
    int own = -1;
    int latest = -1;
    for (int i = 0; i < (int)chain->count; i++) {
        const struct why_link *link = &chain->links[i];
        if (link->blocks) {
            return i;
        }
        own = own < 0 && why_link_role(type, link) == ROLE_BRIGHTNESS ? i : own;
        if (link->written.time != TIME_NEVER &&
            (latest < 0 || link->written.time > chain->links[latest].written.time)) {
            latest = i;
        }
    }
    return own >= 0 ? own : latest;
}

static void list_led(struct listed_led *listed, size_t index, const struct sim *sim)
{
    *listed = (struct listed_led){.led = (uint16_t)index, .suspect = -1};
    if (sim) {
        const struct board_led *led = &sim_board(sim)->leds[index];
        const struct chip *chip = sim_chip(sim, led->chip);
        chip_explain(chip, led->channels[0], &listed->chain);
        listed->suspect = find_suspect(chip->type, &listed->chain);
    }
}

/* Compares the frame with the picture at the cursor. An extra or missing frame differs whatever its levels. */
static void judge(struct comparison *comparison, enum difference_kind kind, const struct frame *frame,
                  const struct sim *sim)
{
    struct difference *first = &comparison->first;
    const uint32_t *expected = comparison->cursor.nanoamps;
    const size_t led_count = comparison->board->led_count;
    size_t differing = 0;
    for (size_t led = 0; led < led_count; led++) {
        if (!levels_agree(expected[led], frame->nanoamps[led], comparison->tolerance)) {
            if (!first->kind && differing < LISTED_LED_LIMIT) {
                list_led(&first->listed[differing], led, sim);
            }
            differing++;
        }
    }
    comparison->compared_count += kind == DIFFERENCE_LEVELS;
    comparison->differing_count += kind == DIFFERENCE_LEVELS && differing;
    if (!first->kind && (differing || kind != DIFFERENCE_LEVELS)) {
        first->kind = kind;
        first->frame = comparison->cursor.next - (kind != DIFFERENCE_EXTRA);
        first->time = frame->time;
        first->led_count = differing;
        memcpy(first->expected, expected, led_count * sizeof *expected);
        memcpy(first->actual, frame->nanoamps, led_count * sizeof *expected);
    }
}

static bool begin(void *context, const struct board *board, struct error *error)
{
    struct comparison *comparison = context;
    (void)error;
    comparison->board = board;
    if (!frame_set_find_leds(comparison->expected, board, comparison->cursor.places, &comparison->first.cause)) {
        comparison->first.kind = DIFFERENCE_LEDS;
    }
    return true;
}

static bool take(void *context, const struct frame *frame, const struct sim *sim, struct error *error)
{
    struct comparison *comparison = context;
    struct frame_cursor *cursor = &comparison->cursor;
    if (comparison->first.kind == DIFFERENCE_LEDS) {
        return true;
    }
    const bool is_timed = comparison->expected->mode.sampling == SAMPLING_EVERY;
    const bool is_extra = !is_timed && cursor->next == comparison->expected->reel.count;
    if (!(is_timed ? frame_cursor_run_to(cursor, frame->time, error) : frame_cursor_step(cursor, error))) {
        return false;
    }
    judge(comparison, is_extra ? DIFFERENCE_EXTRA : DIFFERENCE_LEVELS, frame, sim);
    return true;
}

static bool finish(struct comparison *comparison, const struct frame *last, const struct sim *sim, struct error *error)
{
    if (!comparison->first.kind && comparison->cursor.next < comparison->expected->reel.count) {
        if (!frame_cursor_step(&comparison->cursor, error)) {
            return false;
        }
        judge(comparison, DIFFERENCE_MISSING, last, sim);
    }
    return true;
}

bool compare_input(struct comparison *comparison, const char *path, const struct replay_options *options,
                   struct finding_sink findings, struct error *error)
{
    struct frame_picker *picker = &comparison->picker;
    comparison->actual.mode = comparison->expected->mode;
    picker->frames = &comparison->actual;
    picker->at_least_until = comparison->expected->until;
    picker->findings = findings;
    picker->begin = begin;
    picker->watcher = (struct frame_sink){take, comparison};
    if (!frame_picker_run(picker, path, options, error)) {
        return false;
    }
    const struct frame last = {comparison->board, picker->kept, sim_now(picker->replay.sim), 0};
    return finish(comparison, &last, picker->replay.sim, error);
}

bool compare_golden(struct comparison *comparison, struct frame_set *golden, struct error *error)
{
    struct frame_set *actual = &comparison->actual;
    *actual = *golden;
    *golden = (struct frame_set){0};
    struct frame_cursor cursor = {.frames = actual};
    comparison->golden_board = setup_build_board(&actual->setup, &chip_catalogue, NULL, error);
    if (!comparison->golden_board || !frame_set_find_leds(actual, comparison->golden_board, cursor.places, error)) {
        error_prefix(error, "%s: ", actual->name);
        return false;
    }
    begin(comparison, comparison->golden_board, error);

    const bool is_timed = actual->mode.sampling == SAMPLING_EVERY;
    const size_t count = is_timed ? (size_t)(later(actual->until, comparison->expected->until) / actual->mode.time) + 1
                                  : actual->reel.count;
    struct frame frame = {comparison->board, cursor.nanoamps, TIME_NEVER, 0};
    for (size_t i = 0; i < count; i++) {
        frame.time = is_timed ? i * actual->mode.time : TIME_NEVER;
        if (!(is_timed ? frame_cursor_run_to(&cursor, frame.time, error) : frame_cursor_step(&cursor, error)) ||
            !take(comparison, &frame, NULL, error)) {
            return false;
        }
    }
    return finish(comparison, &frame, NULL, error);
}

size_t first_differing_mark(const struct comparison *comparison)
{
    const struct frame_set *expected = comparison->expected;
    const struct frame_set *actual = &comparison->actual;
    for (size_t i = 0; i < expected->mark_count || i < actual->mark_count; i++) {
        if (i == expected->mark_count || i == actual->mark_count ||
            expected->marks[i].frame != actual->marks[i].frame ||
            strcmp(expected->marks[i].name, actual->marks[i].name) != 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool comparison_passed(const struct comparison *comparison)
{
    return !comparison->first.kind && first_differing_mark(comparison) == SIZE_MAX;
}
