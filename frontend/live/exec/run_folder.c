#include "frontend/live/exec/run_folder.h"

#include "frontend/cli/command.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define SOCKET_NAME "bus"
#define SHIM_LINK_NAME "shim.so"

/* LD_PRELOAD splits at the first two, and expands the third. */
#define PRELOAD_SPECIALS " :$"

struct member_path {
    char text[PRIVATE_FOLDER_SIZE + 16];
};

static struct member_path member(const struct run_folder *folder, const char *name)
{
    struct member_path path = {""};
    text_append(path.text, sizeof path.text, "%s/%s", folder->place.path, name);
    return path;
}

static bool map_state(struct run_folder *folder, struct error *error)
{
    const struct member_path path = member(folder, STATE_NAME);
    const int file = open(path.text, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    /* Space is claimed now, since a full disk would later be a SIGBUS. */
    int cause = file < 0 ? errno : posix_fallocate(file, 0, sizeof *folder->state);
    if (!cause) {
        void *memory = mmap(NULL, sizeof *folder->state, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        cause = errno;
        folder->state = memory == MAP_FAILED ? NULL : memory;
    }
    if (file >= 0) {
        close(file);
    }
    return folder->state || fail(error, "%s: cannot write: %s", path.text, strerror(cause));
}

static bool find_shim(struct run_folder *folder, struct error *error)
{
    if (!companion_path(SHIM_FILE_NAME, folder->shim, sizeof folder->shim, error)) {
        return false;
    }
    if (strpbrk(folder->shim, PRELOAD_SPECIALS)) {
        const struct member_path link = member(folder, SHIM_LINK_NAME);
        if (symlink(folder->shim, link.text) != 0) {
            return fail(error, "%s: cannot write: %s", link.text, strerror(errno));
        }
        text_copy(folder->shim, sizeof folder->shim, link.text);
    }
    return true;
}

bool run_folder_create(struct run_folder *folder, struct error *error)
{
    *folder = (struct run_folder){0};
    if (!private_folder_create(&folder->place, error) || !find_shim(folder, error) || !map_state(folder, error)) {
        return false;
    }
    folder->state->keeper = getpid();
    text_append(folder->state->address, sizeof folder->state->address, "unix:%s", member(folder, SOCKET_NAME).text);
    return true;
}

void run_folder_remove(struct run_folder *folder)
{
    if (folder->state) {
        munmap(folder->state, sizeof *folder->state);
    }
    private_folder_remove(&folder->place);
}

bool prepend_to_variable(const char *name, const char *item)
{
    const char *rest = getenv(name);
    char *value = NULL;
    if (asprintf(&value, "%s%s%s", item, rest ? ":" : "", rest ? rest : "") < 0) {
        return false;
    }
    const bool is_set = setenv(name, value, true) == 0;
    free(value);
    return is_set;
}

bool run_folder_export(const struct run_folder *folder, bool takes_shim)
{
    if (!takes_shim) {
        return true;
    }
    char value[PRIVATE_FOLDER_SIZE + 24] = "";
    text_append(value, sizeof value, "%lu:%s", folder->state->bus, folder->place.path);
    /* A program built with AddressSanitizer would otherwise refuse to start behind a preloaded library. */
    return setenv(RUN_VARIABLE, value, true) == 0 && prepend_to_variable("LD_PRELOAD", folder->shim) &&
           prepend_to_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
}
