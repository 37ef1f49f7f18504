#include "chips/parts/detection.h"

#include "sim/units.h"

#include <string.h>

#define DETECTION_CYCLES 2                 /* each datasheet's "open/short detect function" */
#define AUTO_CLEAR_DELAY (8 * MILLISECOND) /* IAC, in the interrupt mask register */

bool detection_request(const struct chip *chip, struct detection *detection, enum detection_kind kind, bool has_changed)
{
    struct chip_core *core = core_of(chip);
    if (kind == DETECT_NOTHING) {
        return false;
    }
    if (!has_changed) {
        memcpy(detection->is_stale, detection->was_read, sizeof detection->is_stale);
        return false;
    }
    /* From the registers, since the same byte may have changed the scan's size or rate. */
    const struct drive drive = model_of(chip)->drive(chip);
    *detection = (struct detection){.kind = kind,
                                    .due = run_now(chip) + scan_cycles_length(&drive.layout, DETECTION_CYCLES),
                                    .started = core->message.stamp};
    core->is_detecting = true;
    return true;
}

bool detection_request_by_osde(const struct chip *chip, struct detection *detection, const struct register_write *write,
                               enum detection_kind third)
{
    const enum detection_kind kinds[] = {DETECT_NOTHING, DETECT_OPEN, DETECT_SHORT, third};
    const unsigned code = write->value >> 1 & 3;
    return detection_request(chip, detection, kinds[code], code != (write->old_value >> 1 & 3U));
}

sim_time detection_due(const struct chip *chip, const struct detection *detection)
{
    return detection->kind == DETECT_NOTHING ? TIME_NEVER : run_clock_when(&core_of(chip)->clock, detection->due);
}

enum detection_kind detection_finds(const struct chip *chip, const struct detection *detection, uint16_t channel)
{
    const struct chip_core *core = core_of(chip);
    const uint8_t fault = core->wiring.faults[channel];
    if (!is_fitted(chip, channel) && fault != FAULT_SHORT) {
        assume(chip, ASSUME_UNFITTED_OPEN);
        return detection->kind & DETECT_OPEN;
    }
    if (core->wiring.culprits[channel] != channel) {
        assume(chip, ASSUME_SHORT_PAIR);
    }
    return detection->kind & (fault == FAULT_OPEN ? DETECT_OPEN : fault == FAULT_SHORT ? DETECT_SHORT : 0);
}

void detection_end(const struct chip *chip, struct detection *detection)
{
    detection->kind = DETECT_NOTHING;
    core_of(chip)->is_detecting = false;
}

void detection_check_read(const struct chip *chip, struct detection *detection, struct place place,
                          struct read_byte *byte)
{
    const struct chip_core *core = core_of(chip);
    if (detection->kind == DETECT_NOTHING) {
        set_bit_at(detection->was_read, place.reg, true);
        if (bit_at(detection->is_stale, place.reg) && is_first_in_message(chip, RULE_DETECT_STALE)) {
            report_register(chip, RULE_DETECT_STALE, core->message.stamp, place,
                            "is read again, but holds the same result: the last request found detection already "
                            "enabled, and started none. Disable it before each request");
        }
        return;
    }
    byte->known_bits = 0;
    if (is_first_in_message(chip, RULE_DETECT_EARLY)) {
        report_register(
            chip, RULE_DETECT_EARLY, core->message.stamp, place,
            "is read before detection has finished, so it holds the old result: %swait another %s",
            core->clock.is_running ? "" : "leave shutdown, which pauses it, and ",
            quantity_rounded(QUANTITY_TIME, run_clock_span(&core->clock, detection->due - run_now(chip))).text);
    }
}

void detection_report_setup(const struct chip *chip, struct detection *detection, struct place place, const char *fix)
{
    const struct stamp message = core_of(chip)->message.stamp;
    if (detection->kind == DETECT_NOTHING || detection->setup_was_reported) {
        return;
    }
    const bool is_starting = detection->started.time == message.time;
    detection->setup_was_reported = true;
    report_register(chip, RULE_DETECT_SETUP, message, place,
                    "is %02Xh %s. The model gives results, but a real chip's may be wrong: %s", value_at(chip, place),
                    is_starting ? "as detection starts" : "before detection has finished",
                    is_starting ? fix : "wait two scan cycles before changing it");
}

void detection_check_current(const struct chip *chip, struct detection *detection, struct place global_current)
{
    if (value_at(chip, global_current) != 1) {
        detection_report_setup(chip, detection, global_current, "write 01h to it first");
    }
}

bool interrupt_is_pending(const struct chip *chip)
{
    return registers_of(chip, PAGE_COMMON)[REGISTER_INTERRUPT_STATUS] != 0;
}

sim_time interrupt_release_time(const struct chip *chip, const struct interrupt *interrupt, uint8_t auto_clear)
{
    if (!interrupt_is_pending(chip) || !(registers_of(chip, PAGE_COMMON)[REGISTER_INTERRUPT_MASK] & auto_clear)) {
        return TIME_NEVER;
    }
    return interrupt->fell_at + run_clock_span(&core_of(chip)->clock, AUTO_CLEAR_DELAY);
}

void interrupt_clear(const struct chip *chip)
{
    registers_of(chip, PAGE_COMMON)[REGISTER_INTERRUPT_STATUS] = 0;
}

void interrupt_raise(const struct chip *chip, struct interrupt *interrupt, uint8_t enable_bit, uint8_t status_bit,
                     sim_time at)
{
    uint8_t *common = registers_of(chip, PAGE_COMMON);
    if (!(common[REGISTER_INTERRUPT_MASK] & enable_bit)) {
        assume(chip, ASSUME_INTERRUPT_MASK);
        return;
    }
    if (!interrupt_is_pending(chip)) {
        interrupt->fell_at = at;
    }
    common[REGISTER_INTERRUPT_STATUS] |= status_bit;
}

/* IO and OB are D0, and IS and SB are D1, just as in enum detection_kind. */
void interrupt_raise_faults(const struct chip *chip, struct interrupt *interrupt, unsigned found, sim_time at)
{
    for (unsigned kind = DETECT_OPEN; kind <= DETECT_SHORT; kind++) {
        if (found & kind) {
            interrupt_raise(chip, interrupt, (uint8_t)kind, (uint8_t)kind, at);
        }
    }
}
