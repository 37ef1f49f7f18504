#include "frontend/golden/board_paths.h"

#include "traces/io/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct path {
    char text[PATH_MAX + 1];
};

static bool names_a_file(const struct setup_item *item)
{
    return item->kind == EVENT_BOARD && strcasestr(item->spec, ".json");
}

/* With its last slash; empty for the current directory. */
static struct path folder_of(const char *file)
{
    struct path folder;
    text_copy_part(folder.text, sizeof folder.text, file, path_folder_length(file));
    return folder;
}

static bool set_spec(struct setup_item *item, const char *folder, const char *rest, struct error *error)
{
    if (strlen(folder) + strlen(rest) >= sizeof item->spec) {
        return fail(error, "the path of the board file %.100s is too long: the limit is %d bytes", rest,
                    SETUP_SPEC_SIZE - 1);
    }
    struct setup_item changed = {.kind = item->kind};
    text_append(changed.spec, sizeof changed.spec, "%s%s", folder, rest);
    *item = changed;
    return true;
}

bool resolve_board_paths(struct setup *setup, const char *file, struct error *error)
{
    for (struct setup_item *item = setup->items; item < &setup->items[setup->count]; item++) {
        if (names_a_file(item) && !path_is_absolute(item->spec) &&
            !set_spec(item, folder_of(file).text, item->spec, error)) {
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
    for (struct setup_item *item = setup->items; item < &setup->items[setup->count]; item++) {
        struct path from;
        struct path to;
        if (names_a_file(item) &&
            !(absolute_folder_of(file, &from, error) && absolute_folder_of(item->spec, &to, error) &&
              set_spec(item, way_between(from.text, to.text).text, item->spec + path_folder_length(item->spec),
                       error))) {
            return false;
        }
    }
    return true;
}
