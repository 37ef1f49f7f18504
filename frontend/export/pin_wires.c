#include "frontend/export/pin_wires.h"

_Static_assert(2 + BOARD_MAX_CHIPS * (CHIP_MAX_PINS + 1 + CONTROL_PIN_COUNT) <= VCD_MAX_WIRES, "every pin has a wire");

/* A VCD has no level between the rails, so DEGHOST tells a biased pin from a floating one. */
static const char pin_values[] = {[PIN_LOW] = '0', [PIN_HIGH] = '1', [PIN_FLOATING] = 'z', [PIN_BIASED] = 'z'};

static void declare_chip(struct vcd_output *output, const struct chip_setup *chip)
{
    const struct chip_type *type = chip->type;
    char scope[64] = "";
    text_append(scope, sizeof scope, "%s_%02X", type->name, chip->address);
    vcd_output_scope(output, scope);
    for (uint8_t pin = 0; pin < type->matrix_pin_count; pin++) {
        char name[PIN_NAME_SIZE];
        type->matrix_pin_name(type, pin, name);
        vcd_output_wire(output, name);
    }
    vcd_output_wire(output, "DEGHOST");
    for (enum control_pin pin = 0; pin < CONTROL_PIN_COUNT; pin++) {
        if (chip_has_pin(type, pin)) {
            vcd_output_wire(output, control_pin_name(pin));
        }
    }
    vcd_output_end_scope(output);
}

void pin_wires_declare(struct pin_wires *wires, struct vcd_output *output, const struct board *board)
{
    wires->output = output;
    for (size_t i = 0; i < board->chip_count; i++) {
        wires->first[i] = output->wire_count;
        declare_chip(output, &board->chips[i]);
    }
}

static void set_control_pins(struct vcd_output *output, const struct chip *chip, size_t first)
{
    size_t wire = first + chip->type->matrix_pin_count + 1;
    for (enum control_pin pin = 0; pin < CONTROL_PIN_COUNT; pin++) {
        if (chip_has_pin(chip->type, pin)) {
            vcd_output_set(output, wire++, pin_values[chip_control_level(chip, pin)]);
        }
    }
}

/* Returns when they may change next. */
static sim_time set_matrix_pins(struct vcd_output *output, const struct chip *chip, size_t first, sim_time time)
{
    enum pin_level levels[CHIP_MAX_PINS];
    const sim_time next = chip_matrix_levels(chip, time, levels);
    const size_t count = chip->type->matrix_pin_count;
    bool is_biased = false;
    for (size_t pin = 0; pin < count; pin++) {
        vcd_output_set(output, first + pin, pin_values[levels[pin]]);
        is_biased |= levels[pin] == PIN_BIASED;
    }
    vcd_output_set(output, first + count, is_biased ? '1' : '0');
    return next;
}

bool pin_wires_write(const struct pin_wires *wires, const struct sim *sim, sim_time until, uint64_t change_limit)
{
    struct vcd_output *output = wires->output;
    const size_t chip_count = sim_board(sim)->chip_count;
    sim_time due[BOARD_MAX_CHIPS] = {0};
    sim_time time = sim_now(sim);
    vcd_output_advance(output, time);
    for (size_t i = 0; i < chip_count; i++) {
        set_control_pins(output, sim_chip(sim, i), wires->first[i]);
    }
    while (time < until && output->changes_written <= change_limit) {
        vcd_output_advance(output, time);
        sim_time next = until;
        for (size_t i = 0; i < chip_count; i++) {
            if (due[i] <= time) {
                due[i] = set_matrix_pins(output, sim_chip(sim, i), wires->first[i], time);
            }
            next = earlier(next, due[i]);
        }
        time = next;
    }
    return time >= until;
}
