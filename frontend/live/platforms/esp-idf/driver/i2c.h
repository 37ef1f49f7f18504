/* ESP-IDF's older I2C driver, with its command links, on the simulated bus. */
#ifndef IS31SIM_ESP_IDF_DRIVER_I2C_H
#define IS31SIM_ESP_IDF_DRIVER_I2C_H

#include <driver/i2c_types.h>
#include <freertos/semphr.h>

#include <string.h>

#define I2C_SCLK_SRC_FLAG_FOR_NOMAL 0

typedef struct {
    i2c_mode_t mode;
    int sda_io_num;
    int scl_io_num;
    bool sda_pullup_en;
    bool scl_pullup_en;
    struct {
        uint32_t clk_speed;
    } master;
    uint32_t clk_flags;
} i2c_config_t;

static inline esp_err_t i2c_param_config(i2c_port_t number, const i2c_config_t *config)
{
    struct is31sim_i2c_port *port = is31sim_esp_port(number);
    if (!port || !config || config->mode != I2C_MODE_MASTER || config->master.clk_speed == 0 ||
        config->sda_io_num >= GPIO_NUM_MAX || config->scl_io_num >= GPIO_NUM_MAX ||
        config->sda_io_num == config->scl_io_num) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG,
                                  "i2c_param_config needs a port, I2C_MODE_MASTER, two pins and a speed");
    }
    port->hertz = config->master.clk_speed;
    return ESP_OK;
}

static inline esp_err_t i2c_driver_install(i2c_port_t number, i2c_mode_t mode, size_t slave_receive_size,
                                           size_t slave_send_size, int interrupt_flags)
{
    (void)slave_receive_size;
    (void)slave_send_size;
    (void)interrupt_flags;
    struct is31sim_i2c_port *port = is31sim_esp_port(number);
    if (!port || mode != I2C_MODE_MASTER) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, "i2c_driver_install needs a port and I2C_MODE_MASTER");
    }
    if (port->state != IS31SIM_ESP_FREE) {
        return ESP_FAIL;
    }
    is31sim_esp_take_port(port, IS31SIM_ESP_LINK_DRIVER);
    return ESP_OK;
}

static inline esp_err_t i2c_driver_delete(i2c_port_t number)
{
    struct is31sim_i2c_port *port = is31sim_esp_port(number);
    if (!port || port->state != IS31SIM_ESP_LINK_DRIVER) {
        return port ? ESP_FAIL : ESP_ERR_INVALID_ARG;
    }
    port->state = IS31SIM_ESP_FREE;
    port->hertz = 0;
    return ESP_OK;
}

/* ---- Command links. A link keeps pointers to buffers of several bytes, and reads them only when it is run. ---- */

enum is31sim_esp_action { IS31SIM_ESP_START, IS31SIM_ESP_WRITE, IS31SIM_ESP_READ, IS31SIM_ESP_STOP };

struct is31sim_esp_command {
    enum is31sim_esp_action action;
    uint32_t flags;       /* for the core's job */
    const uint8_t *bytes; /* NULL for `byte` */
    size_t count;
    uint8_t byte;
};

struct is31sim_esp_link {
    struct is31sim_esp_command *commands;
    size_t count;
    size_t limit;
};

typedef void *i2c_cmd_handle_t;

/* On the chip, a link's head takes 20 bytes of a static buffer, and so does each command. */
#define IS31SIM_ESP_COMMAND_SIZE 20U
#define I2C_INTERNAL_STRUCT_SIZE 24
#define I2C_LINK_RECOMMENDED_SIZE(transactions) (I2C_INTERNAL_STRUCT_SIZE * (2 + 5 * (transactions)))

static inline i2c_cmd_handle_t is31sim_esp_create_link(size_t limit)
{
    struct is31sim_esp_link *link = (struct is31sim_esp_link *)calloc(1, sizeof *link);
    if (link) {
        link->limit = limit;
    }
    return link;
}

static inline i2c_cmd_handle_t i2c_cmd_link_create(void)
{
    return is31sim_esp_create_link(SIZE_MAX);
}

/* A host's pointers would not fit in the buffer, so only its size counts. */
static inline i2c_cmd_handle_t i2c_cmd_link_create_static(const uint8_t *buffer, uint32_t size)
{
    return buffer && size > IS31SIM_ESP_COMMAND_SIZE ? is31sim_esp_create_link(size / IS31SIM_ESP_COMMAND_SIZE - 1)
                                                     : NULL;
}

static inline void i2c_cmd_link_delete(i2c_cmd_handle_t handle)
{
    if (handle) {
        free(((struct is31sim_esp_link *)handle)->commands);
    }
    free(handle);
}

#define i2c_cmd_link_delete_static i2c_cmd_link_delete

static inline esp_err_t is31sim_esp_append(i2c_cmd_handle_t handle, enum is31sim_esp_action action, uint32_t flags,
                                           const uint8_t *bytes, size_t count, uint8_t byte)
{
    struct is31sim_esp_link *link = (struct is31sim_esp_link *)handle;
    const struct is31sim_esp_command command = {action, flags, bytes, count, byte};
    if (!link) {
        return ESP_ERR_INVALID_ARG;
    }
    void *grown = link->count < link->limit ? realloc(link->commands, (link->count + 1) * sizeof command) : NULL;
    if (!grown) {
        return is31sim_esp_refuse(ESP_ERR_NO_MEM, "the command link's buffer is full");
    }
    link->commands = (struct is31sim_esp_command *)grown;
    link->commands[link->count++] = command;
    return ESP_OK;
}

static inline esp_err_t i2c_master_start(i2c_cmd_handle_t link)
{
    return is31sim_esp_append(link, IS31SIM_ESP_START, 0, NULL, 0, 0);
}

static inline esp_err_t i2c_master_stop(i2c_cmd_handle_t link)
{
    return is31sim_esp_append(link, IS31SIM_ESP_STOP, 0, NULL, 0, 0);
}

static inline esp_err_t i2c_master_write_byte(i2c_cmd_handle_t link, uint8_t byte, bool checks_ack)
{
    return is31sim_esp_append(link, IS31SIM_ESP_WRITE, checks_ack ? 0 : (uint32_t)IS31SIM_I2C_IGNORE_NACK, NULL, 1,
                              byte);
}

static inline esp_err_t i2c_master_write(i2c_cmd_handle_t link, const uint8_t *bytes, size_t count, bool checks_ack)
{
    if (!bytes) {
        return ESP_ERR_INVALID_ARG;
    }
    if (count == 1) {
        return i2c_master_write_byte(link, *bytes, checks_ack);
    }
    return is31sim_esp_append(link, IS31SIM_ESP_WRITE, checks_ack ? 0 : (uint32_t)IS31SIM_I2C_IGNORE_NACK, bytes, count,
                              0);
}

static inline esp_err_t i2c_master_read(i2c_cmd_handle_t link, uint8_t *bytes, size_t count, i2c_ack_type_t ack)
{
    if (!bytes || count == 0 || ack >= I2C_MASTER_ACK_MAX) {
        return ESP_ERR_INVALID_ARG;
    }
    const uint32_t flags = IS31SIM_I2C_READ | (ack == I2C_MASTER_ACK ? (uint32_t)IS31SIM_I2C_ACK_LAST : 0);
    /* The chip stops sending at the first byte that is refused, so the rest is a read of its own. */
    const size_t first_count = ack == I2C_MASTER_NACK ? 1 : count;
    const esp_err_t code = is31sim_esp_append(link, IS31SIM_ESP_READ, flags, bytes, first_count, 0);
    if (code != ESP_OK || first_count == count) {
        return code;
    }
    return is31sim_esp_append(link, IS31SIM_ESP_READ, flags, bytes + 1, count - 1, 0);
}

static inline esp_err_t i2c_master_read_byte(i2c_cmd_handle_t link, uint8_t *byte, i2c_ack_type_t ack)
{
    return i2c_master_read(link, byte, 1, ack);
}

/* Whether each START has an address, each read or write agrees with that address, and a STOP comes last. */
static inline bool is31sim_esp_is_in_order(const struct is31sim_esp_link *link)
{
    enum is31sim_esp_action state = IS31SIM_ESP_STOP;
    for (size_t i = 0; i < link->count; i++) {
        const struct is31sim_esp_command *command = &link->commands[i];
        const bool has_bytes = command->action == IS31SIM_ESP_WRITE || command->action == IS31SIM_ESP_READ;
        if (state == IS31SIM_ESP_START) {
            if (command->action != IS31SIM_ESP_WRITE || command->count == 0) {
                return false;
            }
            state = (command->bytes ? *command->bytes : command->byte) & 1 ? IS31SIM_ESP_READ : IS31SIM_ESP_WRITE;
            if (state == IS31SIM_ESP_READ && command->count > 1) {
                return false;
            }
        } else if (has_bytes && command->action != state) {
            return false;
        } else {
            state = command->action;
        }
    }
    return link->count > 0 && state == IS31SIM_ESP_STOP;
}

/* The first byte after a START is the address. */
static inline struct is31sim_i2c_job is31sim_esp_job(const struct is31sim_esp_command *command, bool follows_start,
                                                     uint32_t hertz, uint32_t address)
{
    const uint8_t *bytes = command->bytes ? command->bytes : &command->byte;
    const uint32_t flags = command->flags | (command->action == IS31SIM_ESP_STOP ? 0 : (uint32_t)IS31SIM_I2C_NO_STOP);
    if (!follows_start) {
        return is31sim_platform_i2c_job(hertz, address, flags | IS31SIM_I2C_NO_START, bytes, command->count);
    }
    const uint32_t direction = *bytes & 1 ? (uint32_t)IS31SIM_I2C_READ : 0;
    return is31sim_platform_i2c_job(hertz, (uint32_t)*bytes >> 1, flags | direction, bytes + 1, command->count - 1);
}

/* Most links are a START, writes whose ACKs are checked, and a STOP. Those go better as one job: this joins their
 * bytes, and returns how many there are. It returns 0 for any other link. */
static inline size_t is31sim_esp_join_writes(const struct is31sim_esp_link *link, uint8_t *joined, size_t room)
{
    size_t count = 0;
    for (size_t i = 1; i + 1 < link->count; i++) {
        const struct is31sim_esp_command *command = &link->commands[i];
        if (command->action != IS31SIM_ESP_WRITE || command->flags || command->count > room - count) {
            return 0;
        }
        memcpy(joined + count, command->bytes ? command->bytes : &command->byte, command->count);
        count += command->count;
    }
    return count;
}

static inline esp_err_t is31sim_esp_run_job(struct is31sim_i2c_job job, uint64_t deadline)
{
    const esp_err_t codes[] = {ESP_OK, ESP_FAIL, ESP_FAIL, ESP_ERR_TIMEOUT};
    job.deadline = deadline;
    return codes[is31sim_platform_i2c_run(&job)];
}

static inline esp_err_t i2c_master_cmd_begin(i2c_port_t number, i2c_cmd_handle_t handle, TickType_t ticks)
{
    const struct is31sim_i2c_port *port = is31sim_esp_port(number);
    const struct is31sim_esp_link *link = (const struct is31sim_esp_link *)handle;
    if (!port || !link) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_ARG, "i2c_master_cmd_begin needs a port and a command link");
    }
    if (port->state != IS31SIM_ESP_LINK_DRIVER || port->hertz == 0) {
        return is31sim_esp_refuse(ESP_ERR_INVALID_STATE,
                                  "nothing is sent before i2c_param_config and i2c_driver_install");
    }
    if (!is31sim_esp_is_in_order(link)) {
        return is31sim_esp_refuse(
            ESP_ERR_TIMEOUT,
            "a command link needs a start, an address byte whose bit 0 agrees with what follows, and a stop");
    }
    const uint64_t deadline = is31sim_esp_time_after(ticks);
    uint8_t joined[512];
    const size_t count = is31sim_esp_join_writes(link, joined, sizeof joined);
    if (count > 1) {
        return is31sim_esp_run_job(is31sim_platform_i2c_job(port->hertz, joined[0] >> 1U, 0, joined + 1, count - 1),
                                   deadline);
    }
    esp_err_t code = ESP_OK;
    uint32_t address = 0;
    for (size_t i = 0; i < link->count && code == ESP_OK; i++) {
        const bool follows_start = link->commands[i].action == IS31SIM_ESP_START;
        i += follows_start;
        const struct is31sim_i2c_job job = is31sim_esp_job(&link->commands[i], follows_start, port->hertz, address);
        address = job.address;
        code = is31sim_esp_run_job(job, deadline);
    }
    return code;
}

/* ---- Whole transfers, with 7-bit addresses ---- */

/* A buffer that is NULL is left out. */
static inline esp_err_t is31sim_esp_transfer(i2c_port_t number, uint8_t address, const uint8_t *sent, size_t sent_count,
                                             uint8_t *bytes, size_t count, TickType_t ticks)
{
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    if (sent) {
        i2c_master_start(link);
        i2c_master_write_byte(link, (uint8_t)(address << 1 | I2C_MASTER_WRITE), true);
        i2c_master_write(link, sent, sent_count, true);
    }
    if (bytes) {
        i2c_master_start(link);
        i2c_master_write_byte(link, (uint8_t)(address << 1 | I2C_MASTER_READ), true);
        i2c_master_read(link, bytes, count, I2C_MASTER_LAST_NACK);
    }
    i2c_master_stop(link);
    const esp_err_t code = i2c_master_cmd_begin(number, link, ticks);
    i2c_cmd_link_delete(link);
    return code;
}

static inline esp_err_t i2c_master_write_to_device(i2c_port_t number, uint8_t address, const uint8_t *sent,
                                                   size_t count, TickType_t ticks)
{
    return sent ? is31sim_esp_transfer(number, address, sent, count, NULL, 0, ticks) : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t i2c_master_read_from_device(i2c_port_t number, uint8_t address, uint8_t *bytes, size_t count,
                                                    TickType_t ticks)
{
    return bytes && count > 0 ? is31sim_esp_transfer(number, address, NULL, 0, bytes, count, ticks)
                              : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t i2c_master_write_read_device(i2c_port_t number, uint8_t address, const uint8_t *sent,
                                                     size_t sent_count, uint8_t *bytes, size_t count, TickType_t ticks)
{
    return sent && bytes && count > 0 ? is31sim_esp_transfer(number, address, sent, sent_count, bytes, count, ticks)
                                      : ESP_ERR_INVALID_ARG;
}

#endif
