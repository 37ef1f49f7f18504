/* ESP-IDF's pins, numbered 0 to 54 as on the largest of the chips. */
#ifndef IS31SIM_ESP_IDF_DRIVER_GPIO_H
#define IS31SIM_ESP_IDF_DRIVER_GPIO_H

#include <esp_attr.h>
#include <esp_err.h>

typedef enum {
    GPIO_NUM_NC = -1,
    GPIO_NUM_0,
    GPIO_NUM_1,
    GPIO_NUM_2,
    GPIO_NUM_3,
    GPIO_NUM_4,
    GPIO_NUM_5,
    GPIO_NUM_6,
    GPIO_NUM_7,
    GPIO_NUM_8,
    GPIO_NUM_9,
    GPIO_NUM_10,
    GPIO_NUM_11,
    GPIO_NUM_12,
    GPIO_NUM_13,
    GPIO_NUM_14,
    GPIO_NUM_15,
    GPIO_NUM_16,
    GPIO_NUM_17,
    GPIO_NUM_18,
    GPIO_NUM_19,
    GPIO_NUM_20,
    GPIO_NUM_21,
    GPIO_NUM_22,
    GPIO_NUM_23,
    GPIO_NUM_24,
    GPIO_NUM_25,
    GPIO_NUM_26,
    GPIO_NUM_27,
    GPIO_NUM_28,
    GPIO_NUM_29,
    GPIO_NUM_30,
    GPIO_NUM_31,
    GPIO_NUM_32,
    GPIO_NUM_33,
    GPIO_NUM_34,
    GPIO_NUM_35,
    GPIO_NUM_36,
    GPIO_NUM_37,
    GPIO_NUM_38,
    GPIO_NUM_39,
    GPIO_NUM_40,
    GPIO_NUM_41,
    GPIO_NUM_42,
    GPIO_NUM_43,
    GPIO_NUM_44,
    GPIO_NUM_45,
    GPIO_NUM_46,
    GPIO_NUM_47,
    GPIO_NUM_48,
    GPIO_NUM_49,
    GPIO_NUM_50,
    GPIO_NUM_51,
    GPIO_NUM_52,
    GPIO_NUM_53,
    GPIO_NUM_54,
    GPIO_NUM_MAX
} gpio_num_t;

#define GPIO_IS_VALID_GPIO(pin) ((pin) >= 0 && (pin) < GPIO_NUM_MAX)
#define GPIO_IS_VALID_OUTPUT_GPIO GPIO_IS_VALID_GPIO

/* A mode is the core's flags, with a spare one for the input buffer. A pin that is only an output reads low. */
typedef enum {
    GPIO_MODE_DISABLE = 0,
    GPIO_MODE_INPUT = IS31SIM_GPIO_FIRST_SPARE,
    GPIO_MODE_OUTPUT = IS31SIM_GPIO_OUTPUT,
    GPIO_MODE_OUTPUT_OD = IS31SIM_GPIO_OUTPUT | IS31SIM_GPIO_OPEN_DRAIN,
    GPIO_MODE_INPUT_OUTPUT = GPIO_MODE_INPUT | GPIO_MODE_OUTPUT,
    GPIO_MODE_INPUT_OUTPUT_OD = GPIO_MODE_INPUT | GPIO_MODE_OUTPUT_OD,
} gpio_mode_t;

typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum { GPIO_PULLUP_ONLY, GPIO_PULLDOWN_ONLY, GPIO_PULLUP_PULLDOWN, GPIO_FLOATING } gpio_pull_mode_t;
typedef enum {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL
} gpio_int_type_t;

typedef struct {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
} gpio_config_t;

typedef void (*gpio_isr_t)(void *context);

static inline esp_err_t is31sim_esp_set_pin(gpio_num_t pin, uint32_t mask, uint32_t flags)
{
    if (!GPIO_IS_VALID_GPIO(pin)) {
        return ESP_ERR_INVALID_ARG;
    }
    is31sim_platform_set_gpio((uint32_t)pin, mask, flags);
    return ESP_OK;
}

static inline esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode)
{
    return is31sim_esp_set_pin(pin, GPIO_MODE_INPUT_OUTPUT_OD, mode);
}

static inline esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level)
{
    return is31sim_esp_set_pin(pin, IS31SIM_GPIO_HIGH, level ? UINT32_MAX : 0);
}

static inline int gpio_get_level(gpio_num_t pin)
{
    return is31sim_platform_read_gpio((uint32_t)pin) && (is31sim_platform_gpio_flags((uint32_t)pin) & GPIO_MODE_INPUT);
}

static inline esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull)
{
    return is31sim_esp_set_pin(pin, IS31SIM_GPIO_PULL_UP, pull == GPIO_PULLUP_ONLY ? UINT32_MAX : 0);
}

/* The types count up as the core's three triggers do. */
static inline esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type)
{
    return is31sim_esp_set_pin(pin, IS31SIM_GPIO_TRIGGER, (uint32_t)type * IS31SIM_GPIO_ON_RISE);
}

static inline esp_err_t gpio_config(const gpio_config_t *config)
{
    if (config->pin_bit_mask == 0 || config->pin_bit_mask >> GPIO_NUM_MAX) {
        return ESP_ERR_INVALID_ARG;
    }
    for (int pin = 0; pin < GPIO_NUM_MAX; pin++) {
        if (config->pin_bit_mask >> pin & 1) {
            gpio_set_direction((gpio_num_t)pin, config->mode);
            gpio_set_pull_mode((gpio_num_t)pin, config->pull_up_en ? GPIO_PULLUP_ONLY : GPIO_FLOATING);
            gpio_set_intr_type((gpio_num_t)pin, config->intr_type);
        }
    }
    return ESP_OK;
}

/* It leaves the pin pulled up. */
static inline esp_err_t gpio_reset_pin(gpio_num_t pin)
{
    const uint32_t mask = (uint32_t)GPIO_MODE_INPUT | IS31SIM_GPIO_MODE | IS31SIM_GPIO_TRIGGER;
    return is31sim_esp_set_pin(pin, mask, IS31SIM_GPIO_PULL_UP);
}

static inline void esp_rom_gpio_pad_select_gpio(uint32_t pin)
{
    (void)pin;
}

static inline esp_err_t gpio_install_isr_service(int flags)
{
    (void)flags;
    return ESP_OK;
}

static inline esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *context)
{
    is31sim_platform_set_gpio_handler((uint32_t)pin, handler, context);
    return GPIO_IS_VALID_GPIO(pin) ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t gpio_isr_handler_remove(gpio_num_t pin)
{
    return gpio_isr_handler_add(pin, NULL, NULL);
}

#endif
