/* Running a board's script under `exec --platform`. The 3731's first frame, from 24h on, serves as memory. */
#ifndef TESTS_FRONTEND_LIVE_PLATFORMS_PYTHON_SCRIPTS_H
#define TESTS_FRONTEND_LIVE_PLATFORMS_PYTHON_SCRIPTS_H

#include "tests/support/shell.h"

struct script {
    const char *options;
    const char *text;
    const char *output;
    const char *items; /* of the saved trace, without their times */
};

static inline void assert_script(const char *platform, const char *interpreter, const struct script *script)
{
    write_file("script.py", script->text);
    const struct outcome outcome = shell("is31sim exec --bus 700 --platform %s --save run.trace %s -- %s script.py",
                                         platform, script->options, interpreter);
    ck_assert_str_eq(assert_status(outcome, 0).out, script->output);
    ck_assert_str_eq(shell("sed -E 's/^@[^ ]* //' run.trace | grep -E '^([WR]|clock|pin) '").out, script->items);
}

/* Runs the manual's script and the command after it, with the interpreter of this suite. */
static inline void assert_example(const char *file, const char *interpreter)
{
    assert_status(shell("sed -n '/^# %s/,/^```/p' \"$SOURCE_DIR/docs/python-boards.md\" | sed '$d' >%s", file, file),
                  0);
    assert_status(shell("grep -m 1 '^is31sim exec .* %s$' \"$SOURCE_DIR/docs/python-boards.md\" |"
                        "sed -E 's|exec |exec --bus 700 --strict |; s| -- [a-z3]+ | -- %s |' | sh",
                        file, interpreter),
                  0);
    assert_contains(assert_status(shell("is31sim frame run.trace"), 0).out, "1 of 144 LEDs lit");
}

#endif
