#include "frontend/window/sdl/glyphs.h"

#include "traces/io/overwrite_guard.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define FONT_PIXELS 13
#define SMALL_FONT_PIXELS 10
#define SLOT_COUNT 1024

struct glyphs {
    SDL_Renderer *renderer;
    TTF_Font *fonts[3]; /* from ITEM_TEXT on */
    struct size cell;
    size_t used;
    struct slot {
        uint64_t key; /* 0 while it is free */
        struct glyph glyph;
    } slots[SLOT_COUNT];
};

static TTF_Font *open_system_font(FcConfig *config, const char *name, bool is_bold, int pixels)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)name);
    if (!wanted) {
        return NULL;
    }
    FcPatternAddString(wanted, FC_FAMILY, (const FcChar8 *)"monospace");
    FcPatternAddInteger(wanted, FC_WEIGHT, is_bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
    FcConfigSubstitute(config, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcResult result = FcResultNoMatch;
    FcPattern *match = FcFontMatch(config, wanted, &result);
    FcChar8 *path = NULL;
    int index = 0;
    TTF_Font *font = NULL;
    if (match && FcPatternGetString(match, FC_FILE, 0, &path) == FcResultMatch) {
        FcPatternGetInteger(match, FC_INDEX, 0, &index);
        font = TTF_OpenFontIndex((const char *)path, pixels, index);
    }
    FcPatternDestroy(match);
    FcPatternDestroy(wanted);
    return font;
}

static bool open_fonts(struct glyphs *glyphs, const char *name, int pixels, struct error *error)
{
    const bool is_file = name && (strchr(name, '/') || access(name, F_OK) == 0);
    if (is_file) {
        guard_protect(name);
    }
    /* A configuration of our own can be freed. FcFini would abort on Wayland, where libdecor shares the default one. */
    FcConfig *config = is_file ? NULL : FcInitLoadConfigAndFonts();
    bool is_whole = true;
    for (enum item_kind kind = ITEM_TEXT; is_whole && kind <= ITEM_SMALL_TEXT; kind++) {
        const int size = kind == ITEM_SMALL_TEXT ? pixels * SMALL_FONT_PIXELS / FONT_PIXELS : pixels;
        TTF_Font *font = is_file ? TTF_OpenFont(name, size)
                                 : open_system_font(config, name ? name : "", kind == ITEM_BOLD_TEXT, size);
        glyphs->fonts[kind - ITEM_TEXT] = font;
        is_whole = font != NULL;
        if (font) {
            TTF_SetFontHinting(font, TTF_HINTING_LIGHT);
        }
    }
    if (config) {
        FcConfigDestroy(config);
    }
    if (!is_whole) {
        return is_file ? fail(error, "--font: %s: %s", name, TTF_GetError())
                       : fail(error, "no font was found: install one such as fonts-dejavu-core, or give --font FILE");
    }
    TTF_GlyphMetrics32(glyphs->fonts[0], '0', NULL, NULL, NULL, NULL, &glyphs->cell.width);
    glyphs->cell.width = glyphs->cell.width > 0 ? glyphs->cell.width : pixels;
    glyphs->cell.height = pixels * 18 / FONT_PIXELS;
    return true;
}

struct glyphs *glyphs_create(SDL_Renderer *renderer, const char *font, float scale, struct error *error)
{
    struct glyphs *glyphs = calloc(1, sizeof *glyphs);
    if (!glyphs || TTF_Init() != 0) {
        error_set(error, "cannot draw text: %s", glyphs ? TTF_GetError() : "out of memory");
        free(glyphs);
        return NULL;
    }
    glyphs->renderer = renderer;
    if (!open_fonts(glyphs, font, (int)roundf(FONT_PIXELS * scale), error)) {
        glyphs_destroy(glyphs);
        return NULL;
    }
    return glyphs;
}

static void forget_all(struct glyphs *glyphs)
{
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (glyphs->slots[i].glyph.texture) {
            SDL_DestroyTexture(glyphs->slots[i].glyph.texture);
        }
        glyphs->slots[i] = (struct slot){0};
    }
    glyphs->used = 0;
}

void glyphs_destroy(struct glyphs *glyphs)
{
    if (glyphs) {
        forget_all(glyphs);
        for (size_t i = 0; i < COUNT_OF(glyphs->fonts); i++) {
            TTF_CloseFont(glyphs->fonts[i]);
        }
        TTF_Quit();
        free(glyphs);
    }
}

struct size glyphs_cell(const struct glyphs *glyphs)
{
    return glyphs->cell;
}

/* The key's slot, or the free one where it belongs. */
static struct slot *slot_for(struct glyphs *glyphs, uint64_t key)
{
    if (glyphs->used > SLOT_COUNT / 2) {
        forget_all(glyphs);
    }
    size_t index = (key * UINT64_C(0x9E3779B97F4A7C15) >> 32) % SLOT_COUNT;
    while (glyphs->slots[index].key != 0 && glyphs->slots[index].key != key) {
        index = (index + 1) % SLOT_COUNT;
    }
    return &glyphs->slots[index];
}

/* Takes over the surface, which may be NULL. */
static void fill_slot(struct glyphs *glyphs, struct slot *slot, uint64_t key, SDL_Surface *surface, int y)
{
    slot->key = key;
    glyphs->used++;
    if (surface) {
        slot->glyph.texture = SDL_CreateTextureFromSurface(glyphs->renderer, surface);
        slot->glyph.ink = (SDL_Rect){0, y, surface->w, surface->h};
        SDL_FreeSurface(surface);
    }
}

struct glyph glyph_of_character(struct glyphs *glyphs, uint32_t code, enum item_kind kind)
{
    const uint64_t key = (uint64_t)code << 8 | kind;
    struct slot *slot = slot_for(glyphs, key);
    if (slot->key == 0) {
        TTF_Font *font = glyphs->fonts[kind - ITEM_TEXT];
        fill_slot(glyphs, slot, key, TTF_RenderGlyph32_Blended(font, code, (SDL_Color){255, 255, 255, 255}),
                  (glyphs->cell.height - TTF_FontHeight(font)) / 2);
    }
    return slot->glyph;
}

/* How far a point is inside the shape, in pixels. */
static float depth_in(enum item_kind kind, struct size size, int thickness, float x, float y)
{
    const float width = (float)size.width;
    const float half = (float)size.height / 2;
    if (kind == ITEM_ARROW_LEFT || kind == ITEM_ARROW_RIGHT) {
        const float from_tip = kind == ITEM_ARROW_LEFT ? x : width - x;
        return (from_tip * half - fabsf(y - half) * width) / hypotf(width, half);
    }
    const float depth = half - hypotf(x - width / 2, y - half);
    return kind == ITEM_RING ? fminf(depth, (float)thickness - depth) : depth;
}

struct glyph glyph_of_shape(struct glyphs *glyphs, enum item_kind kind, struct size size, int thickness)
{
    const uint64_t key = (uint64_t)size.width << 40 | (uint64_t)size.height << 24 | (uint64_t)thickness << 8 | kind;
    struct slot *slot = slot_for(glyphs, key);
    if (slot->key == 0) {
        SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, size.width, size.height, 32, SDL_PIXELFORMAT_ARGB8888);
        for (int y = 0; surface && y < size.height; y++) {
            uint32_t *row = (uint32_t *)surface->pixels + y * surface->pitch / 4;
            for (int x = 0; x < size.width; x++) {
                const float cover = depth_in(kind, size, thickness, (float)x + 0.5F, (float)y + 0.5F) + 0.5F;
                row[x] = faded(0xFFFFFF, (uint32_t)(255 * fminf(fmaxf(cover, 0), 1)));
            }
        }
        fill_slot(glyphs, slot, key, surface, 0);
    }
    return slot->glyph;
}
