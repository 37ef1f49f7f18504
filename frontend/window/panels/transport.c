/* The bar at the bottom: the timeline, and the controls under it. */
#include "frontend/window/panels/widgets.h"

#include <math.h>

static struct zone timeline_axis(struct viewer *viewer, struct area track, bool is_pointed_at)
{
    const struct run *run = viewer->run;
    const sim_time span = viewer->timeline_span ? earlier(viewer->timeline_span, run->length) : run->length;
    const bool is_out_of_view = run->now < viewer->timeline_from || run->now > viewer->timeline_from + span;
    if (is_out_of_view && (run->is_playing || !is_pointed_at)) {
        viewer->timeline_from = run->now - earlier(run->now, span / 10);
    }
    viewer->timeline_from = earlier(viewer->timeline_from, run->length - span);
    return (struct zone){.area = track,
                         .actions = {{ACT_GO_TO, 0}, {ACT_NOTHING, 0}, {ACT_ZOOM_TIMELINE, 1}},
                         .from = viewer->timeline_from,
                         .span = span};
}

/* Bars that grow with the root of the load, so that one short transfer still shows. */
static void add_bus_load(const struct drawing *drawing, const struct zone *axis, struct area track)
{
    struct scene *scene = drawing->scene;
    const int width = scaled(scene, 2);
    const int now = zone_x_of(axis, drawing->run->now);
    for (int x = track.x; x + width <= track.x + track.width; x += width) {
        const float load =
            overview_bus_load(drawing->run->overview, zone_time_at(axis, x), zone_time_at(axis, x + width));
        if (load > 0) {
            const int height = 2 * width + (int)(sqrtf(fminf(load, 1)) * (float)(track.height - 5 * width));
            scene_box(scene, (struct area){x, track.y + (track.height - height) / 2, width, height},
                      x < now ? 0xFF3D72A6 : 0xFF4A5668);
        }
    }
}

struct pointed {
    int distance;
    sim_time time;
    char text[96];
};

static void add_landmark(struct scene *scene, const struct zone *axis, sim_time time, uint32_t color, const char *name,
                         struct pointed *pointed)
{
    if (time < axis->from || time > axis->from + axis->span) {
        return;
    }
    const int x = zone_x_of(axis, time);
    const int radius = scaled(scene, 3);
    const int top = axis->area.y + scaled(scene, 3);
    const struct area head = {x - radius, top, 2 * radius + scaled(scene, 1), 2 * radius + scaled(scene, 1)};
    scene_box(scene, (struct area){x, top + radius, scaled(scene, 1), scaled(scene, 28)}, faded(color, 0x90));
    scene_add(scene, (struct item){.kind = ITEM_BOX, .area = head, .color = color, .radius = radius});
    const int distance = x > scene->pointer.x ? x - scene->pointer.x : scene->pointer.x - x;
    if (distance < pointed->distance) {
        *pointed = (struct pointed){.distance = distance, .time = time};
        (void)snprintf(pointed->text, sizeof pointed->text, "%s", name);
    }
}

/* Beside its pin, if there is room before the next one. */
static void add_mark_name(const struct drawing *drawing, const struct zone *axis, size_t index)
{
    struct scene *scene = drawing->scene;
    const struct overview *overview = drawing->run->overview;
    const struct timeline_mark *mark = &overview->marks[index];
    const int left = zone_x_of(axis, mark->time) + scaled(scene, 7);
    const int width = small_text_width(scene, mark->name);
    sim_time next = index + 1 < overview->mark_count ? mark[1].time : TIME_NEVER;
    if (mark->time < axis->from || left + width > zone_x_of(axis, next) - scaled(scene, 7)) {
        return;
    }
    next = step_by_landmark(overview, mark->time, FORWARD);
    if (left + width <= zone_x_of(axis, next) - scaled(scene, 7)) {
        const int y = axis->area.y + scaled(scene, 6) - scene->cell.height / 2;
        scene_text(scene, ITEM_SMALL_TEXT, (struct point){left, y}, width, COLOR_GOOD, mark->name);
    }
}

static void add_landmarks(const struct drawing *drawing, const struct zone *axis, struct pointed *pointed)
{
    const struct overview *overview = drawing->run->overview;
    const struct history *history = drawing->run->history;
    int last_x = -1;
    for (size_t i = 0; i < overview->mark_count; i++) {
        const int x = zone_x_of(axis, overview->marks[i].time);
        if (x != last_x || x == axis->area.x) {
            add_landmark(drawing->scene, axis, overview->marks[i].time, COLOR_GOOD, overview->marks[i].name, pointed);
        }
        add_mark_name(drawing, axis, i);
        last_x = x;
    }
    for (size_t i = 0; i < history->edit_count; i++) {
        add_landmark(drawing->scene, axis, history->edits[i].event.time, COLOR_UNDEFINED, "your change", pointed);
    }
    for (size_t i = 0; i < overview->findings.count; i++) {
        const struct logged_finding *entry = &overview->findings.entries[i];
        add_landmark(drawing->scene, axis, entry->finding.time, severity_color(entry->severity),
                     rule_info(entry->finding.rule)->name, pointed);
    }
}

void add_timeline(struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    const struct run *run = drawing->run;
    const struct zone axis = timeline_axis(drawing->viewer, area, area_holds(area, scene->pointer));
    const bool is_pointed_at = scene_zone(scene, axis);
    area_cut(&area, SIDE_TOP, scaled(scene, 12));
    const struct area track = area_cut(&area, SIDE_TOP, scaled(scene, 22));
    scene_rounded_box(scene, track, COLOR_STAGE);
    /* What follows the input's end stays darker. */
    struct area input = track;
    input.width = run->is_complete ? zone_x_of(&axis, run->input_end) - track.x + 1 : track.width;
    scene_rounded_box(scene, input, COLOR_RAISED);
    add_bus_load(drawing, &axis, track);
    add_time_scale(scene, &axis, area.y + scaled(scene, 2));

    struct pointed pointed = {.distance = scaled(scene, 5), .time = zone_time_at(&axis, scene->pointer.x)};
    add_landmarks(drawing, &axis, &pointed);
    if (run->now >= axis.from && run->now <= axis.from + axis.span) {
        const struct area needle = {zone_x_of(&axis, run->now), track.y, scaled(scene, 1), track.height};
        scene_rounded_box(scene, area_inset(needle, -scaled(scene, 1), -scaled(scene, 3)), COLOR_ACCENT);
    }
    if (is_pointed_at) {
        add_bubble(scene, (struct area){scene->pointer.x, axis.area.y, 0, 0}, time_text(pointed.time).text,
                   pointed.text);
    }
    if (is_pointed_at && pointed.text[0]) {
        scene_on(scene, (struct area){axis.area.x, axis.area.y, axis.area.width, track.y - axis.area.y}, GESTURE_CLICK,
                 (struct action){ACT_GO_TO, (int64_t)pointed.time});
    }
}

/* An icon of two halves: 'l' and 'r' are arrows, '|' a bar; or of one arrow. */
static void add_icon_button(struct pen *pen, const char *halves, struct action action)
{
    struct scene *scene = pen->scene;
    const int left = pen->at.x;
    pen_button(pen, "  ", false, action);
    const int side = scaled(scene, 10);
    const int bar = scaled(scene, halves[0] == halves[1] ? 3 : 2);
    const int arrow = scaled(scene, halves[1] ? 7 : 9);
    const int gap = halves[0] == '|' && halves[1] == '|' ? scaled(scene, 2) : 0;
    const int width = (halves[0] == '|' ? bar : arrow) + gap + (halves[1] == '|' ? bar : halves[1] ? arrow : 0);
    struct area part = {(left + pen->at.x - scaled(scene, 4) - width) / 2, pen->at.y + (scene->cell.height - side) / 2,
                        0, side};
    for (; *halves; halves++, part.x += part.width + gap) {
        part.width = *halves == '|' ? bar : arrow;
        const enum item_kind kind = *halves == '|' ? ITEM_BOX : *halves == 'l' ? ITEM_ARROW_LEFT : ITEM_ARROW_RIGHT;
        scene_add(scene, (struct item){.kind = kind, .area = part, .color = COLOR_TEXT});
    }
}

static void add_board_controls(const struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    const double speed = drawing->run->speed;
    const bool is_shut_down = is_sdb_low(drawing->present);
    char label[32];
    (void)snprintf(label, sizeof label, speed < 0.1 ? "1/%.0f" : "\u00D7%g", speed < 0.1 ? 1 / speed : speed);
    const char *sdb = is_shut_down ? "SDB low " : "SDB high";
    const int speed_width = button_width(scene, "-") + button_width(scene, label) + button_width(scene, "+");
    const int board_width = scene->cell.width + button_width(scene, sdb) + button_width(scene, "Power cycle");
    const bool has_room = area.width >= speed_width + board_width;
    if (area.width < speed_width) {
        return;
    }
    struct pen pen = pen_along(scene, area_cut(&area, SIDE_RIGHT, speed_width + (has_room ? board_width : 0)));
    if (has_room) {
        pen_button(&pen, sdb, is_shut_down, (struct action){ACT_TOGGLE_SDB, 0});
        pen_button(&pen, "Power cycle", false, (struct action){ACT_POWER_CYCLE, 0});
        pen.at.x += scene->cell.width;
    }
    pen_button(&pen, "-", false, (struct action){ACT_SPEED, BACKWARD});
    pen_button(&pen, label, speed != 1, (struct action){ACT_SPEED, 0});
    pen_button(&pen, "+", false, (struct action){ACT_SPEED, FORWARD});
}

void add_transport(struct drawing *drawing, struct area area)
{
    const struct run *run = drawing->run;
    struct pen pen = pen_along(drawing->scene, area);
    add_icon_button(&pen, "|l", (struct action){ACT_RESTART, 0});
    add_icon_button(&pen, "ll", (struct action){ACT_STEP_PICTURE, BACKWARD});
    add_icon_button(&pen, run->is_playing ? "||" : "r", (struct action){ACT_PLAY, 0});
    add_icon_button(&pen, "rr", (struct action){ACT_STEP_PICTURE, FORWARD});
    add_icon_button(&pen, "r|", (struct action){ACT_GO_TO_END, 0});
    pen_write_bold(&pen, COLOR_TEXT, " %s", clock_text(run->now).text);
    pen_write(&pen, COLOR_DIM, "%s%s ", run->now < 60 * SECOND ? " s" : "",
              run->is_complete || run->feed->inject ? "" : "  reading\u2026");
    area_cut(&area, SIDE_LEFT, pen.at.x - area.x);
    add_board_controls(drawing, area);
}
