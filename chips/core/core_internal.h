/* What the files that implement core.h share. A chip's module has no need of it. */
#ifndef CHIPS_CORE_CORE_INTERNAL_H
#define CHIPS_CORE_CORE_INTERNAL_H

#include "chips/core/core.h"

static inline const struct chip_model *model_of(const struct chip *chip)
{
    return chip->type->model;
}

static inline struct stamp stamp_now(const struct chip *chip)
{
    return (struct stamp){core_of(chip)->now, chip->surroundings->line};
}

/* core.c */
void core_advance(const struct chip *chip, sim_time to);
/* Starts, stops or restarts the scan as the registers and pins now ask. Returns whether anything changed. */
bool core_update_drive(const struct chip *chip);

/* memory.c */
void memory_power_on(const struct chip *chip, struct power_on fill);
/* What power-on leaves undefined, a reset defines. */
void memory_define_noise(const struct chip *chip, struct stamp at);
/* Stores bytes at the pointer, and counts what they changed. Does not move the pointer. */
void memory_store(const struct chip *chip, const struct register_range *range, const uint8_t *bytes, uint32_t count);
struct register_byte memory_peek(const struct chip *chip, uint8_t page, uint8_t reg);

/* The page that holds the range's bytes while the present page is selected. */
static inline uint8_t page_holding(const struct chip *chip, const struct register_range *range)
{
    return range->page == PAGE_COMMON ? PAGE_COMMON : core_of(chip)->page;
}

/* protocol.c */
bool protocol_would_acknowledge(const struct chip *chip, bool is_read);
bool protocol_start(const struct chip *chip, bool is_read);
uint32_t protocol_write(const struct chip *chip, const struct burst *burst);
struct read_byte protocol_read(const struct chip *chip);
void protocol_miss_write(const struct chip *chip, const uint8_t *bytes, uint32_t length);
void protocol_stop(const struct chip *chip);

/* outputs.c */
void outputs_levels(const struct chip *chip, enum measure measure, uint32_t *nanoamps);
uint64_t outputs_peak_current(const struct chip *chip);
struct scan_position outputs_scan_position(const struct chip *chip);
enum pin_level outputs_control_level(const struct chip *chip, enum control_pin pin);
sim_time outputs_matrix_levels(const struct chip *chip, sim_time time, enum pin_level *levels);
void outputs_expose(const struct chip *chip, sim_time until, sim_time whole, uint64_t *femtoamps);

/* audit.c */
/* Looks at the LEDs after an input that may have changed them. */
void audit_light(const struct chip *chip);
void audit_message(const struct chip *chip);
void audit_restart_counts(const struct chip *chip);
void audit_finish(const struct chip *chip);

/* report.c */
/* The page that was just selected does not exist. */
void report_bad_page(const struct chip *chip);

/* why.c */
void why_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain);

#endif
