#include "tests/reference/stepper/part.h"

#include <stdio.h>
#include <string.h>

/* LEDs are numbered 8 x source + the sink's place among the other pins, as their registers are. */
static unsigned sink_pin(unsigned led)
{
    return led % 8 + (led % 8 >= led / 8);
}

static bool led_name(const struct part *part, unsigned led, char name[NAME_SIZE])
{
    (void)part;
    snprintf(name, NAME_SIZE, "SO%u.SO%u", led / 8 + 1, sink_pin(led) + 1);
    return true;
}

static unsigned opposite(unsigned led)
{
    return 8 * sink_pin(led) + led / 8 - (led / 8 > sink_pin(led));
}

static void pin_name(const struct part *part, unsigned pin, char name[NAME_SIZE])
{
    (void)part;
    snprintf(name, NAME_SIZE, "SO%u", pin + 1);
}

static unsigned field(const struct device *chip, unsigned reg, unsigned high, unsigned low)
{
    return bits(chip->is.registers[0][reg], high, low);
}

static bool is_awake(const struct device *chip)
{
    return field(chip, 0xC0, 0, 0);
}

static unsigned active_pins(const struct device *chip)
{
    const unsigned sws = field(chip, 0xC0, 7, 4);
    return sws <= 4 ? 9 - sws : 9;
}

static unsigned pwm_steps(const struct device *chip)
{
    return field(chip, 0xC2, 3, 3) ? 256 : 4096;
}

/* The grains of a time that the datasheet gives for 12 bits at 8 MHz. */
static uint64_t scaled(const struct device *chip, uint64_t nanoseconds)
{
    static const unsigned megahertz[8] = {8, 4, 2, 1, 16, 24, 1, 2};
    return nanoseconds * GRAINS_PER_NS * 8 / megahertz[field(chip, 0xC2, 2, 0)] / (4096 / pwm_steps(chip));
}

static struct scan_shape shape(const struct device *chip)
{
    return (struct scan_shape){.slots = field(chip, 0xC0, 7, 4) == 8 ? 1 : active_pins(chip),
                               .active = scaled(chip, 460 * US + 337),
                               .length = scaled(chip, 460 * US + 337 + 9 * US)};
}

static void restart_breath(struct device *chip)
{
    struct breath_settings settings = chip->is.latched[0];
    settings.loop_high = chip->is.registers[0][0xC6];
    settings.loop_low = chip->is.registers[0][0xC7];
    breather_start(&chip->is.breathers[0], settings, 256);
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    static const uint8_t used_bits[10] = {0xFF, 0x03, 0x8F, 0x37, 0x7F, 0x7F, 0xFF, 0xFF, 0xFF, 0x10};
    const uint8_t old = chip->is.registers[0][reg];
    if (reg <= 0xC9) {
        chip->is.registers[0][reg] = reg >= 0xC0 ? value & used_bits[reg - 0xC0] : value;
    }
    if (reg == 0xC0 && !bit(old, 3) && bit(value, 3)) {
        restart_breath(chip);
    }
    if (reg == 0xC0 && bits(old ^ value, 2, 1) != 0 && bits(value, 2, 1) != 0) {
        chip->is.sought = bit(value, 1) ? OPEN : SHORTED;
        chip->is.detection_left = (2 * shape(chip).length * shape(chip).slots + GRAINS_PER_NS - 1) / GRAINS_PER_NS;
    }
    if (reg == 0xC8 && value == 0) {
        chip->is.latched[0] = (struct breath_settings){.codes = {field(chip, 0xC4, 6, 4), field(chip, 0xC4, 3, 0),
                                                                 field(chip, 0xC5, 6, 4), field(chip, 0xC5, 3, 0)}};
        restart_breath(chip);
    }
    if (reg == 0xEF && value == 0xAE) {
        clear_registers(chip);
    }
}

static void lose_settings(struct device *chip)
{
    memset(&chip->is.registers[0][0xC0], 0, 8);
    write_register(chip, 0xC9, 0);
}

static int read_register(struct device *chip, uint8_t reg)
{
    return reg >= 0xC0 ? chip->is.registers[0][reg] : 0;
}

static unsigned led_pwm(const struct device *chip, unsigned led)
{
    if (sink_pin(led) >= active_pins(chip) || field(chip, 2 * led + 1, 4, 4)) {
        return 0;
    }
    if (pwm_steps(chip) == 256) {
        return field(chip, 2 * led, 7, 0);
    }
    if (field(chip, 0xC0, 3, 3) && field(chip, 0xB4 + led / 8, led % 8, led % 8)) {
        return breather_level(&chip->is.breathers[0], 4095);
    }
    return 256 * field(chip, 2 * led + 1, 3, 0) + field(chip, 2 * led, 7, 0);
}

static double led_peak(const struct device *chip, unsigned led)
{
    const unsigned scaling = led % 2 ? field(chip, 0x90 + led / 2, 7, 4) : field(chip, 0x90 + led / 2, 3, 0);
    return 260 / chip->kilohms * (4 - field(chip, 0xC1, 1, 0)) / 4 * (scaling + 1) / 16;
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const enum drive pull = field(chip, 0xC3, 4, 4) ? BIASED : FLOATING;
    const uint64_t scan_time = scaled(chip, 460 * US);
    rest_pins(data, 0, 9, field(chip, 0xC3, 5, 5) ? pull : FLOATING, pull);
    data->while_active[slot] = HIGH;
    data->pulse_drive = LOW;
    for (unsigned led = 8 * slot; led < 8 * slot + 8; led++) {
        const uint64_t width = scan_time / pwm_steps(chip) * led_pwm(chip, led);
        const bool is_delayed = field(chip, 0xC2, 7, 7) && (sink_pin(led) + 1) % 2 == 0;
        const uint64_t rise = scaled(chip, 337) / 3 * (led % 8 / 2) + (is_delayed ? scan_time - width : 0);
        add_pulse(data, (struct led_pulse){led, sink_pin(led), rise, rise + width, led_peak(chip, led)});
    }
}

static uint64_t due(const struct device *chip)
{
    return breather_due(&chip->is.breathers[0]);
}

static void count(struct device *chip, uint64_t time)
{
    breather_count(&chip->is.breathers[0], time);
}

static void detect(struct device *chip)
{
    uint8_t *results = &chip->is.registers[0][0xCA];
    memset(results, 0, 9);
    for (unsigned led = 0; led < 8 * shape(chip).slots; led++) {
        const bool is_measurable = led_peak(chip, led) >= 1 && 100 * led_pwm(chip, led) > 6 * pwm_steps(chip);
        if (is_measurable && damage_of(chip, led) == chip->is.sought) {
            results[led / 8] |= (uint8_t)(1U << led % 8);
        }
    }
}

const struct part part_3751 = {
    .name = "is31fl3751",
    .led_count = 72,
    .pin_count = 9,
    .led_name = led_name,
    .pin_name = pin_name,
    .opposite = opposite,
    .full_peak = 260,
    .headroom = 0.5,
    .lose_settings = lose_settings,
    .write = write_register,
    .read = read_register,
    .is_awake = is_awake,
    .shape = shape,
    .load_slot = load_slot,
    .due = due,
    .count = count,
    .detect = detect,
};
