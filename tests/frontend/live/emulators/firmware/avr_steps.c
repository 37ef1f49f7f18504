#include "avr.h"

static enum i2c_result move(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    i2c_start();
    if (!i2c_write(address << 1)) {
        return I2C_ADDRESS_NACK;
    }
    while (out_count--) {
        if (!i2c_write(*out++)) {
            return I2C_DATA_NACK;
        }
    }
    if (in_count) {
        i2c_start();
        if (!i2c_write(address << 1 | 1)) {
            return I2C_ADDRESS_NACK;
        }
    }
    while (in_count--) {
        *in++ = i2c_read(in_count > 0);
    }
    return I2C_OK;
}

enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    const enum i2c_result result = move(address, out, out_count, in, in_count);
    i2c_stop();
    return result;
}
