/* The zip archives that analyzers save. libzip finds a member, and ISA-L inflates it piece by piece, for its speed. */
#ifndef TRACES_WIRES_ZIP_ARCHIVE_H
#define TRACES_WIRES_ZIP_ARCHIVE_H

#include "traces/io/source.h"

#include <isa-l/igzip_lib.h>
#include <zip.h>

#define UNPACKED_LIMIT (UINT64_C(64) << 30)

/* Free the archive with zip_discard. */
zip_t *zip_open_source(struct source *source, struct error *error);

struct zip_member {
    zip_file_t *file;
    zip_stat_t status;
    uint64_t done;
    struct inflate_state inflater;
    uint8_t packed[32768];
};

/* Call zip_member_close afterwards, whatever it returns. */
bool zip_member_open(struct zip_member *member, zip_t *archive, zip_uint64_t index, struct error *error);
void zip_member_close(struct zip_member *member);

/* Reads `*size` bytes, or fewer at the end, and sets it to the count. A member that belies its stated size or its
 * checksum is an error. */
bool zip_member_read(struct zip_member *member, uint8_t *to, size_t *size, struct error *error);

/* A short member as a string, for the caller to free. `what` is the kind of archive that must have it. */
char *zip_read_text(zip_t *archive, const char *name, const char *what, struct error *error);

/* Cuts the next "key = value" or "[section]" off the text of an INI file. A section has no value. */
bool ini_next(char **text, char **key, char **value);

#endif
