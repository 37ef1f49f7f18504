/* The processor's pins, and what they are wired to. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_GPIO_H
#define FRONTEND_LIVE_PLATFORMS_CORE_GPIO_H

#include "frontend/live/bus/pin_wiring.h"

#include <is31sim_platform.h>

struct gpio {
    uint32_t flags; /* of enum is31sim_gpio_flag */
    bool is_wired;
    struct pin_wire wire;
    void (*handler)(void *context);
    void *context;
    bool was_high;
};

struct gpio_bank {
    struct gpio pins[IS31SIM_PIN_COUNT];
    size_t watched_count; /* of pins that are wired and can interrupt */
};

bool gpio_wire(struct gpio_bank *bank, struct is31sim *sim, const char *text, struct error *error);

/* A number out of range is no pin. */
void gpio_set_flags(struct gpio_bank *bank, struct is31sim *sim, uint32_t number, uint32_t mask, uint32_t flags);
bool gpio_level(const struct gpio_bank *bank, struct is31sim *sim, uint32_t number);

/* A pin whose trigger has come since it was last looked at, or NULL. */
const struct gpio *gpio_take_interrupt(struct gpio_bank *bank, struct is31sim *sim);

#endif
