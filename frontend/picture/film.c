#include "frontend/picture/film.h"

#include "frontend/picture/gif.h"
#include "frontend/picture/terminal.h"
#include "traces/io/output_file.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STILL_COUNT 4

static bool draw(struct film *film, size_t index, const struct canvas *canvas, struct area *changed,
                 struct error *error)
{
    struct frame frame;
    if (!reel_get(&film->reel, index, &frame, error)) {
        return false;
    }
    *changed = renderer_draw(canvas->renderer, frame.nanoamps, &canvas->image);
    return true;
}

static bool note_colors(struct film *film, const struct canvas *canvas, struct palette *palette, struct error *error)
{
    for (size_t i = 0; i < film->reel.count; i++) {
        struct area changed;
        if (!draw(film, i, canvas, &changed, error)) {
            return false;
        }
        const struct image part = image_part(&canvas->image, changed);
        palette_add(palette, &part);
    }
    return true;
}

static bool write_gif(struct film *film, const struct canvas *canvas, struct palette *palette, FILE *stream,
                      struct error *error)
{
    struct gif *gif = gif_open(stream, canvas->image.width, canvas->image.height, palette, film->colors, error);
    bool is_whole = gif;
    renderer_invalidate(canvas->renderer);
    for (size_t i = 0; is_whole && i < film->reel.count && !ferror(stream); i++) {
        struct area changed;
        is_whole = draw(film, i, canvas, &changed, error);
        if (is_whole) {
            const uint64_t length = scale_nearest(i + 1, 100, film->fps) - scale_nearest(i, 100, film->fps);
            gif_add(gif, &canvas->image, changed, (uint16_t)length);
        }
    }
    return gif && gif_close(gif, error) && is_whole;
}

bool film_save_gif(struct film *film, const char *path, struct error *error)
{
    struct output_file file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    struct canvas canvas;
    struct palette *palette = palette_create();
    const bool is_written = canvas_open(&canvas, film->board, film->look, error) &&
                            (palette || fail(error, "out of memory")) && note_colors(film, &canvas, palette, error) &&
                            write_gif(film, &canvas, palette, file.stream, error);
    palette_destroy(palette);
    canvas_close(&canvas);
    return output_finish(&file, is_written, error);
}

struct png_path {
    char text[PATH_MAX + 32];
};

static struct png_path png_path(const char *folder, size_t index)
{
    struct png_path path = {""};
    text_append(path.text, sizeof path.text, "%s%s%05zu.png", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                index);
    return path;
}

bool film_save_pngs(struct film *film, const char *folder, struct error *error)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return fail(error, "%s: cannot make the folder: %s", folder, strerror(errno));
    }
    struct canvas canvas;
    bool is_saved = canvas_open(&canvas, film->board, film->look, error);
    for (size_t i = 0; is_saved && i < film->reel.count; i++) {
        struct area changed;
        is_saved =
            draw(film, i, &canvas, &changed, error) && image_save_png(&canvas.image, png_path(folder, i).text, error);
    }
    canvas_close(&canvas);
    size_t stale = film->reel.count;
    while (is_saved && output_remove(png_path(folder, stale).text)) {
        stale++;
    }
    return is_saved;
}

static int show(struct film *film, size_t index, const struct lamps *lamps, const struct text_style *style,
                struct error *error)
{
    struct frame frame = {.board = film->board, .exposure = film->exposure};
    if (!reel_get(&film->reel, index, &frame, error)) {
        return 0;
    }
    const int lines = frame_write_text(&frame, lamps, style, stdout);
    if (!lines) {
        error_set(error, "out of memory");
    }
    return lines;
}

static bool show_stills(struct film *film, const struct lamps *lamps, const struct text_style *style,
                        struct error *error)
{
    const size_t count = film->reel.count < STILL_COUNT ? film->reel.count : STILL_COUNT;
    for (size_t i = 1; i <= count; i++) {
        if (!show(film, i * film->reel.count / count - 1, lamps, style, error)) {
            return false;
        }
        (void)putchar('\n');
    }
    write_text_legend(lamps, style->gain, stdout);
    return true;
}

/* Each frame leaves the terminal as it found it, so Ctrl-C needs no cleaning up. A slow terminal skips frames. */
static bool show_in_real_time(struct film *film, const struct lamps *lamps, const struct text_style *style,
                              struct error *error)
{
    static char buffer[1 << 18];
    (void)setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    const sim_time start = wall_clock();
    const size_t last = film->reel.count - 1;
    for (size_t index = 0;;) {
        (void)fputs("\033[?7l", stdout);
        const int lines = show(film, index, lamps, style, error);
        (void)fputs("\033[?7h", stdout);
        if (fflush(stdout) != 0 || !lines || index == last) {
            return lines;
        }
        index = (size_t)earlier(later(index + 1, scale_down(wall_clock() - start, film->fps, SECOND)), last);
        wall_sleep_until(start + scale_down(index, SECOND, film->fps));
        (void)printf("\r\033[%dA", lines);
    }
}

bool film_play(struct film *film, struct error *error)
{
    struct lamps *lamps = lamps_create(film->board);
    if (!lamps) {
        return fail(error, "out of memory");
    }
    const struct text_style style = text_style_of(stdout, film->look.gain);
    const bool is_shown = (style.columns ? show_in_real_time : show_stills)(film, lamps, &style, error);
    lamps_destroy(lamps);
    return is_shown;
}
