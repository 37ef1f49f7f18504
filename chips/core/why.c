#include "chips/core/why.h"

#include "chips/core/core_internal.h"
#include "chips/core/supply.h"
#include "sim/units.h"

#include <stdarg.h>
#include <stdio.h>

static struct why_link *add_link(struct why_chain *chain, const char *name, struct stamp written, const char *value)
{
    struct why_link *link = &chain->links[chain->count++];
    *link = (struct why_link){.name = name, .page = NO_REGISTER, .reg = NO_REGISTER, .written = written};
    text_copy(link->value, sizeof link->value, value);
    return link;
}

struct why_link *why_register(const struct chip *chip, struct why_chain *chain, const char *name, struct place place,
                              const char *format, ...)
{
    const struct register_byte byte = memory_peek(chip, place.page, place.reg);
    struct why_link *link = add_link(chain, name, byte.written, "");
    link->page = place.page == PAGE_COMMON ? NO_REGISTER : place.page;
    link->reg = place.reg;
    link->is_undefined = byte.is_undefined;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(link->value, sizeof link->value, format, arguments);
    va_end(arguments);
    if (byte.written.time == TIME_NEVER && !byte.is_undefined && core_of(chip)->last_reset.time != TIME_NEVER) {
        link->written = core_of(chip)->last_reset;
        text_append(link->value, sizeof link->value, ", since the reset");
    }
    return link;
}

void why_blocks_if(struct why_link *link, bool blocks, const char *format, ...)
{
    if (blocks) {
        link->blocks = true;
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(link->fix, sizeof link->fix, format, arguments);
        va_end(arguments);
    }
}

static void append_place(struct why_link *link, struct place place)
{
    if (link->blocks) {
        text_append(link->fix, sizeof link->fix, " %02Xh", place.reg);
    }
    if (link->blocks && place.page != PAGE_COMMON) {
        text_append(link->fix, sizeof link->fix, " on page %X", place.page);
    }
}

struct why_link *why_byte(const struct chip *chip, struct why_chain *chain, const char *name, struct place place)
{
    const uint8_t value = value_at(chip, place);
    struct why_link *link = why_register(chip, chain, name, place, "%u/256", value);
    why_blocks_if(link, value == 0, "write a value above 0 to");
    append_place(link, place);
    return link;
}

void why_on_bit(const struct chip *chip, struct why_chain *chain, const char *name, struct place first, unsigned index)
{
    const bool is_on = bit_at(registers_of(chip, first.page) + first.reg, index);
    const struct place place = {first.page, (uint8_t)(first.reg + index / 8)};
    struct why_link *link = why_register(chip, chain, name, place, "D%u=%s", index % 8, is_on ? "1, on" : "0, off");
    why_blocks_if(link, !is_on, "set D%u of", index % 8);
    append_place(link, place);
}

void why_shutdown(const struct chip *chip, struct why_chain *chain, struct place place, const char *fix)
{
    const bool is_enabled = core_of(chip)->drive.is_enabled;
    why_blocks_if(why_register(chip, chain, "software shutdown", place, "%s", is_enabled ? "running" : "shut down"),
                  !is_enabled, "%s", fix);
}

static void explain_supply(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const uint64_t limit = supply_limit(chip, channel);
    if (limit != UINT64_MAX) {
        struct why_link *link = add_link(chain, "supply", NO_STAMP, "");
        text_append(link->value, sizeof link->value, "%s allows a peak of %s",
                    quantity_exact(QUANTITY_VOLTAGE, core_of(chip)->wiring.supply_mv).text,
                    quantity_rounded(QUANTITY_CURRENT, nanoamps_of(limit)).text);
        why_blocks_if(link, limit == 0, "raise the supply, or fit an LED with a lower forward voltage");
    }
}

void why_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    static const char *const faults[] = {[FAULT_NONE] = "none", [FAULT_OPEN] = "open", [FAULT_SHORT] = "shorted"};
    const struct chip_wiring *wiring = &core_of(chip)->wiring;
    chain->count = 0;
    why_blocks_if(add_link(chain, "SDB pin", wiring->sdb_driven, wiring->sdb_low ? "low" : "high"), wiring->sdb_low,
                  "drive SDB high");
    model_of(chip)->explain(chip, channel, chain);
    if (is_fitted(chip, channel)) {
        explain_supply(chip, channel, chain);
        const uint8_t fault = wiring->faults[channel];
        why_blocks_if(add_link(chain, "fault", wiring->faults_set[channel], faults[fault]), fault != FAULT_NONE,
                      "mend the LED (fault %s none)", chip->setup->channels[wiring->culprits[channel]].name);
    } else {
        why_blocks_if(add_link(chain, "board", NO_STAMP, "no LED is fitted here"), true,
                      "check the driver's map of LEDs against the board");
    }
}
