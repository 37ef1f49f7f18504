/* QMK's LED positions have no fixed scale and say nothing of size. Its `layouts` give each key's cap in key pitches,
 * so an LED under a key takes that cap, and the others are scaled to lie among them. */
#include "frontend/live/keyboard/layout.h"

#include "frontend/live/keyboard/config.h"
#include "traces/io/safe_text.h"

#include <math.h>

#define USUAL_UNITS_PER_KEY 16.0F /* 224 by 64 units for 15 by 5 keys */
#define OUTLIER_DISTANCE 1.5F
#define UNDERGLOW_OFFSET 0.4F /* from the keys' outer edge */
#define CLEARANCE 0.35F       /* between two LEDs that share a position */
#define FARTHEST 200.0F

enum axis { AXIS_X, AXIS_Y };

static float number(const cJSON *object, const char *name, float usual, float least, float most)
{
    const cJSON *value = cJSON_GetObjectItem(object, name);
    return cJSON_IsNumber(value) ? (float)fmin(fmax(value->valuedouble, least), most) : usual;
}

bool find_keycap(const cJSON *variant, const struct qmk_key *key, struct spot *cap)
{
    const cJSON *list = cJSON_GetObjectItem(variant, "layout");
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        const cJSON *matrix = cJSON_GetObjectItem(item, "matrix");
        const cJSON *row = matrix ? matrix->child : NULL;
        if (row && row->next && row->valueint == key->row && row->next->valueint == key->column) {
            const struct outline outline = {SHAPE_KEY, number(item, "w", 1, 0.25F, 32),
                                            number(item, "h", 1, 0.25F, 32)};
            *cap = (struct spot){number(item, "x", 0, -FARTHEST, FARTHEST) + outline.width / 2,
                                 number(item, "y", 0, -FARTHEST, FARTHEST) + outline.height / 2, outline};
            return true;
        }
    }
    return false;
}

float keycap_gap(const struct spot *a, const struct spot *b)
{
    return fmaxf(fabsf(a->x - b->x) - (a->outline.width + b->outline.width) / 2,
                 fabsf(a->y - b->y) - (a->outline.height + b->outline.height) / 2);
}

/* ---- Keys ---- */

/* The keys of the variant that is drawn. */
struct keycaps {
    size_t count;
    struct keycap {
        const struct qmk_key *key;
        struct spot spot;
        bool is_taken;
    } items[QMK_MAX_KEYS];
};

/* Returns how well the variant suits the LEDs: a key with an LED of its own counts for it, and any other against. */
static int gather_keycaps(const struct lighting *lighting, const cJSON *variant, struct keycaps *caps)
{
    bool is_covered[QMK_MAX_LEDS] = {false};
    int score = 0;
    caps->count = 0;
    for (size_t i = 0; i < lighting->key_count; i++) {
        struct keycap cap = {.key = &lighting->keys[i]};
        if (find_keycap(variant, cap.key, &cap.spot)) {
            const bool is_new = (size_t)cap.key->led < lighting->led_count && !is_covered[cap.key->led];
            score += is_new ? 4 : -1;
            if (is_new) {
                is_covered[cap.key->led] = true;
            }
            caps->items[caps->count++] = cap;
        }
    }
    return score;
}

static void choose_keycaps(const struct lighting *lighting, struct keycaps *caps)
{
    const cJSON *variants = keyboard_setting(lighting->keyboard, "layouts");
    const cJSON *best = NULL;
    int best_score = INT_MIN;
    for (const cJSON *variant = variants ? variants->child : NULL; variant; variant = variant->next) {
        const int score = gather_keycaps(lighting, variant, caps);
        if (score > best_score) {
            best_score = score;
            best = variant;
        }
    }
    (void)gather_keycaps(lighting, best, caps);
}

/* From QMK's units to pitches, along one axis. */
struct axis_scale {
    float factor;
    float offset;
};

/* The least-squares line through the keys' LEDs, leaving out those that are far from `rough`, if there is one. */
static struct axis_scale fit_scale(const struct lighting *lighting, const struct keycaps *caps, enum axis axis,
                                   const struct axis_scale *rough)
{
    double count = 0, sum_from = 0, sum_to = 0, sum_squares = 0, sum_products = 0;
    for (const struct keycap *cap = caps->items; cap < caps->items + caps->count; cap++) {
        if ((size_t)cap->key->led >= lighting->led_count || !lighting->leds[cap->key->led].is_fitted) {
            continue;
        }
        const struct qmk_led *led = &lighting->leds[cap->key->led];
        const double from = axis == AXIS_X ? led->x : led->y;
        const double to = axis == AXIS_X ? cap->spot.x : cap->spot.y;
        if (!rough || fabs(rough->factor * from + rough->offset - to) < OUTLIER_DISTANCE) {
            count++;
            sum_from += from;
            sum_to += to;
            sum_squares += from * from;
            sum_products += from * to;
        }
    }
    if (count == 0) {
        return rough ? *rough : (struct axis_scale){1 / USUAL_UNITS_PER_KEY, 0};
    }
    const double spread = count * sum_squares - sum_from * sum_from;
    const double factor = spread > 0 ? (count * sum_products - sum_from * sum_to) / spread : 1 / USUAL_UNITS_PER_KEY;
    return (struct axis_scale){(float)factor, (float)((sum_to - factor * sum_from) / count)};
}

static float scaled(struct axis_scale scale, int units)
{
    return fminf(fmaxf(scale.factor * (float)units + scale.offset, -FARTHEST), FARTHEST);
}

/* Gives the LED the nearest of its own keys; or if `is_mapped` is false, a key that it lies under and that is left. */
static void take_keycap(struct layout *layout, struct keycaps *caps, int led, bool is_mapped)
{
    struct keycap *nearest = NULL;
    float least = is_mapped ? INFINITY : 0.25F;
    for (struct keycap *cap = caps->items; cap < caps->items + caps->count; cap++) {
        const float gap = keycap_gap(&cap->spot, &layout->spots[led]);
        if (!cap->is_taken && (!is_mapped || cap->key->led == led) && gap < least) {
            least = gap;
            nearest = cap;
        }
    }
    if (nearest) {
        nearest->is_taken = true;
        layout->spots[led] = nearest->spot;
        layout->keys[led] = nearest->key;
    }
}

static size_t count_keycaps(const struct keycaps *caps, int led)
{
    size_t count = 0;
    for (size_t i = 0; i < caps->count; i++) {
        count += caps->items[i].key->led == led;
    }
    return count;
}

/* Positions are often only a rough grid. So an LED near a small key moves as far as that key's own LED did. */
static void follow_nearest_key(struct layout *layout, const struct spot *estimates, size_t led)
{
    float least = layout->lighting->leds[led].flags & QMK_FLAG_UNDERGLOW ? 0 : 2;
    for (size_t i = 0; i < layout->lighting->led_count; i++) {
        const struct spot *key = &layout->spots[i];
        const float across = estimates[led].x - estimates[i].x;
        const float down = estimates[led].y - estimates[i].y;
        const float distance = hypotf(across, 2 * down); /* a key of the same row is the better guide */
        if (layout->keys[i] && key->outline.width + key->outline.height < 3 && distance < least) {
            least = distance;
            layout->spots[led] = (struct spot){.x = key->x + across, .y = key->y + down};
        }
    }
}

/* ---- The other LEDs ---- */

struct key_box {
    float left;
    float top;
    float right;
    float bottom;
};

/* Around the half's fitted LEDs, or only its keys. Inside out if there are none. */
static struct key_box box_around(const struct layout *layout, enum half half, bool only_keys)
{
    struct key_box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < layout->lighting->led_count; i++) {
        const struct qmk_led *led = &layout->lighting->leds[i];
        const struct spot *spot = &layout->spots[i];
        if (led->is_fitted && led->half == half && (layout->keys[i] || !only_keys)) {
            box = (struct key_box){fminf(box.left, spot->x - spot->outline.width / 2),
                                   fminf(box.top, spot->y - spot->outline.height / 2),
                                   fmaxf(box.right, spot->x + spot->outline.width / 2),
                                   fmaxf(box.bottom, spot->y + spot->outline.height / 2)};
        }
    }
    return box;
}

/* Underglow shines from under the case, so it is drawn outside the nearest edge. Returns the axis of that edge. */
static enum axis move_to_edge(struct spot *spot, struct key_box keys)
{
    const float to_side = fminf(spot->x - keys.left, keys.right - spot->x);
    const float to_end = fminf(spot->y - keys.top, keys.bottom - spot->y);
    if (fminf(to_side, to_end) < -UNDERGLOW_OFFSET) {
        return AXIS_X;
    }
    if (to_side < to_end - 0.01F) {
        spot->x = 2 * spot->x < keys.left + keys.right ? keys.left - UNDERGLOW_OFFSET : keys.right + UNDERGLOW_OFFSET;
        return AXIS_Y;
    }
    spot->y = 2 * spot->y < keys.top + keys.bottom ? keys.top - UNDERGLOW_OFFSET : keys.bottom + UNDERGLOW_OFFSET;
    return AXIS_X;
}

static bool is_crowded(const struct layout *layout, size_t led)
{
    const struct spot *spot = &layout->spots[led];
    for (size_t i = 0; i < layout->lighting->led_count; i++) {
        const float distance = hypotf(layout->spots[i].x - spot->x, layout->spots[i].y - spot->y);
        if (layout->keys[i] ? distance < 0.05F : i < led && distance < 0.8F * CLEARANCE) {
            return true;
        }
    }
    return false;
}

/* A picture takes LEDs at one position for one lamp, so they are moved apart. */
static void place_keyless(struct layout *layout, size_t index)
{
    const struct qmk_led *led = &layout->lighting->leds[index];
    struct spot *spot = &layout->spots[index];
    const struct key_box keys = box_around(layout, led->half, true);
    enum axis along = AXIS_X;
    spot->outline.shape = led->flags & QMK_FLAG_UNDERGLOW ? SHAPE_UNDERGLOW : SHAPE_DOT;
    if (keys.left < keys.right && !led->has_position) {
        spot->x = keys.left + CLEARANCE;
        spot->y = keys.top - UNDERGLOW_OFFSET;
    } else if (keys.left < keys.right && spot->outline.shape == SHAPE_UNDERGLOW) {
        along = move_to_edge(spot, keys);
    }
    while (is_crowded(layout, index)) {
        *(along == AXIS_X ? &spot->x : &spot->y) += CLEARANCE;
    }
}

void layout_arrange(struct layout *layout, const struct lighting *lighting)
{
    struct keycaps caps;
    choose_keycaps(lighting, &caps);
    struct axis_scale scales[2];
    for (enum axis axis = AXIS_X; axis <= AXIS_Y; axis++) {
        const struct axis_scale rough = fit_scale(lighting, &caps, axis, NULL);
        scales[axis] = fit_scale(lighting, &caps, axis, &rough);
    }
    *layout = (struct layout){.lighting = lighting};
    struct spot estimates[QMK_MAX_LEDS];
    for (size_t i = 0; i < lighting->led_count; i++) {
        const struct qmk_led *led = &lighting->leds[i];
        estimates[i] = (struct spot){.x = scaled(scales[AXIS_X], led->x), .y = scaled(scales[AXIS_Y], led->y)};
        layout->spots[i] = estimates[i];
        if (led->is_fitted && count_keycaps(&caps, (int)i) == 1) {
            take_keycap(layout, &caps, (int)i, true);
        }
    }
    for (size_t i = 0; i < lighting->led_count; i++) {
        if (!layout->keys[i] && lighting->leds[i].is_fitted) {
            follow_nearest_key(layout, estimates, i);
            take_keycap(layout, &caps, (int)i, true);
        }
    }
    for (size_t i = 0; i < lighting->led_count; i++) {
        const struct qmk_led *led = &lighting->leds[i];
        if (!layout->keys[i] && is_key_light(led)) {
            take_keycap(layout, &caps, (int)i, false);
        }
    }
    for (size_t i = 0; i < lighting->led_count; i++) {
        if (!layout->keys[i] && lighting->leds[i].is_fitted) {
            place_keyless(layout, i);
        }
    }
}

/* ---- The board file ---- */

/* `color` is NULL for all of an RGB LED, or for a plain one. */
static void write_led(const struct spot *spot, struct key_box box, const char *cell, const char *color, FILE *file)
{
    (void)fprintf(file, "    {\"x\": %g, \"y\": %g, \"led\": \"%s\"", roundf((spot->x - box.left) * 1000) / 1000,
                  roundf((spot->y - box.top) * 1000) / 1000, cell);
    if (color) {
        (void)fprintf(file, ", \"color\": \"%s\"", color);
    }
    if (spot->outline.shape == SHAPE_KEY) {
        (void)fprintf(file, ", \"shape\": \"key\", \"width\": %g, \"height\": %g", spot->outline.width,
                      spot->outline.height);
    }
    (void)fputs(spot->outline.shape == SHAPE_UNDERGLOW ? ", \"shape\": \"underglow\"}" : "}", file);
}

static void write_leds(const struct layout *layout, enum half half, FILE *file)
{
    static const char *const colors[] = {"red", "green", "blue"};
    const struct lighting *lighting = layout->lighting;
    const struct key_box box = box_around(layout, half, false);
    const char *separator = "\n";
    for (size_t i = 0; i < lighting->led_count; i++) {
        const struct qmk_led *led = &lighting->leds[i];
        const bool is_whole = led->owns[0] && (lighting->color_count == 1 || (led->owns[1] && led->owns[2]));
        char cell[3 * sizeof(struct die_name)] = "";
        for (size_t color = 0; led->half == half && color < COUNT_OF(colors); color++) {
            if (!led->owns[color]) {
                continue;
            }
            const struct table_entry *entry = &lighting->entries[led->entry];
            text_append(cell, sizeof cell, "%s%s", cell[0] ? "/" : "",
                        lighting_channel_name(lighting, entry->chip, entry->channels[color]).text);
            if (!is_whole || color + 1 == lighting->color_count) {
                (void)fputs(separator, file);
                write_led(&layout->spots[i], box, cell, is_whole ? NULL : colors[color], file);
                separator = ",\n";
                cell[0] = '\0';
            }
        }
    }
}

void layout_write_board(const struct layout *layout, enum half half, FILE *file)
{
    const struct lighting *lighting = layout->lighting;
    char name[sizeof((struct board *)NULL)->name];
    text_copy(name, sizeof name, lighting->keyboard->name.text);
    (void)fputs("{\n  \"version\": 2,\n  \"name\": \"", file);
    (void)write_json_text(file, name);
    (void)fprintf(
        file,
        "\",\n  \"description\": \"%s QMK keyboard. Its files do not give the current resistor\",\n  \"chips\": [",
        !lighting->is_split ? "A"
        : half == HALF_LEFT ? "The left half of a"
                            : "The right half of a");
    for (size_t i = 0; i < lighting->chip_count; i++) {
        (void)fprintf(file, "%s{\"type\": \"%s\", \"address\": \"0x%02X\"}", i ? ", " : "", lighting->chip->name,
                      lighting->addresses[i]);
    }
    (void)fputs("],\n  \"leds\": [", file);
    write_leds(layout, half, file);
    (void)fputs("\n  ]\n}\n", file);
}
