#include "frontend/live/emulators/avr/run_command.h"

#include "frontend/live/socket/bus_host.h"

static const struct command_option options[] = {
    {"mcu", 0, "NAME", "The processor, such as atmega328p or atmega32u4. An ELF file names its own"},
    {"frequency", 0, "HZ", "The processor's clock (default 16MHz)"},
    {"pins", 0, "PIN=SIGNAL,...", "Wire port pins to SDB, IICRST, INTB, SCL or SDA: PD4=SDB,PD2=50:INTB (repeatable)"},
    BUS_HOST_OPTIONS,
    {0},
};

const struct command run_command = {
    .name = "run",
    .operands = "IMAGE",
    .summary = "Run a compiled AVR firmware, ELF or HEX, with the chips on its I2C bus",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_RULES,
    .options = options,
    .run = run_firmware,
    .details = "The processor is simavr. Its serial ports are standard output, and findings go to standard error. The "
               "run ends with --for, with Ctrl-C, or when the firmware halts. A crash gives status 1.",
};
