/* The list of keys, and the key of one button. Both go over everything else. */
#include "frontend/window/panels/widgets.h"
#include "frontend/window/state/keys.h"

#define KEY_COLUMNS 17
#define HELP_COLUMNS 52

static void add_binding(struct pen *pen, const struct binding *binding)
{
    if (binding->heading) {
        pen_gap(pen);
        pen_write_bold(pen, COLOR_TEXT, "%s", binding->heading);
        pen_new_line(pen);
    }
    pen_write(pen, COLOR_ACCENT, "%s %s", binding->key, binding->opposite ? binding->opposite : "");
    pen_to_column(pen, KEY_COLUMNS);
    pen_write(pen, COLOR_TEXT, "%s", binding->help);
    pen_new_line(pen);
}

void add_help(struct scene *scene, int *scroll)
{
    const struct area window = {0, 0, scene->size.width, scene->size.height};
    const int margin = scaled(scene, 16);
    const int column_width = HELP_COLUMNS * scene->cell.width;
    const bool has_two_columns = window.width > 2 * column_width + 3 * margin;
    size_t count = 0;
    while (binding_at(count)) {
        count++;
    }
    const int width = column_width * (has_two_columns ? 2 : 1);
    const int height = ((int)count / (has_two_columns ? 2 : 1) + (has_two_columns ? 5 : 7)) * scene->cell.height;
    const int spare_height = (window.height - height) / 2;
    const struct area area = area_inset(window, window.width > width ? (window.width - width) / 2 : 0,
                                        spare_height > 2 * margin ? spare_height : 2 * margin);
    scene_box(scene, window, faded(COLOR_STAGE, 0xB0));
    scene_rounded_box(scene, area_inset(area, -margin - scaled(scene, 1), -margin / 2 - scaled(scene, 1)), COLOR_EDGE);
    scene_rounded_box(scene, area_inset(area, -margin, -margin / 2), COLOR_PANEL);
    scene_zone(scene,
               (struct zone){.area = window, .actions = {{ACT_CLOSE, 0}, {ACT_CLOSE, 0}, {ACT_SCROLL_HELP, -3}}});

    struct pen pen = pen_scrolled(scene, area, scroll);
    bool is_in_last_column = !has_two_columns;
    for (size_t i = 0; i < count; i++) {
        if (!is_in_last_column && binding_at(i)->heading && 2 * i + 1 >= count) {
            struct area right = area;
            area_cut(&right, SIDE_LEFT, column_width);
            pen = pen_scrolled(scene, right, scroll);
            is_in_last_column = true;
        }
        add_binding(&pen, binding_at(i));
    }
    pen_end_scroll(&pen, scroll);
}

void add_key_hint(struct scene *scene)
{
    const struct zone *zone = scene_zone_for(scene, GESTURE_CLICK);
    const struct binding *binding = zone && zone->is_button ? binding_of_action(zone->actions[GESTURE_CLICK]) : NULL;
    if (binding) {
        char keys[32] = "";
        text_append(keys, sizeof keys, "%s%s%s", binding->key, binding->opposite ? " " : "",
                    binding->opposite ? binding->opposite : "");
        add_bubble(scene, zone->area, binding->help, keys);
    }
}
