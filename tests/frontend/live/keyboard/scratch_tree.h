/* Gives each test a copy of the small QMK tree to spoil, in qmk/, and an empty TMPDIR, tmp/. */
#ifndef TESTS_FRONTEND_LIVE_KEYBOARD_SCRATCH_TREE_H
#define TESTS_FRONTEND_LIVE_KEYBOARD_SCRATCH_TREE_H

#include "tests/support/shell.h"

#include <stdlib.h>

#define EXAMPLE "qmk/keyboards/example"

static inline void copy_tree(void)
{
    assert_status(shell("cp -R \"$SOURCE_DIR/tests/frontend/live/keyboard/tree\" qmk && chmod -R u+w qmk && mkdir tmp"),
                  0);
    char *temporary = realpath("tmp", NULL);
    ck_assert(temporary && setenv("TMPDIR", temporary, 1) == 0 && setenv("CC", KEYBOARD_COMPILER, 1) == 0);
    free(temporary);
}

static inline void use_scratch_tree(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, copy_tree, NULL);
}

/* Runs `change` in the example's folder, then checks that keyboard with --strict. */
static inline struct outcome check_changed(const char *keyboard, const char *change)
{
    assert_status(shell("cd " EXAMPLE "/%s && %s", keyboard, change), 0);
    const struct outcome outcome = shell("is31sim qmk --strict " EXAMPLE "/%s", keyboard);
    ck_assert_str_eq(shell("ls -A tmp").out, "");
    return outcome;
}

#endif
