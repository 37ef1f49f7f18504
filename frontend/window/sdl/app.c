#include "frontend/window/sdl/app.h"

#include "frontend/cli/signals.h"
#include "frontend/window/panels/layout.h"
#include "frontend/window/state/keys.h"
#include "traces/io/safe_text.h"
#include "traces/io/wall_clock.h"

#include <math.h>
#include <unistd.h>

#define FRAME_TIME (SECOND / 60)

/* A reader that waits on a pipe can outlive SDL. */
static pthread_mutex_t wake_lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_waking_allowed;

void app_wake(void)
{
    pthread_mutex_lock(&wake_lock);
    if (is_waking_allowed) {
        SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    }
    pthread_mutex_unlock(&wake_lock);
}

void app_allow_waking(bool is_on)
{
    pthread_mutex_lock(&wake_lock);
    is_waking_allowed = is_on;
    pthread_mutex_unlock(&wake_lock);
}

static void act(struct app *app, struct action action)
{
    SDL_Window *window = app->screen.window;
    switch (action.kind) {
    case ACT_NOTHING:
        return;
    case ACT_SCREENSHOT:
        app->wants_screenshot = true;
        break;
    case ACT_TEXT_SIZE:
        app->screen.zoom = fminf(fmaxf(app->screen.zoom + (float)action.value / 8, SMALLEST_SCALE), LARGEST_SCALE);
        break;
    case ACT_FULL_SCREEN:
        SDL_SetWindowFullscreen(
            window, ~SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
        break;
    case ACT_QUIT:
        app->is_done = true;
        break;
    default:
        viewer_act(app->viewer, action);
    }
    app->needs_layout = true;
}

/* Keys that type a character arrive as text instead, which is right in every keyboard layout. */
static void take_key(struct app *app, const SDL_Keysym *key)
{
    const char *name = SDL_GetKeyName(key->sym);
    char chord[64];
    (void)snprintf(chord, sizeof chord, "%s%s", key->mod & KMOD_SHIFT ? "Shift+" : "", name);
    if (strlen(name) > 1 && !(key->mod & (KMOD_CTRL | KMOD_ALT | KMOD_GUI))) {
        act(app, action_of_key(chord));
    }
}

static void move_pointer(struct app *app, struct point pointer)
{
    app->scene.pointer = pointer;
    app->needs_layout = true;
}

/* What is under the pointer may have changed since the last frame. */
static const struct scene *fresh_scene(struct app *app)
{
    if (app->needs_layout) {
        layout_window(&app->scene, app->viewer);
        app->needs_layout = false;
        app->needs_painting = true;
    }
    return &app->scene;
}

static void take_button(struct app *app, const SDL_MouseButtonEvent *button)
{
    move_pointer(app, screen_point(&app->screen, &app->scene, button->x, button->y));
    if (button->state == SDL_RELEASED) {
        act(app, pointer_release(&app->drag));
    } else if (button->button == SDL_BUTTON_LEFT || button->button == SDL_BUTTON_RIGHT) {
        act(app, pointer_press(fresh_scene(app), &app->drag,
                               button->button == SDL_BUTTON_LEFT ? GESTURE_CLICK : GESTURE_RIGHT_CLICK));
    }
}

static void take_wheel(struct app *app, float notches)
{
    app->wheel += notches;
    const int whole = (int)app->wheel;
    app->wheel -= (float)whole;
    for (int i = 0; i < abs(whole); i++) {
        act(app, pointer_wheel(fresh_scene(app), whole > 0));
    }
}

static void take_event(struct app *app, SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        app->is_done = true;
        break;
    case SDL_KEYDOWN:
        take_key(app, &event->key.keysym);
        break;
    case SDL_TEXTINPUT:
        act(app, action_of_key(event->text.text));
        break;
    case SDL_MOUSEMOTION:
        move_pointer(app, screen_point(&app->screen, &app->scene, event->motion.x, event->motion.y));
        act(app, pointer_move(&app->scene, &app->drag));
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(app, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        take_wheel(app, event->wheel.preciseY);
        break;
    case SDL_DROPFILE:
        viewer_open(app->viewer, event->drop.file);
        SDL_free(event->drop.file);
        app->needs_layout = true;
        break;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        move_pointer(app, event->window.event == SDL_WINDOWEVENT_LEAVE ? (struct point){-1, -1} : app->scene.pointer);
        break;
    case SDL_RENDER_DEVICE_RESET:
        screen_forget_textures(&app->screen);
        app->needs_layout = true;
        break;
    default:
        break;
    }
}

static void save_screenshot(struct app *app)
{
    char path[32];
    unsigned number = 0;
    do {
        (void)snprintf(path, sizeof path, "is31sim-%u.png", ++number);
    } while (access(path, F_OK) == 0);
    struct error error;
    if (screen_save(&app->screen, &app->scene, path, &error)) {
        viewer_remark(app->viewer, "Saved %s", path);
    } else {
        viewer_remark(app->viewer, "%s", error.text);
    }
    app->wants_screenshot = false;
    app->needs_layout = true;
}

static void set_title(const struct app *app)
{
    char name[256] = "";
    char title[sizeof name + 16];
    copy_printable_text(name, sizeof name, app->viewer->feed ? app->viewer->feed->name : "");
    (void)snprintf(title, sizeof title, "%s%sis31sim", name, name[0] ? " - " : "");
    if (strcmp(title, SDL_GetWindowTitle(app->screen.window)) != 0) {
        SDL_SetWindowTitle(app->screen.window, title);
    }
}

static bool draw_frame(struct app *app, sim_time start, struct error *error)
{
    if (!screen_measure(&app->screen, &app->scene, error)) {
        return false;
    }
    app->needs_layout = true;
    const struct scene *scene = fresh_scene(app);
    if (!screen_paint(&app->screen, scene, &app->viewer->picture, draw_picture(app->viewer), error)) {
        return false;
    }
    app->needs_painting = false;
    if (app->wants_screenshot) {
        save_screenshot(app);
    }
    SDL_RenderPresent(app->screen.renderer);
    set_title(app);
    const sim_time taken = wall_clock() - start;
    app->stats.count++;
    app->stats.late += taken > FRAME_TIME;
    app->stats.total += taken;
    app->stats.longest = later(app->stats.longest, taken);
    return true;
}

/* Spends the rest of a frame's time on reading, or else asleep. */
static void finish_frame(struct app *app, sim_time deadline)
{
    while (app->viewer->is_catching_up && wall_clock() < deadline) {
        app->needs_layout |= viewer_tick(app->viewer, wall_clock());
    }
    wall_sleep_until(deadline);
}

bool app_run(struct app *app, struct error *error)
{
    app->scene.pointer = (struct point){-1, -1};
    app->needs_layout = true;
    sim_time deadline = 0;
    while (!app->is_done && !stop_is_requested()) {
        if (!app->needs_layout && !viewer_is_busy(app->viewer)) {
            SDL_WaitEventTimeout(NULL, WATCH_PERIOD / MILLISECOND);
        }
        const sim_time start = wall_clock();
        app->needs_layout |= viewer_tick(app->viewer, start);
        for (SDL_Event event; SDL_PollEvent(&event);) {
            take_event(app, &event);
        }
        const bool is_hidden = (SDL_GetWindowFlags(app->screen.window) & SDL_WINDOW_MINIMIZED) != 0;
        if ((app->needs_layout || app->needs_painting) && !is_hidden && !draw_frame(app, start, error)) {
            return false;
        }
        /* On a fixed beat, so that waking late does not lower the rate. */
        deadline = (start < deadline + FRAME_TIME ? deadline : start) + FRAME_TIME;
        finish_frame(app, deadline);
    }
    return true;
}
