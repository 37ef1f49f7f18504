/* I2C from the edges of SCL and SDA: conditions, bytes, and the intervals between edges.
 *
 * Times are ticks of the caller's choice, so that a capture need not convert each of its sample numbers.
 * When both lines change at once, SDA counts as having changed while SCL was low: it is data, never START or STOP. */
#ifndef SIM_WIRE_DECODER_H
#define SIM_WIRE_DECODER_H

#include "sim/event.h"
#include "sim/wire/lines.h"

enum wire_step {
    WIRE_NOTHING,
    WIRE_START,
    WIRE_RESTART,
    WIRE_STOP,
    WIRE_BYTE, /* SCL fell after a ninth bit */
};

struct wire_decoder {
    unsigned lines; /* enum bus_line */
    bool in_transfer;
    unsigned bit_count; /* rises of SCL in the byte under way */
    unsigned bits;      /* SDA at each rise, the latest lowest */
    unsigned cut_bits;  /* the bit_count that the last repeated START or STOP met: 1 after a whole byte */
    uint64_t scl_rose;
    uint64_t scl_fell;
    uint64_t sda_changed;  /* while SCL was low */
    uint64_t started;      /* the last START or repeated START */
    uint64_t stopped;      /* or TIME_NEVER */
    uint64_t first_rise;   /* of the byte under way */
    bool awaits_clock;     /* SCL has not fallen since `started` */
    bool start_is_assumed; /* for the caller to set: the START was made up, so it has no hold time */
    /* Since the last START; TIME_NEVER for what did not occur. */
    uint64_t shortest[BUS_INTERVAL_COUNT];
    uint64_t shortest_byte; /* from a byte's first rise to its ninth: eight clock periods */
};

void wire_decoder_init(struct wire_decoder *decoder, unsigned lines);

/* For wire_decode: SDA has changed while SCL is high. */
enum wire_step wire_decode_condition(struct wire_decoder *decoder, uint64_t tick);

static inline void wire_measure(struct wire_decoder *decoder, enum bus_interval interval, uint64_t ticks)
{
    decoder->shortest[interval] = earlier(decoder->shortest[interval], ticks);
}

static inline void wire_decode_rise(struct wire_decoder *decoder, uint64_t tick)
{
    wire_measure(decoder, BUS_CLOCK_LOW, tick - decoder->scl_fell);
    wire_measure(decoder, BUS_DATA_SETUP, tick - decoder->sda_changed);
    decoder->scl_rose = tick;
    decoder->first_rise = decoder->bit_count == 0 ? tick : decoder->first_rise;
    decoder->bits = decoder->bits << 1 | (decoder->lines & LINE_SDA ? 1U : 0U);
    decoder->bit_count++;
}

static inline enum wire_step wire_decode_fall(struct wire_decoder *decoder, uint64_t tick)
{
    decoder->scl_fell = tick;
    if (decoder->awaits_clock) {
        decoder->awaits_clock = false;
        wire_measure(decoder, BUS_START_HOLD, decoder->start_is_assumed ? TIME_NEVER : tick - decoder->started);
        return WIRE_NOTHING;
    }
    wire_measure(decoder, BUS_CLOCK_HIGH, tick - decoder->scl_rose);
    if (decoder->bit_count < BITS_PER_BYTE) {
        return WIRE_NOTHING;
    }
    decoder->bit_count = 0;
    decoder->shortest_byte = earlier(decoder->shortest_byte, decoder->scl_rose - decoder->first_rise);
    return WIRE_BYTE;
}

/* The lines have these levels from `tick` on. Ticks never decrease. Inline, since a capture has millions of edges. */
static inline enum wire_step wire_decode(struct wire_decoder *decoder, uint64_t tick, unsigned lines)
{
    const unsigned changed = decoder->lines ^ lines;
    decoder->lines = lines;
    if (changed == LINE_SDA && (lines & LINE_SCL)) {
        return wire_decode_condition(decoder, tick);
    }
    decoder->sda_changed = changed & LINE_SDA ? tick : decoder->sda_changed;
    if (!(changed & LINE_SCL) || !decoder->in_transfer) {
        return WIRE_NOTHING;
    }
    if (lines & LINE_SCL) {
        wire_decode_rise(decoder, tick);
        return WIRE_NOTHING;
    }
    return wire_decode_fall(decoder, tick);
}

/* A capture's levels from `tick` on. */
struct wire_change {
    uint64_t tick;
    uint64_t levels;
    uint32_t line; /* 0 in a binary file */
};

/* A faster wire_decode for the ordinary bits inside a byte, where the levels are SCL and SDA alone. Returns how many
 * changes it took: it stops before any that could give a step, and always before the last. */
size_t wire_decode_bits(struct wire_decoder *decoder, const struct wire_change *changes, size_t count);

/* The last nine bits. */
static inline uint8_t wire_byte(const struct wire_decoder *decoder)
{
    return (uint8_t)(decoder->bits >> 1);
}

static inline bool wire_acknowledged(const struct wire_decoder *decoder)
{
    return !(decoder->bits & 1U);
}

/* A tick is numerator / denominator nanoseconds. */
struct tick_length {
    uint64_t numerator;
    uint64_t denominator;
};

/* TIME_NEVER past TIME_LIMIT. */
sim_time ticks_to_time(struct tick_length tick, uint64_t ticks);

/* Of the last transfer, where an edge is known to within `resolution` ticks. */
struct bus_timing wire_timing(const struct wire_decoder *decoder, struct tick_length tick, uint64_t resolution);

#endif
