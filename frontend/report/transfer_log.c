#include "frontend/report/transfer_log.h"

#include <string.h>

#define LONGEST_UNFOLDED_RUN 4
#define VALUES_SHOWN 12

#define SAY(log, ...) text_append((log)->line.text, sizeof(log)->line.text, __VA_ARGS__)

static void end_line(struct transfer_log *log)
{
    log->take(log->context, &log->line);
    log->line.opens_transfer = false;
    log->line.head[0] = '\0';
    log->line.text[0] = '\0';
}

void describe_register_address(const struct chip_type *type, uint8_t page, uint8_t reg, char *text, size_t size)
{
    const struct register_range *range = register_find(&type->registers, page, reg);
    const struct register_page *known = register_page_find(&type->registers, page);
    if (range ? range->page != PAGE_COMMON : page != PAGE_COMMON) {
        text_append(text, size, "page %X ", page);
        if (!known || !range || strcmp(known->name, range->name) != 0) {
            text_append(text, size, "(%s) ", known ? known->name : "reserved");
        }
    }
    text_append(text, size, "%02Xh", reg);
}

static void say_register_name(struct transfer_log *log, const struct register_range *range)
{
    SAY(log, " %s", range ? range->name : "(no register)");
    if (range && !(range->access & (log->is_read ? ACCESS_READ : ACCESS_WRITE))) {
        SAY(log, log->is_read ? " (write-only)" : " (read-only)");
    }
}

/* The first and last LED that some of the run's bytes belong to. */
static void say_leds(struct transfer_log *log, size_t from, size_t to)
{
    const struct chip_type *type = log->chip->type;
    int first = -1;
    int last = -1;
    for (size_t i = from; i <= to; i++) {
        uint16_t channels[REGISTER_MAX_CHANNELS];
        const size_t count = type->register_channels(type, log->run.page, log->run.regs[i], channels);
        if (count) {
            first = first < 0 ? channels[0] : first;
            last = channels[count - 1];
        }
    }
    if (first >= 0) {
        SAY(log, " of %s", log->chip->channels[first].name);
    } else if (log->run.range->gap_columns) {
        SAY(log, " of no LED");
    }
    if (last != first) {
        SAY(log, " to %s", log->chip->channels[last].name);
    }
}

static size_t count_repeats(const struct byte_run *run, size_t from)
{
    size_t to = from + 1;
    while (to < run->length && run->values[to] == run->values[from]) {
        to++;
    }
    return to - from;
}

/* As a trace writes them: "00*24 FF 80". */
static void say_values(struct transfer_log *log)
{
    const struct byte_run *run = &log->run;
    for (size_t i = 0, shown = 0; i < run->length; shown++) {
        if (shown == VALUES_SHOWN) {
            SAY(log, " ...");
            return;
        }
        const size_t repeats = count_repeats(run, i);
        SAY(log, " %02X", run->values[i]);
        if (repeats > 2) {
            SAY(log, "*%zu", repeats);
        }
        i += repeats > 2 ? repeats : 1;
    }
}

/* One byte, or all of the run's. */
static void write_register_line(struct transfer_log *log, size_t from, size_t to)
{
    const struct byte_run *run = &log->run;
    describe_register_address(log->chip->type, run->page, run->regs[from], log->line.text, sizeof log->line.text);
    if (to > from) {
        SAY(log, "-%02Xh", run->regs[to]);
    }
    say_register_name(log, run->range);
    if (run->range) {
        say_leds(log, from, to);
    }
    if (to > from) {
        SAY(log, ", %zu bytes:", run->length);
        say_values(log);
    } else {
        SAY(log, " = %02Xh", run->values[from]);
    }
    if (run->range && run->range->fields && count_repeats(run, from) > to - from) {
        SAY(log, "  ");
        register_describe(run->range, run->values[from], log->line.text, sizeof log->line.text);
    }
    end_line(log);
}

static void end_run(struct transfer_log *log)
{
    static const char *const fates[] = {
        [FATE_FOREIGN] = "another device",
        [FATE_NACKED] = "not acknowledged, so lost",
        [FATE_DROPPED] = "the chip is not listening, so lost",
    };
    struct byte_run *run = &log->run;
    if (run->length && run->fate != FATE_REGISTER) {
        SAY(log, "%s:", fates[run->fate]);
        say_values(log);
        end_line(log);
    } else if (run->length > LONGEST_UNFOLDED_RUN && !log->shows_every_byte) {
        write_register_line(log, 0, run->length - 1);
    } else {
        for (size_t i = 0; i < run->length; i++) {
            write_register_line(log, i, i);
        }
    }
    run->length = 0;
}

/* A register address that no data followed. */
static void write_pointer_line(struct transfer_log *log)
{
    if (!log->has_pointer) {
        return;
    }
    const struct chip_type *type = log->chip->type;
    const struct register_range *range = register_find(&type->registers, log->pointer.page, log->pointer.reg);
    SAY(log, "points at ");
    describe_register_address(type, log->pointer.page, log->pointer.reg, log->line.text, sizeof log->line.text);
    SAY(log, " %s", range ? range->name : "(no register)");
    end_line(log);
    log->has_pointer = false;
}

static void end_message(struct transfer_log *log)
{
    end_run(log);
    write_pointer_line(log);
    if (log->line.head[0]) {
        SAY(log, log->chip ? "probe" : "probe of another device");
        end_line(log);
    }
}

static void take_address(struct transfer_log *log, const struct sim *sim, const struct bus_symbol *symbol)
{
    const uint8_t address = symbol->value >> 1;
    const int chip = board_chip_at(sim_board(sim), address);
    log->chip = chip < 0 ? NULL : &sim_board(sim)->chips[chip];
    log->is_read = symbol->value & 1U;
    text_append(log->line.head, sizeof log->line.head, "%c %02X", log->is_read ? 'R' : 'W', address);
    if (!symbol->acknowledged) {
        SAY(log, "address not acknowledged");
        end_line(log);
    }
}

static enum byte_fate fate_of(const struct transfer_log *log, const struct sim *sim, const struct bus_symbol *symbol)
{
    if (symbol->chip >= 0 && sim_bus_is_selected(sim)) {
        return FATE_REGISTER;
    }
    if (!log->is_read && !symbol->acknowledged && (!log->chip || sim_bus_is_selected(sim))) {
        return FATE_NACKED;
    }
    return log->chip ? FATE_DROPPED : FATE_FOREIGN;
}

static void take_byte(struct transfer_log *log, const struct sim *sim, const struct bus_symbol *symbol)
{
    struct byte_run *run = &log->run;
    const enum byte_fate fate = fate_of(log, sim, symbol);
    const struct chip_cursor cursor = fate == FATE_REGISTER ? symbol->cursor : (struct chip_cursor){0};
    if (cursor.awaits_pointer && !log->is_read) {
        end_run(log);
        log->has_pointer = true;
        log->pointer = (struct chip_cursor){.page = cursor.page, .reg = symbol->value};
        return;
    }
    const struct register_range *range = NULL;
    if (fate == FATE_REGISTER) {
        range = register_find(&log->chip->type->registers, cursor.page, cursor.reg);
        log->has_pointer = false;
    }
    write_pointer_line(log);
    const size_t capacity = log->shows_every_byte ? VALUES_SHOWN : LOG_RUN_CAPACITY;
    if (fate != run->fate || cursor.page != run->page || range != run->range || run->length == capacity) {
        end_run(log);
    }
    run->fate = fate;
    run->page = cursor.page;
    run->range = range;
    run->regs[run->length] = cursor.reg;
    run->values[run->length++] = symbol->value;
}

static void take_symbol(struct observer *observer, const struct sim *sim, const struct bus_symbol *symbol)
{
    struct transfer_log *log = observer->context;
    if (symbol->kind == SYMBOL_ADDRESS) {
        take_address(log, sim, symbol);
    } else if (symbol->kind == SYMBOL_WRITE || symbol->kind == SYMBOL_READ) {
        take_byte(log, sim, symbol);
    } else {
        end_message(log);
        log->line.time = symbol->start;
        log->line.opens_transfer = symbol->kind == SYMBOL_START;
    }
}

void transfer_log_init(struct transfer_log *log, void (*take)(void *context, const struct log_line *line),
                       void *context)
{
    *log = (struct transfer_log){
        .observer = {.context = log, .wake_at = TIME_NEVER, .symbol = take_symbol},
        .take = take,
        .context = context,
    };
}
