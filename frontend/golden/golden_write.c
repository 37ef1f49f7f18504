/* Written by hand rather than with cJSON, for the layout: a row of LEDs to a line, in columns that stay put. */
#include "frontend/golden/board_paths.h"
#include "frontend/golden/golden_file.h"
#include "frontend/picture/lamps.h"
#include "sim/units.h"
#include "traces/io/output_file.h"
#include "traces/io/safe_text.h"

#define CELL_WIDTH 8

struct writer {
    FILE *stream;
    struct frame_set *frames;
    const struct lamps *lamps;
    bool has_mixed_lamps;
    size_t next_mark;
};

static void write_string(FILE *stream, const char *prefix, const char *text)
{
    (void)fprintf(stream, "\"%s", prefix);
    write_json_text(stream, text);
    (void)fputc('"', stream);
}

static void write_header(const struct writer *writer, const struct setup *setup)
{
    const struct frame_set *frames = writer->frames;
    FILE *stream = writer->stream;
    (void)fprintf(stream, "{\n  \"format\": \"%s\",\n  \"version\": %d,\n  \"setup\": [", GOLDEN_FORMAT,
                  GOLDEN_VERSION);
    for (size_t i = 0; i < setup->count; i++) {
        (void)fputs(i ? ", " : "", stream);
        write_string(stream, setup->items[i].kind == EVENT_CHIP ? "chip " : "board ", setup->items[i].spec);
    }
    (void)fprintf(stream, "],\n  \"setup_from\": \"%s\",\n", frames->setup_is_from_options ? "options" : "input");
    (void)fprintf(stream, "  \"power_on\": \"%s\",\n", power_on_describe(setup->power_on).text);
    const bool is_timed = frames->mode.sampling == SAMPLING_EVERY;
    (void)fprintf(stream, "  \"%s\": \"%s\",\n", is_timed ? "every" : "settle",
                  quantity_exact(QUANTITY_TIME, frames->mode.time).text);
    if (is_timed) {
        (void)fprintf(stream, "  \"until\": \"%s\",\n", quantity_exact(QUANTITY_TIME, frames->until).text);
    }
    if (frames->mode.at_least) {
        (void)fprintf(stream, "  \"at_least\": \"%s\",\n", quantity_exact(QUANTITY_TIME, frames->mode.at_least).text);
    }
}

/* The die of that rank in each lamp of a row that has one, as its level or, without levels, its name. */
static bool write_row(const struct writer *writer, const struct lamp *first, const struct lamp *end, size_t rank,
                      const uint32_t *nanoamps)
{
    const struct board *board = writer->lamps->board;
    size_t count = 0;
    for (const struct lamp *lamp = first; lamp < end; lamp++) {
        if (rank >= lamp->die_count) {
            continue;
        }
        const uint16_t led = lamp->dies[rank];
        if (count++ == 0) {
            (void)fprintf(writer->stream, "%s\n%*s\"y=%-2g %-*s|", first == writer->lamps->items && !rank ? "" : ",",
                          nanoamps ? 6 : 4, "", (double)lamp->y, writer->has_mixed_lamps ? 8 : 0,
                          writer->has_mixed_lamps ? board->leds[led].color.name : "");
        }
        if (nanoamps) {
            (void)fprintf(writer->stream, " %*s", CELL_WIDTH, nanoamps[led] ? microamps_text(nanoamps[led]).text : ".");
        } else {
            (void)fprintf(writer->stream, " %s", full_label(board, led).text);
        }
    }
    (void)fputs(count ? "\"" : "", writer->stream);
    return count;
}

static void write_rows(const struct writer *writer, const uint32_t *nanoamps)
{
    const struct lamp *const last = writer->lamps->items + writer->lamps->count;
    for (const struct lamp *first = writer->lamps->items, *end = first; first < last; first = end) {
        while (end < last && end->y == first->y) {
            end++;
        }
        size_t rank = 0;
        while (write_row(writer, first, end, rank, nanoamps)) {
            rank++;
        }
    }
}

static void write_frame(struct writer *writer, size_t index, const struct frame *frame)
{
    const struct frame_set *frames = writer->frames;
    (void)fputs(index ? ",\n    {" : "\n    {", writer->stream);
    if (frames->mode.sampling == SAMPLING_EVERY) {
        (void)fprintf(writer->stream, "\"at\": \"%s\", ", quantity_exact(QUANTITY_TIME, frame->time).text);
    }
    const size_t first_mark = writer->next_mark;
    for (; writer->next_mark < frames->mark_count && frames->marks[writer->next_mark].frame == index;
         writer->next_mark++) {
        (void)fputs(writer->next_mark == first_mark ? "\"marks\": [" : ", ", writer->stream);
        write_string(writer->stream, "", frames->marks[writer->next_mark].name);
    }
    (void)fprintf(writer->stream, "%s\"microamps\": [", writer->next_mark > first_mark ? "], " : "");
    write_rows(writer, frame->nanoamps);
    (void)fputs("\n    ]}", writer->stream);
}

static bool write_golden(struct writer *writer, const struct setup *setup, const char *path, struct error *error)
{
    struct reel *reel = &writer->frames->reel;
    write_header(writer, setup);
    (void)fputs("  \"leds\": [", writer->stream);
    write_rows(writer, NULL);
    (void)fputs("\n  ],\n  \"frames\": [", writer->stream);
    for (size_t i = 0; i < reel->count && !ferror(writer->stream); i++) {
        struct frame frame;
        if (!reel_get(reel, i, &frame, error)) {
            return false;
        }
        write_frame(writer, i, &frame);
        if (ftello(writer->stream) > (off_t)JSON_SIZE_LIMIT - 16) {
            return fail(error,
                        "%s: a golden may hold %d MiB, which is %zu of this run's %zu frames: use a shorter input, "
                        "or a longer --every",
                        path, (int)(JSON_SIZE_LIMIT >> 20), i, reel->count);
        }
    }
    (void)fputs("\n  ]\n}\n", writer->stream);
    return true;
}

static bool check_paths(const struct setup *setup, struct error *error)
{
    for (size_t i = 0; i < setup->count; i++) {
        if (!is_utf8(setup->items[i].spec)) {
            return fail(error, "a golden cannot name %s, because that path is not UTF-8: rename it",
                        setup->items[i].spec);
        }
    }
    return true;
}

bool golden_save(struct frame_set *frames, const struct board *board, const char *path, struct error *error)
{
    struct setup setup = frames->setup;
    struct output_file file;
    if (!relate_board_paths(&setup, path, error) || !check_paths(&setup, error) || !output_open(&file, path, error)) {
        return false;
    }
    struct lamps *lamps = lamps_create(board);
    struct writer writer = {file.stream, frames, lamps, lamps && lamps->count < board->led_count, 0};
    const bool is_written = lamps ? write_golden(&writer, &setup, path, error) : fail(error, "out of memory");
    lamps_destroy(lamps);
    return output_finish(&file, is_written, error);
}
