/* Boards, the names of their LEDs, and what every chip's descriptor must keep to. */
#include "chips/catalogue.h"
#include "tests/support/rig/rig.h"

static const char *const selections[][2] = {
    {"55:sw3.cs7", "55:SW3.CS7"},
    {"0x50:SW1.CS1", "50:SW1.CS1"},
    {"C9-16", "74:C9-16"},
    {"1,2", "50:SW3.CS4 50:SW3.CS5 50:SW3.CS6"},
    {"1,2:GREEN", "50:SW3.CS5"},
    {"5,0", "55:SW1.CS1"},
    {"SW1.CS1", "several chips"},
    {"51:SW1.CS1", "address of a chip"},
    {"50:SW13.CS1", "has SW1.CS1 to SW12.CS12"},
    {"4,0", "no LED at 4,0"},
    {"1,x", "not a position"},
};

START_TEST(a_name_gives_its_leds_or_the_cause)
{
    use_chips("3737@0x50,rgb=cs", "3737@0x55", "3731");
    const struct board *board = sim_board(rig_sim());
    struct selection selection;
    struct error result = {""};
    if (board_select(board, selections[_i][0], &selection, &result)) {
        for (size_t i = 0; i < selection.count; i++) {
            text_append(result.text, sizeof result.text, "%s%s", i ? " " : "",
                        board_led_label(board, (size_t)selection.items[i].led).text);
        }
        assert_that(strcmp(result.text, selections[_i][1]) == 0, "%s", result.text);
    } else {
        assert_contains(result.text, selections[_i][1]);
    }
}
END_TEST

static const struct {
    const char *type;
    uint8_t address;
    uint32_t rext_ohms;
    uint32_t rate;
    const char *cause;
} bad_chips[] = {
    {"3737", 0x51, 0, RATE_TYPICAL, "0x50, 0x55, 0x5A, 0x5F"},
    {"3737", 0xAA, 0, RATE_TYPICAL, "8-bit form of 0x55"},
    {"3733", 0x50, 0, RATE_TYPICAL, "two chips"},
    {"3730", 0x60, 20000, RATE_TYPICAL, "no external resistor"},
    {"3731", 0x74, 20, RATE_TYPICAL, "from 1k"},
    {"3731", 0x74, 0, 2 * RATE_TYPICAL, "within 50%"},
};

START_TEST(an_impossible_chip_is_refused)
{
    struct error error = {""};
    struct board *board = board_create(&chip_catalogue);
    ck_assert(board_add_chip(board, catalogue_find(&chip_catalogue, "IS31FL3737"), 0x50, 0, RATE_TYPICAL, &error));
    ck_assert(!board_add_chip(board, catalogue_find(&chip_catalogue, bad_chips[_i].type), bad_chips[_i].address,
                              bad_chips[_i].rext_ohms, bad_chips[_i].rate, &error));
    assert_contains(error.text, bad_chips[_i].cause);
    board_destroy(board);
}
END_TEST

/* Each lights the first LED fully, in the power-on scan mode. */
static const char *const full_light[][2] = {
    {"3730", "W 60 01 01; W 60 0C 00"},
    {"3731,rext=30k", "W 74 00 01 00*35 FF; W 74 FD 0B; W 74 0A 01"},
    {"3737", "W 50 00 01; W 50 FE C5; W 50 FD 01; W 50 00 FF; W 50 FE C5; W 50 FD 03; W 50 00 01 FF"},
    {"3738", "W 50 00 FF*4; W 50 FE C5; W 50 FD 01; W 50 00 FF*32; W 50 FE C5; W 50 FD 03; W 50 00 01 FF"},
    {"3741", "W 30 00 FF; W 30 FE C5; W 30 FD 02; W 30 00 FF; W 30 FE C5; W 30 FD 04; W 30 00 01 FF"},
    {"3751", "W 5C 00 FF 0F; W 5C 90 0F; W 5C C0 01"},
};

START_TEST(the_scale_of_pictures_is_a_fully_lit_led)
{
    use_chips(full_light[_i][0]);
    play(full_light[_i][1]);
    const struct chip_setup *chip = &sim_board(rig_sim())->chips[0];
    assert_level(chip->channels[0].name, chip_full_level(chip) / 1e6);
}
END_TEST

static void check_type(const struct chip_type *type)
{
    bool has_brightness[CHIP_MAX_CHANNELS] = {false};
    const struct register_table *table = &type->registers;
    for (const struct register_range *range = table->ranges; range < table->ranges + table->range_count; range++) {
        for (unsigned reg = range->first; reg <= range->last; reg++) {
            uint16_t channels[REGISTER_MAX_CHANNELS];
            const size_t count = type->register_channels(type, range->page, (uint8_t)reg, channels);
            assert_that(register_find(table, range->page, (uint8_t)reg) == range, "%s: %02Xh twice", type->name, reg);
            for (size_t i = 0; i < count; i++) {
                has_brightness[channels[i]] |= range->role == ROLE_BRIGHTNESS;
            }
        }
    }
    for (uint16_t channel = 0; channel < type->channel_count; channel++) {
        const struct channel_info info = type->channel(type, channel);
        assert_that(has_brightness[channel], "%s: no register lights %s", type->name, info.name);
        assert_that(info.anode_pin != info.cathode_pin &&
                        later(info.anode_pin, info.cathode_pin) < type->matrix_pin_count,
                    "%s: the pins of %s", type->name, info.name);
    }
}

START_TEST(every_channel_has_two_pins_and_a_brightness_register)
{
    for (size_t i = 0; i < chip_catalogue.count; i++) {
        check_type(chip_catalogue.types[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_name_gives_its_leds_or_the_cause, selections);
    ADD_ROWS(tests, an_impossible_chip_is_refused, bad_chips);
    ADD_ROWS(tests, the_scale_of_pictures_is_a_fully_lit_led, full_light);
    ADD_TESTS(tests, every_channel_has_two_pins_and_a_brightness_register);
}
