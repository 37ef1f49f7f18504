/* The tables with a row to a message: Kingst's and PicoScope's. */
#include "tests/traces/reader/reading.h"

#define KINGST "Time[s],Packet ID,Address,Read/Write,Data\n"
#define UNLOCK "0.5,0,0xA0,Write,0xFE 0xC5\n"

static const struct sample kingst[] = {
    {KINGST UNLOCK "0.6,1,0xA0,Write,\n0.7,1,0xA1,Read,0x01\n", .traffic = "W 50 FE C5\nW 50\nR 50 01\n"},
    {KINGST "0.5,0,0x60,Write,0x01\n0.6,0,0x60,Write,0x02\n", .traffic = "W 30 01\nW 30 02\n", .told = "as 8-bit"},
    {UNLOCK, .traffic = "W 50 FE C5\n"},
    {"Data;Address;Time [ms];Read/Write\n0xFE 0xC5;0xA0;0,5;Write\n", .traffic = "W 50 FE C5\n"},
    {"first try\n" KINGST UNLOCK, .traffic = "W 50 FE C5\n", .told = "passed over 1 line"},
    {KINGST, .traffic = "", .told = "holds no I2C traffic"},
    {KINGST "0.5,0,0xA0,Write,0x00 0x01 ...\n", .traffic = "W 50 00 01\n", .loss = "left out"},
    {KINGST UNLOCK "0.6,1,0xA0,Write,0x24 0x8", .told = "capture:3: the file ends in the middle of a byte"},
    {KINGST UNLOCK "0.6,1,0xA0,Write,0x24", .traffic = "W 50 FE C5\nW 50 24\n", .told = "has no ending"},
    {KINGST UNLOCK "0.6,1,0xA0,Write", .told = "capture:3: the file ends before this row's data"},
    {KINGST UNLOCK "0.6,1,0xA0,Wri\n", .told = "capture:3: the row's direction is 'Wri'"},
    {KINGST UNLOCK "0.6,1,0xA0,Write,0x24 0xG0\n", .told = "capture:3: the data '0xG0'"},
};

#define PICO \
    "Buffer Number,Packet,Start Time,End Time,Address Bits,Address,Address + R/W,R/W,Address ACK,Data,Data ACK\n"

static const struct sample picoscope[] = {
    {PICO "1,1,0.1,0.2,7,50,A0,Write,0,10,0\n", .traffic = "W 50 10\n"},
    {PICO "1,1,0.1,0.2,7,30,60,Write,0,10 20,0 0\n1,2,0.3,0.4,7,30,61,Read,0,80,1\n",
     .traffic = "W 30 10 20\nR 30 80\n"},
    {PICO "1,1,0.1,0.2,7,80,160,Write,0,16,0\n", .traffic = "W 50 10\n"},
    {PICO "1,1,0.1,0.2,7,50,A0,Write,1,,\n1,2,0.3,0.4,7,50,A0,Write,0,FE C5,1\n",
     .traffic = "W 50 NACK\nW 50 FE C5 NACK\n"},
    {PICO "1,1,0.1,0.2,7,50,A0,Write,0,FE,0\n1,1,0.2,0.3,7,50,A0,Write,0,C5,0\n,,,,,,,,,1,0\n2,1,0.4,0.5,7,50,A0,Write,"
          "0,2,0\n",
     .traffic = "W 50 FE C5 01\nW 50 02\n"},
    {"Packet;Start Time;Address;Address + R/W;R/W;Data\n1;-1,5E-03;50;A0;Write;FE\n", .traffic = "W 50 FE\n"},
    {PICO "1,1,0.1,0.2,10,150,F2,Write,0,10,0\n1,2,0.3,0.4,7,50,A0,Write,0,10,0\n", .traffic = "W 50 10\n",
     .told = "passed over 1 line"},
    {PICO "1,1,0.1,0.2,7,48,96,Write,0,16,0\n", .told = "capture:2: in hex, '96' is not the address"},
    {PICO "1,1,0.1,0.2,7,48,96,Write,0,16,0\n", .traffic = "W 30 10\n", .options.radix = "decimal"},
    {PICO "1,1,0.1,0.2,7,50,A0,Write,2,10,0\n", .told = "capture:2: the acknowledge '2'"},
};

SAMPLES_TEST(kingst_has_a_row_to_a_message, "kingst", kingst)
SAMPLES_TEST(picoscope_writes_bare_hex, "picoscope", picoscope)

START_TEST(a_row_starts_at_its_time)
{
    ck_assert_uint_eq(read_text(KINGST UNLOCK "0.75,1,0xA0,Write,0x01\n", NO_OPTIONS)->event.time, 250 * MILLISECOND);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, kingst_has_a_row_to_a_message, picoscope_writes_bare_hex, a_row_starts_at_its_time);
}
