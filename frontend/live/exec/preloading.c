#include "frontend/live/exec/preloading.h"

#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The kernel's limits on "#!" lines. */
#define SCRIPT_LINE_SIZE 256
#define MAX_INTERPRETERS 5

/* Linkers make about 13, with the loader and the notes among the first. */
#define MAX_SEGMENTS 32

/* The header of the file that this code is in, from the linker. */
extern const ElfW(Ehdr) __ehdr_start __attribute__((visibility("hidden")));

bool is_executable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

bool find_on_path(const char *name, char path[PATH_MAX])
{
    if (strchr(name, '/')) {
        text_copy(path, PATH_MAX, name);
        return true;
    }
    const char *folders = getenv("PATH");
    folders = folders ? folders : "/bin:/usr/bin";
    do {
        const size_t length = strcspn(folders, ":");
        path[0] = '\0';
        text_append(path, PATH_MAX, "%.*s%s/%s", (int)length, folders, length ? "" : ".", name);
        if (is_executable(path)) {
            return true;
        }
        folders += length;
    } while (*folders++);
    return false;
}

static bool read_at(int file, uint64_t offset, void *bytes, size_t size)
{
    return pread(file, bytes, size, (off_t)offset) == (ssize_t)size;
}

static bool is_go_note(int file, const ElfW(Phdr) * segment)
{
    struct {
        ElfW(Nhdr) header;
        char name[4];
    } note;
    for (uint64_t at = 0; at < segment->p_filesz && read_at(file, segment->p_offset + at, &note, sizeof note);
         at += sizeof note.header + ((note.header.n_namesz + UINT64_C(3)) & ~UINT64_C(3)) +
               ((note.header.n_descsz + UINT64_C(3)) & ~UINT64_C(3))) {
        if (memcmp(note.name, "Go", sizeof "Go") == 0) {
            return true;
        }
    }
    return false;
}

static bool names_musl(int file, const ElfW(Phdr) * segment)
{
    char loader[SCRIPT_LINE_SIZE] = "";
    return segment->p_filesz < sizeof loader && read_at(file, segment->p_offset, loader, segment->p_filesz) &&
           strstr(loader, "ld-musl");
}

static const char *obstacle_in_elf(int file, const ElfW(Ehdr) * header)
{
    if (header->e_ident[EI_CLASS] != __ehdr_start.e_ident[EI_CLASS] || header->e_machine != __ehdr_start.e_machine) {
        return "is built for another kind of processor";
    }
    bool has_loader = false;
    ElfW(Phdr) segments[MAX_SEGMENTS];
    const size_t count = header->e_phnum < MAX_SEGMENTS ? header->e_phnum : MAX_SEGMENTS;
    if (!read_at(file, header->e_phoff, segments, count * sizeof *segments)) {
        return NULL; /* the kernel will refuse it */
    }
    for (const ElfW(Phdr) *segment = segments; segment < segments + count; segment++) {
        if (segment->p_type == PT_NOTE && is_go_note(file, segment)) {
            return "is a Go program, which calls the kernel directly";
        }
        if (segment->p_type == PT_INTERP && names_musl(file, segment)) {
            return "uses musl, and not the GNU C library";
        }
        has_loader |= segment->p_type == PT_INTERP;
    }
    return has_loader ? NULL : "is statically linked";
}

static const char *obstacle_in_mode(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID))) {
        return status.st_mode & S_ISUID ? "is setuid" : "is setgid";
    }
    return getxattr(path, "security.capability", NULL, 0) > 0 ? "has file capabilities" : NULL;
}

/* For a script, this only gives its interpreter. */
static const char *obstacle_in_file(const char *path, char interpreter[SCRIPT_LINE_SIZE])
{
    union {
        ElfW(Ehdr) elf;
        char text[SCRIPT_LINE_SIZE];
    } start = {.text = ""};
    interpreter[0] = '\0';
    if (!is_executable(path)) {
        return NULL;
    }
    const char *obstacle = obstacle_in_mode(path);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return obstacle;
    }
    if (read(file, start.text, sizeof start.text - 1) > 2 && memcmp(start.text, "#!", 2) == 0) {
        const char *name = start.text + 2 + strspn(start.text + 2, " \t");
        text_copy_part(interpreter, SCRIPT_LINE_SIZE, name, strcspn(name, " \t\n"));
        obstacle = NULL; /* the kernel ignores a script's own rights */
    } else if (!obstacle && memcmp(start.text, ELFMAG, SELFMAG) == 0) {
        obstacle = obstacle_in_elf(file, &start.elf);
    }
    close(file);
    return obstacle;
}

bool can_preload(const char *path, struct error *error)
{
    char names[2][SCRIPT_LINE_SIZE];
    for (int depth = 0; depth <= MAX_INTERPRETERS && *path; depth++) {
        const char *obstacle = obstacle_in_file(path, names[depth % 2]);
        if (obstacle) {
            return fail(error, "%.300s %s", path, obstacle);
        }
        path = names[depth % 2];
    }
    return true;
}
