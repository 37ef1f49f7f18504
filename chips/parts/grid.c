#include "chips/parts/grid.h"

struct channel_info grid_channel(const struct chip_type *type, uint16_t channel)
{
    const struct pin_grid *grid = type->variant;
    const uint8_t row = (uint8_t)(channel / grid->columns);
    const uint8_t column = (uint8_t)(channel % grid->columns);
    const uint8_t column_pin = (uint8_t)(grid->rows + column);
    struct channel_info info = {.x = column,
                                .y = row,
                                .anode_pin = grid->rows_are_anodes ? row : column_pin,
                                .cathode_pin = grid->rows_are_anodes ? column_pin : row};
    text_append(info.name, sizeof info.name, "SW%u.CS%u", row + 1U, column + 1U);
    return info;
}

void grid_pin_name(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE])
{
    const struct pin_grid *grid = type->variant;
    const bool is_row = pin < grid->rows;
    name[0] = '\0';
    text_append(name, PIN_NAME_SIZE, "%s%d", is_row ? "SW" : "CS", is_row ? pin + 1 : pin - grid->rows + 1);
}

void grid_explain_clock(const struct chip *chip, struct why_chain *chain, struct place place)
{
    const bool has_clock = core_of(chip)->wiring.sync.is_running;
    if (core_of(chip)->drive.clock_role == CLOCK_SLAVE) {
        why_blocks_if(
            why_register(chip, chain, "clock", place, "slave, with %s master running", has_clock ? "a" : "no"),
            !has_clock, "start the master, or clear SYNC (D7:D6 of %02Xh on page %X)", place.reg, place.page);
    }
}
