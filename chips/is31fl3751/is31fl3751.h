/* IS31FL3751, after its datasheet of April 2021: 72 LEDs with 12-bit PWM, 4-bit scaling and one breath engine.
 * Pins: SO1 to SO9, charlieplexed; SDB, AD and ISET.
 *
 * It has no pages. No public driver is known, so more is assumed here than for the others.
 * Channel 8 x source + j is the LED from that source to the j-th of the other pins.
 * Not modelled: spread spectrum, the pull voltage's value, ghost light, and thermal shutdown. */
#ifndef CHIPS_IS31FL3751_IS31FL3751_H
#define CHIPS_IS31FL3751_IS31FL3751_H

#include "chips/parts/breath.h"
#include "chips/parts/detection.h"

#define PIN_COUNT 9
#define SINK_COUNT 8
#define LED_COUNT (PIN_COUNT * SINK_COUNT)
#define PWM_STEPS 4096
#define REXT_VOLTS 260 /* Formula 3: the full peak is this over R_ISET */
/* Formula 2, for 12 bits at 8 MHz. */
#define SCAN_NS 460000
#define STAGGER_NS 337   /* tNOL2 */
#define BLANKING_NS 9000 /* tNOL1 */

enum register_address {
    PWM = 0x00,            /* Table 3 */
    SCALING = 0x90,        /* Table 5 */
    BREATH_BITS = 0xB4,    /* Table 7 */
    CONFIGURATION = 0xC0,  /* Table 8 */
    GLOBAL_CURRENT = 0xC1, /* Table 9 */
    FREQUENCY = 0xC2,      /* Table 10 */
    PULL = 0xC3,           /* Table 11 */
    BREATH_RISE = 0xC4,    /* Table 12 */
    BREATH_FALL = 0xC5,    /* Table 13 */
    BREATH_LOOP = 0xC6,    /* Table 14 */
    BREATH_COUNT = 0xC7,   /* Table 15 */
    TIME_UPDATE = 0xC8,
    SPREAD_SPECTRUM = 0xC9, /* Table 16 */
    RESULTS = 0xCA,         /* Table 17 */
    RESET = 0xEF,
};

/* Assumed (source-rows). */
static inline uint8_t sink_pin(unsigned channel)
{
    return (uint8_t)(channel % SINK_COUNT + (channel % SINK_COUNT >= channel / SINK_COUNT));
}

struct is31fl3751 {
    struct chip_core core;
    uint8_t latched_times[2];
    uint8_t enabled_breath_bits[PIN_COUNT]; /* ABME as ABM_EN rose */
    struct breath engine;
    struct detection detection;
};

extern const struct chip_model is31fl3751_model;

#endif
