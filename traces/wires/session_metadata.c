#include "traces/wires/session_metadata.h"

#include "sim/units.h"
#include "traces/wires/sample_scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PROBES (8 * SAMPLE_MAX_BYTES)

struct device {
    struct session_metadata metadata;
    const char *probe_names[MAX_PROBES];
};

static void unescape(char *text)
{
    char *to = text;
    for (; *text; text++) {
        if (*text == '\\' && text[1]) {
            text++;
            *to++ = strchr("snrt", *text) ? ' ' : *text;
        } else {
            *to++ = *text;
        }
    }
    *to = '\0';
}

static bool parse_count(const char *text, size_t most, size_t *count)
{
    char *end = NULL;
    const unsigned long long value = strtoull(text, &end, 10);
    *count = (size_t)value;
    return *text >= '0' && *text <= '9' && !*end && value >= 1 && value <= most;
}

static bool take_key(struct device *device, const char *key, char *value, struct error *error)
{
    struct session_metadata *metadata = &device->metadata;
    const char *probe = text_after_nocase(key, "probe");
    size_t number = 0;
    unescape(value);
    if (text_equal_nocase(key, "capturefile")) {
        text_copy(metadata->capture_file, sizeof metadata->capture_file, value);
    } else if (text_equal_nocase(key, "unitsize") && !parse_count(value, SAMPLE_MAX_BYTES, &metadata->sample_size)) {
        return fail(error, "the metadata's unitsize '%.40s' is not from 1 to %d", value, SAMPLE_MAX_BYTES);
    } else if (text_equal_nocase(key, "samplerate") &&
               !quantity_parse(QUANTITY_FREQUENCY, value, &metadata->sample_rate_hz, error)) {
        return fail(error, "the metadata's samplerate '%.40s' is not a frequency", value);
    } else if (probe && !parse_count(probe, MAX_PROBES, &number)) {
        return fail(error, "the metadata's '%.40s' is not from probe1 to probe%d", key, MAX_PROBES);
    } else if (probe) {
        device->probe_names[number - 1] = value;
    }
    return true;
}

/* A session that names no probe has them all, by number. One that does has only those switched on. */
static bool list_channels(const struct device *device, struct channel_list *channels, struct error *error)
{
    const size_t bit_count = device->metadata.sample_size ? 8 * device->metadata.sample_size : MAX_PROBES;
    for (uint32_t bit = 0; bit < bit_count; bit++) {
        if (device->probe_names[bit] && !channels_add(channels, "", device->probe_names[bit], bit, 0, error)) {
            return false;
        }
    }
    for (uint32_t bit = 0, is_bare = channels->count == 0; is_bare && bit < bit_count; bit++) {
        char name[12];
        (void)snprintf(name, sizeof name, "%u", bit);
        if (!channels_add(channels, "", name, bit, 0, error)) {
            return false;
        }
    }
    return true;
}

bool session_metadata_parse(char *text, struct session_metadata *metadata, struct channel_list *channels,
                            struct error *error)
{
    struct device device = {0};
    bool in_device = false;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        line = text_trim(line);
        char *equals = strchr(line, '=');
        if (*line == '[') {
            const bool is_device = text_after_nocase(line, "[device ") != NULL;
            const bool has_logic = *device.metadata.capture_file;
            device = has_logic ? device : (struct device){0};
            device.metadata.has_more_devices |= is_device && has_logic;
            in_device = is_device && !has_logic;
        } else if (in_device && equals) {
            *equals = '\0';
            if (!take_key(&device, text_trim(line), text_trim(equals + 1), error)) {
                return false;
            }
        }
    }
    *metadata = device.metadata;
    if (!*metadata->capture_file) {
        return fail(error, "the session has no logic channels: capture SCL and SDA as logic, not as analog");
    }
    return list_channels(&device, channels, error);
}
