/* What the HAL makes weak, and what CubeMX would generate. It is compiled once for each DEFINES_ name. */
#include <gpio.h>
#include <i2c.h>

#include <stdio.h>
#include <stdlib.h>

#ifdef DEFINES_CALLBACK
void DEFINES_CALLBACK(I2C_HandleTypeDef *handle)
{
    (void)handle;
}
#endif

#ifdef DEFINES_HANDLE
I2C_HandleTypeDef DEFINES_HANDLE;
#endif

#ifdef DEFINES_INIT
void DEFINES_INIT(void)
{
    HANDLE.Instance = INSTANCE;
    HANDLE.Init.ClockSpeed = 100000;
    HAL_I2C_Init(&HANDLE);
}
#endif

#ifdef DEFINES_MSP_INIT
void HAL_I2C_MspInit(I2C_HandleTypeDef *handle)
{
    static DMA_HandleTypeDef channel;
    handle->hdmatx = handle->hdmarx = &channel;
}
#endif

#ifdef DEFINES_PIN_CALLBACK
void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    (void)pin;
}
#endif

#ifdef DEFINES_PIN_INIT
void MX_GPIO_Init(void)
{
    for (uint32_t pin = 0; pin < IS31SIM_PIN_COUNT; pin++) {
        if (is31sim_platform_gpio_flags(pin) & IS31SIM_GPIO_CHIP_INPUT) {
            is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, IS31SIM_GPIO_OUTPUT);
        }
    }
}
#endif

#ifdef DEFINES_ERROR_HANDLER
void Error_Handler(void)
{
    (void)fputs("is31sim: the firmware called Error_Handler\n", stderr);
    exit(EXIT_FAILURE);
}
#endif
