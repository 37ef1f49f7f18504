/* The benchmark: each row times is31sim beside a yardstick, in one run, and prints the ratio. */
#include "tests/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *bench_program;
static bool has_missed;
static size_t group_count;
static struct group {
    const char *name;
    void (*run)(void);
} groups[32];

void add_group(const char *name, void (*run)(void))
{
    require(group_count < COUNT_OF(groups), "the number of groups");
    groups[group_count++] = (struct group){name, run};
}

void print_row(const char *work, struct pair pair, double scale, const char *unit, double must, double goal)
{
    const double ratio = pair.ours / pair.theirs;
    char text[32] = "";
    text_append(text, sizeof text, ratio < 0.1 ? "1/%.0f" : "%.2f", ratio < 0.1 ? 1 / ratio : ratio);
    printf("%-48s %9.2f %-2s %9.2f %-2s %7s  %s\n", work, pair.ours * scale, unit, pair.theirs * scale, unit, text,
           ratio <= goal   ? "goal met"
           : ratio <= must ? "met"
                           : "MISSED");
    fflush(stdout);
    has_missed |= ratio > must;
}

int main(int argc, char **argv)
{
    char folder[] = "/tmp/is31sim-bench-XXXXXX";
    static char path[4096];
    require(argc >= 2 && realpath(argv[1], path), "its arguments: PROGRAM [GROUP]...");
    require(mkdtemp(folder) && chdir(folder) == 0 && setenv("LC_ALL", "C", 1) == 0, folder);
    bench_program = path;

    printf("%-48s %12s %12s %7s\n", "work / yardstick", "is31sim", "yardstick", "ratio");
    fflush(stdout);
    for (size_t group = 0; group < group_count; group++) {
        bool is_wanted = argc == 2;
        for (int i = 2; i < argc; i++) {
            is_wanted |= strcmp(argv[i], groups[group].name) == 0;
        }
        if (is_wanted) {
            groups[group].run();
        }
    }
    seconds_of(COMMAND("rm", "-r", folder));
    return has_missed ? EXIT_FAILURE : EXIT_SUCCESS;
}
