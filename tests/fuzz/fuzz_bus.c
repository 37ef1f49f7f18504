/* The chips' bus interface. The input chooses a board of up to three chips, and then is a list of things to do to it:
 * transfers, raw edges, pins, faults, waits of up to a century, exposures and queries. Besides the sanitizers' checks,
 * it holds the model to the promises of sim/chip.h. */
#include "chips/catalogue.h"
#include "sim/wire/port.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_CHIPS 3
#define MOST_MESSAGES 3
#define LONGEST_MESSAGE 300

#define require(promise) ((promise) ? (void)0 : broken(#promise))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct run {
    const uint8_t *input;
    size_t left;
    struct board *board;
    struct sim *sim;
    struct sim *snapshot;
    struct wire_port port;
    size_t chip; /* the one that actions are aimed at */
    sim_time exposure_ends;
};

static void broken(const char *promise)
{
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

/* Zeros once the input is used up. */
static uint8_t take(struct run *run)
{
    if (run->left == 0) {
        return 0;
    }
    run->left--;
    return *run->input++;
}

static uint16_t take_word(struct run *run)
{
    const unsigned high = take(run);
    return (uint16_t)(high << 8 | take(run));
}

/* 16 bits, shifted by less than `shifts`. */
static uint64_t take_size(struct run *run, unsigned shifts)
{
    const uint64_t digits = take_word(run);
    return digits << take(run) % shifts;
}

static const struct chip *aimed_chip(const struct run *run)
{
    return sim_chip(run->sim, run->chip);
}

static uint16_t take_channel(struct run *run)
{
    return take_word(run) % aimed_chip(run)->type->channel_count;
}

static void apply(struct run *run, struct event event)
{
    struct error error = {""};
    const sim_time before = sim_now(run->sim);
    if (!sim_apply(run->sim, &event, &error)) {
        require(error.text[0] != '\0' && sim_now(run->sim) == before);
    }
}

static void send(struct run *run, const struct message *messages, uint32_t count, bool is_live)
{
    const struct event event = {.kind = EVENT_TRANSFER, .transfer = {.messages = messages, .message_count = count}};
    uint8_t bytes[MOST_MESSAGES * LONGEST_MESSAGE];
    struct live_result result = {.read_bytes = bytes};
    struct error error;
    wire_port_finish(&run->port);
    if (is_live) {
        sim_transfer_live(run->sim, &event, &result, &error);
    } else {
        apply(run, event);
    }
}

static void write_bytes(struct run *run, const uint8_t *bytes, uint32_t length)
{
    send(run, &(struct message){.address = aimed_chip(run)->setup->address, .length = length, .bytes = bytes}, 1,
         false);
}

/* ---- Actions ---- */

static void write_register(struct run *run)
{
    const uint16_t word = take_word(run);
    write_bytes(run, (const uint8_t[]){(uint8_t)(word >> 8), (uint8_t)word}, 2);
}

/* Without this shortcut few inputs would get past the lock. */
static void select_page(struct run *run)
{
    write_bytes(run, (const uint8_t[]){0xFE, 0xC5}, 2);
    write_bytes(run, (const uint8_t[]){0xFD, take(run) % 12}, 2);
}

static void fill_registers(struct run *run)
{
    uint8_t bytes[LONGEST_MESSAGE];
    memset(bytes, take(run), sizeof bytes);
    bytes[0] = take(run);
    write_bytes(run, bytes, take_word(run) % LONGEST_MESSAGE);
}

/* Three bytes of input reach any register that the chip has, so that short inputs light LEDs and start effects. */
static void fill_range(struct run *run)
{
    const struct register_table *table = &aimed_chip(run)->type->registers;
    const struct register_range *range = &table->ranges[take(run) % table->range_count];
    uint8_t bytes[LONGEST_MESSAGE];
    memset(bytes, take(run), sizeof bytes);
    bytes[0] = range->first;
    if (range->page != PAGE_COMMON) {
        write_bytes(run, (const uint8_t[]){0xFE, 0xC5}, 2);
        write_bytes(run, (const uint8_t[]){0xFD, range->page}, 2);
    }
    write_bytes(run, bytes, 2U + range->last - range->first);
}

static void send_any_transfer(struct run *run)
{
    struct message messages[MOST_MESSAGES];
    uint8_t bytes[MOST_MESSAGES][32];
    uint8_t marks[MOST_MESSAGES][32];
    sim_time byte_ends[MOST_MESSAGES][33];
    const uint8_t form = take(run);
    const uint32_t count = 1 + form % MOST_MESSAGES;
    sim_time time = sim_now(run->sim);
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t flags = take(run);
        struct message *message = &messages[i];
        *message = (struct message){.address = flags & 0x80 ? take(run) & 0x7F : aimed_chip(run)->setup->address,
                                    .is_read = flags & 1,
                                    .address_nacked = (flags & 0x0E) == 0x0E,
                                    .bytes = bytes[i],
                                    .marks = flags & 0x10 ? marks[i] : NULL,
                                    .byte_ends = form & 0x40 ? byte_ends[i] : NULL};
        message->length = take(run) % 32U;
        byte_ends[i][0] = time;
        for (uint32_t k = 0; k < message->length; k++) {
            bytes[i][k] = take(run);
            marks[i][k] = bytes[i][k] % 5 != 0 ? BYTE_PLAIN : message->is_read ? BYTE_UNKNOWN : BYTE_NACKED;
            time += (sim_time)bytes[i][k] * form;
            byte_ends[i][k + 1] = time;
        }
    }
    send(run, messages, count, form & 0x80);
}

static void drive_lines(struct run *run, bool scl, bool sda)
{
    sim_run_to(run->sim, earlier(sim_now(run->sim) + 400, TIME_LIMIT));
    wire_port_drive(&run->port, scl, sda);
    wire_port_sda(&run->port);
}

static void drive_any_edges(struct run *run)
{
    const unsigned states = take(run);
    for (unsigned shift = 0; shift < 8; shift += 2) {
        drive_lines(run, states >> shift & 1, states >> shift & 2);
    }
}

static void clock_out(struct run *run, unsigned nine_bits)
{
    for (unsigned mask = 0x100; mask != 0; mask >>= 1) {
        drive_lines(run, true, nine_bits & mask);
        drive_lines(run, false, nine_bits & mask);
    }
}

static void clock_byte(struct run *run)
{
    clock_out(run, take_word(run));
}

static void clock_start_and_address(struct run *run)
{
    drive_lines(run, true, true);
    drive_lines(run, true, false);
    drive_lines(run, false, false);
    clock_out(run, (unsigned)aimed_chip(run)->setup->address << 2 | (take(run) & 2U) | 1);
}

static void drive_pin(struct run *run)
{
    const uint8_t choice = take(run);
    char name[16] = "";
    if (choice & 0x80) {
        text_append(name, sizeof name, "%02X:", aimed_chip(run)->setup->address);
    }
    text_append(name, sizeof name, "%s", control_pin_name((enum control_pin)(choice / 2 % CONTROL_PIN_COUNT)));
    apply(run, (struct event){.kind = EVENT_PIN, .text = name, .pin_high = choice & 1});
}

static void break_led(struct run *run)
{
    const struct led_label label = board_channel_label(run->board, run->chip, take_channel(run));
    apply(run, (struct event){.kind = EVENT_FAULT, .text = label.text, .fault = (enum led_fault)(take(run) % 3)});
}

static void let_time_pass(struct run *run)
{
    apply(run, (struct event){.kind = EVENT_WAIT, .duration = take_size(run, 48)});
}

static void wait_for_change(struct run *run)
{
    const sim_time change = sim_next_change(run->sim);
    require(change > sim_now(run->sim));
    if (change > TIME_LIMIT) {
        return;
    }
    uint32_t before[MOST_CHIPS * CHIP_MAX_CHANNELS];
    uint32_t after[MOST_CHIPS * CHIP_MAX_CHANNELS];
    sim_levels(run->sim, before);
    sim_run_to(run->sim, change - 1);
    sim_levels(run->sim, after);
    require(memcmp(before, after, run->board->led_count * sizeof *before) == 0);
    sim_run_to(run->sim, change);
}

static void change_surroundings(struct run *run)
{
    static const uint16_t loudness[] = {0, 2500, 100, AUDIO_FULL_SCALE_MV, 700, 0, 0, 1300};
    static const struct audio_clip clip = {loudness, COUNT_OF(loudness)};
    const uint8_t choice = take(run) % 7;
    if (choice == 0) {
        apply(run, (struct event){.kind = EVENT_POWER_CYCLE});
    } else if (choice == 1) {
        apply(run, (struct event){.kind = EVENT_CLOCK, .clock_hz = (uint32_t)take_size(run, 16)});
    } else if (choice == 2) {
        apply(run, (struct event){.kind = EVENT_AUDIO, .tone_mv = (uint32_t)take_size(run, 16)});
    } else if (choice == 3) {
        apply(run, (struct event){.kind = EVENT_AUDIO, .text = "clip", .clip = &clip});
    } else if (choice == 4) {
        apply(run, (struct event){.kind = EVENT_POWER_DIP});
    } else if (choice == 5) {
        apply(run, (struct event){.kind = EVENT_REXT, .rext_ohms = (uint32_t)take_size(run, 10)});
    } else {
        run->chip = (run->chip + 1) % run->board->chip_count;
    }
}

/* An exposure costs as much as the changes in it, so these last 70 ms at most. */
static void expose(struct run *run)
{
    uint32_t nanoamps[MOST_CHIPS * CHIP_MAX_CHANNELS];
    if (sim_now(run->sim) >= run->exposure_ends) {
        sim_exposure(run->sim, nanoamps);
    }
    const sim_time duration = 1 + take_size(run, 11);
    sim_begin_exposure(run->sim, duration);
    run->exposure_ends = sim_now(run->sim) + duration;
}

static void expect(struct run *run)
{
    const struct led_label label = board_channel_label(run->board, run->chip, take_channel(run));
    struct expectation expectation = {.kind = (enum expect_kind)(take(run) % 5)};
    expectation.value = take_size(run, 48);
    expectation.tolerance_ppm = (uint32_t)take_size(run, 16);
    expectation.exposure = take_size(run, 11);
    apply(run, (struct event){.kind = EVENT_EXPECT,
                              .text = expectation.kind == EXPECT_PIN ? "INTB" : label.text,
                              .expect = expectation});
}

static void explain(struct run *run)
{
    const struct chip *chip = aimed_chip(run);
    const uint16_t channel = take_channel(run);
    uint32_t levels[CHIP_MAX_CHANNELS];
    struct why_chain chain = {0};
    chip_levels(chip, MEASURE_LIGHT, levels);
    chip_explain(chip, channel, &chain);
    require(chain.count > 0 && chain.count <= WHY_MAX_LINKS);
    bool is_blocked = false;
    for (size_t i = 0; i < chain.count; i++) {
        is_blocked |= chain.links[i].blocks;
        require(!chain.links[i].blocks || chain.links[i].fix[0] != '\0');
    }
    require(is_blocked == (levels[channel] == 0));
}

static void inspect(struct run *run)
{
    const struct chip *chip = aimed_chip(run);
    const sim_time now = sim_now(run->sim);
    enum pin_level pins[CHIP_MAX_PINS];
    require(chip_matrix_levels(chip, now, pins) > now);
    const struct scan_position position = chip_scan_position(chip);
    require(position.end > now && (!chip_status(chip).is_running || position.start <= now));
    const struct power power = sim_power(run->sim, run->chip);
    require(power.mean_na <= power.peak_na + chip->type->channel_count); /* each level is rounded on its own */

    const uint16_t place = take_word(run);
    uint16_t channels[REGISTER_MAX_CHANNELS];
    chip_peek(chip, (uint8_t)(place >> 8), (uint8_t)place);
    require(chip->type->register_channels(chip->type, (uint8_t)(place >> 8), (uint8_t)place, channels) <= 8);
    sim_figures(run->sim, run->chip);
    bool relied_on;
    sim_assumption(run->sim, run->chip, take(run), &relied_on);
}

static void save_or_restore(struct run *run)
{
    wire_port_finish(&run->port);
    if (take(run) & 1) {
        sim_copy(run->snapshot, run->sim);
    } else {
        sim_copy(run->sim, run->snapshot);
        wire_port_init(&run->port, run->sim, (struct wire_port_hooks){0});
    }
}

static void (*const actions[])(struct run *run) = {
    write_register,  select_page,     fill_registers,          fill_range, send_any_transfer,
    drive_any_edges, clock_byte,      clock_start_and_address, drive_pin,  break_led,
    let_time_pass,   wait_for_change, change_surroundings,     expose,     expect,
    explain,         inspect,         save_or_restore,
};

/* ---- The board ---- */

static void check_finding(void *context, const struct finding *finding)
{
    (void)context;
    require(finding->rule < RULE_COUNT && finding->message[0] != '\0');
}

/* The board refuses an address that is taken, and a resistor or rate out of range. */
static void add_chip(struct run *run)
{
    const struct chip_type *type = chip_catalogue.types[take(run) % chip_catalogue.count];
    const uint8_t address = type->addresses[take(run) % type->address_count];
    const uint32_t ohms = (uint32_t)take_size(run, 8);
    const uint32_t rate = RATE_TYPICAL + (uint32_t)((int16_t)take_word(run) * 31);
    struct led_color color;
    struct error error;
    if (board_add_chip(run->board, type, address, ohms, rate, &error)) {
        require(led_color_parse("blue", &color, &error) &&
                board_fit_all(run->board, run->board->chip_count - 1, LAYOUT_SINGLE, &color, &error));
    }
}

static void play(struct run *run, struct power_on fill)
{
    run->sim = sim_create(run->board, fill, (struct finding_sink){.take = check_finding});
    run->snapshot = sim_create(run->board, fill, (struct finding_sink){0});
    require(run->sim && run->snapshot);
    wire_port_init(&run->port, run->sim, (struct wire_port_hooks){0});
    while (run->left > 0) {
        actions[take(run) % COUNT_OF(actions)](run);
    }
    wire_port_finish(&run->port);
    sim_finish(run->sim);
    sim_destroy(run->snapshot);
    sim_destroy(run->sim);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct run run = {.input = data, .left = size, .board = board_create(&chip_catalogue)};
    require(run.board);
    const uint8_t form = take(&run);
    run.board->supply_mv = (const uint16_t[]){0, 2700, 5000, 2000}[form >> 6];
    for (unsigned i = 0; i <= form % MOST_CHIPS; i++) {
        add_chip(&run);
    }
    if (run.board->chip_count > 0) {
        play(&run, (struct power_on){(enum power_on_fill)(form / MOST_CHIPS % 3), form});
    }
    board_destroy(run.board);
    return 0;
}
