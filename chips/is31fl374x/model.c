/* How both the IS31FL3741 and the 3743A behave. */
#include "chips/core/why.h"
#include "chips/is31fl374x/is31fl374x.h"

#define RESET_KEY 0xAE

/* SWS counts the rows left out. A code that would leave none scans them all. */
uint8_t is31fl374x_rows(const struct chip *chip)
{
    const struct is31fl374x_part *part = chip->type->variant;
    const uint8_t code = function_register(chip, CONFIGURATION) >> 4;
    return (uint8_t)(code < part->grid.rows ? part->grid.rows - code : part->grid.rows);
}

static struct place scaling_place(const struct is31fl374x_part *part, struct place pwm)
{
    return (struct place){(uint8_t)(pwm.page + part->scaling_page_offset), pwm.reg};
}

static unsigned result_bytes_per_row(const struct is31fl374x_part *part)
{
    return (part->grid.columns + part->results_per_byte - 1U) / part->results_per_byte;
}

size_t is31fl374x_result_channels(const struct chip_type *type, uint8_t reg, uint16_t channels[REGISTER_MAX_CHANNELS])
{
    const struct is31fl374x_part *part = type->variant;
    const unsigned row = (uint8_t)(reg - RESULTS) / result_bytes_per_row(part);
    const unsigned column = (uint8_t)(reg - RESULTS) % result_bytes_per_row(part) * part->results_per_byte;
    const size_t count = row < part->grid.rows ? earlier(part->results_per_byte, part->grid.columns - column) : 0;
    for (size_t i = 0; i < count; i++) {
        channels[i] = (uint16_t)(row * part->grid.columns + column + i);
    }
    return count;
}

/* Assumed (detect-time). */
unsigned is31fl374x_store_results(const struct chip *chip)
{
    struct is31fl374x *self = chip->state;
    const struct is31fl374x_part *part = chip->type->variant;
    const unsigned scanned = is31fl374x_rows(chip) * (unsigned)part->grid.columns;
    unsigned found = 0;
    for (unsigned reg = RESULTS; reg < RESULTS + part->grid.rows * result_bytes_per_row(part); reg++) {
        uint16_t channels[REGISTER_MAX_CHANNELS];
        const size_t count = is31fl374x_result_channels(chip->type, (uint8_t)reg, channels);
        for (unsigned i = 0; i < count; i++) {
            const unsigned fault = channels[i] < scanned ? detection_finds(chip, &self->detection, channels[i]) : 0;
            set_bit_at(registers_of(chip, part->function_page) + reg, i, fault);
            found |= fault;
        }
    }
    detection_end(chip, &self->detection);
    return found;
}

void is31fl374x_written(const struct chip *chip, const struct register_write *write)
{
    struct is31fl374x *self = chip->state;
    const struct is31fl374x_part *part = chip->type->variant;
    assume(chip, ASSUME_SPREAD);
    if (write->reg == CONFIGURATION && detection_request_by_osde(chip, &self->detection, write, part->osde_11)) {
        assume(chip, ASSUME_DETECTION);
    }
    if (write->reg == CONFIGURATION && is31fl374x_rows(chip) < part->grid.rows) {
        assume(chip, ASSUME_FEWER_ROWS);
    }
    if (write->reg == part->reset_register && is_key_write(chip, write, RESET_KEY, "reset the chip")) {
        self->core.page = 0;
        core_reset(chip);
        assume(chip, ASSUME_RESET);
    }
}

void is31fl374x_reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    struct is31fl374x *self = chip->state;
    const struct is31fl374x_part *part = chip->type->variant;
    uint16_t channels[REGISTER_MAX_CHANNELS];
    if (place.page == part->function_page && is31fl374x_result_channels(chip->type, place.reg, channels)) {
        detection_check_read(chip, &self->detection, place, byte);
    }
}

void is31fl374x_plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const struct is31fl374x_part *part = chip->type->variant;
    const uint64_t full = rext_femtoamps(chip, part->rext_volts) * function_register(chip, GLOBAL_CURRENT) / 256;
    slot_plan_begin(plan, slot, PIN_HIGH);
    plan->switch_pin_count = part->grid.rows;
    if (is31fl374x_rows(chip) == 1) {
        plan->common_count = 0; /* sinks only: the LEDs' anodes are at the supply */
    }
    for (uint8_t column = 0; column < part->grid.columns; column++) {
        const uint16_t channel = (uint16_t)(slot * part->grid.columns + column);
        const struct place pwm = part->pwm_place(channel);
        const uint8_t scaling = registers_of(chip, scaling_place(part, pwm).page)[pwm.reg];
        slot_plan_add(plan, (struct pulse){.peak_fa = full * scaling / 256,
                                           .start = column * part->stagger_units,
                                           .width = value_at(chip, pwm) * part->pwm_step_units,
                                           .channel = channel,
                                           .pin = (uint8_t)(part->grid.rows + column)});
    }
}

void is31fl374x_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct is31fl374x_part *part = chip->type->variant;
    const struct place configuration = {part->function_page, CONFIGURATION};
    char wake[40] = "";
    text_append(wake, sizeof wake, "set SSD (D0 of 00h on page %u)", part->function_page);
    why_shutdown(chip, chain, configuration, wake);
    why_blocks_if(why_register(chip, chain, "scan size", configuration, "SW1 to SW%u", is31fl374x_rows(chip)),
                  channel / part->grid.columns >= is31fl374x_rows(chip),
                  "lower SWS (D7:D4 of 00h on page %u) to scan more rows", part->function_page);
    why_byte(chip, chain, "PWM", part->pwm_place(channel));
    why_byte(chip, chain, "scaling", scaling_place(part, part->pwm_place(channel)));
    why_byte(chip, chain, "global current", (struct place){part->function_page, GLOBAL_CURRENT});
}
