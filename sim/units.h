/* Numbers and quantities as people write them. Parsing is exact and does not depend on the locale. */
#ifndef SIM_UNITS_H
#define SIM_UNITS_H

#include "sim/clock.h"
#include "sim/error.h"

/* The digits of a number up to `limit`. Returns what follows, or NULL. */
const char *read_digits(const char *text, unsigned base, uint64_t limit, uint64_t *value);

/* One or two hex digits, with or without 0x. Returns what follows, or NULL. */
const char *read_hex_byte(const char *text, uint8_t *value);

/* A text of decimal digits alone. */
bool parse_whole(const char *text, uint64_t limit, uint64_t *value);

struct decimal_number {
    uint64_t whole; /* UINT64_MAX if it overflowed */
    uint64_t fraction;
    uint64_t fraction_size; /* the power of ten that `fraction` is a part of */
    bool has_digits;
};

/* Reads digits, and a fraction after any one of `points`, such as ".". Returns what follows. */
const char *decimal_read(const char *text, const char *points, struct decimal_number *number);

enum quantity {
    QUANTITY_TIME,       /* ns us ms s min h  -> nanoseconds, up to TIME_LIMIT */
    QUANTITY_CURRENT,    /* nA uA mA A        -> nanoamps */
    QUANTITY_FREQUENCY,  /* Hz kHz MHz GHz, k, M, G or bare -> hertz */
    QUANTITY_RESISTANCE, /* k, kOhm, Ohm or bare -> ohms */
    QUANTITY_VOLTAGE,    /* mV V mVpp Vpp or bare volts -> millivolts */
    QUANTITY_CAPACITY,   /* nF uF             -> nanofarads */
    QUANTITY_SHARE,      /* %                 -> millionths */
};

/* Reads the whole of `text`, such as "1.5ms", rounding to the nearest base unit. Case does not matter. */
bool quantity_parse(enum quantity quantity, const char *text, uint64_t *value, struct error *error);

/* Whether a moment is within TIME_LIMIT. */
bool time_check(sim_time time, struct error *error);

/* Whether a current-setting resistor is in the range that the models take. */
bool rext_check(uint64_t ohms, struct error *error);

/* Returned by value, so that it can be an argument of printf: quantity_exact(...).text. */
struct quantity_text {
    char text[40];
};

/* Every digit, in the largest unit that it fills: quantity_parse gives the same value back. */
struct quantity_text quantity_exact(enum quantity quantity, uint64_t value);

/* Four significant digits, for people. */
struct quantity_text quantity_rounded(enum quantity quantity, uint64_t value);

#endif
