/* What `is31sim qmk` finds in keyboards that were spoilt on purpose, and what it leaves alone. */
#include "tests/frontend/live/keyboard/scratch_tree.h"

#define DRIVER "../../../drivers/led/issi/is31fl3733.c"

struct change {
    const char *keyboard;
    const char *command;
    const char *expected[2];
};

static void assert_outcome(const struct change *change, int status)
{
    const struct outcome outcome = assert_status(check_changed(change->keyboard, change->command), status);
    for (size_t i = 0; i < COUNT_OF(change->expected) && change->expected[i]; i++) {
        assert_contains(status == 2 ? outcome.err : outcome.out, change->expected[i]);
    }
}

/* A flush of the tree's 3733 driver is two transfers of 29 bits and one of 2 + 9 x 194: 1,806 bit times a chip.
 * That of its 3731 driver is 2 + 9 x 182. */
static const struct change sound[] = {
    {"pad",
     "true",
     {"example/pad: 5 RGB LEDs on IS31FL3733 at 0x50; atmega32u4, bus at 400kHz (QMK's default)\n"
      "example/pad: lit 15 channels in turn; a flush holds the bus for 4.515ms\n"
      "example/pad: no findings\n"}},
    {"split",
     "true",
     {"left half: lit 2 channels in turn; a flush holds the bus for 4.1ms", "right half: lit 2 channels"}},
    /* The right half is wired as the left, and QMK's own subtraction finds its entries. */
    {"split", "sed -i '5d; /led_index/d' split.c", {"right half: lit 2 channels", "no findings"}},
    {"pad",
     "sed -i 's/\"features\"/development_board: bluepill\\n&/' keyboard.json && sed -i /processor/d ../info.json",
     {"STM32F103, bus at 100kHz (QMK's default)", "holds the bus for 18.06ms"}},
    /* 48 MHz / (4 x 48), and 250 ns more a period. */
    {"pad",
     "echo 'MCU = STM32F072' > rules.mk && printf '#define I2C1_TIMINGR_%s\\n' 'PRESC 3' 'SCLH 15' 'SCLL 31' >> "
     "config.h",
     {"bus at 235.3kHz (estimated from I2C1_TIMINGR)"}},
    {"pad", "echo '#define F_SCL 200000UL' > post_config.h", {"bus at 200kHz (F_SCL)", "holds the bus for 9.03ms"}},
    {"pad", "echo '#define IS31FL3733_PWM_FREQUENCY 2' >> config.h", {"IS31FL3733B at 0x50", "no findings"}},
    {"pad", "sed -i 's/{112, 64}/{255, 255}/' pad.c", {"left out: 1 at 255,255", "lit 12 channels"}},
    {"pad",
     "sed -i '7s/.*/{0, SW1_CS3, SW2_CS3, SW3_CS3},/; s/{56, 64}/{224, 32}/' pad.c",
     {"lit 12 channels"}}, /* listed twice */
    /* Neighbours share an LED, and there is no other for them. */
    {"pad", "sed -i 's/{3, NO_LED, NO_LED}/{0, 0, 0}/; s/4, 4, 4, 4, 2/4, 4, 4, 2, 2/' pad.c", {"no findings"}},
    {"pad",
     "sed -i '1a #include <avr/io.h>\\n#include <ch.h>' pad.c",
     {"pad/pad.c: note: this file does not build on the host (it needs avr/io.h)", "lit 15 channels"}},
    {"pad", "echo 'void matrix_init_kb(void) { DDRB = 1; }' >> pad.c", {"'DDRB'", "[tables-only]"}},
    {"pad",
     "echo 'bool rgb_matrix_indicators_kb(void) { return audio_is_on(); }' >> pad.c",
     {"audio_is_on", "[tables-only]"}},
    /* Cutting out the tables must keep the keyboard's enums, and its way of counting the right half. */
    {"split",
     "sed -i '1a #include <hal.h>\\nenum { LAST = C9_16 };' split.c && sed -i 's/0, C9_16/0, LAST/' split.c",
     {"split: 1 note\n"}},
    {"pad",
     "mv pad.c leds.c && printf 'SRC += matrix.c \\\\\\r\\n  leds.c # tables\\r\\n' > rules.mk",
     {"lit 15 channels"}},
    {"pad",
     "printf 'RGB_MATRIX_DRIVER = custom\\nSRC += is31fl3733.c\\n' > rules.mk && echo '#define IS31FL3733_LED_COUNT 4' "
     ">> config.h && "
     "sed -i '8d; 1a #include \"is31fl3733.h\"' pad.c",
     {"left out: 1 beyond the chip's table", "lit 12 channels"}},
};

START_TEST(a_sound_keyboard_passes)
{
    assert_outcome(&sound[_i], 0);
}
END_TEST

static const struct change faulty[] = {
    {"pad",
     "sed -i '7s/.*/{0, SW1_CS3, SW2_CS3, SW3_CS3},/' pad.c",
     {"pad.c:7: warning: LED 3 has all three channels of LED 2 (line 6)", "pad: 1 warning\n"}},
    {"pad",
     "sed -i 's/SW6_CS1/SW2_CS2/' pad.c",
     {EXAMPLE "/pad/pad.c:7: warning: 50:SW2.CS2 is both LED 3's blue and LED 1's green (line 5)",
      "[channel-reused]\n"}},
    {"pad",
     "sed -i 's/{0, SW4/{1, SW4/; s/SW2_CS2/0xC0/' pad.c",
     {"pad.c:7: warning: LED 3 is on the chip with index 1, but IS31FL3733_I2C_ADDRESS_2 is not defined [bad-channel]",
      "pad.c:5: warning: LED 1's green is 0xC0, which is no channel"}},
    {"pad",
     "sed -i 8d pad.c",
     {"pad.c:7: warning: g_is31fl3733_leds has 4 entries, but the LED count is 5", "[led-count]"}},
    {"pad",
     "echo '#define RGB_MATRIX_LED_COUNT 4' >> config.h",
     {"pad.c:8: warning: g_is31fl3733_leds has 5 entries, but the LED count is 4",
      "pad.c:16: warning: g_led_config has 5 positions"}},
    {"pad",
     "sed -i 's/4, 4, 4, 4, 2/4, 4, 4, 4/' pad.c",
     {"pad.c:18: warning: g_led_config has 4 flags for 5 positions"}},
    {"pad",
     "sed -i 's/{0, 1, 2}/{0, 0, 2}/; s/{3, NO_LED/{5, NO_LED/' pad.c",
     {"pad.c:12: warning: the keys [0, 0] and [0, 1] both have LED 0, so one of them lights the wrong LED in the "
      "effects that follow typing. "
      "LED 1 has no key, and lies under [0, 1] [key-map]",
      "pad.c:13: warning: the key [1, 0] has LED 5, but the last LED is 4"}},
    /* The flush stops after SW4, which leaves two channels of LED 3 and all of LED 4. The keyboard's own copy is used.
     */
    {"pad",
     "sed 's/192, 100/64, 100/' " DRIVER " > is31fl3733.c",
     {"pad.c:7: warning: LED 3's green (50:SW5.CS1) stays dark", "5 channels, of LED 3-4 [led-dark]"}},
    {"pad",
     "sed -i 's/led.g] = green/led.b] = green | blue/; /led.b] = blue/d' " DRIVER,
     {"pad.c:4: warning: LED 0's blue (50:SW3.CS1) is lit when only LED 0's green should be", "[wrong-led]"}},
    {"pad", "sed -i /gpio_write_pin_high/d " DRIVER, {"SDB", "15 channels, of LED 0-4 [led-dark]"}},
    {"split", "sed -i 's/C9_16/C1_2/' split.c", {"split.c:5: warning: 74:C1-2 is both LED 3 and LED 2 (line 5)"}},
    {"split",
     "sed -i /led_index/d split.c",
     {"split.c:5: warning: the right half's entries, from LED 2 on, are never used"}},
};

START_TEST(a_fault_is_reported_at_its_line)
{
    assert_outcome(&faulty[_i], 1);
}
END_TEST

static const struct change unusable[] = {
    {"pad", "rm keyboard.json", {"pad is not a QMK keyboard: it has no keyboard.json\n"}},
    {".", "true", {"These folders in it have one: pad, sixty_five, split\n"}},
    {"pad", "rm -r ../../../quantum", {"is not in a QMK tree"}},
    {"pad",
     "sed -i s/is31fl3733/snled27351/ ../info.json",
     {"the LED driver 'snled27351', which is31sim does not model"}},
    {"pad", "sed -i /driver/d ../info.json", {"has no LED matrix"}},
    {"pad", "sed -i '5s/:/ /' keyboard.json", {"pad/keyboard.json:5: a key must be followed by ':'"}},
    {"split", "sed -i 's/\"x\": 168/\"x\": 300/' keyboard.json", {"split/keyboard.json:11: LED 2 must be like"}},
    {"pad", "sed -i s/102/null/ keyboard.json", {"pad/keyboard.json:5: rgb_matrix.max_brightness must be a number"}},
    {"pad",
     "for i in $(seq 16); do cp pad.c $i.c; echo \"SRC += $i.c\"; done > rules.mk",
     {"too many C files to build: the limit is 16"}},
    {"pad", "rm pad.c", {"has no LED table: none of its C files defines g_is31fl3733_leds"}},
    {"pad", "sed -i s/SW4_CS1/SW4_CS17/ pad.c", {"pad.c:7:", "cannot build example/pad"}},
    {"pad", "echo 'this is not C' >> pad.c", {"pad.c:20:", "give --tables-only"}},
    {"pad", "echo '#error no' >> config.h", {"config.h:4:", "cannot build example/pad"}},
    {"pad", "sed -i s/0x50/0xA0/ ../config.h", {"IS31FL3733_I2C_ADDRESS_1 is 0xA0, an 8-bit address"}},
    {"pad", "sed -i 's/i2c_init()/__builtin_abort()/' " DRIVER, {"the keyboard's code crashed"}},
};

START_TEST(what_cannot_be_checked_is_refused)
{
    assert_outcome(&unusable[_i], 2);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_tree(tests);
    ADD_ROWS(tests, a_sound_keyboard_passes, sound);
    ADD_ROWS(tests, a_fault_is_reported_at_its_line, faulty);
    ADD_ROWS(tests, what_cannot_be_checked_is_refused, unusable);
}
