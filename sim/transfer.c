/* A transfer event, played onto the bus with each byte at its time. */
#include "sim/internal.h"

struct playing {
    struct sim *sim;
    struct live_result *live;
    bool is_watched; /* if not, bytes go in bursts, and the other chips catch up at the STOP */
    sim_time origin;
    uint64_t bits;      /* since the origin */
    int32_t byte_index; /* on the wire */
    bool is_aborted;
};

static sim_time bit_times(const struct sim *sim, uint64_t bits)
{
    return sim->state.bit_time ? bits * sim->state.bit_time : bits * SECOND / sim->state.clock_hz;
}

sim_time transfer_end(const struct sim *sim, const struct transfer *transfer, sim_time start)
{
    uint64_t bits = 1;
    sim_time recorded = 0;
    for (uint32_t i = 0; i < transfer->message_count; i++) {
        const struct message *message = &transfer->messages[i];
        bits += 1 + BITS_PER_BYTE * ((uint64_t)message->length + 1);
        if (message->byte_ends) {
            recorded = later(recorded, earlier(message->byte_ends[message->length], TIME_LIMIT) + bit_times(sim, 1));
        }
    }
    return later(recorded, start + bit_times(sim, bits));
}

static void move_to(const struct playing *playing, sim_time time)
{
    if (playing->is_watched) {
        sim_advance(playing->sim, time);
    } else {
        playing->sim->state.now = later(playing->sim->state.now, time);
    }
}

static sim_time count_bits(struct playing *playing, uint64_t bits)
{
    playing->bits += bits;
    return playing->origin + bit_times(playing->sim, playing->bits);
}

/* Tells the observers of a symbol that starts now, and lets its time pass. */
static inline void play_symbol(const struct playing *playing, struct bus_symbol *symbol)
{
    struct sim *sim = playing->sim;
    symbol->start = sim->state.now;
    symbol->end = later(symbol->end, symbol->start);
    for (struct observer *observer = sim->observers; playing->is_watched && observer; observer = observer->next) {
        if (observer->symbol) {
            observer->symbol(observer, sim, symbol);
        }
    }
    move_to(playing, symbol->end);
}

/* A capture gives only where a byte ends. It is taken to start nine bit times before, after any pause. */
static sim_time recorded_start(const struct sim *sim, sim_time end)
{
    return end - earlier(end, bit_times(sim, BITS_PER_BYTE));
}

/* Waits for a data byte to start, and describes it as the selected chip is about to see it. */
static struct bus_symbol begin_byte(struct playing *playing, const struct message *message, uint32_t index)
{
    const struct sim *sim = playing->sim;
    struct bus_symbol symbol = {.kind = message->is_read ? SYMBOL_READ : SYMBOL_WRITE,
                                .end = count_bits(playing, BITS_PER_BYTE),
                                .value = message->bytes[index],
                                .chip = (int)sim->state.bus.selected};
    if (message->byte_ends) {
        symbol.end = message->byte_ends[index + 1];
        move_to(playing, recorded_start(sim, symbol.end));
    }
    if (symbol.chip != NO_CHIP) {
        symbol.cursor = chip_status(&sim->chips[symbol.chip]).cursor;
    }
    return symbol;
}

static void note_answer(struct playing *playing, bool is_acknowledged)
{
    if (playing->live && !is_acknowledged) {
        playing->live->refused = playing->byte_index;
        playing->is_aborted = true;
    }
    playing->byte_index++;
}

static bool has_mark(const struct message *message, uint32_t index, enum byte_mark mark)
{
    return message->marks && message->marks[index] == mark;
}

static bool is_refused_early(const struct message *message)
{
    return message->address_nacked || (message->length > 0 && has_mark(message, 0, BYTE_NACKED)) ||
           (message->length > 1 && has_mark(message, 1, BYTE_NACKED));
}

/* Returns whether anyone, modelled or not, answered. */
static bool play_address(struct playing *playing, const struct message *message, bool is_first)
{
    struct sim *sim = playing->sim;
    sim_time start = count_bits(playing, 1);
    sim_time end = count_bits(playing, BITS_PER_BYTE);
    if (message->byte_ends) {
        end = later(message->byte_ends[0], sim->state.now);
        start = later(recorded_start(sim, end), sim->state.now + (end - sim->state.now) / (BITS_PER_BYTE + 1));
    }
    sim_bus_start(sim);
    play_symbol(playing,
                &(struct bus_symbol){.kind = is_first ? SYMBOL_START : SYMBOL_RESTART, .end = start, .chip = NO_CHIP});

    const int chip = (int)sim->chip_at[message->address % ADDRESS_COUNT];
    const bool is_answered =
        !message->address_nacked &&
        (chip == NO_CHIP ? !playing->live : sim_bus_would_acknowledge(sim, message->address, message->is_read));
    play_symbol(playing, &(struct bus_symbol){.kind = SYMBOL_ADDRESS,
                                              .end = end,
                                              .value = (uint8_t)(message->address << 1 | message->is_read),
                                              .acknowledged = is_answered,
                                              .chip = is_answered ? chip : NO_CHIP});
    if (message->address_nacked) {
        sim_bus_refuse_address(sim, message->address);
    } else {
        sim_bus_address(sim, message->address, message->is_read);
    }
    if (!message->is_read && (chip == NO_CHIP || is_refused_early(message))) {
        sim_bus_miss_write(sim, message->address, message->bytes, message->length);
    }
    note_answer(playing, is_answered);
    return is_answered;
}

static void play_burst(struct playing *playing, const struct message *message)
{
    struct burst burst = {.bytes = message->bytes,
                          .length = message->length,
                          .times = message->byte_ends ? message->byte_ends + 1 : NULL,
                          .origin = playing->origin,
                          .bits_before = playing->bits,
                          .clock_hz = playing->sim->state.clock_hz};
    const sim_time end = burst_time(&burst, message->length - 1);
    bus_write_burst(playing->sim, &burst);
    playing->bits += BITS_PER_BYTE * (uint64_t)message->length;
    playing->byte_index += (int32_t)message->length;
    move_to(playing, end);
}

static void play_write(struct playing *playing, const struct message *message, bool is_answered)
{
    if (!playing->is_watched && !message->marks && message->length > 0) {
        play_burst(playing, message);
        return;
    }
    for (uint32_t i = 0; i < message->length && !playing->is_aborted; i++) {
        struct bus_symbol symbol = begin_byte(playing, message, i);
        const bool is_nacked = has_mark(message, i, BYTE_NACKED);
        symbol.acknowledged = !is_nacked && (is_answered || message->address_nacked);
        symbol.chip = is_nacked ? NO_CHIP : symbol.chip;
        play_symbol(playing, &symbol);
        if (!is_nacked) {
            sim_bus_write(playing->sim, symbol.value);
        }
        note_answer(playing, !is_nacked);
    }
}

static void report_mismatch(const struct sim *sim, const struct bus_symbol *symbol, uint8_t modelled)
{
    const struct chip *chip = &sim->chips[symbol->chip];
    const struct chip_cursor cursor = symbol->cursor;
    const struct register_range *range = register_find(&chip->type->registers, cursor.page, cursor.reg);
    const uint32_t subject =
        (uint32_t)cursor.page << 24 | (uint32_t)cursor.reg << 16 | (uint32_t)symbol->value << 8 | modelled;
    struct finding finding = chip_finding(chip, RULE_READ_MISMATCH, sim_stamp(sim), subject);
    finding.page = range && range->page != PAGE_COMMON ? cursor.page : NO_REGISTER;
    finding.reg = cursor.reg;
    text_append(finding.message, sizeof finding.message,
                "%02Xh (%s) was recorded as %02Xh, but the model gives %02Xh: the input may lack earlier writes, or "
                "the chip may differ from the model",
                cursor.reg, range ? range->name : "no register", symbol->value, modelled);
    finding_send(&sim->surroundings, &finding);
}

static void play_read(struct playing *playing, const struct message *message)
{
    for (uint32_t i = 0; i < message->length; i++) {
        struct bus_symbol symbol = begin_byte(playing, message, i);
        const bool is_recorded = !has_mark(message, i, BYTE_UNKNOWN);
        const struct read_byte byte = sim_bus_read(playing->sim);
        if (is_recorded && ((byte.value ^ symbol.value) & byte.known_bits)) {
            report_mismatch(playing->sim, &symbol, byte.value);
        }
        if (symbol.chip != NO_CHIP || !is_recorded) {
            symbol.value = byte.value;
        }
        if (playing->live) {
            playing->live->read_bytes[playing->live->read_count++] = byte.value;
        }
        symbol.acknowledged = i + 1 < message->length;
        play_symbol(playing, &symbol);
        playing->byte_index++;
    }
}

/* Nearly every recorded transfer is one write, with no refusal or times of its own, that nobody watches. It needs
 * none of the symbols. */
static void play_plain_write(struct sim *sim, const struct message *message, const struct bus_timing *timing)
{
    struct burst burst = {message->bytes, message->length, .origin = sim->state.now, .bits_before = 1 + BITS_PER_BYTE,
                          .clock_hz = sim->state.clock_hz};
    const sim_time end = burst.origin + bit_times(sim, 2 + BITS_PER_BYTE * (1 + (uint64_t)message->length));
    sim_bus_start(sim);
    sim->state.now += bit_times(sim, burst.bits_before);
    sim_bus_address(sim, message->address, false);
    bus_write_burst(sim, &burst);
    sim_jump(sim, end);
    sim_bus_stop(sim, timing, sim->state.clock_hz);
}

static bool is_plain_write(const struct sim *sim, const struct message *message)
{
    return !message->is_read && !message->address_nacked && !message->marks && !message->byte_ends &&
           sim->chip_at[message->address % ADDRESS_COUNT] != NO_CHIP;
}

void transfer_play(struct sim *sim, const struct transfer *transfer, struct live_result *live)
{
    const bool is_watched = sim_is_watched(sim, sim->observers ? transfer_end(sim, transfer, sim->state.now) : 0);
    if (!is_watched && !live && transfer->message_count == 1 && is_plain_write(sim, transfer->messages)) {
        play_plain_write(sim, transfer->messages, transfer->timing);
        return;
    }
    struct playing playing = {.sim = sim, .live = live, .is_watched = is_watched, .origin = sim->state.now};
    bool has_own_times = false;
    for (uint32_t i = 0; i < transfer->message_count && !playing.is_aborted; i++) {
        const struct message *message = &transfer->messages[i];
        const bool is_answered = play_address(&playing, message, i == 0);
        has_own_times = message->byte_ends != NULL;
        if (!playing.is_aborted && message->is_read) {
            play_read(&playing, message);
        } else if (!playing.is_aborted) {
            play_write(&playing, message, is_answered);
        }
    }
    const sim_time end = has_own_times ? sim->state.now + bit_times(sim, 1) : count_bits(&playing, 1);
    play_symbol(&playing, &(struct bus_symbol){.kind = SYMBOL_STOP, .end = end, .chip = NO_CHIP});
    sim_jump(sim, sim->state.now);
    sim_bus_stop(sim, transfer->timing, sim->state.clock_hz);
}
