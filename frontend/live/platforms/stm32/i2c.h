/* Stands in for CubeMX's i2c.h. Unless the firmware defines them, the functions set their handles up for 100 kHz. */
#ifndef IS31SIM_CUBEMX_I2C_H
#define IS31SIM_CUBEMX_I2C_H

#include "is31sim_stm32_i2c.h"

#include <main.h>

#ifdef __cplusplus
extern "C" {
#endif

extern I2C_HandleTypeDef hi2c1;
extern I2C_HandleTypeDef hi2c2;
extern I2C_HandleTypeDef hi2c3;

void MX_I2C1_Init(void);
void MX_I2C2_Init(void);
void MX_I2C3_Init(void);

#ifdef __cplusplus
}
#endif

#endif
