/* What programs built against release 0.1.0 call. */
#include "frontend/live/platforms/core/environment.h"

#include <is31sim_adapter.h>

void is31sim_adapter_use(struct is31sim *sim)
{
    is31sim_platform_use(sim);
}

struct is31sim *is31sim_adapter_sim(void)
{
    return is31sim_platform_sim();
}

enum is31sim_status is31sim_adapter_wire(const char *pins)
{
    return is31sim_platform_wire(pins);
}

void is31sim_adapter_run(void (*setup)(void), void (*loop)(void))
{
    is31sim_platform_run(setup, loop);
}

void is31sim_adapter_wait(uint64_t duration)
{
    is31sim_platform_wait(duration);
}

uint64_t is31sim_adapter_clock(void)
{
    return is31sim_platform_clock();
}

enum is31sim_status is31sim_adapter_check(enum is31sim_status status)
{
    result_or_exit(is31sim_platform_sim(), status);
    is31sim_platform_wait(0);
    return status;
}

void is31sim_adapter_set_pin_mode(uint32_t pin, enum is31sim_pin_mode mode)
{
    const uint32_t input = mode == IS31SIM_PIN_PULL_UP ? IS31SIM_GPIO_PULL_UP : 0;
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, mode == IS31SIM_PIN_OUTPUT ? IS31SIM_GPIO_OUTPUT : input);
}

void is31sim_adapter_write_pin(uint32_t pin, bool is_high)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_HIGH, is_high ? IS31SIM_GPIO_HIGH : 0);
}

bool is31sim_adapter_read_pin(uint32_t pin)
{
    return is31sim_platform_read_gpio(pin);
}
