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
struct process_scan {
    pid_t own_thread;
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

static void count_thread(struct process_scan *scan, pid_t process, const char *thread)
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
            scan->is_any_running |= *state == 'R' || *state == 'D';
            scan->alive_count += *state != 'Z' && *state != 'X';
        } else if (switches) {
            scan->switches += 1 + strtoull(strchr(switches, ':') + 1, NULL, 10);
        }
    }
    (void)fclose(status);
}

static void add_children(struct process_scan *scan, pid_t process, const char *thread)
{
    FILE *children = open_entry(process, thread, "children");
    if (!children) {
        return;
    }
    char word[16];
    while (scan->count < MAX_PROCESSES && fscanf(children, "%15s", word) == 1) {
        const pid_t child = (pid_t)strtol(word, NULL, 10);
        if (child > 0 && child != scan->spared) {
            scan->processes[scan->count++] = child;
        }
    }
    (void)fclose(children);
}

/* The calling thread is left out, but not its children. */
static void visit_process(struct process_scan *scan, pid_t process)
{
    char path[32] = "";
    text_append(path, sizeof path, "/proc/%ld/task", (long)process);
    DIR *threads = opendir(path);
    if (!threads) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(threads));) {
        if (entry->d_name[0] != '.') {
            if (strtol(entry->d_name, NULL, 10) != scan->own_thread) {
                count_thread(scan, process, entry->d_name);
            }
            add_children(scan, process, entry->d_name);
        }
    }
    closedir(threads);
}

static void scan_descendants(struct process_scan *scan)
{
    scan->own_thread = gettid();
    visit_process(scan, getpid());
    scan->alive_count = 0;
    for (size_t i = 0; i < scan->count && !(scan->stops_at_running && scan->is_any_running); i++) {
        visit_process(scan, scan->processes[i]);
    }
}

/* One look is not enough: a thread may wake one that has been seen, and then fall asleep before it is seen itself. */
bool descendants_are_idle(void)
{
    struct process_scan first = {.stops_at_running = true};
    scan_descendants(&first);
    if (first.is_any_running) {
        return false;
    }
    struct process_scan second = {.stops_at_running = true};
    scan_descendants(&second);
    return !second.is_any_running && second.switches == first.switches;
}

bool signal_descendants(int number, pid_t spared)
{
    struct process_scan scan = {.spared = spared};
    scan_descendants(&scan);
    for (size_t i = 0; i < scan.count; i++) {
        (void)kill(scan.processes[i], number);
    }
    return scan.alive_count > 0;
}
