/* A keyboard's chips, bus and LED tables, as its built program has them. */
#ifndef FRONTEND_LIVE_KEYBOARD_LIGHTING_H
#define FRONTEND_LIVE_KEYBOARD_LIGHTING_H

#include "frontend/live/keyboard/table_source.h"

#define QMK_MAX_LEDS 255 /* an index is a byte, and 255 means none */
#define QMK_NO_LED 255
#define QMK_MAX_CHIPS 4
#define QMK_MAX_KEYS 1024
#define NO_CHANNEL (-1)

enum qmk_flag { QMK_FLAG_MODIFIER = 1, QMK_FLAG_UNDERGLOW = 2, QMK_FLAG_KEYLIGHT = 4 };
enum half { HALF_LEFT, HALF_RIGHT };

static inline const char *half_name(enum half half)
{
    return half == HALF_LEFT ? "left" : "right";
}

/* A row of g_is31fl37xx_leds. */
struct table_entry {
    int chip;
    int numbers[3];  /* as written: red, green and blue, or only the first */
    int channels[3]; /* the chip's, or NO_CHANNEL */
};

struct qmk_led {
    int x; /* in QMK's units, which have no fixed scale */
    int y;
    unsigned flags;
    enum half half;
    int entry;         /* its row of the table, which may not exist */
    bool is_absent;    /* its position is 255,255, which says that there is no LED */
    bool is_fitted;    /* its row was written, and it is neither absent nor a repeat of an earlier LED */
    bool has_position; /* else it is at 0,0 because the list was too short */
    bool owns[3];      /* that colour has a real channel, which no LED or colour before it has */
};

static inline bool is_key_light(const struct qmk_led *led)
{
    return led->is_fitted && led->flags & (QMK_FLAG_KEYLIGHT | QMK_FLAG_MODIFIER) && !(led->flags & QMK_FLAG_UNDERGLOW);
}

struct qmk_key {
    int row;
    int column;
    int led; /* or QMK_NO_LED */
};

struct lighting {
    const struct keyboard *keyboard;
    const struct table_source *source;
    const struct chip_type *chip;
    size_t chip_count;
    uint8_t addresses[QMK_MAX_CHIPS];
    uint32_t clock_hz;
    const char *clock_origin; /* "I2C1_CLOCK_SPEED", "QMK's default" */
    bool is_split;
    size_t color_count; /* 3 or 1 */
    size_t entry_count;
    struct table_entry entries[QMK_MAX_LEDS];
    size_t led_count;
    struct qmk_led leds[QMK_MAX_LEDS];
    size_t key_count;
    struct qmk_key keys[QMK_MAX_KEYS]; /* every place of the switch matrix, row by row */
};

/* `description` is what firmware.inc prints. */
bool lighting_read(struct lighting *lighting, const struct keyboard *keyboard, const struct table_source *source,
                   const cJSON *description, struct error *error);

/* Where the LED's row of the table was written. */
static inline struct source_line entry_place(const struct lighting *lighting, int led)
{
    return written_place(&lighting->source->table, (size_t)lighting->leds[led].entry);
}

/* The first fitted LED of the half that has this channel, and its colour; or -1. */
int lighting_owner(const struct lighting *lighting, enum half half, int chip, int channel, size_t *color);

/* "LED 12's red", or "LED 12". */
struct die_name {
    char text[24];
};
struct die_name lighting_die_name(const struct lighting *lighting, int led, size_t color);

/* "50:SW1.CS1". */
struct die_name lighting_channel_name(const struct lighting *lighting, int chip, int channel);

#endif
