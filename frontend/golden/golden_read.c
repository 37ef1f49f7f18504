#include "frontend/golden/board_paths.h"
#include "frontend/golden/golden_file.h"
#include "sim/units.h"
#include "traces/boards/board_spec.h"

#include <stdlib.h>
#include <string.h>

struct golden_reader {
    const struct json_document *document;
    struct frame_set *frames;
    struct error *error;
    size_t row_count;
    size_t row_ends[BOARD_MAX_LEDS]; /* how many LEDs there are up to the end of each row */
    uint32_t nanoamps[BOARD_MAX_LEDS];
};

/* Gives a cause that is already in the error its file and line. */
static bool fail_at(const struct golden_reader *reader, const cJSON *value)
{
    return json_fail(reader->document, value, reader->error, "%s", reader->error->text);
}

static const cJSON *member(const cJSON *object, const char *name)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

static const cJSON *string_member(const struct golden_reader *reader, const cJSON *object, const char *name)
{
    const cJSON *value = member(object, name);
    if (!cJSON_IsString(value)) {
        json_fail(reader->document, value ? value : object, reader->error, "\"%s\" must be given, as a string", name);
        return NULL;
    }
    return value;
}

/* The first entry of a list that has at least one, and only entries of that kind. */
static const cJSON *first_entry(const struct golden_reader *reader, const cJSON *object, const char *name, int kind)
{
    const cJSON *list = member(object, name);
    const cJSON *first = list && cJSON_IsArray(list) ? list->child : NULL;
    const cJSON *wrong = first;
    while (wrong && wrong->type == kind) {
        wrong = wrong->next;
    }
    if (!first || wrong) {
        const cJSON *place = list ? list : object;
        json_fail(reader->document, wrong ? wrong : place, reader->error, "\"%s\" must be a list of one or more %s",
                  name, kind == cJSON_String ? "strings" : "objects");
        return NULL;
    }
    return first;
}

static bool read_time(const struct golden_reader *reader, const cJSON *object, const char *name, sim_time *time)
{
    const cJSON *value = string_member(reader, object, name);
    return value && (quantity_parse(QUANTITY_TIME, value->valuestring, time, reader->error) || fail_at(reader, value));
}

static bool read_setup(const struct golden_reader *reader, const cJSON *root, const char *path)
{
    struct setup *setup = &reader->frames->setup;
    const cJSON *first = first_entry(reader, root, "setup", cJSON_String);
    for (const cJSON *line = first; line; line = line->next) {
        const char *chip = text_after_nocase(line->valuestring, "chip ");
        const char *spec = chip ? chip : text_after_nocase(line->valuestring, "board ");
        if (!spec) {
            return json_fail(reader->document, line, reader->error, "a setup line starts with 'chip' or 'board'");
        }
        if (!setup_add(setup, chip ? EVENT_CHIP : EVENT_BOARD, spec, reader->error)) {
            return fail_at(reader, line);
        }
    }
    const cJSON *source = first ? string_member(reader, root, "setup_from") : NULL;
    const cJSON *fill = source ? string_member(reader, root, "power_on") : NULL;
    if (!fill) {
        return false;
    }
    reader->frames->setup_is_from_options = text_equal_nocase(source->valuestring, "options");
    if (!reader->frames->setup_is_from_options && !text_equal_nocase(source->valuestring, "input")) {
        return json_fail(reader->document, source, reader->error, "\"setup_from\" must be \"input\" or \"options\"");
    }
    return (power_on_parse(fill->valuestring, &setup->power_on, reader->error) || fail_at(reader, fill)) &&
           (resolve_board_paths(setup, path, reader->error) || fail_at(reader, first));
}

static bool read_mode(const struct golden_reader *reader, const cJSON *root)
{
    struct frame_set *frames = reader->frames;
    const cJSON *every = member(root, "every");
    if (!every) {
        frames->mode.sampling = SAMPLING_SETTLED;
        return read_time(reader, root, "settle", &frames->mode.time);
    }
    frames->mode.sampling = SAMPLING_EVERY;
    if (!read_time(reader, root, "every", &frames->mode.time) || !read_time(reader, root, "until", &frames->until)) {
        return false;
    }
    const cJSON *at_least = member(root, "at_least");
    if (at_least && !read_time(reader, root, "at_least", &frames->mode.at_least)) {
        return false;
    }
    if (frames->mode.at_least > frames->until) {
        return json_fail(reader->document, at_least, reader->error, "\"at_least\" must not be after \"until\"");
    }
    const sim_time step = frames->mode.time;
    return (step > 0 && frames->until % step == 0 && frames->until / step < SAMPLE_LIMIT) ||
           json_fail(reader->document, every, reader->error,
                     "\"every\" must divide \"until\" into fewer than %d whole steps", SAMPLE_LIMIT);
}

/* What comes before a row's bar is for people. */
static const char *cells_of(const cJSON *row)
{
    const char *bar = strchr(row->valuestring, '|');
    return bar ? bar + 1 : row->valuestring;
}

/* Moves to the next cell, and gives its length: 0 at the end of the row. */
static size_t next_cell(const char **cell, size_t last_length)
{
    *cell += last_length;
    *cell += strspn(*cell, " ");
    return strcspn(*cell, " ");
}

static bool read_leds(struct golden_reader *reader, const cJSON *root)
{
    struct frame_set *frames = reader->frames;
    const cJSON *row = first_entry(reader, root, "leds", cJSON_String);
    frames->leds = calloc(BOARD_MAX_LEDS, sizeof *frames->leds);
    if (!row || !frames->leds) {
        return row && fail(reader->error, "out of memory");
    }
    size_t count = 0;
    for (; row; row = row->next) {
        const size_t count_before = count;
        const char *cell = cells_of(row);
        for (size_t length = next_cell(&cell, 0); length; length = next_cell(&cell, length)) {
            if (length >= LED_LABEL_SIZE) {
                return json_fail(reader->document, row, reader->error, "'%.30s' is not an LED's name", cell);
            }
            if (count == BOARD_MAX_LEDS) {
                return json_fail(reader->document, row, reader->error, "more than %d LEDs", BOARD_MAX_LEDS);
            }
            memcpy(frames->leds[count++].text, cell, length);
        }
        if (count == count_before) {
            return json_fail(reader->document, row, reader->error, "a row has no LEDs");
        }
        reader->row_ends[reader->row_count++] = count;
    }
    frames->reel.led_count = count;
    return true;
}

/* "." or microamps with up to three decimals. */
static bool parse_level(const char *cell, size_t length, uint32_t *nanoamps)
{
    uint64_t value = 0;
    int decimals = -1;
    for (size_t i = 0; i < length; i++) {
        if (cell[i] == '.' && decimals < 0) {
            decimals = 0;
        } else if (cell[i] >= '0' && cell[i] <= '9' && decimals < 3 && value <= UINT32_MAX) {
            value = value * 10 + (uint64_t)(cell[i] - '0');
            decimals += decimals >= 0;
        } else {
            return false;
        }
    }
    for (decimals = decimals < 0 ? 0 : decimals; decimals < 3; decimals++) {
        value *= 10;
    }
    *nanoamps = (uint32_t)value;
    return value <= UINT32_MAX;
}

static bool read_row(struct golden_reader *reader, const cJSON *row, size_t index)
{
    const size_t first = index ? reader->row_ends[index - 1] : 0;
    const size_t wanted = reader->row_ends[index] - first;
    size_t count = 0;
    const char *cell = cells_of(row);
    for (size_t length = next_cell(&cell, 0); length; length = next_cell(&cell, length), count++) {
        if (count < wanted && !parse_level(cell, length, &reader->nanoamps[first + count])) {
            return json_fail(reader->document, row, reader->error,
                             "'%.*s' is not a level: write microamps, such as 2319.942, or . for dark",
                             length < 30 ? (int)length : 30, cell);
        }
    }
    return count == wanted ||
           json_fail(reader->document, row, reader->error, "this row has %zu levels for %zu LEDs", count, wanted);
}

static bool read_levels(struct golden_reader *reader, const cJSON *entry)
{
    const cJSON *row = first_entry(reader, entry, "microamps", cJSON_String);
    if (!row) {
        return false;
    }
    size_t count = 0;
    for (; row; row = row->next, count++) {
        if (count < reader->row_count && !read_row(reader, row, count)) {
            return false;
        }
    }
    return count == reader->row_count ||
           json_fail(reader->document, entry, reader->error, "this frame has %zu rows, and \"leds\" %zu", count,
                     reader->row_count);
}

static bool read_marks(const struct golden_reader *reader, const cJSON *entry)
{
    const cJSON *first = first_entry(reader, entry, "marks", cJSON_String);
    for (const cJSON *mark = first; mark; mark = mark->next) {
        if (!frame_set_add_mark(reader->frames, mark->valuestring, 0, reader->error)) {
            return fail_at(reader, mark);
        }
    }
    return first;
}

/* `time` holds that of the frame before. */
static bool read_frame_time(const struct golden_reader *reader, const cJSON *entry, sim_time *time)
{
    const struct frame_set *frames = reader->frames;
    const sim_time before = *time;
    if (!read_time(reader, entry, "at", time)) {
        return false;
    }
    const bool is_in_order = frames->reel.count ? *time > before : *time == 0;
    return (is_in_order && *time <= frames->until && *time % frames->mode.time == 0) ||
           json_fail(reader->document, entry, reader->error,
                     "the frames' times must rise from 0s to at most \"until\", in multiples of \"every\"");
}

static bool read_frames(struct golden_reader *reader, const cJSON *root)
{
    const bool is_timed = reader->frames->mode.sampling == SAMPLING_EVERY;
    struct frame frame = {.nanoamps = reader->nanoamps};
    const cJSON *first = first_entry(reader, root, "frames", cJSON_Object);
    for (const cJSON *entry = first; entry; entry = entry->next) {
        if ((is_timed && !read_frame_time(reader, entry, &frame.time)) || !read_levels(reader, entry) ||
            !reel_add(&reader->frames->reel, &frame, reader->error) ||
            (!is_timed && member(entry, "marks") && !read_marks(reader, entry))) {
            return false;
        }
    }
    return first;
}

bool document_is_golden(const struct json_document *document)
{
    const char *format = cJSON_GetStringValue(member(json_root(document), "format"));
    return format && strcmp(format, GOLDEN_FORMAT) == 0;
}

bool golden_read(struct frame_set *frames, const struct json_document *document, const char *path, struct error *error)
{
    *frames = (struct frame_set){.name = path};
    const cJSON *root = json_root(document);
    if (!document_is_golden(document)) {
        return json_fail(document, root, error, "not a golden: it lacks \"format\": \"%s\"", GOLDEN_FORMAT);
    }
    struct golden_reader reader = {.document = document, .frames = frames, .error = error};
    return json_check_version(document, GOLDEN_VERSION, error) && read_setup(&reader, root, path) &&
           read_mode(&reader, root) && read_leds(&reader, root) && read_frames(&reader, root);
}

bool golden_load(struct frame_set *frames, const char *path, struct error *error)
{
    *frames = (struct frame_set){0};
    struct json_document *document = json_load(path, error);
    const bool is_read = document && golden_read(frames, document, path, error);
    json_destroy(document);
    return is_read;
}
