#include "frontend/live/keyboard/report.h"

#include "frontend/report/findings.h"
#include "sim/units.h"
#include "traces/io/safe_text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* From the working folder where it lies below that, as a compiler's are. */
static const char *short_name(const char *path)
{
    char *working = get_current_dir_name();
    const size_t length = working ? strlen(working) : 0;
    const bool is_below = working && strncmp(path, working, length) == 0 && path[length] == '/';
    free(working);
    return is_below ? path + length + 1 : path;
}

void keyboard_report(struct keyboard_report *report, struct source_line place, enum rule rule, const char *format, ...)
{
    struct finding finding = {.rule = rule,
                              .time = TIME_NEVER,
                              .line = place.line,
                              .page = NO_REGISTER,
                              .reg = NO_REGISTER,
                              .subject = ++report->subject};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(finding.message, sizeof finding.message, format, arguments);
    va_end(arguments);
    const struct logged_finding *entry = finding_log_add(report->log, &finding);
    if (entry) {
        print_finding(report->stream, entry, short_name(place.file));
    }
}

void keyboard_remark(const struct keyboard_report *report, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    write_terminal_text(report->stream, report->label.text);
    (void)fputs(": ", report->stream);
    write_terminal_text(report->stream, text);
    (void)fputc('\n', report->stream);
}

void keyboard_describe(const struct keyboard_report *report, const struct lighting *lighting)
{
    const struct keyboard *keyboard = lighting->keyboard;
    char addresses[64] = "";
    for (size_t i = 0; i < lighting->chip_count; i++) {
        const char *separator = i + 1 < lighting->chip_count ? ", " : " and ";
        text_append(addresses, sizeof addresses, "%s0x%02X", i ? separator : "", lighting->addresses[i]);
    }
    keyboard_remark(report, "%zu %sLEDs on %s at %s%s; %s, bus at %s (%s)", lighting->led_count,
                    keyboard->is_rgb ? "RGB " : "", lighting->chip->title, addresses,
                    lighting->is_split ? " in each half" : "", keyboard->processor,
                    quantity_rounded(QUANTITY_FREQUENCY, lighting->clock_hz).text, lighting->clock_origin);
    if (!keyboard->is_feature_on) {
        keyboard_remark(report, "features.%s is off, and was turned on for this run", keyboard->feature);
    }

    size_t absent = 0;
    size_t foreign = 0;
    size_t unplaced = 0;
    for (const struct qmk_led *led = lighting->leds; led < lighting->leds + lighting->led_count; led++) {
        absent += led->is_absent;
        foreign += (size_t)led->entry >= lighting->entry_count;
        unplaced += !led->has_position;
    }
    if (absent) {
        keyboard_remark(report, "left out: %zu at 255,255, where there is no LED", absent);
    }
    if (foreign) {
        keyboard_remark(report, "left out: %zu beyond the chip's table, on another driver", foreign);
    }
    if (unplaced) {
        keyboard_remark(report, "g_led_config has no position for the last %zu", unplaced);
    }
}
