#include "frontend/live/bus/pin_wiring.h"

#include <string.h>

#define BLANKS " \t\r\n"
#define SEPARATORS ",;" BLANKS

enum bus_line bus_line_named(const char *name)
{
    if (text_equal_nocase(name, "SCL")) {
        return LINE_SCL;
    }
    return text_equal_nocase(name, "SDA") ? LINE_SDA : 0;
}

/* Of "INTB" or "50:INTB". */
static enum control_pin pin_after_address(const char *name)
{
    const char *colon = strchr(name, ':');
    return control_pin_named(colon ? colon + 1 : name);
}

bool is_pin_name(const char *name)
{
    return bus_line_named(name) || pin_after_address(name) != CONTROL_PIN_COUNT;
}

static enum wire_role role_of(const char *name)
{
    if (bus_line_named(name)) {
        return bus_line_named(name) == LINE_SCL ? WIRE_TO_SCL : WIRE_TO_SDA;
    }
    const enum control_pin pin = pin_after_address(name);
    return pin == PIN_SDB || pin == PIN_IICRST ? WIRE_TO_INPUT : WIRE_TO_OUTPUT;
}

/* Moves over one name and the blanks after it. False if it is empty or too long. */
static bool take_name(const char **text, char *name, size_t size)
{
    const size_t length = strcspn(*text, "=" SEPARATORS);
    text_copy_part(name, size, *text, length);
    *text += length;
    *text += strspn(*text, BLANKS);
    return length > 0 && length < size;
}

static bool take_wire(const char **text, struct pin_wire *wire, struct error *error)
{
    const char *item = *text;
    bool is_formed = take_name(text, wire->firmware, sizeof wire->firmware) && **text == '=';
    if (is_formed) {
        *text += 1 + strspn(*text + 1, BLANKS);
        is_formed = take_name(text, wire->chip, sizeof wire->chip) && **text != '=';
    }
    if (!is_formed) {
        return fail(error, "'%.*s' is not a pin of the firmware and its wiring, such as 4=SDB",
                    (int)earlier(strcspn(item, ",;"), 40), item);
    }
    if (!is_pin_name(wire->chip) && is_pin_name(wire->firmware)) {
        return fail(error, "the firmware's pin comes first: write %s=%s", wire->chip, wire->firmware);
    }
    wire->role = role_of(wire->chip);
    return is_pin_name(wire->chip) ||
           fail(error, "there is no pin '%s': wire to SDB, IICRST, INTB, SCL or SDA", wire->chip);
}

bool pin_wiring_add(struct pin_wiring *wiring, const char *text, struct error *error)
{
    struct pin_wiring grown = *wiring;
    while (text && *(text += strspn(text, SEPARATORS))) {
        struct pin_wire wire;
        if (!take_wire(&text, &wire, error)) {
            return false;
        }
        const struct pin_wire *old = pin_wiring_find(&grown, wire.firmware);
        if (!old && grown.count == PIN_WIRING_MAX_WIRES) {
            return fail(error, "at most %d pins can be wired", PIN_WIRING_MAX_WIRES);
        }
        grown.wires[old ? (size_t)(old - grown.wires) : grown.count++] = wire;
    }
    *wiring = grown;
    return true;
}

const struct pin_wire *pin_wiring_find(const struct pin_wiring *wiring, const char *firmware_pin)
{
    for (size_t i = 0; i < wiring->count; i++) {
        if (text_equal_nocase(wiring->wires[i].firmware, firmware_pin)) {
            return &wiring->wires[i];
        }
    }
    return NULL;
}

bool pin_wiring_fits(const struct pin_wiring *wiring, const struct board *board, struct error *error)
{
    for (const struct pin_wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++) {
        enum control_pin pin = PIN_SDB;
        uint32_t chips = 0;
        if (!bus_line_named(wire->chip) && !board_select_pin(board, wire->chip, &pin, &chips, error)) {
            error_prefix(error, "%s=%s: ", wire->firmware, wire->chip);
            return false;
        }
    }
    return true;
}
