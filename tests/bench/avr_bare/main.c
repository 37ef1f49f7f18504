/* The yardstick for `is31sim run`: an ELF file on an ATmega328P in simavr alone, for a number of simulated seconds.
 * Its own TWI talks to a part that only acknowledges. */
#include <avr_twi.h>
#include <avr_uart.h>
#include <sim_elf.h>
#include <stdlib.h>

#define HERTZ 16000000

static unsigned long stops;

static void acknowledge(avr_irq_t *irq, uint32_t value, void *input)
{
    (void)irq;
    const avr_twi_msg_irq_t message = {.u.v = value};
    stops += (message.u.twi.msg & TWI_COND_STOP) != 0;
    if (message.u.twi.msg & (TWI_COND_START | TWI_COND_WRITE)) {
        avr_raise_irq(input, avr_twi_irq_msg(TWI_COND_ACK, message.u.twi.addr, 1));
    }
}

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    static avr_t *avr;
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) {
        return EXIT_FAILURE;
    }
    avr = avr_make_mcu_by_name("atmega328p");
    (void)avr_init(avr);
    firmware.frequency = HERTZ;
    avr_load_firmware(avr, &firmware);
    uint32_t no_echo_or_sleep = 0;
    (void)avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_echo_or_sleep);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), acknowledge,
                            avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT));
    const unsigned long seconds = strtoul(argv[2], NULL, 10);
    while (avr->cycle < seconds * HERTZ && avr_run(avr) == cpu_Running) {
    }
    /* A firmware that was stuck would make a false yardstick. */
    return avr->state == cpu_Running && stops > 5000 * seconds ? EXIT_SUCCESS : EXIT_FAILURE;
}
