#include "traces/wires/channels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAMES_LISTED 16

bool channels_add(struct channel_list *list, const char *scopes, const char *name, uint32_t signal, uint32_t bit,
                  struct error *error)
{
    const size_t size = strlen(scopes) + strlen(name) + 1;
    list->bytes += size + sizeof(struct channel);
    if (list->bytes > CHANNEL_NAMES_LIMIT) {
        return fail(error, "the channels' names take more than the limit of %u MiB", CHANNEL_NAMES_LIMIT >> 20);
    }
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 16;
        struct channel *channels = realloc(list->channels, capacity * sizeof *channels);
        if (!channels) {
            return fail(error, "out of memory");
        }
        list->channels = channels;
        list->capacity = capacity;
    }
    char *path = malloc(size);
    if (!path) {
        return fail(error, "out of memory");
    }
    (void)snprintf(path, size, "%s%s", scopes, name);
    list->channels[list->count++] = (struct channel){path, (uint32_t)strlen(scopes), signal, bit};
    return true;
}

void channels_free(struct channel_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->channels[i].name);
    }
    free(list->channels);
    *list = (struct channel_list){0};
}

bool signal_path_ends_with(const char *path, const char *name)
{
    return text_equal_nocase(path, name) ||
           (text_ends_nocase(path, name) && path[strlen(path) - strlen(name) - 1] == '.');
}

static bool is_same_text(const char *path, const char *name)
{
    return strcmp(path, name) == 0;
}

static bool has_number(const char *path, const char *number)
{
    const char *dot = strrchr(path, '.');
    const char *leaf = dot ? dot + 1 : path;
    const char *rest = text_after_nocase(leaf, "Channel ");
    rest = rest ? rest : text_after_nocase(leaf, "D");
    return rest && strcmp(rest, number) == 0;
}

const struct channel *channels_find(const struct channel_list *list, const char *option, const char *name,
                                    struct error *error)
{
    bool (*const tests[])(const char *, const char *) = {is_same_text, text_equal_nocase, signal_path_ends_with,
                                                         has_number};
    for (size_t test = 0; test < COUNT_OF(tests); test++) {
        const struct channel *found = NULL;
        for (size_t i = 0; i < list->count; i++) {
            const struct channel *channel = &list->channels[i];
            if (!tests[test](channel->name, name)) {
                continue;
            }
            if (found && !channels_are_one_wire(found, channel)) {
                error_set(error, "%s %s could be '%s' or '%s': give the whole name", option, name, found->name,
                          channel->name);
                return NULL;
            }
            found = found ? found : channel;
        }
        if (found) {
            return found;
        }
    }
    error_set(error, "%s: there is no channel '%s'", option, name);
    channels_list(list, error);
    return NULL;
}

void channels_list(const struct channel_list *list, struct error *error)
{
    for (size_t i = 0; i < list->count && i < NAMES_LISTED; i++) {
        text_append(error->text, sizeof error->text, "%s'%s'", i == 0 ? "; the channels are " : ", ",
                    list->channels[i].name);
    }
    if (list->count > NAMES_LISTED) {
        text_append(error->text, sizeof error->text, " and %zu more", list->count - NAMES_LISTED);
    }
}
