#include "frontend/window/panels/pen.h"

#include <stdarg.h>
#include <string.h>

#define LINE_SIZE 1024

struct pen pen_in(struct scene *scene, struct area area)
{
    return (struct pen){scene, area, {area.x, area.y}, scene->cell.height};
}

struct pen pen_along(struct scene *scene, struct area bar)
{
    struct pen pen = pen_in(scene, bar);
    pen.at.y += (bar.height - scene->cell.height) / 2;
    return pen;
}

struct pen pen_scrolled(struct scene *scene, struct area area, int *scroll)
{
    struct pen pen = pen_in(scene, area);
    *scroll = *scroll < 0 ? 0 : *scroll;
    pen.at.y -= *scroll * scene->cell.height;
    return pen;
}

void pen_end_scroll(struct pen *pen, int *scroll)
{
    const struct area area = pen->area;
    const int line = pen->scene->cell.height;
    const int content = pen->at.y - area.y + *scroll * line;
    const int most = content > area.height ? (content - area.height + line - 1) / line : 0;
    *scroll = *scroll < most ? *scroll : most;
    if (most > 0) {
        const int length =
            (int)later((uint64_t)area.height * (uint64_t)area.height / (uint64_t)content, (uint64_t)line);
        const struct area thumb = {area.x + area.width + scaled(pen->scene, 4),
                                   area.y + (area.height - length) * *scroll / most, scaled(pen->scene, 3), length};
        scene_rounded_box(pen->scene, thumb, COLOR_FAINT);
    }
}

static bool is_in_view(const struct pen *pen, int height)
{
    return pen->at.y >= pen->area.y && pen->at.y + height <= pen->area.y + pen->area.height;
}

static int room_left(const struct pen *pen)
{
    return pen->area.x + pen->area.width - pen->at.x;
}

static void put(struct pen *pen, enum item_kind kind, uint32_t color, const char *text)
{
    if (is_in_view(pen, pen->scene->cell.height)) {
        pen->at.x += scene_text(pen->scene, kind, pen->at, room_left(pen), color, text);
    } else {
        pen->at.x += kind == ITEM_SMALL_TEXT ? small_text_width(pen->scene, text) : text_width(pen->scene, text);
    }
}

__attribute__((format(printf, 4, 0))) static void put_formatted(struct pen *pen, enum item_kind kind, uint32_t color,
                                                                const char *format, va_list values)
{
    char text[LINE_SIZE];
    (void)vsnprintf(text, sizeof text, format, values);
    put(pen, kind, color, text);
}

void pen_write(struct pen *pen, uint32_t color, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    put_formatted(pen, ITEM_TEXT, color, format, values);
    va_end(values);
}

void pen_write_bold(struct pen *pen, uint32_t color, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    put_formatted(pen, ITEM_BOLD_TEXT, color, format, values);
    va_end(values);
}

void pen_write_small(struct pen *pen, uint32_t color, const char *text)
{
    put(pen, ITEM_SMALL_TEXT, color, text);
}

/* How many bytes of the text go on a line. */
static size_t line_break(const char *text, int columns)
{
    size_t at_space = 0;
    size_t length = 0;
    for (; text[length] && text[length] != '\n'; length++) {
        at_space = text[length] == ' ' ? length : at_space;
        if ((starts_character(text[length]) && columns-- <= 0 && length > 0) || length == LINE_SIZE - 1) {
            return at_space > 0 ? at_space : length;
        }
    }
    return length;
}

void pen_wrap(struct pen *pen, uint32_t color, const char *text)
{
    const int left = pen->at.x;
    const int columns = room_left(pen) / pen->scene->cell.width;
    do {
        const size_t length = line_break(text, columns);
        pen->at.x = left;
        pen_write(pen, color, "%.*s", (int)length, text);
        pen_new_line(pen);
        text += length + strspn(text + length, " \n");
    } while (*text);
}

void pen_to_column(struct pen *pen, int column)
{
    const int x = pen->area.x + column * pen->scene->cell.width;
    pen->at.x = x > pen->at.x ? x : pen->at.x;
}

void pen_label(struct pen *pen, const char *label, int column)
{
    pen_write(pen, COLOR_DIM, "%s ", label);
    pen_to_column(pen, column);
}

int button_width(const struct scene *scene, const char *label)
{
    return text_width(scene, label) + scaled(scene, 14) + scaled(scene, 4);
}

void pen_button(struct pen *pen, const char *label, bool is_chosen, struct action action)
{
    struct scene *scene = pen->scene;
    const int width = button_width(scene, label) - scaled(scene, 4);
    const int margin = scaled(scene, 2);
    if (width > room_left(pen) && pen->at.x > pen->area.x) {
        pen_new_line(pen);
    }
    if (is_in_view(pen, scene->cell.height)) {
        const struct area area = {pen->at.x, pen->at.y - margin, width, scene->cell.height + 2 * margin};
        const bool is_pointed_at =
            scene_zone(scene, (struct zone){.area = area, .actions = {action}, .is_button = true});
        scene_rounded_box(scene, area, is_chosen ? COLOR_CHOSEN : is_pointed_at ? COLOR_EDGE : COLOR_RAISED);
        scene_text(scene, ITEM_TEXT, (struct point){area.x + scaled(scene, 7), pen->at.y}, width,
                   is_chosen || is_pointed_at ? COLOR_TEXT : COLOR_DIM, label);
    }
    pen->at.x += button_width(scene, label);
    pen->line_height = scene->cell.height + 4 * margin;
}

void pen_dot(struct pen *pen, uint32_t color)
{
    const struct size cell = pen->scene->cell;
    if (is_in_view(pen, cell.height) && room_left(pen) >= cell.width) {
        const struct area dot = {pen->at.x, pen->at.y + (cell.height - cell.width) / 2, cell.width, cell.width};
        scene_add(pen->scene, (struct item){.kind = ITEM_BOX, .area = dot, .color = color, .radius = cell.width / 2});
    }
    pen->at.x += 2 * cell.width;
}

void pen_new_line(struct pen *pen)
{
    pen->at = (struct point){pen->area.x, pen->at.y + pen->line_height};
    pen->line_height = pen->scene->cell.height;
}

void pen_gap(struct pen *pen)
{
    pen->at.y += pen->scene->cell.height / 2;
}

struct area pen_take(struct pen *pen, int height)
{
    const struct area room = {pen->area.x, pen->at.y, is_in_view(pen, height) ? pen->area.width : 0, height};
    pen->at.y += height;
    return room;
}

struct area pen_lines_since(const struct pen *pen, int top)
{
    struct area lines = pen->area;
    area_cut(&lines, SIDE_TOP, top - lines.y);
    return area_cut(&lines, SIDE_TOP, pen->at.y - lines.y);
}

void pen_link_since(struct pen *pen, int top, sim_time time)
{
    const struct area lines = area_inset(pen_lines_since(pen, top), -scaled(pen->scene, 3), 0);
    if (lines.height > 0 &&
        scene_on(pen->scene, lines, GESTURE_CLICK, (struct action){ACT_GO_TO_WRITE, (int64_t)time})) {
        scene_rounded_box(pen->scene, lines, faded(COLOR_TEXT, 0x14));
    }
}

struct area pen_rest(const struct pen *pen)
{
    struct area rest = pen->area;
    area_cut(&rest, SIDE_TOP, pen->at.y - rest.y);
    return rest;
}
