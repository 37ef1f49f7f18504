#include "frontend/golden/board_paths.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct path {
    char text[PATH_MAX + 1];
};

static bool names_a_file(const struct setup_item *part)
{
    return part->kind == EVENT_BOARD && strcasestr(part->spec, ".json");
}

/* With its last slash; empty for the current directory. */
static struct path folder_of(const char *file)
{
    struct path folder;
    text_copy(folder.text, sizeof folder.text, file);
    char *slash = strrchr(folder.text, '/');
    *(slash ? slash + 1 : folder.text) = '\0';
    return folder;
}

static bool set_spec(struct setup_item *part, const char *folder, const char *rest, struct error *error)
{
    if (strlen(folder) + strlen(rest) >= sizeof part->spec) {
        return fail(error, "the path of the board file %.100s is too long: the limit is %d bytes", rest,
                    SETUP_SPEC_SIZE - 1);
    }
    struct setup_item changed = {.kind = part->kind};
    text_append(changed.spec, sizeof changed.spec, "%s%s", folder, rest);
    *part = changed;
    return true;
}

bool resolve_board_paths(struct setup *setup, const char *file, struct error *error)
{
    for (struct setup_item *part = setup->items; part < &setup->items[setup->count]; part++) {
        if (names_a_file(part) && part->spec[0] != '/' && !set_spec(part, folder_of(file).text, part->spec, error)) {
            return false;
        }
    }
    return true;
}

/* Ends in a slash. */
static bool absolute_folder_of(const char *file, struct path *absolute, struct error *error)
{
    const struct path folder = folder_of(file);
    if (!realpath(*folder.text ? folder.text : ".", absolute->text)) {
        return fail(error, "%s: %s", file, strerror(errno));
    }
    text_append(absolute->text, sizeof absolute->text, "%s", absolute->text[1] ? "/" : "");
    return true;
}

static struct path way_between(const char *from, const char *to)
{
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        shared = from[i] == '/' ? i + 1 : shared;
    }
    struct path way = {""};
    for (const char *slash = strchr(from + shared, '/'); slash; slash = strchr(slash + 1, '/')) {
        text_append(way.text, sizeof way.text, "../");
    }
    text_append(way.text, sizeof way.text, "%s", to + shared);
    return way;
}

bool relate_board_paths(struct setup *setup, const char *file, struct error *error)
{
    for (struct setup_item *part = setup->items; part < &setup->items[setup->count]; part++) {
        struct path from;
        struct path to;
        if (names_a_file(part) &&
            !(absolute_folder_of(file, &from, error) && absolute_folder_of(part->spec, &to, error) &&
              set_spec(part, way_between(from.text, to.text).text, part->spec + strlen(folder_of(part->spec).text),
                       error))) {
            return false;
        }
    }
    return true;
}
