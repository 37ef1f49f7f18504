/* IS31FL3731, after its datasheet, Rev. F (2019), and its application note, Rev. C (2016): two charlieplexed matrices
 * of 72 LEDs, and eight frames that it can play by itself. Tables are the datasheet's, and questions (Q) the note's.
 * Pins: CA1 to CA9 and CB1 to CB9, SDB, INTB, AD, R_EXT, and IN and C_FILT for audio.
 *
 * registers.c has the table and the names, effects.c decides which frame shows and how brightly, and model.c has
 * the bus, the scan and the diagnosis.
 * Not modelled: the loss of data on waking that Q17 warns of, AGCM's speeds, and ghost light. */
#ifndef CHIPS_IS31FL3731_IS31FL3731_H
#define CHIPS_IS31FL3731_IS31FL3731_H

#include "chips/core/core.h"

#define FRAME_COUNT 8
#define FUNCTION_PAGE 0x0B
#define LED_COUNT 144
#define SLOT_COUNT 9
#define SCAN_NS 115000 /* Q13 */
#define BLANKING_NS 20000
#define REXT_VOLTS 680 /* Q14: the peak is this over R_EXT */

#define FRAME_DELAY_STEP (11 * MILLISECOND)   /* Table 11 */
#define BLINK_PERIOD_STEP (270 * MILLISECOND) /* Table 12 */
#define SAMPLE_PERIOD_STEP (46 * MICROSECOND) /* Table 19 */

enum frame_register { ON_BITS = 0x00, BLINK_BITS = 0x12, PWM = 0x24 }; /* Tables 4 to 6 */

enum is31fl3731_register {
    CONFIGURATION = 0x00,    /* Table 8 */
    PICTURE = 0x01,          /* Table 9 */
    AUTO_PLAY_COUNTS = 0x02, /* Table 10 */
    AUTO_PLAY_DELAY = 0x03,  /* Table 11 */
    RESERVED = 0x04,         /* Q7 */
    DISPLAY_OPTION = 0x05,   /* Table 12 */
    AUDIO_SYNC = 0x06,       /* Table 13 */
    FRAME_STATE = 0x07,      /* Table 14 */
    BREATH_FADES = 0x08,     /* Table 15 */
    BREATH_CONTROL = 0x09,   /* Table 16 */
    SHUTDOWN = 0x0A,         /* Table 17 */
    AGC = 0x0B,              /* Table 18 */
    AUDIO_RATE = 0x0C,       /* Table 19 */
    GHOST_PREVENTION = 0xC2, /* Q20 */
};

enum { SHARED_INTENSITY_BIT = 0x20, BLINK_BIT = 0x08, BLINK_PERIOD_MASK = 0x07, MOVIE_END_BIT = 0x10 };

enum {
    ASSUME_PAGE_SELECT = OWN_ASSUMPTIONS,
    ASSUME_RUNNING_READ,
    ASSUME_SDB_REFUSES,
    ASSUME_BLINK_PHASE,
    ASSUME_MOVIE_WRAP,
    ASSUME_MOVIE_CONTROL,
    ASSUME_MOVIE_END,
    ASSUME_FADE,
    ASSUME_AUDIO_CURVES,
    ASSUMPTIONS_END,
};

enum display_mode { MODE_PICTURE, MODE_AUTO_PLAY, MODE_AUDIO };

enum fade_kind { FADE_NONE, FADE_CHANGE, FADE_IN_ONLY };

struct is31fl3731 {
    struct chip_core core;
    sim_time settled_at;
    bool movie_is_playing;
    uint64_t movie_steps; /* frames played so far */
    run_time step_started;
    uint8_t resting_frame;
    sim_time intb_low_until;
    enum fade_kind fade;
    run_time fade_started;
    uint8_t fading_frame; /* the one that goes out */
    run_time blink_started;
    run_time audio_sampled;
    uint8_t audio_frame;
    bool was_running;
    sim_time stopped_at; /* when it last entered a shutdown; 0 if it never has */
};

static inline uint8_t function_register(const struct chip *chip, enum is31fl3731_register reg)
{
    return registers_of(chip, FUNCTION_PAGE)[reg];
}

/* Slot n sinks on pin n of each matrix, and its eight LEDs' sources are the other pins in order. */
static inline uint8_t source_pin(unsigned slot, unsigned position)
{
    return (uint8_t)(position / 8 * 9 + position % 8 + (position % 8 >= slot));
}

#define FADE_FULL 255
#define AUDIO_FULL 1000000

/* What is on display at the present moment. */
struct showing {
    uint8_t frame;
    uint8_t fade;  /* of FADE_FULL */
    bool is_still; /* no movie or fade is under way */
    bool is_blinked_off;
    run_time lasts;
};

enum display_mode is31fl3731_mode(const struct chip *chip);
struct showing is31fl3731_showing(const struct chip *chip);
bool is31fl3731_breathes(const struct chip *chip);
bool is31fl3731_blinks(const struct chip *chip);
/* The share of the peak current that the audio input allows, of AUDIO_FULL. */
uint32_t is31fl3731_audio_share(const struct chip *chip);
/* A bit for each frame that shows now, or will with no more writes. */
uint8_t is31fl3731_frames_in_use(const struct chip *chip);

void is31fl3731_written(const struct chip *chip, const struct register_write *write);
void is31fl3731_settle(const struct chip *chip);
sim_time is31fl3731_next_change(const struct chip *chip);

extern const struct assumption is31fl3731_assumptions[ASSUMPTIONS_END - OWN_ASSUMPTIONS];
extern const struct chip_model is31fl3731_model;

#endif
