/* The readers of Saleae's analyzer export and decoded results, and through them what all logs share. */
#include "tests/traces/reader/reading.h"

#define HEADER "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
#define UNLOCK "0.001000,0,0x75,0xFE,Write,ACK\n0.001090,0,0x75,0xC5,Write,ACK\n"
#define SELECT "0.001300,1,0x75,0xFD,Write,ACK\n0.001390,1,0x75,0x01,Write,ACK\n"
#define BOTH "W 75 FE C5\nW 75 FD 01\n"

static const struct sample radixes[] = {
    {HEADER UNLOCK SELECT, .traffic = BOTH},
    {HEADER "0.1,1,117,254,Write,ACK\n0.2,1,117,4,Write,ACK\n", .traffic = "W 75 FE 04\n"},
    {HEADER "0.1,1,0b1110101,0b11111110,Write,ACK\n0.2,1,0b  0111  0101,0b  0000  0100,Write,ACK\n",
     .traffic = "W 75 FE 04\n"},
    {HEADER "0.1,1,u (0x75),'254' (0xFE),Write,ACK\n0.2,1,u (0x75),( (0x28),Write,ACK\n", .traffic = "W 75 FE 28\n"},
    {HEADER "0.1,1,u,4,Write,ACK\n0.2,1,u,'4',Write,ACK\n0.3,1,u,' ',Write,ACK\n0.4,1,u,\\n,Write,ACK\n"
            "0.5,1,u,\\t,Write,ACK\n0.6,1,u,\\r,Write,ACK\n0.7,1,u,COMMA,Write,ACK\n0.8,1,u,\",Write,ACK\n"
            "0.9,1,u,',Write,ACK\n1.0,1,u,\\,Write,ACK\n1.1,1,u,;,Write,ACK\n1.2,1,u,\\x7F,Write,ACK\n",
     .traffic = "W 75 34 04 20 0A 09 0D 2C 22 27 5C 3B 7F\n"},
    {HEADER "0.1,1,\",\",Write,ACK\n", .traffic = "W 22 22\n", .options.address_bits = 7},
    /* Only the last row shows that the digits before it are ASCII. */
    {HEADER "0.1,1,5,4,Write,ACK\n0.2,1,5,'0',Write,ACK\n", .traffic = "W 35 34 00\n"},
    {HEADER "0.1,1,5,4,Write,ACK\n", .traffic = "W 05 04\n", .told = "single digit"},
    {HEADER "0.1,1,5,4,Write,ACK\n", .traffic = "W 35 34\n", .options.radix = "ascii"},
    /* Hex without 0x shows in a letter or a leading zero. Otherwise only the user or a chip's address can tell. */
    {HEADER "0.1,1,75,FE,Write,ACK\n0.2,1,75,24,Write,ACK\n", .traffic = "W 75 FE 24\n", .told = "as hex"},
    {HEADER "0.1,1,75,04,Write,ACK\n", .traffic = "W 75 04\n", .told = "as hex"},
    {HEADER "0.1,1,75,24,Write,ACK\n", .traffic = "W 4B 18\n", .told = "--radix hex"},
    {HEADER "0.1,1,75,24,Write,ACK\n", .traffic = "W 75 24\n", .options.radix = "hex"},
    {HEADER "0.1,1,75,24,Write,ACK\n", .traffic = "W 75 24\n", .told = "as hex", .options.known_addresses[0x75] = true},
    {HEADER "0.1,1,81,24,Write,ACK\n", .traffic = "W 51 18\n", .options.known_addresses[0x51] = true},
    {HEADER UNLOCK, .told = "--radix: 'octal' is not", .options.radix = "octal"},
    {"Packet ID,Address,Read/Write,ACK,Data\n1,117,Write,ACK,12", .traffic = "W 75 0C\n", .told = "has no ending"},
};

static const struct sample messages[] = {
    /* Logic 2 writes no packet IDs. A byte takes 90 us, and the next message comes 20 bits after the last byte. */
    {HEADER UNLOCK "0.001290,0,0x75,0xFD,Write,ACK\n0.001380,0,0x75,0x01,Write,ACK\n", .traffic = BOTH,
     .told = "pauses"},
    {HEADER UNLOCK "0.001180,0,0x75,0x01,Read,NAK\n0.001270,0,0x75,0x02,Read,NAK\n",
     .traffic = "W 75 FE C5\nR 75 01\nR 75 02\n", .told = "pauses"},
    {HEADER "1.0,0.0,0x75,0x01,Write,ACK\n1.0001,0.0,0x75,0x02,Write,ACK\n2.0,0.0,0x75,0x03,Write,ACK\n",
     .traffic = "W 75 01 02\nW 75 03\n", .told = "pauses"},
    {HEADER UNLOCK "0.5,0,0x75,0x33,Write,ACK\n0.6,1,0x75,0x44,Write,ACK\n", .traffic = "W 75 FE C5 33\nW 75 44\n"},
    {HEADER "0.0001,,0x75,,Write,NAK\n0.0002,,0x75,,Read,NAK\n" UNLOCK SELECT,
     .traffic = "W 75 NACK\nR 75 NACK\n" BOTH},
    {HEADER SELECT "0.001480,1,0x75,0x02,Write,NAK\n", .traffic = "W 75 FD 01 02 NACK\n"},
    /* The last packet has no ID if the capture ends before its STOP. */
    {HEADER SELECT "0.002,,0x75,0x00,Write,ACK\n0.003,,0x75,0x11,Write,ACK\n", .traffic = "W 75 FD 01\nW 75 00 11\n"},
    {HEADER SELECT "0.001480,1,0x75,0x02,Write,Missing ACK/NAK\n", .traffic = "W 75 FD 01\n", .loss = "02h"},
    {HEADER SELECT "0.002,2,0x75,0xEA,Write,Missing ACK/NAK\n", .traffic = "W 75 FD 01\n", .loss = "EAh"},
    {HEADER, .traffic = "", .told = "holds no I2C traffic"},
};

#define WRITE_60 HEADER "0.1,1,0x60,0x01,Write,ACK\n"

static const struct sample widths[] = {
    {HEADER "0.1,1,0xA0,0x01,Write,ACK\n", .traffic = "W 50 01\n"},
    {WRITE_60 "0.2,2,0x61,0x02,Read,NAK\n", .traffic = "W 30 01\nR 30 02\n"},
    {WRITE_60 "0.2,2,0x60,0x02,Read,NAK\n", .traffic = "W 60 01\nR 60 02\n"},
    {WRITE_60 "0.2,2,0x61,0x02,Write,ACK\n", .traffic = "W 60 01\nW 61 02\n"},
    {WRITE_60, .traffic = "W 60 01\n", .told = "taking them as 7-bit; --address-bits 8"},
    {WRITE_60, .traffic = "W 60 01\n", .options.known_addresses[0x60] = true},
    {WRITE_60, .traffic = "W 30 01\n", .options.known_addresses[0x30] = true},
    {WRITE_60, .traffic = "W 30 01\n", .options.address_bits = 8},
    {HEADER "0.1,1,0x00,0x06,Write,ACK\n0.2,2,0x78,0x01,Read,NAK\n", .traffic = "W 00 06\nR 78 01\n"},
    {HEADER "0.1,1,0xA0,0x01,Write,ACK\n" SELECT, .told = "A0h must be 8-bit, but a write to 75h must be 7-bit"},
    {HEADER "0.1,1,0xA0,0x01,Write,ACK\n", .told = "capture:2: address A0h is not 7-bit", .options.address_bits = 7},
    {HEADER SELECT, .told = "capture:2: a write to 75h cannot be 8-bit", .options.address_bits = 8},
};

static const struct sample edited[] = {
    {UNLOCK SELECT, .traffic = BOTH},
    {"Boot, second try\n\n" HEADER UNLOCK "now the page\n,,,,,\n" SELECT, .traffic = BOTH,
     .told = "passed over 2 lines"},
    {HEADER UNLOCK HEADER SELECT, .traffic = BOTH},
    {"Time [s];Packet "
     "ID;Address;Data;Read/Write;ACK/NAK;Note\n0,0013;1;0x75;0xFD;Write;ACK;page\n1,39E-03;1;0x75;0x01;Write;ACK;\n",
     .traffic = "W 75 FD 01\n"},
    {"No\tREAD/WRITE\tData\tAddress\tpacket id\n1\twrite\t0xfd\t0x75\t1\n2\twrite\t0x01\t0x75\t1\n",
     .traffic = "W 75 FD 01\n"},
    {"1,0x75,0xFD,Write,ACK\n1,0x75,0x01,Write,ACK\n2,0x75,0x02,Write,ACK\n", .traffic = "W 75 FD 01\nW 75 02\n"},
    {HEADER SELECT UNLOCK, .traffic = "W 75 FD 01\nW 75 FE C5\n", .told = "time goes backwards at line 4"},
};

static const struct sample broken[] = {
    {HEADER SELECT "0.002,2,0x75,0xZZ,Write,ACK\n", .told = "capture:4: the data '0xZZ' is not a byte in hex"},
    {HEADER SELECT "0.002,2,0x75,0x100,Write,ACK\n", .told = "capture:4: the data '0x100'"},
    {HEADER SELECT "0.002,2,0x75,12,Write,ACK\n", .told = "capture:4: the data '12'"},
    {HEADER SELECT "0.002,2,0x75,,Write,ACK\n", .told = "capture:4: the data is missing"},
    {HEADER SELECT "0.002,2,,0x01,Write,ACK\n", .told = "capture:4: the address is missing"},
    {HEADER SELECT "0.002,2,0x7", .told = "capture:4: the row's direction"},
    {HEADER SELECT "0.002,2,0x75,0x01,Write,AC", .told = "capture:4: the row ends in 'AC'"},
    {HEADER SELECT "soon,2,0x75,0x01,Write,ACK\n", .told = "capture:4: 'soon' is not a time"},
    {"Address,Data,Read/Write\n0x75,0xFE,Write\n0x75,0xC5,Write\n",
     .told = "capture:3: with neither packet IDs nor times"},
    {"a shopping list\n", .told = "no line is I2C traffic", .options.format = "saleae-csv"},
};

SAMPLES_TEST(every_radix_is_read, "saleae-csv", radixes)
SAMPLES_TEST(rows_are_joined_into_messages, "saleae-csv", messages)
SAMPLES_TEST(the_address_width_is_settled_or_named, "saleae-csv", widths)
SAMPLES_TEST(an_edited_export_is_read, "saleae-csv", edited)
SAMPLES_TEST(a_broken_row_is_refused, "saleae-csv", broken)

START_TEST(the_times_and_the_speed_are_kept)
{
    /* 90 us to a byte is 100 kHz. The first START is a bit and an address before the first row, at 0.9 ms. */
    const struct result *result = read_text(HEADER UNLOCK SELECT, NO_OPTIONS);
    ck_assert_uint_eq(result->clock_hz, 100000);
    ck_assert_uint_eq(result->event.time, 300 * MICROSECOND);
    ck_assert_uint_eq(result->address_end, 400 * MICROSECOND);
    ck_assert_uint_eq(result->end, 580 * MICROSECOND);
    ck_assert_uint_eq(result->event.line, 4);
}
END_TEST

START_TEST(the_heading_gives_the_unit_of_time)
{
    static const struct {
        const char *heading;
        sim_time apart;
        const char *told;
    } units[] = {{"Time [ms]", 2 * SECOND, ""},
                 {"time_us", 2 * MILLISECOND, ""},
                 {"Time (\xC2\xB5s)", 2 * MILLISECOND, ""},
                 {"Time", 2000 * SECOND, "as seconds"}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        char text[200] = "";
        text_append(
            text, sizeof text,
            "%s,Packet ID,Address,Data,Read/Write,ACK\n1000,1,0x75,0x01,Write,ACK\n3000,2,0x75,0x02,Write,ACK\n",
            units[i].heading);
        const struct result *result = read_text(text, NO_OPTIONS);
        ck_assert_uint_eq(result->event.time, units[i].apart);
        assert_contains(result->notices, units[i].told);
    }
}
END_TEST

#define RESULTS "Time [s], Analyzer Name, Decoded Protocol Result\n"
#define SETUP "0.1,I2C,Setup Write to [0xA0] + ACK\n"
#define TWO_BUSES RESULTS SETUP "0.2,Sensors,Setup Write to [0xD0] + ACK\n0.3,I2C,0x11 + ACK\n0.4,Sensors,0x22 + ACK\n"

static const struct sample results[] = {
    {RESULTS SETUP "0.2,I2C,0xFE + ACK\n0.3,I2C,Setup Read to [0xA1] + ACK\n0.4,I2C,0xC5 + NAK\n",
     .traffic = "W 50 FE\nR 50 C5\n"},
    {RESULTS "0.1,I2C,Setup Write to [0xA0] + NAK\n" SETUP "0.2,I2C,0xFE + NAK\n",
     .traffic = "W 50 NACK\nW 50 FE NACK\n"},
    {"0.1,I2C,Setup Write to [] (0x5D)] + ACK \n0.2,I2C,'242' (0xF2) + ACK\n0.3,I2C,[ (0x5B) + ACK\n0.4,I2C,+ (0x2B) + "
     "ACK\n"
     "0.5,I2C,COMMA (0x2C) + ACK\n0.6,I2C,\" (0x22) + ACK\n",
     .traffic = "W 5D F2 5B 2B 2C 22\n"},
    {"Setup Write to ['160'] + ACK\n4 + ACK\n; + ACK\n+ + ACK\n' ' + ACK\n", .traffic = "W 50 34 3B 2B 20\n"},
    {"I2C,Setup Write to [160] + ACK\nI2C,254 + ACK\nunlocked\nI2C,4 + ACK\n", .traffic = "W 50 FE 04\n",
     .told = "from line 3"},
    {"0,1;I2C;Setup Write to [0xA0] + ACK;boot\n0,2;I2C;0xFE + ACK;\n", .traffic = "W 50 FE\n"},
    {RESULTS SETUP "0.2,Async Serial,0x41\n0.3,I2C,0x11 + ACK\n", .traffic = "W 50 11\n", .told = "passed over 1 line"},
    {RESULTS "0.0,I2C,0x11 + ACK\n" SETUP, .traffic = "W 50\n", .loss = "no address"},
    {RESULTS SETUP "0.2,I2C,0xFE + Missing ACK/NAK\n", .traffic = "W 50\n", .loss = "FEh"},
    {"Decoded Protocol Result,Note,Time [s],Analyzer Name\nSetup Write to [0xA0] + ACK,key,soon,I2C\n",
     .told = "capture:2: 'soon' is not a time"},
    {"Time [s],Analyzer Name,Note,Decoded Protocol Result\n1,I2C,key,Setup Write to [0xA0] + ACK\n2,I2C,,0xFE + ACK\n",
     .traffic = "W 50 FE\n"},
    {"Time [s];Decoded Protocol Result\n0,1;Setup Write to [0xA0] + ACK\n0,2;0xFE + ACK\n", .traffic = "W 50 FE\n"},
    {TWO_BUSES, .told = "with --bus, choose from 'I2C', 'Sensors'"},
    {TWO_BUSES, .traffic = "W 68 22\n", .told = "passed over 2 lines", .options.bus = "sensors"},
    {TWO_BUSES, .traffic = "W 50 11\n", .told = "reading 'I2C'", .options.known_addresses[0x50] = true},
    {TWO_BUSES, .told = "no traffic is on that bus", .options.bus = "SPI"},
    {RESULTS SETUP "0.2,I2C,0xFE + AC\n", .told = "capture:3: '0xFE + AC' does not end in"},
    {RESULTS SETUP "0.2,I2C,0xFG + ACK\n", .told = "capture:3: the data '0xFG'"},
    {RESULTS SETUP "0.2,I2C,Setup Write to [0xA0 + ACK\n", .told = "capture:3: the address lacks its closing bracket"},
};

SAMPLES_TEST(decoded_results_are_read, "saleae-results", results)

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, every_radix_is_read, rows_are_joined_into_messages, the_address_width_is_settled_or_named,
              an_edited_export_is_read, a_broken_row_is_refused, decoded_results_are_read,
              the_times_and_the_speed_are_kept, the_heading_gives_the_unit_of_time);
}
