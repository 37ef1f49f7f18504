/* The rows that replay files. */
#include "tests/bench/bench.h"
#include "tests/bench/inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CAPTURE_PICTURES 1500
#define TRACE_PICTURES 58400 /* 35 MB */
#define MEMORY_PICTURES 300

/* A check that stopped early, or found fault with the input, would be fast for the wrong reason. */
static void require_all_transfers(uint32_t pictures)
{
    char line[256];
    unsigned long transfers = 0;
    FILE *output = fopen("output", "r");
    require(output, "the output");
    while (fgets(line, sizeof line, output)) {
        const char *figure = text_after_nocase(line + strspn(line, " "), "transfers");
        transfers = figure && !transfers ? strtoul(figure, NULL, 10) : transfers;
    }
    fclose(output);
    require(transfers == 3 * (pictures + 3UL), "the count of transfers");
}

BENCH_GROUP(capture)
{
    const char *const *check = COMMAND(bench_program, "check", "pictures.sr", "--chip", "3737", "--strict");
    double ours[11];
    generate_input("pictures.sr", CAPTURE_PICTURES, 400000);
    const double theirs =
        seconds_of(COMMAND("sigrok-cli", "-i", "pictures.sr", "-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=addr-data"));
    for (size_t i = 0; i < COUNT_OF(ours); i++) {
        ours[i] = seconds_of(check);
    }
    require_all_transfers(CAPTURE_PICTURES);
    print_row("check of a .sr / sigrok-cli's decoder", (struct pair){median(ours, COUNT_OF(ours)), theirs}, 1e3, "ms",
              1.0 / 200, 1.0 / 400);
}

BENCH_GROUP(trace)
{
    generate_input("pictures.trace", TRACE_PICTURES, 1000000);
    const struct pair pair = side_by_side(seconds_of, COMMAND(bench_program, "check", "pictures.trace", "--strict"),
                                          COMMAND("wc", "-w", "pictures.trace"), 11);
    require_all_transfers(TRACE_PICTURES);
    print_row("check of a 35 MB trace / wc -w", pair, 1e3, "ms", 2, 0.5);
}

static void bench_year_of(const char *work, const char *trace)
{
    FILE *file = fopen("effect.trace", "w");
    require(file && fputs(trace, file) >= 0 && fclose(file) == 0, "effect.trace");
    print_row(work,
              side_by_side(seconds_of, COMMAND(bench_program, "frame", "effect.trace", "--at", "8760h"),
                           COMMAND(bench_program, "frame", "effect.trace", "--at", "10s"), MOST_ROUNDS),
              1e3, "ms", 2, 1.05);
}

BENCH_GROUP(year)
{
    bench_year_of(
        "frame of a breath at 8760h / at 10s",
        "chip 3733\nW 50 00 FF*24\nW 50 FE C5\nW 50 FD 02\nW 50 00 01*64 02*64 03*64\nW 50 FE C5\nW 50 FD 03\n"
        "W 50 00 03 FF 20 20 00 00 42 42 00 00 64 64 00 00 00\n");
    bench_year_of("frame of a movie at 8760h / at 10s",
                  "chip 3731\nW 74 00 FF*18 00*18 80*144\nW 74 FD 01\nW 74 00 55*18 00*18 FF*144\nW 74 FD 0B\n"
                  "W 74 02 02 0A\nW 74 08 11 11 01\nW 74 00 08\n");
}

BENCH_GROUP(socket)
{
    print_row("socket request / bare echo", socket_latency(bench_program), 1e6, "us", 1.5, 1.1);
}

/* One run is enough, since it varies by only a few percent. */
static double peak_kilobytes(const char *kind, uint32_t pictures)
{
    generate_input(kind, pictures, 400000);
    const double kilobytes = kilobytes_of(COMMAND(bench_program, "check", kind, "--chip", "3737"));
    require_all_transfers(pictures);
    remove(kind);
    return kilobytes;
}

BENCH_GROUP(memory)
{
    for (size_t i = 0; input_kind(i); i++) {
        char work[64] = "";
        text_append(work, sizeof work, "memory, %s x10 / x1", input_kind(i));
        const double usual = peak_kilobytes(input_kind(i), MEMORY_PICTURES);
        print_row(work, (struct pair){peak_kilobytes(input_kind(i), 10 * MEMORY_PICTURES), usual}, 1.0 / 1024, "MB",
                  1.1, 0);
    }
}
