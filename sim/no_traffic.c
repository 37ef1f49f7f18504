/* A chip that was never addressed: where the traffic went instead, and the likely cause. */
#include "sim/internal.h"

#define ADDRESSES_LISTED 12
#define PAGE_SELECT 0xFD /* on every chip that has pages; FEh is its lock */

void bus_note_foreign_write(struct sim *sim, uint8_t address, const uint8_t *bytes, uint32_t length)
{
    struct foreign_writes *writes = &sim->state.bus.foreign_writes[address % ADDRESS_COUNT];
    if (length >= 2 && writes->count < FOREIGN_WRITES_KEPT) {
        writes->registers[writes->count] = bytes[0];
        writes->values[writes->count++] = bytes[1];
    }
}

/* Whether each write starts at a register of that type, and they show more than chance would. */
static bool fits_registers(const struct chip_type *type, const struct foreign_writes *writes)
{
    const struct register_table *table = &type->registers;
    const bool has_pages = table->page_count > 1;
    bool is_telling = !has_pages && writes->count > 1;
    uint8_t page = has_pages ? 0 : PAGE_COMMON;
    for (size_t i = 0; i < writes->count; i++) {
        const struct register_range *range = register_find(table, page, writes->registers[i]);
        page = has_pages && writes->registers[i] == PAGE_SELECT ? writes->values[i] : page;
        is_telling |= has_pages && writes->registers[i] >= PAGE_SELECT;
        if (!range || !(range->access & ACCESS_WRITE) || !register_page_find(table, page)) {
            return false;
        }
    }
    return is_telling;
}

static bool is_foreign(const struct sim *sim, unsigned address)
{
    return sim->state.bus.address_uses[address] != ADDRESS_UNSEEN && sim->chip_at[address] == NO_CHIP;
}

/* Names the other types that the traffic to some address fits: by its bytes, or where it has none, by the address. */
static bool suggest_type(const struct sim *sim, const struct chip_type *own, bool by_bytes, char *text, size_t size)
{
    const struct catalogue *catalogue = sim->board->catalogue;
    for (uint8_t address = 0; catalogue && address < ADDRESS_COUNT; address++) {
        const struct foreign_writes *writes = &sim->state.bus.foreign_writes[address];
        if (!is_foreign(sim, address) || by_bytes != (writes->count > 0) ||
            (by_bytes ? fits_registers(own, writes) : chip_takes_address(own, address))) {
            continue;
        }
        char titles[128] = "";
        for (size_t i = 0; i < catalogue->count; i++) {
            const struct chip_type *type = catalogue->types[i];
            if (!type->plain_part && chip_takes_address(type, address) && (!by_bytes || fits_registers(type, writes))) {
                text_append(titles, sizeof titles, "%s%s", *titles ? " or " : "", type->title);
            }
        }
        if (*titles) {
            text_append(text, size, ". %s 0x%02X fits an %s: check that the driver is for this chip",
                        by_bytes ? "What is sent to" : "The address", address, titles);
            return true;
        }
    }
    return false;
}

static bool suggest_shift(const struct sim *sim, unsigned address, char *text, size_t size)
{
    const unsigned doubled = address * 2 % ADDRESS_COUNT;
    if (is_foreign(sim, doubled)) {
        text_append(text, size,
                    ". 0x%02X is what the 8-bit address 0x%02X gives where a 7-bit one is wanted: use 0x%02X", doubled,
                    address * 2, address);
    } else if (is_foreign(sim, address / 2)) {
        text_append(text, size, ". 0x%02X is what its 7-bit address gives where an 8-bit one is wanted: use 0x%02X",
                    address / 2, address * 2);
    }
    return is_foreign(sim, doubled) || is_foreign(sim, address / 2);
}

/* Returns how many there are. */
static unsigned list_addresses(const uint8_t *uses, char *text, size_t size)
{
    unsigned count = 0;
    for (unsigned address = 0; address < ADDRESS_COUNT; address++) {
        if (uses[address] != ADDRESS_UNSEEN && count++ < ADDRESSES_LISTED) {
            text_append(text, size, "%s 0x%02X%s", count > 1 ? "," : "the traffic goes to", address,
                        uses[address] == ADDRESS_REFUSED ? " (not acknowledged)" : "");
        }
    }
    if (count > ADDRESSES_LISTED) {
        text_append(text, size, " and %u more", count - ADDRESSES_LISTED);
    }
    return count;
}

static void explain_absence(const struct sim *sim, const struct chip_setup *chip, char *text, size_t size)
{
    const uint8_t *uses = sim->state.bus.address_uses;
    if (list_addresses(uses, text, size) == 0) {
        text_append(text, size,
                    "there is no traffic at all. Check that the program gets as far as its first transfer, "
                    "and that it uses this bus");
    } else if (uses[chip->address] == ADDRESS_REFUSED) {
        text_append(text, size, ". Nothing answered at its address: check its power, strap and SDB pin");
    } else if (!suggest_type(sim, chip->type, true, text, size) && !suggest_shift(sim, chip->address, text, size) &&
               !suggest_type(sim, chip->type, false, text, size)) {
        text_append(text, size, ". Check the driver's address against the strap");
    }
}

void report_unaddressed_chips(const struct sim *sim)
{
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        if (!sim->records[i].was_addressed) {
            struct finding finding = chip_finding(&sim->chips[i], RULE_NO_TRAFFIC, NO_STAMP, 0);
            text_copy(finding.message, sizeof finding.message, "never addressed: ");
            explain_absence(sim, &sim->board->chips[i], finding.message, sizeof finding.message);
            finding_send(&sim->surroundings, &finding);
        }
    }
}
