/* An ATmega328P or 32U4, with SDB on PD4 and INTB on PB0. */
#include "avr.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#ifndef UDR0
#define UDR0 UDR1
#define UBRR0 UBRR1
#define UCSR0A UCSR1A
#define UCSR0B UCSR1B
#define UDRE0 UDRE1
#define TXEN0 TXEN1
#endif

static volatile bool has_intb_fallen;

ISR(PCINT0_vect)
{
    has_intb_fallen |= bit_is_clear(PINB, PB0);
}

/* As LUFA does, which sets up all seven endpoints. */
static void start_usb(void)
{
#ifdef USBCON
    PLLCSR = _BV(PINDIV) | _BV(PLLE);
    loop_until_bit_is_set(PLLCSR, PLOCK);
    USBCON = _BV(USBE) | _BV(OTGPADE);
    for (uint8_t endpoint = 0; endpoint < 7; endpoint++) {
        UENUM = endpoint;
        UECONX = 0;
    }
    UDCON = 0;
#endif
}

void board_init(void)
{
    start_usb();
    UBRR0 = 0;
    UCSR0B = _BV(TXEN0);
    DDRD = _BV(PD4);
    PORTB = _BV(PB0); /* a pull-up, which must not hide a low INTB */
    PCMSK0 = _BV(PCINT0);
    PCICR = _BV(PCIE0);
    i2c_init();
    sei();
}

void board_set_sdb(bool is_high)
{
    PORTD = is_high ? PORTD | _BV(PD4) : PORTD & ~_BV(PD4);
}

void board_await_intb(void)
{
    sleep_enable();
    cli();
    while (!has_intb_fallen) {
        sei();
        sleep_cpu();
        cli();
    }
    has_intb_fallen = false;
    sei();
}

void board_put(char character)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = character;
}
