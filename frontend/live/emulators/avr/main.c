/* is31sim-avr: the program that `is31sim run` becomes. */
#include "frontend/live/emulators/avr/run_command.h"
#include "frontend/live/emulators/avr/twi.h"
#include "frontend/live/library/hosted.h"

#include <stdio.h>
#include <string.h>

#define USUAL_HERTZ 16000000
#define LOWEST_HERTZ 32768
#define HIGHEST_HERTZ 100000000

/* How long the processor runs before the bus, the window and the wall clock catch up. */
#define SLICE MILLISECOND

/* Serial text goes out a line at a time, so that findings seldom split one. An unfinished line waits this long. */
#define SERIAL_FLUSH_PERIOD (250 * SLICE)

struct avr_board {
    struct bus_host host;
    struct pin_wiring wiring;
    struct avr_bus bus;
    avr_t *avr;
    struct ports ports;
    struct twi twi;
};

static bool is_wired(const struct pin_wiring *wiring, enum wire_role role)
{
    for (size_t i = 0; i < wiring->count; i++) {
        if (wiring->wires[i].role == role) {
            return true;
        }
    }
    return false;
}

static bool read_pins(struct avr_board *board, struct error *error)
{
    if (!bus_host_read_pins(&board->host, &board->wiring, error)) {
        return false;
    }
    const bool is_bit_banged = is_wired(&board->wiring, WIRE_TO_SCL);
    if (is_bit_banged != is_wired(&board->wiring, WIRE_TO_SDA)) {
        return fail(error, "--pins: a bit-banged bus needs both SCL and SDA");
    }
    if (!is_bit_banged && !mcu_module(board->avr, "twi", NULL)) {
        return fail(error, "the %s has no TWI in simavr: wire a bit-banged bus, as with --pins PB2=SCL,PB0=SDA",
                    board->avr->mmcu);
    }
    return ports_find(&board->ports, board->avr, &board->wiring, error);
}

static bool load_firmware(struct avr_board *board, const struct arguments *arguments, struct error *error)
{
    uint64_t hertz = USUAL_HERTZ;
    if (!option_quantity(arguments, "frequency", QUANTITY_FREQUENCY, &hertz, error)) {
        return false;
    }
    if (hertz < LOWEST_HERTZ || hertz > HIGHEST_HERTZ) {
        return fail(error, "--frequency: it must be from 32.768kHz to 100MHz, such as 8MHz");
    }
    static struct firmware firmware;
    if (!firmware_read(&firmware, arguments->operands[0], error)) {
        return false;
    }
    board->avr = mcu_create(option_value(arguments, "mcu"), (uint32_t)hertz, &firmware, error);
    if (!board->avr) {
        error_prefix(error, "%.300s: ", arguments->operands[0]);
    }
    return board->avr != NULL;
}

/* Returns the status that the firmware's own end gives. */
static int run_slices(struct avr_board *board, bool is_paced)
{
    struct bus_host *host = &board->host;
    struct error crash;
    enum mcu_state state = MCU_RUNNING;
    for (sim_time time = 0;;) {
        time = earlier(time + SLICE, host->limit);
        if (state == MCU_RUNNING) {
            ports_refresh(&board->ports); /* the window's user can break an LED */
            state = mcu_run(board->avr, time, &crash);
        }
        if (state != MCU_RUNNING || time % SERIAL_FLUSH_PERIOD == 0) {
            (void)fflush(stdout);
        }
        if (state == MCU_CRASHED) {
            tell_user("%s: %s", host->server.name, crash.text);
            return STATUS_FAILED;
        }
        /* The chips outlast a firmware that halts: they may be playing an effect. */
        const bool skips_to_the_end = state == MCU_HALTED && !is_paced;
        time = skips_to_the_end && host->limit != TIME_NEVER ? host->limit : time;
        /* A window that was closed makes calls fail too, so that is asked first. */
        const bool goes_on = hosted_keep_pace(host, board->bus.sim, time);
        if (*board->bus.failure.text && (goes_on || !host->has_window)) {
            tell_user("%s: the bus cannot follow the firmware: %s", host->server.name, board->bus.failure.text);
            return STATUS_ERROR;
        }
        if (!goes_on || skips_to_the_end) {
            return STATUS_FINE;
        }
    }
}

static int run_board(struct avr_board *board)
{
    const bool is_paced = board->host.server.time == TIME_REAL;
    board->bus.sim = hosted_open(&board->host);
    if (!board->bus.sim) {
        return STATUS_ERROR;
    }
    ports_attach(&board->ports, board->avr, &board->bus);
    twi_attach(&board->twi, board->avr, &board->bus, &board->ports);
    const int firmware_status = run_slices(board, is_paced);
    const int bus_status = hosted_close(&board->host, board->bus.sim);
    return firmware_status > bus_status ? firmware_status : bus_status;
}

int run_firmware(const struct arguments *arguments)
{
    static struct avr_board board;
    struct error error;

    const bool is_ready = bus_host_read(&board.host, arguments, basename(arguments->operands[0]), &error) &&
                          bus_host_check(&board.host, &error) && load_firmware(&board, arguments, &error) &&
                          read_pins(&board, &error);
    return is_ready ? run_board(&board) : print_error(&error);
}

int main(int argc, char **argv)
{
    return command_main(&run_command, argv + (argc > 0 ? 1 : 0));
}
