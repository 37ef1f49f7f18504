/* ESP-IDF's newer I2C driver, with its buses and devices, on the simulated bus. Addresses are 7-bit. */
#ifndef IS31SIM_ESP_IDF_DRIVER_I2C_MASTER_H
#define IS31SIM_ESP_IDF_DRIVER_I2C_MASTER_H

#include <driver/i2c_types.h>

typedef struct is31sim_i2c_port *i2c_master_bus_handle_t;

typedef struct {
    i2c_port_num_t i2c_port; /* -1 takes a free one */
    gpio_num_t sda_io_num;
    gpio_num_t scl_io_num;
    i2c_clock_source_t clk_source;
    uint8_t glitch_ignore_cnt;
    int intr_priority;
    size_t trans_queue_depth;
    struct {
        uint32_t enable_internal_pullup : 1;
        uint32_t allow_pd : 1;
    } flags;
} i2c_master_bus_config_t;

typedef struct {
    i2c_addr_bit_len_t dev_addr_length;
    uint16_t device_address;
    uint32_t scl_speed_hz;
    uint32_t scl_wait_us;
    struct {
        uint32_t disable_ack_check : 1;
    } flags;
} i2c_device_config_t;

typedef struct i2c_master_dev_t {
    i2c_master_bus_handle_t bus;
    i2c_device_config_t config;
} * i2c_master_dev_handle_t;

typedef struct {
    const uint8_t *write_buffer;
    size_t buffer_size;
} i2c_master_transmit_multi_buffer_info_t;

static inline esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *bus)
{
    if (!config || !GPIO_IS_VALID_GPIO(config->sda_io_num) || !GPIO_IS_VALID_GPIO(config->scl_io_num) ||
        (config->i2c_port != -1 && !is31sim_esp_port(config->i2c_port))) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, "i2c_new_master_bus needs a port, an SDA pin and an SCL pin");
    }
    if (config->trans_queue_depth > 0) {
        return is31sim_esp_refuse(ESP_ERR_NOT_SUPPORTED,
                                  "queued transfers are not simulated: leave trans_queue_depth 0");
    }
    const i2c_port_t first_free = is31sim_esp_port(I2C_NUM_0)->state == IS31SIM_ESP_FREE ? I2C_NUM_0 : I2C_NUM_1;
    struct is31sim_i2c_port *port = is31sim_esp_port(config->i2c_port == -1 ? first_free : config->i2c_port);
    if (port->state != IS31SIM_ESP_FREE) {
        return config->i2c_port == -1 ? ESP_ERR_NOT_FOUND : ESP_ERR_INVALID_STATE;
    }
    is31sim_esp_take_port(port, IS31SIM_ESP_BUS_DRIVER);
    *bus = port;
    return ESP_OK;
}

static inline esp_err_t i2c_master_get_bus_handle(i2c_port_num_t number, i2c_master_bus_handle_t *bus)
{
    struct is31sim_i2c_port *port = is31sim_esp_port(number);
    if (!port || port->state != IS31SIM_ESP_BUS_DRIVER) {
        return port ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    }
    *bus = port;
    return ESP_OK;
}

static inline esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus)
{
    if (!bus || bus->device_count > 0) {
        return bus ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    }
    bus->state = IS31SIM_ESP_FREE;
    return ESP_OK;
}

static inline esp_err_t i2c_master_bus_reset(i2c_master_bus_handle_t bus)
{
    return bus ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                                  i2c_master_dev_handle_t *device)
{
    if (!bus || !config || config->scl_speed_hz == 0) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, "i2c_master_bus_add_device needs a bus and scl_speed_hz");
    }
    *device = (i2c_master_dev_handle_t)malloc(sizeof **device);
    if (!*device) {
        return ESP_ERR_NO_MEM;
    }
    (*device)->bus = bus;
    (*device)->config = *config;
    bus->device_count++;
    return ESP_OK;
}

static inline esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device)
{
    if (!device) {
        return ESP_ERR_INVALID_ARG;
    }
    device->bus->device_count--;
    free(device);
    return ESP_OK;
}

static inline uint64_t is31sim_esp_deadline(int milliseconds)
{
    return is31sim_esp_time_after(milliseconds == -1 ? portMAX_DELAY : pdMS_TO_TICKS(milliseconds));
}

/* Whatever its header says of ESP_ERR_TIMEOUT, the driver gives one code for a NACK and for a timeout. */
static inline esp_err_t is31sim_esp_run(i2c_master_dev_handle_t device, const uint8_t *head, size_t head_count,
                                        uint32_t flags, const uint8_t *bytes, size_t count, uint64_t deadline)
{
    const i2c_device_config_t *config = &device->config;
    flags |= config->flags.disable_ack_check ? (uint32_t)IS31SIM_I2C_IGNORE_NACK : 0;
    struct is31sim_i2c_job job =
        is31sim_platform_i2c_job(config->scl_speed_hz, config->device_address, flags, bytes, count);
    job.head = head;
    job.head_count = head_count;
    job.deadline = deadline;
    return is31sim_platform_i2c_run(&job) == IS31SIM_I2C_DONE ? ESP_OK : ESP_ERR_INVALID_RESPONSE;
}

#define IS31SIM_ESP_NO_BYTES "an I2C transfer needs a device, and a buffer of at least one byte"

static inline esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count,
                                            int timeout)
{
    if (!device || !bytes || count == 0) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, IS31SIM_ESP_NO_BYTES);
    }
    return is31sim_esp_run(device, NULL, 0, 0, bytes, count, is31sim_esp_deadline(timeout));
}

static inline esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *bytes, size_t count, int timeout)
{
    if (!device || !bytes || count == 0) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, IS31SIM_ESP_NO_BYTES);
    }
    return is31sim_esp_run(device, NULL, 0, IS31SIM_I2C_READ, bytes, count, is31sim_esp_deadline(timeout));
}

static inline esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *sent,
                                                    size_t sent_count, uint8_t *bytes, size_t count, int timeout)
{
    if (!device || !sent || sent_count == 0 || !bytes || count == 0) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, IS31SIM_ESP_NO_BYTES);
    }
    return is31sim_esp_run(device, sent, sent_count, IS31SIM_I2C_READ, bytes, count, is31sim_esp_deadline(timeout));
}

/* Most of the chips have eight command registers, of which START and STOP take two. */
static inline esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                                         const i2c_master_transmit_multi_buffer_info_t *buffers,
                                                         size_t count, int timeout)
{
    if (!device || !buffers || count > 6) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG,
                                  "i2c_master_multi_buffer_transmit takes a device and up to six buffers");
    }
    const uint64_t deadline = is31sim_esp_deadline(timeout);
    esp_err_t code = is31sim_esp_run(device, NULL, 0, IS31SIM_I2C_NO_STOP, NULL, 0, deadline);
    for (size_t i = 0; i < count && code == ESP_OK; i++) {
        code = is31sim_esp_run(device, NULL, 0, IS31SIM_I2C_NO_START | IS31SIM_I2C_NO_STOP, buffers[i].write_buffer,
                               buffers[i].buffer_size, deadline);
    }
    return code == ESP_OK ? is31sim_esp_run(device, NULL, 0, IS31SIM_I2C_NO_START, NULL, 0, deadline) : code;
}

/* Always at 100 kHz. */
static inline esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout)
{
    if (!bus) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, "i2c_master_probe needs a bus");
    }
    struct is31sim_i2c_job job = is31sim_platform_i2c_job(100000, address, 0, NULL, 0);
    job.deadline = is31sim_esp_deadline(timeout);
    const esp_err_t codes[] = {ESP_OK, ESP_ERR_NOT_FOUND, ESP_ERR_NOT_FOUND, ESP_ERR_TIMEOUT};
    return codes[is31sim_platform_i2c_run(&job)];
}

#endif
