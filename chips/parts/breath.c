#include "chips/parts/breath.h"

/* Tables 15 to 18 and 22 of the IS31FL3737's datasheet. */
#define SHORTEST_PHASE (210 * MILLISECOND)
#define LONGEST_LIT_CODE 8
#define LONGEST_DARK_CODE 10

const struct register_field breath_loop_fields[] = {
    {FIELD("LE", 7, 6), .labels = "ends dark|ends lit", .if_reserved = "only its low bit counts. Use 0 or 1"},
    {FIELD("LB", 5, 4), .labels = "from T1|from T2|from T3|from T4"},
    {FIELD("LTA", 3, 0)},
    {0},
};

const struct register_field breath_count_fields[] = {{FIELD("LTB", 7, 0)}, {0}};

/* Assumed (breath-curve): the datasheets' 64-step gamma table, joined by straight lines. */
static uint16_t curve_level(struct breath_curve curve, uint32_t step)
{
    static const uint8_t gamma[64] = {0,   1,   2,   3,   4,   5,   6,   7,   8,   10,  12,  14,  16,  18,  20,  22,
                                      24,  26,  29,  32,  35,  38,  41,  44,  47,  50,  53,  57,  61,  65,  69,  73,
                                      77,  81,  85,  89,  94,  99,  104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
                                      158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255};
    const uint32_t last = curve.steps - 1U;
    const uint32_t index = 63 * step / last;
    const uint32_t beyond = 63 * step % last;
    const uint32_t blend = gamma[index] * (last - beyond) + (beyond ? gamma[index + 1] * beyond : 0);
    return (uint16_t)((2 * curve.full * blend + 255 * last) / (2 * 255 * last));
}

struct breath_level breath_ramp(struct breath_curve curve, bool is_rising, run_time elapsed, run_time duration)
{
    const uint32_t done = (uint32_t)(elapsed * curve.steps / duration);
    const run_time next = ((done + 1) * duration + curve.steps - 1) / curve.steps;
    return (struct breath_level){curve_level(curve, is_rising ? done : curve.steps - 1U - done), next - elapsed};
}

/* Assumed (breath-reserved): a code beyond the table acts as the longest. */
static run_time pause_length(uint8_t code, uint8_t longest)
{
    return code ? SHORTEST_PHASE << (earlier(code, longest) - 1) : 0;
}

struct breath breath_start(const uint8_t codes[PHASE_COUNT], uint8_t loop_control, uint8_t loop_count_low, run_time now)
{
    return (struct breath){
        .durations = {SHORTEST_PHASE << codes[PHASE_RISE], pause_length(codes[PHASE_LIT], LONGEST_LIT_CODE),
                      SHORTEST_PHASE << codes[PHASE_FALL], pause_length(codes[PHASE_DARK], LONGEST_DARK_CODE)},
        .started = now,
        .first_phase = (enum breath_phase)(loop_control >> 4 & 3),
        .loops = (uint16_t)((loop_control & 0x0F) << 8 | loop_count_low),
        .ends_lit = loop_control >> 6 & 1,
        .has_reserved_code =
            codes[PHASE_LIT] > LONGEST_LIT_CODE || codes[PHASE_DARK] > LONGEST_DARK_CODE || loop_control >> 7,
    };
}

static run_time time_before(const struct breath *breath, enum breath_phase phase)
{
    run_time sum = 0;
    for (size_t i = 0; i < phase; i++) {
        sum += breath->durations[i];
    }
    return sum;
}

/* A loop is counted at the end of the fall. Ending lit adds the dark phase and one more rise. */
run_time breath_end(const struct breath *breath)
{
    if (breath->loops == 0) {
        return TIME_NEVER;
    }
    const uint32_t whole_loops = breath->first_phase == PHASE_DARK ? breath->loops : breath->loops - 1U;
    const run_time tail = breath->ends_lit ? breath->durations[PHASE_DARK] + breath->durations[PHASE_RISE] : 0;
    return breath->started + whole_loops * time_before(breath, PHASE_COUNT) + time_before(breath, PHASE_DARK) + tail -
           time_before(breath, breath->first_phase);
}

static enum breath_phase phase_at(const struct breath *breath, run_time now, run_time *elapsed)
{
    *elapsed = (now - breath->started + time_before(breath, breath->first_phase)) % time_before(breath, PHASE_COUNT);
    enum breath_phase phase = PHASE_RISE;
    for (; phase < PHASE_DARK && *elapsed >= breath->durations[phase]; phase++) {
        *elapsed -= breath->durations[phase];
    }
    return phase;
}

struct breath_level breath_at(const struct breath *breath, struct breath_curve curve, run_time now)
{
    if (now >= breath_end(breath)) {
        return (struct breath_level){breath->ends_lit ? curve.full : 0, TIME_NEVER};
    }
    run_time elapsed = 0;
    const enum breath_phase phase = phase_at(breath, now, &elapsed);
    if (phase == PHASE_RISE || phase == PHASE_FALL) {
        return breath_ramp(curve, phase == PHASE_RISE, elapsed, breath->durations[phase]);
    }
    return (struct breath_level){phase == PHASE_LIT ? curve.full : 0, breath->durations[phase] - elapsed};
}

bool breath_will_light(const struct breath *breath, run_time now)
{
    return breath->ends_lit || now < breath_end(breath);
}

const char *breath_describe(const struct breath *breath, run_time now)
{
    static const char *const phases[PHASE_COUNT] = {"rising (T1)", "lit (T2)", "falling (T3)", "dark (T4)"};
    if (now >= breath_end(breath)) {
        return breath->ends_lit ? "finished lit" : "finished dark";
    }
    run_time elapsed = 0;
    return phases[phase_at(breath, now, &elapsed)];
}
