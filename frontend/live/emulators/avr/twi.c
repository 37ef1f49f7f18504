#include "frontend/live/emulators/avr/twi.h"

enum twcr_bit { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWWC = 0x08, TWEN = 0x04, TWIE = 0x01 };

#define TWSR_PRESCALER 0x03

/* Each status for a NACK is 8 above that for an ACK. */
enum twsr_status {
    TW_START = 0x08,
    TW_REP_START = 0x10,
    TW_MT_SLA_ACK = 0x18,
    TW_MT_DATA_ACK = 0x28,
    TW_MR_SLA_ACK = 0x40,
    TW_MR_DATA_ACK = 0x50,
    TW_NACK_OFFSET = 0x08,
    TW_NO_INFO = 0xF8,
};

static uint8_t *twcr(const struct twi *twi)
{
    return &twi->module.avr->data[twi->layout->r_twcr];
}

static uint8_t *twsr(const struct twi *twi)
{
    return &twi->module.avr->data[twi->layout->r_twsr];
}

static uint8_t *twdr(const struct twi *twi)
{
    return &twi->module.avr->data[twi->layout->r_twdr];
}

static void set_status(const struct twi *twi, uint8_t status)
{
    *twsr(twi) = status | (*twsr(twi) & TWSR_PRESCALER);
}

/* The interrupt is a level: it is asked for as long as both TWINT and TWIE are set. */
static void request_interrupt(const struct twi *twi)
{
    if ((*twcr(twi) & (TWINT | TWIE)) == (TWINT | TWIE)) {
        (void)avr_raise_interrupt(twi->module.avr, &twi->layout->twi);
    }
}

static void follow_handler(avr_irq_t *irq, uint32_t is_running, void *context)
{
    (void)irq;
    if (!is_running) {
        request_interrupt(context);
    }
}

static avr_cycle_count_t end_step(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    (void)when;
    struct twi *twi = context;
    twi->is_busy = false;
    set_status(twi, twi->next_status);
    *twdr(twi) = twi->next_data;
    *twcr(twi) |= TWINT;
    request_interrupt(twi);
    return 0;
}

/* A STOP does not set TWINT. */
static avr_cycle_count_t end_stop(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    (void)when;
    *twcr(context) &= (uint8_t)~TWSTO;
    return 0;
}

/* Takes the bus for that many bits, from now or from when it is free. Returns the time at which they start. */
static sim_time take_bus(struct twi *twi, unsigned bits, avr_cycle_timer_t at_end)
{
    avr_t *avr = twi->module.avr;
    const uint32_t period = 16 + (2U * avr->data[twi->layout->r_twbr] << 2 * (*twsr(twi) & TWSR_PRESCALER));
    if (period != twi->period) {
        twi->period = period;
        /* Rounded up, so that the bus never falls behind the processor. */
        (void)avr_bus_check(twi->bus, is31sim_set_clock(twi->bus->sim, (avr->frequency + period - 1) / period));
    }
    const avr_cycle_count_t start = later(avr->cycle, twi->bus_free);
    twi->bus_free = start + bits * period;
    avr_cycle_timer_register(avr, twi->bus_free - avr->cycle, at_end, twi);
    return mcu_time_of(avr, start);
}

static void send_stop(struct twi *twi)
{
    (void)avr_bus_check(twi->bus, is31sim_bus_stop(twi->bus->sim, take_bus(twi, 1, end_stop)));
    twi->phase = TWI_IDLE;
    ports_refresh(twi->ports);
}

static uint8_t send_start(struct twi *twi)
{
    const bool is_repeated = twi->phase != TWI_IDLE;
    (void)avr_bus_check(twi->bus, is31sim_bus_start(twi->bus->sim, take_bus(twi, 1, end_step)));
    twi->phase = TWI_STARTED;
    return is_repeated ? TW_REP_START : TW_START;
}

static uint8_t status_after(uint8_t ack_status, bool is_acknowledged)
{
    return is_acknowledged ? ack_status : ack_status + TW_NACK_OFFSET;
}

static uint8_t move_byte(struct twi *twi)
{
    const sim_time start = take_bus(twi, BITS_PER_BYTE, end_step);
    const uint8_t byte = *twdr(twi);
    if (twi->phase == TWI_STARTED) {
        const bool is_read = byte & 1;
        twi->phase = is_read ? TWI_READING : TWI_WRITING;
        return status_after(is_read ? TW_MR_SLA_ACK : TW_MT_SLA_ACK,
                            avr_bus_check(twi->bus, is31sim_bus_address(twi->bus->sim, start, byte >> 1, is_read)) ==
                                IS31SIM_OK);
    }
    if (twi->phase == TWI_WRITING) {
        return status_after(TW_MT_DATA_ACK,
                            avr_bus_check(twi->bus, is31sim_bus_write(twi->bus->sim, start, byte)) == IS31SIM_OK);
    }
    const bool acknowledges = *twcr(twi) & TWEA;
    twi->next_data = (uint8_t)avr_bus_check(twi->bus, is31sim_bus_read(twi->bus->sim, start, acknowledges));
    ports_refresh(twi->ports); /* reading a status register releases INTB */
    return status_after(TW_MR_DATA_ACK, acknowledges);
}

static void begin_step(struct twi *twi)
{
    const uint8_t control = *twcr(twi);
    if (control & TWSTO) {
        send_stop(twi);
    }
    if (control & TWSTA || twi->phase != TWI_IDLE) {
        twi->is_busy = true;
        twi->next_data = *twdr(twi);
        twi->next_status = control & TWSTA ? send_start(twi) : move_byte(twi);
    }
}

/* The TWI lets go of both wires. That makes no STOP, so the chips take the next START as a repeated one. */
static void switch_off(struct twi *twi)
{
    avr_cycle_timer_cancel(twi->module.avr, end_step, twi);
    twi->is_busy = false;
    twi->phase = TWI_IDLE;
}

static void write_twcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    struct twi *twi = context;
    if (avr_regbit_get(avr, twi->layout->disabled)) { /* by the power reduction register */
        return;
    }
    *twcr(twi) = (*twcr(twi) & (TWINT | TWWC)) | (value & (TWEA | TWSTA | TWSTO | TWEN | TWIE));
    if (value & TWINT) { /* a one clears it */
        *twcr(twi) &= (uint8_t)~TWINT;
        set_status(twi, TW_NO_INFO);
        if (twi->layout->twi.pending) {
            avr_clear_interrupt(avr, &twi->layout->twi);
        }
    }
    if (!(value & TWEN)) {
        switch_off(twi);
    } else if (!(*twcr(twi) & TWINT) && !twi->is_busy) {
        begin_step(twi);
    }
    request_interrupt(twi);
}

static void write_twsr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (avr->data[address] & (uint8_t)~TWSR_PRESCALER) | (value & TWSR_PRESCALER);
}

/* Arduino's Wire waits for a repeated START by writing TWDR until there is no collision. */
static void write_twdr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t *control = twcr(context);
    if (*control & TWINT) {
        avr->data[address] = value;
        *control &= (uint8_t)~TWWC;
    } else {
        *control |= TWWC;
    }
}

static void reset_twi(avr_io_t *module)
{
    struct twi *twi = (struct twi *)module;
    switch_off(twi);
    *twsr(twi) = TW_NO_INFO;
    *twdr(twi) = 0xFF;
}

static void hook(struct twi *twi, avr_io_addr_t address, avr_io_write_t write)
{
    mcu_unhook(twi->module.avr, address);
    avr_register_io_write(twi->module.avr, address, write, twi);
}

void twi_attach(struct twi *twi, avr_t *avr, struct avr_bus *bus, struct ports *ports)
{
    *twi = (struct twi){.module = {.kind = "is31sim-twi", .reset = reset_twi},
                        .layout = (avr_twi_t *)mcu_module(avr, "twi", NULL),
                        .bus = bus,
                        .ports = ports};
    if (!twi->layout) {
        return;
    }
    avr_register_io(avr, &twi->module);
    twi->layout->io.reset = NULL;
    twi->layout->twi.raise_sticky = 1; /* entering the handler does not clear TWINT */
    avr_irq_register_notify(twi->layout->twi.irq + AVR_INT_IRQ_RUNNING, follow_handler, twi);
    hook(twi, twi->layout->r_twcr, write_twcr);
    hook(twi, twi->layout->r_twsr, write_twsr);
    hook(twi, twi->layout->r_twdr, write_twdr);
    reset_twi(&twi->module);
}
