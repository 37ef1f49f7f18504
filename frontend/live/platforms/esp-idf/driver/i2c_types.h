/* What ESP-IDF's two I2C drivers share. */
#ifndef IS31SIM_ESP_IDF_DRIVER_I2C_TYPES_H
#define IS31SIM_ESP_IDF_DRIVER_I2C_TYPES_H

#include <driver/gpio.h>
#include <freertos/FreeRTOS.h>

typedef int i2c_port_num_t;
typedef i2c_port_num_t i2c_port_t;
enum { I2C_NUM_0, I2C_NUM_1, I2C_NUM_MAX };

typedef enum { I2C_MODE_SLAVE, I2C_MODE_MASTER, I2C_MODE_MAX } i2c_mode_t;
typedef enum { I2C_MASTER_WRITE, I2C_MASTER_READ } i2c_rw_t;
typedef enum { I2C_MASTER_ACK, I2C_MASTER_NACK, I2C_MASTER_LAST_NACK, I2C_MASTER_ACK_MAX } i2c_ack_type_t;
typedef enum { I2C_ADDR_BIT_LEN_7 } i2c_addr_bit_len_t;
typedef enum { I2C_CLK_SRC_DEFAULT } i2c_clock_source_t;

/* A port's states: which driver has it. */
enum { IS31SIM_ESP_FREE, IS31SIM_ESP_LINK_DRIVER, IS31SIM_ESP_BUS_DRIVER };

/* NULL for a number that is no port. */
static inline struct is31sim_i2c_port *is31sim_esp_port(i2c_port_t number)
{
    return number >= 0 && number < I2C_NUM_MAX ? is31sim_platform_i2c_port((uint32_t)number) : NULL;
}

static inline void is31sim_esp_take_port(struct is31sim_i2c_port *port, uint32_t driver)
{
    port->state = driver;
    if ((is31sim_esp_port(I2C_NUM_0)->state | is31sim_esp_port(I2C_NUM_1)->state) != driver) {
        is31sim_platform_warn("ESP-IDF aborts a program that uses both driver/i2c.h and driver/i2c_master.h");
    }
}

/* ESP-IDF logs a refused call too, since drivers often ignore the result. */
static inline esp_err_t is31sim_esp_refuse(esp_err_t code, const char *cause)
{
    is31sim_platform_warn(cause);
    return code;
}

#endif
