#include "frontend/live/exec/python_board.h"

#include "frontend/live/exec/run_folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* What MicroPython's Unix port searches unless MICROPYPATH is set. */
#define USUAL_MICROPYPATH ".frozen:~/.micropython/lib:/usr/lib/micropython"

static bool export_wiring(const struct pin_wiring *wiring)
{
    char text[sizeof wiring->wires] = "";
    for (size_t i = 0; i < wiring->count; i++) {
        text_append(text, sizeof text, "%s%s=%s", i ? "," : "", wiring->wires[i].firmware, wiring->wires[i].chip);
    }
    return setenv("IS31SIM_PINS", text, true) == 0;
}

/* A board also searches `lib`, beside its script. */
static bool export_search_path(const char *modules, const char *platform)
{
    char path[2 * PATH_MAX + 64] = "";
    text_append(path, sizeof path, "%s/%s:%s/common:lib", modules, platform, modules);
    return prepend_to_variable("PYTHONPATH", path) && setenv("PYTHONDONTWRITEBYTECODE", "1", false) == 0 &&
           setenv("MICROPYPATH", USUAL_MICROPYPATH, false) == 0 && prepend_to_variable("MICROPYPATH", path);
}

bool python_board_export(const struct bus_host *host, uint64_t bus, struct error *error)
{
    const struct arguments *arguments = host->arguments;
    const char *given = option_value(arguments, "platform");
    if (!given) {
        return !option_value(arguments, "pins") || fail(error, "--pins needs --platform: Linux GPIO is not simulated");
    }
    const char *platform = text_equal_nocase(given, "circuitpython") ? "circuitpython" : "micropython";
    if (!text_equal_nocase(given, platform)) {
        return fail(error, "--platform: '%.40s' is not circuitpython or micropython", given);
    }
    struct pin_wiring wiring = {0};
    if (!bus_host_read_pins(host, &wiring, error)) {
        return false;
    }
    char modules[PATH_MAX];
    if (!companion_path("python", modules, sizeof modules, error)) {
        return false;
    }
    if (strchr(modules, ':')) {
        return fail(error, "%s: Python cannot search a folder with a colon in its path", modules);
    }
    char device[32] = "";
    text_append(device, sizeof device, "/dev/i2c-%" PRIu64, bus);
    return (export_search_path(modules, platform) && export_wiring(&wiring) &&
            setenv("IS31SIM_DEVICE", device, true) == 0 &&
            setenv("IS31SIM_KEEPS_CLOCK", option_value(arguments, "clock") ? "1" : "", true) == 0) ||
           fail(error, "out of memory");
}
