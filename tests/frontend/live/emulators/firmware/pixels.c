/* For the benchmark: single-pixel writes to an IS31FL3731 for ever, each after a page select, as Adafruit's library
 * makes them. */
#include "board.h"

static void write_register(uint8_t address, uint8_t value)
{
    i2c_transfer(0x74, (const uint8_t[]){address, value}, 2, 0, 0);
}

int main(void)
{
    board_init();
    for (uint8_t address = 0x00; address < 0xB4; address++) {
        write_register(address, address < 0x12 ? 0xFF : 0);
    }
    write_register(0xFD, 0x0B);
    write_register(0xC2, 0x10);
    write_register(0x0A, 0x01);
    for (uint8_t picture = 0;; picture++) {
        for (uint8_t led = 0; led < 144; led++) {
            write_register(0xFD, 0);
            write_register(0x24 + led, led + picture);
        }
        board_put('.');
    }
}
