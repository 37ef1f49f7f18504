#include "tests/frontend/window/sitting.h"

#include "chips/catalogue.h"
#include "frontend/window/panels/layout.h"
#include "frontend/window/state/keys.h"

#include <unistd.h>

struct viewer *viewer;
struct scene scene;

static void create_viewer(void)
{
    static const struct replay_options no_options = {.catalogue = &chip_catalogue};
    viewer = viewer_create(&(struct viewer_options){.replay = &no_options, .speed = 1, .gain = 1});
    ck_assert_ptr_nonnull(viewer);
    scene.size = (struct size){1200, 900};
    scene.cell = (struct size){8, 18};
    scene.scale = 1;
    scene.pointer = (struct point){-1, -1};
}

static void destroy_viewer(void)
{
    viewer_destroy(viewer);
}

void use_sitting(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, create_viewer, destroy_viewer);
}

void settle(void)
{
    for (viewer_tick(viewer, viewer->clock);
         viewer->loader.incoming || (viewer->run && !viewer->run->overview->is_finished);
         viewer_tick(viewer, viewer->clock)) {
        usleep(viewer->is_catching_up ? 0 : 500);
    }
    layout_window(&scene, viewer);
}

void pass_real_time(sim_time duration)
{
    viewer_tick(viewer, viewer->clock + duration);
    settle();
}

static void act(struct action action)
{
    viewer_act(viewer, action);
    settle();
}

void go_to(sim_time time)
{
    act((struct action){ACT_GO_TO, (int64_t)time});
}

void sit_down_to(const char *trace)
{
    write_file("run.trace", trace);
    viewer_open(viewer, "run.trace");
    settle();
    ck_assert_msg(!viewer->has_problem, "%s", viewer->problem.text);
    go_to(0);
}

void press(const char *key)
{
    ck_assert_msg(action_of_key(key).kind != ACT_NOTHING, "no key '%s'", key);
    act(action_of_key(key));
}

void click(enum gesture gesture)
{
    struct drag drag = {0};
    act(pointer_press(&scene, &drag, gesture));
}

const char *shown(void)
{
    static char text[SCENE_TEXT_SIZE];
    text[0] = '\0';
    struct area last = {0};
    for (const struct item *item = scene.items; item < scene.items + scene.item_count; item++) {
        if (item->text) {
            const char *gap = item->area.y != last.y ? "\n" : item->area.x > last.x + last.width ? " " : "";
            text_append(text, sizeof text, "%s%s", gap, item->text);
            last = item->area;
        }
    }
    return text;
}

const struct item *text_item(const char *text)
{
    for (const struct item *item = scene.items; item < scene.items + scene.item_count; item++) {
        if (item->text && strcmp(item->text, text) == 0) {
            return item;
        }
    }
    ck_abort_msg("'%s' is not on show:%.2000s", text, shown());
    return NULL;
}

void point_at_text(const char *text)
{
    const struct area area = text_item(text)->area;
    scene.pointer = (struct point){area.x + 1, area.y + area.height / 2};
    layout_window(&scene, viewer);
}

static size_t led_named(const char *name)
{
    struct selection selection;
    struct error error;
    ck_assert_msg(board_select(viewer->run->board, name, &selection, &error), "%s", error.text);
    return (size_t)selection.items[0].led;
}

void point_at_led(const char *name)
{
    const struct board_led *led = &viewer->run->board->leds[led_named(name)];
    const struct circle lens = renderer_place(viewer->renderer, led->x, led->y);
    for (const struct item *item = scene.items; item < scene.items + scene.item_count; item++) {
        if (item->kind == ITEM_PICTURE) {
            scene.pointer = (struct point){item->area.x + lens.x, item->area.y + lens.y};
        }
    }
    layout_window(&scene, viewer);
}

uint32_t shown_nanoamps(const char *name)
{
    uint32_t nanoamps[BOARD_MAX_LEDS];
    light_now(viewer->run, run_present(viewer->run), nanoamps);
    return nanoamps[led_named(name)];
}
