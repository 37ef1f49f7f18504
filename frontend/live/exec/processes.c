#include "frontend/live/exec/processes.h"

#include "sim/text.h"

#include <dirent.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_PROCESSES 4096

/* Processes beyond the limit are left out. */
struct census {
    pid_t spared;
    bool stops_at_running;
    bool is_any_running;
    uint64_t switches; /* a sum that changes whenever a thread has run, come or gone */
    size_t alive_count;
    size_t count;
    pid_t processes[MAX_PROCESSES];
};

static FILE *open_entry(pid_t process, const char *thread, const char *name)
{
    char path[96] = "";
    text_append(path, sizeof path, "/proc/%ld/task/%.16s/%s", (long)process, thread, name);
    return fopen(path, "re");
}

static void count_thread(struct census *census, pid_t process, const char *thread)
{
    FILE *status = open_entry(process, thread, "status");
    if (!status) {
        return;
    }
    char line[256];
    while (fgets(line, sizeof line, status)) {
        const char *state = text_after_nocase(line, "State:\t");
        const char *switches = strstr(line, "ctxt_switches:");
        if (state) {
            census->is_any_running |= *state == 'R' || *state == 'D';
            census->alive_count += *state != 'Z' && *state != 'X';
        } else if (switches) {
            census->switches += 1 + strtoull(strchr(switches, ':') + 1, NULL, 10);
        }
    }
    (void)fclose(status);
}

static void add_children(struct census *census, pid_t process, const char *thread)
{
    FILE *children = open_entry(process, thread, "children");
    if (!children) {
        return;
    }
    char word[16];
    while (census->count < MAX_PROCESSES && fscanf(children, "%15s", word) == 1) {
        const pid_t child = (pid_t)strtol(word, NULL, 10);
        if (child > 0 && child != census->spared) {
            census->processes[census->count++] = child;
        }
    }
    (void)fclose(children);
}

static void visit_process(struct census *census, pid_t process)
{
    char path[32] = "";
    text_append(path, sizeof path, "/proc/%ld/task", (long)process);
    DIR *threads = opendir(path);
    if (!threads) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(threads));) {
        if (entry->d_name[0] != '.') {
            count_thread(census, process, entry->d_name);
            add_children(census, process, entry->d_name);
        }
    }
    closedir(threads);
}

static void take_census(struct census *census)
{
    char own_thread[16] = "";
    text_append(own_thread, sizeof own_thread, "%ld", (long)getpid());
    add_children(census, getpid(), own_thread);
    for (size_t i = 0; i < census->count && !(census->stops_at_running && census->is_any_running); i++) {
        visit_process(census, census->processes[i]);
    }
}

/* One look is not enough: a thread may wake one that has been seen, and then fall asleep before it is seen itself. */
bool descendants_are_idle(void)
{
    struct census first = {.stops_at_running = true};
    take_census(&first);
    if (first.is_any_running) {
        return false;
    }
    struct census second = {.stops_at_running = true};
    take_census(&second);
    return !second.is_any_running && second.switches == first.switches;
}

bool signal_descendants(int number, pid_t spared)
{
    struct census census = {.spared = spared};
    take_census(&census);
    for (size_t i = 0; i < census.count; i++) {
        (void)kill(census.processes[i], number);
    }
    return census.alive_count > 0;
}
