#include "frontend/window/sdl/screen.h"

#include "frontend/window/view_command.h"
#include "traces/io/encoding.h"
#include "traces/io/system.h"

#include <X11/Xlib.h>
#include <math.h>
#include <stdlib.h>

#define USUAL_SIZE ((struct size){1100, 720})
#define USUAL_DPI 96

bool screen_connect(struct error *error)
{
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* Left to itself, SDL would fall back on a window that nobody can see. */
    const bool has_x11 = environment_value("DISPLAY");
    const bool has_wayland = environment_value("WAYLAND_DISPLAY");
    if (!has_x11 && !has_wayland && !environment_value("SDL_VIDEODRIVER")) {
        return fail(error, "there is no display to open a window on: " WITHOUT_A_WINDOW);
    }
    if (!environment_value("SDL_VIDEODRIVER")) {
        SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER,
                                !has_wayland ? "x11"
                                : has_x11    ? "wayland,x11"
                                             : "wayland",
                                SDL_HINT_OVERRIDE);
    }
    return SDL_Init(SDL_INIT_VIDEO) == 0 ||
           fail(error, "cannot open the display (%s): " WITHOUT_A_WINDOW, SDL_GetError());
}

static bool is_x11(void)
{
    return strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0;
}

/* The density that an X11 desktop has chosen for its text, or 0. SDL knows only the panel's own. */
static float dpi_of_desktop(void)
{
    static const char setting[] = "Xft.dpi:";
    Display *display = XOpenDisplay(NULL);
    if (!display) {
        return 0;
    }
    const char *resources = XResourceManagerString(display);
    const char *found = resources ? strstr(resources, setting) : NULL;
    const float dpi = found ? strtof(found + strlen(setting), NULL) : 0;
    XCloseDisplay(display);
    return dpi;
}

/* X11 counts in pixels however small they are. Other systems scale a window's units themselves. */
static float zoom_of_display(void)
{
    if (!is_x11()) {
        return 1;
    }
    float dpi = dpi_of_desktop();
    if (dpi <= 0 && SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0) {
        return 1;
    }
    return fminf(fmaxf(floorf(dpi / USUAL_DPI * 4) / 4, 1), 3);
}

static struct size size_for_display(float zoom)
{
    SDL_Rect room = {0, 0, INT16_MAX, INT16_MAX};
    SDL_GetDisplayUsableBounds(0, &room);
    return (struct size){(int)fminf((float)USUAL_SIZE.width * zoom, (float)room.w * 0.9F),
                         (int)fminf((float)USUAL_SIZE.height * zoom, (float)room.h * 0.9F)};
}

/* Without a graphics card, as in a virtual machine, OpenGL is emulated at three times the cost of SDL's own drawing. */
static bool is_opengl_emulated(void)
{
    enum { NAME_OF_RENDERER = 0x1F01 };
    SDL_Window *probe = SDL_CreateWindow("", 0, 0, 1, 1, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    SDL_GLContext context = probe ? SDL_GL_CreateContext(probe) : NULL;
    const char *name = NULL;
    if (context) {
        const char *(*get_string)(unsigned) = NULL;
        const void *address = SDL_GL_GetProcAddress("glGetString");
        memcpy(&get_string, &address, sizeof get_string);
        name = get_string ? get_string(NAME_OF_RENDERER) : NULL;
    }
    const bool is_emulated = name && (strstr(name, "llvmpipe") || strstr(name, "softpipe"));
    if (context) {
        SDL_GL_DeleteContext(context);
    }
    if (probe) {
        SDL_DestroyWindow(probe);
    }
    return is_emulated;
}

bool screen_open(struct screen *screen, const struct view_options *options, struct error *error)
{
    if (is_x11() && !environment_value("SDL_RENDER_DRIVER") && is_opengl_emulated()) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    screen->font = options->font;
    screen->zoom = options->scale > 0 ? (float)options->scale : zoom_of_display();
    const struct size size = options->size.width > 0 ? options->size : size_for_display(screen->zoom);
    screen->window = SDL_CreateWindow("is31sim", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.width,
                                      size.height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    screen->renderer = screen->window ? SDL_CreateRenderer(screen->window, -1, 0) : NULL;
    if (!screen->renderer) {
        return fail(error, "cannot open a window (%s): " WITHOUT_A_WINDOW, SDL_GetError());
    }
    SDL_SetWindowMinimumSize(screen->window, SMALLEST_WINDOW.width, SMALLEST_WINDOW.height);
    return true;
}

void screen_forget_textures(struct screen *screen)
{
    glyphs_destroy(screen->glyphs);
    screen->glyphs = NULL;
    if (screen->picture) {
        SDL_DestroyTexture(screen->picture);
        screen->picture = NULL;
    }
}

void screen_close(struct screen *screen)
{
    screen_forget_textures(screen);
    if (screen->renderer) {
        SDL_DestroyRenderer(screen->renderer);
    }
    if (screen->window) {
        SDL_DestroyWindow(screen->window);
    }
    SDL_Quit();
}

static float pixels_per_unit(const struct screen *screen, const struct scene *scene)
{
    int width = 0;
    SDL_GetWindowSize(screen->window, &width, NULL);
    return width > 0 && scene->size.width > 0 ? (float)scene->size.width / (float)width : 1;
}

bool screen_measure(struct screen *screen, struct scene *scene, struct error *error)
{
    if (SDL_GetRendererOutputSize(screen->renderer, &scene->size.width, &scene->size.height) != 0) {
        return fail(error, "cannot measure the window: %s", SDL_GetError());
    }
    scene->scale = roundf(screen->zoom * pixels_per_unit(screen, scene) * 16) / 16;
    if (!screen->glyphs || scene->scale != screen->scale) {
        glyphs_destroy(screen->glyphs);
        screen->glyphs = glyphs_create(screen->renderer, screen->font, scene->scale, error);
        screen->scale = scene->scale;
    }
    if (screen->glyphs) {
        scene->cell = glyphs_cell(screen->glyphs);
    }
    return screen->glyphs != NULL;
}

struct point screen_point(const struct screen *screen, const struct scene *scene, int x, int y)
{
    const float ratio = pixels_per_unit(screen, scene);
    return (struct point){(int)((float)x * ratio), (int)((float)y * ratio)};
}

static SDL_Rect rect_of(struct area area)
{
    return (SDL_Rect){area.x, area.y, area.width, area.height};
}

static void set_color(const struct screen *screen, uint32_t color)
{
    SDL_SetRenderDrawBlendMode(screen->renderer, color >> 24 == 0xFF ? SDL_BLENDMODE_NONE : SDL_BLENDMODE_BLEND);
    SDL_SetRenderDrawColor(screen->renderer, (Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color,
                           (Uint8)(color >> 24));
}

static void paint_glyph(const struct screen *screen, SDL_Texture *texture, const SDL_Rect *part, SDL_Rect to,
                        uint32_t color)
{
    if (texture) {
        SDL_SetTextureColorMod(texture, (Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color);
        SDL_SetTextureAlphaMod(texture, (Uint8)(color >> 24));
        SDL_RenderCopy(screen->renderer, texture, part, &to);
    }
}

static void paint_box(const struct screen *screen, const struct item *item)
{
    const SDL_Rect box = rect_of(item->area);
    const int radius = SDL_min(item->radius, SDL_min(box.w, box.h) / 2);
    const SDL_Rect bands[] = {{box.x, box.y + radius, box.w, box.h - 2 * radius},
                              {box.x + radius, box.y, box.w - 2 * radius, radius},
                              {box.x + radius, box.y + box.h - radius, box.w - 2 * radius, radius}};
    set_color(screen, item->color);
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        if (!SDL_RectEmpty(&bands[i])) {
            SDL_RenderFillRect(screen->renderer, &bands[i]);
        }
    }
    for (int corner = 0; radius > 0 && corner < 4; corner++) {
        const SDL_Rect quarter = {corner % 2 * radius, corner / 2 * radius, radius, radius};
        const SDL_Rect to = {box.x + corner % 2 * (box.w - radius), box.y + corner / 2 * (box.h - radius), radius,
                             radius};
        paint_glyph(screen, glyph_of_shape(screen->glyphs, ITEM_BOX, (struct size){2 * radius, 2 * radius}, 0).texture,
                    &quarter, to, item->color);
    }
}

static void paint_text(const struct screen *screen, const struct scene *scene, const struct item *item)
{
    int x = item->area.x;
    for (const char *text = item->text; *text; x += character_width(scene, item->kind)) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, strnlen(text, 4), &code);
        text += length ? length : 1;
        if (code != ' ') {
            const struct glyph glyph = glyph_of_character(screen->glyphs, code, item->kind);
            paint_glyph(screen, glyph.texture, NULL,
                        (SDL_Rect){x, item->area.y + glyph.ink.y, glyph.ink.w, glyph.ink.h}, item->color);
        }
    }
}

static bool paint_picture(struct screen *screen, struct area area, const struct image *picture, struct area changed)
{
    if (!screen->picture || screen->picture_size.width != picture->width ||
        screen->picture_size.height != picture->height) {
        if (screen->picture) {
            SDL_DestroyTexture(screen->picture);
        }
        screen->picture = SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING,
                                            picture->width, picture->height);
        screen->picture_size = (struct size){picture->width, picture->height};
        changed = (struct area){0, 0, picture->width, picture->height};
    }
    const SDL_Rect part = rect_of(changed);
    const SDL_Rect to = rect_of(area);
    const uint32_t *pixels = image_part(picture, changed).pixels;
    return screen->picture &&
           (changed.width <= 0 || SDL_UpdateTexture(screen->picture, &part, pixels, picture->stride * 4) == 0) &&
           SDL_RenderCopy(screen->renderer, screen->picture, NULL, &to) == 0;
}

bool screen_paint(struct screen *screen, const struct scene *scene, const struct image *picture, struct area changed,
                  struct error *error)
{
    set_color(screen, COLOR_STAGE);
    SDL_RenderClear(screen->renderer);
    for (const struct item *item = scene->items; item < scene->items + scene->item_count; item++) {
        const struct size size = {item->area.width, item->area.height};
        if (item->kind == ITEM_BOX) {
            paint_box(screen, item);
        } else if (item->kind == ITEM_PICTURE) {
            if (picture->width > 0 && picture->height > 0 && !paint_picture(screen, item->area, picture, changed)) {
                return fail(error, "cannot draw the LEDs: %s", SDL_GetError());
            }
        } else if (item->text) {
            paint_text(screen, scene, item);
        } else {
            paint_glyph(screen, glyph_of_shape(screen->glyphs, item->kind, size, item->radius).texture, NULL,
                        rect_of(item->area), item->color);
        }
    }
    return true;
}

bool screen_save(const struct screen *screen, const struct scene *scene, const char *path, struct error *error)
{
    struct image image;
    if (!image_create(&image, scene->size.width, scene->size.height, error)) {
        return false;
    }
    const SDL_Rect all = {0, 0, image.width, image.height};
    const bool is_saved =
        SDL_RenderReadPixels(screen->renderer, &all, SDL_PIXELFORMAT_ARGB8888, image.pixels, image.stride * 4) == 0
            ? image_save_png(&image, path, error)
            : fail(error, "cannot read the window: %s", SDL_GetError());
    image_destroy(&image);
    return is_saved;
}
