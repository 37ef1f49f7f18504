#include "frontend/picture/terminal.h"

#include "sim/units.h"
#include "traces/io/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define GRID_SIDE_LIMIT 1200
#define COLUMNS_PER_KEY 3 /* in colour: two for its cap, and a gap */
#define UNLIT_SHADE 0.022F

/* The lamps in character cells. Should two share a cell, it shows the brighter. */
struct grid {
    int columns;
    int rows;
    struct cell {
        bool has_lamp;
        bool is_key;
        struct light light;
    } * cells;
};

static bool locale_is_utf8(void)
{
    const char *locale = environment_value("LC_ALL");
    locale = locale ? locale : environment_value("LC_CTYPE");
    locale = locale ? locale : environment_value("LANG");
    return locale && (strcasestr(locale, "utf-8") || strcasestr(locale, "utf8"));
}

struct text_style text_style_of(FILE *stream, float gain)
{
    struct text_style style = {.gain = gain, .has_unicode = locale_is_utf8()};
    const char *terminal = environment_value("TERM");
    if (!isatty(fileno(stream)) || (terminal && text_equal_nocase(terminal, "dumb"))) {
        return style;
    }
    struct winsize size = {0};
    (void)ioctl(fileno(stream), TIOCGWINSZ, &size);
    style.columns = size.ws_col ? size.ws_col : 80;
    style.rows = size.ws_row ? size.ws_row : 24;
    if (!environment_value("NO_COLOR")) {
        const char *depth = environment_value("COLORTERM");
        const bool is_true = depth && (text_equal_nocase(depth, "truecolor") || text_equal_nocase(depth, "24bit"));
        style.colors = is_true ? COLORS_TRUE : COLORS_256;
    }
    return style;
}

static void fill_cells(const struct grid *grid, int row, int from, int until, struct cell lamp)
{
    for (int column = from < 0 ? 0 : from; column < until && column < grid->columns; column++) {
        struct cell *cell = &grid->cells[row * grid->columns + column];
        if (light_peak(lamp.light) >= light_peak(cell->light)) {
            *cell = lamp;
        }
    }
}

static bool grid_create(struct grid *grid, const struct frame *frame, const struct lamps *lamps, float gain,
                        bool draws_keys)
{
    const float extent = fmaxf(lamps->right - lamps->left, lamps->bottom - lamps->top);
    const float cell_height = fmaxf(lamps->spacing, extent / GRID_SIDE_LIMIT);
    const float cell_width = draws_keys ? cell_height / COLUMNS_PER_KEY : cell_height;
    grid->columns = (int)lroundf((lamps->right - lamps->left) / cell_width) + 1 + draws_keys;
    grid->rows = (int)lroundf((lamps->bottom - lamps->top) / cell_height) + 1;
    grid->cells = calloc((size_t)grid->columns * (size_t)grid->rows, sizeof *grid->cells);
    for (size_t i = 0; grid->cells && i < lamps->count; i++) {
        const struct lamp *lamp = &lamps->items[i];
        const bool is_key = draws_keys && lamp->shape == SHAPE_KEY;
        const float across = is_key ? fmaxf(lamp->width - 1, 0) / 2 : 0;
        const int inset = draws_keys && !is_key; /* to the middle of a key's columns */
        fill_cells(grid, (int)lroundf((lamp->y - lamps->top) / cell_height),
                   (int)lroundf((lamp->x - across - lamps->left) / cell_width) + inset,
                   (int)lroundf((lamp->x + across - lamps->left) / cell_width) + 1 + draws_keys,
                   (struct cell){true, is_key, lamp_light(lamps, lamp, frame->nanoamps, gain)});
    }
    return grid->cells;
}

static bool has_several_colors(const struct board *board)
{
    for (size_t i = 1; i < board->led_count; i++) {
        if (memcmp(board->leds[i].color.srgb, board->leds[0].color.srgb, sizeof board->leds[0].color.srgb) != 0) {
            return true;
        }
    }
    return false;
}

/* Each of red, green and blue counts if it has a third of the strongest one's light. */
static char hue_letter(struct light light)
{
    unsigned present = 0;
    for (unsigned c = 0; c < 3; c++) {
        present |= (unsigned)(3 * light.rgb[c] >= light_peak(light)) << c;
    }
    return " RGYBMCW"[present];
}

static void write_plain_row(const struct cell *cells, int count, bool with_hue, FILE *stream)
{
    while (count > 0 && !cells[count - 1].has_lamp) {
        count--;
    }
    for (int x = 0; x < count; x++) {
        const float peak = light_peak(cells[x].light);
        const int digit = '1' + srgb_encode(peak) * 9 / 256;
        if (x > 0) {
            (void)fputc(' ', stream);
        }
        if (with_hue) {
            (void)fputc(peak > 0 ? hue_letter(cells[x].light) : ' ', stream);
        }
        (void)fputc(peak > 0 ? digit : cells[x].has_lamp ? '.' : ' ', stream);
    }
}

/* xterm's cube has the steps 0, 95, 135, 175, 215 and 255; its greys go from 8 to 238 in tens. */
static int palette_index(const uint8_t rgb[3])
{
    int steps[3];
    for (int c = 0; c < 3; c++) {
        steps[c] = rgb[c] < 60 ? 0 : rgb[c] < 115 ? 1 : (rgb[c] - 35) / 40;
    }
    const int mean = (rgb[0] + rgb[1] + rgb[2]) / 3;
    if (steps[0] == steps[1] && steps[1] == steps[2] && mean < 243) {
        return 232 + (mean - 3) / 10;
    }
    return 16 + 36 * steps[0] + 6 * steps[1] + steps[2];
}

static void set_color(struct light light, enum text_colors colors, FILE *stream)
{
    const struct light at_die = light_at_die(light);
    uint8_t rgb[3];
    for (int c = 0; c < 3; c++) {
        rgb[c] = srgb_encode(UNLIT_SHADE + (light.rgb[c] + at_die.rgb[c]) / 2);
    }
    if (colors == COLORS_TRUE) {
        (void)fprintf(stream, "\033[38;2;%u;%u;%um", rgb[0], rgb[1], rgb[2]);
    } else {
        (void)fprintf(stream, "\033[38;5;%dm", palette_index(rgb));
    }
}

/* On a background of its own, so that a light terminal shows the same. */
static void write_colored_row(const struct cell *cells, int count, const struct text_style *style, bool is_spaced,
                              FILE *stream)
{
    (void)fputs("\033[48;5;232m ", stream);
    for (int x = 0; x < count; x++) {
        if (cells[x].has_lamp) {
            set_color(cells[x].light, style->colors, stream);
        }
        const char *key = style->has_unicode ? "\u2586" : "#";
        const char *dot = style->has_unicode ? "\u25CF" : "@";
        (void)fputs(cells[x].is_key ? key : cells[x].has_lamp ? dot : " ", stream);
        (void)fputs(is_spaced ? " " : "", stream);
    }
    (void)fputs("\033[0m", stream);
}

static void write_figures(const struct frame *frame, FILE *stream)
{
    size_t lit = 0;
    uint32_t brightest = 0;
    for (size_t i = 0; i < frame->board->led_count; i++) {
        lit += frame->nanoamps[i] > 0;
        brightest = frame->nanoamps[i] > brightest ? frame->nanoamps[i] : brightest;
    }
    (void)fprintf(stream, "at %s", quantity_rounded(QUANTITY_TIME, frame->time).text);
    if (frame->exposure) {
        (void)fprintf(stream, " over %s", quantity_rounded(QUANTITY_TIME, frame->exposure).text);
    }
    (void)fprintf(stream, ": %zu of %zu LEDs lit", lit, frame->board->led_count);
    if (lit) {
        (void)fprintf(stream, ", brightest %s", quantity_rounded(QUANTITY_CURRENT, brightest).text);
    }
}

static int cut_to(int count, int limit)
{
    return limit > 0 && count > limit ? limit : count;
}

int frame_write_text(const struct frame *frame, const struct lamps *lamps, const struct text_style *style, FILE *stream)
{
    const bool is_plain = style->colors == COLORS_NONE;
    const bool draws_keys = lamps->has_keys && !is_plain;
    struct grid grid;
    if (!grid_create(&grid, frame, lamps, style->gain, draws_keys)) {
        return 0;
    }
    const bool with_hue = has_several_colors(frame->board);
    const bool is_spaced = !draws_keys && cut_to(2 * grid.columns, style->columns - 2) == 2 * grid.columns;
    const int columns = is_plain ? grid.columns : cut_to(grid.columns, style->columns - 2);
    const int rows = cut_to(grid.rows, style->rows - 2);
    const char *line_end = style->columns ? "\033[K\n" : "\n";
    for (int y = 0; y < rows; y++) {
        const struct cell *cells = &grid.cells[y * grid.columns];
        if (is_plain) {
            write_plain_row(cells, columns, with_hue, stream);
        } else {
            write_colored_row(cells, columns, style, is_spaced, stream);
        }
        (void)fputs(line_end, stream);
    }
    write_figures(frame, stream);
    (void)fprintf(stream, "%s%s", columns < grid.columns || rows < grid.rows ? " (cut to fit)" : "", line_end);
    free(grid.cells);
    return rows + 1;
}

void write_text_legend(const struct lamps *lamps, float gain, FILE *stream)
{
    const uint64_t full_na = (uint64_t)((double)lamps->full_na / (double)gain);
    (void)fprintf(stream, ". is dark, 1 to 9 is perceived brightness up to %s%s\n",
                  quantity_rounded(QUANTITY_CURRENT, full_na).text,
                  has_several_colors(lamps->board) ? ", RGBCMYW is the hue" : "");
}
