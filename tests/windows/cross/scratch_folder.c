/* The part of tests/support/shell.h that needs no shell. */
#include "tests/support/shell.h"

#include <direct.h>
#include <io.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>

static char scratch[FILENAME_MAX];

static void enter_scratch_folder(void)
{
    static unsigned count;
    const char *temporary = getenv("TEMP");
    ck_assert_ptr_nonnull(temporary);
    do {
        (void)snprintf(scratch, sizeof scratch, "%.200s\\is31sim-test-%d-%u", temporary, _getpid(), count++);
    } while (_access(scratch, 0) == 0);
    ck_assert_int_eq(_mkdir(scratch), 0);
    ck_assert_int_eq(_chdir(scratch), 0);
}

static void leave_scratch_folder(void)
{
    struct _finddata_t found;
    const intptr_t search = _findfirst("*", &found);
    for (int is_over = search == -1; !is_over; is_over = _findnext(search, &found)) {
        (void)remove(found.name);
    }
    (void)_findclose(search);
    ck_assert_int_eq(_chdir(".."), 0);
    ck_assert_int_eq(_rmdir(scratch), 0);
}

void use_scratch_folder(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_scratch_folder, leave_scratch_folder);
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file, "cannot write %s", path);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

void write_file(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

/* The text is left for the end of the program to free. */
const char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "%s is missing", path);
    const size_t length = (size_t)_filelength(_fileno(file));
    char *text = calloc(length + 1, 1);
    ck_assert_ptr_nonnull(text);
    ck_assert_uint_eq(fread(text, 1, length, file), length);
    ck_assert_int_eq(fclose(file), 0);
    if (size) {
        *size = length;
    }
    return text;
}
