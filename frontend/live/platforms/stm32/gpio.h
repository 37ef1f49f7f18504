/* Stands in for CubeMX's gpio.h. */
#ifndef IS31SIM_CUBEMX_GPIO_H
#define IS31SIM_CUBEMX_GPIO_H

#include "is31sim_stm32_i2c.h"

#include <main.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Unless the firmware defines it, it makes an output of each pin that is wired to SDB or IICRST. */
void MX_GPIO_Init(void);

#ifdef __cplusplus
}
#endif

#endif
