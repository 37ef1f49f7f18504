/* An nRF52840 as far as Renode needs it set up: TWI0, SDB on P0.04, INTB on P0.03, and UARTE0. */
#include "cortex_m.h"

#define P0_OUTSET REGISTER(0x50000508)
#define P0_OUTCLR REGISTER(0x5000050C)
#define P0_PIN_CNF(pin) REGISTER(0x50000700 + 4 * (pin))
#define GPIOTE_EVENTS_IN0 REGISTER(0x40006100)
#define GPIOTE_INTENSET REGISTER(0x40006304)
#define GPIOTE_CONFIG0 REGISTER(0x40006510)
#define UARTE_STARTTX REGISTER(0x40002008)
#define UARTE_ENDTX REGISTER(0x40002120)
#define UARTE_ENABLE REGISTER(0x40002500)
#define UARTE_TXD_PTR REGISTER(0x40002544)
#define UARTE_TXD_MAXCNT REGISTER(0x40002548)
#define TWI_STARTRX REGISTER(0x40003000)
#define TWI_STARTTX REGISTER(0x40003008)
#define TWI_STOP REGISTER(0x40003014)
#define TWI_RESUME REGISTER(0x40003020)
#define TWI_STOPPED REGISTER(0x40003104)
#define TWI_RXDREADY REGISTER(0x40003108)
#define TWI_TXDSENT REGISTER(0x4000311C)
#define TWI_ERROR REGISTER(0x40003124)
#define TWI_SHORTS REGISTER(0x40003200)
#define TWI_ENABLE REGISTER(0x40003500)
#define TWI_RXD REGISTER(0x40003518)
#define TWI_TXD REGISTER(0x4000351C)
#define TWI_ADDRESS REGISTER(0x40003588)

enum {
    INTB_PIN = 3,
    SDB_PIN = 4,
    GPIOTE_IRQ = 6,
    GPIOTE_EVENT = 1,
    GPIOTE_FALLING = 2 << 16,
    GPIOTE_OUTINIT = 1 << 20
};
enum { TWI_BB_SUSPEND = 1, TWI_BB_STOP = 2 };

static void on_gpiote(void)
{
    GPIOTE_EVENTS_IN0 = 0;
    has_intb_fallen = true;
}

INTERRUPT_TABLE static const handler handlers[] = {[GPIOTE_IRQ] = on_gpiote};

void board_init(void)
{
    P0_PIN_CNF(SDB_PIN) = 3; /* an output */
    P0_PIN_CNF(INTB_PIN) = 0;
    UARTE_ENABLE = 8;
    TWI_ENABLE = 5;
    /* Renode takes OUTINIT for the level that the pin has now. */
    GPIOTE_CONFIG0 = GPIOTE_EVENT | INTB_PIN << 8 | GPIOTE_FALLING | GPIOTE_OUTINIT;
    GPIOTE_INTENSET = 1;
    NVIC_ISER = 1 << GPIOTE_IRQ;
}

void board_set_sdb(bool is_high)
{
    *(is_high ? &P0_OUTSET : &P0_OUTCLR) = 1 << SDB_PIN;
}

static bool take_event(volatile uint32_t *event)
{
    const bool has_come = await_bits(event, 1);
    *event = 0;
    return has_come;
}

void board_put(char character)
{
    static volatile char buffer;
    buffer = character;
    UARTE_TXD_PTR = (uintptr_t)&buffer;
    UARTE_TXD_MAXCNT = 1;
    UARTE_STARTTX = 1;
    take_event(&UARTE_ENDTX);
}

enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    TWI_ADDRESS = address;
    TWI_SHORTS = 0;
    TWI_ERROR = 0;
    TWI_STARTTX = 1;
    for (uint8_t i = 0; i < out_count && !TWI_ERROR; i++) {
        TWI_TXD = out[i];
        take_event(&TWI_TXDSENT);
    }
    for (uint8_t i = 0; i < in_count && !TWI_ERROR; i++) {
        TWI_SHORTS = i + 1 < in_count ? TWI_BB_SUSPEND : TWI_BB_STOP;
        *(i ? &TWI_RESUME : &TWI_STARTRX) = 1;
        take_event(&TWI_RXDREADY);
        in[i] = (uint8_t)TWI_RXD;
    }
    if (TWI_ERROR || !in_count) {
        TWI_STOP = 1;
    }
    take_event(&TWI_STOPPED);
    return TWI_ERROR ? I2C_ADDRESS_NACK : I2C_OK;
}
