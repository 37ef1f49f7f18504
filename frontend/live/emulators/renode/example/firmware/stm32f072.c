/* An STM32F072 at 8 MHz: I2C1 on PB8 and PB9, SDB on PB0, INTB on PA0, and USART1 on PA9. Names are from RM0091. */
#include "cortex_m.h"

#define RCC_AHBENR REGISTER(0x40021014)
#define RCC_APB2ENR REGISTER(0x40021018)
#define RCC_APB1ENR REGISTER(0x4002101C)
#define GPIOA_MODER REGISTER(0x48000000)
#define GPIOA_AFRH REGISTER(0x48000024)
#define GPIOB_MODER REGISTER(0x48000400)
#define GPIOB_OTYPER REGISTER(0x48000404)
#define GPIOB_BSRR REGISTER(0x48000418)
#define GPIOB_AFRH REGISTER(0x48000424)
#define EXTI_IMR REGISTER(0x40010400)
#define EXTI_FTSR REGISTER(0x4001040C)
#define EXTI_PR REGISTER(0x40010414)
#define USART_CR1 REGISTER(0x40013800)
#define USART_BRR REGISTER(0x4001380C)
#define USART_ISR REGISTER(0x4001381C)
#define USART_TDR REGISTER(0x40013828)
#define I2C_CR1 REGISTER(0x40005400)
#define I2C_CR2 REGISTER(0x40005404)
#define I2C_TIMINGR REGISTER(0x40005410)
#define I2C_ISR REGISTER(0x40005418)
#define I2C_ICR REGISTER(0x4000541C)
#define I2C_RXDR REGISTER(0x40005424)
#define I2C_TXDR REGISTER(0x40005428)

enum { EXTI0_1_IRQ = 5, USART_UE = 1 << 0, USART_TE = 1 << 3, USART_TXE = 1 << 7 };
enum { I2C_PE = 1 << 0, I2C_RD_WRN = 1 << 10, I2C_START = 1 << 13, I2C_NBYTES_SHIFT = 16, I2C_AUTOEND = 1 << 25 };
enum { I2C_TXIS = 1 << 1, I2C_RXNE = 1 << 2, I2C_NACKF = 1 << 4, I2C_STOPF = 1 << 5, I2C_TC = 1 << 6 };

static void on_exti0(void)
{
    EXTI_PR = 1;
    has_intb_fallen = true;
}

INTERRUPT_TABLE static const handler handlers[] = {[EXTI0_1_IRQ] = on_exti0};

void board_init(void)
{
    RCC_AHBENR = 1 << 18 | 1 << 17 | 1 << 4 | 1 << 2; /* ports B and A; the flash and RAM as after a reset */
    RCC_APB2ENR = 1 << 14;                            /* USART1 */
    RCC_APB1ENR = 1 << 21;                            /* I2C1 */
    GPIOA_AFRH = 0x10;
    GPIOA_MODER |= 2 << 18;
    GPIOB_AFRH = 0x11;
    GPIOB_OTYPER = 3 << 8;
    GPIOB_MODER = 2 << 18 | 2 << 16 | 1;
    USART_BRR = 8000000 / 115200;
    USART_CR1 = USART_TE | USART_UE;
    I2C_TIMINGR = 0x00310309; /* 400 kHz */
    I2C_CR1 = I2C_PE;
    EXTI_FTSR = 1;
    EXTI_IMR = 1;
    NVIC_ISER = 1 << EXTI0_1_IRQ;
}

void board_set_sdb(bool is_high)
{
    GPIOB_BSRR = is_high ? 1 : 1 << 16;
}

void board_put(char character)
{
    await_bits(&USART_ISR, USART_TXE);
    USART_TDR = (uint8_t)character;
}

/* `refusal` is what a NACK means at this point. */
static enum i2c_result await_flag(uint32_t flag, enum i2c_result refusal)
{
    const uint32_t flags = await_bits(&I2C_ISR, flag | I2C_NACKF);
    return flags == flag ? I2C_OK : flags ? refusal : I2C_TIMEOUT;
}

enum i2c_result i2c_transfer(uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in, uint8_t in_count)
{
    enum i2c_result result = I2C_OK;
    I2C_CR2 = address << 1 | out_count << I2C_NBYTES_SHIFT | I2C_START | (in_count ? 0 : I2C_AUTOEND);
    for (uint8_t i = 0; i < out_count && !(result = await_flag(I2C_TXIS, i ? I2C_DATA_NACK : I2C_ADDRESS_NACK)); i++) {
        I2C_TXDR = out[i];
    }
    if (!result && in_count && !(result = await_flag(I2C_TC, I2C_DATA_NACK))) {
        I2C_CR2 = address << 1 | in_count << I2C_NBYTES_SHIFT | I2C_START | I2C_RD_WRN | I2C_AUTOEND;
        for (uint8_t i = 0; i < in_count && !(result = await_flag(I2C_RXNE, I2C_ADDRESS_NACK)); i++) {
            in[i] = (uint8_t)I2C_RXDR;
        }
    }
    if (!result) {
        result = await_flag(I2C_STOPF, I2C_DATA_NACK);
    }
    await_bits(&I2C_ISR, I2C_STOPF);
    I2C_ICR = I2C_STOPF | I2C_NACKF;
    return result;
}
