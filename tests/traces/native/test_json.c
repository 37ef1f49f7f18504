/* What the reader of JSON traces refuses. */
#include "tests/traces/reader/reading.h"

#define EVENT(members) "{\"version\": 1, \"events\": [\n{" members "}\n]}\n"
#define MESSAGE(members) EVENT("\"type\": \"transfer\", \"messages\": [{" members "}]")

static const struct sample samples[] = {
    {"{\"events\": [], \"version\": 1}", .traffic = ""},
    {MESSAGE("\"address\": 80, \"write\": [254, \"0xC5\"]"), .traffic = "W 50 FE C5\n"},
    {"{\"version\": 2, \"events\": []}", .told = "capture:1: version 2 needs a newer is31sim"},
    {"// boot\n{\"version\": 1, \"events\": []}", .told = "capture:1: not valid JSON: remove the comment"},
    {"{\"events\": []}", .told = "\"version\": 1"},
    {"{\"version\": 1, \"frames\": []}", .told = "not a trace"},
    {"[{\"type\": \"wait\"}]", .told = "not a trace"},
    {"{\"version\": 1, \"events\": [\n{\"type\": \"power-cycle\"},\n", .told = "not valid JSON"},
    {EVENT("\"type\": \"nap\""), .told = "capture:2: an event must be an object whose \"type\" is one of transfer"},
    {EVENT("\"type\": \"wait\""), .told = "capture:2: the event needs \"duration\""},
    {EVENT("\"type\": \"wait\", \"duration\": 1,\n\"At\": 5"), .told = "capture:3: the key \"At\" is unknown"},
    {EVENT("\"type\": \"wait\", \"duration\": 1, \"duration\": 2"), .told = "repeated"},
    {EVENT("\"type\": \"wait\", \"duration\": 0.5"), .told = "must be a whole number"},
    {EVENT("\"type\": \"wait\", \"duration\": -1"), .told = "must be a whole number"},
    {EVENT("\"type\": \"wait\", \"duration\": 1e300"), .told = "must be a whole number"},
    {EVENT("\"type\": \"wait\", \"duration\": \"soon\""), .told = "capture:2: 'soon' is not a time"},
    {EVENT("\"type\": \"wait\", \"at\": \"1s mark\", \"duration\": 1"), .told = "do not fit its type"},
    {EVENT("\"type\": \"mark\", \"name\": 7"), .told = "\"name\" must be a string"},
    {EVENT("\"type\": \"audio\", \"tone\": \"a.wav\""), .told = "do not fit its type"},
    {EVENT("\"type\": \"transfer\", \"messages\": []"), .told = "with at least one"},
    {EVENT("\"type\": \"rext\", \"chip\": 116, \"resistance\": 10"), .told = "from 1k to 10000k"},
    {MESSAGE("\"address\": 80"), .told = "either \"write\" or \"read\""},
    {MESSAGE("\"address\": 80, \"write\": [], \"read\": []"), .told = "either \"write\" or \"read\""},
    {MESSAGE("\"address\": 160, \"write\": []"), .told = "address A0 is not 7-bit"},
    {MESSAGE("\"address\": 80, \"write\": [1,\n256]"), .told = "capture:3: an address or a byte must be"},
    {MESSAGE("\"address\": 80, \"write\": [\"10\"]"), .told = "a string like \"0x50\""},
    {MESSAGE("\"address\": 80, \"write\": [null]"), .told = "only for a byte that is read"},
    {MESSAGE("\"address\": 80, \"write\": [1], \"nack\": [2]"), .told = "0 for the address, then 1 to 1"},
    {EVENT("\"type\": \"power-cycle\", \"at\": 2},\n{\"type\": \"power-cycle\", \"at\": 1"),
     .told = "capture:3: times may not decrease"},
};

SAMPLES_TEST(a_document_is_read_or_its_fault_is_named, "json", samples)

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, a_document_is_read_or_its_fault_is_named);
}
