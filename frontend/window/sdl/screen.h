/* The SDL window, and painting a scene into it. */
#ifndef FRONTEND_WINDOW_SDL_SCREEN_H
#define FRONTEND_WINDOW_SDL_SCREEN_H

#include "frontend/window/sdl/glyphs.h"
#include "frontend/window/state/view_options.h"

struct screen {
    SDL_Window *window;
    SDL_Renderer *renderer;
    struct glyphs *glyphs;
    const char *font;
    float zoom;  /* of text and controls, in the window's own units */
    float scale; /* the same in pixels, for which the glyphs were made */
    SDL_Texture *picture;
    struct size picture_size;
};

/* Fails where there is no display. Call screen_close afterwards, whatever these two return. */
bool screen_connect(struct error *error);
bool screen_open(struct screen *screen, const struct view_options *options, struct error *error);
void screen_close(struct screen *screen);

/* Gives the scene the window's present size, scale and cell. */
bool screen_measure(struct screen *screen, struct scene *scene, struct error *error);

/* From the window's units to pixels. */
struct point screen_point(const struct screen *screen, const struct scene *scene, int x, int y);

/* Drops the textures, which a graphics driver can lose. */
void screen_forget_textures(struct screen *screen);

/* `changed` is the part of the picture that differs from last time. */
bool screen_paint(struct screen *screen, const struct scene *scene, const struct image *picture, struct area changed,
                  struct error *error);

/* Saves what was just painted. */
bool screen_save(const struct screen *screen, const struct scene *scene, const char *path, struct error *error);

#endif
