#include "sim/wire/decoder.h"

static void forget_measures(struct wire_decoder *decoder)
{
    for (size_t i = 0; i < BUS_INTERVAL_COUNT; i++) {
        decoder->shortest[i] = TIME_NEVER;
    }
    decoder->shortest_byte = TIME_NEVER;
}

void wire_decoder_init(struct wire_decoder *decoder, unsigned lines)
{
    *decoder = (struct wire_decoder){.lines = lines, .stopped = TIME_NEVER};
    forget_measures(decoder);
}

static enum wire_step decode_stop(struct wire_decoder *decoder, uint64_t tick)
{
    decoder->stopped = tick;
    if (!decoder->in_transfer) {
        return WIRE_NOTHING;
    }
    if (!decoder->awaits_clock) {
        wire_measure(decoder, BUS_STOP_SETUP, tick - decoder->scl_rose);
    }
    decoder->in_transfer = false;
    return WIRE_STOP;
}

static enum wire_step decode_start(struct wire_decoder *decoder, uint64_t tick)
{
    decoder->started = tick;
    decoder->sda_changed = tick;
    decoder->awaits_clock = true;
    decoder->start_is_assumed = false;
    if (decoder->in_transfer) {
        wire_measure(decoder, BUS_RESTART_SETUP, tick - decoder->scl_rose);
        return WIRE_RESTART;
    }
    forget_measures(decoder);
    if (decoder->stopped != TIME_NEVER) {
        wire_measure(decoder, BUS_FREE, tick - decoder->stopped);
    }
    decoder->in_transfer = true;
    return WIRE_START;
}

enum wire_step wire_decode_condition(struct wire_decoder *decoder, uint64_t tick)
{
    decoder->cut_bits = decoder->bit_count;
    decoder->bit_count = 0;
    return decoder->lines & LINE_SDA ? decode_stop(decoder, tick) : decode_start(decoder, tick);
}

static uint64_t if_sda_differs(unsigned lines, const struct wire_change *change, uint64_t otherwise)
{
    const uint64_t mask = 0 - ((lines ^ change->levels) & LINE_SDA) / LINE_SDA;
    return (change->tick & mask) | (otherwise & ~mask);
}

/* Each turn takes a change of SDA if there is one, then a rise and a fall. Whether there is one depends on the data, so
 * it is settled by arithmetic: a branch would be mispredicted half the time. */
size_t wire_decode_bits(struct wire_decoder *restrict decoder, const struct wire_change *restrict changes, size_t count)
{
    if (!decoder->in_transfer || (decoder->lines & LINE_SCL)) {
        return 0;
    }
    size_t done = 0;
    while (done + 3 < count) {
        const struct wire_change *first = &changes[done];
        const size_t lead = ~first->levels & LINE_SCL;
        const struct wire_change *rise = first + lead;
        const struct wire_change *fall = rise + 1;
        if (rise->levels != (first->levels | LINE_SCL) || (fall->levels & LINE_SCL)) {
            break;
        }
        decoder->sda_changed = if_sda_differs(decoder->lines, first, decoder->sda_changed);
        decoder->lines = (unsigned)rise->levels;
        wire_decode_rise(decoder, rise->tick);
        done += lead + 1;
        if (decoder->bit_count == BITS_PER_BYTE) {
            break;
        }
        decoder->sda_changed = if_sda_differs(decoder->lines, fall, decoder->sda_changed);
        decoder->lines = (unsigned)fall->levels;
        decoder->scl_fell = fall->tick;
        wire_measure(decoder, BUS_CLOCK_HIGH, fall->tick - rise->tick);
        done++;
    }
    return done;
}

sim_time ticks_to_time(struct tick_length tick, uint64_t ticks)
{
    if (ticks <= UINT32_MAX && tick.numerator <= UINT32_MAX / 2 && tick.denominator == 1) {
        return ticks * tick.numerator <= TIME_LIMIT ? ticks * tick.numerator : TIME_NEVER;
    }
    if (tick.numerator > tick.denominator && ticks > scale_down(TIME_LIMIT, tick.denominator, tick.numerator)) {
        return TIME_NEVER;
    }
    const sim_time time = scale_nearest(ticks, tick.numerator, tick.denominator);
    return time <= TIME_LIMIT ? time : TIME_NEVER;
}

struct bus_timing wire_timing(const struct wire_decoder *decoder, struct tick_length tick, uint64_t resolution)
{
    struct bus_timing timing = {.sample_period = earlier(ticks_to_time(tick, resolution), HOUR)};
    for (size_t i = 0; i < BUS_INTERVAL_COUNT; i++) {
        const uint64_t ticks = decoder->shortest[i];
        timing.shortest[i] = ticks == TIME_NEVER ? TIME_NEVER : ticks_to_time(tick, ticks);
    }
    return timing;
}
