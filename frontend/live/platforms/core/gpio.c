#include "frontend/live/platforms/core/gpio.h"

#include "frontend/live/platforms/core/environment.h"

#include <ctype.h>
#include <stdlib.h>

#define PINS_PER_PORT 32

static bool is_watched(const struct gpio *pin)
{
    return pin->is_wired && (pin->flags & IS31SIM_GPIO_TRIGGER);
}

/* The level that the processor and the board's resistors give the pin. */
static bool own_level(const struct gpio *pin)
{
    const bool is_high = pin->flags & IS31SIM_GPIO_HIGH;
    if ((pin->flags & IS31SIM_GPIO_OUTPUT) && !(is_high && (pin->flags & IS31SIM_GPIO_OPEN_DRAIN))) {
        return is_high;
    }
    return (pin->flags & IS31SIM_GPIO_PULL_UP) || (pin->is_wired && pin->wire.role != WIRE_TO_INPUT);
}

static enum is31sim_status drive(const struct gpio *pin, struct is31sim *sim)
{
    const bool drives = pin->is_wired && pin->wire.role != WIRE_TO_OUTPUT;
    return drives ? is31sim_set_pin(sim, pin->wire.chip, own_level(pin)) : IS31SIM_OK;
}

bool gpio_level(const struct gpio_bank *bank, struct is31sim *sim, uint32_t number)
{
    if (number >= IS31SIM_PIN_COUNT) {
        return false;
    }
    const struct gpio *pin = &bank->pins[number];
    return pin->is_wired ? result_or_exit(sim, is31sim_pin(sim, pin->wire.chip)) != 0 : own_level(pin);
}

static void replace_pin(struct gpio_bank *bank, struct is31sim *sim, uint32_t number, const struct gpio *pin)
{
    const bool was_watched = is_watched(&bank->pins[number]);
    bank->pins[number] = *pin;
    bank->watched_count = bank->watched_count - was_watched + is_watched(pin);
    if (is_watched(pin) && !was_watched) {
        bank->pins[number].was_high = gpio_level(bank, sim, number);
    }
}

void gpio_set_flags(struct gpio_bank *bank, struct is31sim *sim, uint32_t number, uint32_t mask, uint32_t flags)
{
    if (number < IS31SIM_PIN_COUNT) {
        struct gpio pin = bank->pins[number];
        pin.flags = (pin.flags & ~mask) | (flags & mask);
        result_or_exit(sim, drive(&pin, sim));
        replace_pin(bank, sim, number, &pin);
    }
}

/* "37", "GP37", "GPIO37", "B5" and "PB5" are all pin 37. */
static bool parse_pin_name(const char *name, uint32_t *number)
{
    const char *digits = text_after_nocase(name, "GPIO");
    digits = digits ? digits : text_after_nocase(name, "GP");
    uint32_t first = 0;
    uint32_t limit = IS31SIM_PIN_COUNT;
    if (!digits) {
        digits = name + (toupper((unsigned char)*name) == 'P');
        if (isalpha((unsigned char)*digits)) {
            first = (uint32_t)(toupper((unsigned char)*digits++) - 'A') * PINS_PER_PORT;
            limit = PINS_PER_PORT;
        }
    }
    char *end = NULL;
    const unsigned long index = strtoul(digits, &end, 10);
    *number = first + (uint32_t)index;
    return isdigit((unsigned char)*digits) && !*end && index < limit && *number < IS31SIM_PIN_COUNT;
}

bool gpio_wire(struct gpio_bank *bank, struct is31sim *sim, const char *text, struct error *error)
{
    struct pin_wiring wiring = {0};
    if (!pin_wiring_add(&wiring, text, error)) {
        return false;
    }
    for (const struct pin_wire *wire = wiring.wires; wire < wiring.wires + wiring.count; wire++) {
        uint32_t number = 0;
        if (!parse_pin_name(wire->firmware, &number)) {
            return fail(error, "'%s' is not a pin from 0 to %d, or from PA0 to PK31", wire->firmware,
                        IS31SIM_PIN_COUNT - 1);
        }
        struct gpio pin = bank->pins[number];
        pin.is_wired = true;
        pin.wire = *wire;
        pin.flags &= ~(uint32_t)IS31SIM_GPIO_CHIP_INPUT;
        pin.flags |= wire->role == WIRE_TO_INPUT ? IS31SIM_GPIO_CHIP_INPUT : 0;
        if (is31sim_pin(sim, wire->chip) < 0 || drive(&pin, sim) != IS31SIM_OK) {
            return fail(error, "%s", is31sim_error(sim));
        }
        replace_pin(bank, sim, number, &pin);
    }
    return true;
}

const struct gpio *gpio_take_interrupt(struct gpio_bank *bank, struct is31sim *sim)
{
    size_t left = bank->watched_count;
    for (uint32_t number = 0; left > 0; number++) {
        struct gpio *pin = &bank->pins[number];
        if (!is_watched(pin)) {
            continue;
        }
        left--;
        const bool is_high = gpio_level(bank, sim, number);
        const uint32_t edge = is_high ? IS31SIM_GPIO_ON_RISE : IS31SIM_GPIO_ON_FALL;
        const uint32_t seen = (is_high != pin->was_high ? edge : 0) | (is_high ? 0 : IS31SIM_GPIO_WHILE_LOW);
        pin->was_high = is_high;
        if ((pin->flags & seen) && pin->handler) {
            return pin;
        }
    }
    return NULL;
}
