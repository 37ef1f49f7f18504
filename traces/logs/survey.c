#include "traces/logs/survey.h"

void survey_value(struct survey *survey, const char *text)
{
    for (enum radix radix = 0; radix < RADIX_COUNT; radix++) {
        uint8_t value = 0;
        survey->radix_votes[radix] += radix_parse(radix, text, &value);
    }
}

enum radix survey_radix(const struct survey *survey)
{
    enum radix best = RADIX_DECIMAL;
    for (enum radix radix = 0; radix < RADIX_COUNT; radix++) {
        best = survey->radix_votes[radix] > survey->radix_votes[best] ? radix : best;
    }
    return best;
}

void survey_address(struct survey *survey, const char *bus, uint8_t printed, bool is_read)
{
    size_t index = 0;
    while (index < survey->bus_count && !text_equal_nocase(survey->buses[index].name, bus)) {
        index++;
    }
    if (index == survey->bus_count && index <= SURVEY_MAX_BUSES) {
        text_copy(survey->buses[survey->bus_count++].name, BUS_NAME_SIZE, bus);
    }
    survey->buses[index < SURVEY_MAX_BUSES ? index : SURVEY_MAX_BUSES].is_seen[is_read][printed] = true;
}

static bool has_known_chip(const struct surveyed_bus *bus, const struct input_options *options, unsigned bits)
{
    for (unsigned printed = 0; printed < 1U << bits; printed++) {
        if ((bus->is_seen[false][printed] || bus->is_seen[true][printed]) &&
            options->known_addresses[printed >> (bits - 7)]) {
            return true;
        }
    }
    return false;
}

bool survey_has_known_chip(const struct survey *survey, const struct input_options *options)
{
    for (const struct surveyed_bus *bus = survey->buses; bus < survey->buses + survey->bus_count; bus++) {
        if (has_known_chip(bus, options, 7) || has_known_chip(bus, options, 8)) {
            return true;
        }
    }
    return false;
}

static bool is_wanted(const struct surveyed_bus *bus, const struct input_options *options)
{
    if (!options->bus) {
        return has_known_chip(bus, options, 7) || has_known_chip(bus, options, 8);
    }
    const char *number = text_after_nocase(bus->name, "i2c-");
    return text_equal_nocase(bus->name, options->bus) || (number && text_equal_nocase(number, options->bus));
}

const struct surveyed_bus *survey_choose_bus(const struct survey *survey, struct reading *reading)
{
    const char *asked = reading->options->bus;
    if (survey->bus_count <= 1 && (!asked || !*survey->buses[0].name)) {
        return &survey->buses[0];
    }
    if (survey->bus_count > SURVEY_MAX_BUSES) {
        error_set(reading->error, "too many buses: the limit is %d", SURVEY_MAX_BUSES);
        return NULL;
    }
    const struct surveyed_bus *chosen = NULL;
    size_t count = 0;
    char names[600] = "";
    for (const struct surveyed_bus *bus = survey->buses; bus < survey->buses + survey->bus_count; bus++) {
        text_append(names, sizeof names, "%s'%s'", *names ? ", " : "", bus->name);
        if (is_wanted(bus, reading->options)) {
            chosen = bus;
            count++;
        }
    }
    if (count != 1) {
        error_set(reading->error, "%s: with --bus, choose from %s",
                  asked ? "no traffic is on that bus" : "the log holds several buses", names);
        return NULL;
    }
    if (!asked) {
        notice(reading, "reading '%s', the only one of %s with these chips' addresses; --bus chooses another",
               chosen->name, names);
    }
    return chosen;
}

struct width_signs {
    int first;     /* -1 if there is no address */
    int above_7f;  /* or -1 */
    int odd_write; /* or -1 */
    bool has_even_read;
    bool has_pair;
};

static struct width_signs find_signs(const struct surveyed_bus *bus)
{
    struct width_signs signs = {.first = -1, .above_7f = -1, .odd_write = -1};
    for (int printed = UINT8_MAX; printed >= 0; printed--) {
        const bool is_written = bus->is_seen[false][printed];
        const bool is_read = bus->is_seen[true][printed];
        const bool is_odd = printed & 1;
        signs.first = is_written || is_read ? printed : signs.first;
        signs.above_7f = (is_written || is_read) && printed > 0x7F ? printed : signs.above_7f;
        signs.odd_write = is_written && is_odd ? printed : signs.odd_write;
        signs.has_even_read |= is_read && !is_odd;
        signs.has_pair |= is_written && !is_odd && bus->is_seen[true][printed + 1];
    }
    return signs;
}

unsigned survey_address_bits(const struct surveyed_bus *bus, enum usual_width width, struct reading *reading)
{
    const struct input_options *options = reading->options;
    if (options->address_bits || width == KNOWN_7_BIT) {
        return width == KNOWN_7_BIT ? 7 : options->address_bits;
    }
    const struct width_signs signs = find_signs(bus);
    if (signs.above_7f >= 0 && signs.odd_write >= 0) {
        error_set(
            reading->error,
            "address %02Xh must be 8-bit, but a write to %02Xh must be 7-bit: settle it with --address-bits 7 or 8",
            signs.above_7f, signs.odd_write);
        return 0;
    }
    /* An even read does not gainsay this: Logic 1 can print 8 bits with the read bit cleared. */
    if (signs.above_7f >= 0) {
        return 8;
    }
    if (width == MOSTLY_7_BIT || signs.first < 0 || signs.odd_write >= 0 || signs.has_even_read) {
        return 7;
    }
    const bool fits_8 = has_known_chip(bus, options, 8);
    if (signs.has_pair || has_known_chip(bus, options, 7) != fits_8) {
        return signs.has_pair || fits_8 ? 8 : 7;
    }
    const unsigned bits = width == MOSTLY_8_BIT ? 8 : 7;
    notice(reading,
           "the log does not show whether its addresses, such as %02Xh, are 7-bit or 8-bit: taking them as %u-bit; "
           "--address-bits %u overrules that",
           signs.first, bits, bits == 7 ? 8 : 7);
    return bits;
}
