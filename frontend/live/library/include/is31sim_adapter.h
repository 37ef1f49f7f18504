/* The names that release 0.1.0 had for is31sim_platform.h. New code should use that header. */
#ifndef IS31SIM_ADAPTER_H
#define IS31SIM_ADAPTER_H

#include <is31sim_platform.h>

#ifdef __cplusplus
extern "C" {
#endif

IS31SIM_API void is31sim_adapter_use(struct is31sim *sim);
IS31SIM_API struct is31sim *is31sim_adapter_sim(void);
IS31SIM_API enum is31sim_status is31sim_adapter_wire(const char *pins);
IS31SIM_API void is31sim_adapter_run(void (*setup)(void), void (*loop)(void));
IS31SIM_API void is31sim_adapter_wait(uint64_t duration);
IS31SIM_API uint64_t is31sim_adapter_clock(void);

/* Takes the result of a call on is31sim_adapter_sim. It returns unless that is IS31SIM_ERROR, or the time is up. */
IS31SIM_API enum is31sim_status is31sim_adapter_check(enum is31sim_status status);

enum is31sim_pin_mode { IS31SIM_PIN_INPUT, IS31SIM_PIN_PULL_UP, IS31SIM_PIN_OUTPUT };
IS31SIM_API void is31sim_adapter_set_pin_mode(uint32_t pin, enum is31sim_pin_mode mode);
IS31SIM_API void is31sim_adapter_write_pin(uint32_t pin, bool is_high);
IS31SIM_API bool is31sim_adapter_read_pin(uint32_t pin);

#ifdef __cplusplus
}
#endif

#endif
