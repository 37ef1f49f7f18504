#include "traces/wires/zip_archive.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TEXT_LIMIT 65535

zip_t *zip_open_source(struct source *source, struct error *error)
{
    const int descriptor = source_descriptor(source, error);
    if (descriptor < 0) {
        return NULL;
    }
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0) {
        error_set(error, "cannot read: %s", strerror(errno));
        return NULL;
    }
    int code = 0;
    zip_t *archive = zip_fdopen(copy, 0, &code);
    if (!archive) {
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        error_set(error, "the zip archive is damaged or cut short (%s)", zip_error_strerror(&cause));
        zip_error_fini(&cause);
        (void)close(copy);
    }
    return archive;
}

static bool is_deflated(const struct zip_member *member)
{
    return member->status.comp_method == ZIP_CM_DEFLATE;
}

bool zip_member_open(struct zip_member *member, zip_t *archive, zip_uint64_t index, struct error *error)
{
    member->file = NULL;
    member->done = 0;
    if (zip_stat_index(archive, index, 0, &member->status) == 0) {
        member->file = zip_fopen_index(archive, index, is_deflated(member) ? ZIP_FL_COMPRESSED : 0);
    }
    isal_inflate_init(&member->inflater);
    member->inflater.crc_flag = ISAL_GZIP_NO_HDR; /* keeps a CRC-32, as zip's is */
    return member->file || fail(error, "cannot unpack the archive: %s", zip_strerror(archive));
}

void zip_member_close(struct zip_member *member)
{
    if (member->file) {
        (void)zip_fclose(member->file);
    }
    member->file = NULL;
}

static bool damaged(const struct zip_member *member, const char *cause, struct error *error)
{
    return fail(error, "the archive is damaged: '%.100s' %s", member->status.name, cause);
}

static bool read_as_stored(struct zip_member *member, uint8_t *to, size_t *size, struct error *error)
{
    const zip_int64_t count = zip_fread(member->file, to, *size);
    *size = count > 0 ? (size_t)count : 0;
    return count >= 0 ||
           fail(error, "cannot unpack '%.100s': %s", member->status.name, zip_file_strerror(member->file));
}

static bool read_inflated(struct zip_member *member, uint8_t *to, size_t *size, struct error *error)
{
    struct inflate_state *inflater = &member->inflater;
    inflater->next_out = to;
    inflater->avail_out = (uint32_t)*size;
    while (inflater->avail_out > 0 && inflater->block_state != ISAL_BLOCK_FINISH) {
        if (inflater->avail_in == 0) {
            size_t count = sizeof member->packed;
            if (!read_as_stored(member, member->packed, &count, error)) {
                return false;
            }
            inflater->next_in = member->packed;
            inflater->avail_in = (uint32_t)count;
        }
        const uint32_t had_in = inflater->avail_in;
        const uint32_t had_room = inflater->avail_out;
        if (isal_inflate(inflater) < 0 || (inflater->avail_in == had_in && inflater->avail_out == had_room &&
                                           inflater->block_state != ISAL_BLOCK_FINISH)) {
            return damaged(member, "does not unpack", error);
        }
    }
    *size -= inflater->avail_out;
    return inflater->block_state != ISAL_BLOCK_FINISH || inflater->crc == member->status.crc ||
           damaged(member, "has a wrong checksum", error);
}

bool zip_member_read(struct zip_member *member, uint8_t *to, size_t *size, struct error *error)
{
    const size_t wanted = *size;
    if (!(is_deflated(member) ? read_inflated : read_as_stored)(member, to, size, error)) {
        return false;
    }
    member->done += *size;
    if (member->done > member->status.size || (*size < wanted && member->done < member->status.size)) {
        return damaged(member, "does not have its stated size", error);
    }
    return true;
}

char *zip_read_text(zip_t *archive, const char *name, const char *what, struct error *error)
{
    const zip_int64_t index = zip_name_locate(archive, name, 0);
    if (index < 0) {
        error_set(error,
                  "this zip archive is not %s: it has no '%s' member. Unpack it, or export the capture from the "
                  "program that saved it",
                  what, name);
        return NULL;
    }
    struct zip_member member;
    char *text = NULL;
    bool is_read =
        zip_member_open(&member, archive, (zip_uint64_t)index, error) &&
        (member.status.size <= TEXT_LIMIT || fail(error, "'%s' is over the limit of %d bytes", name, TEXT_LIMIT));
    if (is_read) {
        size_t size = member.status.size + 1; /* one more, so that its end is checked */
        text = calloc(size, 1);
        is_read = text ? zip_member_read(&member, (uint8_t *)text, &size, error) : fail(error, "out of memory");
    }
    zip_member_close(&member);
    if (!is_read) {
        free(text);
    }
    return is_read ? text : NULL;
}

bool ini_next(char **text, char **key, char **value)
{
    while (*text) {
        *value = text_trim(strsep(text, "\r\n"));
        const bool is_section = **value == '[';
        *key = text_trim(strsep(value, is_section ? "" : "="));
        if (is_section || *value) {
            *value = is_section ? NULL : text_trim(*value);
            return true;
        }
    }
    return false;
}
