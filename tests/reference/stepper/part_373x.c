#include "tests/reference/stepper/paged.h"

#include <string.h>

enum { CONTROL_PAGE, PWM_PAGE, MODE_PAGE, FUNCTION_PAGE };

#define NO_LED MOST_LEDS

/* The LED that one of the 12 x 16 cells drives. */
static unsigned led_of_cell(const struct part *part, unsigned cell)
{
    const unsigned row = cell / 16;
    const unsigned column = cell % 16;
    if (part == &part_3736) {
        return column % 2 == 0 ? 8 * row + column / 2 : NO_LED;
    }
    if (part == &part_3737 || part == &part_3737b) {
        return column % 8 < 6 ? 12 * row + column / 8 * 6 + column % 8 : NO_LED;
    }
    return part == &part_3738 ? row / 2 * 8 + column / 2 : cell;
}

static bool is_switched_on(const struct device *chip, unsigned cell)
{
    return bit(chip->is.registers[CONTROL_PAGE][cell / 8], cell % 8);
}

static uint8_t configuration(const struct device *chip)
{
    return chip->is.registers[FUNCTION_PAGE][0x00];
}

static bool is_b_part(const struct device *chip)
{
    return chip->part == &part_3733b || chip->part == &part_3737b;
}

static uint64_t scan_time(const struct device *chip)
{
    static const unsigned microseconds[8] = {110, 220, 35, 440, 880, 110, 110, 110};
    return US * (is_b_part(chip) ? microseconds[bits(configuration(chip), 5, 3)] : 128);
}

/* In eighths of the plain parts' speed. */
static uint64_t breath_speed(const struct device *chip)
{
    static const unsigned eighths[8] = {8, 4, 24, 2, 1, 8, 8, 8};
    return is_b_part(chip) ? eighths[bits(configuration(chip), 5, 3)] : 8;
}

static void power_on(struct device *chip)
{
    if (chip->part == &part_3737) {
        memset(chip->is.registers[PWM_PAGE], chip->noise, 0xC0);
    }
}

static void restart_breath(struct device *chip)
{
    chip->is.breath_eighths = 0;
    for (unsigned i = 0; i < 3; i++) {
        breather_start(&chip->is.breathers[i], chip->is.latched[i], 128);
        chip->is.breathers[i].is_moving = bit(configuration(chip), 1);
    }
}

static void latch_breath(struct device *chip)
{
    for (unsigned i = 0; i < 3; i++) {
        const uint8_t *engine = &chip->is.registers[FUNCTION_PAGE][0x02 + 4 * i];
        chip->is.latched[i] = (struct breath_settings){
            {bits(engine[0], 7, 5), bits(engine[0], 4, 1), bits(engine[1], 7, 5), bits(engine[1], 4, 1)},
            engine[2],
            engine[3]};
    }
}

static void write_function(struct device *chip, uint8_t reg, uint8_t value)
{
    const unsigned changed = chip->is.registers[FUNCTION_PAGE][reg] ^ value;
    const uint64_t old_speed = breath_speed(chip);
    chip->is.registers[FUNCTION_PAGE][reg] = value;
    if (breath_speed(chip) != old_speed) {
        chip->is.breath_eighths = 0;
    }
    if (reg == 0x00 && bit(changed, 1)) {
        restart_breath(chip);
    }
    if (reg == 0x00 && bit(changed & value, 2)) {
        chip->is.detection_left = 24 * scan_time(chip) * 17 / 16;
    }
    if (reg == 0x0E && value == 0) {
        latch_breath(chip);
        restart_breath(chip);
    }
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    const uint8_t page = chip->is.page;
    if (reg >= 0xF0) {
        paged_write_common(chip, reg, value);
    } else if (page == FUNCTION_PAGE) {
        write_function(chip, reg, value);
    } else if (page == PWM_PAGE || page == MODE_PAGE || (page == CONTROL_PAGE && reg < 0x18)) {
        chip->is.registers[page][reg] = value;
    }
}

static void lose_settings(struct device *chip)
{
    write_function(chip, 0x00, 0);
    memset(chip->is.registers[FUNCTION_PAGE], 0, 0x11);
}

static int read_register(struct device *chip, uint8_t reg)
{
    if (reg >= 0xF0) {
        return paged_read_common(chip, reg);
    }
    if (chip->is.page == FUNCTION_PAGE && reg == 0x11) {
        clear_registers(chip);
        return UNDEFINED_BYTE;
    }
    return chip->is.page == CONTROL_PAGE && reg >= 0x18 ? chip->is.registers[CONTROL_PAGE][reg] : 0;
}

static bool is_awake(const struct device *chip)
{
    return bit(configuration(chip), 0);
}

static enum sync_role role(const struct device *chip)
{
    static const enum sync_role roles[4] = {SYNC_NONE, SYNC_MASTER, SYNC_SLAVE, SYNC_NONE};
    return roles[bits(configuration(chip), 7, 6)];
}

static struct scan_shape shape(const struct device *chip)
{
    const uint64_t active = scan_time(chip) * GRAINS_PER_NS;
    return (struct scan_shape){.slots = 12, .active = active, .length = active + active / 16};
}

static unsigned cell_pwm(const struct device *chip, unsigned cell)
{
    const unsigned engine = bits(chip->is.registers[MODE_PAGE][cell], 1, 0);
    if (engine != 0 && bit(configuration(chip), 1)) {
        return breather_level(&chip->is.breathers[engine - 1], 255);
    }
    return chip->is.registers[PWM_PAGE][cell];
}

static void pull_pins(const struct device *chip, struct slot_data *data, unsigned first, unsigned count, uint8_t reg,
                      enum drive level)
{
    const unsigned code = bits(chip->is.registers[FUNCTION_PAGE][reg], 2, 0);
    rest_pins(data, first, count, is_b_part(chip) && code >= 3 && code != 7 ? level : FLOATING,
              code ? level : FLOATING);
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const uint8_t *function = chip->is.registers[FUNCTION_PAGE];
    const unsigned columns = chip->part->columns;
    const double peak = 840 / chip->kilohms * function[0x01] / 256;
    pull_pins(chip, data, 0, columns, 0x10, LOW);
    pull_pins(chip, data, columns, chip->part->pin_count - columns, 0x0F, HIGH);
    data->while_active[columns + led_of_cell(chip->part, 16 * slot) / columns] = LOW;
    data->pulse_drive = HIGH;
    for (unsigned cell = 16 * slot; cell < 16 * slot + 16; cell++) {
        const unsigned led = led_of_cell(chip->part, cell);
        if (led != NO_LED && is_switched_on(chip, cell)) {
            add_pulse(data,
                      (struct led_pulse){led, led % columns, 0, shape(chip).active / 256 * cell_pwm(chip, cell), peak});
        }
    }
}

static uint64_t due(const struct device *chip)
{
    const struct breather *breathers = chip->is.breathers;
    const uint64_t time =
        least(breather_due(&breathers[0]), least(breather_due(&breathers[1]), breather_due(&breathers[2])));
    return time == NOT_DUE ? NOT_DUE
                           : (8 * time - chip->is.breath_eighths + breath_speed(chip) - 1) / breath_speed(chip);
}

static void count(struct device *chip, uint64_t time)
{
    const uint64_t eighths = chip->is.breath_eighths + time * breath_speed(chip);
    chip->is.breath_eighths = eighths % 8;
    for (unsigned i = 0; i < 3; i++) {
        if (breather_count(&chip->is.breathers[i], eighths / 8)) {
            paged_interrupt(chip, 2, 2 + i);
        }
    }
}

static void detect(struct device *chip)
{
    for (unsigned cell = 0; cell < 192; cell++) {
        const unsigned led = led_of_cell(chip->part, cell);
        /* Any of a 3738 LED's four cells lights it, and the second of them reports. */
        const unsigned reporter = chip->part == &part_3738 ? (cell & ~0x10U) | 0x01 : cell;
        if (led != NO_LED && is_switched_on(chip, cell)) {
            paged_report(chip, led, OPEN, &chip->is.registers[CONTROL_PAGE][0x18], reporter);
            paged_report(chip, led, SHORTED, &chip->is.registers[CONTROL_PAGE][0x30], reporter);
        }
    }
}

static uint64_t intb_time(const struct device *chip)
{
    return bit(chip->is.interrupt_mask, 3) ? 8 * MS : 0;
}

#define PART_373X(number, sw_lines, cs_lines, iicrst, volts)                                                          \
    {                                                                                                                 \
        .name = "is31fl" #number, .led_count = (sw_lines) * (cs_lines), .pin_count = (sw_lines) + (cs_lines),         \
        .columns = (cs_lines), .has_iicrst = (iicrst), .headroom = (volts),                                           \
        .full_peak = 840.0 * 255 / 256 * 12 / (sw_lines), .lose_settings = lose_settings, .led_name = paged_led_name, \
        .pin_name = paged_pin_name, .power_on = power_on, .write = write_register, .read = read_register,             \
        .is_awake = is_awake, .role = role, .shape = shape, .load_slot = load_slot, .due = due, .count = count,       \
        .detect = detect, .intb_time = intb_time                                                                      \
    }

const struct part part_3733 = PART_373X(3733, 12, 16, true, 0.45);
const struct part part_3733b = PART_373X(3733b, 12, 16, true, 0.45);
const struct part part_3736 = PART_373X(3736, 12, 8, true, 0.32);
const struct part part_3737 = PART_373X(3737, 12, 12, true, 0.4);
const struct part part_3737b = PART_373X(3737b, 12, 12, true, 0.4);
const struct part part_3738 = PART_373X(3738, 6, 8, false, 0.7);
