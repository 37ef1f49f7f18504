#include "frontend/live/exec/shim/attachment.h"

#include "frontend/live/exec/shim/interpose.h"
#include "traces/io/safe_text.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static struct attachment found;
static bool has_looked;
static Dl_info own_file;

any_function next_function(_Atomic(any_function) *cache, const char *name)
{
    any_function function = atomic_load_explicit(cache, memory_order_relaxed);
    if (!function) {
        /* Before glibc 2.36, dlsym gives the oldest version, which has another layout of condition variables. */
        void *symbol = text_after_nocase(name, "pthread_cond_") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
        symbol = symbol ? symbol : dlsym(RTLD_NEXT, name);
        (void)dlerror();
        memcpy(&function, &symbol, sizeof function);
        *cache = function;
    }
    return function;
}

static struct shared_state *map_state(const char *folder)
{
    char path[sizeof found.setting] = "";
    text_append(path, sizeof path, "%s/" STATE_NAME, folder);
    const int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (file < 0) {
        return NULL;
    }
    void *memory = mmap(NULL, sizeof *found.state, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    return memory == MAP_FAILED ? NULL : memory;
}

/* Another library's constructor may call the shim before this has run as one. */
__attribute__((constructor)) static void attach(void)
{
    if (has_looked || !environ) {
        return;
    }
    has_looked = true;
    const char *value = getenv(RUN_VARIABLE);
    if (value && strchr(value, ':') && strlen(value) + sizeof RUN_VARIABLE < sizeof found.setting) {
        const int before = errno;
        text_append(found.setting, sizeof found.setting, RUN_VARIABLE "=%s", value);
        found.bus = strtoul(value, NULL, 10);
        found.folder = strchr(found.setting, ':') + 1;
        found.state = map_state(found.folder);
        errno = before;
    }
}

const struct attachment *attachment(void)
{
    attach();
    return &found;
}

__attribute__((constructor)) static void find_own_file(void)
{
    (void)dladdr(&found, &own_file);
}

const char *shim_path(void)
{
    return own_file.dli_fname;
}

void say(const char *format, ...)
{
    char message[640];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    char line[sizeof message] = "is31sim: ";
    copy_printable_text(line + strlen(line), sizeof line - strlen(line) - 1, message);
    text_append(line, sizeof line, "\n");
    (void)syscall(SYS_write, STDERR_FILENO, line, strlen(line));
}
