/* `exec --platform circuitpython`. */
#include "tests/frontend/live/platforms/python/scripts.h"

#define PYTHON "/usr/bin/python3"
#define START "import board, busio, digitalio, time\n"
#define LOCKED START "i2c = board.I2C()\ni2c.try_lock()\n"
#define SHOW_ERROR "def show(call, *words):\n try: call(*words)\n except Exception as e: print(type(e).__name__, e)\n"

static const struct script scripts[] = {
    {"--chip 3731",
     LOCKED "i2c.writeto(0x74, b'x\\x24abcx', start=1, end=-1)\n"
            "got = bytearray(4)\n"
            "i2c.writeto_then_readfrom(0x74, b'x\\x24', got, out_start=1, in_start=1, in_end=3)\n"
            "i2c.readfrom_into(0x74, got, start=3)\n"
            "print(got, board.I2C() is board.STEMMA_I2C() is i2c, i2c.try_lock(), i2c.probe(0x75))\n",
     "bytearray(b'\\x00abc') True False False\n",
     "clock 100kHz\nW 74 24 61 62 63\nW 74 24 R 74 61 62\nR 74 63\nW 75 NACK\n"},

    /* Bytes 1 and 2 are addresses, and the fifth is the second of the data. */
    {"--chip 3731 --nack byte=5",
     LOCKED SHOW_ERROR "show(i2c.writeto, 0x70, b'')\n"
                       "show(i2c.readfrom_into, 0x70, bytearray(1))\n"
                       "show(i2c.writeto, 0x74, b'\\x24ab')\n"
                       "i2c.unlock()\n"
                       "show(i2c.writeto, 0x74, b'')\n",
     "OSError [Errno 19] No such device\nOSError [Errno 19] No such device\nOSError [Errno 5] Input/output error\n"
     "RuntimeError Function requires lock\n",
     "clock 100kHz\nW 70 NACK\nR 70 NACK\nW 74 24 61 NACK\n"},

    /* START, two bytes and STOP are 20 bits. */
    {"--chip 3731",
     START "i2c = busio.I2C(board.GP19, board.GP18, frequency=10000)\n"
           "i2c.try_lock()\n"
           "start = time.monotonic()\n"
           "i2c.writeto(0x74, b'\\x24')\n"
           "print(round((time.monotonic() - start) * 10000))\n",
     "20\n", "clock 10kHz\nW 74 24\n"},
    {"--chip 3731 --clock 50kHz", LOCKED "i2c.writeto(0x74, b'')\n", "", "clock 50kHz\nW 74\n"},

    {"--chip 3731 --pins d5=SDB",
     START SHOW_ERROR "pin = digitalio.DigitalInOut(board.D5)\n"
                      "show(setattr, pin, 'value', True)\n"
                      "pin.direction = digitalio.Direction.OUTPUT\n"
                      "pin.value = True\n"
                      "digitalio.DigitalInOut(board.LED).switch_to_output()\n"
                      "button = digitalio.DigitalInOut(board.D6)\n"
                      "button.pull = digitalio.Pull.UP\n"
                      "print(pin.value, button.value)\n",
     "AttributeError Cannot set value when direction is input.\nTrue True\n", "pin SDB 0\npin SDB 0\npin SDB 1\n"},

    /* A 3731 does not answer while SDB is low. */
    {"--chip 3731 --pins D5=SDB", LOCKED "print(i2c.probe(0x74))\n", "False\n", "pin SDB 0\nclock 100kHz\nW 74 NACK\n"},

    /* A movie of one frame of 5 x 11 ms, played once, ends with an interrupt. */
    {"--chip 3731 --pins GP2=74:INTB --clock 1MHz",
     LOCKED "interrupt = digitalio.DigitalInOut(board.GP2)\n"
            "for bytes in b'\\xFD\\x0B', b'\\x0A\\x01', b'\\x02\\x11\\x05', b'\\x00\\x08': i2c.writeto(0x74, bytes)\n"
            "start = time.monotonic()\n"
            "while interrupt.value: pass\n"
            "print(round((time.monotonic() - start) / 0.011))\n",
     "5\n", "clock 1MHz\nW 74 FD 0B\nW 74 0A 01\nW 74 02 11 05\nW 74 00 08\n"},

    {"--chip 3731",
     "from micropython import const\nfrom rainbowio import colorwheel\n"
     "print(*['%06X' % colorwheel(const(n)) for n in (0, 1, 85, 170, 256)])\n",
     "FF0000 FC0300 00FF00 0000FF FF0000\n", ""},
};

START_TEST(each_script_has_its_output_and_traffic)
{
    assert_script("circuitpython", PYTHON, &scripts[_i]);
}
END_TEST

START_TEST(a_scan_finds_the_chips_and_lib_is_searched)
{
    assert_status(shell("mkdir lib"), 0);
    write_file("lib/driver.py", LOCKED "print(i2c.scan())\n");
    ck_assert_str_eq(
        shell("is31sim exec --bus 700 --platform CircuitPython --chip 3731 --chip 3737 " PYTHON " -c 'import driver'")
            .out,
        "[80, 116]\n");
}
END_TEST

static const struct {
    const char *options;
    const char *message;
} mistakes[] = {
    {"--platform arduino", "--platform: 'arduino' is not circuitpython or micropython"},
    {"--pins D5=SDB", "--pins needs --platform"},
    {"--platform circuitpython --pins D5=VCC", "--pins: "},
    {"--platform circuitpython --pins D5=50:SDB", "--pins: "},
};

START_TEST(a_mistake_is_refused_before_the_script_runs)
{
    const struct outcome outcome = shell("is31sim exec --bus 700 --chip 3731 %s echo ran", mistakes[_i].options);
    assert_contains(assert_status(outcome, 2).err, mistakes[_i].message);
    ck_assert_str_eq(outcome.out, "");
}
END_TEST

START_TEST(the_manuals_example_lights_an_led)
{
    assert_example("code.py", PYTHON);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, each_script_has_its_output_and_traffic, scripts);
    ADD_ROWS(tests, a_mistake_is_refused_before_the_script_runs, mistakes);
    ADD_TESTS(tests, a_scan_finds_the_chips_and_lib_is_searched, the_manuals_example_lights_an_led);
}
