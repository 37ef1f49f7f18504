#include "panel.h"

#include "i2c.h"
#include "stm32f4xx_hal.h"

bool port_init(void)
{
    HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_5, .Mode = GPIO_MODE_OUTPUT_PP});
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_5, GPIO_PIN_SET);
    hi2c1 = (I2C_HandleTypeDef){.Instance = I2C1, .Init.ClockSpeed = 400000};
    return HAL_I2C_Init(&hi2c1) == HAL_OK;
}

bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms)
{
    return HAL_I2C_Mem_Write(&hi2c1, PANEL_ADDRESS << 1, reg, I2C_MEMADD_SIZE_8BIT, (uint8_t *)bytes, count,
                             timeout_ms) == HAL_OK;
}
