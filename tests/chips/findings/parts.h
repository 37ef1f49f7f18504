/* Every chip as a driver sees it, typed in from the datasheets, so that one test can try a rule on all of them. */
#ifndef TESTS_CHIPS_FINDINGS_PARTS_H
#define TESTS_CHIPS_FINDINGS_PARTS_H

#include "tests/support/rig/rig.h"

#define NONE (-1)

enum page_lock { NO_PAGES, OPEN_PAGES, LOCKED_PAGES };

struct test_part {
    const char *name;
    unsigned address;
    unsigned fastest_khz;
    enum page_lock paging;
    int function_page; /* which is also the last */
    int pwm_page;      /* the first of them */
    unsigned first_pwm;
    unsigned pwm_count; /* registers in a picture on that page, up to its last LED */
    unsigned last_pwm;  /* where that page, or the map's first block, ends */
    const char *first_led;
    const char *last_led; /* of that picture */
    int read_only;        /* a common register, or one on the function page */
    int write_only;
    bool has_enables; /* on/off bits or scaling */
    /* Scripts. They may leave any page selected. */
    const char *clear;  /* defines the memory, apart from the 3731's PWM */
    const char *enable; /* every LED */
    const char *wake;   /* with full current */
    const char *sleep;
    const char *rest; /* the remainder of a picture that takes two pages */
};

#define PART_COUNT 11
extern const struct test_part parts[PART_COUNT];

void select_page(const struct test_part *part, int page);

/* Sends bytes, written as in a trace, to the PWM registers from `offset` on. The 3730 then takes them over. */
void send_pwm(const struct test_part *part, unsigned offset, const char *format, ...) PRINTF_LIKE(3);

/* A new simulation in which the chip runs with every LED enabled, and none lit. */
void use_running(const struct test_part *part);

/* Ends the input. The message of the rule's first finding, or "". */
const char *message_of(const char *rule);

#endif
