/* The Pico SDK's basic types, macros and error codes. */
#ifndef IS31SIM_PICO_H
#define IS31SIM_PICO_H

#include <is31sim_platform.h>

#include <assert.h>

typedef unsigned int uint;

enum pico_error_codes {
    PICO_OK = 0,
    PICO_ERROR_NONE = 0,
    PICO_ERROR_GENERIC = -1,
    PICO_ERROR_TIMEOUT = -2,
    PICO_ERROR_NO_DATA = -3,
    PICO_ERROR_NOT_PERMITTED = -4,
    PICO_ERROR_INVALID_ARG = -5,
    PICO_ERROR_IO = -6,
};

/* The pins of a Raspberry Pi Pico. */
#ifndef PICO_DEFAULT_LED_PIN
#define PICO_DEFAULT_LED_PIN 25
#endif
#ifndef PICO_DEFAULT_I2C_SDA_PIN
#define PICO_DEFAULT_I2C_SDA_PIN 4
#endif
#ifndef PICO_DEFAULT_I2C_SCL_PIN
#define PICO_DEFAULT_I2C_SCL_PIN 5
#endif

#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#define __not_in_flash_func(name) name
#define __time_critical_func(name) name
#ifndef MIN
#define MIN(a, b) ((b) < (a) ? (b) : (a))
#endif
#ifndef MAX
#define MAX(a, b) ((b) > (a) ? (b) : (a))
#endif

static inline void tight_loop_contents(void)
{
}

#endif
