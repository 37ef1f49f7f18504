/* The check of the driver: firmware.inc lights each LED in turn, and this compares the chips' light with the table. */
#ifndef FRONTEND_LIVE_KEYBOARD_WALK_H
#define FRONTEND_LIVE_KEYBOARD_WALK_H

#include "frontend/live/keyboard/checks.h"
#include "sim/sim.h"

#define WALK_MAX_FAULTS 8

/* Set the first two members and zero the rest. */
struct walk {
    const struct lighting *lighting;
    enum half half;
    size_t step_count;
    sim_time flush_start;
    sim_time flush_time; /* of a whole picture */
    bool has_ended;
    size_t fault_count;
    struct walk_fault {
        enum rule rule;
        const char *cause; /* faults of one cause make one finding */
        int first_led;
        char first[280];
        size_t count;
        bool leds[QMK_MAX_LEDS];
    } faults[WALK_MAX_FAULTS];
};

/* Whether it is safe and useful to light the LED: a driver writes outside its buffer for a channel that is none. */
bool walk_includes(const struct walk *walk, size_t led);

/* Takes the marks of firmware.inc. */
void walk_observe(struct walk *walk, const struct sim *sim, const char *mark);
void walk_report(const struct walk *walk, struct keyboard_report *report);

#endif
