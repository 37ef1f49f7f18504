#include "sim/finding.h"
#include "sim/units.h"

#include <inttypes.h>
#include <string.h>

static const struct rule_info rules[RULE_COUNT] = {
    [RULE_EXPECT] = {"expect", SEVERITY_ERROR, "an expect line does not hold"},
    [RULE_READ_MISMATCH] = {"read-mismatch", SEVERITY_ERROR, "a recorded read differs from the model's answer"},
    [RULE_BUDGET] = {"budget", SEVERITY_ERROR, "a figure of the summary is outside its budget"},
    [RULE_PAGE_LOCKED] = {"page-locked", SEVERITY_WARNING, "a page select was not preceded by the unlock"},
    [RULE_BAD_PAGE] = {"bad-page", SEVERITY_WARNING, "the selected page does not exist"},
    [RULE_UNMAPPED_WRITE] = {"unmapped-write", SEVERITY_WARNING, "data goes to an address with no register"},
    [RULE_GAP_WRITE] = {"gap-write", SEVERITY_WARNING, "PWM data other than filler goes to an address with no LED"},
    [RULE_READ_ONLY_WRITE] = {"read-only-write", SEVERITY_WARNING, "a write begins at a register that is only read"},
    [RULE_WRITE_ONLY_READ] = {"write-only-read", SEVERITY_WARNING, "a register or chip that is only written is read"},
    [RULE_RESERVED_VALUE] = {"reserved-value", SEVERITY_WARNING, "a code or combination is not in the datasheet"},
    [RULE_UNINITIALIZED] = {"uninitialized", SEVERITY_WARNING, "power-on noise can reach a fitted LED"},
    [RULE_NEVER_LIT] = {"never-lit", SEVERITY_WARNING, "a chip was asked for light, but no LED ever lit"},
    [RULE_LOST_PAGE_SELECT] = {"lost-page-select", SEVERITY_WARNING, "data follows a page select that was refused"},
    [RULE_UPDATE_MISSING] = {"update-missing", SEVERITY_WARNING, "staged data was never taken over by an update"},
    [RULE_FRAME_READ_RUNNING] = {"frame-read-running", SEVERITY_WARNING, "frame memory is read while the chip runs"},
    [RULE_SHUTDOWN_ACCESS] = {"shutdown-access", SEVERITY_WARNING, "a chip that needs SDB high is addressed without"},
    [RULE_RESET_ACCESS] = {"reset-access", SEVERITY_WARNING, "a chip is addressed while IICRST is high"},
    [RULE_IGNORED_WRITE] = {"ignored-write", SEVERITY_WARNING, "a frame is chosen while another fades in"},
    [RULE_DETECT_EARLY] = {"detect-early", SEVERITY_WARNING, "open or short results are read too soon"},
    [RULE_DETECT_SETUP] = {"detect-setup", SEVERITY_WARNING, "detection runs with the wrong current or PWM"},
    [RULE_DETECT_STALE] = {"detect-stale", SEVERITY_WARNING, "results are read again, but no new detection ran"},
    [RULE_SYNC] = {"sync", SEVERITY_WARNING, "a clock slave has no master, or two masters share SYNC"},
    [RULE_BUS_SPEED] = {"bus-speed", SEVERITY_WARNING, "the bus clock is above a chip's limit"},
    [RULE_BUS_TIMING] = {"bus-timing", SEVERITY_WARNING, "a setup, hold or clock time is short by over a sample"},
    [RULE_NO_TRAFFIC] = {"no-traffic", SEVERITY_WARNING, "nothing is sent to a chip's address"},
    [RULE_TRUNCATED] = {"truncated", SEVERITY_WARNING, "part of a transfer is missing from the capture"},
    [RULE_REXT_LOW] = {"rext-low", SEVERITY_NOTE, "the current-setting resistor is smaller than recommended"},
    [RULE_HEADROOM] = {"headroom", SEVERITY_NOTE, "the supply cannot cover the LEDs and the drivers' drop"},
    [RULE_OVERHEAT] = {"overheat", SEVERITY_NOTE, "the package would get too hot"},
    [RULE_UNFITTED_ON] = {"unfitted-on", SEVERITY_NOTE, "a position with no LED is switched on, which causes ghosts"},
    [RULE_DEGHOST_OFF] = {"deghost-off", SEVERITY_NOTE, "LEDs were lit, with de-ghosting off"},
    [RULE_SMBUS_COUNT] = {"smbus-count", SEVERITY_NOTE, "bursts begin with their own length, as SMBus blocks do"},
    [RULE_ALL_DARK] = {"all-dark", SEVERITY_NOTE, "a chip was addressed, but nothing asked it for light"},
    [RULE_ENDS_DARK] = {"ends-dark", SEVERITY_NOTE,
                        "a chip went dark for good at once, or while brightness kept coming"},
    [RULE_TOO_DIM] = {"too-dim", SEVERITY_NOTE, "LEDs lit, but none reached a current that can be seen"},
    [RULE_NEVER_WRITTEN] = {"never-written", SEVERITY_NOTE, "whole pictures were sent, but they leave out some LEDs"},
    [RULE_UNFITTED_WRITE] = {"unfitted-write", SEVERITY_NOTE, "brightness goes to a place where the board has no LED"},
    [RULE_BREATH_IDLE] = {"breath-idle", SEVERITY_NOTE, "breath is enabled, but nothing ever breathes"},
    [RULE_VENDOR_ADVICE] = {"vendor-advice", SEVERITY_NOTE, "the vendor advises against a sequence, setting or supply"},
    [RULE_LED_DARK] = {"led-dark", SEVERITY_WARNING, "qmk: an LED stays dark when the driver is told to light it"},
    [RULE_WRONG_LED] = {"wrong-led", SEVERITY_WARNING, "qmk: lighting one LED lights another"},
    [RULE_CHANNEL_REUSED] = {"channel-reused", SEVERITY_WARNING, "qmk: the LED table gives one channel to two LEDs"},
    [RULE_BAD_CHANNEL] = {"bad-channel", SEVERITY_WARNING, "qmk: the LED table names a missing chip or channel"},
    [RULE_LED_COUNT] = {"led-count", SEVERITY_WARNING, "qmk: the LED table, the positions and the LED count disagree"},
    [RULE_KEY_MAP] = {"key-map", SEVERITY_WARNING, "qmk: two keys share an LED, or a key's LED does not exist"},
    [RULE_TABLES_ONLY] = {"tables-only", SEVERITY_NOTE,
                          "qmk: a file does not build here, so only its tables were used"},
};

const struct rule_info *rule_info(enum rule rule)
{
    return &rules[rule];
}

bool rule_find(const char *name, enum rule *rule)
{
    for (size_t i = 0; i < RULE_COUNT; i++) {
        if (text_equal_nocase(name, rules[i].name)) {
            *rule = (enum rule)i;
            return true;
        }
    }
    return false;
}

const char *severity_name(enum severity severity)
{
    static const char *const names[] = {"off", "note", "warning", "error"};
    return names[severity];
}

void finding_log_init(struct finding_log *log, const enum severity *severities)
{
    memset(log, 0, offsetof(struct finding_log, entries));
    for (size_t i = 0; i < RULE_COUNT; i++) {
        log->severities[i] = severities ? severities[i] : rule_info((enum rule)i)->severity;
    }
}

static bool is_repeat(const struct finding *a, const struct finding *b)
{
    return a->subject == b->subject && a->rule == b->rule && a->address == b->address;
}

static const struct logged_finding *add_revision(struct finding_log *log, const struct finding *revision)
{
    for (struct logged_finding *entry = log->entries; entry < log->entries + log->count; entry++) {
        if (is_repeat(&entry->finding, revision)) {
            entry->finding.message[entry->own_length] = '\0';
            text_append(entry->finding.message, sizeof entry->finding.message, "; %s", revision->message);
            log->revision = (struct logged_finding){*revision, SEVERITY_NOTE, 1, 0};
            return &log->revision;
        }
    }
    return NULL;
}

const struct logged_finding *finding_log_add(struct finding_log *log, const struct finding *finding)
{
    const enum severity severity = log->severities[finding->rule];
    if (severity == SEVERITY_OFF) {
        return NULL;
    }
    if (finding->is_revision) {
        return add_revision(log, finding);
    }
    size_t of_this_rule = 0;
    for (size_t i = 0; i < log->count; i++) {
        if (is_repeat(&log->entries[i].finding, finding)) {
            log->entries[i].count++;
            return NULL;
        }
        of_this_rule += log->entries[i].finding.rule == finding->rule;
    }
    log->totals[severity]++;
    /* The last places are kept for rules not yet seen, so that a flood of one cannot hide another. */
    if (of_this_rule > 0 && log->count >= FINDING_LOG_CAPACITY - RULE_COUNT) {
        log->left_out++;
        return NULL;
    }
    log->entries[log->count] = (struct logged_finding){*finding, severity, 1, strlen(finding->message)};
    return &log->entries[log->count++];
}

static void take_finding(void *context, const struct finding *finding)
{
    finding_log_add(context, finding);
}

struct finding_sink finding_log_sink(struct finding_log *log)
{
    return (struct finding_sink){take_finding, log};
}

void finding_format(const struct logged_finding *entry, const char *input_name, char *text, size_t size)
{
    const struct finding *finding = &entry->finding;
    text_copy(text, size, input_name);
    if (finding->line) {
        text_append(text, size, ":%" PRIu32, finding->line);
    } else if (finding->time != TIME_NEVER) {
        text_append(text, size, ":%s", quantity_exact(QUANTITY_TIME, finding->time).text);
    }
    text_append(text, size, ": %s: ", severity_name(entry->severity));
    if (finding->chip_title) {
        text_append(text, size, "0x%02X %s: ", finding->address, finding->chip_title);
    }
    text_append(text, size, "%s", finding->message);
    if (entry->count > 1) {
        text_append(text, size, " (%" PRIu64 " times)", entry->count);
    }
    text_append(text, size, " [%s]", rule_info(finding->rule)->name);
}
