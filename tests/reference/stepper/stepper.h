/* The reference stepper: chips on a bus, as counters that are only ever added to and compared.
 *
 * Where the model computes the state at a time from an origin, this walks there, through every slot, breath step and
 * frame. Its tick is one nanosecond. To reach the end of a breath it can take as one stride the ticks in which no
 * counter rolls over or meets a comparator. */
#ifndef TESTS_REFERENCE_STEPPER_STEPPER_H
#define TESTS_REFERENCE_STEPPER_STEPPER_H

#include "tests/reference/stepper/device.h"

#define MOST_CHIPS 2

enum gait {
    GAIT_TICKS,   /* every nanosecond */
    GAIT_STRIDES, /* from edge to edge */
    GAIT_BLIND,   /* slots are counted, but the pins are not looked at */
};

struct stepper {
    uint64_t now;
    unsigned chip_count;
    struct device chips[MOST_CHIPS];
    uint64_t shutter_closes;
    unsigned tone_mv;
    unsigned envelope_mv;
    uint64_t in_envelope_step;

    /* Called before each tick or stride, with a chip's device_pins. */
    void (*see_pins)(void *context, unsigned chip, uint64_t time, const char *drives);
    void *context;
};

/* The caller has filled in each chip's part, address, resistor, rate and noise. */
void stepper_power_on(struct stepper *stepper);

void stepper_dip(struct stepper *stepper);

/* Call it after changing a chip's sdb_is_low. */
void stepper_follow_input(struct stepper *stepper);

void stepper_run_to(struct stepper *stepper, uint64_t time, enum gait gait);
void stepper_open_shutter(struct stepper *stepper, uint64_t duration);
void stepper_play_tone(struct stepper *stepper, unsigned millivolts);

/* A write, a read, or a write and then a read after a repeated START. The first byte written is the pointer. */
struct bus_request {
    unsigned chip;
    uint32_t clock_hz;
    unsigned write_count;
    const uint8_t *writes;
    unsigned read_count;
};

/* False if an address was refused, which ends the transfer. A read gives a byte or UNDEFINED_BYTE. */
bool stepper_transfer(struct stepper *stepper, const struct bus_request *request, int *reads);

#endif
