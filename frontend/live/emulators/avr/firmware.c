#include "frontend/live/emulators/avr/firmware.h"

#include "traces/io/lines.h"

#include <ctype.h>
#include <gelf.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Most of an ELF file is debugging data. */
#define ELF_SIZE_LIMIT (UINT64_C(64) << 20)
/* Flash written a byte to a record would take a quarter of this. */
#define HEX_LINE_LIMIT 1000000

/* The GNU linker gives each memory of an AVR a range of one address space. Fuses and locks follow the EEPROM. */
#define EEPROM_BASE 0x810000
#define FUSES_BASE 0x820000
#define ADDRESS_SPACE_END 0x1000000

#define RENODE_ADVICE "STM32 and nRF52 firmware runs in Renode: see docs/renode.md"

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static uint32_t long_at(const uint8_t *bytes)
{
    return word_at(bytes) | (uint32_t)word_at(bytes + 2) << 16;
}

static void copy_into(uint8_t *memory, uint32_t *used, uint64_t offset, const uint8_t *bytes, size_t size)
{
    memcpy(memory + offset, bytes, size);
    if (offset + size > *used) {
        *used = (uint32_t)(offset + size);
    }
}

static bool place(struct firmware *firmware, uint64_t address, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size == 0 || (address >= FUSES_BASE && address < ADDRESS_SPACE_END)) {
        return true;
    }
    if (address >= ADDRESS_SPACE_END) {
        return fail(error, "data at 0x%" PRIX64 " is for another processor than an AVR. " RENODE_ADVICE, address);
    }
    if (address + size <= FIRMWARE_FLASH_LIMIT) {
        copy_into(firmware->flash, &firmware->flash_size, address, bytes, size);
    } else if (address >= EEPROM_BASE && address + size <= EEPROM_BASE + FIRMWARE_EEPROM_LIMIT) {
        copy_into(firmware->eeprom, &firmware->eeprom_size, address - EEPROM_BASE, bytes, size);
    } else {
        return fail(error, "the image is too large: data up to 0x%" PRIX64 " fits no AVR's flash or EEPROM",
                    address + size - 1);
    }
    return true;
}

/* Intel HEX. A record is a colon, then in hex: count, address (two bytes), type, data and checksum. */

enum record_type { RECORD_DATA, RECORD_END, RECORD_SEGMENT, RECORD_SEGMENT_START, RECORD_LINEAR, RECORD_LINEAR_START };

#define RECORD_OVERHEAD 5

struct record {
    uint8_t count;
    uint8_t address[2];
    uint8_t type;
    uint8_t data[UINT8_MAX + 1]; /* and the checksum */
};

static bool parse_record(const char *text, struct record *record, struct error *error)
{
    if (*text++ != ':') {
        return fail(error, "this is neither an ELF file nor Intel HEX, whose lines start with ':'");
    }
    uint8_t *bytes = (uint8_t *)record;
    size_t size = 0;
    uint8_t sum = 0;
    for (; size < sizeof *record && isxdigit((unsigned char)text[0]) && isxdigit((unsigned char)text[1]); text += 2) {
        bytes[size] = (uint8_t)strtoul((const char[]){text[0], text[1], '\0'}, NULL, 16);
        sum += bytes[size++];
    }
    if (*text || size < RECORD_OVERHEAD || size - RECORD_OVERHEAD != record->count) {
        return fail(error, "the record is cut short, too long, or not all hex digits");
    }
    return sum == 0 || fail(error, "the record's checksum is wrong");
}

static uint64_t big_endian(const uint8_t *bytes)
{
    return (uint64_t)bytes[0] << 8 | bytes[1];
}

static bool apply_record(struct firmware *firmware, const struct record *record, uint64_t *base, struct error *error)
{
    switch (record->type) {
    case RECORD_DATA:
        return place(firmware, *base + big_endian(record->address), record->data, record->count, error);
    case RECORD_SEGMENT:
    case RECORD_LINEAR:
        *base = big_endian(record->data) << (record->type == RECORD_SEGMENT ? 4 : 16);
        return record->count == 2 || fail(error, "an address record must hold two bytes");
    case RECORD_END:
    case RECORD_SEGMENT_START: /* it names a bootloader, which is not run */
    case RECORD_LINEAR_START:
        return true;
    default:
        return fail(error, "Intel HEX has no record of type %02X", record->type);
    }
}

/* Records after an end record count too, since people join files with cat. */
static bool read_records(struct firmware *firmware, struct lines *lines, struct line *line, struct error *error)
{
    struct record record = {.type = RECORD_END};
    uint64_t base = 0;
    enum lines_status status;
    while ((status = lines_next(lines, line, error)) == LINES_MORE) {
        if (line->number > HEX_LINE_LIMIT) {
            return fail(error, "the file is too large: the limit is %d lines", HEX_LINE_LIMIT);
        }
        const char *text = text_trim(line->text);
        if (*text && !(parse_record(text, &record, error) && apply_record(firmware, &record, &base, error))) {
            return false;
        }
        base = record.type == RECORD_END ? 0 : base;
    }
    if (status == LINES_FAILED && line->number == 1) {
        error_prefix(error, "this is neither an ELF file nor Intel HEX: ");
    }
    return status == LINES_END &&
           (record.type == RECORD_END || fail(error, "the file is cut short: it has no end record (:00000001FF)"));
}

static bool read_hex(struct firmware *firmware, struct source *source, uint32_t *line_number, struct error *error)
{
    struct line line = {0};
    struct lines *lines = lines_open(source, error);
    const bool is_read = lines && read_records(firmware, lines, &line, error);
    *line_number = is_read ? 0 : line.number;
    lines_close(lines);
    return is_read;
}

/* ELF */

/* avr-libc's note holds six sizes, the size of a table, the table's offset of the name, and then the strings. */
static void read_mcu_note(struct firmware *firmware, Elf_Data *data)
{
    enum { NAME_OFFSET_AT = 28, STRINGS_AT = 32 };
    GElf_Nhdr note;
    size_t owner = 0;
    size_t body = 0;
    if (!data || !gelf_getnote(data, 0, &note, &owner, &body) || note.n_namesz != sizeof "AVR" ||
        note.n_descsz <= STRINGS_AT) {
        return;
    }
    const uint8_t *bytes = data->d_buf;
    const uint64_t name = STRINGS_AT + (uint64_t)long_at(bytes + body + NAME_OFFSET_AT);
    if (memcmp(bytes + owner, "AVR", sizeof "AVR") == 0 && name < note.n_descsz) {
        text_append(firmware->mcu, sizeof firmware->mcu, "%.*s", (int)(note.n_descsz - name), bytes + body + name);
    }
}

static bool check_elf_header(Elf *elf, GElf_Ehdr *header, struct error *error)
{
    if (!elf || !gelf_getehdr(elf, header)) {
        return fail(error, "the ELF file's header is broken or cut short");
    }
    if (header->e_machine == EM_ARM) {
        return fail(error, "this image is for an ARM processor, not an AVR. " RENODE_ADVICE);
    }
    if (header->e_machine != EM_AVR) {
        return fail(error, "this is for another processor than an AVR (ELF machine %u). Give a Linux program to 'exec'",
                    header->e_machine);
    }
    return header->e_type == ET_EXEC || fail(error, "this is an object file, not a linked program");
}

static bool load_elf(struct firmware *firmware, Elf *elf, const uint8_t *file, size_t size, struct error *error)
{
    GElf_Ehdr header;
    if (!check_elf_header(elf, &header, error)) {
        return false;
    }
    for (int i = 0; i < header.e_phnum; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, i, &segment) || segment.p_offset > size || segment.p_filesz > size - segment.p_offset) {
            return fail(error, "the ELF file is broken or cut short: segment %d is not in it", i);
        }
        if (segment.p_type == PT_LOAD &&
            !place(firmware, segment.p_paddr, file + segment.p_offset, segment.p_filesz, error)) {
            return false;
        }
    }
    for (Elf_Scn *section = elf_nextscn(elf, NULL); section && !*firmware->mcu; section = elf_nextscn(elf, section)) {
        GElf_Shdr facts;
        if (gelf_getshdr(section, &facts) && facts.sh_type == SHT_NOTE) {
            read_mcu_note(firmware, elf_getdata(section, NULL));
        }
    }
    return true;
}

static bool read_elf(struct firmware *firmware, struct source *source, struct error *error)
{
    size_t size = 0;
    uint8_t *file = source_read_all(source, ELF_SIZE_LIMIT, &size, error);
    if (!file) {
        return false;
    }
    (void)elf_version(EV_CURRENT);
    Elf *elf = elf_memory((char *)file, size);
    const bool is_read = load_elf(firmware, elf, file, size, error);
    (void)elf_end(elf);
    free(file);
    return is_read;
}

/* A HEX file does not name its processor, but its first instructions tell much. */

static uint8_t ldi_constant(uint16_t instruction)
{
    return (uint8_t)((instruction >> 4 & 0xF0) | (instruction & 0x0F));
}

static uint16_t find_stack_top(const struct firmware *firmware)
{
    /* clr r1; out SREG, r1; ldi r28, low; ldi r29, high; out SPH, r29; out SPL, r28 */
    static const uint16_t code[] = {0x2411, 0xBE1F, 0xE0C0, 0xE0D0, 0xBFDE, 0xBFCD};
    static const uint16_t masks[] = {0xFFFF, 0xFFFF, 0xF0F0, 0xF0F0, 0xFFFF, 0xFFFF};
    const uint16_t jump = word_at(firmware->flash);
    const bool is_relative = jump >> 12 == 0xC;
    const uint32_t start = 2 * (is_relative ? (jump & 0x0FFFU) + 1 : word_at(firmware->flash + 2));
    for (size_t i = 0; i < COUNT_OF(code); i++) {
        if ((word_at(firmware->flash + start + 2 * i) & masks[i]) != code[i]) {
            return 0;
        }
    }
    const uint8_t *loads = firmware->flash + start + 4;
    return (uint16_t)(ldi_constant(word_at(loads)) | ldi_constant(word_at(loads + 2)) << 8);
}

/* A Cortex-M image opens with a stack address in its RAM, and an odd address of code. */
static bool has_arm_vectors(const uint8_t *flash)
{
    return (long_at(flash) & 0xFFF00003) == 0x20000000 && (long_at(flash + 4) & 0xFFF00001) == 1;
}

static bool read_source(struct firmware *firmware, struct source *source, uint32_t *line, struct error *error)
{
    size_t size = 0;
    if (!source_peek(source, error)) {
        return false;
    }
    const uint8_t *head = source_head(source, &size);
    if (size == 0) {
        return fail(error, "the file is empty");
    }
    const bool is_elf = size >= SELFMAG && memcmp(head, ELFMAG, SELFMAG) == 0;
    const bool is_read = is_elf ? read_elf(firmware, source, error) : read_hex(firmware, source, line, error);
    if (has_arm_vectors(firmware->flash)) {
        *line = 0;
        return fail(error, "this image is for an ARM processor, not an AVR. " RENODE_ADVICE);
    }
    firmware->stack_top = find_stack_top(firmware);
    return is_read && (word_at(firmware->flash) != 0xFFFF || fail(error, "the image has no code at address 0"));
}

bool firmware_read(struct firmware *firmware, const char *path, struct error *error)
{
    memset(firmware, 0, offsetof(struct firmware, flash));
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    uint32_t line = 0;
    struct source *source = source_open(path, error);
    const bool is_read = source && read_source(firmware, source, &line, error);
    source_close(source);
    if (!is_read && line) {
        error_prefix(error, "%.300s:%" PRIu32 ": ", path, line);
    } else if (!is_read) {
        error_prefix(error, "%.300s: ", path);
    }
    return is_read;
}
