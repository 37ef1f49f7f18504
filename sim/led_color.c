#include "sim/board.h"

#include <stdlib.h>
#include <string.h>

#define CUSTOM_FORWARD_MV 3000

static const struct led_color named_colors[] = {
    {"white", {255, 255, 255}, 3000}, {"warm-white", {255, 214, 160}, 3000}, {"red", {255, 0, 0}, 2000},
    {"green", {0, 255, 0}, 3000},     {"blue", {0, 0, 255}, 3000},           {"yellow", {255, 224, 0}, 2100},
    {"amber", {255, 176, 0}, 2100},   {"orange", {255, 112, 0}, 2000},       {"cyan", {0, 255, 255}, 3000},
    {"purple", {176, 48, 255}, 3000}, {"pink", {255, 96, 176}, 3000},
};

bool led_color_parse(const char *text, struct led_color *color, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(named_colors); i++) {
        if (text_equal_nocase(text, named_colors[i].name)) {
            *color = named_colors[i];
            return true;
        }
    }
    if (text[0] == '#' && strlen(text) == 7 && strspn(text + 1, "0123456789abcdefABCDEF") == 6) {
        const unsigned long rgb = strtoul(text + 1, NULL, 16);
        *color = (struct led_color){"", {(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb}, CUSTOM_FORWARD_MV};
        text_append(color->name, sizeof color->name, "#%06lx", rgb);
        return true;
    }
    error_set(error, "'%.40s' is not a colour: use #rrggbb", text);
    for (size_t i = 0; i < COUNT_OF(named_colors); i++) {
        text_append(error->text, sizeof error->text, ", %s", named_colors[i].name);
    }
    return false;
}
