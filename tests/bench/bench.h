/* What a file of benchmark rows needs. Every source file in this folder is part of the benchmark. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "tests/bench/measure.h"

/* The absolute path of is31sim. */
extern const char *bench_program;

/* BENCH_GROUP(name) { ... } defines rows that `make bench ROWS=name` chooses. They run in a scratch folder, with
 * LC_ALL=C. */
#define BENCH_GROUP(name)                                             \
    static void bench_##name(void);                                   \
    __attribute__((constructor)) static void add_##name##_group(void) \
    {                                                                 \
        add_group(#name, bench_##name);                               \
    }                                                                 \
    static void bench_##name(void)

void add_group(const char *name, void (*run)(void));

/* Both figures are multiplied by `scale` for printing. `must` and `goal` are the largest ratios of ours to theirs. */
void print_row(const char *work, struct pair pair, double scale, const char *unit, double must, double goal);

#endif
