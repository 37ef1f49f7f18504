#include "tests/support/shell.h"
#include "traces/io/json_file.h"

#include <png.h>

/* A 3730 at 40 mA gives 40 x 32 / (33 x 8) = 4.848485 mA. C1 is lit at once, and C2 as well after 10 ms. */
static void write_trace(void)
{
    write_file("a.trace", "chip is31fl3730\nW 60 01 01\nW 60 0C 00\n@10ms W 60 02 02\nW 60 0C 00\nwait 1ms\n");
}

static const char *frame(const char *options)
{
    return assert_status(shell("is31sim frame a.trace %s", options), 0).out;
}

START_TEST(csv_has_a_row_for_every_fitted_led)
{
    const char *csv = frame("--format csv");
    ck_assert_ptr_nonnull(text_after_nocase(csv, "chip,led,x,y,color,current_ua\n"));
    assert_contains(csv, "\n0x60,M1.C1.R1,0,0,white,4848.485\n");
    assert_contains(csv, "\n0x60,M1.C1.R2,0,1,white,0.000\n");
    ck_assert_str_eq(frame("--format csv | wc -l"), "165\n");
    ck_assert_str_eq(frame("--format csv --board pimoroni-scroll-phat | wc -l"), "56\n");
}
END_TEST

START_TEST(at_picks_the_moment)
{
    assert_contains(frame("--at 0s"), "at 0s: 0 of 164 LEDs lit\n");
    assert_contains(frame("--at 5ms"), "at 5ms: 1 of 164 LEDs lit, brightest 4.848mA\n");
    assert_contains(frame(""), ": 2 of 164");
    assert_contains(frame("--at end+1h"), "at 3600s: 2 of 164");
    assert_contains(frame("--at 8760h"), ": 2 of 164");
}
END_TEST

/* Slots of 33 us run from time 0, so C1 has the one from 3960 us, and C2 the next. */
START_TEST(a_short_exposure_shows_one_scan_line)
{
    assert_contains(frame("--at 3965us --exposure 10us --format csv"), "M1.C1.R1,0,0,white,40000.000");
    assert_contains(frame("--at 3995us --exposure 10us"), "over 10us: 0 of 164");
    assert_contains(frame("--exposure 264us --format csv"), "M1.C2.R2,1,1,white,4848.485");
}
END_TEST

START_TEST(an_exposure_takes_in_later_traffic_and_outlasts_an_expect)
{
    assert_status(shell("sed -i '3a @9.5ms expect M1.C1.R1 on over 264us' a.trace"), 0);
    const char *csv = frame("--at 9ms --exposure 2640us --format csv");
    assert_contains(csv, "M1.C1.R1,0,0,white,4848.485");
    /* C2's slots start at 33 us + n x 264 us. Five lie between its update at 10.145 ms and 11.64 ms. */
    assert_contains(csv, "M1.C2.R2,1,1,white,2424.242");
}
END_TEST

START_TEST(the_extension_chooses_the_format)
{
    ck_assert_str_eq(frame("--at 5ms -o f.JSON"), "");
    struct error error;
    struct json_document *document = json_load("f.JSON", &error);
    ck_assert_msg(document && json_check_version(document, 1, &error), "%s", error.text);
    const cJSON *leds = cJSON_GetObjectItem(json_root(document), "leds");
    ck_assert_int_eq(cJSON_GetObjectItem(json_root(document), "time_ns")->valueint, 5000000);
    ck_assert_int_eq(cJSON_GetArraySize(leds), 164);
    ck_assert_str_eq(cJSON_GetObjectItem(leds->child, "led")->valuestring, "M1.C1.R1");
    ck_assert_double_eq(cJSON_GetObjectItem(leds->child, "current_ua")->valuedouble, 4848.485);
    json_destroy(document);

    frame("-o f.dat --format csv");
    assert_contains(read_file("f.dat", NULL), "current_ua\n");
}
END_TEST

START_TEST(a_png_has_the_size_and_the_colour)
{
    write_file("a.trace", "board pimoroni-scroll-phat,color=blue\nW 60 00 03\nW 60 06 04 00*5 00\n");
    frame("-o f.png --size 200x100");
    png_image png = {.version = PNG_IMAGE_VERSION};
    static uint8_t pixels[100][200][3];
    ck_assert(png_image_begin_read_from_file(&png, "f.png"));
    ck_assert(png.width == 200 && png.height == 100 && png.format == PNG_FORMAT_RGB);
    ck_assert(png_image_finish_read(&png, NULL, pixels, 0, NULL));
    const uint8_t *middle = pixels[50][100];
    ck_assert(middle[2] > 240 && middle[0] < 160 && middle[1] < 160);
    ck_assert_int_lt(pixels[50][40][2], 48);
}
END_TEST

START_TEST(plain_text_shows_brightness_and_hue)
{
    write_file("a.trace", "chip is31fl3733,rgb=cs\nW 50 00 FF*24\nW 50 FE C5\nW 50 FD 01\n"
                          "W 50 00 FF 00 00  00 33 33  00 00 00  00 00 01\nW 50 FE C5\nW 50 FD 03\nW 50 00 01 FF\n");
    /* A fifth of the light is 124 of 255 in sRGB: the fifth of nine steps. */
    ck_assert_ptr_nonnull(text_after_nocase(frame(""), "R9 C5  . B1  .  .\n"));
    ck_assert_ptr_nonnull(text_after_nocase(frame("--gain 5"), "R9 C9  . B2  .  .\n"));
    assert_lacks(frame(""), "\033");
}
END_TEST

static const struct {
    const char *environment;
    const char *shown;
    const char *not_shown;
} terminals[] = {
    {"COLORTERM=truecolor LC_ALL=C.UTF-8", "\033[38;2;255;255;255m\u25CF", "38;5;"},
    {"COLORTERM= LC_ALL=C", "\033[38;5;231m@", "38;2;"},
    {"NO_COLOR=1", "9 . . ", "\033"},
    {"TERM=dumb", "9 . . ", "\033"},
};

START_TEST(a_terminal_gets_the_colour_that_it_has)
{
    const char *out = assert_status(shell("script -qec 'TERM=xterm NO_COLOR= %s is31sim frame a.trace' /dev/null",
                                          terminals[_i].environment),
                                    0)
                          .out;
    assert_contains(out, terminals[_i].shown);
    assert_lacks(out, terminals[_i].not_shown);
}
END_TEST

static const struct {
    const char *options;
    const char *cause;
} refusals[] = {
    {"--format gif", "the formats are"},    {"-o f.jpg", "give --format"},
    {"--exposure 0s", "from 1ns to 3600s"}, {"--exposure 2h", "from 1ns to 3600s"},
    {"--size 9000", "1 to 8192"},           {"--size 10x", "as 640 or 640x360"},
    {"--gain nan", "give a number"},        {"--at end+876000h", "limit"},
    {"-o missing/f.png", "missing/f.png"},  {"-o ./a.trace --format text", "would replace an input"},
    {"-o /dev/full", "No space"},           {"--format png -o /dev/full", "No space"},
};

START_TEST(bad_usage_is_refused_with_its_cause)
{
    assert_contains(assert_status(shell("is31sim frame a.trace %s", refusals[_i].options), 2).err, refusals[_i].cause);
}
END_TEST

START_TEST(a_bad_line_after_the_moment_leaves_the_old_file)
{
    write_file("f.csv", "old");
    assert_contains(assert_status(shell("echo nonsense >>a.trace; is31sim frame a.trace --at 1ms -o f.csv"), 2).err,
                    "a.trace:7:");
    ck_assert_str_eq(read_file("f.csv", NULL), "old");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, write_trace, NULL);
    ADD_TESTS(tests, csv_has_a_row_for_every_fitted_led, at_picks_the_moment, a_short_exposure_shows_one_scan_line,
              an_exposure_takes_in_later_traffic_and_outlasts_an_expect, the_extension_chooses_the_format,
              a_png_has_the_size_and_the_colour, plain_text_shows_brightness_and_hue,
              a_bad_line_after_the_moment_leaves_the_old_file);
    ADD_ROWS(tests, a_terminal_gets_the_colour_that_it_has, terminals);
    ADD_ROWS(tests, bad_usage_is_refused_with_its_cause, refusals);
}
