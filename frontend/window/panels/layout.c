#include "frontend/window/panels/layout.h"

#include "frontend/window/panels/widgets.h"

#include <string.h>

/* The side panel's width in characters. The minimum just fits one row of a register page. */
#define FEWEST_COLUMNS 51
#define MOST_COLUMNS 84
/* The smallest useful heights, in lines of text. */
#define PANEL_LINES 14
#define STAGE_LINES 4
#define STACKED_PANELS_LINES 26

static const struct tab {
    const char *label;
    void (*add)(struct drawing *drawing, struct area area);
} tabs[] = {
    [PANEL_LED] = {"LED", add_inspector},
    [PANEL_REGISTERS] = {"Registers", add_registers},
    [PANEL_LOG] = {"Log", add_log},
    [PANEL_FINDINGS] = {"Findings", add_findings},
};

/* Cuts a strip with a background, and a hairline towards the rest. */
static struct area cut_panel(struct scene *scene, struct area *rest, enum side side, int size)
{
    const struct area panel = area_cut(rest, side, size);
    scene_box(scene, panel, COLOR_PANEL);
    scene_box(scene, area_cut(rest, side, scaled(scene, 1)), COLOR_RAISED);
    return panel;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

static void add_title(struct drawing *drawing, struct area area)
{
    struct pen pen = pen_along(drawing->scene, area);
    const struct feed *feed = drawing->run->feed;
    const struct board *board = drawing->run->board;
    if (feed->inject) {
        pen_dot(&pen, drawing->run->is_following ? COLOR_GOOD : COLOR_FAINT);
        pen_write_bold(&pen, COLOR_TEXT, "Live");
    } else {
        pen_write_bold(&pen, COLOR_TEXT, "%s", strcmp(feed->name, "-") == 0 ? "stdin" : last_part(feed->name));
    }
    char about[256] = "";
    for (size_t i = 0; !board->name[0] && i < board->chip_count; i++) {
        text_append(about, sizeof about, "  %s 0x%02X", board->chips[i].type->title, board->chips[i].address);
    }
    text_append(about, sizeof about, "%s%s  %.100s", board->name[0] ? "  " : "", board->name,
                feed->inject ? feed->name : "");
    if (area.x + area.width - pen.at.x > 10 * drawing->scene->cell.width) {
        pen_write(&pen, COLOR_DIM, "%s", about);
    }
}

static void add_severity_badge(const struct drawing *drawing, struct point centre)
{
    const uint64_t *totals = drawing->run->overview->findings.totals;
    const int radius = scaled(drawing->scene, 4);
    if (totals[SEVERITY_ERROR] > 0 || totals[SEVERITY_WARNING] > 0) {
        scene_rounded_box(drawing->scene, (struct area){centre.x - radius, centre.y - radius, 2 * radius, 2 * radius},
                          severity_color(totals[SEVERITY_ERROR] > 0 ? SEVERITY_ERROR : SEVERITY_WARNING));
    }
}

static void add_header(struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    const struct viewer *viewer = drawing->viewer;
    const size_t finding_count = drawing->run->overview->findings.count;
    char findings[32];
    (void)snprintf(findings, sizeof findings, finding_count ? "Findings %zu" : "Findings", finding_count);
    const char *const labels[] = {
        tabs[PANEL_LED].label, tabs[PANEL_REGISTERS].label, tabs[PANEL_LOG].label, findings, "Scope", "?"};
    int width = 0;
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        width += button_width(scene, labels[i]);
    }
    struct pen pen = pen_along(scene, area_cut(&area, SIDE_RIGHT, width));
    for (enum panel panel = PANEL_LED; panel <= PANEL_FINDINGS; panel++) {
        pen_button(&pen, labels[panel - PANEL_LED], viewer->panel == panel, (struct action){ACT_TOGGLE_PANEL, panel});
    }
    add_severity_badge(drawing, (struct point){pen.at.x - scaled(scene, 6), pen.at.y - scaled(scene, 1)});
    pen_button(&pen, "Scope", viewer->shows_scope, (struct action){ACT_TOGGLE_SCOPE, 0});
    pen_button(&pen, "?", viewer->shows_help, (struct action){ACT_TOGGLE_HELP, 0});
    area_cut(&area, SIDE_RIGHT, scene->cell.width);
    add_title(drawing, area);
}

/* Text on a card that is as tall as it needs to be. */
static struct area add_card(struct scene *scene, struct area area, enum side side, uint32_t color, const char *text)
{
    const int margin = scaled(scene, 8);
    area = area_inset(area, 2 * margin, 2 * margin);
    const int spare = area.width - text_width(scene, text);
    area = area_inset(area, spare > 0 ? spare / 2 : 0, 0);
    struct pen measure = pen_in(scene, (struct area){.width = area.width});
    pen_wrap(&measure, color, text);
    struct pen pen = pen_in(scene, area_cut(&area, side, measure.at.y));
    const struct area card = area_inset(pen.area, -margin, -margin);
    scene_rounded_box(scene, area_inset(card, -scaled(scene, 1), -scaled(scene, 1)), faded(color, 0x60));
    scene_rounded_box(scene, card, COLOR_RAISED);
    pen_wrap(&pen, color, text);
    return card;
}

static void add_messages(struct scene *scene, const struct viewer *viewer, struct area area)
{
    if (viewer->has_problem) {
        const struct area card = add_card(scene, area, SIDE_TOP, COLOR_ERROR, viewer->problem.text);
        scene_on(scene, card, GESTURE_CLICK, (struct action){ACT_CLOSE, 0});
    }
    if (viewer->clock < viewer->remark_until) {
        add_card(scene, area, SIDE_BOTTOM, COLOR_TEXT, viewer->remark);
    }
}

static void add_centred(struct scene *scene, struct area *area, enum item_kind kind, uint32_t color, const char *text)
{
    const struct area line = area_cut(area, SIDE_TOP, scene->cell.height * 3 / 2);
    const int spare = line.width - text_width(scene, text);
    if (line.height >= scene->cell.height) {
        scene_text(scene, kind, (struct point){line.x + (spare > 0 ? spare / 2 : 0), line.y}, line.width, color, text);
    }
}

/* A row of lamps, of which the middle one is lit. */
static void add_emblem(struct scene *scene, struct area area)
{
    const int size = scaled(scene, 18);
    for (int i = -2; i <= 2; i++) {
        const struct area lamp = {area.x + (area.width - size) / 2 + i * size * 3 / 2, area.y, size, size};
        scene_add(scene, (struct item){ITEM_BOX, lamp, i == 0 ? COLOR_ACCENT : COLOR_RAISED, size / 2, NULL});
    }
}

static void add_welcome(struct scene *scene, const struct viewer *viewer, struct area area)
{
    const char *heading = "Drop a trace or a capture here";
    const char *detail = "? lists the keys";
    if (viewer->feed) {
        heading = "Waiting for a driver to name its chips";
        detail = viewer->feed->name;
    } else if (viewer->loader.incoming) {
        const bool is_standard_input = strcmp(viewer->loader.incoming->name, "-") == 0;
        heading = "Reading\u2026";
        detail = is_standard_input ? "standard input" : last_part(viewer->loader.incoming->name);
    }
    struct area lines = area_inset(area, scene->cell.width, 0);
    area_cut(&lines, SIDE_TOP, area.height / 2 - 3 * scene->cell.height);
    add_emblem(scene, area_cut(&lines, SIDE_TOP, scene->cell.height * 5 / 2));
    add_centred(scene, &lines, ITEM_BOLD_TEXT, COLOR_TEXT, heading);
    add_centred(scene, &lines, ITEM_TEXT, COLOR_DIM, detail);
    add_messages(scene, viewer, area);
}

static int side_panel_width(const struct scene *scene)
{
    const int columns = scene->size.width * 2 / 5 / scene->cell.width;
    return scene->cell.width * (columns < FEWEST_COLUMNS ? FEWEST_COLUMNS
                                : columns > MOST_COLUMNS ? MOST_COLUMNS
                                                         : columns);
}

struct regions {
    struct area stage;
    struct area side;
    struct area scope;
};

/* Gives a panel that size, or everything if what it would leave is too little to use. */
static struct area cut_generously(struct scene *scene, struct area *rest, enum side side, int size, int least_left)
{
    const int whole = side == SIDE_RIGHT ? rest->width : rest->height;
    return cut_panel(scene, rest, side, whole - size < least_left ? whole : size);
}

/* Below the stage, or beside it if the LEDs are then larger. */
static struct area cut_scope(const struct drawing *drawing, struct area *rest)
{
    const int line = drawing->scene->cell.height;
    const int height = rest->height * 3 / 5 > PANEL_LINES * line ? rest->height * 3 / 5 : PANEL_LINES * line;
    const int width = rest->width * 3 / 5;
    const bool is_beside = drawing->viewer->panel == PANEL_NONE &&
                           width >= FEWEST_COLUMNS * drawing->scene->cell.width &&
                           stage_height_for(drawing, rest->width - width) > rest->height - height;
    return cut_generously(drawing->scene, rest, is_beside ? SIDE_RIGHT : SIDE_BOTTOM, is_beside ? width : height,
                          STAGE_LINES * line);
}

/* The side panel is on the right. A strip of LEDs stays at full width, above both. */
static struct regions divide(const struct drawing *drawing, struct area rest)
{
    struct scene *scene = drawing->scene;
    struct viewer *viewer = drawing->viewer;
    const int line = scene->cell.height;
    const int side_width = side_panel_width(scene) + scaled(scene, 24);
    const bool is_wide = rest.width >= 2 * side_panel_width(scene);
    const int band = stage_height_for(drawing, rest.width);
    const bool is_strip = band <= rest.height / 4 && rest.height - band >= PANEL_LINES * line;
    if (viewer->shows_scope && viewer->panel != PANEL_NONE && !is_wide &&
        rest.height - (is_strip ? band : 0) < STACKED_PANELS_LINES * line) {
        viewer->shows_scope = viewer->is_scope_newer;
        viewer->panel = viewer->is_scope_newer ? PANEL_NONE : viewer->panel;
    }
    const bool has_side = viewer->panel != PANEL_NONE;
    const bool is_stacked = viewer->shows_scope && has_side && !is_wide;
    struct regions regions = {0};
    if (is_strip && (has_side || viewer->shows_scope)) {
        regions.stage = area_cut(&rest, SIDE_TOP, band);
        scene_box(scene, area_cut(&rest, SIDE_TOP, scaled(scene, 1)), COLOR_RAISED);
    }
    const bool needs_stage = regions.stage.height == 0;
    if (is_stacked) {
        regions.scope = cut_panel(scene, &rest, SIDE_BOTTOM, rest.height / 2);
    }
    if (has_side) {
        const bool is_alone = !needs_stage && (is_stacked || !viewer->shows_scope);
        regions.side = cut_generously(scene, &rest, SIDE_RIGHT, is_alone ? rest.width : side_width, STAGE_LINES * line);
    }
    if (viewer->shows_scope && !is_stacked) {
        regions.scope = needs_stage ? cut_scope(drawing, &rest) : cut_panel(scene, &rest, SIDE_BOTTOM, rest.height);
    }
    regions.stage = needs_stage ? rest : regions.stage;
    return regions;
}

static void add_run(struct scene *scene, struct viewer *viewer, struct area middle)
{
    struct drawing drawing = {
        .scene = scene, .viewer = viewer, .run = viewer->run, .present = run_present(viewer->run)};
    const int margin = scaled(scene, 12);
    const int bar_height = scene->cell.height + scaled(scene, 16);
    const int timeline_height = scene->cell.height + scaled(scene, 36);
    const struct area header = area_inset(cut_panel(scene, &middle, SIDE_TOP, bar_height), margin, 0);
    struct area bottom = area_inset(cut_panel(scene, &middle, SIDE_BOTTOM, bar_height + timeline_height), margin, 0);
    const struct regions regions = divide(&drawing, middle);
    add_header(&drawing, header);
    add_transport(&drawing, area_cut(&bottom, SIDE_BOTTOM, bar_height));
    add_stage(&drawing, regions.stage);
    if (viewer->panel != PANEL_NONE) {
        scene_on(scene, regions.side, GESTURE_WHEEL_UP, (struct action){ACT_SCROLL_SIDE, -3});
        tabs[viewer->panel].add(&drawing, area_inset(regions.side, margin, margin));
    }
    if (viewer->shows_scope) {
        add_scope(&drawing, area_inset(regions.scope, margin, margin / 2));
    }
    add_stage_marks(&drawing, regions.stage);
    add_timeline(&drawing, bottom);
    const bool is_stage_roomy =
        regions.stage.width > 40 * scene->cell.width && regions.stage.height > 10 * scene->cell.height;
    add_messages(scene, viewer, is_stage_roomy ? regions.stage : middle);
    add_key_hint(scene);
}

static void add_everything(struct scene *scene, struct viewer *viewer)
{
    const struct area window = {0, 0, scene->size.width, scene->size.height};
    const struct point pointer = scene->pointer;
    scene_clear(scene);
    scene->pointer = viewer->shows_help ? (struct point){-1, -1} : pointer;
    if (viewer->run) {
        add_run(scene, viewer, window);
    } else {
        add_welcome(scene, viewer, window);
    }
    scene->pointer = pointer;
    if (viewer->shows_help) {
        scene->zone_count = 0;
        add_help(scene, &viewer->scroll[PANE_HELP]);
    }
}

void layout_window(struct scene *scene, struct viewer *viewer)
{
    int scroll[PANE_COUNT];
    memcpy(scroll, viewer->scroll, sizeof scroll);
    add_everything(scene, viewer);
    /* Laying out may find a list scrolled past its end and correct that, so it is done again. */
    if (memcmp(scroll, viewer->scroll, sizeof scroll) != 0) {
        add_everything(scene, viewer);
    }
}

struct area draw_picture(struct viewer *viewer)
{
    if (!viewer->picture.pixels) {
        return (struct area){0};
    }
    uint32_t nanoamps[BOARD_MAX_LEDS];
    light_now(viewer->run, run_present(viewer->run), nanoamps);
    return renderer_draw(viewer->renderer, nanoamps, &viewer->picture);
}
