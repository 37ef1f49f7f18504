#include "frontend/live/exec/device/smbus.h"

#include "frontend/live/exec/device/controller.h"
#include "frontend/live/exec/device/user_memory.h"

#include <endian.h>
#include <errno.h>
#include <string.h>

/* A command is a write, a read, or a write and then a read. */
struct exchange {
    uint32_t size; /* I2C_SMBUS_QUICK and so on */
    bool sends_data;
    bool takes_data;
    union i2c_smbus_data data;
    struct i2c_msg messages[2];
    size_t message_count;
    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3]; /* with the command, a count and the PEC */
    uint8_t in[I2C_SMBUS_BLOCK_MAX + 2];
};

static bool has_word(const struct exchange *exchange)
{
    return exchange->size == I2C_SMBUS_WORD_DATA || exchange->size == I2C_SMBUS_PROC_CALL;
}

static bool has_count_on_wire(const struct exchange *exchange)
{
    return exchange->size == I2C_SMBUS_BLOCK_DATA || exchange->size == I2C_SMBUS_BLOCK_PROC_CALL;
}

static bool has_block(const struct exchange *exchange)
{
    return has_count_on_wire(exchange) || exchange->size == I2C_SMBUS_I2C_BLOCK_DATA;
}

/* How much of the program's union is touched. */
static size_t data_size(const struct exchange *exchange)
{
    return has_block(exchange) ? sizeof exchange->data.block : 1U + has_word(exchange);
}

/* Where the data on the wire is kept in the union, once a word is in the wire's order. */
static uint8_t *payload(struct exchange *exchange)
{
    return exchange->data.block + (exchange->size == I2C_SMBUS_I2C_BLOCK_DATA);
}

static uint16_t payload_length(const struct exchange *exchange)
{
    return (uint16_t)(has_block(exchange) ? exchange->data.block[0] + (size_t)has_count_on_wire(exchange)
                                          : data_size(exchange));
}

static int take_request(struct exchange *exchange, pid_t caller, const struct i2c_smbus_ioctl_data *request)
{
    if (request->size > I2C_SMBUS_I2C_BLOCK_DATA || request->read_write > I2C_SMBUS_READ) {
        return -EINVAL;
    }
    const bool is_read = request->read_write == I2C_SMBUS_READ;
    const bool is_call = request->size == I2C_SMBUS_PROC_CALL || request->size == I2C_SMBUS_BLOCK_PROC_CALL;
    const bool is_old_block = request->size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    exchange->size = is_old_block ? I2C_SMBUS_I2C_BLOCK_DATA : request->size;
    exchange->sends_data = is_call || (!is_read && request->size > I2C_SMBUS_BYTE);
    exchange->takes_data = is_call || (is_read && request->size != I2C_SMBUS_QUICK);
    if ((exchange->sends_data || exchange->takes_data) && !request->data) {
        return -EINVAL;
    }
    if ((exchange->sends_data || request->size == I2C_SMBUS_I2C_BLOCK_DATA) &&
        !copy_from_user(caller, &exchange->data, request->data, data_size(exchange))) {
        return -EFAULT;
    }
    if (is_old_block && is_read) {
        exchange->data.block[0] = I2C_SMBUS_BLOCK_MAX;
    }
    if (has_word(exchange)) {
        exchange->data.word = htole16(exchange->data.word);
    }
    return has_block(exchange) && exchange->data.block[0] > I2C_SMBUS_BLOCK_MAX ? -EINVAL : 0;
}

static void make_messages(struct exchange *exchange, const struct i2c_target *target,
                          const struct i2c_smbus_ioctl_data *request)
{
    const bool is_bare_read = exchange->size <= I2C_SMBUS_BYTE && request->read_write == I2C_SMBUS_READ;
    const uint16_t length = exchange->size == I2C_SMBUS_QUICK ? 0 : payload_length(exchange);
    if (!is_bare_read) {
        struct i2c_msg write = {target->address, target->flags, exchange->size != I2C_SMBUS_QUICK, exchange->out};
        exchange->out[0] = request->command;
        if (exchange->sends_data) {
            memcpy(exchange->out + 1, payload(exchange), length);
            write.len = (uint16_t)(1 + length);
        }
        exchange->messages[exchange->message_count++] = write;
    }
    if (is_bare_read || exchange->takes_data) {
        struct i2c_msg read = {target->address, target->flags | I2C_M_RD, length, exchange->in};
        if (has_count_on_wire(exchange)) {
            read.flags |= I2C_M_RECV_LEN;
            read.len = 1;
        }
        exchange->messages[exchange->message_count++] = read;
    }
}

/* CRC-8, with the polynomial x^8 + x^2 + x + 1. */
static uint8_t add_to_pec(uint8_t pec, uint8_t byte)
{
    pec ^= byte;
    for (int bit = 0; bit < 8; bit++) {
        pec = (uint8_t)(pec << 1 ^ (pec & 0x80 ? 0x07 : 0));
    }
    return pec;
}

/* Of every byte on the wire. It is 0 if they end in their own PEC. */
static uint8_t pec_of(const struct exchange *exchange)
{
    uint8_t pec = 0;
    for (size_t m = 0; m < exchange->message_count; m++) {
        const struct i2c_msg *message = &exchange->messages[m];
        pec = add_to_pec(pec, (uint8_t)(message->addr << 1 | (message->flags & I2C_M_RD)));
        for (size_t i = 0; i < message->len; i++) {
            pec = add_to_pec(pec, message->buf[i]);
        }
    }
    return pec;
}

int smbus_transfer(struct shared_state *run, pid_t caller, const struct i2c_target *target,
                   const struct i2c_smbus_ioctl_data *request)
{
    struct exchange exchange = {0};
    int problem = take_request(&exchange, caller, request);
    if (problem) {
        return problem;
    }
    make_messages(&exchange, target, request);
    struct i2c_msg *last = &exchange.messages[exchange.message_count - 1];
    const bool has_pec =
        target->uses_pec && exchange.size != I2C_SMBUS_QUICK && exchange.size != I2C_SMBUS_I2C_BLOCK_DATA;
    if (has_pec) {
        last->buf[last->len] = pec_of(&exchange);
        last->len++;
    }
    problem = controller_transfer(run, exchange.messages, exchange.message_count);
    if (problem || !exchange.takes_data) {
        return problem;
    }
    if (has_pec && pec_of(&exchange) != 0) {
        return -EBADMSG;
    }
    memcpy(payload(&exchange), exchange.in, last->len - (size_t)has_pec);
    if (has_word(&exchange)) {
        exchange.data.word = le16toh(exchange.data.word);
    }
    return copy_to_user(caller, request->data, &exchange.data, data_size(&exchange)) ? 0 : -EFAULT;
}
