/* The LEDs, and the marks on them. */
#include "frontend/window/panels/widgets.h"

#include <limits.h>
#include <string.h>

/* A board of a few LEDs should not fill the screen with each. */
#define LARGEST_PITCH 150
/* The full level over a level that can hardly be seen. */
#define VERY_DIM 200

int stage_height_for(const struct drawing *drawing, int width)
{
    const struct size size = renderer_size_at(drawing->viewer->renderer, scaled(drawing->scene, LARGEST_PITCH));
    const int height = size.width > width ? (int)((int64_t)size.height * width / size.width) : size.height;
    return height + 2 * drawing->scene->cell.height;
}

/* Just the part that the board covers, so that no more than that is sent to the screen. */
static struct area picture_area(const struct drawing *drawing, struct area area)
{
    const struct renderer *renderer = drawing->viewer->renderer;
    area = area_inset(area, 0, drawing->scene->cell.height); /* for the caption and the chips' names */
    int pitch = scaled(drawing->scene, LARGEST_PITCH);
    struct size size = renderer_size_at(renderer, pitch);
    while (pitch > 4 && (size.width > area.width || size.height > area.height)) {
        size = renderer_size_at(renderer, --pitch);
    }
    size.width = size.width < area.width ? size.width : area.width;
    size.height = size.height < area.height ? size.height : area.height;
    return (struct area){area.x + (area.width - size.width) / 2, area.y + (area.height - size.height) / 2, size.width,
                         size.height};
}

static void fit_picture(struct viewer *viewer, struct area area)
{
    if (viewer->picture.width == area.width && viewer->picture.height == area.height) {
        return;
    }
    struct error unused; /* a stage that is too small or too large stays empty */
    image_destroy(&viewer->picture);
    if (area.width == 0 || area.height == 0 || !renderer_resize(viewer->renderer, area.width, area.height) ||
        !image_create(&viewer->picture, area.width, area.height, &unused)) {
        viewer->picture = (struct image){0};
    }
}

static const struct lamp *pointed_lamp(const struct drawing *drawing, struct area picture)
{
    const struct point pointer = drawing->scene->pointer;
    if (!drawing->viewer->picture.pixels || !area_holds(picture, pointer)) {
        return NULL;
    }
    return renderer_hit(drawing->viewer->renderer, pointer.x - picture.x, pointer.y - picture.y);
}

void add_stage(struct drawing *drawing, struct area area)
{
    struct viewer *viewer = drawing->viewer;
    const struct area picture = picture_area(drawing, area);
    fit_picture(viewer, picture);
    if (viewer->picture.pixels) {
        scene_add(drawing->scene, (struct item){.kind = ITEM_PICTURE, .area = picture});
    }
    const struct lamp *lamp = pointed_lamp(drawing, picture);
    if (lamp) {
        const int64_t index = lamp - renderer_lamps(viewer->renderer)->items;
        viewer->lamp = viewer->is_lamp_pinned ? viewer->lamp : (size_t)index;
        const bool is_key = drawing->run->board->leds[lamp->dies[0]].outline.shape == SHAPE_KEY;
        const enum action_kind click = is_key && viewer->feed->press_key ? ACT_KEY_DOWN : ACT_PIN_LAMP;
        scene_zone(drawing->scene,
                   (struct zone){.area = picture, .actions = {{click, index}, {ACT_NEXT_FAULT, index}}});
    }
}

/* `reach` is in hundredths of the lens. */
static void add_ring(const struct drawing *drawing, struct area picture, size_t led, int reach, uint32_t color)
{
    const struct board_led *fitted = &drawing->run->board->leds[led];
    const struct circle lens = renderer_place(drawing->viewer->renderer, fitted->x, fitted->y);
    const int thickness = scaled(drawing->scene, lens.radius > scaled(drawing->scene, 8) ? 2 : 1);
    const int radius = lens.radius * reach / 100 + thickness;
    const struct area area = {picture.x + lens.x - radius, picture.y + lens.y - radius, 2 * radius, 2 * radius};
    /* A dark rim keeps it apart from a bright neighbour's glow. */
    const int rim = scaled(drawing->scene, 1);
    scene_add(drawing->scene,
              (struct item){ITEM_RING, area_inset(area, -rim, -rim), COLOR_STAGE, thickness + 2 * rim, NULL});
    scene_add(drawing->scene, (struct item){.kind = ITEM_RING, .area = area, .color = color, .radius = thickness});
}

static void add_rings(const struct drawing *drawing, struct area picture)
{
    const struct viewer *viewer = drawing->viewer;
    const struct board *board = drawing->run->board;
    for (size_t led = 0; led < board->led_count; led++) {
        const enum led_fault fault = led_fault_of(drawing->present, led);
        if (fault != FAULT_NONE) {
            add_ring(drawing, picture, led, 95, fault == FAULT_OPEN ? COLOR_WARNING : COLOR_ERROR);
        }
    }
    for (size_t i = 0; i < drawing->pointed_count; i++) {
        const int led = board->chips[viewer->chip].led_of[drawing->pointed_channels[i]];
        if (led != NOT_FITTED) {
            add_ring(drawing, picture, (size_t)led, 125, COLOR_ACCENT);
        }
    }
    if (viewer->panel == PANEL_LED && viewer_lamp(viewer)) {
        add_ring(drawing, picture, viewer_lamp(viewer)->dies[0], 125, COLOR_ACCENT);
    }
}

static void add_tooltip(const struct drawing *drawing, const struct lamp *lamp)
{
    static const char *const faults[] = {"", " open", " short"};
    struct scene *scene = drawing->scene;
    const struct board *board = drawing->run->board;
    uint32_t levels[BOARD_MAX_LEDS];
    sim_levels(drawing->present, levels);
    const int margin = scaled(scene, 6);
    const int name_columns = text_width(scene, board_led_label(board, lamp->dies[0]).text) / scene->cell.width + 5;
    struct area area = {scene->pointer.x + 3 * margin, scene->pointer.y + 4 * margin,
                        (name_columns + 8) * scene->cell.width, (int)lamp->die_count * scene->cell.height};
    area.x -= area.x + area.width + margin > scene->size.width ? area.width + 5 * margin : 0;
    area.y -= area.y + area.height + margin > scene->size.height ? area.height + 6 * margin : 0;
    scene_rounded_box(scene, area_inset(area, -margin, -margin), faded(COLOR_RAISED, 0xF0));
    struct pen pen = pen_in(scene, area);
    for (size_t i = 0; i < lamp->die_count; i++) {
        const size_t led = lamp->dies[i];
        const enum led_fault fault = led_fault_of(drawing->present, led);
        pen_dot(&pen, die_color(&board->leds[led]));
        pen_write(&pen, COLOR_TEXT, "%s", board_led_label(board, led).text);
        pen_to_column(&pen, name_columns);
        pen_write(&pen, COLOR_DIM, "%8s",
                  fault != FAULT_NONE ? faults[fault]
                  : levels[led] == 0  ? "dark"
                                      : quantity_rounded(QUANTITY_CURRENT, levels[led]).text);
        pen_new_line(&pen);
    }
}

/* Under each chip's LEDs, if the chips stand side by side. A click chooses the chip. */
static void add_chip_names(const struct drawing *drawing, struct area picture)
{
    struct scene *scene = drawing->scene;
    const struct viewer *viewer = drawing->viewer;
    const struct board *board = drawing->run->board;
    int lefts[BOARD_MAX_CHIPS];
    int rights[BOARD_MAX_CHIPS];
    int bottom = 0;
    for (size_t chip = 0; chip < BOARD_MAX_CHIPS; chip++) {
        lefts[chip] = INT_MAX;
        rights[chip] = INT_MIN;
    }
    for (const struct board_led *led = board->leds; led < board->leds + board->led_count; led++) {
        const struct circle lens = renderer_place(viewer->renderer, led->x, led->y);
        lefts[led->chip] = lens.x - lens.radius < lefts[led->chip] ? lens.x - lens.radius : lefts[led->chip];
        rights[led->chip] = lens.x + lens.radius > rights[led->chip] ? lens.x + lens.radius : rights[led->chip];
        bottom = lens.y + 3 * lens.radius / 2 > bottom ? lens.y + 3 * lens.radius / 2 : bottom;
    }
    for (size_t i = 0; i < board->chip_count * board->chip_count; i++) {
        const size_t one = i / board->chip_count;
        const size_t other = i % board->chip_count;
        if (one != other && lefts[one] < rights[other] && lefts[other] < rights[one]) {
            return;
        }
    }
    const bool choice_matters = viewer->shows_scope || viewer->panel == PANEL_REGISTERS;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        char name[48] = "";
        text_append(name, sizeof name, "%s 0x%02X", board->chips[chip].type->title, board->chips[chip].address);
        const int room = lefts[chip] < rights[chip] ? rights[chip] - lefts[chip] : 0;
        const char *text = small_text_width(scene, name) <= room ? name : strchr(name, ' ') + 1;
        const int width = small_text_width(scene, text);
        if (width <= room) {
            const struct area area = {picture.x + lefts[chip] + (room - width) / 2, picture.y + bottom, width,
                                      scene->cell.height};
            scene_on(scene, area, GESTURE_CLICK, (struct action){ACT_CHOOSE_CHIP, (int64_t)chip});
            scene_text(scene, ITEM_SMALL_TEXT, (struct point){area.x, area.y}, width,
                       choice_matters && chip == viewer->chip ? COLOR_ACCENT : COLOR_FAINT, text);
        }
    }
}

/* What to do about a picture that shows little or nothing. */
static const char *advice_on_light(const struct drawing *drawing)
{
    const struct viewer *viewer = drawing->viewer;
    uint32_t levels[BOARD_MAX_LEDS];
    sim_levels(drawing->present, levels);
    uint64_t brightest = 0;
    for (size_t led = 0; led < drawing->run->board->led_count; led++) {
        brightest = later(brightest, levels[led]);
    }
    if (brightest == 0) {
        return viewer->panel == PANEL_LED ? "" : "Every LED is dark. Click one to see why.";
    }
    const bool is_dim =
        (float)brightest * viewer->options.gain * VERY_DIM < (float)renderer_lamps(viewer->renderer)->full_na;
    return is_dim ? "The LEDs are very dim. g shows them brighter." : "";
}

/* Says so whenever the picture is not simply the LEDs' present levels. */
static void add_caption(const struct drawing *drawing, struct area area)
{
    const struct run *run = drawing->run;
    struct pen pen = pen_in(drawing->scene, area_inset(area, scaled(drawing->scene, 12), scaled(drawing->scene, 3)));
    const struct chip *chip = sim_chip(drawing->present, drawing->viewer->chip);
    const struct scan_position scan = chip_scan_position(chip);
    if (run_shows_scan(run) && scan.end != TIME_NEVER) {
        pen_write(&pen, COLOR_ACCENT, "scan slot %2d of %d  ", scan.slot + 1, scan.slot_count);
    }
    if (drawing->viewer->options.gain != 1) {
        pen_write(&pen, COLOR_DIM, "gain \u00D7%g  ", (double)drawing->viewer->options.gain);
    }
    const char *advice = run->feed->inject && !run->is_following ? "Looking back. End returns to the present."
                         : !run->is_playing && !drawing->viewer->has_destination ? advice_on_light(drawing)
                                                                                 : "";
    if (pen.at.x + text_width(pen.scene, advice) <= pen.area.x + pen.area.width) {
        pen_write(&pen, COLOR_DIM, "%s", advice);
    }
}

void add_stage_marks(struct drawing *drawing, struct area area)
{
    if (!drawing->viewer->picture.pixels) {
        return;
    }
    const struct area picture = picture_area(drawing, area);
    const struct lamp *lamp = pointed_lamp(drawing, picture);
    add_rings(drawing, picture);
    if (drawing->run->board->chip_count > 1) {
        add_chip_names(drawing, picture);
    }
    add_caption(drawing, area);
    if (lamp && (drawing->viewer->panel != PANEL_LED || lamp != viewer_lamp(drawing->viewer))) {
        add_tooltip(drawing, lamp);
    }
}
