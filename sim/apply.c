/* Applying events. Each is checked in full before time moves, so a refused one changes nothing. */
#include "sim/internal.h"
#include "sim/units.h"

#include <stdlib.h>

#define TONE_LIMIT_MV 100000

sim_time sim_event_start(const struct sim *sim, const struct event *event)
{
    return event->has_time ? later(event->time, sim->state.now) : sim->state.now;
}

static sim_time end_of(const struct sim *sim, const struct event *event, sim_time start)
{
    switch (event->kind) {
    case EVENT_TRANSFER:
        return transfer_end(sim, &event->transfer, start);
    case EVENT_WAIT:
        return start + earlier(event->duration, TIME_LIMIT + 1);
    case EVENT_EXPECT:
        return start + event->expect.exposure;
    default:
        return start;
    }
}

/* Idles until the event starts. */
static bool begin(struct sim *sim, const struct event *event, struct error *error)
{
    const sim_time start = sim_event_start(sim, event);
    if (!time_check(start, error) || !time_check(end_of(sim, event, start), error)) {
        return false;
    }
    sim->surroundings.line = event->line;
    sim_run_to(sim, start);
    return true;
}

static void chip_changed(struct sim *sim, size_t chip)
{
    sync_update(sim, chip);
    sim->state.power_is_stale = true;
}

static bool apply_pin(struct sim *sim, const struct event *event, struct error *error)
{
    enum control_pin pin = PIN_SDB;
    uint32_t chips = 0;
    if (!board_select_pin(sim->board, event->text, &pin, &chips, error)) {
        return false;
    }
    if (pin != PIN_SDB && pin != PIN_IICRST) {
        return fail(error, "%s cannot be driven: the inputs are SDB and IICRST", control_pin_name(pin));
    }
    if (!begin(sim, event, error)) {
        return false;
    }
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        if (chips >> i & 1U) {
            sim->chips[i].type->ops->drive_pin(&sim->chips[i], pin, event->pin_high);
            chip_changed(sim, i);
        }
    }
    return true;
}

static bool apply_fault(struct sim *sim, const struct event *event, struct error *error)
{
    struct selection selection;
    if (!board_select(sim->board, event->text, &selection, error)) {
        return false;
    }
    if (selection.items[0].led == NOT_FITTED) {
        return fail(error, "%.40s is not fitted on this board, so it cannot break", event->text);
    }
    if (!begin(sim, event, error)) {
        return false;
    }
    for (size_t i = 0; i < selection.count; i++) {
        const struct board_led *led = &sim->board->leds[selection.items[i].led];
        const struct chip *chip = &sim->chips[led->chip];
        for (size_t j = 0; j < led->channel_count; j++) {
            chip->type->ops->set_fault(chip, led->channels[j], event->fault);
        }
        chip_changed(sim, led->chip);
    }
    return true;
}

static bool apply_audio(struct sim *sim, const struct event *event, struct error *error)
{
    if (event->text && !event->clip) {
        return fail(error, "a sound file cannot be used here: give a level, such as 1.25Vpp");
    }
    if (!event->clip && event->tone_mv > TONE_LIMIT_MV) {
        return fail(error, "a tone can be at most %s", quantity_exact(QUANTITY_VOLTAGE, TONE_LIMIT_MV).text);
    }
    if (!begin(sim, event, error)) {
        return false;
    }
    /* The chips are told twice: a slot that began under the old sound keeps it. */
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        sim->chips[i].type->ops->notice_audio(&sim->chips[i]);
    }
    audio_play(&sim->surroundings.audio, sim->state.now, event->tone_mv, event->clip);
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        sim->chips[i].type->ops->notice_audio(&sim->chips[i]);
        chip_changed(sim, i);
    }
    return true;
}

static bool apply_rext(struct sim *sim, const struct event *event, struct error *error)
{
    uint32_t chips = 0;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        const struct chip_setup *setup = &sim->board->chips[i];
        const bool is_meant = !event->text || strtoul(event->text, NULL, 16) == setup->address;
        chips |= (uint32_t)(is_meant && setup->type->electrical.default_rext_ohms) << i;
    }
    if (!chips) {
        return fail(error, "no chip%s%.8s has a current-setting resistor", event->text ? " at 0x" : "",
                    event->text ? event->text : "");
    }
    if (!rext_check(event->rext_ohms, error) || !begin(sim, event, error)) {
        return false;
    }
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        if (chips >> i & 1U) {
            sim->chips[i].type->ops->set_rext(&sim->chips[i], event->rext_ohms);
            chip_changed(sim, i);
        }
    }
    return true;
}

static bool apply_power(struct sim *sim, const struct event *event, struct error *error)
{
    struct power_on fill = sim->state.power_on;
    if ((event->text && !power_on_parse(event->text, &fill, error)) || !begin(sim, event, error)) {
        return false;
    }
    sim->state.power_on = fill;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        const struct chip *chip = &sim->chips[i];
        if (event->kind == EVENT_POWER_DIP) {
            chip->type->ops->power_dip(chip, fill);
        } else {
            chip->type->ops->power_on(chip, sim->state.now, fill);
        }
        chip_changed(sim, i);
    }
    return true;
}

static void report(const struct sim *sim, enum rule rule, struct stamp at, const char *message)
{
    /* Without a line to tell them apart, findings with the same words are repeats. */
    uint32_t subject = rule == RULE_EXPECT ? at.line : 0;
    for (const char *letter = message; *letter; letter++) {
        subject = subject * 31 + (uint8_t)*letter;
    }
    struct finding finding = {
        .rule = rule, .time = at.time, .line = at.line, .page = NO_REGISTER, .reg = NO_REGISTER, .subject = subject};
    text_copy(finding.message, sizeof finding.message, message);
    finding_send(&sim->surroundings, &finding);
}

enum verdict sim_expect(struct sim *sim, const struct event *event, struct error *reason)
{
    struct expect_target target;
    if (!expect_resolve(sim, event, &target, reason) || !begin(sim, event, reason)) {
        return VERDICT_BAD_EVENT;
    }
    return expect_holds(sim, event, &target, reason) ? VERDICT_HOLDS : VERDICT_FAILS;
}

static bool apply_expect(struct sim *sim, const struct event *event, struct error *error)
{
    const struct stamp at = {sim_event_start(sim, event), event->line};
    const enum verdict verdict = sim_expect(sim, event, error);
    if (verdict == VERDICT_FAILS) {
        report(sim, RULE_EXPECT, at, error->text);
    }
    return verdict != VERDICT_BAD_EVENT;
}

/* The events that name nothing on the board. */
static bool apply_plain(struct sim *sim, const struct event *event, struct error *error)
{
    if (event->kind == EVENT_CLOCK && (event->clock_hz == 0 || event->clock_hz > CLOCK_LIMIT_HZ)) {
        return fail(error, "the bus clock must be from 1Hz to %s",
                    quantity_exact(QUANTITY_FREQUENCY, CLOCK_LIMIT_HZ).text);
    }
    if (!begin(sim, event, error)) {
        return false;
    }
    if (event->kind == EVENT_TRANSFER) {
        transfer_play(sim, &event->transfer, NULL);
    } else if (event->kind == EVENT_CLOCK) {
        sim->state.clock_hz = event->clock_hz;
        sim->state.bit_time = SECOND % event->clock_hz ? 0 : SECOND / event->clock_hz;
    } else if (event->kind == EVENT_WAIT) {
        sim_run_to(sim, sim->state.now + event->duration);
    } else if (event->kind == EVENT_TRUNCATED) {
        report(sim, RULE_TRUNCATED, sim_stamp(sim), event->text ? event->text : "the capture lost bytes here");
    }
    return true;
}

bool sim_apply(struct sim *sim, const struct event *event, struct error *error)
{
    switch (event->kind) {
    case EVENT_PIN:
        return apply_pin(sim, event, error);
    case EVENT_POWER_CYCLE:
    case EVENT_POWER_DIP:
        return apply_power(sim, event, error);
    case EVENT_REXT:
        return apply_rext(sim, event, error);
    case EVENT_FAULT:
        return apply_fault(sim, event, error);
    case EVENT_AUDIO:
        return apply_audio(sim, event, error);
    case EVENT_EXPECT:
        return apply_expect(sim, event, error);
    default:
        return apply_plain(sim, event, error);
    }
}

bool sim_transfer_live(struct sim *sim, const struct event *event, struct live_result *result, struct error *error)
{
    result->refused = -1;
    result->read_count = 0;
    if (!begin(sim, event, error)) {
        return false;
    }
    transfer_play(sim, &event->transfer, result);
    return true;
}

bool sim_event_unsettles(const struct sim *sim, const struct event *event)
{
    for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
        if (board_chip_at(sim->board, event->transfer.messages[i].address) >= 0) {
            return true;
        }
    }
    return event->kind == EVENT_PIN || event->kind == EVENT_POWER_CYCLE || event->kind == EVENT_FAULT ||
           event->kind == EVENT_AUDIO || event->kind == EVENT_REXT || event->kind == EVENT_POWER_DIP;
}
