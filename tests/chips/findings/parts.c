#include "tests/chips/findings/parts.h"

#include <stdarg.h>
#include <stdio.h>

#define PAGE(address, number) "W " #address " FE C5; W " #address " FD 0" #number ";"

/* The reset, by reading 11h, is what gives the 3737's PWM a value. */
#define FAMILY_373X(part, count, last)                                                                              \
    {                                                                                                               \
        part, 0x50, 1000, LOCKED_PAGES, 3, 1, 0x00, count, 0xBF, "SW1.CS1", last, 0xF1, 0x01, true,                 \
            PAGE(50, 3) "W 50 11 R 50 ??", PAGE(50, 0) "W 50 00 FF*24", PAGE(50, 3) "W 50 0F 07 07; W 50 00 01 FF", \
            PAGE(50, 3) "W 50 00 00", ""                                                                            \
    }

/* clang-format off */
const struct test_part parts[PART_COUNT] = {
    {"3730", 0x60, 400, NO_PAGES, NONE, NONE, 0x01, 8, 0x19, "M1.C1.R1", "M1.C8.R8", NONE, 0x0D, false,
     "", "", "W 60 00 00", "W 60 00 80", ""},
    {"3731", 0x74, 400, OPEN_PAGES, 0x0B, 0, 0x24, 144, 0xB3, "C1-1", "C9-16", 0x07, NONE, true,
     "W 74 FD 00; W 74 00 00*36", "W 74 FD 00; W 74 00 FF*18", "W 74 FD 0B; W 74 C2 10; W 74 0A 01",
     "W 74 FD 0B; W 74 0A 00", ""},
    FAMILY_373X("3733", 192, "SW12.CS16"),
    FAMILY_373X("3733b", 192, "SW12.CS16"),
    FAMILY_373X("3736", 191, "SW12.CS8"),
    FAMILY_373X("3737", 190, "SW12.CS12"),
    FAMILY_373X("3737b", 190, "SW12.CS12"),
    FAMILY_373X("3738", 192, "SW6.CS8"),
    {"3741", 0x30, 1000, LOCKED_PAGES, 4, 0, 0x00, 180, 0xB3, "SW1.CS1", "SW6.CS30", 0xFC, 0x3F, true,
     "", PAGE(30, 2) "W 30 00 FF*180;" PAGE(30, 3) "W 30 00 FF*171", PAGE(30, 4) "W 30 00 01 FF",
     PAGE(30, 4) "W 30 00 00", PAGE(30, 1) "W 30 00 00*171"},
    {"3743a", 0x20, 1000, LOCKED_PAGES, 2, 0, 0x01, 198, 0xC6, "SW1.CS1", "SW11.CS18", 0xFC, 0x2F, true,
     "", PAGE(20, 1) "W 20 01 FF*198", PAGE(20, 2) "W 20 00 01 FF", PAGE(20, 2) "W 20 00 00", ""},
    {"3751", 0x5C, 1000, NO_PAGES, NONE, NONE, 0x00, 144, 0xBC, "SO1.SO2", "SO9.SO8", 0xCA, 0x00, true,
     "", "W 5C 90 FF*36", "W 5C C3 10; W 5C C0 01", "W 5C C0 00", ""},
};
/* clang-format on */

void select_page(const struct test_part *part, int page)
{
    if (part->paging == LOCKED_PAGES) {
        playf("W %02X FE C5", part->address);
    }
    if (part->paging != NO_PAGES) {
        playf("W %02X FD %02X", part->address, (unsigned)page);
    }
}

void send_pwm(const struct test_part *part, unsigned offset, const char *format, ...)
{
    char bytes[128];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(bytes, sizeof bytes, format, arguments);
    va_end(arguments);
    select_page(part, part->pwm_page);
    playf("W %02X %02X %s", part->address, part->first_pwm + offset, bytes);
    play(part->address == 0x60 ? "W 60 0C 00" : "");
}

void use_running(const struct test_part *part)
{
    use_chips(part->name);
    play(part->clear, part->enable, part->wake);
}

const char *message_of(const char *rule)
{
    const struct finding *finding = finding_of(rule);
    return finding ? finding->message : "";
}
