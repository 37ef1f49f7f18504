/* Debian's own I2C tools and Python modules under `exec`, with the bytes that each call must put on the wire.
 * The 3731's first frame, from 24h on, serves as memory. */
#include "tests/support/shell.h"

#define PYTHON "/usr/bin/python3"

static const char *traffic(void)
{
    return assert_status(shell("is31sim convert run.trace --no-time | grep '^[WR] '"), 0).out;
}

START_TEST(i2cdetect_finds_the_chips_and_nothing_else)
{
    const char *found =
        assert_status(shell("is31sim exec --bus 700 --chip 3737@0x55 --chip 3730 --chip 3731 -- i2cdetect -y 700 |"
                            "tail -n +2 | cut -c 5- | tr -d ' \\n-'"),
                      0)
            .out;
    ck_assert_str_eq(found, "556074");
    const char *functions = assert_status(shell("is31sim exec --bus 700 --chip 3737 -- i2cdetect -F 700"), 0).out;
    assert_contains(functions, "SMBus Block Read");
    assert_lacks(functions, " no\n");
}
END_TEST

START_TEST(the_manuals_first_command_finds_the_chip)
{
    assert_contains(
        assert_status(
            shell("grep -m 1 '^is31sim ' \"$SOURCE_DIR/docs/exec.md\" | sed 's/exec/& --bus 700/; s/1$/700/' | sh"), 0)
            .out,
        " 74 ");
}
END_TEST

START_TEST(i2cset_i2cget_and_i2ctransfer_share_the_chip)
{
    write_file("script", "set -e\n"
                         "i2cset -y 700 0x74 0x24 0x02\n"
                         "i2cset -y 700 0x74 0x25 0xBBAA w\n"
                         "i2cget -y 700 0x74 0x24 w\n"
                         "i2cget -y 700 0x74 0x24 s\n"
                         "i2ctransfer -y 700 w4@0x74 0x30 1+ w1 0x30 r2\n"
                         "i2ctransfer -y 700 w1@0x74 0x24 'r?'\n"
                         "i2cget -y 700 0x75 0 || echo absent\n");
    ck_assert_str_eq(assert_status(shell("is31sim exec --bus 700 --chip 3731 --save run.trace -- sh script"), 0).out,
                     "0xaa02\n0xaa 0xbb\n0x01 0x02\n0x02 0xaa 0xbb\nabsent\n");
    ck_assert_str_eq(traffic(), "W 74 24 02\nW 74 25 AA BB\nW 74 24 R 74 02 AA\nW 74 24 R 74 02 AA BB\n"
                                "W 74 30 01 02 03 W 74 30 R 74 01 02\nW 74 24 R 74 02 AA BB\nW 75 NACK\n");
}
END_TEST

/* Each call goes on from the one before. The PECs are the CRC-8 of E8 24 55, and of E8 24 E9 55. */
static const struct call {
    const char *python;
    const char *result;
    const char *wire;
} calls[] = {
    {"bus.write_quick(0x74)", "None", "W 74"},
    {"bus.write_byte_data(0x74, 0x24, 0x5A)", "None", "W 74 24 5A"},
    {"bus.write_byte(0x74, 0x24)", "None", "W 74 24"},
    {"bus.read_byte(0x74)", "90", "R 74 5A"},
    {"bus.read_byte_data(0x74, 0x24)", "90", "W 74 24 R 74 5A"},
    {"bus.write_word_data(0x74, 0x24, 0x0102)", "None", "W 74 24 02 01"},
    {"bus.read_word_data(0x74, 0x24)", "258", "W 74 24 R 74 02 01"},
    {"bus.write_block_data(0x74, 0x24, [7, 8, 9])", "None", "W 74 24 03 07 08 09"},
    {"bus.read_block_data(0x74, 0x24)", "[7, 8, 9]", "W 74 24 R 74 03 07 08 09"},
    {"bus.write_i2c_block_data(0x74, 0x26, [1, 4])", "None", "W 74 26 01 04"},
    {"bus.read_i2c_block_data(0x74, 0x25, 3)", "[7, 1, 4]", "W 74 25 R 74 07 01 04"},
    {"bus.block_process_call(0x74, 0x24, [6])", "[4]", "W 74 24 01 06 R 74 01 04"},
    {"bus.process_call(0x74, 0x24, 0x2100) in (0x0401, None)", "True", "W 74 24 00 21 R 74 01 04"},
    {"bus.read_block_data(0x74, 0x24)", "EPROTO", "W 74 24 R 74 00"},
    {"bus.read_block_data(0x74, 0x25)", "EPROTO", "W 74 25 R 74 21"},
    {"bus.read_byte_data(0x70, 0)", "ENXIO", "W 70 NACK"},
    {"setattr(bus, 'pec', True) or bus.write_byte_data(0x74, 0x24, 0x55)", "None", "W 74 24 55 C9"},
    {"bus.read_byte_data(0x74, 0x24)", "EBADMSG", "W 74 24 R 74 55 C9"},
    {"bus.write_i2c_block_data(0x74, 0x25, [0x6E])", "None", "W 74 25 6E"},
    {"bus.read_byte_data(0x74, 0x24)", "85", "W 74 24 R 74 55 6E"},
};

static const char *const modules[] = {"smbus", "smbus2"};

START_TEST(every_smbus_call_has_its_bytes_and_result)
{
    char script[4096] = "";
    char results[512] = "";
    char wire[1024] = "";
    text_append(script, sizeof script, "import errno, %s\nbus = %s.SMBus(700)\n", modules[_i], modules[_i]);
    for (const struct call *call = calls; call < calls + COUNT_OF(calls); call++) {
        text_append(script, sizeof script, "try: print(%s)\nexcept OSError as e: print(errno.errorcode[e.errno])\n",
                    call->python);
        text_append(results, sizeof results, "%s\n", call->result);
        text_append(wire, sizeof wire, "%s\n", call->wire);
    }
    write_file("driver.py", script);
    ck_assert_str_eq(
        assert_status(shell("is31sim exec --bus 700 --chip 3731 --save run.trace " PYTHON " driver.py"), 0).out,
        results);
    ck_assert_str_eq(traffic(), wire);
}
END_TEST

START_TEST(smbus2_combines_messages)
{
    write_file("driver.py", "from smbus2 import SMBus, i2c_msg\n"
                            "answer = i2c_msg.read(0x50, 1)\n"
                            "with SMBus('/dev/i2c-700') as bus:\n"
                            "    bus.i2c_rdwr(i2c_msg.write(0x50, [0xFE, 0xC5]), i2c_msg.write(0x50, [0xFE]), answer)\n"
                            "print(list(answer))\n");
    ck_assert_str_eq(
        assert_status(shell("is31sim exec --bus 700 --chip 3737 --save run.trace " PYTHON " driver.py"), 0).out,
        "[197]\n");
    ck_assert_str_eq(traffic(), "W 50 FE C5 W 50 FE R 50 C5\n");
}
END_TEST

START_TEST(an_unbuffered_stream_reads_in_one_transfer)
{
    write_file("driver.py", "import ctypes\n"
                            "libc = ctypes.CDLL(None)\n"
                            "libc.fopen.restype = ctypes.c_void_p\n"
                            "stream = ctypes.c_void_p(libc.fopen(b'/dev/i2c-700', b'r+'))\n"
                            "libc.ioctl(libc.fileno(stream), 0x0703, 0x74)\n"
                            "libc.setbuf(stream, None)\n"
                            "libc.fwrite(b'\\x24', 1, 1, stream)\n"
                            "libc.fread(ctypes.create_string_buffer(4), 1, 4, stream)\n");
    assert_status(shell("is31sim exec --bus 700 --chip 3731 --save run.trace " PYTHON " driver.py"), 0);
    ck_assert_str_eq(traffic(), "W 74 24\nR 74 00 00 00 00\n");
}
END_TEST

START_TEST(injected_faults_reach_the_driver_as_error_numbers)
{
    write_file("driver.py", "import errno, smbus\n"
                            "bus = smbus.SMBus(700)\n"
                            "for value in range(4):\n"
                            "    try: bus.write_byte_data(0x74, 0x24, value)\n"
                            "    except OSError as e: print(value, errno.errorcode[e.errno])\n");
    const struct outcome outcome = shell(
        "is31sim exec --bus 700 --chip 3731 --nack transfer=2 --nack byte=7 --save run.trace " PYTHON " driver.py");
    ck_assert_str_eq(assert_status(outcome, 0).out, "1 ENXIO\n2 EIO\n");
    ck_assert_str_eq(traffic(), "W 74 24 00\nW 74 NACK\nW 74 24 02 NACK\nW 74 24 03\n");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, every_smbus_call_has_its_bytes_and_result, modules);
    ADD_TESTS(tests, the_manuals_first_command_finds_the_chip, i2cdetect_finds_the_chips_and_nothing_else,
              i2cset_i2cget_and_i2ctransfer_share_the_chip, an_unbuffered_stream_reads_in_one_transfer,
              smbus2_combines_messages, injected_faults_reach_the_driver_as_error_numbers);
}
