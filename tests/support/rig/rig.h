/* A test rig: one simulation, driven by trace lines.
 *
 *     use_chips("is31fl3737@0x50");
 *     play("W 50 FE C5", "W 50 FD 01", "W 50 FD 03");
 *     assert_reads("W 50 FE R 50 00");
 *     assert_findings("page-locked");
 *
 * Currents are in milliamps. A list is one string with spaces between its items. A failure names the test's line,
 * the simulated time and the last trace line played. */
#ifndef TESTS_SUPPORT_RIG_RIG_H
#define TESTS_SUPPORT_RIG_RIG_H

#include "sim/sim.h"
#include "tests/support/runner.h"

/* Each call below is a macro, only so that a failure can name its caller. */
void rig_called_from(const char *file, int line);
#define RIG_CALL(call) (rig_called_from(__FILE__, __LINE__), call)
#define RIG_STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Fails the test unless `holds`. */
void rig_check(bool holds, const char *format, ...) PRINTF_LIKE(2);
#define assert_that(...) RIG_CALL(rig_check(__VA_ARGS__))

/* ---- Setting up ---- */

/* A new simulation in place of the last. Each string is a --chip value, or several with ';' between them. */
void rig_use_chips(const char *const *specs);
#define use_chips(...) RIG_CALL(rig_use_chips(RIG_STRINGS(__VA_ARGS__)))

/* The same for a --board value. */
void rig_use_board(const char *spec);
#define use_board(spec) RIG_CALL(rig_use_board(spec))

/* One chip, with every LED fitted but the one named. */
void rig_use_chip_without(const char *spec, const char *led);
#define use_chip_without(spec, led) RIG_CALL(rig_use_chip_without(spec, led))

/* Starts the simulation again with a --power-on value. */
void rig_use_power_on(const char *fill);
#define use_power_on(fill) RIG_CALL(rig_use_power_on(fill))

struct sim *rig_sim(void);
const struct finding_log *rig_findings(void);

/* ---- Playing ---- */

/* Each string is a trace line, or several with ';' between them. A failed `expect` or a mismatched read fails
 * the test. */
void rig_play(const char *const *scripts);
#define play(...) RIG_CALL(rig_play(RIG_STRINGS(__VA_ARGS__)))

void rig_playf(const char *format, ...) PRINTF_LIKE(1);
#define playf(...) RIG_CALL(rig_playf(__VA_ARGS__))

/* As play, but those two are left as findings. */
void rig_play_unchecked(const char *script);
#define play_unchecked(script) RIG_CALL(rig_play_unchecked(script))

/* Lines are numbered from 1 as they are played. */
uint32_t last_line(void);

/* Zeroes the stopwatch: now, or as the last byte of the transfer just played acted, one bit before its end. */
void time_from_now(void);
void time_from_last_byte(void);

/* Idles until the stopwatch shows `time`, which must not have passed. */
void rig_run_to(sim_time time);
#define run_to(time) RIG_CALL(rig_run_to(time))

/* ---- The bus ---- */

/* Every recorded byte must be the model's, even where the datasheet leaves it undefined. */
void rig_assert_reads(const char *format, ...) PRINTF_LIKE(1);
#define assert_reads(...) RIG_CALL(rig_assert_reads(__VA_ARGS__))

/* Sends the line as a live master: the index of the byte that was refused, or -1. */
int rig_refused_byte(const char *format, ...) PRINTF_LIKE(1);
#define refused_byte(...) RIG_CALL(rig_refused_byte(__VA_ARGS__))

/* One byte from a register, defined or not. */
uint8_t rig_read_register(uint8_t address, uint8_t reg);
#define read_register(address, reg) RIG_CALL(rig_read_register(address, reg))

/* ---- Findings ---- */

/* Ends the input. Exactly these rules were reported; assert_warnings passes over the notes. Most tests light nothing,
 * so `all-dark` counts only if it is in the list. */
void rig_assert_findings(const char *rules, enum severity least);
#define assert_findings(rules) RIG_CALL(rig_assert_findings(rules, SEVERITY_NOTE))
#define assert_warnings(rules) RIG_CALL(rig_assert_findings(rules, SEVERITY_WARNING))

/* Ends the input. The rule's first finding, or NULL. */
const struct finding *rig_finding(const char *rule);
#define finding_of(rule) RIG_CALL(rig_finding(rule))

/* ---- Light ---- */

double rig_level(const char *led);
#define level_of(led) RIG_CALL(rig_level(led))

/* Within 0.01% or 2 nA. Zero means no light at all. */
void rig_assert_close(const char *what, double milliamps, double expected);
#define assert_level(led, milliamps) RIG_CALL(rig_assert_close(led, rig_level(led), milliamps))

/* The mean of the pulses from now on. That time passes. */
double rig_exposure(const char *led, sim_time duration);
#define assert_exposure(led, duration, milliamps) \
    RIG_CALL(rig_assert_close(led, rig_exposure(led, duration), milliamps))

/* Exactly these LEDs have a level above zero. */
void rig_assert_lit(const char *format, ...) PRINTF_LIKE(1);
#define assert_lit(...) RIG_CALL(rig_assert_lit(__VA_ARGS__))
#define assert_dark() assert_lit("%s", "")

/* ---- Pins ---- */

/* Any pin by its datasheet name, with "55:" in front for a chip other than the first. */
void rig_assert_pin(const char *pin, enum pin_level level);
#define assert_pin(pin, level) RIG_CALL(rig_assert_pin(pin, level))

/* By the stopwatch, the pin takes that level at `from` and leaves it at `until`, to the nanosecond. */
void rig_assert_pulse(const char *pin, enum pin_level level, sim_time from, sim_time until);
#define assert_pulse(pin, level, from, until) RIG_CALL(rig_assert_pulse(pin, level, from, until))

/* The stopwatch's reading. */
sim_time rig_elapsed(void);

#endif
