/* An STM32F4 as far as Renode needs it set up: I2C1, SDB on PB0, INTB on PA0, and USART1. Names are from RM0090. */
#include "cortex_m.h"

#define GPIOB_MODER REGISTER(0x40020400)
#define GPIOB_BSRR REGISTER(0x40020418)
#define EXTI_IMR REGISTER(0x40013C00)
#define EXTI_FTSR REGISTER(0x40013C0C)
#define EXTI_PR REGISTER(0x40013C14)
#define USART_DR REGISTER(0x40011004)
#define USART_CR1 REGISTER(0x4001100C)
#define I2C_CR1 REGISTER(0x40005400)
#define I2C_DR REGISTER(0x40005410)
#define I2C_SR1 REGISTER(0x40005414)
#define I2C_SR2 REGISTER(0x40005418)

enum { EXTI0_IRQ = 6, USART_TE = 1 << 3, USART_UE = 1 << 13 };
enum { I2C_PE = 1 << 0, I2C_START = 1 << 8, I2C_STOP = 1 << 9 };
enum { I2C_SB = 1 << 0, I2C_ADDR = 1 << 1, I2C_RXNE = 1 << 6, I2C_TXE = 1 << 7, I2C_AF = 1 << 10 };

static void on_exti0(void)
{
    EXTI_PR = 1;
    has_intb_fallen = true;
}

INTERRUPT_TABLE static const handler handlers[] = {[EXTI0_IRQ] = on_exti0};

void board_init(void)
{
    GPIOB_MODER |= 1;
    USART_CR1 = USART_TE | USART_UE;
    I2C_CR1 = I2C_PE;
    EXTI_FTSR = 1;
    EXTI_IMR = 1;
    NVIC_ISER = 1 << EXTI0_IRQ;
}

void board_set_sdb(bool is_high)
{
    GPIOB_BSRR = is_high ? 1 : 1 << 16;
}

void board_put(char character)
{
    USART_DR = (uint8_t)character;
}

static bool send_address(uint8_t byte)
{
    I2C_CR1 = I2C_PE | I2C_START;
    await_bits(&I2C_SR1, I2C_SB);
    I2C_DR = byte;
    const bool is_acknowledged = await_bits(&I2C_SR1, I2C_ADDR | I2C_AF) == I2C_ADDR;
    (void)I2C_SR2;
    return is_acknowledged;
}

/* It reads one byte at most, as Renode's model of this controller does. */
enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    bool is_acknowledged = send_address(address << 1);
    for (uint8_t i = 0; is_acknowledged && i < out_count; i++) {
        I2C_DR = out[i];
        await_bits(&I2C_SR1, I2C_TXE);
    }
    is_acknowledged = is_acknowledged && (!in_count || send_address(address << 1 | 1));
    I2C_CR1 = I2C_PE | I2C_STOP;
    if (is_acknowledged && in_count && await_bits(&I2C_SR1, I2C_RXNE)) {
        *in = (uint8_t)I2C_DR;
    }
    return is_acknowledged ? I2C_OK : I2C_ADDRESS_NACK;
}
