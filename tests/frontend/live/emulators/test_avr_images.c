/* `run`, on images that need no compiler: broken files, and programs of a few instructions. */
#include "tests/support/shell.h"

#include <elf.h>
#include <stdio.h>

#define RUN "is31sim run image --chip 3731 "
#define RUN_UNO RUN "--mcu atmega328p "
#define END_RECORD ":00000001FF\n"

/* Opcodes from the AVR instruction set manual. */
#define LDI_R16(value) (0xE000 | ((value)&0xF0) << 4 | ((value)&0x0F))
#define STS_R16(address) 0x9300, address
#define LDS_R16(address) 0x9100, address
#define JMP(word_address) 0x940C, word_address
enum { NOP = 0x0000, SEI = 0x9478, SLEEP = 0x9588, LOOP = 0xCFFF, BACK_ONE = 0xCFFE, PUSH_R16 = 0x930F };
enum { UCSR0B = 0xC1, UDR0 = 0xC6, TXEN0 = 0x08 };

struct program {
    uint16_t words[16];
    size_t count;
};

#define PROGRAM(...)                                                              \
    {                                                                             \
        {__VA_ARGS__}, sizeof((const uint16_t[]){__VA_ARGS__}) / sizeof(uint16_t) \
    }

static const struct program greeting = PROGRAM(LDI_R16(TXEN0), STS_R16(UCSR0B), LDI_R16('k'), STS_R16(UDR0), LOOP);

static void write_record(FILE *file, unsigned address, const uint16_t *words, size_t count)
{
    size_t sum = 2 * count + (address >> 8) + address;
    fprintf(file, ":%02zX%04X00", 2 * count, address);
    for (size_t i = 0; i < count; i++) {
        fprintf(file, "%02X%02X", words[i] & 0xFF, words[i] >> 8);
        sum += (size_t)words[i] + (words[i] >> 8);
    }
    fprintf(file, "%02zX\n", -sum & 0xFF);
}

static void write_hex(const uint16_t *words, size_t count)
{
    FILE *file = fopen("image", "w");
    for (size_t i = 0; i < count; i += 8) {
        write_record(file, (unsigned)(2 * i), words + i, count - i < 8 ? count - i : 8);
    }
    fputs(END_RECORD, file);
    fclose(file);
}

struct elf_file {
    Elf32_Ehdr header;
    Elf32_Phdr segment;
    uint16_t words[COUNT_OF(greeting.words)];
};

static struct elf_file greeting_as_elf(void)
{
    struct elf_file file = {
        .header = {.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
                   .e_type = ET_EXEC,
                   .e_machine = EM_AVR,
                   .e_version = EV_CURRENT,
                   .e_phoff = offsetof(struct elf_file, segment),
                   .e_ehsize = sizeof(Elf32_Ehdr),
                   .e_phentsize = sizeof(Elf32_Phdr),
                   .e_phnum = 1},
        .segment = {.p_type = PT_LOAD, .p_offset = offsetof(struct elf_file, words), .p_filesz = sizeof file.words}};
    memcpy(file.words, greeting.words, sizeof file.words);
    return file;
}

static void assert_refused(const char *options, const char *message)
{
    assert_contains(assert_status(shell(RUN "%s", options), 2).err, message);
}

static const char *const savings[] = {
    "cat",
    "sed 's/$/\\r/'",
    "tr A-F a-f",
    "sed 's/$/  \\n/'",
    "head -c -1",
    "(printf '\\357\\273\\277'; cat)",
    "iconv -t UTF-16",
    "(echo :02000004008179; echo :0100000055AA; echo :00000001FF; cat)", /* an EEPROM file first */
};

START_TEST(a_hex_file_runs_however_it_was_saved)
{
    write_hex(greeting.words, greeting.count);
    assert_status(shell("%s <image >saved && mv saved image", savings[_i]), 0);
    ck_assert_str_eq(assert_status(shell(RUN_UNO), 0).out, "k");
}
END_TEST

static const struct {
    const char *text;
    const char *message;
} bad_files[] = {
    {"", "image: the file is empty"},
    {":02010000FFCF2F\n" END_RECORD, "no code at address 0"},
    {"void setup() {}\n", "image:1: this is neither an ELF file nor Intel HEX"},
    {":02000000FFCF30\n:02000200FFCF30\n", "image:2: the record's checksum is wrong"},
    {":02000000FFCF30\n:02000200FF", "image:2: the record is cut short"},
    {":02000000FXCF30\n", "not all hex digits"},
    {":02000000FFCF30\n", "no end record"},
    {":00000007F9\n", "no record of type 07"},
    {":0100000400FB\n", "must hold two bytes"},
    {":02000000FFCF30\n:02800000FFCFB0\n" END_RECORD, "needs 32770 bytes of flash, and the atmega328 has 32768"},
    {":020000040004F6\n:02000000FFCF30\n" END_RECORD, "image:2: the image is too large"},
    {":02000000FFCF30\n:02000004008179\n:0104000055A6\n" END_RECORD, "needs 1025 bytes of EEPROM"},
    {":020000040800F2\n:02000000FFCF30\n" END_RECORD, "data at 0x8000000 is for another processor"},
    {":0800000000000420B50200001D\n" END_RECORD, "for an ARM processor"},
    {"\177ELF\1", "header is broken or cut short"},
};

START_TEST(a_bad_file_is_refused_with_its_cause)
{
    write_file("image", bad_files[_i].text);
    assert_refused("--mcu atmega328p", bad_files[_i].message);
}
END_TEST

START_TEST(an_elf_file_is_checked_before_it_is_loaded)
{
    struct elf_file file = greeting_as_elf();
    write_bytes("image", &file, sizeof file);
    ck_assert_str_eq(assert_status(shell(RUN_UNO), 0).out, "k");
    write_bytes("image", &file, sizeof file - 1);
    assert_refused("--mcu atmega328p", "cut short");
    file.segment.p_paddr = 0x3FFF0;
    write_bytes("image", &file, sizeof file);
    assert_refused("--mcu atmega2560", "too large");
    file.header.e_type = ET_REL;
    write_bytes("image", &file, sizeof file);
    assert_refused("--mcu atmega328p", "not a linked program");
    file.header.e_machine = EM_ARM;
    write_bytes("image", &file, sizeof file);
    assert_refused("--mcu atmega328p", "Renode");
    write_bytes("image", greeting.words, sizeof greeting.words);
    assert_refused("--mcu atmega328p", "neither an ELF file nor Intel HEX");
    assert_status(shell("cp /bin/sh image"), 0);
    assert_refused("--mcu atmega328p", "processor");
}
END_TEST

static const struct {
    const char *options;
    const char *message;
} bad_options[] = {
    {"", "give --mcu"},
    {"--mcu atmega4809", "cannot run the processor 'atmega4809'. --mcu takes: "},
    {"--mcu attiny85", "has no TWI"},
    {"--mcu atmega328p --frequency 16", "--frequency"},
    {"--mcu atmega328p --pins PA0=SDB", "no pin 'PA0': give a port (one of BCD)"},
    {"--mcu atmega328p --pins PB8=SDB", "no pin 'PB8'"},
    {"--mcu atmega328p --pins PB0=SCL", "needs both SCL and SDA"},
    {"--mcu atmega328p --pins PB0=IICRST", "IICRST"},
    {"--mcu atmega328p --pins PB0=50:SDB", "50"},
    {"--mcu atmega328p --save image", "image"},
};

START_TEST(a_bad_option_is_refused_before_anything_is_written)
{
    char options[100] = "--save run.trace ";
    text_append(options, sizeof options, "%s", bad_options[_i].options);
    write_hex(greeting.words, greeting.count);
    assert_refused(options, bad_options[_i].message);
    ck_assert_str_eq(shell("ls; head -c 1 image").out, "image\n:");
}
END_TEST

static const struct {
    struct program program;
    const char *message;
} crashes[] = {
    {PROGRAM(NOP, 0x0001, LOOP), "at address 0x0002: it met an invalid instruction"},
    {PROGRAM(STS_R16(0xFFFF), LOOP), "at address 0x0000: it wrote beyond the end of RAM"},
    {PROGRAM(LDS_R16(0x0900), LOOP), "read beyond the end of RAM"},
    {PROGRAM(JMP(0x3000), LOOP), "where the image has no code"},
    {PROGRAM(NOP, NOP), "where the image has no code"},
    {PROGRAM(NOP, JMP(0)), "after 250ns, at address 0x0002: it jumped to address 0"},
    {PROGRAM(NOP, PUSH_R16, BACK_ONE), "overflowed its stack"},
};

START_TEST(a_crash_ends_the_run_with_its_cause)
{
    write_hex(crashes[_i].program.words, crashes[_i].program.count);
    assert_contains(assert_status(shell(RUN_UNO), 1).err, crashes[_i].message);
}
END_TEST

START_TEST(a_firmware_that_never_halts_ends_with_for_or_a_signal)
{
    static const struct program sleeper =
        PROGRAM(LDI_R16(TXEN0), STS_R16(UCSR0B), LDI_R16('\n'), STS_R16(UDR0), SEI, SLEEP, BACK_ONE);
    write_hex(sleeper.words, sleeper.count);
    assert_contains(assert_status(shell(RUN_UNO "--for 20s --strict"), 1).err, "[no-traffic]");
    assert_status(shell("mkfifo serial; " RUN_UNO "--save run.trace >serial & read _ <serial; kill $!; wait $!"), 0);
    assert_contains(read_file("run.trace", NULL), "chip");
}
END_TEST

START_TEST(every_processor_that_is_offered_runs)
{
    write_hex((const uint16_t[]){LOOP}, 1);
    const char *ran = assert_status(shell("for mcu in $(" RUN "--mcu help 2>&1 | sed 's/.*takes://'); do " RUN
                                          "--mcu $mcu --pins PB0=SCL,PB1=SDA && echo $mcu || exit; done"),
                                    0)
                          .out;
    assert_contains(ran, "\natmega328p\n");
    assert_contains(ran, "\natmega8\n");
    assert_contains(ran, "attiny85\n");
}
END_TEST

/* Stores of random bytes to random I/O registers, with interrupts that return at once. */
START_TEST(no_use_of_the_peripherals_kills_the_emulator)
{
    static const char *const mcus[] = {"atmega328p", "atmega32u4", "atmega2560", "atmega32"};
    enum { VECTOR_WORDS = 128, RETI = 0x9518, SPL = 0x5D, SPH = 0x5E, STORES = 600 };
    uint64_t seed = 1;
    for (size_t round = 0; round < 24; round++) {
        uint16_t words[VECTOR_WORDS + 3 * STORES + 1] = {JMP(VECTOR_WORDS)};
        size_t count = 2;
        while (count < VECTOR_WORDS) {
            words[count++] = RETI;
        }
        while (count + 1 < COUNT_OF(words)) {
            const uint32_t value = random_below(&seed, 256);
            const uint32_t address = 0x20 + random_below(&seed, 0xE0);
            words[count++] = (uint16_t)LDI_R16(value);
            words[count++] = 0x9300;
            words[count++] = (uint16_t)(address == SPL || address == SPH ? 0x100 : address);
        }
        words[count++] = LOOP;
        write_hex(words, count);
        const struct outcome run = shell(RUN "--mcu %s --for 3ms", mcus[round % COUNT_OF(mcus)]);
        ck_assert_msg(run.status <= 1, "round %zu: status %d: %s", round, run.status, run.err);
        assert_lacks(run.err, "Sanitizer");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, a_hex_file_runs_however_it_was_saved, savings);
    ADD_ROWS(tests, a_bad_file_is_refused_with_its_cause, bad_files);
    ADD_ROWS(tests, a_bad_option_is_refused_before_anything_is_written, bad_options);
    ADD_ROWS(tests, a_crash_ends_the_run_with_its_cause, crashes);
    ADD_TESTS(tests, an_elf_file_is_checked_before_it_is_loaded, a_firmware_that_never_halts_ends_with_for_or_a_signal,
              every_processor_that_is_offered_runs, no_use_of_the_peripherals_kills_the_emulator);
}
