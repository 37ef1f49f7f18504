#include "frontend/window/panels/widgets.h"

#include <inttypes.h>
#include <string.h>

#define MOST_CHIP_BUTTONS 4

void add_bubble(struct scene *scene, struct area anchor, const char *text, const char *accented)
{
    const int margin = scaled(scene, 4);
    const int line = scene->cell.height;
    const int room = scene->size.width - 6 * margin;
    const int wanted =
        text_width(scene, text) + (accented[0] ? 2 * scene->cell.width + text_width(scene, accented) : 0);
    const int width = wanted < room ? wanted : room;
    const int left = anchor.x + (anchor.width - width) / 2 - 3 * margin;
    const int above = anchor.y - line - 2 * margin;
    const struct area area = {3 * margin + (left < 0              ? 0
                                            : left > room - width ? room - width
                                                                  : left),
                              above > line ? above : anchor.y + anchor.height + 2 * margin, width, line};
    scene_rounded_box(scene, area_inset(area, -2 * margin, -margin), COLOR_EDGE);
    struct pen pen = pen_in(scene, area);
    pen_write(&pen, COLOR_TEXT, "%s", text);
    pen_write(&pen, COLOR_ACCENT, "  %s", accented);
}

void add_chip_choice(struct drawing *drawing, struct pen *pen)
{
    const struct board *board = drawing->run->board;
    const size_t chosen = drawing->viewer->chip;
    const bool are_many = board->chip_count > MOST_CHIP_BUTTONS;
    if (are_many) {
        pen_button(pen, "<", false, (struct action){ACT_NEXT_CHIP, BACKWARD});
    }
    for (size_t i = 0; board->chip_count > 1 && i < board->chip_count; i++) {
        char label[8];
        (void)snprintf(label, sizeof label, "0x%02X", board->chips[i].address);
        if (!are_many || i == chosen) {
            pen_button(pen, label, i == chosen, (struct action){ACT_CHOOSE_CHIP, (int64_t)i});
        }
    }
    if (are_many) {
        pen_button(pen, ">", false, (struct action){ACT_NEXT_CHIP, FORWARD});
    }
    pen_write_bold(pen, COLOR_TEXT, "%s%s", board->chip_count > 1 ? " " : "", board->chips[chosen].type->title);
}

struct area cut_footer(struct scene *scene, struct area *area, int lines)
{
    area->height += scaled(scene, 6); /* it needs less of the panel's margin than a list does */
    const struct area footer = area_cut(area, SIDE_BOTTOM, lines * scene->cell.height);
    area_cut(area, SIDE_BOTTOM, scaled(scene, 5));
    scene_box(scene, area_cut(area, SIDE_BOTTOM, scaled(scene, 1)), COLOR_EDGE);
    return footer;
}

/* The first round length that is at least `least`. */
static sim_time round_step(sim_time least)
{
    static const sim_time by_the_clock[] = {30, 60, 120, 300, 600, 1800};
    for (size_t i = 0; least > 20 * SECOND && i < COUNT_OF(by_the_clock); i++) {
        if (by_the_clock[i] * SECOND >= least) {
            return by_the_clock[i] * SECOND;
        }
    }
    sim_time step = least > 20 * SECOND ? HOUR : 1;
    for (unsigned i = 0; step < least; i++) {
        step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    }
    return step;
}

/* An axis that passes a minute reads like a clock. */
static struct quantity_text tick_text(sim_time time, sim_time last)
{
    if (time == 0) {
        return (struct quantity_text){"0"};
    }
    if (last <= 60 * SECOND) {
        return quantity_exact(QUANTITY_TIME, time);
    }
    struct quantity_text tick = {"0:"};
    tick.text[time < 60 * SECOND ? 2 : 0] = '\0';
    text_append(tick.text, sizeof tick.text, "%s%s", time < 10 * SECOND ? "0" : "", clock_text(time).text);
    char *end = tick.text + strlen(tick.text);
    while (end[-1] == '0' || end[-1] == ' ') {
        end--;
    }
    end[end[-1] == '.' ? -1 : 0] = '\0';
    return tick;
}

void add_time_scale(struct scene *scene, const struct zone *axis, int y)
{
    if (axis->area.width == 0) {
        return;
    }
    const sim_time step =
        round_step(scale_up(axis->span, 10 * (uint64_t)scene->cell.width, (uint64_t)axis->area.width));
    int free_from = axis->area.x;
    for (sim_time time = (axis->from + step - 1) / step * step; time <= axis->from + axis->span; time += step) {
        const int x = zone_x_of(axis, time);
        const struct quantity_text tick = tick_text(time, axis->from + axis->span);
        const char *label = tick.text;
        const int end = x + scaled(scene, 4) + small_text_width(scene, label);
        if (x >= free_from && end <= axis->area.x + axis->area.width) {
            scene_box(scene, (struct area){x, y, scaled(scene, 1), scene->cell.height / 2}, COLOR_FAINT);
            scene_text(scene, ITEM_SMALL_TEXT, (struct point){x + scaled(scene, 4), y}, end - x, COLOR_DIM, label);
            free_from = end + scene->cell.width;
        }
    }
}

uint32_t severity_color(enum severity severity)
{
    return severity == SEVERITY_ERROR ? COLOR_ERROR : severity == SEVERITY_WARNING ? COLOR_WARNING : COLOR_ACCENT;
}

/* Lightened, since pure blue can hardly be seen on the panels. */
uint32_t die_color(const struct board_led *led)
{
    uint32_t color = 0xFF;
    for (size_t i = 0; i < 3; i++) {
        color = color << 8 | (0x3FU + led->color.srgb[i] * 3U / 4);
    }
    return color;
}

struct quantity_text clock_text(sim_time time)
{
    struct quantity_text clock = {""};
    const uint64_t seconds = time / SECOND;
    if (seconds >= 3600) {
        text_append(clock.text, sizeof clock.text, "%" PRIu64 ":%02" PRIu64 ":", seconds / 3600, seconds / 60 % 60);
    } else if (seconds >= 60) {
        text_append(clock.text, sizeof clock.text, "%" PRIu64 ":", seconds / 60);
    }
    text_append(clock.text, sizeof clock.text, "%0*" PRIu64 ".%03" PRIu64 " %03" PRIu64, seconds >= 60 ? 2 : 1,
                seconds % 60, time / MILLISECOND % 1000, time / MICROSECOND % 1000);
    return clock;
}

struct quantity_text time_text(sim_time time)
{
    return time < 60 * SECOND ? quantity_rounded(QUANTITY_TIME, time) : clock_text(time);
}

struct stamp_text stamp_text(struct stamp stamp)
{
    if (stamp.time == TIME_NEVER) {
        return (struct stamp_text){"whole run"};
    }
    struct stamp_text words = {""};
    if (stamp.line > 0) {
        text_append(words.text, sizeof words.text, "line %" PRIu32 ", ", stamp.line);
    }
    text_append(words.text, sizeof words.text, "%s", time_text(stamp.time).text);
    return words;
}
