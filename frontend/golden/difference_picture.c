#include "frontend/golden/difference.h"

#include "frontend/picture/canvas.h"
#include "traces/io/system.h"

#include <string.h>

#define PANEL_COUNT 3
#define TITLE_HEIGHT 30
#define TITLE_COLOR UINT32_C(0xFFB8BEC8)
#define DOT_SIZE 2
#define NARROWEST_PANEL 160
#define GAIN_LIMIT 100

/* The letters of the three titles, in five columns of seven dots. Bit 0 is at the top. */
static const char letters[] = "ACDEFILNPRTUX";
static const uint8_t glyphs[][5] = {
    {0x7E, 0x09, 0x09, 0x09, 0x7E}, {0x3E, 0x41, 0x41, 0x41, 0x22}, {0x7F, 0x41, 0x41, 0x41, 0x3E},
    {0x7F, 0x49, 0x49, 0x49, 0x41}, {0x7F, 0x09, 0x09, 0x09, 0x01}, {0x00, 0x41, 0x7F, 0x41, 0x00},
    {0x7F, 0x40, 0x40, 0x40, 0x40}, {0x7F, 0x04, 0x08, 0x10, 0x7F}, {0x7F, 0x09, 0x09, 0x09, 0x06},
    {0x7F, 0x09, 0x19, 0x29, 0x46}, {0x01, 0x01, 0x7F, 0x01, 0x01}, {0x3F, 0x40, 0x40, 0x40, 0x3F},
    {0x63, 0x14, 0x08, 0x14, 0x63},
};

static void draw_title(const struct image *panel, const char *title)
{
    const int left = (panel->width - (int)strlen(title) * 6 * DOT_SIZE) / 2;
    for (int i = 0; title[i]; i++) {
        const uint8_t *glyph = glyphs[strchr(letters, title[i]) - letters];
        for (int dot = 0; dot < 5 * 7; dot++) {
            if (glyph[dot / 7] >> dot % 7 & 1) {
                const struct image square =
                    image_part(panel, (struct area){left + (6 * i + dot / 7) * DOT_SIZE, 12 + dot % 7 * DOT_SIZE,
                                                    DOT_SIZE, DOT_SIZE});
                image_fill(&square, TITLE_COLOR);
            }
        }
    }
}

bool is_plain_file(const char *path)
{
    return strcmp(path, "-") != 0 && is_file(path);
}

struct picture_path picture_path_of(const char *input)
{
    struct picture_path path = {""};
    text_append(path.text, sizeof path.text, "%s%s", is_plain_file(input) ? input : "stdin", PICTURE_SUFFIX);
    return path;
}

bool difference_has_picture(const struct comparison *comparison)
{
    return comparison->first.kind != DIFFERENCE_NONE && comparison->first.kind != DIFFERENCE_LEDS;
}

/* One gain for both pictures, which brings the brightest LED of either towards full brightness. */
static float revealing_gain(const struct comparison *comparison, const struct lamps *lamps)
{
    uint64_t brightest = lamps->full_na / GAIN_LIMIT + 1;
    for (size_t led = 0; led < comparison->board->led_count; led++) {
        brightest = later(brightest, later(comparison->first.expected[led], comparison->first.actual[led]));
    }
    return (float)lamps->full_na / (float)brightest;
}

/* The panels are stacked if the board is wide, and side by side if not. */
static bool draw_panels(const struct comparison *comparison, const struct canvas *canvas, struct image *sheet,
                        struct error *error)
{
    static const char *const titles[PANEL_COUNT] = {"EXPECTED", "ACTUAL", "DIFFERENCE"};
    const struct difference *first = &comparison->first;
    const struct lamps *lamps = renderer_lamps(canvas->renderer);
    uint32_t marked[BOARD_MAX_LEDS];
    for (size_t led = 0; led < comparison->board->led_count; led++) {
        const bool agrees = levels_agree(first->expected[led], first->actual[led], comparison->tolerance);
        marked[led] = agrees ? 0 : (uint32_t)lamps->full_na;
    }
    const uint32_t *const levels[PANEL_COUNT] = {first->expected, first->actual, marked};

    const struct size board = {canvas->image.width, canvas->image.height};
    const struct size panel = {board.width > NARROWEST_PANEL ? board.width : NARROWEST_PANEL,
                               board.height + TITLE_HEIGHT};
    const bool is_stacked = board.width > 2 * board.height;
    if (!image_create(sheet, panel.width * (is_stacked ? 1 : PANEL_COUNT),
                      panel.height * (is_stacked ? PANEL_COUNT : 1), error)) {
        return false;
    }
    image_fill(sheet, RENDER_BACKGROUND);
    renderer_set_gain(canvas->renderer, revealing_gain(comparison, lamps));
    for (int i = 0; i < PANEL_COUNT; i++) {
        const struct image whole =
            image_part(sheet, (struct area){is_stacked ? 0 : i * panel.width, is_stacked ? i * panel.height : 0,
                                            panel.width, panel.height});
        const struct image leds =
            image_part(&whole, (struct area){(panel.width - board.width) / 2, TITLE_HEIGHT, board.width, board.height});
        draw_title(&whole, titles[i]);
        renderer_draw(canvas->renderer, levels[i], &leds);
    }
    return true;
}

bool save_difference_picture(const struct comparison *comparison, const char *path, struct error *error)
{
    struct canvas canvas;
    struct image sheet = {0};
    const bool is_saved = canvas_open(&canvas, comparison->board, (struct look){.gain = 1}, error) &&
                          draw_panels(comparison, &canvas, &sheet, error) && image_save_png(&sheet, path, error);
    image_destroy(&sheet);
    canvas_close(&canvas);
    return is_saved;
}
