/* What the firmware needs of its microcontroller. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

enum i2c_result { I2C_OK, I2C_ADDRESS_NACK, I2C_DATA_NACK, I2C_TIMEOUT };

void board_init(void);
void board_set_sdb(bool is_high);

/* Sleeps until INTB has fallen. */
void board_await_intb(void);

/* Sends one character on the serial port. */
void board_put(char character);

/* A write, and then a read after a repeated START, unless `in_count` is 0. */
enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count);

#endif
