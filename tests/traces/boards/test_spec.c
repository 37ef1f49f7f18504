/* --chip, --board and --power-on values, and the built-in boards. */
#include "tests/traces/boards/fixture.h"

static void add_chip(const char *spec)
{
    ck_assert_msg(board_add_chip_spec(board, spec, &error), "%s", error.text);
}

START_TEST(a_bare_chip_has_its_strap_at_gnd_and_every_led)
{
    add_chip("3737");
    ck_assert_uint_eq(board->chips[0].address, 0x50);
    ck_assert_uint_eq(board->chips[0].rext_ohms, 20000);
    ck_assert_uint_eq(board->chips[0].rate, 1000000);
    ck_assert_uint_eq(board->supply_mv, 0);
    ck_assert_uint_eq(board->led_count, 144);
    assert_led("SW3.CS7", "6,2 white");
}
END_TEST

START_TEST(settings_follow_commas_in_any_case_and_with_blanks)
{
    add_chip("IS31FL3731 @ 0X77, REXT=18k ,osc=-2.5%,color=ff8000,vcc=5V,vf=2.1,ambient=-10C,c_filt=1uF");
    ck_assert_uint_eq(board->chips[0].address, 0x77);
    ck_assert_uint_eq(board->chips[0].rext_ohms, 18000);
    ck_assert_uint_eq(board->chips[0].rate, 975000);
    ck_assert_uint_eq(board->supply_mv, 5000);
    ck_assert_int_eq(board->ambient_celsius, -10);
    ck_assert_uint_eq(board->filter_nanofarads, 1000);
    ck_assert_uint_eq(led_named("C1-1")->forward_mv, 2100);
    assert_led("C1-1", "0,0 #ff8000");
}
END_TEST

START_TEST(three_cs_lines_make_a_pixel)
{
    add_chip("3737,rgb=cs,vf=2V/3V/3.1V");
    assert_led("SW2.CS4", "1,1 red");
    assert_led("SW2.CS5", "1,1 green");
    assert_led("SW2.CS6", "1,1 blue");
    ck_assert_uint_eq(led_named("SW2.CS4")->forward_mv, 2000);
    ck_assert_uint_eq(led_named("SW2.CS6")->forward_mv, 3100);
}
END_TEST

START_TEST(three_sw_lines_make_a_pixel_in_the_order_given)
{
    add_chip("3737,rgb=sw,order=brg");
    assert_led("SW4.CS2", "1,1 blue");
    assert_led("SW5.CS2", "1,1 red");
    assert_led("SW6.CS2", "1,1 green");
}
END_TEST

static const struct {
    bool is_board;
    const char *spec;
    const char *cause;
} bad_specs[] = {
    {false, "", "there is no chip ''"},
    {false, "is31fl3799", "is31fl3737"},
    {false, "3731@0x50", "no strap gives"},
    {false, "3731@E8", "8-bit form of 0x74"},
    {false, "3731@", "not an address"},
    {false, "3731@0x174", "not an address"},
    {false, "3731,", "not a setting"},
    {false, "3731,rext", "NAME=VALUE"},
    {false, "3731,rext=0", "above zero"},
    {false, "3731,rext=4294987296", "out of range"},
    {false, "3731,osc=3", "+3%"},
    {false, "3731,osc=-429497%", "+3%"},
    {false, "3731,color=mauve", "not a colour"},
    {false, "3731,vcc=70V", "at most 10V"},
    {false, "3731,vf=2V/3V", "red, green and blue"},
    {false, "3731,vf=2V/3V/3V/3V", "red, green and blue"},
    {false, "3731,ambient=hot", "Celsius"},
    {false, "3737,rgb=yes", "write cs"},
    {false, "3737,rgb=cs,order=rrb", "not an order"},
    {false, "3737,order=bgr", "needs rgb="},
    {false, "3737,rgb=cs,color=red", "order="},
    {true, "adafruit", "adafruit-16x9"},
    {true, "adafruit-16x9@0x60", "no strap gives"},
    {true, "adafruit-16x9,rgb=cs", "not a setting"},
    {true, "adafruit-16x9,order=bgr", "no RGB LEDs"},
    {true, "pimoroni-led-shim,color=red", "only RGB LEDs"},
    {true, "pimoroni-micro-dot-phat@0x62", "0x64"},
    {true, "missing.json", "missing.json"},
};

START_TEST(a_bad_spec_is_refused_with_its_cause)
{
    const char *spec = bad_specs[_i].spec;
    ck_assert(bad_specs[_i].is_board ? !board_add_board_spec(board, spec, NULL, &error)
                                     : !board_add_chip_spec(board, spec, &error));
    assert_contains(error.text, bad_specs[_i].cause);
}
END_TEST

START_TEST(the_bus_has_one_supply)
{
    add_chip("3731,vcc=5V");
    add_chip("3737,vcc=5000mV");
    ck_assert(!board_add_chip_spec(board, "3730,vcc=3.3V", &error));
    assert_contains(error.text, "already 5V");
}
END_TEST

/* The sizes that the products are sold by. */
static const struct {
    const char *name;
    unsigned dies;
    unsigned width;
    unsigned height;
} products[] = {
    {"adafruit-13x9-rgb", 3 * 13 * 9, 13, 9},
    {"adafruit-16x9", 16 * 9, 16, 9},
    {"adafruit-charlie-bonnet", 16 * 8, 16, 8},
    {"adafruit-charliewing", 15 * 7, 15, 7},
    {"framework-led-matrix", 9 * 34, 9, 34},
    {"lumissil-3741-evb", 3 * 9 * 13, 9, 13},
    {"pimoroni-11x7", 11 * 7, 11, 7},
    {"pimoroni-5x5-rgb", 3 * 5 * 5, 5, 5},
    {"pimoroni-keybow-2040", 3 * 4 * 4, 4, 4},
    {"pimoroni-led-shim", 3 * 28, 28, 1},
    {"pimoroni-ltp305", 2 * (5 * 7 + 1), 5 + 1 + 5, 8},
    {"pimoroni-micro-dot-phat", 6 * (5 * 7 + 1), 5 * 8 + 5, 8},
    {"pimoroni-scroll-phat", 11 * 5, 11, 5},
    {"pimoroni-scroll-phat-hd", 17 * 7, 17, 7},
};

START_TEST(a_built_in_board_has_its_products_size)
{
    ck_assert_str_eq(builtin_board_name((size_t)_i), products[_i].name);
    ck_assert_ptr_null(builtin_board_name(COUNT_OF(products)));
    add_board(products[_i].name);
    ck_assert_str_eq(board->name, products[_i].name);
    ck_assert_uint_eq(board->led_count, products[_i].dies);
    uint64_t right = 0;
    uint64_t bottom = 0;
    for (size_t i = 0; i < board->led_count; i++) {
        right = later(right, (uint64_t)board->leds[i].x);
        bottom = later(bottom, (uint64_t)board->leds[i].y);
    }
    ck_assert_uint_eq(right + 1, products[_i].width);
    ck_assert_uint_eq(bottom + 1, products[_i].height);
}
END_TEST

/* From each vendor's driver: the register that it writes for a pixel, turned into pins by the datasheet's map. */
static const struct {
    const char *board;
    const char *led;
    const char *place;
} corners[] = {
    {"adafruit-13x9-rgb", "SW9.CS3", "0,0 red"},      /* byte 242 */
    {"adafruit-13x9-rgb", "SW9.CS6", "1,0 blue"},     /* 245: odd columns have another order */
    {"adafruit-13x9-rgb", "SW7.CS37", "12,8 green"},  /* 330 */
    {"lumissil-3741-evb", "SW1.CS39", "0,0 red"},     /* 278 */
    {"lumissil-3741-evb", "SW9.CS1", "8,12 blue"},    /* 240 */
    {"framework-led-matrix", "SW1.CS1", "8,0 white"}, /* the firmware's x counts from the right */
    {"framework-led-matrix", "SW8.CS35", "0,33 white"},
    {"pimoroni-ltp305", "M2.C1.R2", "0,1 red"}, /* the left digit is sent by columns, and the right by rows */
    {"pimoroni-ltp305", "M1.C1.R2", "7,0 red"},
};

START_TEST(a_built_in_board_is_wired_as_its_driver_has_it)
{
    add_board(corners[_i].board);
    assert_led(corners[_i].led, corners[_i].place);
}
END_TEST

START_TEST(boards_and_chips_stand_side_by_side)
{
    add_board("adafruit-16x9");
    add_board("Adafruit-16x9@0x75,color=red,rext=25k");
    add_chip("3737");
    assert_led("74:C1-1", "0,0 white");
    assert_led("75:C1-1", "17,0 red");
    assert_led("50:SW1.CS1", "34,0 white");
    ck_assert_uint_eq(board->chips[0].rext_ohms, 20000);
    ck_assert_uint_eq(board->chips[1].rext_ohms, 25000);
    ck_assert(!board_add_board_spec(board, "pimoroni-11x7", NULL, &error));
    assert_contains(error.text, "two chips have the address 0x75");
}
END_TEST

START_TEST(an_address_moves_all_of_a_boards_chips)
{
    add_board("pimoroni-micro-dot-phat@60");
    assert_led("62:M2.C1.R1", "0,0 red");
    assert_led("60:M2.C1.R1", "32,0 red");
}
END_TEST

START_TEST(power_on_takes_three_fills_and_a_seed)
{
    struct power_on power_on;
    ck_assert(power_on_parse("Ones", &power_on, &error));
    ck_assert_int_eq(power_on.fill, POWER_ON_ONES);
    ck_assert(power_on_parse("random:4294967295", &power_on, &error));
    ck_assert_int_eq(power_on.fill, POWER_ON_RANDOM);
    ck_assert_uint_eq(power_on.seed, UINT32_MAX);
    static const char *const bad[] = {"", "one", "random:", "random:-1", "random:4294967296", "zero:1"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert_msg(!power_on_parse(bad[i], &power_on, &error), "%s", bad[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, create_board, destroy_board);
    ADD_TESTS(tests, a_bare_chip_has_its_strap_at_gnd_and_every_led, settings_follow_commas_in_any_case_and_with_blanks,
              three_cs_lines_make_a_pixel, three_sw_lines_make_a_pixel_in_the_order_given, the_bus_has_one_supply,
              boards_and_chips_stand_side_by_side, an_address_moves_all_of_a_boards_chips,
              power_on_takes_three_fills_and_a_seed);
    ADD_ROWS(tests, a_bad_spec_is_refused_with_its_cause, bad_specs);
    ADD_ROWS(tests, a_built_in_board_is_wired_as_its_driver_has_it, corners);
    ADD_ROWS(tests, a_built_in_board_has_its_products_size, products);
}
