/* What the supply and the current-setting resistor do to a chip. */
#ifndef CHIPS_CORE_SUPPLY_H
#define CHIPS_CORE_SUPPLY_H

#include "chips/core/core.h"

void supply_connect(const struct chip *chip, uint16_t supply_mv, const uint16_t *forward_mv);

/* The highest peak that the supply lets the channel's LED reach, in femtoamps; UINT64_MAX if it is high enough. */
uint64_t supply_limit(const struct chip *chip, uint16_t channel);

/* The model's plan for a slot, with each pulse held to what the supply allows. */
void supply_plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan);

void supply_set_rext(const struct chip *chip, uint32_t ohms);

/* A dip with SDB low: the function registers become undefined. */
void supply_lose_settings(const struct chip *chip);

/* After such a dip, reports the first setting in use that has not been written again. */
void supply_check_settings(const struct chip *chip);

#endif
