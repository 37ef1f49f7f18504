#include "frontend/window/panels/pointer.h"

static const struct action nothing = {ACT_NOTHING, 0};

struct action pointer_press(const struct scene *scene, struct drag *drag, enum gesture gesture)
{
    const struct zone *zone = scene_zone_for(scene, gesture);
    if (zone && zone->span > 0 && gesture == GESTURE_CLICK) {
        drag->axis = *zone;
        return pointer_move(scene, drag);
    }
    const struct action action = zone ? zone->actions[gesture] : nothing;
    if (action.kind == ACT_KEY_DOWN) {
        drag->on_release = (struct action){ACT_KEY_UP, action.value};
    }
    return action;
}

struct action pointer_release(struct drag *drag)
{
    const struct action action = drag->on_release;
    *drag = (struct drag){0};
    return action;
}

struct action pointer_move(const struct scene *scene, const struct drag *drag)
{
    return drag->axis.span > 0 ? (struct action){ACT_GO_TO, (int64_t)zone_time_at(&drag->axis, scene->pointer.x)}
                               : nothing;
}

struct action pointer_wheel(const struct scene *scene, bool is_up)
{
    const struct zone *zone = scene_zone_for(scene, GESTURE_WHEEL_UP);
    struct action action = zone ? zone->actions[GESTURE_WHEEL_UP] : nothing;
    action.value = is_up ? action.value : -action.value;
    return action;
}
