/* Stands in for the main.h of a CubeMX project. The project's own, earlier on the include path, replaces it. */
#ifndef IS31SIM_CUBEMX_MAIN_H
#define IS31SIM_CUBEMX_MAIN_H

#include "is31sim_stm32_i2c.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Unless the firmware defines it, it ends the program with status 1. */
void Error_Handler(void);

#ifdef __cplusplus
}
#endif

#endif
