#include "frontend/live/exec/shim/attachment.h"

#include "frontend/live/exec/device/user_memory.h"
#include "frontend/live/exec/shim/interpose.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static struct attachment found;
static bool has_looked;
static Dl_info own_file;

any_function next_function(_Atomic(any_function) *cache, const char *name)
{
    any_function function = atomic_load_explicit(cache, memory_order_relaxed);
    if (!function) {
        /* Before glibc 2.36, dlsym gives the oldest version, which has other conditions and timers. */
        void *symbol = text_after_nocase(name, "pthread_cond_") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
        symbol = text_after_nocase(name, "timer_") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.3") : symbol;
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
    const int file = (int)TEMP_FAILURE_RETRY(syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC));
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
        found.state = map_state(strchr(value, ':') + 1);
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

bool find_device(int descriptor, struct device *device)
{
    *device = (struct device){.run = attachment()->state, .caller = OWN_PROCESS, .descriptor = descriptor};
    return device_load(device);
}
