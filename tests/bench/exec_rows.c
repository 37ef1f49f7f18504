/* What `exec` costs: a transfer, and the work of a program that has nothing to do with the bus. */
#include "tests/bench/bench.h"

#include <sched.h>
#include <stdio.h>

#define EXEC bench_program, "exec", "--bus", "700", "--chip", "3731", "--"
#define PYTHON "/usr/bin/python3"
#define STARTS "for i in $(seq 20); do " PYTHON " -c pass; done"
#define TRANSFERS 50000
#define TEXT_OF(number) #number
#define DRIVER(count)                                                                              \
    "import fcntl, os\nbus = os.open('/dev/i2c-700', os.O_RDWR)\nfcntl.ioctl(bus, 0x0703, 0x74)\n" \
    "for _ in range(" TEXT_OF(count) "): os.write(bus, b'\\x24\\x00')"

/* The transfer row's ratio for release 0.1.0, which had only the shim. */
#define RELEASED_TRANSFER_RATIO 2.0

/* All on one core, as for the echo. */
static double seconds_for_a_transfer(void)
{
    cpu_set_t all;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    require(sched_getaffinity(0, sizeof all, &all) == 0 && sched_setaffinity(0, sizeof one, &one) == 0, "affinity");
    const struct pair runs = side_by_side(seconds_of, COMMAND(EXEC, PYTHON, "-c", DRIVER(TRANSFERS)),
                                          COMMAND(EXEC, PYTHON, "-c", DRIVER(0)), 7);
    sched_setaffinity(0, sizeof all, &all);
    return (runs.ours - runs.theirs) / TRANSFERS;
}

BENCH_GROUP(exec)
{
    print_row("transfer under exec / bare echo",
              (struct pair){seconds_for_a_transfer(), socket_latency(bench_program).theirs}, 1e6, "us",
              RELEASED_TRANSFER_RATIO, 1.5);
    print_row("starting Python 20 times, under exec / outside",
              side_by_side(seconds_of, COMMAND(EXEC, "sh", "-c", STARTS), COMMAND("sh", "-c", STARTS), 11), 1e3, "ms",
              1.5, 1.2);

    seconds_of(COMMAND("dd", "if=/dev/urandom", "of=original", "bs=1M", "count=256"));
    print_row("copying 256 MB by 4 KB, under exec / outside",
              side_by_side(seconds_of, COMMAND(EXEC, "dd", "if=original", "of=copy", "bs=4K", "conv=notrunc"),
                           COMMAND("dd", "if=original", "of=copy", "bs=4K", "conv=notrunc"), 11),
              1e3, "ms", 1.5, 1.2);
    remove("original");
    remove("copy");
}
