/* ELF and Intel HEX files. A mutation nearly always breaks a HEX checksum, so one run in two mends them. */
#include "frontend/live/emulators/avr/firmware.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Takes the bytes as records without their checksums. */
static void write_as_records(FILE *file, const uint8_t *data, size_t size)
{
    enum { HEADER_SIZE = 4 };
    while (size >= HEADER_SIZE && size - HEADER_SIZE >= data[0]) {
        uint8_t sum = 0;
        (void)fputc(':', file);
        for (size_t left = HEADER_SIZE + (size_t)data[0]; left > 0; left--, size--) {
            sum += *data;
            (void)fprintf(file, "%02X", *data++);
        }
        (void)fprintf(file, "%02X\n", -sum & 0xFF);
    }
    (void)fputs(":00000001FF\n", file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = fdopen(memfd_create("image", 0), "w");
    if (size > 0 && data[0] % 2 == 0 && data[0] != ':') {
        write_as_records(file, data + 1, size - 1);
    } else if (size > 0) {
        (void)fwrite(data, 1, size, file);
    }
    (void)fflush(file);
    char path[32] = "";
    text_append(path, sizeof path, "/proc/self/fd/%d", fileno(file));
    struct error error;
    static struct firmware firmware;
    if (firmware_read(&firmware, path, &error) &&
        (firmware.flash_size == 0 || firmware.flash_size > sizeof firmware.flash ||
         firmware.eeprom_size > sizeof firmware.eeprom)) {
        abort();
    }
    (void)fclose(file);
    return 0;
}
