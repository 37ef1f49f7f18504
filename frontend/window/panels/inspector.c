/* One LED: what it is, its brightness over time, and why it is lit or dark. */
#include "frontend/report/why.h"
#include "frontend/window/panels/widgets.h"

#include <string.h>

#define VALUE_COLUMN 10
#define LINK_VALUE_COLUMN 22
/* The origin goes on the same line if the panel is wide enough. */
#define LINK_ORIGIN_COLUMN 60
#define WIDE_COLUMNS 96

static void add_heading(const struct drawing *drawing, struct pen *pen, const struct lamp *lamp, size_t die)
{
    const struct board *board = drawing->run->board;
    const struct board_led *led = &board->leds[lamp->dies[die]];
    pen_dot(pen, die_color(led));
    pen_write_bold(pen, COLOR_TEXT, "%s", board_led_label(board, lamp->dies[die]).text);
    pen_write(pen, COLOR_DIM, "  %s, at %g,%g", led->color.name, (double)led->x, (double)led->y);
    const char *pinning = drawing->viewer->is_lamp_pinned ? "pinned" : "a click on an LED pins it";
    const int pinning_left = pen->area.x + pen->area.width - small_text_width(pen->scene, pinning);
    if (pinning_left > pen->at.x + pen->scene->cell.width) {
        pen->at.x = pinning_left;
        pen_write_small(pen, COLOR_FAINT, pinning);
    }
    pen_new_line(pen);
    pen_gap(pen);
    for (size_t i = 0; lamp->die_count > 1 && i < lamp->die_count; i++) {
        pen_button(pen, board->leds[lamp->dies[i]].color.name, i == die, (struct action){ACT_CHOOSE_DIE, (int64_t)i});
    }
    pen->at.x += lamp->die_count > 1 ? pen->scene->cell.width : 0;
    static const char *const faults[] = {"Intact", "Open", "Short"};
    for (enum led_fault fault = FAULT_NONE; fault <= FAULT_SHORT; fault++) {
        pen_button(pen, faults[fault], fault == led_fault_of(drawing->present, lamp->dies[die]),
                   (struct action){ACT_SET_FAULT, fault});
    }
    pen_new_line(pen);
}

/* The register that sets the brightness now: the chain knows which frame is on show. */
static void describe_brightness_register(const struct chip_type *type, const struct why_chain *chain, char *text,
                                         size_t size)
{
    for (size_t i = chain->count; i-- > 0 && !text[0];) {
        if (why_link_role(type, &chain->links[i]) == ROLE_BRIGHTNESS) {
            why_place(type, &chain->links[i], text, size);
        }
    }
}

/* While a breath sets the brightness, the LED's own register is in no chain. */
static void describe_idle_register(const struct chip_type *type, uint16_t channel, char *text, size_t size)
{
    const struct register_table *table = &type->registers;
    for (const struct register_range *range = table->ranges; range < table->ranges + table->range_count; range++) {
        for (unsigned reg = range->first; range->role == ROLE_BRIGHTNESS && reg <= range->last; reg++) {
            uint16_t channels[REGISTER_MAX_CHANNELS];
            for (size_t i = type->register_channels(type, range->page, (uint8_t)reg, channels); i-- > 0;) {
                if (channels[i] == channel) {
                    describe_register_address(type, range->page, (uint8_t)reg, text, size);
                    text_append(text, size, ", not in use");
                    return;
                }
            }
        }
    }
}

static void add_facts(const struct drawing *drawing, struct pen *pen, size_t index)
{
    const struct board_led *led = &drawing->run->board->leds[index];
    const struct chip_setup *chip = &drawing->run->board->chips[led->chip];
    pen_label(pen, "chip", VALUE_COLUMN);
    pen_write(pen, COLOR_TEXT, "%s at 0x%02X", chip->type->title, chip->address);
    pen_new_line(pen);
    for (size_t i = 0; i < led->channel_count; i++) {
        char anode[PIN_NAME_SIZE];
        char cathode[PIN_NAME_SIZE];
        chip->type->matrix_pin_name(chip->type, chip->channels[led->channels[i]].anode_pin, anode);
        chip->type->matrix_pin_name(chip->type, chip->channels[led->channels[i]].cathode_pin, cathode);
        pen_label(pen, "pins", VALUE_COLUMN);
        pen_write(pen, COLOR_TEXT, "anode %s, cathode %s", anode, cathode);
        pen_new_line(pen);
        struct why_chain chain;
        char address[64] = "";
        chip_explain(sim_chip(drawing->present, led->chip), led->channels[i], &chain);
        describe_brightness_register(chip->type, &chain, address, sizeof address);
        if (!address[0]) {
            describe_idle_register(chip->type, led->channels[i], address, sizeof address);
        }
        if (address[0]) {
            pen_label(pen, "register", VALUE_COLUMN);
            pen_wrap(pen, COLOR_TEXT, address);
        }
    }
    uint32_t levels[BOARD_MAX_LEDS];
    sim_levels(drawing->present, levels);
    char verdict[WHY_VERDICT_SIZE] = "";
    why_verdict(drawing->present, led->chip, led->channels[0], verdict, sizeof verdict);
    pen_label(pen, "current", VALUE_COLUMN);
    pen_write(pen, COLOR_TEXT, "%s", levels[index] ? quantity_rounded(QUANTITY_CURRENT, levels[index]).text : "none");
    pen_new_line(pen);
    pen_label(pen, "verdict", VALUE_COLUMN);
    pen_wrap(pen, levels[index] ? COLOR_GOOD : COLOR_WARNING, verdict);
}

static void add_curve(struct scene *scene, const struct zone *axis, const struct plot *plot, size_t die, uint32_t top,
                      uint32_t color)
{
    const int thickness = scaled(scene, 2);
    const int floor = axis->area.y + axis->area.height - thickness;
    int last_y = 0;
    for (size_t i = 0; i < plot->count; i++) {
        const int x = zone_x_of(axis, (plot->first + i) * plot->step);
        const int width = zone_x_of(axis, (plot->first + i + 1) * plot->step) - x;
        const int y = floor - (int)scale_nearest(plot->nanoamps[i][die], (uint64_t)(floor - axis->area.y), top);
        last_y = i == 0 ? y : last_y;
        scene_box(scene, (struct area){x, y, width, floor - y}, faded(color, color >> 27));
        scene_box(scene, (struct area){x, y, width, thickness}, color);
        scene_box(scene,
                  (struct area){x, y < last_y ? y : last_y, scaled(scene, 1), y < last_y ? last_y - y : y - last_y},
                  color);
        last_y = y;
    }
}

static void add_plot(const struct drawing *drawing, struct area area, const struct lamp *lamp, size_t die)
{
    struct scene *scene = drawing->scene;
    struct plot *plot = &drawing->viewer->plot;
    plot_update(plot, drawing->run, lamp, drawing->viewer->plot_span);
    const size_t die_count = earlier(lamp->die_count, PLOT_MAX_DIES);
    uint32_t top = 0;
    for (size_t i = 0; i < plot->count * die_count; i++) {
        top = (uint32_t)later(top, plot->nanoamps[i / die_count][i % die_count]);
    }
    const struct area scale = area_cut(&area, SIDE_BOTTOM, scene->cell.height);
    scene_rounded_box(scene, area, COLOR_STAGE);
    struct pen pen = pen_in(scene, area_inset(area, scaled(scene, 4), 0));
    pen_write(&pen, COLOR_DIM, top ? "level, up to %s" : "dark all this time",
              quantity_rounded(QUANTITY_CURRENT, top).text);
    area_cut(&area, SIDE_TOP, scene->cell.height + scaled(scene, 2));
    const struct zone axis = {.area = area,
                              .actions = {{ACT_GO_TO, 0}, {ACT_NOTHING, 0}, {ACT_ZOOM_PLOT, 1}},
                              .from = plot->first * plot->step,
                              .span = plot->count * plot->step};
    scene_zone(scene, axis);
    for (size_t i = 1; i <= die_count; i++) {
        const size_t drawn = (die + i) % die_count; /* the inspected one last */
        add_curve(scene, &axis, plot, drawn, top ? top : 1,
                  faded(die_color(&drawing->run->board->leds[lamp->dies[drawn]]), drawn == die ? 0xFF : 0x60));
    }
    scene_box(scene, (struct area){zone_x_of(&axis, drawing->run->now), area.y, scaled(scene, 1), area.height},
              COLOR_ACCENT);
    add_time_scale(scene, &axis, scale.y);
}

static void add_link(struct pen *pen, const struct chip_type *type, const struct why_link *link)
{
    const int top = pen->at.y;
    pen_dot(pen, link->blocks ? COLOR_ERROR : link->is_undefined ? COLOR_UNDEFINED : COLOR_GOOD);
    pen_label(pen, link->name, LINK_VALUE_COLUMN);
    const bool is_one_line = pen->area.width >= WIDE_COLUMNS * pen->scene->cell.width &&
                             strlen(link->value) < LINK_ORIGIN_COLUMN - LINK_VALUE_COLUMN;
    if (is_one_line) {
        pen_write(pen, link->blocks ? COLOR_ERROR : COLOR_TEXT, "%s", link->value);
    } else {
        pen_wrap(pen, link->blocks ? COLOR_ERROR : COLOR_TEXT, link->value);
    }
    char origin[160] = "";
    why_place(type, link, origin, sizeof origin);
    char when[64] = "";
    why_origin(link, when, sizeof when);
    text_append(origin, sizeof origin, "%s%s", origin[0] && when[0] ? ", " : "", when);
    if (origin[0] || is_one_line) {
        const int fitting = (pen->area.width - small_text_width(pen->scene, origin)) / pen->scene->cell.width;
        pen_to_column(pen, is_one_line                   ? LINK_ORIGIN_COLUMN
                           : fitting < LINK_VALUE_COLUMN ? fitting
                                                         : LINK_VALUE_COLUMN);
        pen_write_small(pen, COLOR_DIM, origin);
        pen_new_line(pen);
    }
    if (link->written.time != TIME_NEVER) {
        pen_link_since(pen, top, link->written.time);
    }
}

static void add_chains(const struct drawing *drawing, struct pen *pen, const struct board_led *led)
{
    const struct chip_setup *chip = &drawing->run->board->chips[led->chip];
    for (size_t i = 0; i < led->channel_count; i++) {
        pen_gap(pen);
        pen_write_bold(pen, COLOR_TEXT, "From the bus to %s", chip->channels[led->channels[i]].name);
        pen_new_line(pen);
        struct why_chain chain;
        chip_explain(sim_chip(drawing->present, led->chip), led->channels[i], &chain);
        for (size_t link = 0; link < chain.count; link++) {
            add_link(pen, chip->type, &chain.links[link]);
        }
    }
}

void add_inspector(struct drawing *drawing, struct area area)
{
    int *scroll = &drawing->viewer->scroll[PANE_SIDE];
    struct pen pen = pen_scrolled(drawing->scene, area, scroll);
    const struct lamp *lamp = viewer_lamp(drawing->viewer);
    if (!lamp) {
        pen_wrap(&pen, COLOR_DIM, "This board has no LEDs.");
        return;
    }
    const size_t die = drawing->viewer->die % lamp->die_count;
    add_heading(drawing, &pen, lamp, die);
    const int line = drawing->scene->cell.height;
    const bool is_short = area.height < 16 * line; /* the verdict should need no scrolling */
    if (is_short) {
        add_facts(drawing, &pen, lamp->dies[die]);
        pen_gap(&pen);
    }
    const struct area plot = pen_take(&pen, (area.height > 44 * line ? 11 : area.height > 30 * line ? 7 : 5) * line);
    if (plot.width > 0) {
        add_plot(drawing, plot, lamp, die);
    }
    if (!is_short) {
        pen_gap(&pen);
        add_facts(drawing, &pen, lamp->dies[die]);
    }
    add_chains(drawing, &pen, &drawing->run->board->leds[lamp->dies[die]]);
    pen_end_scroll(&pen, scroll);
}
