/* A board: chips on one bus, and the position and colour of each fitted LED. */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include "sim/chip.h"

#define BOARD_MAX_CHIPS 28
#define BOARD_MAX_LEDS 8192
#define LED_MAX_CHANNELS 4
#define LED_LABEL_SIZE 24

struct led_color {
    char name[12]; /* "red" or "#ff8000" */
    uint8_t srgb[3];
    uint16_t typical_forward_mv;
};

/* A name or "#rrggbb". The error lists the names. */
bool led_color_parse(const char *text, struct led_color *color, struct error *error);

/* How a picture shows an LED. */
struct outline {
    enum shape { SHAPE_DOT, SHAPE_KEY, SHAPE_UNDERGLOW } shape;
    float width; /* of a key, in LED pitches, with the LED at its centre */
    float height;
};

/* One die. An RGB LED is three of these at one position. */
struct board_led {
    uint8_t chip; /* index */
    uint8_t channel_count;
    uint16_t channels[LED_MAX_CHANNELS]; /* in parallel; the first gives the LED its name */
    float x;                             /* in LED pitches, from the top left */
    float y;
    struct outline outline;
    struct led_color color;
    uint16_t forward_mv; /* 0: typical for the colour */
};

struct board {
    const struct catalogue *catalogue; /* the chips that a spec or a board file may name */
    char name[64];                     /* empty for bare chips */
    uint16_t supply_mv;                /* 0 if not stated: there is then no dissipation, `headroom` or `overheat` */
    int16_t ambient_celsius;           /* 25 */
    uint32_t filter_nanofarads;        /* C_FILT, 100 */
    size_t chip_count;
    struct chip_setup *chips;
    size_t led_count;
    struct board_led *leds;
};

/* An empty board, or NULL without memory. It needs a catalogue only if chips will be added by name. */
struct board *board_create(const struct catalogue *catalogue);
void board_destroy(struct board *board);

/* Adds a chip with no LEDs yet. Refuses an address that no strap gives or that is taken, and a resistor or rate
 * out of range. A resistor of 0 is the chip's default. */
bool board_add_chip(struct board *board, const struct chip_type *type, uint8_t address, uint32_t rext_ohms,
                    uint32_t rate, struct error *error);

/* Refuses a channel that already has an LED. */
bool board_add_led(struct board *board, const struct board_led *led, struct error *error);

enum bare_layout {
    LAYOUT_SINGLE,
    LAYOUT_RGB_COLUMNS, /* three neighbouring columns (CS lines) to a pixel */
    LAYOUT_RGB_ROWS,    /* three neighbouring rows (SW lines) to a pixel */
};

/* Fits an LED to each of the chip's channels, to the right of the LEDs so far. `colors` has three entries for an
 * RGB layout, else one. */
bool board_fit_all(struct board *board, size_t chip, enum bare_layout layout, const struct led_color *colors,
                   struct error *error);

/* Where the next chip's LEDs start: one empty column after those so far. */
float board_next_column(const struct board *board);

/* -1 if there is none. */
int board_chip_at(const struct board *board, uint8_t address);
int board_channel_named(const struct chip_setup *chip, const char *name);

/* "SW3.CS7". */
const char *board_led_name(const struct board *board, size_t led);

/* The same, with "50:" in front if the board has several chips. */
struct led_label {
    char text[LED_LABEL_SIZE];
};
struct led_label board_channel_label(const struct board *board, size_t chip, uint16_t channel);
struct led_label board_led_label(const struct board *board, size_t led);

#define SELECTION_MAX 8

/* What a user's LED name stands for: one channel, fitted or not, or each die at a position. */
struct selection {
    size_t count;
    struct selected {
        uint8_t chip;
        uint16_t channel;
        int16_t led; /* or NOT_FITTED */
    } items[SELECTION_MAX];
};

/* Takes "SW3.CS7", "50:SW3.CS7", "3,4" or "3,4:red". */
bool board_select(const struct board *board, const char *name, struct selection *selection, struct error *error);

/* Takes "SDB" or "50:SDB". `chips` gets a bit for each chip meant. */
bool board_select_pin(const struct board *board, const char *name, enum control_pin *pin, uint32_t *chips,
                      struct error *error);

#endif
