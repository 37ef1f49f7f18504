#include "frontend/live/emulators/avr/mcu.h"

#include "sim/units.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <avr_usb.h>
#include <avr_watchdog.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>

/* simavr makes a wild access even as it reports it. So each memory is as large as an instruction can address. */
#define DATA_SPACE 0x10000
#define FLASH_SPACE (0x1000000 + 0x1000)

#define OPCODE_LOOP_FOR_EVER 0xCFFF /* rjmp .-2 */
#define OPCODE_OUT 0xB800
#define OPCODE_OUT_MASK 0xF800

/* simavr's list of its processors, which ends in NULL. No header declares it. */
extern avr_kind_t *avr_kind[];

/* simavr tells why it stopped only through its one global logger. */
static const char *crash_cause;

static void note_crash(avr_t *avr, const int level, const char *format, va_list arguments)
{
    static const struct {
        const char *logged;
        const char *cause;
    } causes[] = {
        {"Invalid Opcode", "met an invalid instruction"},
        {"Invalid write", "wrote beyond the end of RAM"},
        {"Invalid read", "read beyond the end of RAM"},
    };
    (void)arguments;
    for (size_t i = 0; avr && level == LOG_ERROR && i < COUNT_OF(causes); i++) {
        if (strstr(format, causes[i].logged)) {
            crash_cause = causes[i].cause;
            avr->state = cpu_Crashed;
        }
    }
}

/* The names of one processor, from 0 until NULL. simavr 1.6 crashes as it sets up the ATmega16M1, so that has none. */
static const char *name_of(const avr_kind_t *kind, size_t index)
{
    return index < COUNT_OF(kind->names) && strcmp(kind->names[0], "atmega16m1") != 0 ? kind->names[index] : NULL;
}

static const avr_kind_t *find_kind(const char *name)
{
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; name_of(*kind, i); i++) {
            if (text_equal_nocase(name_of(*kind, i), name)) {
                return *kind;
            }
        }
    }
    return NULL;
}

static void explain_unknown(const char *name, struct error *error)
{
    error_set(error, "simavr cannot run the processor '%.40s'. --mcu takes:", name);
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; name_of(*kind, i); i++) {
            text_append(error->text, sizeof error->text, " %s", name_of(*kind, i));
        }
    }
}

static const avr_kind_t *choose_kind(const char *name, const char *linked_for, struct error *error)
{
    if (!name && !*linked_for) {
        error_set(error, "the image does not name its processor: give --mcu, such as atmega328p or atmega32u4");
        return NULL;
    }
    const avr_kind_t *kind = find_kind(name ? name : linked_for);
    if (!kind) {
        explain_unknown(name ? name : linked_for, error);
        return NULL;
    }
    /* A variant that simavr lacks, such as the atmega32a, may run on the part that its name extends. */
    const avr_kind_t *own = find_kind(linked_for);
    if (name && *linked_for && (own ? own != kind : !text_after_nocase(linked_for, name))) {
        error_set(error, "the image was built for the %s, not the %.40s", linked_for, name);
        return NULL;
    }
    return kind;
}

static bool check_fit(const avr_t *avr, const struct firmware *firmware, struct error *error)
{
    /* A stack that was moved on purpose seldom starts where RAM usually ends. */
    const bool is_at_a_ram_end = (firmware->stack_top & 0xFF) == 0xFF || (firmware->stack_top & 0xFF) == 0x5F;
    if (firmware->stack_top > avr->ramend || (firmware->stack_top < avr->ramend && is_at_a_ram_end)) {
        return fail(error, "the image was built for another AVR: its RAM ends at 0x%04X, and the %s's at 0x%04X",
                    firmware->stack_top, avr->mmcu, avr->ramend);
    }
    if (firmware->flash_size > avr->flashend + 1) {
        return fail(error, "the image is too large: it needs %" PRIu32 " bytes of flash, and the %s has %" PRIu32,
                    firmware->flash_size, avr->mmcu, avr->flashend + 1);
    }
    if (firmware->eeprom_size > avr->e2end + 1) {
        return fail(error, "the image is too large: it needs %" PRIu32 " bytes of EEPROM, and the %s has %" PRIu32,
                    firmware->eeprom_size, avr->mmcu, avr->e2end + 1);
    }
    return true;
}

static bool enlarge(uint8_t **memory, size_t size, size_t new_size, struct error *error)
{
    uint8_t *larger = calloc(new_size, 1);
    if (!larger) {
        return fail(error, "out of memory");
    }
    memcpy(larger, *memory, size);
    free(*memory);
    *memory = larger;
    return true;
}

static void load(avr_t *avr, const struct firmware *firmware)
{
    memcpy(avr->flash, firmware->flash, firmware->flash_size);
    avr->codeend = firmware->flash_size;
    const avr_eeprom_t *eeprom = (avr_eeprom_t *)mcu_module(avr, "eeprom", NULL);
    if (eeprom) {
        memcpy(eeprom->eeprom, firmware->eeprom, firmware->eeprom_size);
    }
}

static void print_serial_byte(avr_irq_t *irq, uint32_t byte, void *context)
{
    (void)irq;
    (void)context;
    if (putchar((uint8_t)byte) == '\n') {
        (void)fflush(stdout);
    }
}

static void connect_serial_ports(const avr_t *avr)
{
    for (avr_io_t *uart = mcu_module(avr, "uart", NULL); uart; uart = mcu_module(avr, "uart", uart)) {
        ((avr_uart_t *)uart)->flags = 0; /* no coloured echo, and no real sleep when it is polled */
        avr_irq_register_notify(uart->irq + UART_IRQ_OUTPUT, print_serial_byte, NULL);
    }
}

/* simavr's USB has five endpoints where the ATmega32U4 has seven, and aborts on the others. Without it the firmware
 * sees a port that no host is plugged into. Its PLL, which the firmware waits for, lies elsewhere and stays. */
static void unplug_usb(avr_t *avr)
{
    enum { USBCON_TO_UEINT = 0xF4 - 0xD8 };
    const avr_usb_t *usb = (avr_usb_t *)mcu_module(avr, "usb", NULL);
    for (int offset = 0; usb && offset <= USBCON_TO_UEINT; offset++) {
        mcu_unhook(avr, (avr_io_addr_t)(usb->r_usbcon + offset));
    }
}

static void skip_real_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr;
    (void)cycles;
}

avr_t *mcu_create(const char *name, uint32_t hertz, const struct firmware *firmware, struct error *error)
{
    const avr_kind_t *kind = choose_kind(name, firmware->mcu, error);
    if (!kind) {
        return NULL;
    }
    avr_global_logger_set(note_crash);
    avr_t *avr = kind->make();
    if (!check_fit(avr, firmware, error)) {
        free(avr);
        return NULL;
    }
    /* For some processors simavr prints a remark here, which would pass for serial text. */
    (void)setvbuf(stdout, NULL, _IOFBF, 0);
    (void)avr_init(avr);
    __fpurge(stdout);
    if (!enlarge(&avr->data, avr->ramend + 1U, DATA_SPACE, error) ||
        !enlarge(&avr->flash, avr->flashend + 1, FLASH_SPACE, error)) {
        return NULL;
    }
    avr->frequency = hertz;
    avr->sleep = skip_real_sleep;
    load(avr, firmware);
    connect_serial_ports(avr);
    unplug_usb(avr);
    return avr;
}

static uint16_t next_opcode(const avr_t *avr)
{
    return (uint16_t)(avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8);
}

/* Between the two OUT instructions that set it, the stack pointer may hold anything. */
static bool has_stack_overflowed(const avr_t *avr)
{
    return (avr->data[R_SPL] | avr->data[R_SPH] << 8) < avr->ioend &&
           (next_opcode(avr) & OPCODE_OUT_MASK) != OPCODE_OUT;
}

static bool is_halted(const avr_t *avr)
{
    if (avr->state != cpu_Done && (avr->sreg[S_I] || next_opcode(avr) != OPCODE_LOOP_FOR_EVER)) {
        return false;
    }
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)mcu_module(avr, "watchdog", NULL);
    return !watchdog || !avr_regbit_get((avr_t *)avr, watchdog->wde);
}

static enum mcu_state crashed(const avr_t *avr, avr_flashaddr_t address, const char *cause, struct error *error)
{
    error_set(error, "the firmware crashed after %s, at address 0x%04" PRIX32 ": it %s",
              quantity_rounded(QUANTITY_TIME, mcu_now(avr)).text, address, cause);
    return MCU_CRASHED;
}

/* Being pending is its whole job: a sleeping processor skips only as far as the next timer. */
static avr_cycle_count_t end_sleep(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    (void)when;
    (void)context;
    return 0;
}

enum mcu_state mcu_run(avr_t *avr, sim_time until, struct error *error)
{
    const avr_cycle_count_t last = scale_up(until, avr->frequency, SECOND);
    mcu_call_at(avr, until, end_sleep, NULL);
    while (avr->cycle < last) {
        const avr_flashaddr_t from = avr->pc;
        const avr_cycle_count_t before = avr->cycle;
        avr->run(avr);
        if (avr->state == cpu_Crashed) {
            return crashed(avr, from, crash_cause ? crash_cause : "ran past the end of flash", error);
        }
        if (avr->state == cpu_Done) {
            if (is_halted(avr)) {
                return MCU_HALTED;
            }
            avr->state = cpu_Sleeping; /* until the watchdog bites */
            avr->cycle++;
        }
        if (avr->pc >= avr->codeend) {
            return crashed(avr, from, "jumped or ran to where the image has no code", error);
        }
        /* The watchdog's reset goes there too, but takes no cycle. */
        if (avr->pc == 0 && avr->cycle != before && from != 0) {
            return crashed(avr, from, "jumped to address 0, as after a null call or an interrupt with no handler",
                           error);
        }
        if (has_stack_overflowed(avr)) {
            return crashed(avr, from, "overflowed its stack", error);
        }
    }
    return is_halted(avr) ? MCU_HALTED : MCU_RUNNING;
}

sim_time mcu_time_of(const avr_t *avr, avr_cycle_count_t cycle)
{
    return scale_down(cycle, SECOND, avr->frequency);
}

sim_time mcu_now(const avr_t *avr)
{
    return mcu_time_of(avr, avr->cycle);
}

void mcu_call_at(avr_t *avr, sim_time time, avr_cycle_timer_t callback, void *context)
{
    const avr_cycle_count_t cycle = scale_up(time, avr->frequency, SECOND);
    avr_cycle_timer_register(avr, cycle > avr->cycle ? cycle - avr->cycle : 1, callback, context);
}

avr_io_t *mcu_module(const avr_t *avr, const char *kind, const avr_io_t *previous)
{
    avr_io_t *module = previous ? previous->next : avr->io_port;
    while (module && strcmp(module->kind, kind) != 0) {
        module = module->next;
    }
    return module;
}

void mcu_unhook(avr_t *avr, avr_io_addr_t address)
{
    avr->io[AVR_DATA_TO_IO(address)].r.c = NULL;
    avr->io[AVR_DATA_TO_IO(address)].r.param = NULL;
    avr->io[AVR_DATA_TO_IO(address)].w.c = NULL;
    avr->io[AVR_DATA_TO_IO(address)].w.param = NULL;
}
