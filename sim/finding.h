/* Findings: a driver's mistakes, reported while the simulation goes on as the silicon would. */
#ifndef SIM_FINDING_H
#define SIM_FINDING_H

#include "sim/clock.h"
#include "sim/text.h"

enum rule {
    RULE_EXPECT,
    RULE_READ_MISMATCH,
    RULE_BUDGET,
    RULE_PAGE_LOCKED,
    RULE_BAD_PAGE,
    RULE_UNMAPPED_WRITE,
    RULE_GAP_WRITE,
    RULE_READ_ONLY_WRITE,
    RULE_WRITE_ONLY_READ,
    RULE_RESERVED_VALUE,
    RULE_UNINITIALIZED,
    RULE_NEVER_LIT,
    RULE_LOST_PAGE_SELECT,
    RULE_UPDATE_MISSING,
    RULE_FRAME_READ_RUNNING,
    RULE_SHUTDOWN_ACCESS,
    RULE_RESET_ACCESS,
    RULE_IGNORED_WRITE,
    RULE_DETECT_EARLY,
    RULE_DETECT_SETUP,
    RULE_DETECT_STALE,
    RULE_SYNC,
    RULE_BUS_SPEED,
    RULE_BUS_TIMING,
    RULE_NO_TRAFFIC,
    RULE_TRUNCATED,
    RULE_REXT_LOW,
    RULE_HEADROOM,
    RULE_OVERHEAT,
    RULE_UNFITTED_ON,
    RULE_DEGHOST_OFF,
    RULE_SMBUS_COUNT,
    RULE_ALL_DARK,
    RULE_ENDS_DARK,
    RULE_TOO_DIM,
    RULE_NEVER_WRITTEN,
    RULE_UNFITTED_WRITE,
    RULE_BREATH_IDLE,
    RULE_VENDOR_ADVICE,
    RULE_LED_DARK,
    RULE_WRONG_LED,
    RULE_CHANNEL_REUSED,
    RULE_BAD_CHANNEL,
    RULE_LED_COUNT,
    RULE_KEY_MAP,
    RULE_TABLES_ONLY,
    RULE_COUNT,
};

enum severity { SEVERITY_OFF, SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR };

struct rule_info {
    const char *name;
    enum severity severity;
    const char *when;
};

const struct rule_info *rule_info(enum rule rule);
bool rule_find(const char *name, enum rule *rule);
const char *severity_name(enum severity severity);

#define NO_REGISTER (-1)

struct finding {
    enum rule rule;
    sim_time time;
    uint32_t line;          /* 0 if the input has no lines, or no one line is to blame */
    uint8_t address;        /* the chip's */
    const char *chip_title; /* "IS31FL3737", or NULL if it is about no one chip */
    int16_t page;           /* NO_REGISTER if it is about none, or the chip has no pages */
    int16_t reg;            /* NO_REGISTER if it is about none */
    uint32_t subject;       /* with rule and address, what makes two findings repeats of one */
    char message[512];      /* the mistake, its effect on the chip, and the remedy */
    bool is_revision;       /* its message adds to an earlier finding what was not known then */
};

struct finding_sink {
    void (*take)(void *context, const struct finding *finding);
    void *context;
};

/* Folds repeats, applies the user's severities and keeps the first of each, in a fixed space. */
#define FINDING_LOG_CAPACITY 1000

struct logged_finding {
    struct finding finding;
    enum severity severity;
    uint64_t count;
    size_t own_length; /* of its message, without a revision */
};

struct finding_log {
    enum severity severities[RULE_COUNT];
    uint64_t totals[SEVERITY_ERROR + 1]; /* distinct findings of each severity, those left out included */
    uint64_t left_out;                   /* reports that came after the log was full */
    size_t count;
    struct logged_finding revision; /* the latest */
    struct logged_finding entries[FINDING_LOG_CAPACITY];
};

/* Empties the log. `severities` has one for each rule, or is NULL for the usual ones. */
void finding_log_init(struct finding_log *log, const enum severity *severities);

/* The new entry; NULL for a repeat, a rule that is off, or a full log. A revision is appended to its finding's entry,
 * and is returned as a note of its own for those who have printed that already. */
const struct logged_finding *finding_log_add(struct finding_log *log, const struct finding *finding);

struct finding_sink finding_log_sink(struct finding_log *log);

/* "boot.trace:14: warning: 0x50 IS31FL3737: ... [page-locked]", with the time where there is no line.
 * The text may quote the user's input, so make it safe before it goes to a terminal. */
void finding_format(const struct logged_finding *entry, const char *input_name, char *text, size_t size);

#endif
