#include "tests/reference/stepper/paged.h"

#include <string.h>

#define FUNCTION_PAGE 4
#define COLUMNS 39

static void reset(struct device *chip)
{
    clear_registers(chip);
    chip->is.page = 0;
    chip->is.registers[FUNCTION_PAGE][0x02] = 0x55;
}

static bool is_awake(const struct device *chip)
{
    return bit(chip->is.registers[FUNCTION_PAGE][0x00], 0);
}

static struct scan_shape shape(const struct device *chip)
{
    static const unsigned rows[16] = {9, 8, 7, 6, 5, 4, 3, 2, 1, 9, 9, 9, 9, 9, 9, 9};
    const uint8_t pfs = chip->is.registers[FUNCTION_PAGE][0x36];
    const uint64_t microsecond = US * GRAINS_PER_NS * (pfs == 0x3 ? 8 : pfs == 0x7 ? 16 : pfs == 0xB ? 32 : 1);
    return (struct scan_shape){.slots = rows[bits(chip->is.registers[FUNCTION_PAGE][0x00], 7, 4)],
                               .active = 34 * microsecond,
                               .length = 36 * microsecond};
}

static void write_function(struct device *chip, uint8_t reg, uint8_t value)
{
    static const uint8_t used_bits[256] = {0xFF, 0xFF, 0x77, [0x36] = 0x0F};
    uint8_t *function = chip->is.registers[FUNCTION_PAGE];
    const bool starts_detection = reg == 0x00 && bits(function[0x00] ^ value, 2, 1) != 0 && bits(value, 2, 1) != 0;
    if (used_bits[reg] != 0) {
        function[reg] = value & used_bits[reg];
    }
    if (starts_detection) {
        chip->is.sought = bit(value, 1) ? OPEN : SHORTED;
        chip->is.detection_left = 2 * shape(chip).length * shape(chip).slots / GRAINS_PER_NS;
    }
    if (reg == 0x3F && value == 0xAE) {
        reset(chip);
    }
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    const uint8_t page = chip->is.page;
    if (reg >= 0xF0) {
        paged_write_common(chip, reg, value);
    } else if (page == FUNCTION_PAGE) {
        write_function(chip, reg, value);
    } else if (page < FUNCTION_PAGE && reg <= (page % 2 == 0 ? 0xB3 : 0xAA)) {
        chip->is.registers[page][reg] = value;
    }
}

static void lose_settings(struct device *chip)
{
    memset(chip->is.registers[FUNCTION_PAGE], 0, 2);
    write_function(chip, 0x02, 0x55);
    write_function(chip, 0x36, 0);
}

static int read_register(struct device *chip, uint8_t reg)
{
    if (reg >= 0xF0) {
        return reg == 0xFC ? 2 * chip->address : paged_read_common(chip, reg);
    }
    return chip->is.page <= FUNCTION_PAGE ? chip->is.registers[chip->is.page][reg] : 0;
}

/* Figures 8 and 9: an LED's byte on a pair of pages. */
static uint8_t led_byte(const struct device *chip, unsigned first_page, unsigned row, unsigned column)
{
    if (column >= 30) {
        return chip->is.registers[first_page + 1][0x5A + 9 * row + column - 30];
    }
    return chip->is.registers[first_page + row / 6][row % 6 * 30 + column];
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const uint8_t *function = chip->is.registers[FUNCTION_PAGE];
    const uint64_t microsecond = shape(chip).length / 36;
    rest_pins(data, 0, COLUMNS, FLOATING, bits(function[0x02], 6, 4) ? HIGH : FLOATING);
    rest_pins(data, COLUMNS, 9, FLOATING, bits(function[0x02], 2, 0) ? LOW : FLOATING);
    data->while_active[COLUMNS + slot] = shape(chip).slots > 1 ? HIGH : FLOATING; /* "sinks only, no scan" */
    data->pulse_drive = LOW;
    uint64_t rise = 0;
    for (unsigned column = 0; column < COLUMNS; column++) {
        const double peak = 383 / chip->kilohms * function[0x01] / 256 * led_byte(chip, 2, slot, column) / 256;
        const uint64_t width = 32 * microsecond / 256 * led_byte(chip, 0, slot, column);
        add_pulse(data, (struct led_pulse){COLUMNS * slot + column, column, rise, rise + width, peak});
        rise += 2 * microsecond / (COLUMNS - 1);
    }
}

static void detect(struct device *chip)
{
    uint8_t *results = &chip->is.registers[FUNCTION_PAGE][0x03];
    memset(results, 0, 45);
    for (unsigned led = 0; led < COLUMNS * shape(chip).slots; led++) {
        paged_report(chip, led, chip->is.sought, results, led / COLUMNS * 40 + led % COLUMNS);
    }
}

static uint64_t intb_time(const struct device *chip)
{
    return bit(chip->is.interrupt_mask, 4) ? 8 * MS : 0;
}

const struct part part_3741 = {
    .name = "is31fl3741",
    .led_count = 9 * COLUMNS,
    .pin_count = 9 + COLUMNS,
    .columns = COLUMNS,
    .led_name = paged_led_name,
    .pin_name = paged_pin_name,
    .power_on = reset,
    .full_peak = 383.0 * 255 / 256 * 255 / 256,
    .headroom = 0.9,
    .lose_settings = lose_settings,
    .write = write_register,
    .read = read_register,
    .is_awake = is_awake,
    .shape = shape,
    .load_slot = load_slot,
    .detect = detect,
    .intb_time = intb_time,
};
