#include "tests/reference/stepper/part.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { WRITTEN, SHOWN };

/* LEDs are numbered 88 x matrix + 8 x column + row. */
static bool led_name(const struct part *part, unsigned led, char name[NAME_SIZE])
{
    (void)part;
    const unsigned column = led % 88 / 8;
    const unsigned row = led % 8;
    snprintf(name, NAME_SIZE, "M%u.C%u.R%u", led / 88 + 1, column + 1, row + 1);
    return column + row < 15;
}

/* The pins are C1 to C8, then R8 down to R1. That makes C9 the same pin as R8, C10 as R7 and C11 as R6. */
static unsigned row_pin(unsigned row)
{
    return 15 - row;
}

static unsigned opposite(unsigned led)
{
    return (led + 88) % 176;
}

static void pin_name(const struct part *part, unsigned pin, char name[NAME_SIZE])
{
    (void)part;
    snprintf(name, NAME_SIZE, "%c%u", pin < 8 ? 'C' : 'R', pin < 8 ? pin + 1 : 16 - pin);
}

static void reset(struct device *chip)
{
    clear_registers(chip);
    chip->is.registers[WRITTEN][0x19] = 0x80;
}

static bool answers(const struct device *chip, bool is_read)
{
    (void)chip;
    return !is_read;
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    chip->is.registers[WRITTEN][reg] = value;
    if (reg == 0x0C) {
        memcpy(chip->is.registers[SHOWN], chip->is.registers[WRITTEN], 0x19);
    } else if (reg == 0xFF) {
        reset(chip);
    }
}

static void lose_settings(struct device *chip)
{
    write_register(chip, 0x00, 0x00);
    write_register(chip, 0x0D, 0x00);
    write_register(chip, 0x19, 0x80);
}

static bool is_awake(const struct device *chip)
{
    return !bit(chip->is.registers[WRITTEN][0x00], 7);
}

static unsigned column_count(const struct device *chip)
{
    return 8 + bits(chip->is.registers[WRITTEN][0x00], 1, 0);
}

static unsigned matrix_1_slots(const struct device *chip)
{
    return bits(chip->is.registers[WRITTEN][0x00], 4, 3) == 1 ? 0 : column_count(chip);
}

static struct scan_shape shape(const struct device *chip)
{
    const unsigned matrix_2_slots = bit(chip->is.registers[WRITTEN][0x00], 3) ? 16 - column_count(chip) : 0;
    return (struct scan_shape){.variant = matrix_1_slots(chip),
                               .slots = matrix_1_slots(chip) + matrix_2_slots,
                               .active = 32 * US * GRAINS_PER_NS,
                               .length = 33 * US * GRAINS_PER_NS};
}

static double peak_milliamps(const struct device *chip)
{
    static const double settings[16] = {40, 45, 50, 55, 60, 65, 70, 75, 5, 10, 15, 20, 25, 30, 35, 40};
    static const double decibels[8] = {0, 3, 6, 9, 12, 15, 18, -6};
    const uint8_t effect = chip->is.registers[WRITTEN][0x0D];
    if (bit(chip->is.registers[WRITTEN][0x00], 2)) {
        return 40 * fmin(1, chip->audio_mv * pow(10, decibels[bits(effect, 6, 4)] / 20) / 2500);
    }
    return settings[bits(effect, 3, 0)];
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const uint8_t *shown = chip->is.registers[SHOWN];
    const uint8_t pwm = chip->is.registers[WRITTEN][0x19];
    const uint64_t fall = 250 * GRAINS_PER_NS * (bit(pwm, 7) ? 128 : pwm);
    const double peak = peak_milliamps(chip);
    rest_pins(data, 0, 16, FLOATING, FLOATING);
    data->pulse_drive = HIGH;
    if (slot < matrix_1_slots(chip)) {
        data->while_active[slot] = LOW;
        for (unsigned row = 0; row < 16 - column_count(chip); row++) {
            if (bit(shown[0x01 + slot], row)) {
                add_pulse(data, (struct led_pulse){8 * slot + row, row_pin(row), 0, fall, peak});
            }
        }
        return;
    }
    const unsigned row = slot - matrix_1_slots(chip);
    data->while_active[row_pin(row)] = LOW;
    for (unsigned column = 0; column < column_count(chip); column++) {
        if (bit(shown[0x0E + column], row)) {
            add_pulse(data, (struct led_pulse){88 + 8 * column + row, column, 0, fall, peak});
        }
    }
}

const struct part part_3730 = {
    .name = "is31fl3730",
    .led_count = 176,
    .pin_count = 16,
    .led_name = led_name,
    .pin_name = pin_name,
    .opposite = opposite,
    .power_on = reset,
    .answers = answers,
    .full_peak = 75,
    .headroom = 0.5,
    .lose_settings = lose_settings,
    .write = write_register,
    .is_awake = is_awake,
    .shape = shape,
    .load_slot = load_slot,
};
