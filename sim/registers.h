/* A chip's register table. It drives decoding, the generic findings, `log`, `list` and the window's inspector. */
#ifndef SIM_REGISTERS_H
#define SIM_REGISTERS_H

#include "sim/clock.h"
#include "sim/text.h"

/* The page of registers that respond on every page, and of all registers on a chip without pages. */
#define PAGE_COMMON 0xFF

enum access { ACCESS_READ = 1, ACCESS_WRITE = 2, ACCESS_BOTH = 3 };

enum register_role {
    ROLE_CONTROL,    /* a write or read of it has an effect of its own */
    ROLE_BRIGHTNESS, /* PWM, or the 3730's dots: plain memory that asks for light */
    ROLE_ENABLE,     /* on/off bits or scaling: plain memory that lets an LED light */
    ROLE_MEMORY,     /* any other plain memory: blink, breath mode, results */
};

struct register_field {
    const char *name; /* NULL ends a list of fields */
    uint8_t shift;
    uint8_t width;
    const char *labels;      /* each code's meaning, "off|on"; or NULL for a number */
    const char *if_reserved; /* if set, a code with no label is reserved: what the model then does, and the fix */
    sim_time step;           /* not 0: the code counts steps of this length */
    bool zero_is_full;       /* code 0 stands for 2^width */
};

/* For the tables: a field's name and its bits, as the datasheets' D7:D4. */
#define FIELD(label, high, low) .name = (label), .shift = (low), .width = (high) - (low) + 1

struct register_range {
    uint8_t page;
    uint8_t last_page; /* above `page` if several pages are laid out alike, else 0 */
    uint8_t first;
    uint8_t last;
    const char *name;
    enum access access;
    enum register_role role;
    uint8_t reset_value;
    bool undefined_at_power_on;
    uint16_t gap_columns; /* bit n: the addresses that end in hex digit n have no LED */
    const struct register_field *fields;
};

/* For the tables: where a range of registers is, or a single one. */
#define SPAN(number, from, to) .page = (number), .first = (from), .last = (to)
#define AT(number, reg) SPAN(number, reg, reg)

struct register_page {
    uint8_t number;
    const char *name;
};

struct register_table {
    const struct register_page *pages; /* PAGE_COMMON comes first */
    size_t page_count;
    const struct register_range *ranges;
    size_t range_count;
};

/* The register that an access to `reg` reaches while `page` is selected, or NULL. */
const struct register_range *register_find(const struct register_table *table, uint8_t page, uint8_t reg);

bool register_range_is_on(const struct register_range *range, uint8_t page);

/* NULL for a reserved page. */
const struct register_page *register_page_find(const struct register_table *table, uint8_t page);

uint8_t field_code(const struct register_field *field, uint8_t value);

/* Whether the field's code in `value` is one that the datasheet forbids or leaves out. */
bool field_is_reserved(const struct register_field *field, uint8_t value);

/* Appends "T1=0.84s". */
void field_describe(const struct register_field *field, uint8_t value, char *text, size_t size);

/* Appends every field, as "T1=0.84s T2=0s". Nothing if the register has none. */
void register_describe(const struct register_range *range, uint8_t value, char *text, size_t size);

/* Which input last set something. */
struct stamp {
    sim_time time; /* TIME_NEVER: none did, since power-on or reset */
    uint32_t line;
};

#define NO_STAMP ((struct stamp){TIME_NEVER, 0})

struct register_byte {
    uint8_t value;
    bool is_undefined; /* it holds whatever power-on left there */
    struct stamp written;
};

#endif
