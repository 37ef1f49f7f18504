/* Building the chain of links from the bus to an LED's light. */
#ifndef CHIPS_CORE_WHY_H
#define CHIPS_CORE_WHY_H

#include "chips/core/core.h"

/* Adds a link that the register at `place` decides. */
struct why_link *why_register(const struct chip *chip, struct why_chain *chain, const char *name, struct place place,
                              const char *format, ...) PRINTF_LIKE(5);

/* If `blocks`, marks the link as keeping the LED dark, and gives the fix. */
void why_blocks_if(struct why_link *link, bool blocks, const char *format, ...) PRINTF_LIKE(3);

/* The usual link for a byte that must not be zero, such as PWM or the global current. */
struct why_link *why_byte(const struct chip *chip, struct why_chain *chain, const char *name, struct place place);

/* The usual link for bit `index` of the run of registers from `first`, which must be set. */
void why_on_bit(const struct chip *chip, struct why_chain *chain, const char *name, struct place first, unsigned index);

/* The software shutdown link. `fix` says how to wake the chip. */
void why_shutdown(const struct chip *chip, struct why_chain *chain, struct place place, const char *fix);

#endif
