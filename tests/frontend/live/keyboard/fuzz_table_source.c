#include "frontend/live/keyboard/table_source.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct table_source source;
    char *text = strndup((const char *)data, size);
    char *cut = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&cut, &length);
    if (text && file) {
        table_source_add(&source, text, file);
        (void)written_place(&source.table, size);
    }
    if (file) {
        (void)fclose(file);
    }
    free(cut);
    free(text);
    return 0;
}
