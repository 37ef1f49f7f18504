/* What several chip tests share: the datasheets' formulas, typed in from the sheets, and scripts that light an LED. */
#ifndef TESTS_CHIPS_SHEETS_H
#define TESTS_CHIPS_SHEETS_H

#include "tests/support/rig/rig.h"

#define US MICROSECOND
#define MS MILLISECOND

/* Levels in milliamps, at the default resistor. */
#define LEVEL_3730(peak, pwm, slots) ((peak) * ((pwm) / 128.0) * 32 / (33 * (slots)))
#define LEVEL_3731(pwm) (680.0 / 20 * (pwm) / 256 * 115 / 1215)
#define LEVEL_373X(gcc, pwm) (840.0 / 20 * (gcc) / 256 * (pwm) / 256 / 12.75)
#define LEVEL_3741(gcc, scaling, pwm, rows) \
    (383.0 / 10 * (gcc) / 256 * (scaling) / 256 * (pwm) / 256 * 32 / 36 / (rows))
#define LEVEL_3743A(gcc, scaling, pwm, rows) \
    (343.0 / 10 * (gcc) / 256 * (scaling) / 256 * (pwm) / 256 * 33 / 34.13 / (rows))
#define LEVEL_3751(duty, slots) (260.0 / 13 * (duty)*460 / 469.337 / (slots))

/* Page selects, for a chip with its strap at GND. */
#define FRAME(number) "W 74 FD 0" #number ";"
#define FUNCTIONS "W 74 FD 0B;"
#define PAGE(number) "W 50 FE C5; W 50 FD 0" #number ";"
#define PAGE_3741(number) "W 30 FE C5; W 30 FD 0" #number ";"
#define PAGE_3743A(number) "W 20 FE C5; W 20 FD 0" #number ";"

/* A correct start-up that lights the first LED alone, at half PWM, and leaves the function page selected. */
#define LIT_3730 "W 60 19 40; W 60 01 01; W 60 0C 00;"
#define LIT_3731 FRAME(0) "W 74 00 FF*18 00*18 80 00*143;" FUNCTIONS "W 74 0A 01;"
#define LIT_373X PAGE(0) "W 50 00 FF*24;" PAGE(1) "W 50 00 80 00*191;" PAGE(3) "W 50 00 01 FF;"
#define LIT_3741 PAGE_3741(0) "W 30 00 80;" PAGE_3741(2) "W 30 00 FF;" PAGE_3741(4) "W 30 00 01 FF;"
#define LIT_3743A PAGE_3743A(0) "W 20 01 80;" PAGE_3743A(1) "W 20 01 FF;" PAGE_3743A(2) "W 20 00 01 FF;"
#define LIT_3751 "W 5C 00 00 08; W 5C 90 0F; W 5C C0 01;"

/* The chips of the 373x model, for a table's rows. */
#define EACH_373X(ROW) ROW("3733"), ROW("3733b"), ROW("3736"), ROW("3737"), ROW("3737b"), ROW("3738")

/* The link of that name in the chain that `why` gives for the first chip's LED, or NULL. It holds until the next call.
 */
const struct why_link *link_of(const char *led, const char *name);

/* Starts the scan at its first slot, and zeroes the stopwatch there. */
void restart_scan(void);

/* A 3731 with each frame n lighting C1-n alone at PWM 255, running, with the function page selected. */
void use_3731_with_eight_frames(void);

/* The PWM value in step `step` of a rise of `steps` to `full`. */
unsigned breath_curve(unsigned step, unsigned steps, unsigned full);

/* The middle of that step, in a rise or fall of length `whole`. */
sim_time middle_of_step(unsigned step, unsigned steps, sim_time whole);

#endif
