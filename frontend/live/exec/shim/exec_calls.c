/* The C library's calls that start a program. Children keep the shim even if they are given a new environment. One
 * that cannot take it is left to the trap; with no trap, the user is warned. */
#include "frontend/live/exec/preloading.h"
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/interpose.h"

#include <alloca.h>
#include <spawn.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#define PRELOAD "LD_PRELOAD="

struct launch {
    const char *name;
    bool searches_path;
    char *const *words;
    char *const *environment;
    int (*start)(const struct launch *launch);
    /* For posix_spawn. */
    pid_t *child;
    const posix_spawn_file_actions_t *actions;
    const posix_spawnattr_t *attributes;
};

static bool should_preload(const struct launch *launch)
{
    char path[PATH_MAX];
    struct error error;
    if (!launch->name || (launch->searches_path && !find_on_path(launch->name, path)) ||
        can_preload(launch->searches_path ? path : launch->name, &error)) {
        return true;
    }
    if (!has_trap()) {
        say("warning: %s" REACHES_REAL_BUS, error.text);
    }
    return !has_trap();
}

static bool sets(const char *setting, const char *start)
{
    return strncmp(setting, start, strlen(start)) == 0;
}

/* The new environment is on the stack, which is all that may be used after vfork. */
static int launch_with_shim(struct launch launch)
{
    if (!is_attached() || !shim_path()) {
        return launch.start(&launch);
    }
    const bool wants_shim = should_preload(&launch);
    size_t count = 0;
    const char *preloaded = "";
    bool names_run = false;
    for (; launch.environment && launch.environment[count]; count++) {
        const char *setting = launch.environment[count];
        preloaded = sets(setting, PRELOAD) ? setting + strlen(PRELOAD) : preloaded;
        names_run |= sets(setting, RUN_VARIABLE "=");
    }
    const char *shim = strstr(preloaded, shim_path());
    if (wants_shim ? shim && names_run : !shim) {
        return launch.start(&launch);
    }

    const size_t size = sizeof PRELOAD + strlen(shim_path()) + 1 + strlen(preloaded);
    char *preload = alloca(size);
    preload[0] = '\0';
    if (!wants_shim) {
        text_append(preload, size, PRELOAD "%.*s%s", (int)(shim - preloaded), preloaded, shim + strlen(shim_path()));
    } else {
        text_append(preload, size, PRELOAD "%s%s%s", shim ? "" : shim_path(), shim || !*preloaded ? "" : ":",
                    preloaded);
    }
    char **environment = alloca((count + 3) * sizeof *environment);
    char **next = environment;
    for (size_t i = 0; i < count; i++) {
        if (!sets(launch.environment[i], PRELOAD)) {
            *next++ = launch.environment[i];
        }
    }
    *next++ = preload;
    *next++ = names_run ? NULL : (char *)attachment()->setting;
    *next = NULL;
    launch.environment = environment;
    return launch.start(&launch);
}

static int replace_process(const struct launch *launch);
static int spawn_process(const struct launch *launch);

static int execute(const char *name, bool searches_path, char *const *words, char *const *environment)
{
    return launch_with_shim((struct launch){name, searches_path, words, environment, .start = replace_process});
}

INTERPOSE(int, execve, (const char *path, char *const *words, char *const *environment))
{
    return execute(path, false, words, environment);
}

INTERPOSE(int, execvpe, (const char *name, char *const *words, char *const *environment))
{
    return execute(name, true, words, environment);
}

INTERPOSE(int, execv, (const char *path, char *const *words))
{
    return execute(path, false, words, environ);
}

INTERPOSE(int, execvp, (const char *name, char *const *words))
{
    return execute(name, true, words, environ);
}

static int execute_list(const char *name, bool searches_path, bool has_environment, char *first, va_list rest)
{
    size_t count = 0;
    va_list again;
    va_copy(again, rest);
    for (const char *word = first; word; word = va_arg(again, char *)) {
        count++;
    }
    va_end(again);
    char **words = alloca((count + 1) * sizeof *words);
    words[0] = first;
    for (size_t i = 1; i <= count; i++) {
        words[i] = va_arg(rest, char *);
    }
    return execute(name, searches_path, words, has_environment ? va_arg(rest, char *const *) : environ);
}

#define LIST_CALL(call, searches_path, has_environment)                                     \
    INTERPOSE(int, call, (const char *name, char *first, ...))                              \
    {                                                                                       \
        va_list rest;                                                                       \
        va_start(rest, first);                                                              \
        const int result = execute_list(name, searches_path, has_environment, first, rest); \
        va_end(rest);                                                                       \
        return result;                                                                      \
    }

LIST_CALL(execl, false, false)
LIST_CALL(execle, false, true)
LIST_CALL(execlp, true, false)

#define SPAWN_CALL(call, searches_path)                                                                           \
    INTERPOSE(int, call,                                                                                          \
              (pid_t * child, const char *name, const posix_spawn_file_actions_t *actions,                        \
               const posix_spawnattr_t *attributes, char *const *words, char *const *environment))                \
    {                                                                                                             \
        return launch_with_shim(                                                                                  \
            (struct launch){name, searches_path, words, environment, spawn_process, child, actions, attributes}); \
    }

SPAWN_CALL(posix_spawn, false)
SPAWN_CALL(posix_spawnp, true)

static int replace_process(const struct launch *launch)
{
    return (launch->searches_path ? NEXT(execvpe) : NEXT(execve))(launch->name, launch->words, launch->environment);
}

static int spawn_process(const struct launch *launch)
{
    return (launch->searches_path ? NEXT(posix_spawnp) : NEXT(posix_spawn))(
        launch->child, launch->name, launch->actions, launch->attributes, launch->words, launch->environment);
}
