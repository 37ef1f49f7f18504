/* The breath engine: ramps on the vendor's gamma curve, and the four-phase loop that most of the chips build of them.
 * All of it is a function of the run clock. */
#ifndef CHIPS_PARTS_BREATH_H
#define CHIPS_PARTS_BREATH_H

#include "chips/core/run_clock.h"
#include "sim/registers.h"

struct breath_curve {
    uint16_t steps;
    uint16_t full;
};

struct breath_level {
    uint16_t level;
    run_time lasts; /* from the time asked for; TIME_NEVER if for ever */
};

/* `elapsed` is less than `duration`. */
struct breath_level breath_ramp(struct breath_curve curve, bool is_rising, run_time elapsed, run_time duration);

enum breath_phase { PHASE_RISE, PHASE_LIT, PHASE_FALL, PHASE_DARK, PHASE_COUNT };

struct breath {
    run_time durations[PHASE_COUNT];
    run_time started;
    enum breath_phase first_phase;
    uint16_t loops; /* 0 is endless */
    bool ends_lit;
    bool has_reserved_code;
};

/* `codes` are T1 to T4. The two loop registers hold LE, LB and LTA, and LTB. */
struct breath breath_start(const uint8_t codes[PHASE_COUNT], uint8_t loop_control, uint8_t loop_count_low,
                           run_time now);

struct breath_level breath_at(const struct breath *breath, struct breath_curve curve, run_time now);

/* TIME_NEVER if it is endless. */
run_time breath_end(const struct breath *breath);

/* Whether any light is still to come. */
bool breath_will_light(const struct breath *breath, run_time now);

/* "rising", "finished dark" and so on. */
const char *breath_describe(const struct breath *breath, run_time now);

/* For the register tables: Tables 15 and 16 of the IS31FL3737's datasheet. */
#define BREATH_TIMES "0.21s|0.42s|0.84s|1.68s|3.36s|6.72s|13.44s|26.88s"
#define BREATH_T2_CODES .labels = "0s|" BREATH_TIMES, .if_reserved = "it acts as the longest, 26.88s. Use 0 to 8"
#define BREATH_T4_CODES \
    .labels = "0s|" BREATH_TIMES "|53.76s|107.52s", .if_reserved = "it acts as the longest, 107.52s. Use 0 to 10"
extern const struct register_field breath_loop_fields[];
extern const struct register_field breath_count_fields[];

#endif
