#include "traces/wires/traffic.h"

#include "traces/reader/capture.h"
#include "traces/wires/bus_finder.h"
#include "traces/wires/sample_grid.h"

#include <inttypes.h>

/* The watched channels are SCL and SDA, so that they match enum bus_line, and then SDB. */
#define LEVEL_SDB 4U

/* What the wires did before the first START. */
struct lead_in {
    bool opens_with_sda_low;
    uint64_t low_bits; /* SCL pulses with SDA low: clearing the bus leaves it high */
};

struct traffic {
    struct reading *reading;
    const struct wire_capture *wires;
    struct capture *capture;
    struct wire_decoder decoder;
    bool has_sdb;
    bool sdb_is_high;
    bool has_opened;
    bool has_started;
    struct lead_in lead_in;
    bool awaits_address;
    uint32_t start_line;
    sim_time last_stop;
    uint64_t last_edge;
    struct sample_grid grid;
    uint64_t messages;
    uint64_t cut_bytes;
};

void set_sample_rate(struct reading *reading, struct wire_capture *wires, uint64_t stated_hz)
{
    const uint64_t rate_hz = reading->options->sample_rate_hz ? reading->options->sample_rate_hz : stated_hz;
    if (rate_hz == 0) {
        notice(reading, "the capture has no sample rate, so its transfers are played back to back and their timing is "
                        "not checked: give --sample-rate");
        wires->times = TIMES_NONE;
        return;
    }
    wires->times = TIMES_SAMPLED;
    wires->tick = SECOND % rate_hz ? (struct tick_length){SECOND, rate_hz} : (struct tick_length){SECOND / rate_hz, 1};
}

/* False if the edges have to show the sample period. */
static bool knows_resolution(const struct wire_capture *wires)
{
    return wires->times != TIMES_GRIDDED || wires->sample_rate_hz != 0;
}

/* The most by which an interval can be off, in ticks. */
static uint64_t resolution(struct traffic *traffic)
{
    const struct wire_capture *wires = traffic->wires;
    if (!knows_resolution(wires)) {
        return sample_grid_period(&traffic->grid);
    }
    if (wires->times != TIMES_GRIDDED) {
        return wires->times == TIMES_SAMPLED;
    }
    const uint64_t period = scale_up(SECOND, wires->tick.denominator, wires->sample_rate_hz);
    return (period + wires->tick.numerator - 1) / wires->tick.numerator;
}

static bool time_of(const struct traffic *traffic, uint64_t tick, timestamp *time)
{
    if (traffic->wires->times == TIMES_NONE) {
        *time = NO_TIMESTAMP;
        return true;
    }
    const sim_time nanoseconds = ticks_to_time(traffic->wires->tick, tick);
    *time = (timestamp)earlier(nanoseconds, TIME_LIMIT);
    return nanoseconds != TIME_NEVER ||
           fail(traffic->reading->error, "the capture's time is past the limit of 100 years");
}

/* Events count a whole bit for the START. On the wire SDA falls late in it, so the transfer begins a little before. */
static timestamp start_time(const struct traffic *traffic, timestamp address_end)
{
    if (address_end == NO_TIMESTAMP) {
        return NO_TIMESTAMP;
    }
    const struct wire_decoder *decoder = &traffic->decoder;
    const struct tick_length tick = traffic->wires->tick;
    const sim_time eight_bits = ticks_to_time(tick, decoder->scl_rose - decoder->first_rise);
    const timestamp counted = address_end - (timestamp)(eight_bits + eight_bits / 4);
    const timestamp fall = (timestamp)ticks_to_time(tick, decoder->started);
    const timestamp free_since = decoder->stopped == TIME_NEVER ? counted : (timestamp)traffic->last_stop;
    const timestamp earliest = counted > free_since ? counted : free_since;
    return earliest < fall ? earliest : fall;
}

static bool take_byte(struct traffic *traffic, timestamp end)
{
    const uint8_t byte = wire_byte(&traffic->decoder);
    const bool is_acked = wire_acknowledged(&traffic->decoder);
    if (!traffic->awaits_address) {
        return capture_byte(traffic->capture, byte, is_acked ? BYTE_PLAIN : BYTE_NACKED, end);
    }
    traffic->awaits_address = false;
    traffic->messages++;
    traffic->reading->line = traffic->start_line;
    return capture_start(traffic->capture, start_time(traffic, end)) &&
           capture_address(traffic->capture, byte >> 1, byte & 1U, is_acked, end);
}

static bool end_transfer(struct traffic *traffic)
{
    const struct tick_length tick = traffic->wires->tick;
    if (traffic->wires->times == TIMES_NONE) {
        return capture_stop(traffic->capture, NULL);
    }
    const struct bus_timing timing = wire_timing(&traffic->decoder, tick, resolution(traffic));
    if (traffic->decoder.shortest_byte != TIME_NEVER) {
        capture_measure(traffic->capture, ticks_to_time(tick, traffic->decoder.shortest_byte), BITS_PER_BYTE - 1);
    }
    return capture_stop(traffic->capture, &timing);
}

static bool report_lead_in(struct traffic *traffic, timestamp time)
{
    traffic->has_started = true;
    if (traffic->lead_in.opens_with_sda_low) {
        return capture_truncated(traffic->capture, time,
                                 "the capture opens with SDA low, so all before its first START is skipped; if it was "
                                 "triggered on a START, give --assume-start");
    }
    return traffic->lead_in.low_bits < 2 ||
           capture_truncated(traffic->capture, time,
                             "the capture opens inside a transfer, so all before its first START is skipped");
}

/* A byte counts once its ninth bit has been clocked, even if SCL does not fall again. */
static bool end_message(struct traffic *traffic, unsigned bits, timestamp time)
{
    traffic->cut_bytes += bits > 1 && bits < BITS_PER_BYTE;
    return bits < BITS_PER_BYTE || take_byte(traffic, time);
}

static bool take_step(struct traffic *traffic, enum wire_step step, const struct wire_change *change)
{
    timestamp time = 0;
    traffic->reading->line = change->line;
    if (!time_of(traffic, change->tick, &time)) {
        return false;
    }
    if (step == WIRE_BYTE) {
        return take_byte(traffic, time);
    }
    if (step != WIRE_START && !end_message(traffic, traffic->decoder.cut_bits, time)) {
        return false;
    }
    if (step == WIRE_STOP) {
        traffic->last_stop = (sim_time)time;
        return end_transfer(traffic);
    }
    traffic->awaits_address = true;
    traffic->start_line = change->line;
    return traffic->has_started || report_lead_in(traffic, NO_TIMESTAMP);
}

static bool open_capture(struct traffic *traffic, const struct wire_change *change)
{
    const unsigned lines = change->levels & LINES_IDLE;
    traffic->has_opened = true;
    traffic->last_edge = TIME_NEVER;
    if (lines != LINE_SCL || !traffic->reading->options->assume_start) {
        traffic->lead_in.opens_with_sda_low = lines == LINE_SCL;
        wire_decoder_init(&traffic->decoder, lines);
        return true;
    }
    wire_decoder_init(&traffic->decoder, LINES_IDLE);
    const enum wire_step step = wire_decode(&traffic->decoder, change->tick, lines);
    traffic->decoder.start_is_assumed = true;
    return take_step(traffic, step, change);
}

static bool follow_sdb(struct traffic *traffic, const struct wire_change *change)
{
    if (!traffic->has_sdb || traffic->sdb_is_high == ((change->levels & LEVEL_SDB) != 0)) {
        return true;
    }
    traffic->sdb_is_high = !traffic->sdb_is_high;
    traffic->reading->line = change->line;
    const struct event event = {.kind = EVENT_PIN, .text = "SDB", .pin_high = traffic->sdb_is_high};
    timestamp time = 0;
    return time_of(traffic, change->tick, &time) && capture_event(traffic->capture, event, time);
}

/* All that a change means besides I2C itself. Most captures need none of it once their traffic has begun. */
static bool take_side_effects(struct traffic *traffic, const struct wire_change *change)
{
    if (!follow_sdb(traffic, change)) {
        return false;
    }
    if (!traffic->has_opened) {
        return open_capture(traffic, change);
    }
    if (!traffic->has_started && (traffic->decoder.lines & LINE_SCL) && !(change->levels & LINE_SCL)) {
        traffic->lead_in.low_bits += !(traffic->decoder.lines & LINE_SDA);
    }
    if (!knows_resolution(traffic->wires)) {
        sample_grid_add(&traffic->grid, change->tick - earlier(change->tick, traffic->last_edge));
        traffic->last_edge = change->tick;
    }
    return true;
}

static enum sink_status take_changes(void *context, const struct wire_change *changes, size_t count,
                                     struct error *error)
{
    (void)error;
    struct traffic *traffic = context;
    const struct wire_change *end = changes + count;
    for (const struct wire_change *change = changes; change != end; change++) {
        if (traffic->has_started && !traffic->has_sdb && knows_resolution(traffic->wires)) {
            change += wire_decode_bits(&traffic->decoder, change, (size_t)(end - change));
        } else if (!take_side_effects(traffic, change)) {
            return SINK_FAILED;
        }
        const enum wire_step step = wire_decode(&traffic->decoder, change->tick, change->levels & LINES_IDLE);
        if (step != WIRE_NOTHING && !take_step(traffic, step, change)) {
            return SINK_FAILED;
        }
    }
    return SINK_MORE;
}

static bool close_capture(struct traffic *traffic)
{
    if (!traffic->has_started) {
        return report_lead_in(traffic, NO_TIMESTAMP);
    }
    if (!traffic->decoder.in_transfer) {
        return true;
    }
    timestamp time = 0;
    return time_of(traffic, traffic->decoder.scl_rose, &time) &&
           (traffic->decoder.bit_count < BITS_PER_BYTE || take_byte(traffic, time)) && end_transfer(traffic) &&
           capture_truncated(traffic->capture, NO_TIMESTAMP, "the capture ends inside a transfer");
}

static void tell_of_doubts(const struct traffic *traffic, const struct bus_channels *bus)
{
    if (traffic->messages == 0) {
        notice(traffic->reading, "no whole I2C byte was found with '%s' as SCL and '%s' as SDA: see --scl and --sda",
               bus->scl->name, bus->sda->name);
    } else if (traffic->cut_bytes > 0) {
        notice(traffic->reading,
               "dropped %" PRIu64 " partial byte%s, cut by a START or STOP; if the master did not do that, the "
               "capture has glitches, or too low a sample rate",
               traffic->cut_bytes, traffic->cut_bytes == 1 ? "" : "s");
    }
}

static bool watch_sdb(struct watch *watch, const struct reading *reading, const struct wire_capture *wires)
{
    const struct channel *sdb = channels_find(&wires->channels, "--sdb", reading->options->sdb, reading->error);
    if (sdb && (channels_are_one_wire(sdb, watch->channels[0]) || channels_are_one_wire(sdb, watch->channels[1]))) {
        return fail(reading->error, "--sdb: '%s' is a line of the bus", sdb->name);
    }
    watch->channels[watch->channel_count++] = sdb;
    return sdb != NULL;
}

bool read_wire_traffic(struct reading *reading, const struct wire_capture *wires)
{
    struct bus_channels bus;
    reading->line = 0;
    if (!find_bus(wires, reading->options, &bus, reading->error)) {
        return false;
    }
    struct traffic traffic = {
        .reading = reading, .wires = wires, .has_sdb = reading->options->sdb != NULL, .sdb_is_high = true};
    struct watch watch = {{bus.scl, bus.sda}, 2, take_changes, &traffic};
    if (traffic.has_sdb && !watch_sdb(&watch, reading, wires)) {
        return false;
    }
    if (*bus.notice) {
        notice(reading, "%s", bus.notice);
    }
    traffic.capture = capture_create(reading, TIMES_AT_BYTE_END, 0);
    const bool is_read =
        traffic.capture && wires->scan(wires->reader, &watch, reading->error) != SINK_FAILED && close_capture(&traffic);
    if (is_read) {
        tell_of_doubts(&traffic, &bus);
    }
    capture_destroy(traffic.capture);
    return is_read;
}
