#include "chips/catalogue.h"
#include "frontend/picture/render.h"
#include "tests/support/runner.h"
#include "traces/boards/board_spec.h"

/* 42 mA x 255/256 x 255/256 / 12.75 */
#define FULL_3737_NA 3268433

static struct board *board;
static struct renderer *renderer;
static struct image image;
static uint32_t levels[BOARD_MAX_LEDS];

static void open_renderer(int width, int height)
{
    struct error error;
    renderer = renderer_create(board);
    ck_assert(image_create(&image, width, height, &error));
    ck_assert(renderer_resize(renderer, width, height));
    memset(levels, 0, sizeof levels);
}

static void open_board(const char *spec, int width, int height)
{
    struct error error;
    board = board_create(&chip_catalogue);
    ck_assert_msg(board_add_chip_spec(board, spec, &error), "%s", error.text);
    open_renderer(width, height);
}

struct fitted {
    float x;
    float y;
    struct outline outline;
};

static void open_leds(const struct fitted *leds, size_t count, int width, int height)
{
    struct error error;
    board = board_create(&chip_catalogue);
    ck_assert(board_add_chip(board, catalogue_find(&chip_catalogue, "3737"), 0x50, 0, RATE_TYPICAL, &error));
    for (size_t i = 0; i < count; i++) {
        struct board_led led = {
            .channel_count = 1, .channels = {(uint16_t)i}, .x = leds[i].x, .y = leds[i].y, .outline = leds[i].outline};
        ck_assert(led_color_parse("red", &led.color, &error));
        ck_assert_msg(board_add_led(board, &led, &error), "%s", error.text);
    }
    open_renderer(width, height);
}

static void close_board(void)
{
    image_destroy(&image);
    renderer_destroy(renderer);
    board_destroy(board);
}

static void set_level(const char *name, uint32_t nanoamps)
{
    struct selection selection;
    struct error error;
    ck_assert_msg(board_select(board, name, &selection, &error), "%s", error.text);
    levels[selection.items[0].led] = nanoamps;
}

enum component { BLUE = 0, GREEN = 8, RED = 16 };

/* A pixel of the lens at a board position: its middle, or that many pixels inside its right edge. */
static int shade_at(float x, float y, int inset, enum component component)
{
    const struct circle lens = renderer_place(renderer, x, y);
    return (int)(image_row(&image, lens.y)[lens.x + (inset ? lens.radius - inset : 0)] >> component & 0xFF);
}

START_TEST(full_scale_is_a_fully_lit_led_at_the_boards_resistor)
{
    open_board("is31fl3737,rext=40k", 100, 100);
    ck_assert_double_eq_tol((double)renderer_lamps(renderer)->full_na, FULL_3737_NA / 2.0, 0.01 * FULL_3737_NA);
}
END_TEST

START_TEST(the_rim_of_a_lens_is_linear_light_in_srgb)
{
    open_board("is31fl3737", 2000, 2000);
    set_level("0,0", FULL_3737_NA);
    set_level("4,0", FULL_3737_NA / 2);
    set_level("8,0", FULL_3737_NA / 5);
    renderer_draw(renderer, levels, &image);
    /* sRGB of 1, 0.5 and 0.2. The unlit lens and the die add a little. */
    ck_assert_int_eq(shade_at(0, 0, 2, GREEN), 255);
    ck_assert_double_eq_tol(shade_at(4, 0, 2, GREEN), 188, 10);
    ck_assert_double_eq_tol(shade_at(8, 0, 2, GREEN), 124, 10);
}
END_TEST

START_TEST(unlit_is_faint_and_dim_is_plainly_lit)
{
    open_board("is31fl3737,color=red", 480, 480);
    set_level("3,3", FULL_3737_NA / 50);
    set_level("6,6", 1);
    renderer_draw(renderer, levels, &image);
    const int unlit = shade_at(9, 9, 0, RED);
    ck_assert_uint_eq(image.pixels[0], RENDER_BACKGROUND);
    ck_assert_int_gt(unlit, (int)(RENDER_BACKGROUND >> RED & 0xFF) + 10);
    ck_assert_int_lt(unlit, 48);
    ck_assert_int_gt(shade_at(6, 6, 0, RED), unlit + 10);
    ck_assert_int_gt(shade_at(3, 3, 0, RED), 100);
}
END_TEST

START_TEST(the_scale_follows_the_gain_and_not_the_frame)
{
    open_board("is31fl3737", 300, 300);
    set_level("1,1", FULL_3737_NA / 40);
    set_level("5,5", FULL_3737_NA / 10);
    renderer_draw(renderer, levels, &image);
    const int tenth = shade_at(5, 5, 0, RED);
    set_level("9,9", FULL_3737_NA);
    renderer_draw(renderer, levels, &image);
    ck_assert_int_eq(shade_at(5, 5, 0, RED), tenth);
    renderer_set_gain(renderer, 4);
    renderer_draw(renderer, levels, &image);
    ck_assert_int_eq(shade_at(1, 1, 0, RED), tenth);
}
END_TEST

START_TEST(dies_at_one_position_mix_and_keep_their_hue_when_too_bright)
{
    open_board("is31fl3737,rgb=cs", 2000, 2000);
    ck_assert_uint_eq(renderer_lamps(renderer)->count, 48);
    set_level("1,1:red", 12 * FULL_3737_NA);
    set_level("1,1:green", 6 * FULL_3737_NA);
    renderer_draw(renderer, levels, &image);
    ck_assert_int_eq(shade_at(1, 1, 2, RED), 255);
    ck_assert_double_eq_tol(shade_at(1, 1, 2, GREEN), 188, 10);
    ck_assert_int_lt(shade_at(1, 1, 2, BLUE), 60);
}
END_TEST

START_TEST(a_pixel_leads_back_to_its_led)
{
    open_board("is31fl3737", 900, 300);
    const struct circle lens = renderer_place(renderer, 6, 2);
    const struct lamp *lamp = renderer_hit(renderer, lens.x + lens.radius, lens.y - lens.radius);
    ck_assert_ptr_nonnull(lamp);
    ck_assert_str_eq(board_led_name(board, lamp->dies[0]), "SW3.CS7");
    ck_assert_ptr_null(renderer_hit(renderer, 10, 150));
}
END_TEST

START_TEST(a_close_pair_shrinks_only_itself)
{
    static const struct fitted leds[] = {{.x = 0}, {.x = 0.25F}, {.x = 2}, {.x = 3}, {.x = 4}};
    open_leds(leds, COUNT_OF(leds), 580, 180); /* 100 pixels to a pitch */
    levels[0] = levels[3] = FULL_3737_NA;
    renderer_draw(renderer, levels, &image);
    /* A lens has a radius of 0.35 of its room. */
    ck_assert_int_eq(shade_at(3, 0.33F, 0, RED), 255);
    ck_assert_int_eq(shade_at(0, 0.07F, 0, RED), 255);
    ck_assert_int_lt(shade_at(0, 0.2F, 0, RED), 60);
    ck_assert_float_eq(renderer_lamps(renderer)->spacing, 1);
}
END_TEST

/* A space bar with a dot on it, a tall key, and underglow below them. */
static const struct fitted keyboard[] = {
    {3, 1, {SHAPE_KEY, 6, 1}},
    {6.5F, 0.5F, {SHAPE_KEY, 1, 2}},
    {1, 1, {SHAPE_DOT, 0, 0}},
    {3, 3, {SHAPE_UNDERGLOW, 0, 0}},
};

START_TEST(a_key_is_lit_to_its_corners_and_underglow_is_a_glow)
{
    open_leds(keyboard, COUNT_OF(keyboard), 780, 480);
    levels[0] = levels[3] = FULL_3737_NA;
    renderer_draw(renderer, levels, &image);
    ck_assert_int_gt(shade_at(0.25F, 0.75F, 0, RED), 200);
    ck_assert_int_gt(shade_at(5.75F, 1.2F, 0, RED), 200);
    ck_assert_int_lt(shade_at(3, 0.2F, 0, RED), 20);
    ck_assert_int_gt(shade_at(6.5F, -0.25F, 0, RED), 30); /* an unlit cap can be seen */
    ck_assert_int_lt(shade_at(6.5F, -0.25F, 0, RED), 60);
    ck_assert_int_gt(shade_at(3.15F, 3, 0, RED), shade_at(3.3F, 3, 0, RED) + 30);
    ck_assert_int_gt(shade_at(3.3F, 3, 0, RED), shade_at(3.5F, 3, 0, RED) + 30);
}
END_TEST

static int led_under(float x, float y)
{
    const struct circle pixel = renderer_place(renderer, x, y);
    const struct lamp *lamp = renderer_hit(renderer, pixel.x, pixel.y);
    return lamp ? lamp->dies[0] : -1;
}

START_TEST(all_of_a_key_can_be_hit_but_for_a_dot_on_it)
{
    open_leds(keyboard, COUNT_OF(keyboard), 780, 480);
    ck_assert_int_eq(led_under(0.1F, 1.4F), 0);
    ck_assert_int_eq(led_under(5.9F, 0.6F), 0);
    ck_assert_int_eq(led_under(6.1F, -0.4F), 1);
    ck_assert_int_eq(led_under(1.15F, 1), 2);
    ck_assert_int_eq(led_under(3, 0.3F), -1);
}
END_TEST

static const struct size sizes[] = {{1, 1}, {5, 90}, {37, 29}, {333, 217}};

static void compare_with_whole_drawings(struct size size)
{
    struct renderer *fresh = renderer_create(board);
    struct image whole;
    struct error error;
    ck_assert(renderer_resize(fresh, size.width, size.height));
    ck_assert(image_create(&whole, size.width, size.height, &error));
    renderer_draw(renderer, levels, &image);
    uint64_t seed = 7;
    for (int round = 0; round < 40; round++) {
        for (uint32_t count = random_below(&seed, 4); count > 0; count--) {
            levels[random_below(&seed, (uint32_t)board->led_count)] =
                random_below(&seed, 2) * random_below(&seed, FULL_3737_NA);
        }
        const struct area changed = renderer_draw(renderer, levels, &image);
        for (int i = 0; round > 0 && i < size.width * size.height; i++) {
            const int x = i % size.width - changed.x;
            const int y = i / size.width - changed.y;
            if (image.pixels[i] != whole.pixels[i]) {
                ck_assert(x >= 0 && x < changed.width && y >= 0 && y < changed.height);
            }
        }
        renderer_invalidate(fresh);
        renderer_draw(fresh, levels, &whole);
        ck_assert(memcmp(image.pixels, whole.pixels, (size_t)(size.width * size.height) * sizeof(uint32_t)) == 0);
    }
    ck_assert_int_eq(renderer_draw(renderer, levels, &image).width, 0);
    image_destroy(&whole);
    renderer_destroy(fresh);
}

START_TEST(drawing_the_changes_equals_drawing_it_all)
{
    open_board("is31fl3733,rgb=sw", sizes[_i].width, sizes[_i].height);
    compare_with_whole_drawings(sizes[_i]);
}
END_TEST

START_TEST(so_it_does_with_keys)
{
    open_leds(keyboard, COUNT_OF(keyboard), sizes[_i].width, sizes[_i].height);
    compare_with_whole_drawings(sizes[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_board);
    ADD_TESTS(tests, full_scale_is_a_fully_lit_led_at_the_boards_resistor, the_rim_of_a_lens_is_linear_light_in_srgb,
              unlit_is_faint_and_dim_is_plainly_lit, the_scale_follows_the_gain_and_not_the_frame,
              dies_at_one_position_mix_and_keep_their_hue_when_too_bright, a_pixel_leads_back_to_its_led,
              a_close_pair_shrinks_only_itself, a_key_is_lit_to_its_corners_and_underglow_is_a_glow,
              all_of_a_key_can_be_hit_but_for_a_dot_on_it);
    ADD_ROWS(tests, so_it_does_with_keys, sizes);
    ADD_ROWS(tests, drawing_the_changes_equals_drawing_it_all, sizes);
}
