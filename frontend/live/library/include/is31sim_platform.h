/* The core under every platform (Arduino, QMK, STM32 HAL, ESP-IDF, Pico SDK): the one simulation that a firmware's
 * calls go to, and the clock, pins, interrupts, tasks and I2C controller of its processor.
 *
 * A test gives it a simulation with is31sim_platform_use. Otherwise it makes one from the environment, and prints the
 * findings when the program ends:
 *
 *     IS31SIM_CHIP, IS31SIM_BOARD   as --chip and --board; several are set apart by ';'
 *     IS31SIM_POWER_ON              as --power-on
 *     IS31SIM_CONNECT               the address of `is31sim view --listen` or `serve`
 *     IS31SIM_PINS                  as is31sim_platform_wire
 *     IS31SIM_NACK                  as is31sim_inject_nacks
 *     IS31SIM_SAVE                  the trace to write
 *     IS31SIM_FOR                   ends the program after that much simulated time
 *     IS31SIM_STRICT                1 gives status 1 after any warning or error
 *
 * Firmware has no way to hear that the simulator failed, so that prints the cause and exits with status 2. */
#ifndef IS31SIM_PLATFORM_H
#define IS31SIM_PLATFORM_H

#include <is31sim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- For a test ---- */

/* Resets the processor: its clock starts at 0 and its pins are unwired inputs. The simulation stays the caller's;
 * NULL lets go of it. */
IS31SIM_API void is31sim_platform_use(struct is31sim *sim);
IS31SIM_API struct is31sim *is31sim_platform_sim(void);

/* Wires the firmware's pins to the chips': "4=SDB,2=50:INTB,18=SDA,19=SCL". "PB5" is pin 5 of port B.
 * Assumed: the board pulls a wired SDB or IICRST low, and SCL, SDA and INTB high. */
IS31SIM_API enum is31sim_status is31sim_platform_wire(const char *pins);

/* How often the firmware has misused its SDK, or had a transfer cut by a timeout. These are no findings, since they
 * are not on the bus: they go to standard error. */
IS31SIM_API uint64_t is31sim_platform_count_warnings(void);

/* ---- For writing a platform: the program and its time ---- */

/* Calls `setup`, then `loop` until the time is up. With neither IS31SIM_FOR nor a connection, that is 10 s.
 * Without a `loop`, the tasks that `setup` started go on. */
IS31SIM_API void is31sim_platform_run(void (*setup)(void), void (*loop)(void));

/* Prints each text once. It takes a microsecond, so that a loop of retries comes to the end of the run. */
IS31SIM_API void is31sim_platform_warn(const char *text);

IS31SIM_API void is31sim_platform_wait(uint64_t duration);

/* Nanoseconds since the firmware started. Asking takes a microsecond, so that a busy-wait ends. */
IS31SIM_API uint64_t is31sim_platform_clock(void);

/* The time at which the `count`th tick from now comes, of a timer that has that period. Asking takes no time. */
IS31SIM_API uint64_t is31sim_platform_tick_time(uint64_t period, uint64_t count);

#define IS31SIM_NEVER UINT64_MAX

/* Tasks take turns: one runs until it sleeps. Starting the 32nd gives NULL. To end one, NULL means the caller. */
struct is31sim_task;
IS31SIM_API struct is31sim_task *is31sim_platform_start_task(void (*function)(void *context), void *context);
IS31SIM_API void is31sim_platform_end_task(struct is31sim_task *task);
IS31SIM_API void is31sim_platform_sleep_until(uint64_t time);

/* ---- Pins and interrupts ---- */

/* Ports A to K, of 32 pins each. A higher number is no pin: it reads low. */
#define IS31SIM_PIN_COUNT 352

enum is31sim_gpio_flag {
    IS31SIM_GPIO_OUTPUT = 1 << 0,
    IS31SIM_GPIO_OPEN_DRAIN = 1 << 1,
    IS31SIM_GPIO_PULL_UP = 1 << 2,
    IS31SIM_GPIO_MODE = 7, /* those three */
    IS31SIM_GPIO_HIGH = 1 << 3,
    IS31SIM_GPIO_ON_RISE = 1 << 4,
    IS31SIM_GPIO_ON_FALL = 1 << 5,
    IS31SIM_GPIO_WHILE_LOW = 1 << 6,
    IS31SIM_GPIO_TRIGGER = 7 << 4,     /* those three, which call the pin's handler */
    IS31SIM_GPIO_CHIP_INPUT = 1 << 7,  /* set by the wiring: it leads to SDB or IICRST */
    IS31SIM_GPIO_FIRST_SPARE = 1 << 8, /* the bits from here up are the platform's own */
};

/* Changing the flags under a mask takes a microsecond, and so does reading the level. */
IS31SIM_API uint32_t is31sim_platform_gpio_flags(uint32_t pin);
IS31SIM_API void is31sim_platform_set_gpio(uint32_t pin, uint32_t mask, uint32_t flags);
IS31SIM_API bool is31sim_platform_read_gpio(uint32_t pin);

static inline void is31sim_platform_write_gpio(uint32_t pin, bool is_high)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_HIGH, is_high ? (uint32_t)IS31SIM_GPIO_HIGH : 0);
}

static inline void is31sim_platform_toggle_gpio(uint32_t pin)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_HIGH, ~is31sim_platform_gpio_flags(pin));
}

/* Handlers run one at a time: inside the call in which their time comes, or while the firmware spins on a variable. */
IS31SIM_API void is31sim_platform_set_gpio_handler(uint32_t pin, void (*handler)(void *context), void *context);
IS31SIM_API void is31sim_platform_enable_interrupts(bool is_enabled);

/* False inside a handler too. */
IS31SIM_API bool is31sim_platform_can_interrupt(void);

/* ---- I2C ---- */

/* What a platform remembers of each of its controllers. All are on the one simulated bus. */
#define IS31SIM_I2C_PORT_COUNT 4
struct is31sim_i2c_port {
    uint32_t hertz;
    uint32_t state; /* the platform's own; 0 at first */
    uint32_t device_count;
};
IS31SIM_API struct is31sim_i2c_port *is31sim_platform_i2c_port(uint32_t index);

IS31SIM_API void is31sim_platform_set_i2c_clock(uint32_t hertz);

enum is31sim_i2c_flag {
    IS31SIM_I2C_READ = 1 << 0,
    IS31SIM_I2C_NO_START = 1 << 1, /* the bytes go on with the message that is open */
    IS31SIM_I2C_NO_STOP = 1 << 2,  /* but a NACK or a timeout still ends in a STOP */
    IS31SIM_I2C_IGNORE_NACK = 1 << 3,
    IS31SIM_I2C_ACK_LAST = 1 << 4, /* the read goes on in the next job */
};

enum is31sim_i2c_result { IS31SIM_I2C_DONE, IS31SIM_I2C_ADDRESS_NACK, IS31SIM_I2C_DATA_NACK, IS31SIM_I2C_TIMEOUT };

/* START, the address, `head`, the bytes, STOP. A read with a head has a repeated START after it. */
struct is31sim_i2c_job {
    uint32_t hertz; /* 0 leaves the clock as it is */
    uint8_t address;
    uint32_t flags;
    const uint8_t *head; /* such as a register's address */
    size_t head_count;
    uint8_t *bytes;
    size_t count;
    uint64_t deadline;
    size_t done_count; /* is set to how many of `bytes` went through */
};

/* A job with no head and no deadline. The bytes of a write are only read. */
IS31SIM_API struct is31sim_i2c_job is31sim_platform_i2c_job(uint32_t hertz, uint32_t address, uint32_t flags,
                                                            const uint8_t *bytes, size_t count);

/* A job that is not done by its deadline is cut after the byte under way. */
IS31SIM_API enum is31sim_i2c_result is31sim_platform_i2c_run(struct is31sim_i2c_job *job);

/* Returns at once. The job, whose `hertz` must be set, goes on as time passes, and takes each byte from the buffer when
 * its turn comes. Then `handler` is called as an interrupt. False if another job is under way. */
typedef void is31sim_i2c_handler(void *context, enum is31sim_i2c_result result);
IS31SIM_API bool is31sim_platform_i2c_start(const struct is31sim_i2c_job *job, is31sim_i2c_handler *handler,
                                            void *context);

#ifdef __cplusplus
}
#endif

#endif
