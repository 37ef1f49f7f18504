/* One page of one chip's registers: the bytes as a grid, then the fields of its settings. */
#include "frontend/window/panels/widgets.h"

#define ROW_LENGTH 16
/* A write stays marked for this much real time at the present speed. */
#define RECENT_NS 5e8

struct page_view {
    struct drawing *drawing;
    const struct chip *chip;
    uint8_t page;
    sim_time last_transfer; /* when the latest began, or TIME_NEVER */
    int pointed;            /* a register, or NO_REGISTER */
};

static const struct register_range *range_at(const struct chip_type *type, uint8_t page, int reg)
{
    const struct register_range *range = register_find(&type->registers, page, (uint8_t)reg);
    return range && (range->page == PAGE_COMMON) == (page == PAGE_COMMON) ? range : NULL;
}

static bool has_registers(const struct chip_type *type, uint8_t page, int first, int count)
{
    for (int reg = first; reg < first + count; reg++) {
        if (range_at(type, page, reg)) {
            return true;
        }
    }
    return false;
}

static sim_time last_transfer_start(struct run *run)
{
    struct playhead *playhead = &run->heads[READS_PRESENT];
    struct position position = playhead->position;
    const struct spooled_event *found = playhead_read(playhead, &position);
    if (!found || found->event.time >= run->now) {
        position = playhead->position;
        found = playhead_read_back(playhead, &position);
    }
    return found && found->event.kind == EVENT_TRANSFER ? found->event.time : TIME_NEVER;
}

/* The alpha of the mark behind a byte: 0 unless it was written lately. */
static uint32_t recency(const struct page_view *view, struct stamp written)
{
    const struct run *run = view->drawing->run;
    if (written.time == TIME_NEVER) {
        return 0;
    }
    const double age = (double)(run->now - earlier(written.time, run->now)) / (RECENT_NS * run->speed);
    return written.time > view->last_transfer ? 0x90 : age < 1 ? (uint32_t)(0x30 * (1 - age)) : 0;
}

static uint32_t byte_color(struct register_byte byte)
{
    return byte.is_undefined ? COLOR_UNDEFINED : byte.written.time == TIME_NEVER ? COLOR_FAINT : COLOR_TEXT;
}

static void add_byte(struct page_view *view, struct pen *pen, int reg)
{
    struct scene *scene = pen->scene;
    const struct register_byte byte = chip_peek(view->chip, view->page, (uint8_t)reg);
    const struct area cell = {pen->at.x - scene->cell.width / 2, pen->at.y, 3 * scene->cell.width, scene->cell.height};
    if (cell.y < pen->area.y || cell.y + cell.height > pen->area.y + pen->area.height) {
        return;
    }
    const uint32_t alpha = recency(view, byte.written);
    if (alpha > 0) {
        scene_box(scene, area_inset(cell, scaled(scene, 1), scaled(scene, 1)), faded(COLOR_WARNING, alpha));
    }
    if (area_holds(cell, scene->pointer)) {
        view->pointed = reg;
        scene_rounded_box(scene, cell, COLOR_CHOSEN);
        if (byte.written.time != TIME_NEVER) {
            scene_on(scene, cell, GESTURE_CLICK, (struct action){ACT_GO_TO_WRITE, (int64_t)byte.written.time});
        }
    }
    pen_write(pen, byte_color(byte), "%02X", byte.value);
}

static void add_grid(struct page_view *view, struct pen *pen)
{
    pen_write(pen, COLOR_DIM, "   _0 _1 _2 _3 _4 _5 _6 _7 _8 _9 _A _B _C _D _E _F");
    pen_new_line(pen);
    for (int first = 0; first <= UINT8_MAX; first += ROW_LENGTH) {
        if (!has_registers(view->chip->type, view->page, first, ROW_LENGTH)) {
            continue;
        }
        pen_write(pen, COLOR_DIM, "%X_", first / ROW_LENGTH);
        for (int column = 0; column < ROW_LENGTH; column++) {
            const struct register_range *range = range_at(view->chip->type, view->page, first + column);
            pen_to_column(pen, 3 + 3 * column);
            if (range && (range->gap_columns >> column & 1U)) {
                pen_write(pen, COLOR_EDGE, "\u00B7\u00B7");
            } else if (range) {
                add_byte(view, pen, first + column);
            }
        }
        pen_new_line(pen);
    }
    pen_gap(pen);
}

static void add_range(struct page_view *view, struct pen *pen, const struct register_range *range)
{
    const int top = pen->at.y;
    const struct register_byte byte = chip_peek(view->chip, view->page, range->first);
    const bool is_single = range->first == range->last;
    pen_write(pen, COLOR_DIM, is_single ? "%02Xh" : "%02X-%02Xh", range->first, range->last);
    if (is_single) {
        pen_write(pen, byte_color(byte), " %02X", byte.value);
    }
    pen_to_column(pen, 8);
    pen_write(pen, COLOR_TEXT, "%s  ", range->name);
    char fields[400] = "";
    if (is_single) {
        register_describe(range, byte.value, fields, sizeof fields);
    }
    if (pen->at.x + text_width(pen->scene, fields) > pen->area.x + pen->area.width) {
        pen_new_line(pen);
        pen_to_column(pen, 10);
    }
    pen_wrap(pen, byte.written.time == TIME_NEVER ? COLOR_FAINT : COLOR_ACCENT, fields);
    if (is_single && byte.written.time != TIME_NEVER) {
        pen_link_since(pen, top, byte.written.time);
    }
}

static void add_pointed_byte(const struct page_view *view, struct pen *pen)
{
    struct drawing *drawing = view->drawing;
    const struct chip_type *type = view->chip->type;
    const uint8_t reg = (uint8_t)view->pointed;
    const struct register_range *range = range_at(type, view->page, reg);
    const struct register_byte byte = type->ops->peek(view->chip, view->page, reg);
    pen_write_bold(pen, COLOR_TEXT, "%02Xh = %02Xh", reg, byte.value);
    pen_write(pen, COLOR_TEXT, " (%d)  %s", byte.value, range->name);
    pen_new_line(pen);
    if (byte.written.time != TIME_NEVER) {
        pen_write(pen, COLOR_DIM, "Written at %s. Click to go there.", stamp_text(byte.written).text);
    } else {
        pen_write(pen, COLOR_DIM, byte.is_undefined ? "Never written: undefined since power-on." : "Never written.");
    }
    pen_new_line(pen);
    char text[400] = "";
    drawing->pointed_count = type->register_channels(type, view->page, reg, drawing->pointed_channels);
    for (size_t i = 0; i < drawing->pointed_count; i++) {
        text_append(text, sizeof text, "%s ", view->chip->setup->channels[drawing->pointed_channels[i]].name);
    }
    register_describe(range, byte.value, text, sizeof text);
    pen_wrap(pen, COLOR_ACCENT, text);
}

static void add_legend(struct pen *pen)
{
    pen_dot(pen, COLOR_WARNING);
    pen_write(pen, COLOR_DIM, "just written  ");
    pen_dot(pen, COLOR_FAINT);
    pen_write(pen, COLOR_DIM, "never written  ");
    pen_dot(pen, COLOR_UNDEFINED);
    pen_write(pen, COLOR_DIM, "undefined");
    pen_new_line(pen);
    pen_write(pen, COLOR_FAINT, "Point at a byte for its meaning.");
}

/* Returns the page to show. */
static uint8_t add_page_buttons(struct drawing *drawing, struct pen *pen, const struct chip *chip)
{
    const struct register_table *table = &chip->type->registers;
    const size_t chosen = drawing->viewer->page;
    const uint8_t selected = chip_status(chip).cursor.page;
    const uint8_t page = chosen < table->page_count            ? table->pages[chosen].number
                         : register_page_find(table, selected) ? selected
                                                               : PAGE_COMMON;
    add_chip_choice(drawing, pen);
    if (table->page_count > 1) {
        pen_write(pen, COLOR_DIM, "  %s", register_page_find(table, page)->name);
        pen_new_line(pen);
        pen->at.y += scaled(pen->scene, 6);
        pen_button(pen, "Follow", chosen >= table->page_count, (struct action){ACT_CHOOSE_PAGE, -1});
    }
    for (size_t i = 0; table->page_count > 1 && i < table->page_count; i++) {
        char label[8];
        (void)snprintf(label, sizeof label, i == 0 ? "Common" : "%X", table->pages[i].number);
        pen_button(pen, label, table->pages[i].number == page, (struct action){ACT_CHOOSE_PAGE, (int64_t)i});
    }
    pen_new_line(pen);
    pen->at.y += scaled(pen->scene, 3);
    return page;
}

void add_registers(struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    struct page_view view = {.drawing = drawing,
                             .chip = sim_chip(drawing->present, drawing->viewer->chip),
                             .last_transfer = last_transfer_start(drawing->run),
                             .pointed = NO_REGISTER};
    const int lines = area.height / scene->cell.height;
    struct pen footer = pen_in(scene, cut_footer(scene, &area, lines > 24 ? 4 : lines > 16 ? 3 : 1));
    struct pen pen = pen_in(scene, area);
    view.page = add_page_buttons(drawing, &pen, view.chip);

    int *scroll = &drawing->viewer->scroll[PANE_SIDE];
    pen = pen_scrolled(scene, pen_rest(&pen), scroll);
    add_grid(&view, &pen);
    const struct register_table *table = &view.chip->type->registers;
    for (size_t i = 0; i < table->range_count; i++) {
        if (range_at(view.chip->type, view.page, table->ranges[i].first) == &table->ranges[i]) {
            add_range(&view, &pen, &table->ranges[i]);
        }
    }
    pen_end_scroll(&pen, scroll);
    if (view.pointed != NO_REGISTER) {
        add_pointed_byte(&view, &footer);
    } else {
        add_legend(&footer);
    }
}
