#include "sim/wire/synthesis.h"

#include "sim/wire/decoder.h"

/* Places within a bit, in hundredths. The tightest limits are tLOW and tBUF (52 at 400 kHz), tHIGH (28 at 400 kHz), and
 * the setup and hold times of START and STOP (26 at 1 MHz). */
enum {
    START_ENDS = 7, /* in the address's first bit */
    DATA_CHANGES = 25,
    RESTART_CLOCK_RISES = 53,
    CLOCK_RISES = 60,
    START_FALLS = 60,
    RESTART_FALLS = 80,
    BIT_ENDS = 100,
};

struct edge_list {
    const struct bus_symbol *symbol;
    uint64_t length; /* of the symbol, in hundredths of a bit */
    struct bus_edge *edges;
    size_t count;
};

static void add(struct edge_list *list, uint64_t place, enum bus_line line, bool is_high)
{
    const struct bus_symbol *symbol = list->symbol;
    const sim_time time = symbol->start + scale_nearest(symbol->end - symbol->start, place, list->length);
    list->edges[list->count++] = (struct bus_edge){time, line, is_high};
}

static void add_byte(struct edge_list *list)
{
    const unsigned bits = (unsigned)list->symbol->value << 1 | (list->symbol->acknowledged ? 0U : 1U);
    list->length = BITS_PER_BYTE * BIT_ENDS;
    if (list->symbol->kind == SYMBOL_ADDRESS) {
        add(list, START_ENDS, LINE_SCL, false);
    }
    for (unsigned bit = 0; bit < BITS_PER_BYTE; bit++) {
        add(list, bit * BIT_ENDS + DATA_CHANGES, LINE_SDA, bits >> (BITS_PER_BYTE - 1 - bit) & 1U);
        add(list, bit * BIT_ENDS + CLOCK_RISES, LINE_SCL, true);
        add(list, bit * BIT_ENDS + BIT_ENDS, LINE_SCL, false);
    }
}

size_t bus_symbol_edges(const struct bus_symbol *symbol, struct bus_edge edges[SYMBOL_MAX_EDGES])
{
    struct edge_list list = {symbol, BIT_ENDS, edges, 0};
    switch (symbol->kind) {
    case SYMBOL_START:
        add(&list, START_FALLS, LINE_SDA, false);
        break;
    case SYMBOL_RESTART:
        add(&list, DATA_CHANGES, LINE_SDA, true);
        add(&list, RESTART_CLOCK_RISES, LINE_SCL, true);
        add(&list, RESTART_FALLS, LINE_SDA, false);
        break;
    case SYMBOL_STOP:
        add(&list, DATA_CHANGES, LINE_SDA, false);
        add(&list, CLOCK_RISES, LINE_SCL, true);
        add(&list, BIT_ENDS, LINE_SDA, true);
        break;
    case SYMBOL_ADDRESS:
    case SYMBOL_WRITE:
    case SYMBOL_READ:
        add_byte(&list);
        break;
    }
    return list.count;
}
