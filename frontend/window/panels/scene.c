#include "frontend/window/panels/scene.h"

#include "traces/io/safe_text.h"

#include <math.h>
#include <string.h>

#define ELLIPSIS "\u2026"
#define LONGEST_TEXT 2048

void scene_clear(struct scene *scene)
{
    scene->item_count = 0;
    scene->zone_count = 0;
    scene->text_size = 0;
}

int scaled(const struct scene *scene, int length)
{
    return (int)fmaxf(roundf((float)length * scene->scale), 1);
}

bool area_holds(struct area area, struct point point)
{
    return point.x >= area.x && point.x < area.x + area.width && point.y >= area.y && point.y < area.y + area.height;
}

struct area area_inset(struct area area, int x, int y)
{
    return (struct area){area.x + x, area.y + y, area.width > 2 * x ? area.width - 2 * x : 0,
                         area.height > 2 * y ? area.height - 2 * y : 0};
}

struct area area_cut(struct area *area, enum side side, int size)
{
    struct area strip = *area;
    const bool is_upright = side == SIDE_LEFT || side == SIDE_RIGHT;
    int *left_over = is_upright ? &area->width : &area->height;
    size = size < 0 ? 0 : size < *left_over ? size : *left_over;
    *left_over -= size;
    *(is_upright ? &strip.width : &strip.height) = size;
    if (side == SIDE_LEFT || side == SIDE_TOP) {
        *(is_upright ? &area->x : &area->y) += size;
    } else {
        *(is_upright ? &strip.x : &strip.y) += *left_over;
    }
    return strip;
}

void scene_add(struct scene *scene, struct item item)
{
    if (scene->item_count < SCENE_MAX_ITEMS && item.area.width > 0 && item.area.height > 0) {
        scene->items[scene->item_count++] = item;
    }
}

void scene_box(struct scene *scene, struct area area, uint32_t color)
{
    scene_add(scene, (struct item){.kind = ITEM_BOX, .area = area, .color = color});
}

void scene_rounded_box(struct scene *scene, struct area area, uint32_t color)
{
    scene_add(scene, (struct item){.kind = ITEM_BOX, .area = area, .color = color, .radius = scaled(scene, 4)});
}

static int count_characters(const char *text)
{
    int count = 0;
    for (; *text; text++) {
        count += starts_character(*text);
    }
    return count;
}

int character_width(const struct scene *scene, enum item_kind kind)
{
    return kind == ITEM_SMALL_TEXT ? (scene->cell.width * 3 + 2) / 4 : scene->cell.width;
}

int text_width(const struct scene *scene, const char *text)
{
    return count_characters(text) * scene->cell.width;
}

int small_text_width(const struct scene *scene, const char *text)
{
    return count_characters(text) * character_width(scene, ITEM_SMALL_TEXT);
}

static void cut_to_columns(char *text, int columns)
{
    for (; columns > 1; columns -= starts_character(*text)) {
        text++;
    }
    memcpy(text, ELLIPSIS, sizeof ELLIPSIS);
}

int scene_text(struct scene *scene, enum item_kind kind, struct point at, int width, uint32_t color, const char *text)
{
    const int advance = character_width(scene, kind);
    if (width < advance || scene->text_size + LONGEST_TEXT + sizeof ELLIPSIS > SCENE_TEXT_SIZE) {
        return 0;
    }
    char *kept = scene->text + scene->text_size;
    copy_printable_text(kept, LONGEST_TEXT, text);
    if (count_characters(kept) > width / advance) {
        cut_to_columns(kept, width / advance);
    }
    scene->text_size += strlen(kept) + 1;
    const struct area area = {at.x, at.y, count_characters(kept) * advance, scene->cell.height};
    scene_add(scene, (struct item){.kind = kind, .area = area, .color = color, .text = kept});
    return area.width;
}

bool scene_zone(struct scene *scene, struct zone zone)
{
    if (scene->zone_count < SCENE_MAX_ZONES) {
        scene->zones[scene->zone_count++] = zone;
    }
    return area_holds(zone.area, scene->pointer);
}

bool scene_on(struct scene *scene, struct area area, enum gesture gesture, struct action action)
{
    struct zone zone = {.area = area};
    zone.actions[gesture] = action;
    return scene_zone(scene, zone);
}

const struct zone *scene_zone_for(const struct scene *scene, enum gesture gesture)
{
    for (size_t i = scene->zone_count; i-- > 0;) {
        const struct zone *zone = &scene->zones[i];
        if (zone->actions[gesture].kind != ACT_NOTHING && area_holds(zone->area, scene->pointer)) {
            return zone;
        }
    }
    return NULL;
}

sim_time zone_time_at(const struct zone *zone, int x)
{
    const uint64_t last = zone->area.width > 1 ? (uint64_t)zone->area.width - 1 : 1;
    return zone->from +
           scale_nearest(zone->span, earlier(x > zone->area.x ? (uint64_t)(x - zone->area.x) : 0, last), last);
}

int zone_x_of(const struct zone *zone, sim_time time)
{
    const uint64_t last = zone->area.width > 1 ? (uint64_t)zone->area.width - 1 : 0;
    const sim_time offset = earlier(later(time, zone->from) - zone->from, zone->span);
    return zone->area.x + (int)scale_nearest(offset, last, later(zone->span, 1));
}
