#include "traces/closed_formats.h"

#include "traces/io/encoding.h"

#include <string.h>

#define ZIP "PK\x03\x04"
#define LOGIC_2_ADVICE "in Logic 2, add an I2C analyzer and choose Export Table, or File > Export Raw Data as CSV"

static const struct closed_format {
    const char *extension; /* enough by itself if the file is not text; may be NULL */
    const char *opening;
    const char *marks[2]; /* one of them is in the head too, if there are any */
    const char *advice;
} closed_formats[] = {
    {".sal", ZIP, {"meta.json", "digital-"}, "a Saleae .sal capture is a closed format: " LOGIC_2_ADVICE},
    {NULL, "<SALEAE>", {NULL}, "Saleae's binary export is not read: " LOGIC_2_ADVICE},
    {".logicdata",
     "\x7F",
     {"Data save"},
     "a Saleae .logicdata capture is a closed format: in Logic 1, export the I2C analyzer as text/csv"},
    {".dsl",
     ZIP,
     {"L-0/0", "total blocks"},
     "a DSView session is not read: in DSView, export the I2C decoder's list as CSV"},
    {".tdc", "TPDC", {NULL}, "a Total Phase .tdc capture is a closed format: in Data Center, export it as CSV"},
    {NULL, "\x17\x08\x44tracing", {NULL}, "trace-cmd's binary file is not read: use the output of 'trace-cmd report'"},
    {".xlsx", ZIP, {"[Content_Types].xml", "opendocument.spreadsheet"}, "a spreadsheet is not read: save it as CSV"},
    {NULL, "\x1F\x8B", {NULL}, "the file is compressed: unpack it, or pipe it in with 'zcat FILE |' and read '-'"},
};

static bool has_signature(const struct head *head, const struct closed_format *format)
{
    const size_t length = strlen(format->opening);
    bool is_marked = !format->marks[0];
    if (head->size < length || memcmp(head->bytes, format->opening, length) != 0) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(format->marks) && format->marks[i]; i++) {
        is_marked |= memmem(head->bytes, head->size, format->marks[i], strlen(format->marks[i])) != NULL;
    }
    return is_marked;
}

const char *closed_format_advice(const struct head *head)
{
    const char *extension = strrchr(head->name, '.');
    const bool is_binary = looks_binary(head->bytes, head->size);
    for (size_t i = 0; i < COUNT_OF(closed_formats); i++) {
        const struct closed_format *format = &closed_formats[i];
        const bool is_named_so = extension && format->extension && text_equal_nocase(extension, format->extension);
        if (has_signature(head, format) || (is_named_so && is_binary)) {
            return format->advice;
        }
    }
    return NULL;
}
