/* What the 373x, the 3741 and the 3743A have alike: SW and CS lines, the page lock and the interrupt registers. */
#ifndef TESTS_REFERENCE_STEPPER_PAGED_H
#define TESTS_REFERENCE_STEPPER_PAGED_H

#include "tests/reference/stepper/part.h"

/* LEDs are numbered row by row. The CS pins come first, then the SW pins. */
bool paged_led_name(const struct part *part, unsigned led, char name[NAME_SIZE]);
void paged_pin_name(const struct part *part, unsigned pin, char name[NAME_SIZE]);

/* Registers from F0h up, which are on every page. */
void paged_write_common(struct device *chip, uint8_t reg, uint8_t value);
int paged_read_common(struct device *chip, uint8_t reg);

void paged_interrupt(struct device *chip, unsigned mask_bit, unsigned status_bit);
/* Stores one LED's result in a bit, and raises the interrupt for a fault. */
void paged_report(struct device *chip, unsigned led, enum damage sought, uint8_t *results, unsigned place);

#endif
