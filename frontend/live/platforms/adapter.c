/* The firmware's side of a simulation: its clock and its pins. */
#include "frontend/live/library/include/is31sim_adapter.h"

#include "frontend/live/library/instance.h"
#include "frontend/live/platforms/environment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PIN_COUNT 256
#define WIRED_NAME_SIZE 16

/* Assumed: what a look at the clock, a pin call or a pass of the main loop takes. All other code takes no time. */
#define CALL_TIME MICROSECOND
#define DEFAULT_RUN_TIME (10 * SECOND)

/* What a firmware's pin is wired to. */
enum wiring { UNWIRED, TO_CHIP_INPUT, TO_BUS_LINE, TO_CHIP_OUTPUT };

struct firmware_pin {
    enum wiring wiring;
    char name[WIRED_NAME_SIZE];
    enum is31sim_pin_mode mode;
    bool is_set_high;
};

static struct firmware {
    struct is31sim *sim;
    sim_time start;
    sim_time duration;
    struct firmware_pin pins[PIN_COUNT];
} firmware;

static int64_t checked(int64_t value)
{
    if (value < 0) {
        exit_with_error(NULL, is31sim_error(firmware.sim));
    }
    return value;
}

void is31sim_adapter_use(struct is31sim *sim)
{
    firmware = (struct firmware){.sim = sim, .duration = TIME_NEVER};
    firmware.start = sim ? (sim_time)checked(is31sim_now(sim)) : 0;
}

static sim_time elapsed(void)
{
    return (sim_time)checked(is31sim_now(firmware.sim)) - firmware.start;
}

static enum is31sim_status drive(struct is31sim *sim, const struct firmware_pin *pin)
{
    if (pin->wiring == UNWIRED || pin->wiring == TO_CHIP_OUTPUT) {
        return IS31SIM_OK;
    }
    const bool floats_high = pin->wiring == TO_BUS_LINE || pin->mode == IS31SIM_PIN_PULL_UP;
    return is31sim_set_pin(sim, pin->name, pin->mode == IS31SIM_PIN_OUTPUT ? pin->is_set_high : floats_high);
}

static enum wiring wiring_to(const char *name)
{
    if (text_equal_nocase(name, "SCL") || text_equal_nocase(name, "SDA")) {
        return TO_BUS_LINE;
    }
    const char *bare = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    return text_equal_nocase(bare, "SDB") || text_equal_nocase(bare, "IICRST") ? TO_CHIP_INPUT : TO_CHIP_OUTPUT;
}

/* "4=SDB", of that length. */
static bool wire_pin(struct is31sim *sim, const char *item, size_t length)
{
    char *end = NULL;
    const unsigned long number = strtoul(item, &end, 10);
    const size_t used = (size_t)(end - item) + 1;
    if (!isdigit((unsigned char)*item) || *end != '=' || number >= PIN_COUNT || length - used >= WIRED_NAME_SIZE) {
        return fail(&sim->error, "'%.*s' is not a pin from 0 to %d and its wiring, such as 4=SDB",
                    (int)earlier(length, 40), item, PIN_COUNT - 1);
    }
    struct firmware_pin pin = firmware.pins[number];
    text_copy(pin.name, length - used + 1, end + 1);
    pin.wiring = wiring_to(pin.name);
    if (is31sim_pin(sim, pin.name) < 0 || drive(sim, &pin) != IS31SIM_OK) {
        return false;
    }
    firmware.pins[number] = pin;
    return true;
}

static bool wire_pins(struct is31sim *sim, const char *pins)
{
    for (pins = or_empty(pins); *(pins += strspn(pins, ",; ")); pins += strcspn(pins, ",; ")) {
        if (!wire_pin(sim, pins, strcspn(pins, ",; "))) {
            return false;
        }
    }
    return true;
}

struct is31sim *is31sim_adapter_sim(void)
{
    if (!firmware.sim) {
        struct is31sim *sim = environment_simulation();
        is31sim_adapter_use(sim);
        firmware.duration = environment_duration();
        if (!wire_pins(sim, environment_value("IS31SIM_PINS"))) {
            exit_with_error("IS31SIM_PINS", is31sim_error(sim));
        }
    }
    return firmware.sim;
}

enum is31sim_status is31sim_adapter_wire(const char *pins)
{
    return status_of(wire_pins(is31sim_adapter_sim(), pins));
}

enum is31sim_status is31sim_adapter_check(enum is31sim_status status)
{
    const struct is31sim *sim = is31sim_adapter_sim();
    checked(status);
    /* Asking for the time would end a write that waits for its repeated START. */
    if (firmware.duration != TIME_NEVER && !sim->is_holding && elapsed() >= firmware.duration) {
        firmware.duration = TIME_NEVER;
        end_program();
    }
    return status;
}

void is31sim_adapter_wait(uint64_t duration)
{
    struct is31sim *sim = is31sim_adapter_sim();
    if (firmware.duration != TIME_NEVER) {
        duration = earlier(duration, firmware.duration - earlier(elapsed(), firmware.duration));
    }
    is31sim_adapter_check(is31sim_wait(sim, duration));
}

uint64_t is31sim_adapter_clock(void)
{
    is31sim_adapter_wait(CALL_TIME);
    return elapsed();
}

/* Lets the call's time pass. A number out of range gets a pin that forgets what is set. */
static struct firmware_pin *begin_pin_call(uint32_t number)
{
    static struct firmware_pin no_pin;
    is31sim_adapter_wait(CALL_TIME);
    no_pin = (struct firmware_pin){0};
    return number < PIN_COUNT ? &firmware.pins[number] : &no_pin;
}

void is31sim_adapter_set_pin_mode(uint32_t pin, enum is31sim_pin_mode mode)
{
    struct firmware_pin *state = begin_pin_call(pin);
    state->mode = mode;
    checked(drive(firmware.sim, state));
}

void is31sim_adapter_write_pin(uint32_t pin, bool is_high)
{
    struct firmware_pin *state = begin_pin_call(pin);
    state->is_set_high = is_high;
    checked(drive(firmware.sim, state));
}

bool is31sim_adapter_read_pin(uint32_t pin)
{
    const struct firmware_pin *state = begin_pin_call(pin);
    if (state->wiring != UNWIRED) {
        return checked(is31sim_pin(firmware.sim, state->name));
    }
    return state->mode == IS31SIM_PIN_OUTPUT ? state->is_set_high : state->mode == IS31SIM_PIN_PULL_UP;
}

void is31sim_adapter_run(void (*setup)(void), void (*loop)(void))
{
    if (!is31sim_adapter_sim()->is_connected && firmware.duration == TIME_NEVER) {
        firmware.duration = DEFAULT_RUN_TIME;
    }
    setup();
    for (;;) {
        loop();
        is31sim_adapter_wait(CALL_TIME);
    }
}
