/* Draws a border on the 16 x 9 matrix of an IS31FL3731. */
#include "board.h"

#define CHIP 0x74
#define WIDTH 16
#define HEIGHT 9

enum { FRAME_1 = 0x00, FUNCTION_PAGE = 0x0B };
enum { ON_OFF = 0x00, BLINK = 0x12, PWM = 0x24, FRAME_SIZE = 0xB4, SHUTDOWN = 0x0A, DEGHOST = 0xC2, PAGE = 0xFD };

static void write_register(uint8_t address, uint8_t value)
{
    i2c_transfer(CHIP, (const uint8_t[]){address, value}, 2, 0, 0);
}

int main(void)
{
    static uint8_t burst[1 + FRAME_SIZE] = {ON_OFF};
    uint8_t *frame = burst + 1;
    for (int i = ON_OFF; i < BLINK; i++) {
        frame[i] = 0xFF;
    }
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            frame[PWM + y * WIDTH + x] = x == 0 || y == 0 || x == WIDTH - 1 || y == HEIGHT - 1 ? 0x80 : 0;
        }
    }

    board_init();
    board_set_sdb(true);
    write_register(PAGE, FRAME_1);
    i2c_transfer(CHIP, burst, sizeof burst, 0, 0);
    write_register(PAGE, FUNCTION_PAGE);
    write_register(DEGHOST, 0x10);
#ifndef FORGET_TO_WAKE
    write_register(SHUTDOWN, 1);
#endif
    return 0;
}
