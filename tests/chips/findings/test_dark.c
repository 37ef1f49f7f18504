/* A display that stays dark, in whole or in part, gets a finding with its cause. Each rule is tried on every chip. */
#include "tests/chips/findings/parts.h"

START_TEST(an_addressed_chip_that_never_lights_is_never_passed_in_silence)
{
    const struct test_part *part = &parts[_i];
    use_chips(part->name);
    playf("W %02X", part->address);
    assert_findings("all-dark");

    use_running(part);
    send_pwm(part, 0, "00*%u", part->pwm_count);
    assert_contains(message_of("all-dark"), part->first_led);
    assert_contains(message_of("all-dark"), part->has_enables ? "held dark by PWM" : "held dark by data bit");
    assert_lacks(message_of("all-dark"), "shutdown");

    use_running(part);
    send_pwm(part, 0, "01");
    assert_that(!finding_of("all-dark") && !finding_of("never-lit"), "one lit LED is enough");

    use_chips(part->name);
    assert_findings("no-traffic");
    assert_that(!finding_of("all-dark"), "no-traffic has said it all");
}
END_TEST

START_TEST(a_chip_that_is_asked_for_light_and_never_woken_is_a_warning)
{
    const struct test_part *part = &parts[_i];
    use_chips(part->name);
    play(part->sleep, part->clear, part->enable);
    assert_findings(part->has_enables ? "never-lit" : "all-dark");
    assert_contains(message_of(part->has_enables ? "never-lit" : "all-dark"), "software shutdown");

    use_chips(part->name);
    play(part->sleep, part->clear);
    send_pwm(part, 0, "00");
    assert_findings("all-dark");
    send_pwm(part, 0, "01");
    assert_contains(message_of("never-lit"), "software shutdown");

    /* Once it has been awake, enabled LEDs with no brightness are a blank picture. */
    use_running(part);
    play(part->sleep);
    assert_that(finding_of("all-dark") && !finding_of("never-lit"), "a blank picture is no mistake");
}
END_TEST

START_TEST(never_lit_tells_of_a_page_that_was_never_reached)
{
    use_chips("3731");
    play("W 74 00 FD 0B", "W 74 00 0A 01");
    assert_contains(message_of("never-lit"), "page B was never selected (FDh arrives as data, behind a spare 00h)");
    use_chips("3731");
    play("W 74 00 01", "W 74 FD 0B");
    assert_lacks(message_of("never-lit"), "never selected");
}
END_TEST

START_TEST(brightness_sent_after_the_light_went_out_is_noted)
{
    const struct test_part *part = &parts[_i];
    use_running(part);
    send_pwm(part, 0, "81");
    play(part->sleep);
    const uint32_t cause = last_line();
    assert_that(!finding_of("ends-dark"), "a shutdown at the end is meant");
    send_pwm(part, 0, "41");
    assert_that(finding_of("ends-dark") && finding_of("ends-dark")->line == cause, "it must blame the shutdown");

    use_running(part);
    send_pwm(part, 0, "81");
    play(part->sleep);
    send_pwm(part, 0, "41");
    play(part->wake);
    assert_that(!finding_of("ends-dark"), "a picture may be drawn in shutdown");
}
END_TEST

START_TEST(a_flash_too_brief_to_see_is_noted)
{
    static const struct {
        const char *script;
        bool is_noted;
    } endings[] = {{"wait 9.9ms; pin SDB 0; wait 100ms", true},
                   {"wait 10ms; pin SDB 0; wait 100ms", false},
                   {"wait 9.9ms; pin SDB 0; wait 99ms", false}};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        use_running(&parts[_i]);
        send_pwm(&parts[_i], 0, "81");
        play(endings[i].script);
        assert_that((finding_of("ends-dark") != NULL) == endings[i].is_noted, "%s", endings[i].script);
    }
}
END_TEST

START_TEST(pictures_drawn_behind_a_blank_frame_that_stays_are_noted)
{
    use_running(&parts[1]);
    play("W 74 FD 00; W 74 24 80*144; wait 1s; W 74 24 00*144; W 74 FD 01; W 74 00 FF*18 00*18 40*144");
    assert_that(!finding_of("ends-dark"), "it may be about to be shown");
    play("wait 100ms; W 74 24 50*144");
    assert_contains(message_of("ends-dark"), "frame 1 is shown, but its brightness is in frame 2");
}
END_TEST

/* Each would light the LED, if there were a sound, or a supply above the LED's knee. */
START_TEST(an_effect_that_cannot_give_light_does_not_count_as_light)
{
    use_chips("3731");
    play("W 74 00 00*180; W 74 FD 01; W 74 00 FF*18 00*18 FF*144; W 74 FD 0B; W 74 00 10; W 74 0A 01; wait 1s");
    assert_that(finding_of("never-lit"), "audio frame play stays on frame 1");
    use_chips("3733,vcc=2.7V,vf=4V");
    play(parts[2].enable, "W 50 FE C5; W 50 FD 02; W 50 00 01", parts[2].wake, "W 50 00 03; W 50 0E 00; wait 300ms");
    assert_contains(message_of("all-dark"), "supply");
}
END_TEST

START_TEST(a_driver_that_misses_a_brown_out_is_noted)
{
    use_running(&parts[2]);
    send_pwm(&parts[2], 0, "80");
    play("power dip");
    send_pwm(&parts[2], 0, "80");
    assert_contains(message_of("ends-dark"), "software shutdown (shut down, since the reset)");
}
END_TEST

/* A PWM of n gives n / 256 of the full level, which is in inverse proportion to the resistor. */
static const struct {
    size_t part;
    const char *chip;
    unsigned least_visible; /* the first PWM that gives 1 uA */
} dim_chips[] = {
    {1, "3731,rext=2000k", 8},  /* 0.1257 uA a step */
    {2, "3733,rext=2000k", 8},  /* 0.1282 */
    {3, "3733b,rext=2000k", 8}, /* the same */
    {4, "3736,rext=2000k", 8},  {5, "3737,rext=2000k", 8},
    {6, "3737b,rext=2000k", 8}, {7, "3738,rext=2000k", 8}, /* in one cell */
    {8, "3741,rext=1000k", 7},                             /* 0.1466 */
    {9, "3743a,rext=1000k", 9},                            /* 0.1169 */
    {10, "3751,rext=65k", 10},                             /* 0.1063, of 4096 steps */
};

START_TEST(light_too_dim_to_see_is_noted)
{
    const struct test_part *part = &parts[dim_chips[_i].part];
    for (unsigned brightest = dim_chips[_i].least_visible - 1; brightest <= dim_chips[_i].least_visible; brightest++) {
        use_chips(dim_chips[_i].chip);
        play(part->clear, part->enable, part->wake);
        send_pwm(part, 0, "01");
        send_pwm(part, 0, "%02X", brightest);
        send_pwm(part, 0, "00");
        assert_that((finding_of("too-dim") != NULL) == (brightest < dim_chips[_i].least_visible), "at %u", brightest);
    }
}
END_TEST

START_TEST(a_burst_that_ends_one_short_names_the_led)
{
    const struct test_part *part = &parts[_i];
    use_running(part);
    send_pwm(part, 0, "03*%u", part->pwm_count);
    play(part->rest);
    assert_that(!finding_of("never-written"), "the picture is whole");

    use_running(part);
    send_pwm(part, 0, "03*%u", part->pwm_count - 1);
    play(part->rest);
    assert_contains(message_of("never-written"), part->last_led);
    assert_contains(message_of("never-written"), "ends one short");
}
END_TEST

START_TEST(a_picture_with_a_part_missing_is_noted_and_a_few_status_leds_are_not)
{
    const struct test_part *part = &parts[_i];
    use_running(part);
    send_pwm(part, 0, "03*%u", part->pwm_count * 5 / 6 / 2 * 2);
    play(part->rest);
    assert_contains(message_of("never-written"), "was never written");
    assert_lacks(message_of("never-written"), "one short");

    use_running(part);
    send_pwm(part, 0, "03*%u", part->pwm_count / 3);
    assert_that(!finding_of("never-written"), "a third of the LEDs is no picture");
}
END_TEST

START_TEST(leds_that_the_driver_leaves_out_on_purpose_need_no_brightness)
{
    use_chips("3733");
    play("W 50 00 FF*20", parts[2].wake);
    send_pwm(&parts[2], 0, "40*160");
    assert_findings("");
    use_running(&parts[8]);
    play("W 30 00 31");
    send_pwm(&parts[8], 0, "40*180");
    play("W 30 FE C5; W 30 FD 01; W 30 5A 40*54");
    assert_findings("");
}
END_TEST

START_TEST(brightness_for_an_unfitted_led_is_noted_unless_it_pads)
{
    const struct test_part *part = &parts[_i];
    use_chip_without(part->name, part->first_led);
    play(part->clear, part->enable, part->wake);
    send_pwm(part, 0, "00 00 02");
    send_pwm(part, 0, "03*%u", part->pwm_count);
    assert_that(!finding_of("unfitted-write"), "zeros and a fill are padding");
    send_pwm(part, 0, "03");
    assert_contains(message_of("unfitted-write"), part->first_led);
}
END_TEST

static const struct {
    const char *chip, *script, *extent;
} noises[] = {
    /* After the wait, the select takes 29 bits of 2.5 us, and the burst of 146 bytes 1316. */
    {"3731", "W 74 00 03 00*35; W 74 FD 0B; W 74 0A 01; wait 10ms; W 74 FD 00; W 74 24 00 00 00*142",
     "on 2 LEDs, for 13.36ms"},
    {"3737", "W 50 FE C5; W 50 FD 03; W 50 00 01 FF; W 50 FE C5; W 50 FD 00; W 50 00 01; wait 1s",
     "on 1 LED, for 1s, until the input ends"},
    {"3737",
     "W 50 FE C5; W 50 FD 03; W 50 00 01 FF; W 50 FE C5; W 50 FD 00; W 50 00 01; W 50 02 03; wait 2s; pin SDB 0; wait "
     "1s",
     "on 3 LEDs, for 2s"},
};

START_TEST(uninitialized_says_on_how_many_leds_and_for_how_long)
{
    use_chips(noises[_i].chip);
    play(noises[_i].script);
    assert_that(rig_findings()->count == 1, "it must be reported as it starts");
    assert_contains(message_of("uninitialized"), noises[_i].extent);
    assert_that(rig_findings()->entries[0].count == 1, "a revision is no repeat");
}
END_TEST

static void play_at_random(const struct test_part *part, uint64_t *seed)
{
    static const unsigned values[] = {0x00, 0x00, 0x01, 0x10, 0x1F, 0x80};
    const char *const settings[] = {part->enable, part->wake,  part->wake,  part->sleep,
                                    part->clear,  "pin SDB 0", "pin SDB 1", "pin SDB 1"};
    if (random_below(seed, 6) == 0) {
        play(settings[random_below(seed, COUNT_OF(settings))]);
    } else {
        send_pwm(part, random_below(seed, 8), "%02X", values[random_below(seed, COUNT_OF(values))]);
    }
}

/* The simulation looks at the LEDs only when it must. This looks after every step. */
START_TEST(the_count_of_lit_leds_misses_none)
{
    for (uint64_t round = 1; round <= 40; round++) {
        uint64_t seed = round;
        bool was_lit[CHIP_MAX_CHANNELS] = {0};
        unsigned count = 0;
        use_running(&parts[_i]);
        for (int step = 0; step < 30; step++) {
            uint32_t levels[CHIP_MAX_CHANNELS] = {0};
            play_at_random(&parts[_i], &seed);
            sim_levels(rig_sim(), levels);
            for (size_t led = 0; led < CHIP_MAX_CHANNELS; led++) {
                count += levels[led] && !was_lit[led];
                was_lit[led] |= levels[led] > 0;
            }
            assert_that(sim_figures(rig_sim(), 0).lit_leds == count, "round %u", (unsigned)round);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, an_addressed_chip_that_never_lights_is_never_passed_in_silence, parts);
    ADD_ROWS(tests, a_chip_that_is_asked_for_light_and_never_woken_is_a_warning, parts);
    ADD_ROWS(tests, brightness_sent_after_the_light_went_out_is_noted, parts);
    ADD_ROWS(tests, a_flash_too_brief_to_see_is_noted, parts);
    ADD_TESTS(tests, pictures_drawn_behind_a_blank_frame_that_stays_are_noted,
              an_effect_that_cannot_give_light_does_not_count_as_light);
    ADD_ROWS(tests, light_too_dim_to_see_is_noted, dim_chips);
    ADD_ROWS(tests, a_burst_that_ends_one_short_names_the_led, parts);
    ADD_ROWS(tests, a_picture_with_a_part_missing_is_noted_and_a_few_status_leds_are_not, parts);
    ADD_ROWS(tests, brightness_for_an_unfitted_led_is_noted_unless_it_pads, parts);
    ADD_ROWS(tests, uninitialized_says_on_how_many_leds_and_for_how_long, noises);
    ADD_ROWS(tests, the_count_of_lit_leds_misses_none, parts);
    ADD_TESTS(tests, never_lit_tells_of_a_page_that_was_never_reached, a_driver_that_misses_a_brown_out_is_noted,
              leds_that_the_driver_leaves_out_on_purpose_need_no_brightness);
}
