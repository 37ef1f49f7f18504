#include "tests/support/shell.h"

#include <gif_lib.h>
#include <png.h>
#include <stdlib.h>

#define WIDTH 120
#define HEIGHT 60

/* In each channel: 3 from counting colours in six bits, and 5 from the mean to the edge of a box of variance 9. */
#define COLOR_ERROR_LIMIT 8

/* Dark, then one column from 0.25 s, then another from 0.75 s, until 1 s. */
static void write_trace(void)
{
    write_file("a.trace", "board pimoroni-scroll-phat,color=amber\nW 60 00 03\n@250ms W 60 01 1F 00*10 00\n"
                          "@750ms W 60 01 00*10 15 00\n@1s wait 0s\n");
}

static const char *film(const char *options)
{
    return assert_status(shell("is31sim film a.trace --size %dx%d %s", WIDTH, HEIGHT, options), 0).out;
}

static GifFileType *open_gif(void)
{
    GifFileType *gif = DGifOpenFileName("f.gif", NULL);
    ck_assert(gif && DGifSlurp(gif) == GIF_OK);
    return gif;
}

static GraphicsControlBlock control_of(GifFileType *gif, int index)
{
    GraphicsControlBlock control;
    ck_assert_int_eq(DGifSavedExtensionToGCB(gif, index, &control), GIF_OK);
    return control;
}

static const struct {
    const char *options;
    int centiseconds[3];
} timings[] = {
    {"--fps 10", {30, 50, 30}},
    {"--fps 10 --speed 0.5", {60, 100, 50}},
    {"--fps 3", {33, 67, 67}},
    {"--fps 10 --from 200ms --to end+1s", {10, 50, 130}},
    {"--fps 10 --exposure 363us --to 999ms", {30, 50, 20}},
};

START_TEST(a_gif_holds_each_picture_once_for_its_time)
{
    assert_status(shell("is31sim film a.trace --size 60 --colors 3 -o f.gif %s", timings[_i].options), 0);
    GifFileType *gif = open_gif();
    ck_assert_int_eq(gif->ImageCount, 3);
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(control_of(gif, i).DelayTime, timings[_i].centiseconds[i]);
    }
    DGifCloseFile(gif, NULL);
}
END_TEST

static void paint(GifFileType *gif, int index, GifColorType screen[HEIGHT][WIDTH])
{
    const SavedImage *image = &gif->SavedImages[index];
    const GifImageDesc *area = &image->ImageDesc;
    const int transparent = control_of(gif, index).TransparentColor;
    for (int i = 0; i < area->Width * area->Height; i++) {
        if (image->RasterBits[i] != transparent) {
            screen[area->Top + i / area->Width][area->Left + i % area->Width] =
                gif->SColorMap->Colors[image->RasterBits[i]];
        }
    }
}

START_TEST(a_gif_plays_back_as_the_pictures_of_frame)
{
    static const char *const moments[] = {"0s", "500ms", "end"};
    static GifColorType screen[HEIGHT][WIDTH];
    static uint8_t wanted[HEIGHT][WIDTH][3];
    film("-o f.gif");
    GifFileType *gif = open_gif();
    for (int index = 0; index < 3; index++) {
        assert_status(shell("is31sim frame a.trace --size %dx%d --at %s -o f.png", WIDTH, HEIGHT, moments[index]), 0);
        png_image png = {.version = PNG_IMAGE_VERSION};
        ck_assert(png_image_begin_read_from_file(&png, "f.png") && png_image_finish_read(&png, NULL, wanted, 0, NULL));
        paint(gif, index, screen);
        int worst = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            const GifColorType got = screen[i / WIDTH][i % WIDTH];
            const uint8_t *rgb = wanted[i / WIDTH][i % WIDTH];
            const int errors[] = {abs(got.Red - rgb[0]), abs(got.Green - rgb[1]), abs(got.Blue - rgb[2])};
            for (int c = 0; c < 3; c++) {
                worst = errors[c] > worst ? errors[c] : worst;
            }
        }
        ck_assert_int_le(worst, COLOR_ERROR_LIMIT);
    }
    ck_assert_int_lt(gif->SavedImages[1].ImageDesc.Width, WIDTH / 4);
    DGifCloseFile(gif, NULL);
}
END_TEST

START_TEST(a_picture_that_outlasts_a_gifs_delay_field_keeps_its_time)
{
    film("-o f.gif --fps 1 --from 1s --to 1000s");
    GifFileType *gif = open_gif();
    ck_assert_int_eq(gif->ImageCount, 2);
    ck_assert_int_eq(control_of(gif, 0).DelayTime + control_of(gif, 1).DelayTime, 100000);
    DGifCloseFile(gif, NULL);
}
END_TEST

START_TEST(numbered_pngs_replace_an_earlier_film)
{
    film("-o out/ --fps 8");
    write_file("out/notes.txt", "");
    film("-o out --fps 2");
    ck_assert_str_eq(shell("ls out").out, "00000.png\n00001.png\n00002.png\nnotes.txt\n");
    assert_status(
        shell("is31sim frame a.trace --size %dx%d --at 500ms --format png | cmp - out/00001.png", WIDTH, HEIGHT), 0);
}
END_TEST

START_TEST(a_short_input_with_an_effect_is_filmed_for_longer)
{
    write_file("a.trace", "chip is31fl3731\nW 74 00 01 00*17 01 00*17 FF\nW 74 FD 0B\nW 74 05 09\nW 74 0A 01\n");
    ck_assert_str_eq(film("--fps 1 -o out/; ls out | wc -l"), "7\n");
    ck_assert_str_eq(film("--fps 1 --to end -o out/; ls out | wc -l"), "2\n");
}
END_TEST

START_TEST(without_a_terminal_it_prints_a_few_frames)
{
    const char *out = film("--to 10min");
    assert_contains(out, "at 600s: 3 of 55 LEDs lit");
    assert_lacks(out, "\033");
    ck_assert_str_eq(film("-o - | grep -c 'LEDs lit'"), "4\n");
}
END_TEST

START_TEST(in_a_terminal_it_draws_over_the_last_frame)
{
    const char *out = assert_status(shell("script -qec 'TERM=xterm is31sim film a.trace --speed 10' /dev/null"), 0).out;
    assert_contains(out, "at 0s: 0 of 55");
    assert_contains(out, "\033[6A");
    assert_contains(out, "at 1s: 3 of 55");
}
END_TEST

static const struct {
    const char *options;
    const char *cause;
} refusals[] = {
    {"-o f.mp4", "FILE.gif"},
    {"-o f.gif --fps 60", "50"},
    {"-o f.gif --speed 0", "--speed"},
    {"-o f.gif --exposure 50ms", "40ms between frames"},
    {"-o f.gif --from 2s", "after their end at 1s"},
    {"-o f.gif --from end --to 500ms", "after their end at 500ms"},
    {"-o out/ --to 8760h", "limit of 30000 frames"},
    {"-o a.trace/", "a.trace/"},
};

START_TEST(a_refused_film_leaves_nothing)
{
    assert_contains(assert_status(shell("is31sim film a.trace %s", refusals[_i].options), 2).err, refusals[_i].cause);
    ck_assert_str_eq(shell("ls -A").out, "a.trace\n");
}
END_TEST

START_TEST(frames_wait_in_tmpdir)
{
    write_file("t.trace", "chip 3730\nW 60 01 01\n");
    assert_contains(assert_status(shell("TMPDIR=gone is31sim film t.trace -o f.gif"), 2).err, "frames in gone: ");
}
END_TEST

/* 80 ms at a tenth of the speed is 0.8 s: at 5 frames a second, the frames are 0 to 4. */
START_TEST(a_speed_is_written_as_for_view)
{
    write_file("t.trace", "chip 3730\nwait 80ms\n");
    ck_assert_str_eq(shell("is31sim film t.trace --speed 1/10 --fps 5 -o a/ && ls a | tail -1").out, "00004.png\n");
    ck_assert_str_eq(shell("is31sim film t.trace --speed 0.1x --fps 5 -o b/ && ls b | tail -1").out, "00004.png\n");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TESTS(tests, frames_wait_in_tmpdir, a_speed_is_written_as_for_view);
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, write_trace, NULL);
    ADD_TESTS(tests, a_gif_plays_back_as_the_pictures_of_frame,
              a_picture_that_outlasts_a_gifs_delay_field_keeps_its_time, numbered_pngs_replace_an_earlier_film,
              a_short_input_with_an_effect_is_filmed_for_longer, without_a_terminal_it_prints_a_few_frames,
              in_a_terminal_it_draws_over_the_last_frame);
    ADD_ROWS(tests, a_gif_holds_each_picture_once_for_its_time, timings);
    ADD_ROWS(tests, a_refused_film_leaves_nothing, refusals);
}
