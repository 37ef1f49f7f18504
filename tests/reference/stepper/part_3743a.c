#include "tests/reference/stepper/paged.h"

#include <string.h>

enum { PWM_PAGE, SCALING_PAGE, FUNCTION_PAGE };

#define ROWS 11
#define COLUMNS 18

static unsigned field(const struct device *chip, uint8_t reg, unsigned high, unsigned low)
{
    return bits(chip->is.registers[FUNCTION_PAGE][reg], high, low);
}

static void lose_settings(struct device *chip)
{
    uint8_t *function = chip->is.registers[FUNCTION_PAGE];
    function[0x00] = function[0x01] = function[0x24] = function[0x25] = 0;
    function[0x02] = 0x33;
}

static void reset(struct device *chip)
{
    clear_registers(chip);
    lose_settings(chip);
    chip->is.page = 0;
}

static bool is_awake(const struct device *chip)
{
    return field(chip, 0x00, 0, 0);
}

static enum sync_role role(const struct device *chip)
{
    return !field(chip, 0x25, 7, 7) ? SYNC_NONE : field(chip, 0x25, 6, 6) ? SYNC_MASTER : SYNC_SLAVE;
}

static struct scan_shape shape(const struct device *chip)
{
    static const unsigned rows[16] = {11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 11, 11, 11, 11, 11};
    return (struct scan_shape){
        .slots = rows[field(chip, 0x00, 7, 4)], .active = 33300 * GRAINS_PER_NS, .length = 34130 * GRAINS_PER_NS};
}

static void write_function(struct device *chip, uint8_t reg, uint8_t value)
{
    static const uint8_t used_bits[256] = {0xFF, 0xFF, 0xF7, [0x24] = 0x0F, 0xDF};
    const bool starts_detection =
        reg == 0x00 && field(chip, 0x00, 2, 1) != bits(value, 2, 1) && bit(value, 1) != bit(value, 2);
    if (used_bits[reg] != 0) {
        chip->is.registers[FUNCTION_PAGE][reg] = value & used_bits[reg];
    }
    if (starts_detection) {
        chip->is.sought = bit(value, 1) ? OPEN : SHORTED;
        chip->is.detection_left = UINT64_C(2) * 34130 * shape(chip).slots;
    }
    if (reg == 0x2F && value == 0xAE) {
        reset(chip);
    }
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    if (reg >= 0xFD) {
        paged_write_common(chip, reg, value);
    } else if (chip->is.page == FUNCTION_PAGE) {
        write_function(chip, reg, value);
    } else if (chip->is.page < FUNCTION_PAGE && reg >= 0x01 && reg <= 0xC6) {
        chip->is.registers[chip->is.page][reg] = value;
    }
}

static int read_register(struct device *chip, uint8_t reg)
{
    if (reg >= 0xFC) {
        return reg == 0xFC ? 2 * chip->address : paged_read_common(chip, reg);
    }
    return chip->is.page <= FUNCTION_PAGE ? chip->is.registers[chip->is.page][reg] : 0;
}

static void pull_pins(struct slot_data *data, unsigned first, unsigned count, unsigned code, enum drive level)
{
    rest_pins(data, first, count, code >= 4 ? level : FLOATING, code ? level : FLOATING);
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const uint64_t period = 33 * US * GRAINS_PER_NS;
    pull_pins(data, 0, COLUMNS, field(chip, 0x02, 2, 0), HIGH);
    pull_pins(data, COLUMNS, ROWS, field(chip, 0x02, 6, 4), LOW);
    if (shape(chip).slots > 1) {
        data->while_active[COLUMNS + slot] = HIGH;
    }
    data->pulse_drive = LOW;
    for (unsigned column = 0; column < COLUMNS; column++) {
        const unsigned led = COLUMNS * slot + column;
        const double peak =
            343 / chip->kilohms * field(chip, 0x01, 7, 0) / 256 * chip->is.registers[SCALING_PAGE][1 + led] / 256;
        const uint64_t width = period / 256 * chip->is.registers[PWM_PAGE][1 + led];
        const bool is_delayed = field(chip, 0x02, 7, 7) && (column + 1) % 2 == 0;
        const uint64_t rise = 300 * GRAINS_PER_NS / 17 * column + (is_delayed ? period - width : 0);
        add_pulse(data, (struct led_pulse){led, column, rise, rise + width, peak});
    }
}

static void detect(struct device *chip)
{
    uint8_t *results = &chip->is.registers[FUNCTION_PAGE][0x03];
    memset(results, 0, 33);
    for (unsigned led = 0; led < COLUMNS * shape(chip).slots; led++) {
        paged_report(chip, led, chip->is.sought, results, led / 6 * 8 + led % 6);
    }
}

const struct part part_3743a = {
    .name = "is31fl3743a",
    .led_count = ROWS * COLUMNS,
    .pin_count = ROWS + COLUMNS,
    .columns = COLUMNS,
    .full_peak = 343.0 * 255 / 256 * 255 / 256,
    .headroom = 1,
    .led_name = paged_led_name,
    .pin_name = paged_pin_name,
    .power_on = reset,
    .lose_settings = lose_settings,
    .write = write_register,
    .read = read_register,
    .is_awake = is_awake,
    .role = role,
    .shape = shape,
    .load_slot = load_slot,
    .detect = detect,
};
