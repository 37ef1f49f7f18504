/* The register file: each byte's value, and the input that last wrote it. */
#include "chips/core/core_internal.h"

#include <string.h>

/* A hash and not a sequence, so that a byte's noise does not depend on the table's order. */
static uint8_t noise_byte(const struct chip *chip, struct power_on fill, unsigned page, unsigned reg)
{
    if (fill.fill != POWER_ON_RANDOM) {
        return fill.fill == POWER_ON_ONES ? 0xFF : 0;
    }
    uint64_t mix = (uint64_t)fill.seed << 32 | (unsigned)chip->setup->address << 16 | page << 8 | reg;
    for (int round = 0; round < 3; round++) {
        mix = (mix ^ mix >> 29) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    }
    return (uint8_t)(mix >> 56);
}

void memory_power_on(const struct chip *chip, struct power_on fill)
{
    const struct register_table *table = &chip->type->registers;
    for (const struct register_page *page = table->pages; page < table->pages + table->page_count; page++) {
        struct memory_page *memory = memory_of(chip, page->number);
        memset(memory, 0, sizeof *memory);
        for (size_t reg = 0; reg < COUNT_OF(memory->times); reg++) {
            memory->times[reg] = TIME_NEVER;
        }
    }
    core_of(chip)->audit.noisy_bytes = 0;
    for (const struct register_range *range = table->ranges; range < table->ranges + table->range_count; range++) {
        for (unsigned page = range->page; page <= later(range->page, range->last_page); page++) {
            for (unsigned reg = range->first; reg <= range->last; reg++) {
                registers_of(chip, (uint8_t)page)[reg] =
                    range->undefined_at_power_on ? noise_byte(chip, fill, page, reg) : range->reset_value;
                memory_of(chip, (uint8_t)page)->noise[reg] = range->undefined_at_power_on;
                core_of(chip)->audit.noisy_bytes += range->undefined_at_power_on;
            }
        }
    }
}

void memory_define_noise(const struct chip *chip, struct stamp at)
{
    audit_setting_changed(chip);
    core_of(chip)->audit.noisy_bytes = 0;
    const struct register_table *table = &chip->type->registers;
    for (const struct register_page *page = table->pages; page < table->pages + table->page_count; page++) {
        struct memory_page *memory = memory_of(chip, page->number);
        for (size_t reg = 0; reg < COUNT_OF(memory->noise); reg++) {
            if (memory->noise[reg]) {
                memory->noise[reg] = 0;
                memory->times[reg] = at.time;
                memory->lines[reg] = at.line;
            }
        }
    }
}

/* Replacing noise is a change, even by the same value. */
static uint32_t count_unchanged(const struct memory_page *memory, uint8_t first, const uint8_t *bytes, uint32_t count)
{
    const uint8_t *values = memory->values + first;
    const uint8_t *noise = memory->noise + first;
    uint16_t unchanged = 0;
    for (uint32_t i = 0; i < count; i++) {
        unchanged = (uint16_t)(unchanged + (((values[i] ^ bytes[i]) | noise[i]) == 0));
    }
    return unchanged;
}

/* A picture update is a run of changes that ends when the bus idles or the driver comes back to a register. */
static void count_picture_update(struct chip_core *core, sim_time last_written, bool has_changed)
{
    struct chip_history *history = &core->history;
    if (core->message.data_count == 0 && last_written != TIME_NEVER && last_written >= history->update_started) {
        history->update_started = TIME_NEVER;
    }
    if (has_changed && history->update_started == TIME_NEVER) {
        history->update_started = core->message.stamp.time;
        history->picture_updates++;
    }
}

static inline void store(const struct chip *chip, const struct register_range *range, const uint8_t *bytes,
                         uint32_t count)
{
    struct chip_core *core = core_of(chip);
    const uint8_t page = page_holding(chip, range);
    struct memory_page *memory = memory_of(chip, page);
    const uint8_t first = core->pointer;
    const struct stamp stamp = core->message.stamp;

    /* A register with no fields is a command, which is not meant to hold anything. */
    if (range->role != ROLE_CONTROL || range->fields) {
        const uint32_t unchanged = count_unchanged(memory, first, bytes, count);
        core->history.stored_bytes += count;
        core->history.unchanged_bytes += unchanged;
        count_picture_update(core, memory->times[first], unchanged < count);
    }
    for (uint32_t i = 0; range->undefined_at_power_on && core->audit.noisy_bytes > 0 && i < count; i++) {
        core->audit.noisy_bytes -= memory->noise[first + i];
    }
    memcpy(memory->values + first, bytes, count);
    memset(memory->noise + first, 0, count);
    uint32_t *lines = memory->lines + first;
    sim_time *times = memory->times + first;
    for (uint32_t i = 0; i < count; i++) {
        lines[i] = stamp.line;
        times[i] = stamp.time;
    }
}

void memory_store(const struct chip *chip, const struct register_range *range, const uint8_t *bytes, uint32_t count)
{
    /* Given a constant count, the compiler drops the loops and library calls, which cost more than one byte's work. */
    if (count == 1) {
        store(chip, range, bytes, 1);
    } else {
        store(chip, range, bytes, count);
    }
}

void core_undo_write(const struct chip *chip, const struct register_write *write)
{
    struct memory_page *memory = memory_of(chip, write->page);
    memory->values[write->reg] = write->old_value;
    memory->lines[write->reg] = write->old_stamp.line;
    memory->times[write->reg] = write->old_stamp.time;
}

struct register_byte memory_peek(const struct chip *chip, uint8_t page, uint8_t reg)
{
    const struct register_range *range = register_find(&chip->type->registers, page, reg);
    if (!range) {
        return (struct register_byte){.written = NO_STAMP};
    }
    const uint8_t holder = range->page == PAGE_COMMON ? PAGE_COMMON : page;
    return (struct register_byte){registers_of(chip, holder)[reg], memory_of(chip, holder)->noise[reg],
                                  stamp_of(chip, holder, reg)};
}

bool next_brightness(const struct chip *chip, struct brightness_walk *walk)
{
    const struct register_table *table = &chip->type->registers;
    const struct register_range *range = walk->range;
    if (range && walk->place.reg < range->last) {
        walk->place.reg++;
        return true;
    }
    if (range && walk->place.page < range->last_page) {
        walk->place = (struct place){(uint8_t)(walk->place.page + 1), range->first};
        return true;
    }
    for (range = range ? range + 1 : table->ranges; range < table->ranges + table->range_count; range++) {
        if (range->role == ROLE_BRIGHTNESS) {
            *walk = (struct brightness_walk){range, {range->page, range->first}};
            return true;
        }
    }
    return false;
}

bool was_sent(const struct chip *chip, struct place place)
{
    return was_written(chip, place.page, place.reg) && stamp_at(chip, place).time != core_of(chip)->last_reset.time;
}
