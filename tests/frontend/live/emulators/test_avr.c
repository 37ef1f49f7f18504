/* `run`, on firmware that avr-gcc builds from our own sources. */
#include "tests/frontend/live/emulators/panel_checks.h"

#define POLLED "avr_steps.c avr_polled.c"
#define RUN_PANEL "is31sim run panel.elf --chip 3731 --pins PD4=SDB,PB0=INTB --for 1s --save run.trace "
#define REPORT "read 20 40 60 80\nabsent 01\ninterrupt 11\n"

static void build_panel(const char *mcu, const char *sources)
{
    assert_status(shell("cd " FIRMWARE_DIR " && avr-gcc -mmcu=%s -DF_CPU=16000000 -Os -Wall -Wextra -Werror "
                        "-I" EXAMPLE_FIRMWARE_DIR " panel.c avr.c %s -o \"$OLDPWD/panel.elf\"",
                        mcu, sources),
                  0);
}

/* Builds main.elf. The body of main may use the TWI's steps, and board_put. */
static void build_main(const char *globals, const char *body)
{
    char text[2000] = "";
    text_append(text, sizeof text,
                "#include \"avr.h\"\n#include <avr/eeprom.h>\n#include <avr/interrupt.h>\n#include <avr/wdt.h>\n"
                "#include <util/twi.h>\n%s\nint main(void) { %s; return 0; }\n",
                globals, body);
    write_file("main.c", text);
    assert_status(shell("avr-gcc -mmcu=atmega328p -Os -I" FIRMWARE_DIR " -I" EXAMPLE_FIRMWARE_DIR
                        " main.c " FIRMWARE_DIR "/avr.c " FIRMWARE_DIR "/avr_steps.c " FIRMWARE_DIR
                        "/avr_polled.c -o main.elf"),
                  0);
}

static const struct {
    const char *mcu;
    const char *sources;
    const char *options;
} drivers[] = {
    {"atmega328p", "avr_interrupt.c", ""},
    {"atmega328p", POLLED, ""},
    {"atmega32u4", POLLED, ""}, /* it sets up USB first */
    {"atmega2560", "avr_interrupt.c", ""},
    {"atmega328p", "avr_steps.c avr_bit_banged.c", "--pins b1=scl --pins PB2=SDA"},
};

START_TEST(a_driver_lights_reads_back_and_takes_an_interrupt)
{
    build_panel(drivers[_i].mcu, drivers[_i].sources);
    const struct outcome run = assert_status(shell(RUN_PANEL "--strict %s", drivers[_i].options), 0);
    ck_assert_str_eq(run.out, REPORT);
    assert_panel_is_lit("run.trace");
    /* The write itself takes 29 bits, which is under 400 us even when bit-banged. */
    ck_assert_double_eq_tol(movie_microseconds("run.trace"), 55000 + 200, 200);
}
END_TEST

START_TEST(a_driver_sees_each_injected_refusal)
{
    build_panel(drivers[_i].mcu, drivers[_i].sources);
    /* Byte 2 is the first transfer's register. Its second try is refused at the address, and its third goes through. */
    const struct outcome run = assert_status(shell(RUN_PANEL "--nack byte=2,transfer=2 %s", drivers[_i].options), 0);
    ck_assert_str_eq(run.out, "failed 02\nfailed 01\n" REPORT);
    assert_contains(read_file("run.trace", NULL), "W 74 FD NACK");
    assert_panel_is_lit("run.trace");
}
END_TEST

/* One SCL period is 16 + 2 x TWBR x 4^prescaler cycles. */
static const struct {
    const char *flags;
    const char *frequency;
    double megahertz;
    double period;
} clocks[] = {
    {"-DBIT_RATE=12 -DPRESCALER=0", "16MHz", 16, 40},
    {"-DBIT_RATE=72 -DPRESCALER=0", "16MHz", 16, 160},
    {"-DBIT_RATE=2 -DPRESCALER=2", "8MHz", 8, 80},
    {"-DBIT_RATE=33 -DPRESCALER=1", "14.7456MHz", 14.7456, 280},
};

START_TEST(the_bus_is_timed_from_twbr)
{
    char sources[100] = POLLED " ";
    text_append(sources, sizeof sources, "%s", clocks[_i].flags);
    build_panel("atmega328p", sources);
    assert_status(shell(RUN_PANEL "--strict --frequency %s", clocks[_i].frequency), 0);
    /* Between two bytes the driver runs 15 to 60 cycles. */
    const double driver_cycles =
        burst_microseconds("run.trace") * clocks[_i].megahertz - BURST_BITS * clocks[_i].period;
    ck_assert_double_ge(driver_cycles, 182 * 15);
    ck_assert_double_le(driver_cycles, 182 * 60);
}
END_TEST

START_TEST(a_bus_that_is_too_fast_is_a_finding)
{
    build_panel("atmega328p", POLLED " -DBIT_RATE=2 -DPRESCALER=0"); /* 800 kHz */
    assert_contains(assert_status(shell(RUN_PANEL), 0).err, "[bus-speed]");
    assert_status(shell(RUN_PANEL "--strict"), 1);
}
END_TEST

START_TEST(two_runs_and_both_formats_give_one_trace)
{
    build_panel("atmega328p", "avr_interrupt.c");
    assert_status(shell(RUN_PANEL "--nack byte=0.3%%,seed=5 && mv run.trace first.trace"), 0);
    assert_status(shell("avr-objcopy -O ihex panel.elf panel.hex && is31sim run panel.hex --mcu ATmega328P --chip 3731 "
                        "--pins PD4=SDB,PB0=INTB --for 1s --save run.trace --nack byte=0.3%%,seed=5"),
                  0);
    assert_panel_is_lit("run.trace");
    ck_assert_str_eq(read_file("run.trace", NULL), read_file("first.trace", NULL));
}
END_TEST

START_TEST(an_sdb_that_is_never_driven_keeps_the_chip_shut_down)
{
    build_panel("atmega328p", POLLED);
    const struct outcome run =
        assert_status(shell("is31sim run panel.elf --chip 3731 --pins PD5=SDB --for 50ms --strict"), 1);
    assert_contains(run.out, "failed 01\n");
    assert_contains(run.err, "[shutdown-access]");
}
END_TEST

START_TEST(iicrst_deafens_one_chip_while_it_is_high)
{
    build_main(
        "void probe(uint8_t address) { i2c_start(); board_put(i2c_write(address << 1) ? 'y' : 'n'); i2c_stop(); }",
        "board_init(); probe(0x50); DDRC = 1; PORTC = 1; probe(0x50); probe(0x53); PINC = 1; probe(0x50)");
    ck_assert_str_eq(shell("is31sim run main.elf --chip 3733@50 --chip 3733@53 --pins PC0=50:IICRST").out, "ynyy");
}
END_TEST

START_TEST(twdr_takes_no_write_while_a_step_is_under_way)
{
    build_main("", "board_init(); TWCR = _BV(TWINT) | _BV(TWSTA) | _BV(TWEN); TWDR = 1;"
                   "const uint8_t status = TWSR, control = TWCR, data = TWDR;"
                   "do { TWDR = 2; } while (TWCR & _BV(TWWC));"
                   "board_put(status); board_put(control); board_put(data); board_put(TWSR); board_put(TWDR)");
    ck_assert_str_eq(shell("is31sim run main.elf --chip 3731").out, "\xF8\x2C\xFF\x08\x02");
}
END_TEST

START_TEST(the_twi_interrupts_again_until_its_flag_is_cleared)
{
    build_main(
        "volatile uint8_t count; ISR(TWI_vect) { if (++count == 3) TWCR = _BV(TWINT) | _BV(TWSTO) | _BV(TWEN); }",
        "board_init(); i2c_start(); TWCR = _BV(TWEN) | _BV(TWIE); while (TWCR & _BV(TWIE)); board_put('0' + count)");
    ck_assert_str_eq(shell("is31sim run main.elf --chip 3731 --for 10ms").out, "3");
}
END_TEST

START_TEST(the_watchdog_restarts_the_processor_and_releases_its_pins)
{
    build_main("uint8_t EEMEM letter = 'a';",
               "const bool is_again = MCUSR & _BV(WDRF); MCUSR = 0; wdt_disable(); board_init(); board_set_sdb(true);"
               "board_put(eeprom_read_byte(&letter) + is_again); i2c_start(); board_put('0' + i2c_write(0x74 << 1));"
               "i2c_stop(); if (!is_again) wdt_enable(WDTO_15MS)");
    ck_assert_str_eq(shell("is31sim run main.elf --chip 3731 --pins PD4=SDB --save run.trace").out, "a1b1");
    ck_assert_str_eq(shell("grep -o 'SDB .' run.trace").out, "SDB 0\nSDB 1\nSDB 0\nSDB 1\n");
}
END_TEST

static const struct {
    const char *globals;
    const char *body;
    const char *cause;
} crashes[] = {
    {"int deeper(volatile int n) { return deeper(n + 1) * n; }", "deeper(0)", "overflowed its stack"},
    {"void (*volatile callback)(void);", "callback()", "jumped to address 0"},
    {"", "TIMSK0 = _BV(TOIE0); TCCR0B = 1; sei(); for (;;)", "an interrupt with no handler"},
};

START_TEST(a_crash_is_named_and_the_traffic_before_it_is_kept)
{
    char body[200] = "board_init(); i2c_transfer(0x74, (const uint8_t[]){0xFD, 0x0B}, 2, 0, 0);";
    text_append(body, sizeof body, "%s", crashes[_i].body);
    build_main(crashes[_i].globals, body);
    assert_contains(assert_status(shell("is31sim run main.elf --chip 3731 --for 1s --save run.trace"), 1).err,
                    crashes[_i].cause);
    assert_contains(read_file("run.trace", NULL), "W 74 FD 0B");
}
END_TEST

START_TEST(an_image_for_another_avr_is_refused_in_both_formats)
{
    build_panel("atmega32u4", POLLED);
    assert_contains(assert_status(shell("is31sim run panel.elf --mcu atmega328p --chip 3731"), 2).err,
                    "built for the atmega32u4, not the atmega328p");
    assert_status(shell("avr-objcopy -O ihex panel.elf panel.hex"), 0);
    assert_contains(assert_status(shell("is31sim run panel.hex --mcu atmega328p --chip 3731"), 2).err,
                    "its RAM ends at 0x0AFF");
    assert_contains(assert_status(shell("is31sim run panel.hex --mcu atmega2560 --chip 3731"), 2).err, "another AVR");
}
END_TEST

/* Fontconfig never frees its cache. */
START_TEST(the_window_sees_the_same_traffic)
{
    build_panel("atmega328p", "avr_interrupt.c");
    assert_status(shell(RUN_PANEL "--nack byte=2 && mv run.trace headless.trace"), 0);
    const struct outcome run = assert_status(
        shell("SDL_VIDEODRIVER=dummy DBUS_SESSION_BUS_ADDRESS=disabled: " RUN_PANEL "--nack byte=2 --view"), 0);
    ck_assert_str_eq(run.out, "failed 02\n" REPORT);
    ck_assert_str_eq(shell("grep ' W ' run.trace").out, shell("grep ' W ' headless.trace").out);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, a_driver_lights_reads_back_and_takes_an_interrupt, drivers);
    ADD_ROWS(tests, a_driver_sees_each_injected_refusal, drivers);
    ADD_ROWS(tests, the_bus_is_timed_from_twbr, clocks);
    ADD_ROWS(tests, a_crash_is_named_and_the_traffic_before_it_is_kept, crashes);
    ADD_TESTS(tests, a_bus_that_is_too_fast_is_a_finding, two_runs_and_both_formats_give_one_trace,
              an_sdb_that_is_never_driven_keeps_the_chip_shut_down, iicrst_deafens_one_chip_while_it_is_high,
              twdr_takes_no_write_while_a_step_is_under_way, the_twi_interrupts_again_until_its_flag_is_cleared,
              the_watchdog_restarts_the_processor_and_releases_its_pins,
              an_image_for_another_avr_is_refused_in_both_formats, the_window_sees_the_same_traffic);
}
