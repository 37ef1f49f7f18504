/* Reads a golden twice. One that opens, and fits its board, must equal itself. */
#include "frontend/golden/comparison.h"
#include "frontend/golden/golden_file.h"

#include <stdlib.h>

#define QUICK_SAMPLE_LIMIT 1000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A board line could name any file. */
static bool is_quick_and_opens_no_file(const struct frame_set *golden)
{
    for (size_t i = 0; i < golden->setup.count; i++) {
        if (golden->setup.items[i].kind == EVENT_BOARD) {
            return false;
        }
    }
    return golden->until == 0 || golden->until / golden->mode.time < QUICK_SAMPLE_LIMIT;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct frame_set first;
    static struct frame_set second;
    struct error error;
    struct json_document *document = json_parse("fuzz", (const char *)data, size, &error);
    if (document && golden_read(&first, document, "fuzz", &error) && golden_read(&second, document, "fuzz", &error) &&
        is_quick_and_opens_no_file(&first)) {
        struct comparison *comparison = comparison_create(&first, (struct tolerance){0});
        if (comparison && compare_golden(comparison, &second, &error) && !comparison_passed(comparison)) {
            abort();
        }
        comparison_destroy(comparison);
    }
    frame_set_release(&first);
    frame_set_release(&second);
    json_destroy(document);
    return 0;
}
