/* Characters and smooth shapes as white textures, each made once at the screen's own resolution. */
#ifndef FRONTEND_WINDOW_SDL_GLYPHS_H
#define FRONTEND_WINDOW_SDL_GLYPHS_H

#include "frontend/window/panels/scene.h"

#include <SDL.h>

struct glyphs;

/* `font` is a file, a name that fontconfig knows, or NULL for the system's monospaced font. */
struct glyphs *glyphs_create(SDL_Renderer *renderer, const char *font, float scale, struct error *error);
void glyphs_destroy(struct glyphs *glyphs);

struct size glyphs_cell(const struct glyphs *glyphs);

struct glyph {
    SDL_Texture *texture; /* NULL if it could not be made */
    SDL_Rect ink;         /* where it goes, from the corner of the cell or shape */
};

/* These hold until the next call. */
struct glyph glyph_of_character(struct glyphs *glyphs, uint32_t code, enum item_kind kind);

/* A disc for ITEM_BOX; a ring of that thickness; an arrow. */
struct glyph glyph_of_shape(struct glyphs *glyphs, enum item_kind kind, struct size size, int thickness);

#endif
