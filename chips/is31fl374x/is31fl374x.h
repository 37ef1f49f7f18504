/* What the IS31FL3741 and 3743A have alike: a grid of SW sources and CS sinks, with a PWM byte and a scaling byte
 * for each LED, and a function page that starts with the same registers. Neither has on/off bits or breath. */
#ifndef CHIPS_IS31FL374X_IS31FL374X_H
#define CHIPS_IS31FL374X_IS31FL374X_H

#include "chips/parts/detection.h"
#include "chips/parts/grid.h"

enum { CONFIGURATION = 0x00, GLOBAL_CURRENT = 0x01, PULLS = 0x02, RESULTS = 0x03, REGISTER_ID = 0xFC };

/* Assumptions of both. Each part's table starts with these, in its own words. */
enum { ASSUME_FEWER_ROWS = OWN_ASSUMPTIONS, ASSUME_SPREAD, ASSUME_RESET, ASSUME_DETECTION, PART_ASSUMPTIONS };

struct is31fl374x_part {
    struct pin_grid grid;
    uint8_t function_page;
    uint8_t reset_register;
    uint8_t results_per_byte;    /* each row starts a new byte */
    enum detection_kind osde_11; /* what that code looks for */
    uint16_t rext_volts;         /* Formula 3: the full peak is this over R_ISET */
    /* In the units of the part's scan layout. */
    uint32_t pwm_step_units;
    uint32_t stagger_units; /* from one sink's start to the next's */
    struct place (*pwm_place)(unsigned channel);
    uint8_t scaling_page_offset; /* scaling is laid out as PWM is, this many pages higher */
};

struct is31fl374x {
    struct chip_core core;
    struct detection detection;
    struct interrupt interrupt; /* only the 3741 has the pin */
};

static inline uint8_t function_register(const struct chip *chip, uint8_t reg)
{
    const struct is31fl374x_part *part = chip->type->variant;
    return registers_of(chip, part->function_page)[reg];
}

/* 1 with sinks only. */
uint8_t is31fl374x_rows(const struct chip *chip);

/* As `register_channels`, for an address on the function page. */
size_t is31fl374x_result_channels(const struct chip_type *type, uint8_t reg, uint16_t channels[REGISTER_MAX_CHANNELS]);

/* Ends the detection, and returns the kinds of fault that it found. */
unsigned is31fl374x_store_results(const struct chip *chip);

/* FCh reads as twice the address. */
static inline void is31fl374x_set_id(const struct chip *chip)
{
    registers_of(chip, PAGE_COMMON)[REGISTER_ID] = (uint8_t)(chip->setup->address << 1);
}

/* For each part's `struct chip_model`. The plan has no pulls yet. */
void is31fl374x_written(const struct chip *chip, const struct register_write *write);
void is31fl374x_reading(const struct chip *chip, struct place place, struct read_byte *byte);
void is31fl374x_plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan);
void is31fl374x_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain);

#endif
