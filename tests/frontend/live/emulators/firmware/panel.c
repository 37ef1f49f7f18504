/* The driver that every emulated board runs, for an IS31FL3731 at 74h. It reports on the serial port. */
#include "board.h"

#define CHIP 0x74
#define NO_CHIP 0x3C

#ifndef READ_BACK_COUNT
#define READ_BACK_COUNT 4
#endif

enum { FUNCTION_PAGE = 0x0B };
enum { ON_OFF = 0x00, PWM = 0x24, FRAME_SIZE = 0xB4, PAGE = 0xFD };
enum { MODE = 0x00, MOVIE = 0x02, FRAME_DELAY = 0x03, STATE = 0x07, SHUTDOWN = 0x0A, DEGHOST = 0xC2 };

static void report(const char *label, const uint8_t *bytes, uint8_t count)
{
    while (*label) {
        board_put(*label++);
    }
    for (uint8_t i = 0; i < count; i++) {
        board_put(' ');
        board_put("0123456789ABCDEF"[bytes[i] >> 4]);
        board_put("0123456789ABCDEF"[bytes[i] & 15]);
    }
    board_put('\n');
}

static void transfer(const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    for (int tries = 0; tries < 3; tries++) {
        const uint8_t result = i2c_transfer(CHIP, out, out_count, in, in_count);
        if (result == I2C_OK) {
            return;
        }
        report("failed", &result, 1);
    }
}

static void write_register(uint8_t address, uint8_t value)
{
    transfer((const uint8_t[]){address, value}, 2, 0, 0);
}

/* C1-1 to C1-4 get 1 to 4 times `step`, and the rest are off. */
static void write_frame(uint8_t frame, uint8_t step)
{
    static uint8_t burst[1 + FRAME_SIZE] = {ON_OFF, 0x0F};
    for (uint8_t i = 0; i < 4; i++) {
        burst[1 + PWM + i] = (uint8_t)((i + 1) * step);
    }
    write_register(PAGE, frame);
    transfer(burst, sizeof burst, 0, 0);
}

int main(void)
{
    uint8_t in[READ_BACK_COUNT];
    board_init();
    board_set_sdb(true);
    write_frame(0, 0x01);
    write_frame(1, 0x20);
    transfer((const uint8_t[]){PWM}, 1, in, READ_BACK_COUNT);
    report("read", in, READ_BACK_COUNT);
    in[0] = i2c_transfer(NO_CHIP, in, 1, 0, 0);
    report("absent", in, 1);

    /* A movie of frame 1 alone, once, for 5 x 11 ms. It ends on frame 2, with an interrupt. */
    write_register(PAGE, FUNCTION_PAGE);
    write_register(DEGHOST, 0x10);
    write_register(MOVIE, 0x11);
    write_register(FRAME_DELAY, 5);
    write_register(SHUTDOWN, 1);
    write_register(MODE, 0x08);
    board_await_intb();
    transfer((const uint8_t[]){STATE}, 1, in, 1);
    report("interrupt", in, 1);
    return 0;
}
