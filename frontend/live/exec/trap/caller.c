#include "frontend/live/exec/trap/caller.h"

#include "frontend/live/exec/device/i2c_dev.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The kernel's limit. */
#define MOST_LINKS 40

#define OWN_PROC "/proc/self/"

struct proc_path {
    char text[64];
};

/* A negative `descriptor` is left out. */
static struct proc_path proc_path(pid_t caller, const char *entry, int descriptor)
{
    struct proc_path path = {""};
    text_append(path.text, sizeof path.text, descriptor < 0 ? "/proc/%ld/%s" : "/proc/%ld/%s/%d", (long)caller, entry,
                descriptor);
    return path;
}

int caller_stat(pid_t caller, int descriptor, struct stat *status)
{
    return stat(proc_path(caller, "fd", descriptor).text, status);
}

int caller_reopen(pid_t caller, int descriptor)
{
    return open(proc_path(caller, "fd", descriptor).text, O_RDWR | O_CLOEXEC);
}

/* The rest of the first line that holds `key`, after it. */
static bool find_line(struct proc_path path, const char *key, char *rest, size_t size)
{
    FILE *file = fopen(path.text, "re");
    if (!file) {
        return false;
    }
    char line[PATH_MAX];
    const char *found = NULL;
    while (!found && fgets(line, sizeof line, file)) {
        found = strstr(line, key);
    }
    (void)fclose(file);
    text_copy(rest, size, found ? text_trim(line + (found - line) + strlen(key)) : "");
    rest[strcspn(rest, "\n")] = '\0';
    return found != NULL;
}

long caller_descriptor_field(pid_t caller, int descriptor, const char *field)
{
    char rest[32];
    return find_line(proc_path(caller, "fdinfo", descriptor), field, rest, sizeof rest) ? strtol(rest + 1, NULL, 0)
                                                                                        : -1;
}

pid_t caller_process(pid_t caller)
{
    char rest[32];
    return find_line(proc_path(caller, "status", -1), "Tgid:", rest, sizeof rest) ? (pid_t)strtol(rest, NULL, 10) : -1;
}

void caller_name(pid_t caller, char *name, size_t size)
{
    if (!find_line(proc_path(caller_process(caller), "status", -1), "Name:", name, size)) {
        text_copy(name, size, "a program");
    }
}

bool caller_has_shim(pid_t caller)
{
    char rest[1];
    return find_line(proc_path(caller, "maps", -1), SHIM_FILE_NAME, rest, sizeof rest);
}

bool is_dev_folder(const struct stat *status)
{
    struct stat dev;
    return S_ISDIR(status->st_mode) && stat("/dev", &dev) == 0 && status->st_dev == dev.st_dev &&
           status->st_ino == dev.st_ino;
}

/* Whether the path ends in i2c-N or i2c/N, and that is in /dev. Such a file need not exist. */
static bool is_named_as_bus(char *path, unsigned long *bus)
{
    char *name = strrchr(path, '/');
    if (name - path >= 4 && strncmp(name - 4, "/i2c", 4) == 0 && strncmp(name, "/i2c", 4) != 0) {
        name -= 4;
    }
    char usual[32] = "/dev";
    text_copy(usual + strlen(usual), sizeof usual - strlen(usual), name);
    if (!is_bus_name(usual, bus)) {
        return false;
    }
    struct stat folder;
    *name = '\0';
    const bool is_in_dev = stat(path, &folder) == 0 && is_dev_folder(&folder);
    *name = '/';
    return is_in_dev;
}

/* The kernel resolves all but the last part. A link there is followed by hand, since it may lead to no file. */
bool caller_finds_bus(pid_t caller, int folder, const char *path, bool follows_link, unsigned long *bus)
{
    char full[PATH_MAX + sizeof(struct proc_path)] = "";
    char target[PATH_MAX];
    if (path[0] != '/') {
        text_append(full, sizeof full, "%s/", proc_path(caller, folder == AT_FDCWD ? "cwd" : "fd", folder).text);
    }
    for (int links = 0; links <= MOST_LINKS; links++) {
        size_t kept = path[0] == '/' ? 0 : strlen(full);
        if (strncmp(path, OWN_PROC, strlen(OWN_PROC)) == 0) { /* to the kernel, that would be `exec` */
            text_copy(full, sizeof full, proc_path(caller, "", -1).text);
            kept = strlen(full);
            path += strlen(OWN_PROC);
        }
        text_copy(full + kept, sizeof full - kept, path);
        struct stat status;
        if (is_named_as_bus(full, bus)) {
            return true;
        }
        if (lstat(full, &status) != 0) {
            return false;
        }
        const ssize_t length = follows_link && S_ISLNK(status.st_mode) ? readlink(full, target, sizeof target - 1) : -1;
        if (length < 0) {
            return is_real_bus(&status, bus);
        }
        target[length] = '\0';
        path = target;
        strrchr(full, '/')[1] = '\0';
    }
    return false;
}
