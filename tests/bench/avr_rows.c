/* What the chips and our TWI add to the cost of simavr, on a firmware that keeps the bus full of short writes. */
#include "tests/bench/bench.h"

#include <stdio.h>

BENCH_GROUP(avr)
{
#ifdef BARE_SIMAVR
    static const char build[] = "cd \"$0/tests/frontend/live/emulators/firmware\" && avr-gcc -mmcu=atmega328p -Os "
                                "-I\"$0/frontend/live/emulators/renode/example/firmware\" pixels.c avr.c "
                                "avr_interrupt.c -o \"$OLDPWD/pixels.elf\"";
    seconds_of(COMMAND("sh", "-c", build, SOURCE_DIR));
    /* With --strict, a firmware that lit nothing fails. */
    print_row("a simulated second of run / of bare simavr",
              side_by_side(seconds_of,
                           COMMAND(bench_program, "run", "pixels.elf", "--chip", "3731", "--strict", "--for", "3s"),
                           COMMAND(BARE_SIMAVR, "pixels.elf", "3"), 7),
              1e3 / 3, "ms", 1.3, 1.1);
#else
    puts("run / bare simavr: left out, for want of simavr or avr-gcc");
#endif
}
