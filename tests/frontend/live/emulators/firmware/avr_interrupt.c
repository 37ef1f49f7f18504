/* The TWI at 400 kHz, run by its interrupt as Arduino's Wire does it. A status out of turn fails the transfer. */
#include "avr.h"

#include <avr/interrupt.h>
#include <util/twi.h>

#define GO (_BV(TWINT) | _BV(TWEN) | _BV(TWIE))
#define UNDER_WAY 0xFF

static volatile struct {
    uint8_t address;
    const uint8_t *out;
    uint8_t out_count;
    uint8_t *in;
    uint8_t in_count;
    uint8_t result;
} job;

static void finish(enum i2c_result result)
{
    TWCR = GO | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    job.result = result;
}

static void send(uint8_t byte)
{
    TWDR = byte;
    TWCR = GO;
}

ISR(TWI_vect)
{
    const uint8_t status = TW_STATUS;
    if (status == TW_MR_DATA_ACK || status == TW_MR_DATA_NACK) {
        *job.in++ = TWDR;
        job.in_count--;
    }
    if (status == TW_START || status == TW_REP_START) {
        send(job.address << 1 | (status == TW_REP_START));
    } else if (status == TW_MT_SLA_ACK || (status == TW_MT_DATA_ACK && job.out_count)) {
        job.out_count--;
        send(*job.out++);
    } else if (status == TW_MT_DATA_ACK && job.in_count) {
        TWCR = GO | _BV(TWSTA);
    } else if (status == TW_MR_SLA_ACK || status == TW_MR_DATA_ACK) {
        TWCR = GO | (job.in_count > 1 ? _BV(TWEA) : 0);
    } else if (status == TW_MT_DATA_ACK || status == TW_MR_DATA_NACK) {
        finish(I2C_OK);
    } else if (status == TW_MT_SLA_NACK || status == TW_MR_SLA_NACK) {
        finish(I2C_ADDRESS_NACK);
    } else {
        finish(status == TW_MT_DATA_NACK ? I2C_DATA_NACK : I2C_TIMEOUT);
    }
}

void i2c_init(void)
{
    TWBR = 12;
}

enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    job.address = address;
    job.out = out;
    job.out_count = out_count;
    job.in = in;
    job.in_count = in_count;
    job.result = UNDER_WAY;
    __asm__ volatile("" ::: "memory");
    TWCR = GO | _BV(TWSTA);
    while (job.result == UNDER_WAY) {
    }
    return job.result;
}
