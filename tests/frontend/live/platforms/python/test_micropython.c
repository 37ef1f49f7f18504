/* `exec --platform micropython`. INTERPRETER is CPython or MicroPython, and the results are the same. */
#include "tests/frontend/live/platforms/python/scripts.h"

#define START "from machine import I2C, SoftI2C, Pin\nimport utime\n"

static const struct script scripts[] = {
    {"--chip 3731",
     START "i2c = I2C(0, scl=Pin(9), sda=Pin(8), freq=100000)\n"
           "i2c.writeto_mem(0x74, 0x24, b'ab')\n"
           "print(i2c.writevto(0x74, [b'\\x26', 'cd']), i2c.readfrom_mem(0x74, 0x25, 2))\n"
           "got = bytearray(2)\n"
           "i2c.writeto(0x74, b'\\x24', False)\n"
           "i2c.readfrom_into(0x74, got)\n"
           "print(got, i2c.readfrom(0x74, 1))\n"
           "i2c.readfrom_mem_into(0x74, 0x2478, got, addrsize=16)\n"
           "print(got)\n",
     "3 b'bc'\nbytearray(b'ab') b'c'\nbytearray(b'bc')\n",
     "clock 100kHz\nW 74 24 61 62\nW 74 26 63 64\nW 74 25 R 74 62 63\nW 74 24 R 74 61 62\nR 74 63\nW 74 24 78 R 74 62 "
     "63\n"},

    /* A refused address is ENODEV. A refused data byte, here the seventh on the wire, only shortens the count. */
    {"--chip 3731 --nack byte=7 --clock 1MHz",
     START "i2c = I2C(Pin(5), Pin(4))\n"
           "for call in (lambda: i2c.writeto_mem(0x70, 0, b'a'), lambda: i2c.readfrom(0x70, 1),\n"
           "             lambda: i2c.readfrom_mem(0x70, 0, 1)):\n"
           "    try: call()\n"
           "    except OSError as e: print(e.args[0])\n"
           "print(i2c.writeto(0x74, b'\\x24abc'))\n",
     "19\n19\n19\n2\n", "clock 1MHz\nW 70 NACK\nR 70 NACK\nW 70 NACK\nW 74 24 61 62 NACK\n"},

    {"--chip 3737",
     START "i2c = SoftI2C(scl=Pin(5), sda=Pin(4), freq=50000)\n"
           "got = bytearray(1)\n"
           "i2c.start(); i2c.write(b'\\xA0\\xFE\\xC5'); i2c.stop()\n"
           "i2c.start(); print(i2c.write(b'\\xA0\\xFE'))\n"
           "i2c.start(); i2c.write(b'\\xA1'); i2c.readinto(got); i2c.stop()\n"
           "print(got[0])\n",
     "2\n197\n", "clock 50kHz\nW 50 FE C5\nW 50 FE R 50 C5\n"},

    {"--chip 3731 --pins 4=SDB",
     START "Pin(4, Pin.OUT)\n"
           "Pin(4).on()\n"
           "Pin(4).toggle()\n"
           "print(Pin(4).value(), Pin(5, Pin.IN, Pin.PULL_UP)(), Pin('LED', Pin.OUT, value=1).value())\n"
           "Pin(4, Pin.IN)\n",
     "0 1 1\n", "pin SDB 0\npin SDB 0\npin SDB 1\npin SDB 0\npin SDB 0\n"},

    /* A movie of one frame of 5 x 11 ms, played once, ends with an interrupt. */
    {"--chip 3731 --pins 2=INTB",
     START "i2c = I2C(id=1, freq=1000000)\n"
           "for place, values in (0xFD, b'\\x0B'), (0x0A, b'\\x01'), (0x02, b'\\x11\\x05'), (0x00, b'\\x08'):\n"
           "    i2c.writeto_mem(0x74, place, values)\n"
           "start = utime.ticks_us()\n"
           "while Pin(2, Pin.IN).value(): pass\n"
           "print(round(utime.ticks_diff(utime.ticks_us(), start) / 11000))\n",
     "5\n", "clock 1MHz\nW 74 FD 0B\nW 74 0A 01\nW 74 02 11 05\nW 74 00 08\n"},

    {"--chip 3731",
     "import time, ustruct\nfrom micropython import const\nMINUTE = const(60000)\n"
     "start = time.ticks_ms()\n"
     "time.sleep_ms(MINUTE); time.sleep_us(1000000); time.sleep(1)\n"
     "print(round(time.ticks_diff(time.ticks_ms(), start) / 1000), ustruct.calcsize('<H'))\n",
     "62 2\n", ""},
};

START_TEST(each_script_has_its_output_and_traffic)
{
    assert_script("micropython", INTERPRETER, &scripts[_i]);
}
END_TEST

START_TEST(a_scan_finds_the_chips_in_real_time_too)
{
    ck_assert_str_eq(
        shell("is31sim exec --bus 700 --platform micropython --chip 3731 --chip 3737 --time real " INTERPRETER
              " -c 'import machine; print(machine.I2C(0).scan())'")
            .out,
        "[80, 116]\n");
}
END_TEST

START_TEST(the_manuals_example_lights_an_led)
{
    assert_example("main.py", INTERPRETER);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, each_script_has_its_output_and_traffic, scripts);
    ADD_TESTS(tests, a_scan_finds_the_chips_in_real_time_too, the_manuals_example_lights_an_led);
}
