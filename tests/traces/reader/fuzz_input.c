/* The input format that the build names as FORMAT, or "detection" for any. It aborts on an event that breaks the rules
 * of sim/event.h, or that does not come back from its trace line. */
#include "traces/input.h"
#include "traces/native/trace_file.h"
#include "traces/native/trace_line.h"

#include <isa-l/crc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* A few bytes of input can stand for megabytes of traffic. */
#define ENOUGH_TEXT 20000
#define MOST_MEMBERS 16

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct checker {
    struct trace_parser *parser;
    struct trace_order order;
    sim_time last_end;
    size_t text_size;
};

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

/* A stream that is opened once, since opening one for each event is most of a run's time. */
struct line_buffer {
    FILE *file;
    char *text;
    size_t length;
};

static void write_line(struct line_buffer *line, const struct event *event)
{
    line->file = line->file ? line->file : open_memstream(&line->text, &line->length);
    require(line->file && fseek(line->file, 0, SEEK_SET) == 0);
    trace_write_line(line->file, event, true);
    require(fflush(line->file) == 0);
}

static void check_round_trip(struct checker *checker, const struct event *event)
{
    static struct line_buffer first;
    static struct line_buffer second;
    struct event again;
    struct error error;
    write_line(&first, event);
    require(trace_parse_line(checker->parser, first.text, first.length - 1, &again, &error) == LINE_EVENT);
    write_line(&second, &again);
    require(again.kind == event->kind && first.length == second.length &&
            memcmp(first.text, second.text, first.length) == 0);
    checker->text_size += first.length;
}

static enum sink_status check_event(void *context, const struct event *event, struct error *error)
{
    struct checker *checker = context;
    require(trace_order_check(&checker->order, event, error));
    for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
        const struct message *message = &event->transfer.messages[i];
        for (uint32_t byte = 0; message->byte_ends && byte <= message->length; byte++) {
            require(message->byte_ends[byte] >= checker->last_end && message->byte_ends[byte] <= TIME_LIMIT);
            checker->last_end = message->byte_ends[byte];
        }
    }
    check_round_trip(checker, event);
    return checker->text_size < ENOUGH_TEXT ? SINK_MORE : SINK_ENOUGH;
}

static void put_number(FILE *file, uint64_t number, unsigned size)
{
    for (unsigned i = 0; i < size; i++) {
        (void)fputc(i < sizeof number ? (uint8_t)(number >> 8 * i) : 0, file);
    }
}

struct member {
    const uint8_t *name;
    size_t name_size;
    const uint8_t *bytes;
    size_t size;
    uint64_t offset;
};

/* The part that a member's own header and its entry in the directory have in common. */
static void put_description(FILE *file, const struct member *member)
{
    put_number(file, 10, 10); /* version 1.0; no flags, compression or date */
    put_number(file, crc32_gzip_refl(0, member->bytes, member->size), 4);
    put_number(file, member->size, 4);
    put_number(file, member->size, 4);
    put_number(file, member->name_size, 4);
}

/* Checksums would keep a fuzzer out of a zip's members. So these come as "NAME\nBYTES", with form feeds between. */
static void put_zip(FILE *file, const uint8_t *data, const uint8_t *end)
{
    struct member members[MOST_MEMBERS];
    size_t count = 0;
    for (const uint8_t *newline; count < MOST_MEMBERS && (newline = memchr(data, '\n', (size_t)(end - data)));
         count++) {
        const uint8_t *feed = memchr(newline, '\f', (size_t)(end - newline));
        struct member *member = &members[count];
        *member = (struct member){data, (size_t)(newline - data), newline + 1,
                                  (size_t)((feed ? feed : end) - newline - 1), (uint64_t)ftell(file)};
        (void)fputs("PK\3\4", file);
        put_description(file, member);
        (void)fwrite(member->name, 1, member->name_size, file);
        (void)fwrite(member->bytes, 1, member->size, file);
        data = feed ? feed + 1 : end;
    }
    const long directory = ftell(file);
    for (size_t i = 0; i < count; i++) {
        (void)fputs("PK\1\2\3\3", file);
        put_description(file, &members[i]);
        put_number(file, 0, 10);
        put_number(file, members[i].offset, 4);
        (void)fwrite(members[i].name, 1, members[i].name_size, file);
    }
    const long directory_size = ftell(file) - directory;
    put_number(file, 0x06054B50, 8);
    put_number(file, count << 16 | count, 4);
    put_number(file, (uint64_t)directory_size, 4);
    put_number(file, (uint64_t)directory, 6);
}

static const char *save_input(const uint8_t *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    static struct line_buffer zip;
    if (descriptor < 0) {
        descriptor = memfd_create("capture", 0);
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
        zip.file = open_memstream(&zip.text, &zip.length);
    }
    const bool wants_zip = strcmp(FORMAT, "sigrok-sr") == 0 || strcmp(FORMAT, "dsview-dsl") == 0;
    if (wants_zip && size && *data != 'P') {
        require(zip.file && fseek(zip.file, 0, SEEK_SET) == 0);
        put_zip(zip.file, data, data + size);
        require(fflush(zip.file) == 0);
        data = (const uint8_t *)zip.text;
        size = zip.length;
    }
    require(pwrite(descriptor, data, size, 0) == (ssize_t)size && ftruncate(descriptor, (off_t)size) == 0);
    return path;
}

/* The input's size chooses the options. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct input_options choices[] = {
        {0},
        {.address_bits = 8, .sample_rate_hz = 3, .assume_start = true},
        {.known_addresses[0x50] = true, .sample_rate_hz = 4000000, .scl = "v[0]"},
        {.bus = "1", .scl = "0", .sda = "1", .sdb = "2"},
        {.radix = "hex"},
    };
    static struct trace_parser *parser;
    parser = parser ? parser : trace_parser_create();
    struct input_options options = choices[size % COUNT_OF(choices)];
    options.format = strcmp(FORMAT, "detection") == 0 ? NULL : FORMAT;
    struct error error;
    struct checker checker = {.parser = parser};
    struct input *input = input_open(save_input(data, size), &options, false, &error);
    if (input) {
        (void)input_read(input, (struct event_sink){check_event, &checker}, &error);
    }
    input_close(input);
    return 0;
}
