/* One frame of the window as data: what to draw, in order, and what the pointer does where. Sizes are in pixels. */
#ifndef FRONTEND_WINDOW_PANELS_SCENE_H
#define FRONTEND_WINDOW_PANELS_SCENE_H

#include "frontend/window/state/actions.h"

#define SCENE_MAX_ITEMS 65536
#define SCENE_MAX_ZONES 2048
#define SCENE_TEXT_SIZE 131072

/* 0xAARRGGBB. */
#define COLOR_STAGE RENDER_BACKGROUND
#define COLOR_PANEL UINT32_C(0xFF161A20)
#define COLOR_RAISED UINT32_C(0xFF232933)
#define COLOR_EDGE UINT32_C(0xFF323A47)
#define COLOR_FAINT UINT32_C(0xFF6B7687)
#define COLOR_DIM UINT32_C(0xFF9AA5B5)
#define COLOR_TEXT UINT32_C(0xFFDDE3EC)
#define COLOR_ACCENT UINT32_C(0xFF5CB3FF)
#define COLOR_CHOSEN UINT32_C(0xFF1F4266)
#define COLOR_GOOD UINT32_C(0xFF62D08B)
#define COLOR_WARNING UINT32_C(0xFFFFC252)
#define COLOR_ERROR UINT32_C(0xFFFF6B6B)
#define COLOR_UNDEFINED UINT32_C(0xFFB68CF0)

static inline uint32_t faded(uint32_t color, uint32_t alpha)
{
    return (color & 0xFFFFFF) | alpha << 24;
}

enum item_kind {
    ITEM_BOX,
    ITEM_RING,
    ITEM_ARROW_LEFT,
    ITEM_ARROW_RIGHT,
    ITEM_TEXT,
    ITEM_BOLD_TEXT,
    ITEM_SMALL_TEXT,
    ITEM_PICTURE
};

struct item {
    enum item_kind kind;
    struct area area;
    uint32_t color;
    int radius;       /* of a box's corners; a ring's thickness */
    const char *text; /* valid UTF-8, a cell to each character */
};

enum gesture { GESTURE_CLICK, GESTURE_RIGHT_CLICK, GESTURE_WHEEL_UP, GESTURE_COUNT };

struct zone {
    struct area area;
    struct action actions[GESTURE_COUNT]; /* where one is ACT_NOTHING, the zone below is asked */
    sim_time from;                        /* on a time axis, a click or drag goes to the time under the pointer */
    sim_time span;
    bool is_button; /* pointing at it tells the key that does the same */
};

struct point {
    int x;
    int y;
};

struct scene {
    /* The caller's. */
    struct size size;
    struct size cell; /* of one character */
    float scale;
    struct point pointer; /* negative while outside the window */

    size_t item_count;
    struct item items[SCENE_MAX_ITEMS];
    size_t zone_count;
    struct zone zones[SCENE_MAX_ZONES];
    size_t text_size;
    char text[SCENE_TEXT_SIZE];
};

void scene_clear(struct scene *scene);

/* A length in pixels of an ordinary screen, for this one. */
int scaled(const struct scene *scene, int length);

bool area_holds(struct area area, struct point point);
struct area area_inset(struct area area, int x, int y);

enum side { SIDE_LEFT, SIDE_RIGHT, SIDE_TOP, SIDE_BOTTOM };

/* Takes a strip off one side of an area, and returns it. */
struct area area_cut(struct area *area, enum side side, int size);

void scene_add(struct scene *scene, struct item item);
void scene_box(struct scene *scene, struct area area, uint32_t color);
void scene_rounded_box(struct scene *scene, struct area area, uint32_t color);

/* Adds a line, cut with an ellipsis if it is wider than `width`. Returns its width. */
int scene_text(struct scene *scene, enum item_kind kind, struct point at, int width, uint32_t color, const char *text);
int text_width(const struct scene *scene, const char *text);
int small_text_width(const struct scene *scene, const char *text);
int character_width(const struct scene *scene, enum item_kind kind);

/* Each returns whether the pointer is in the area. */
bool scene_zone(struct scene *scene, struct zone zone);
bool scene_on(struct scene *scene, struct area area, enum gesture gesture, struct action action);

/* The topmost zone under the pointer that takes the gesture, or NULL. */
const struct zone *scene_zone_for(const struct scene *scene, enum gesture gesture);

/* On a time axis. Both keep to its ends. */
sim_time zone_time_at(const struct zone *zone, int x);
int zone_x_of(const struct zone *zone, sim_time time);

/* False for the bytes that continue a UTF-8 sequence. */
static inline bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

#endif
