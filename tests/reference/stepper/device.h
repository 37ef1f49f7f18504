/* The counters that every part has: the scan, the run clock and INTB's timer. Times here are real nanoseconds. */
#ifndef TESTS_REFERENCE_STEPPER_DEVICE_H
#define TESTS_REFERENCE_STEPPER_DEVICE_H

#include "tests/reference/stepper/part.h"

void device_power_on(struct device *chip);

/* After any input: starts, stops or restarts the scan. `master` is the running SYNC master, or NULL. */
void device_follow_input(struct device *chip, const struct device *master);

void device_set_resistor(struct device *chip, double kilohms);

/* All input of this nanosecond is in: a slot that has just started takes its data. */
void device_latch(struct device *chip);

/* Until the next tick in which a counter rolls over or meets a comparator. */
uint64_t device_scan_due(const struct device *chip);
uint64_t device_effect_due(const struct device *chip);

void device_tick(struct device *chip, uint64_t time, bool shutter_is_open);

/* An enum drive for each matrix pin, and then one for INTB. */
void device_pins(const struct device *chip, char *drives);

/* Each LED's mean over a scan cycle, with the data as it is now. */
void device_levels(const struct device *chip, double *milliamps);

#endif
