/* The STM32 HAL's statuses, its millisecond tick and its pins. Each family's header leads here. */
#ifndef IS31SIM_STM32_CORE_H
#define IS31SIM_STM32_CORE_H

#include <is31sim_platform.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { RESET, SET } FlagStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(value) (void)(value)
#define assert_param(condition) ((void)0)
#define __IO volatile
#ifndef __weak
#define __weak __attribute__((weak))
#endif

#define __disable_irq() is31sim_platform_enable_interrupts(false)
#define __enable_irq() is31sim_platform_enable_interrupts(true)
#define __NOP() is31sim_platform_wait(10) /* assumed: a cycle at 100 MHz */
#define __WFI() is31sim_platform_wait(IS31SIM_US)

/* Interrupts and clocks need no setting up here. */
#define HAL_NVIC_SetPriority(number, priority, subpriority) ((void)0)
#define HAL_NVIC_EnableIRQ(number) ((void)0)
#define __HAL_RCC_GPIOA_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOB_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOC_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOD_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOE_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOF_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOG_CLK_ENABLE() ((void)0)
#define __HAL_RCC_GPIOH_CLK_ENABLE() ((void)0)

static inline HAL_StatusTypeDef HAL_Init(void)
{
    is31sim_platform_sim();
    return HAL_OK;
}

static inline uint32_t HAL_GetTick(void)
{
    return (uint32_t)(is31sim_platform_clock() / IS31SIM_MS);
}

/* The HAL waits for one tick more than it is asked, since the first may come at once. */
static inline uint64_t is31sim_stm32_time_after(uint32_t milliseconds)
{
    return is31sim_platform_tick_time(IS31SIM_MS, milliseconds + UINT64_C(1));
}

static inline void HAL_Delay(uint32_t milliseconds)
{
    if (!is31sim_platform_can_interrupt()) {
        is31sim_platform_warn("HAL_Delay needs the tick's interrupt, so it hangs in a callback or after __disable_irq");
    }
    is31sim_platform_wait(is31sim_stm32_time_after(milliseconds) - is31sim_platform_tick_time(1, 0));
}

/* ---- Pins. A port is only an address, as on the chip, but with no registers behind it. ---- */

typedef struct is31sim_stm32_gpio GPIO_TypeDef;

#define IS31SIM_STM32_PORT_SPACING 0x400U
#define GPIOA ((GPIO_TypeDef *)0x48000000)
#define GPIOB ((GPIO_TypeDef *)0x48000400)
#define GPIOC ((GPIO_TypeDef *)0x48000800)
#define GPIOD ((GPIO_TypeDef *)0x48000C00)
#define GPIOE ((GPIO_TypeDef *)0x48001000)
#define GPIOF ((GPIO_TypeDef *)0x48001400)
#define GPIOG ((GPIO_TypeDef *)0x48001800)
#define GPIOH ((GPIO_TypeDef *)0x48001C00)
#define GPIOI ((GPIO_TypeDef *)0x48002000)
#define GPIOJ ((GPIO_TypeDef *)0x48002400)
#define GPIOK ((GPIO_TypeDef *)0x48002800)

enum {
    GPIO_PIN_0 = 0x0001,
    GPIO_PIN_1 = 0x0002,
    GPIO_PIN_2 = 0x0004,
    GPIO_PIN_3 = 0x0008,
    GPIO_PIN_4 = 0x0010,
    GPIO_PIN_5 = 0x0020,
    GPIO_PIN_6 = 0x0040,
    GPIO_PIN_7 = 0x0080,
    GPIO_PIN_8 = 0x0100,
    GPIO_PIN_9 = 0x0200,
    GPIO_PIN_10 = 0x0400,
    GPIO_PIN_11 = 0x0800,
    GPIO_PIN_12 = 0x1000,
    GPIO_PIN_13 = 0x2000,
    GPIO_PIN_14 = 0x4000,
    GPIO_PIN_15 = 0x8000,
    GPIO_PIN_All = 0xFFFF
};

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

enum {
    GPIO_MODE_INPUT = 0,
    GPIO_MODE_ANALOG = 0,
    GPIO_MODE_AF_PP = 0,
    GPIO_MODE_AF_OD = 0,
    GPIO_MODE_OUTPUT_PP = IS31SIM_GPIO_OUTPUT,
    GPIO_MODE_OUTPUT_OD = IS31SIM_GPIO_OUTPUT | IS31SIM_GPIO_OPEN_DRAIN,
    GPIO_MODE_IT_RISING = IS31SIM_GPIO_ON_RISE,
    GPIO_MODE_IT_FALLING = IS31SIM_GPIO_ON_FALL,
    GPIO_MODE_IT_RISING_FALLING = IS31SIM_GPIO_ON_RISE | IS31SIM_GPIO_ON_FALL,
};
enum { GPIO_NOPULL, GPIO_PULLUP, GPIO_PULLDOWN };
enum { GPIO_SPEED_FREQ_LOW, GPIO_SPEED_FREQ_MEDIUM, GPIO_SPEED_FREQ_HIGH, GPIO_SPEED_FREQ_VERY_HIGH };

typedef struct {
    uint32_t Pin;
    uint32_t Mode;
    uint32_t Pull;
    uint32_t Speed;
    uint32_t Alternate;
} GPIO_InitTypeDef;

void HAL_GPIO_EXTI_Callback(uint16_t pin);

/* Takes the lowest pin out of the mask, and returns the core's number for it. */
static inline uint32_t is31sim_stm32_take_pin(const GPIO_TypeDef *port, uint16_t *mask)
{
    uint32_t index = 0;
    while (!(*mask >> index & 1)) {
        index++;
    }
    *mask &= (uint16_t)(*mask - 1);
    return (uint32_t)(((uintptr_t)port - (uintptr_t)GPIOA) / IS31SIM_STM32_PORT_SPACING * 32 + index);
}

static inline void is31sim_stm32_on_edge(void *mask)
{
    HAL_GPIO_EXTI_Callback(*(const uint16_t *)mask);
}

static inline void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *settings)
{
    static uint16_t masks[16]; /* for the handlers to point at */
    const uint32_t pull = settings->Pull == GPIO_PULLUP ? (uint32_t)IS31SIM_GPIO_PULL_UP : 0;
    for (uint16_t pins = (uint16_t)settings->Pin; pins;) {
        const uint32_t pin = is31sim_stm32_take_pin(port, &pins);
        is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE | IS31SIM_GPIO_TRIGGER, settings->Mode | pull);
        if (settings->Mode & IS31SIM_GPIO_TRIGGER) {
            masks[pin % 16] = (uint16_t)(1U << pin % 16);
            is31sim_platform_set_gpio_handler(pin, is31sim_stm32_on_edge, &masks[pin % 16]);
        }
    }
}

static inline void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    while (pins) {
        is31sim_platform_write_gpio(is31sim_stm32_take_pin(port, &pins), state != GPIO_PIN_RESET);
    }
}

static inline void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    while (pins) {
        is31sim_platform_toggle_gpio(is31sim_stm32_take_pin(port, &pins));
    }
}

static inline GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins)
{
    while (pins) {
        if (is31sim_platform_read_gpio(is31sim_stm32_take_pin(port, &pins))) {
            return GPIO_PIN_SET;
        }
    }
    return GPIO_PIN_RESET;
}

#ifdef __cplusplus
}
#endif

#endif
