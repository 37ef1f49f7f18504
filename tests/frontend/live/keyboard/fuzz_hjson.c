#include "frontend/live/keyboard/hjson.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    json_destroy(hjson_parse("fuzz", (const char *)data, size, &error));
    return 0;
}
