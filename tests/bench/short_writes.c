/* The rows for drivers that send one pixel at a time. */
#include "tests/bench/bench.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PIXEL_WRITES 1000000

static const struct pixel_row {
    const char *work;
    const char *start_up; /* it leaves the chip running, with a PWM page selected */
    const char *before_each;
    unsigned address;
    unsigned first_register;
    unsigned register_count;
    unsigned gap_columns; /* bit n: the addresses that end in hex digit n have no LED */
} rows[] = {
    {"check of 1M selects and pixels, 3731 / wc -w",
     "chip 3731\nW 74 FD 00\nW 74 00 FF*18 00*162\nW 74 FD 0B\nW 74 0A 01\n", "W 74 FD 00\n", 0x74, 0x24, 144, 0},
    {"check of 1M pixels, 3741 / wc -w",
     "chip 3741\nW 30 FE C5\nW 30 FD 02\nW 30 00 FF*180\nW 30 FE C5\nW 30 FD 03\nW 30 00 FF*171\n"
     "W 30 FE C5\nW 30 FD 04\nW 30 00 01 FF\nW 30 FE C5\nW 30 FD 00\n",
     "", 0x30, 0, 180, 0},
    {"check of 1M pixels, 3737 / wc -w",
     "chip 3737\nW 50 00 FF*24\nW 50 FE C5\nW 50 FD 01\nW 50 00 00*192\nW 50 FE C5\nW 50 FD 03\nW 50 00 01 FF\n"
     "W 50 FE C5\nW 50 FD 01\n",
     "", 0x50, 0, 192, 0xC0C0},
};

static unsigned long count_transfers(const char *lines)
{
    unsigned long count = 0;
    for (const char *at = lines; (at = strchr(at, 'W')); at++) {
        count++;
    }
    return count;
}

static void write_pixels(const struct pixel_row *row)
{
    FILE *file = fopen("pixels.trace", "w");
    require(file && fputs(row->start_up, file) >= 0, "pixels.trace");
    uint32_t noise = 1;
    for (unsigned written = 0; written < PIXEL_WRITES;) {
        noise = noise * 1664525 + 1013904223;
        const unsigned reg = row->first_register + (noise >> 16) % row->register_count;
        if (!(row->gap_columns >> reg % 16 & 1U)) {
            fprintf(file, "%sW %02X %02X %02X\n", row->before_each, row->address, reg, noise >> 8 & 0xFF);
            written++;
        }
    }
    require(fclose(file) == 0, "pixels.trace");
}

BENCH_GROUP(short_writes)
{
    for (const struct pixel_row *row = rows; row < rows + COUNT_OF(rows); row++) {
        write_pixels(row);
        /* The budget fails a check that stopped early. */
        char budget[64] = "";
        text_append(budget, sizeof budget, "transfers=%lu..",
                    count_transfers(row->start_up) + PIXEL_WRITES * (1 + count_transfers(row->before_each)));
        const char *const *check = COMMAND(bench_program, "check", "pixels.trace", "--strict", "--budget", budget);
        print_row(row->work, side_by_side(seconds_of, check, COMMAND("wc", "-w", "pixels.trace"), 11), 1e3, "ms", 4,
                  1.5);
    }
}
