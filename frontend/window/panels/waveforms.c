/* The scope: the bus and one chip's pins, around the present. */
#include "frontend/window/panels/widgets.h"

#define NAME_COLUMNS 5

struct scope_view {
    struct drawing *drawing;
    size_t pointed_lane; /* or SIZE_MAX */
};

static const uint32_t level_colors[] = {[PIN_FLOATING] = COLOR_EDGE, [PIN_BIASED] = UINT32_C(0xFF6C588F)};

/* A stretch of columns in which the pin had the same levels. With several, it is an edge, or many. */
static void add_stretch(struct scene *scene, struct area area, unsigned levels, uint32_t color)
{
    const int thickness = scaled(scene, 1);
    int top = area.height;
    int bottom = 0;
    for (enum pin_level level = PIN_LOW; level <= PIN_BIASED; level++) {
        const int y = (area.height - thickness) * (level == PIN_HIGH ? 0 : level == PIN_LOW ? 2 : 1) / 2;
        top = levels >> level & 1U && y < top ? y : top;
        bottom = levels >> level & 1U && y > bottom ? y : bottom;
    }
    if (levels == 1U << PIN_HIGH) {
        scene_box(scene, area, faded(color, 0x28));
    } else if (levels == 1U << PIN_FLOATING || levels == 1U << PIN_BIASED) {
        color = level_colors[levels == 1U << PIN_FLOATING ? PIN_FLOATING : PIN_BIASED];
    } else if (levels != 1U << PIN_LOW) {
        color = faded(color, 0xA8);
    }
    scene_box(scene, (struct area){area.x, area.y + top, area.width, bottom - top + thickness}, color);
}

static void add_lane(struct scene *scene, const struct scope *scope, size_t lane, struct area area)
{
    const uint8_t *levels = scope->lanes[lane].levels;
    const uint32_t color = lane < FIRST_CHIP_LANE            ? COLOR_ACCENT
                           : lane < scope->first_matrix_lane ? COLOR_WARNING
                                                             : COLOR_GOOD;
    for (size_t first = 0, end = 1; first < scope->columns; first = end++) {
        while (end < scope->columns && levels[end] == levels[first]) {
            end++;
        }
        const int left = area.width * (int)first / (int)scope->columns;
        const int right = area.width * (int)end / (int)scope->columns;
        add_stretch(scene, (struct area){area.x + left, area.y, right - left, area.height}, levels[first], color);
    }
}

static void add_symbol(struct scene *scene, const struct zone *axis, const struct bus_symbol *symbol, int y)
{
    const bool is_byte = symbol->kind == SYMBOL_ADDRESS || symbol->kind == SYMBOL_WRITE || symbol->kind == SYMBOL_READ;
    const bool is_refused = is_byte && symbol->kind != SYMBOL_READ && !symbol->acknowledged;
    char text[16] = "";
    if (symbol->kind == SYMBOL_ADDRESS) {
        text_append(text, sizeof text, "%c%02X", symbol->value & 1U ? 'R' : 'W', symbol->value >> 1);
    } else if (is_byte) {
        text_append(text, sizeof text, "%02X", symbol->value);
    } else {
        text_append(text, sizeof text, "%s",
                    symbol->kind == SYMBOL_STOP    ? "P"
                    : symbol->kind == SYMBOL_START ? "S"
                                                   : "Sr");
    }
    const int left = zone_x_of(axis, symbol->start);
    const struct area area = {left, y, zone_x_of(axis, symbol->end) - left - 1, scene->cell.height};
    const bool is_tight = area.width < text_width(scene, text) + scaled(scene, 2);
    const int spare = area.width - (is_tight ? small_text_width(scene, text) : text_width(scene, text));
    scene_box(scene, area,
              is_refused                       ? faded(COLOR_ERROR, 0x80)
              : symbol->kind == SYMBOL_ADDRESS ? COLOR_CHOSEN
                                               : COLOR_EDGE);
    if (spare >= 0) {
        scene_text(scene, is_tight ? ITEM_SMALL_TEXT : ITEM_TEXT, (struct point){left + spare / 2, y}, area.width,
                   COLOR_TEXT, text);
    }
}

/* Whether it is a pin of the LED in the inspector. */
static bool is_inspected(const struct viewer *viewer, size_t lane)
{
    const struct lamp *lamp = viewer->panel == PANEL_LED ? viewer_lamp(viewer) : NULL;
    const struct board_led *led = lamp ? &viewer->run->board->leds[lamp->dies[viewer->die % lamp->die_count]] : NULL;
    for (size_t i = 0; led && led->chip == viewer->chip && i < led->channel_count; i++) {
        const struct channel_info *channel = &viewer->run->board->chips[led->chip].channels[led->channels[i]];
        const size_t first = viewer->scope.first_matrix_lane;
        if (lane == first + channel->anode_pin || lane == first + channel->cathode_pin) {
            return true;
        }
    }
    return false;
}

static void add_named_lane(struct scope_view *view, size_t lane, struct area row)
{
    struct scene *scene = view->drawing->scene;
    const struct viewer *viewer = view->drawing->viewer;
    const bool is_pointed_at = area_holds(row, scene->pointer);
    const bool is_marked = is_inspected(viewer, lane);
    if (is_pointed_at || is_marked) {
        scene_box(scene, row, is_marked ? faded(COLOR_ACCENT, 0x28) : faded(COLOR_TEXT, 0x14));
    }
    view->pointed_lane = is_pointed_at ? lane : view->pointed_lane;
    const struct area name = area_cut(&row, SIDE_LEFT, NAME_COLUMNS * scene->cell.width);
    scene_text(scene, ITEM_SMALL_TEXT, (struct point){name.x, name.y + (name.height - scene->cell.height) / 2},
               name.width, is_pointed_at || is_marked ? COLOR_TEXT : COLOR_DIM, viewer->scope.lanes[lane].name);
    add_lane(scene, &viewer->scope, lane, area_inset(row, 0, row.height / 6 + 1));
}

/* A scroll bar, and under the names a link that turns the page. */
static void add_lane_scrolling(struct scene *scene, struct area area, int first, int shown, int count)
{
    const struct area thumb = {area.x - scaled(scene, 7), area.y + area.height * first / count, scaled(scene, 3),
                               area.height * shown / count};
    scene_rounded_box(scene, thumb, COLOR_FAINT);
    const struct area link = {area.x, area.y + area.height, (NAME_COLUMNS - 1) * scene->cell.width, scene->cell.height};
    const bool has_more = first + shown < count;
    scene_on(scene, link, GESTURE_CLICK, (struct action){ACT_SCROLL_SCOPE, has_more ? shown : -count});
    scene_text(scene, ITEM_SMALL_TEXT, (struct point){link.x, link.y}, link.width, COLOR_ACCENT,
               has_more ? "more" : "top");
}

/* The matrix has more pins than there are lines of text, so its lanes shrink, and then scroll. */
static void add_matrix_lanes(struct scope_view *view, struct area area)
{
    struct scene *scene = view->drawing->scene;
    const struct scope *scope = &view->drawing->viewer->scope;
    const int count = (int)(scope->lane_count - scope->first_matrix_lane);
    const int least = scene->cell.height * 5 / 9;
    const int fitting = area.height / count;
    const int height = fitting < least ? least : fitting > 3 * least ? 3 * least : fitting;
    const int shown = area.height / height < count ? area.height / height : count;
    int *scroll = &view->drawing->viewer->scroll[PANE_SCOPE];
    *scroll = *scroll < 0 ? 0 : *scroll > count - shown ? count - shown : *scroll;
    scene_on(scene, (struct area){area.x, area.y, NAME_COLUMNS * scene->cell.width, area.height}, GESTURE_WHEEL_UP,
             (struct action){ACT_SCROLL_SCOPE, -3});
    if (shown < count) {
        add_lane_scrolling(scene, area, *scroll, shown, count);
    }
    for (int i = 0; i < shown; i++) {
        add_named_lane(view, scope->first_matrix_lane + (size_t)(*scroll + i), area_cut(&area, SIDE_TOP, height));
    }
}

static const char *name_of_levels(unsigned levels)
{
    static const char *const names[] = {"low", "high", "floating", "biased against ghosting"};
    for (enum pin_level level = PIN_LOW; level <= PIN_BIASED; level++) {
        if (levels == 1U << level) {
            return names[level];
        }
    }
    return "changing";
}

/* The pin's level under the pointer, and how far that is from the present. */
static void add_reading(const struct scope_view *view, const struct zone *axis)
{
    struct scene *scene = view->drawing->scene;
    const struct scope *scope = &view->drawing->viewer->scope;
    const struct scope_lane *lane = &scope->lanes[view->pointed_lane];
    const sim_time now = view->drawing->run->now;
    const sim_time time = zone_time_at(axis, scene->pointer.x);
    char level[48] = "";
    char offset[48] = "";
    text_append(level, sizeof level, "%s %s", lane->name,
                name_of_levels(lane->levels[earlier(scope_column(scope, time), scope->columns - 1)]));
    text_append(offset, sizeof offset, "%c%s", time < now ? '-' : '+',
                quantity_rounded(QUANTITY_TIME, later(time, now) - earlier(time, now)).text);
    scene_box(scene, (struct area){scene->pointer.x, axis->area.y, scaled(scene, 1), axis->area.height},
              faded(COLOR_TEXT, 0x50));
    add_bubble(scene, (struct area){scene->pointer.x, axis->area.y, 0, 0}, level, offset);
}

static void add_scope_header(struct drawing *drawing, struct area area, bool is_triggered)
{
    struct scene *scene = drawing->scene;
    struct pen pen = pen_along(scene, area);
    const int line = pen.at.y;
    add_chip_choice(drawing, &pen);
    area_cut(&area, SIDE_LEFT, pen.at.y == line ? pen.at.x - area.x : area.width);
    const struct quantity_text span = quantity_rounded(QUANTITY_TIME, drawing->viewer->scope_span);
    const int width = text_width(scene, span.text) + scene->cell.width + 2 * button_width(scene, "+");
    if (area.width > width) {
        pen = pen_along(scene, area_cut(&area, SIDE_RIGHT, width));
        pen_write(&pen, COLOR_DIM, "%s ", span.text);
        pen_button(&pen, "-", false, (struct action){ACT_ZOOM_SCOPE, BACKWARD});
        pen_button(&pen, "+", false, (struct action){ACT_ZOOM_SCOPE, FORWARD});
    }
    const char *note = "  triggered by the scan ";
    if (is_triggered && area.width >= text_width(scene, note)) {
        pen = pen_along(scene, area);
        pen_write(&pen, COLOR_FAINT, "%s", note);
    }
}

/* In fast play the scope locks on the start of a scan cycle, or the pins would blur. Otherwise TIME_NEVER. */
static sim_time trigger_time(const struct drawing *drawing)
{
    const struct chip *chip = sim_chip(drawing->present, drawing->viewer->chip);
    const struct scan_position scan = chip_scan_position(chip);
    if (!drawing->run->is_playing || run_shows_scan(drawing->run) || scan.end == TIME_NEVER) {
        return TIME_NEVER;
    }
    return scan.start - earlier(scan.start, scan.slot * (scan.end - scan.start));
}

void add_scope(struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    struct viewer *viewer = drawing->viewer;
    struct scope *scope = &viewer->scope;
    const sim_time now = drawing->run->now;
    const sim_time trigger = trigger_time(drawing);
    add_scope_header(drawing, area_cut(&area, SIDE_TOP, scene->cell.height + scaled(scene, 10)), trigger != TIME_NEVER);
    const struct area scale = area_cut(&area, SIDE_BOTTOM, scene->cell.height);
    struct zone axis = {.area = area,
                        .actions = {{ACT_GO_TO, 0}, {ACT_NOTHING, 0}, {ACT_ZOOM_SCOPE, 1}},
                        .from = trigger != TIME_NEVER ? trigger : now - earlier(now, viewer->scope_span / 2),
                        .span = viewer->scope_span};
    area_cut(&axis.area, SIDE_LEFT, NAME_COLUMNS * scene->cell.width);
    if (axis.area.width < scene->cell.width || area.height < 4 * scene->cell.height) {
        return;
    }
    scope->chip = viewer->chip;
    scope->from = axis.from;
    scope->span = axis.span;
    scope->columns = earlier((uint64_t)(axis.area.width / scaled(scene, 1)), SCOPE_MAX_COLUMNS);
    scope_capture(scope, &drawing->run->heads[READS_SCOPE]);

    scene_zone(scene, axis);
    scene_box(scene, axis.area, COLOR_STAGE);
    add_time_scale(scene,
                   &(struct zone){.area = axis.area, .from = trigger != TIME_NEVER ? 0 : axis.from, .span = axis.span},
                   scale.y);
    const struct area bytes = area_cut(&area, SIDE_TOP, scene->cell.height);
    scene_text(scene, ITEM_SMALL_TEXT, (struct point){bytes.x, bytes.y}, bytes.width, COLOR_DIM, "bytes");
    for (size_t i = 0; scope->symbol_count < SCOPE_MAX_SYMBOLS && i < scope->symbol_count; i++) {
        add_symbol(scene, &axis, &scope->symbols[i], bytes.y);
    }
    const int lane_height = area.height > 21 * scene->cell.height ? scene->cell.height : scene->cell.height * 3 / 4;
    struct scope_view view = {drawing, SIZE_MAX};
    for (size_t lane = 0; lane < scope->first_matrix_lane; lane++) {
        add_named_lane(&view, lane, area_cut(&area, SIDE_TOP, lane_height));
    }
    add_matrix_lanes(&view, area);
    if (trigger != TIME_NEVER) {
        return;
    }
    scene_box(scene, (struct area){zone_x_of(&axis, now), axis.area.y, scaled(scene, 1), axis.area.height},
              COLOR_ACCENT);
    if (view.pointed_lane != SIZE_MAX && area_holds(axis.area, scene->pointer)) {
        add_reading(&view, &axis);
    }
}
