/* End-to-end tests: a scratch folder, and shell commands with the built is31sim on their PATH. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "sim/error.h"
#include "tests/support/runner.h"

/* Makes each test of the case run in an empty folder of its own. */
void use_scratch_folder(TCase *tests);

void write_bytes(const char *path, const void *bytes, size_t size);
void write_file(const char *path, const char *text);

/* The file's contents with a NUL after them, valid until the test ends. `size` may be NULL. */
const char *read_file(const char *path, size_t *size);

struct outcome {
    int status; /* 128 + N after signal N */
    const char *out;
    const char *err;
};

/* Runs a command line with sh, with no standard input. $SOURCE_DIR and $BUILD_DIR are set. */
struct outcome shell(const char *format, ...) PRINTF_LIKE(1);

/* Fails, showing what the command printed, unless it ended with that status. */
struct outcome assert_status_at(const char *file, int line, struct outcome outcome, int status);
#define assert_status(outcome, status) assert_status_at(__FILE__, __LINE__, outcome, status)

#endif
