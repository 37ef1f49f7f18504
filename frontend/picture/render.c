/* A lamp is three layers, each a precomputed sprite times a colour. A long key stretches its sprites by repeating
 * their middle row or column. The layers add up in linear light, a band of rows at a time, and a table encodes the sum
 * as sRGB. */
#include "frontend/picture/render.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BAND_ROWS 8
#define LARGEST_PITCH 240
#define MARGIN 0.9F /* around the outer lamps' centres, in pitches */

/* As shares of a lamp's room. */
#define LENS_RADIUS 0.35F
#define HALO_RADIUS 0.9F
#define UNDERGLOW_RADIUS 0.1F
#define KEY_RADIUS 0.45F /* half its side */
#define KEY_CORNER 0.11F
#define KEY_SKIRT 0.09F /* the sloping side around its top */
#define KEY_HALO 0.25F

#define SHAPE_COUNT (SHAPE_UNDERGLOW + 1)
#define SIZE_STEPS 16 /* of sprite, up to one pitch */
#define SKIRT_SHADE 0.3F
#define KEY_TOP_SHADE 0.8F

#define HALO_STRENGTH 0.2F
#define UNDERGLOW_STRENGTH 0.7F
#define WHITE_HEAT 0.2F /* how far the middle of a fully lit lamp pales */
#define UNLIT_LENS 0.011F
#define UNLIT_KEY 0.025F

/* Red, green and blue share one word, so one multiplication weights all three. A field holds sums up to 8. */
typedef uint64_t packed_light;
#define FIELD_BITS 21
#define FIELD_MASK ((UINT32_C(1) << FIELD_BITS) - 1)
#define COLOR_ONE 1024
#define WEIGHT_ONE 255
#define ENCODE_SHIFT 6
#define ENCODE_ONE ((COLOR_ONE * WEIGHT_ONE) >> ENCODE_SHIFT)

enum layer { LAYER_HALO, LAYER_LENS, LAYER_DIE, LAYER_COUNT };

struct sprite {
    int reach; /* it is 2 reach + 1 pixels square */
    uint8_t *weights;
};

struct drawn_lamp {
    int x;
    int y;
    int stretch_x; /* how many more pixels it reaches to each side than its sprites do */
    int stretch_y;
    const struct sprite *sprites; /* one for each layer */
    packed_light colors[LAYER_COUNT];
};

struct span {
    int from;
    int until;
};

struct renderer {
    struct lamps *lamps;
    float gain;
    struct size size;
    float pitch;
    float origin_x; /* the pixel of the lamps' left and top */
    float origin_y;
    struct sprite sprites[SHAPE_COUNT][SIZE_STEPS][LAYER_COUNT]; /* made as they are needed */
    int tallest_reach;
    struct drawn_lamp *drawn;
    struct span *stale; /* the columns of each band that need drawing */
    packed_light *band;
    const uint32_t *last_pixels;
    uint8_t encode[3][(FIELD_MASK >> ENCODE_SHIFT) + 1]; /* with the background added */
};

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int most(int a, int b)
{
    return a > b ? a : b;
}

static void fill_encoding(struct renderer *renderer)
{
    memset(renderer->encode, 0xFF, sizeof renderer->encode);
    for (int c = 0; c < 3; c++) {
        const float background = srgb_decode((uint8_t)(RENDER_BACKGROUND >> (16 - 8 * c)));
        for (int i = 0; i < ENCODE_ONE; i++) {
            renderer->encode[c][i] = srgb_encode(background + (float)i / (float)(int)ENCODE_ONE);
        }
    }
}

struct renderer *renderer_create(const struct board *board)
{
    struct renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        return NULL;
    }
    renderer->gain = 1;
    renderer->lamps = lamps_create(board);
    renderer->drawn = calloc(board->led_count + 1, sizeof *renderer->drawn);
    if (!renderer->lamps || !renderer->drawn) {
        renderer_destroy(renderer);
        return NULL;
    }
    fill_encoding(renderer);
    return renderer;
}

static void drop_layout(struct renderer *renderer)
{
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        for (int i = 0; i < SIZE_STEPS * LAYER_COUNT; i++) {
            free(renderer->sprites[shape][i / LAYER_COUNT][i % LAYER_COUNT].weights);
        }
    }
    memset(renderer->sprites, 0, sizeof renderer->sprites);
    renderer->tallest_reach = 0;
    free(renderer->stale);
    free(renderer->band);
    renderer->stale = NULL;
    renderer->band = NULL;
    renderer->size = (struct size){0, 0};
}

void renderer_destroy(struct renderer *renderer)
{
    if (renderer) {
        drop_layout(renderer);
        lamps_destroy(renderer->lamps);
        free(renderer->drawn);
        free(renderer);
    }
}

const struct lamps *renderer_lamps(const struct renderer *renderer)
{
    return renderer->lamps;
}

void renderer_set_gain(struct renderer *renderer, float gain)
{
    renderer->gain = gain;
}

void renderer_invalidate(struct renderer *renderer)
{
    renderer->last_pixels = NULL;
}

/* ---- Layout ---- */

static float pitches_across(const struct lamps *lamps)
{
    return lamps->right - lamps->left + 2 * MARGIN;
}

static float pitches_down(const struct lamps *lamps)
{
    return lamps->bottom - lamps->top + 2 * MARGIN;
}

struct size renderer_size_at(const struct renderer *renderer, int pitch)
{
    const float limit = 1e9F;
    return (struct size){(int)ceilf(fminf(pitches_across(renderer->lamps) * (float)pitch + 0.01F, limit)),
                         (int)ceilf(fminf(pitches_down(renderer->lamps) * (float)pitch + 0.01F, limit))};
}

struct circle renderer_place(const struct renderer *renderer, float x, float y)
{
    return (struct circle){(int)floorf(renderer->origin_x + (x - renderer->lamps->left) * renderer->pitch),
                           (int)floorf(renderer->origin_y + (y - renderer->lamps->top) * renderer->pitch),
                           (int)ceilf(fmaxf(LENS_RADIUS * renderer->lamps->spacing * renderer->pitch, 0.5F))};
}

const struct lamp *renderer_hit(const struct renderer *renderer, int x, int y)
{
    const struct lamp *hit = NULL;
    float best = INFINITY;
    for (size_t i = 0; i < renderer->lamps->count; i++) {
        const struct lamp *lamp = &renderer->lamps->items[i];
        const float across = (float)abs(x - renderer->drawn[i].x) / (lamp->width * renderer->pitch / 2 + 0.5F);
        const float down = (float)abs(y - renderer->drawn[i].y) / (lamp->height * renderer->pitch / 2 + 0.5F);
        /* A dot that lies on a key comes before it. */
        const float rank = fmaxf(across, down) + (float)(lamp->shape == SHAPE_KEY);
        if (across <= 1 && down <= 1 && rank < best) {
            best = rank;
            hit = lamp;
        }
    }
    return hit;
}

static float clamped(float share)
{
    return fminf(fmaxf(share, 0), 1);
}

/* Lengths are in pixels here and in key_weight. An edge is one pixel wide. */
static float round_weight(enum layer layer, float distance, float lens, float halo)
{
    const float covered = clamped(lens - distance + 0.5F);
    const float inward = clamped(1 - distance * distance / (lens * lens));
    switch (layer) {
    case LAYER_HALO:
        return (1 - covered) * powf(1 - clamped((distance - lens) / (halo - lens)), 4);
    case LAYER_LENS:
        return covered;
    default:
        return inward * sqrtf(inward);
    }
}

/* How far a point is outside a square with round corners. Negative inside. */
static float outside_square(float x, float y, float radius, float corner)
{
    const float across = fabsf(x) - radius + corner;
    const float down = fabsf(y) - radius + corner;
    return hypotf(fmaxf(across, 0), fmaxf(down, 0)) + fminf(fmaxf(across, down), 0) - corner;
}

/* A cap seen from above and a little from the front, with light leaking around it. */
static float key_weight(enum layer layer, float x, float y, float room)
{
    const float top_radius = (KEY_RADIUS - KEY_SKIRT) * room;
    const float outside = outside_square(x, y, KEY_RADIUS * room, KEY_CORNER * room);
    const float covered = clamped(0.5F - outside);
    const float top = clamped(0.5F - outside_square(x, y + KEY_SKIRT * room / 2, top_radius, KEY_CORNER * room));
    switch (layer) {
    case LAYER_HALO:
        return (1 - covered) * powf(1 - clamped(outside / (KEY_HALO * room)), 4) / 2;
    case LAYER_LENS:
        return covered * (SKIRT_SHADE + (KEY_TOP_SHADE - SKIRT_SHADE) * top);
    default:
        return top * round_weight(layer, hypotf(x, y), KEY_RADIUS * room, room) / 2;
    }
}

static bool make_sprite(struct sprite *sprite, enum shape shape, enum layer layer, float room)
{
    const float radius = shape == SHAPE_KEY ? KEY_RADIUS : shape == SHAPE_DOT ? LENS_RADIUS : UNDERGLOW_RADIUS;
    const float lens = fmaxf(radius * room, 0.5F);
    const float halo = lens * (shape == SHAPE_KEY ? KEY_RADIUS + KEY_HALO : HALO_RADIUS) / radius;
    const int reach = (int)(layer == LAYER_HALO ? fmaxf(halo, lens + 0.5F) : lens + 0.5F);
    const size_t side = 2 * (size_t)reach + 1;
    *sprite = (struct sprite){reach, malloc(side * side)};
    uint8_t *next = sprite->weights;
    for (int y = -reach; next && y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            const float weight = shape == SHAPE_KEY ? key_weight(layer, (float)x, (float)y, lens / radius)
                                                    : round_weight(layer, hypotf((float)x, (float)y), lens, halo);
            *next++ = (uint8_t)lroundf(WEIGHT_ONE * weight);
        }
    }
    return sprite->weights;
}

static bool lay_out(struct renderer *renderer, const struct lamp *lamp, struct drawn_lamp *drawn)
{
    const int steps = most((int)(fminf(fminf(lamp->width, lamp->height), 1) * SIZE_STEPS + 0.01F), 1);
    const float room = (float)steps / SIZE_STEPS;
    const float stretch = lamp->shape == SHAPE_KEY ? renderer->pitch / 2 : 0;
    const struct circle centre = renderer_place(renderer, lamp->x, lamp->y);
    struct sprite *sprites = renderer->sprites[lamp->shape][steps - 1];
    *drawn = (struct drawn_lamp){.x = centre.x,
                                 .y = centre.y,
                                 .stretch_x = (int)lroundf(fmaxf(lamp->width - room, 0) * stretch),
                                 .stretch_y = (int)lroundf(fmaxf(lamp->height - room, 0) * stretch),
                                 .sprites = sprites};
    for (enum layer layer = 0; layer < LAYER_COUNT; layer++) {
        if (!sprites[layer].weights && !make_sprite(&sprites[layer], lamp->shape, layer, room * renderer->pitch)) {
            return false;
        }
    }
    renderer->tallest_reach = most(renderer->tallest_reach, sprites[LAYER_HALO].reach + drawn->stretch_y);
    return true;
}

static int band_count(int height)
{
    return (height + BAND_ROWS - 1) / BAND_ROWS;
}

bool renderer_resize(struct renderer *renderer, int width, int height)
{
    const struct lamps *lamps = renderer->lamps;
    drop_layout(renderer);
    renderer_invalidate(renderer);
    width = most(width, 0);
    height = most(height, 0);

    /* A whole number of pixels keeps the gaps even. */
    const float fitting = fminf((float)width / pitches_across(lamps), (float)height / pitches_down(lamps));
    renderer->pitch = fitting < 1 ? fitting : fminf(floorf(fitting), LARGEST_PITCH);
    renderer->origin_x = floorf(((float)width - (lamps->right - lamps->left) * renderer->pitch) / 2) + 0.25F;
    renderer->origin_y = floorf(((float)height - (lamps->bottom - lamps->top) * renderer->pitch) / 2) + 0.25F;

    renderer->stale = calloc((size_t)band_count(height) + 1, sizeof *renderer->stale);
    renderer->band = calloc((size_t)width * BAND_ROWS + 1, sizeof *renderer->band);
    bool is_ready = renderer->stale && renderer->band;
    for (size_t i = 0; is_ready && i < lamps->count; i++) {
        is_ready = lay_out(renderer, &lamps->items[i], &renderer->drawn[i]);
    }
    if (is_ready) {
        renderer->size = (struct size){width, height};
    }
    return is_ready;
}

/* ---- Drawing ---- */

static void color_layers(struct light light, enum shape shape, packed_light colors[LAYER_COUNT])
{
    const struct light at_die = light_at_die(light);
    const float heat = WHITE_HEAT * light_peak(light) * light_peak(light);
    const float halo = shape == SHAPE_UNDERGLOW ? UNDERGLOW_STRENGTH : HALO_STRENGTH;
    const float unlit = shape == SHAPE_KEY ? UNLIT_KEY : UNLIT_LENS;
    memset(colors, 0, LAYER_COUNT * sizeof *colors);
    for (int c = 0; c < 3; c++) {
        const float layers[LAYER_COUNT] = {
            [LAYER_HALO] = halo * (light.rgb[c] + 0.25F * (at_die.rgb[c] - light.rgb[c])),
            [LAYER_LENS] = unlit + light.rgb[c],
            [LAYER_DIE] = at_die.rgb[c] - light.rgb[c] + heat,
        };
        for (int layer = 0; layer < LAYER_COUNT; layer++) {
            colors[layer] |= (packed_light)(fmaxf(layers[layer], 0) * COLOR_ONE + 0.5F) << (FIELD_BITS * c);
        }
    }
}

static struct span span_joined(struct span a, struct span b)
{
    return a.from >= a.until ? b : (struct span){least(a.from, b.from), most(a.until, b.until)};
}

static void mark_stale(struct renderer *renderer, struct area area)
{
    const struct span columns = {most(area.x, 0), least(area.x + area.width, renderer->size.width)};
    const int bands = band_count(least(area.y + area.height, renderer->size.height));
    for (int band = most(area.y, 0) / BAND_ROWS; band < bands; band++) {
        renderer->stale[band] = span_joined(renderer->stale[band], columns);
    }
}

static struct area layer_area(const struct drawn_lamp *lamp, enum layer layer)
{
    const int across = lamp->sprites[layer].reach + lamp->stretch_x;
    const int down = lamp->sprites[layer].reach + lamp->stretch_y;
    return (struct area){lamp->x - across, lamp->y - down, 2 * across + 1, 2 * down + 1};
}

static void update_colors(struct renderer *renderer, const uint32_t *nanoamps)
{
    for (size_t i = 0; i < renderer->lamps->count; i++) {
        const struct lamp *lamp = &renderer->lamps->items[i];
        struct drawn_lamp *drawn = &renderer->drawn[i];
        packed_light colors[LAYER_COUNT];
        color_layers(lamp_light(renderer->lamps, lamp, nanoamps, renderer->gain), lamp->shape, colors);
        if (memcmp(colors, drawn->colors, sizeof colors) != 0) {
            memcpy(drawn->colors, colors, sizeof colors);
            mark_stale(renderer, layer_area(drawn, LAYER_HALO));
        }
    }
}

/* The sprite's row or column that lies so many pixels from a lamp's centre, counted from the middle one. */
static int unstretched(int offset, int stretch)
{
    return offset - most(least(offset, stretch), -stretch);
}

/* `sums` holds the area's pixels, row after row. */
static void add_layer(packed_light *restrict sums, struct area area, const struct drawn_lamp *lamp, enum layer layer)
{
    const struct sprite sprite = lamp->sprites[layer];
    const packed_light color = lamp->colors[layer];
    const struct area covered = layer_area(lamp, layer);
    const int from = most(covered.x, area.x) - lamp->x;
    const int count = least(covered.x + covered.width, area.x + area.width) - lamp->x - from;
    const int bottom = least(covered.y + covered.height, area.y + area.height);
    const int stretch = lamp->stretch_x;
    for (int y = most(covered.y, area.y); count > 0 && y < bottom; y++) {
        const int sprite_row = sprite.reach + unstretched(y - lamp->y, lamp->stretch_y);
        const uint8_t *restrict middle = &sprite.weights[sprite_row * (2 * sprite.reach + 1) + sprite.reach];
        packed_light *row = &sums[(y - area.y) * area.width + lamp->x + from - area.x];
        /* Two loops, so that the compiler can vectorize the usual one. */
        for (int x = 0; stretch == 0 && x < count; x++) {
            row[x] += middle[from + x] * color;
        }
        for (int x = 0; stretch > 0 && x < count; x++) {
            row[x] += middle[unstretched(from + x, stretch)] * color;
        }
    }
}

static void encode_row(const struct renderer *renderer, const packed_light *sums, uint32_t *pixels, int count)
{
    for (int x = 0; x < count; x++) {
        const uint32_t red = renderer->encode[0][(sums[x] & FIELD_MASK) >> ENCODE_SHIFT];
        const uint32_t green = renderer->encode[1][(sums[x] >> FIELD_BITS & FIELD_MASK) >> ENCODE_SHIFT];
        const uint32_t blue = renderer->encode[2][(sums[x] >> 2 * FIELD_BITS & FIELD_MASK) >> ENCODE_SHIFT];
        pixels[x] = UINT32_C(0xFF000000) | red << 16 | green << 8 | blue;
    }
}

static void draw_band(const struct renderer *renderer, struct area area, const struct image *image)
{
    const int reach = renderer->tallest_reach;
    memset(renderer->band, 0, (size_t)area.width * (size_t)area.height * sizeof *renderer->band);
    for (size_t i = 0; i < renderer->lamps->count && renderer->drawn[i].y - reach < area.y + area.height; i++) {
        const struct drawn_lamp *lamp = &renderer->drawn[i];
        for (enum layer layer = 0; lamp->y + reach >= area.y && layer < LAYER_COUNT; layer++) {
            if (lamp->colors[layer]) {
                add_layer(renderer->band, area, lamp, layer);
            }
        }
    }
    for (int y = 0; y < area.height; y++) {
        encode_row(renderer, &renderer->band[y * area.width], image_row(image, area.y + y) + area.x, area.width);
    }
}

struct area renderer_draw(struct renderer *renderer, const uint32_t *nanoamps, const struct image *image)
{
    const struct size size = renderer->size;
    if (size.width == 0 || size.height == 0 || image->width < size.width || image->height < size.height) {
        return (struct area){0};
    }
    if (image->pixels != renderer->last_pixels) {
        renderer->last_pixels = image->pixels;
        mark_stale(renderer, (struct area){0, 0, size.width, size.height});
    }
    update_colors(renderer, nanoamps);

    struct span columns = {0, 0};
    struct span rows = {0, 0};
    for (int band = 0; band < band_count(size.height); band++) {
        const struct span stale = renderer->stale[band];
        const struct span lines = {band * BAND_ROWS, least((band + 1) * BAND_ROWS, size.height)};
        if (stale.from < stale.until) {
            draw_band(renderer,
                      (struct area){stale.from, lines.from, stale.until - stale.from, lines.until - lines.from}, image);
            columns = span_joined(columns, stale);
            rows = span_joined(rows, lines);
        }
        renderer->stale[band] = (struct span){0, 0};
    }
    return (struct area){columns.from, rows.from, columns.until - columns.from, rows.until - rows.from};
}
