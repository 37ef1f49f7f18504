#include "sim/wire/port.h"

static const struct tick_length nanosecond = {1, 1};

void wire_port_init(struct wire_port *port, struct sim *sim, struct wire_port_hooks hooks)
{
    *port = (struct wire_port){.sim = sim, .hooks = hooks, .master_lines = LINES_IDLE};
    wire_decoder_init(&port->decoder, LINES_IDLE);
    if (!hooks.finished) {
        port->hooks.record = NULL;
    }
}

static void record_byte(const struct wire_port *port, enum byte_mark mark)
{
    if (port->hooks.record) {
        wire_record_byte(port->hooks.record, port->byte, mark, sim_now(port->sim));
    }
}

/* Whether the chip that was spoken to still takes part. IICRST or a power cycle can end that at any time. */
static bool chip_is_listening(const struct wire_port *port)
{
    if (port->phase == PORT_ADDRESS) {
        return sim_bus_would_acknowledge(port->sim, port->byte >> 1, port->byte & 1U);
    }
    return sim_bus_is_selected(port->sim);
}

static void begin_acknowledge(struct wire_port *port)
{
    const struct wire_port_hooks *hooks = &port->hooks;
    port->byte = (uint8_t)port->decoder.bits;
    const bool is_listening = chip_is_listening(port);
    port->is_refused = is_listening && hooks->refuses && hooks->refuses(hooks->context, port->index);
    port->chip_pulls_sda = is_listening && !port->is_refused;
}

/* SCL has fallen inside a byte, or before one. */
static void begin_bit(struct wire_port *port)
{
    const unsigned bit = port->decoder.bit_count;
    if (port->phase == PORT_READING) {
        port->chip_pulls_sda = bit < 8 && !(port->byte << bit & 0x80) && chip_is_listening(port);
    } else if (bit == 8 && port->phase != PORT_IGNORING) {
        begin_acknowledge(port);
    } else {
        port->chip_pulls_sda = false;
    }
}

static void read_on(struct wire_port *port, bool is_wanted)
{
    port->phase = is_wanted && sim_bus_is_selected(port->sim) ? PORT_READING : PORT_IGNORING;
    if (port->phase == PORT_READING) {
        port->byte = sim_bus_read(port->sim).value;
    }
}

static void end_address(struct wire_port *port)
{
    const bool is_read = port->byte & 1U;
    const bool acknowledged = port->chip_pulls_sda;
    /* A chip that cannot answer is still addressed, so that it reports why. One that could answer by now, but did not
     * when the ninth bit began, must not be selected. */
    if (acknowledged || !chip_is_listening(port)) {
        (void)sim_bus_address(port->sim, port->byte >> 1, is_read);
    } else {
        sim_bus_refuse_address(port->sim, port->byte >> 1);
    }
    if (port->hooks.record) {
        wire_record_address(port->hooks.record, port->byte, acknowledged, sim_now(port->sim));
    }
    port->phase = PORT_WRITING;
    if (is_read) {
        read_on(port, acknowledged);
    }
}

static void end_byte(struct wire_port *port)
{
    if (port->phase == PORT_ADDRESS) {
        end_address(port);
    } else if (port->phase == PORT_WRITING) {
        if (port->chip_pulls_sda) {
            sim_bus_write(port->sim, port->byte);
        }
        record_byte(port, port->chip_pulls_sda ? BYTE_PLAIN : BYTE_NACKED);
    } else if (port->phase == PORT_READING) {
        record_byte(port, wire_byte(&port->decoder) == port->byte ? BYTE_PLAIN : BYTE_UNKNOWN);
        read_on(port, wire_acknowledged(&port->decoder));
    }
    port->index++;
}

static void end_message(struct wire_port *port)
{
    /* A byte that was fetched has had its effects on the chip, so a replay must fetch it too. */
    if (port->phase == PORT_READING) {
        record_byte(port, BYTE_UNKNOWN);
    } else if (port->phase == PORT_WRITING && port->hooks.record) {
        wire_record_end_message(port->hooks.record, port->sim);
    }
    port->chip_pulls_sda = false;
}

static void begin_message(struct wire_port *port)
{
    if (port->phase == PORT_IDLE) {
        port->started = sim_now(port->sim);
        port->index = 0;
        if (port->hooks.record) {
            wire_record_clear(port->hooks.record);
        }
    }
    end_message(port);
    port->phase = PORT_ADDRESS;
    sim_bus_start(port->sim);
}

static void hand_over(struct wire_port *port, const struct bus_timing *timing, uint32_t clock_hz)
{
    const struct wire_port_hooks *hooks = &port->hooks;
    const struct wire_record *record = hooks->record;
    if (clock_hz != port->clock_hz) {
        hooks->finished(hooks->context, &(struct event){.kind = EVENT_CLOCK, .clock_hz = clock_hz});
    }
    const struct event event = {
        .kind = EVENT_TRANSFER,
        .has_time = true,
        .time = port->started,
        .transfer = {record->messages, record->message_count, timing},
    };
    hooks->finished(hooks->context, &event);
    if (record->overflowed) {
        const struct event loss = {.kind = EVENT_TRUNCATED, .text = "a transfer was too long to record in full"};
        hooks->finished(hooks->context, &loss);
    }
}

/* 0 if the transfer had no whole byte. */
static uint32_t fastest_clock_hz(const struct wire_decoder *decoder)
{
    if (decoder->shortest_byte == TIME_NEVER) {
        return 0;
    }
    const uint64_t rate = (BITS_PER_BYTE - 1) * SECOND / later(decoder->shortest_byte, 1);
    return (uint32_t)later(1, earlier(rate, CLOCK_LIMIT_HZ));
}

static void end_transfer(struct wire_port *port)
{
    const struct bus_timing timing = wire_timing(&port->decoder, nanosecond, 0);
    const uint32_t clock_hz = fastest_clock_hz(&port->decoder);
    end_message(port);
    port->phase = PORT_IDLE;
    sim_bus_stop(port->sim, &timing, clock_hz);
    if (clock_hz == 0) {
        return;
    }
    if (port->hooks.record) {
        hand_over(port, &timing, clock_hz);
    }
    port->clock_hz = clock_hz;
}

static void follow_lines(struct wire_port *port)
{
    const unsigned lines = port->master_lines & (port->chip_pulls_sda ? LINE_SCL : LINES_IDLE);
    const bool scl_falls = port->decoder.lines & ~lines & LINE_SCL;
    switch (wire_decode(&port->decoder, sim_now(port->sim), lines)) {
    case WIRE_START:
    case WIRE_RESTART:
        begin_message(port);
        break;
    case WIRE_STOP:
        end_transfer(port);
        break;
    case WIRE_BYTE:
        end_byte(port);
        break;
    case WIRE_NOTHING:
        break;
    }
    if (scl_falls && port->phase != PORT_IDLE) {
        begin_bit(port);
    }
}

/* A chip that was reset since the last call has let go of SDA. With SCL high, that is a STOP. */
static void notice_reset(struct wire_port *port)
{
    if (port->chip_pulls_sda && !chip_is_listening(port)) {
        port->chip_pulls_sda = false;
        follow_lines(port);
    }
}

void wire_port_drive(struct wire_port *port, bool scl, bool sda)
{
    notice_reset(port);
    port->master_lines = (scl ? LINE_SCL : 0U) | (sda ? LINE_SDA : 0U);
    follow_lines(port);
    follow_lines(port); /* the chip's answer to a falling SCL */
}

bool wire_port_sda(struct wire_port *port)
{
    notice_reset(port);
    return port->decoder.lines & LINE_SDA;
}

bool wire_port_is_busy(const struct wire_port *port)
{
    return port->phase != PORT_IDLE;
}

void wire_port_finish(struct wire_port *port)
{
    if (wire_port_is_busy(port)) {
        end_transfer(port);
        wire_decoder_init(&port->decoder, port->master_lines);
    }
}
