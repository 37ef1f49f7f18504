/* The TWI, polled as QMK does it: switched off before each START, and with no wait for a STOP. */
#include "avr.h"

#include <util/twi.h>

#ifndef BIT_RATE
#define BIT_RATE 12
#define PRESCALER 0
#endif

static uint8_t step(uint8_t control)
{
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    loop_until_bit_is_set(TWCR, TWINT);
    return TW_STATUS;
}

void i2c_init(void)
{
    TWSR = PRESCALER;
    TWBR = BIT_RATE;
}

void i2c_start(void)
{
    TWCR = 0;
    step(_BV(TWSTA));
}

void i2c_stop(void)
{
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
}

bool i2c_write(uint8_t byte)
{
    TWDR = byte;
    const uint8_t status = step(0);
    return status == TW_MT_SLA_ACK || status == TW_MR_SLA_ACK || status == TW_MT_DATA_ACK;
}

uint8_t i2c_read(bool acknowledges)
{
    step(acknowledges ? _BV(TWEA) : 0);
    return TWDR;
}
