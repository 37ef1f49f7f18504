/* The readers of sigrok's and DSView's session files. */
#include "tests/traces/wires/samples.h"

#include <zip.h>

#define DEVICE "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
#define NAMED DEVICE "samplerate=1.6 MHz\nprobe1=SCL\nprobe2=SDA\nunitsize=1\n"

struct layout {
    const char *metadata;
    size_t sample_size;
    unsigned scl_bit;
    unsigned sda_bit;
    size_t chunk_size; /* 0: one member without a number */
    zip_int32_t method;
};

static const struct layout plain = {NAMED, 1, 0, 1, 0, ZIP_CM_DEFLATE};

static void add_member(zip_t *archive, const char *name, const void *bytes, size_t size, zip_int32_t method)
{
    const zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), ZIP_FL_OVERWRITE);
    ck_assert_int_ge(index, 0);
    ck_assert_int_eq(zip_set_file_compression(archive, (zip_uint64_t)index, method, 0), 0);
}

/* A sample to a quarter. Chunks are stored last first, and the top bit of each sample is noise. */
static void write_session(struct layout layout)
{
    static uint8_t samples[8192];
    const char *levels = quarters("S A0+ FE+ C5+ P");
    const size_t size = strlen(levels) * layout.sample_size;
    memset(samples, 0, sizeof samples);
    for (size_t i = 0; levels[i]; i++) {
        uint8_t *sample = samples + i * layout.sample_size;
        sample[layout.scl_bit / 8] |= (uint8_t)((levels[i] & 1) << layout.scl_bit % 8);
        sample[layout.sda_bit / 8] |= (uint8_t)((levels[i] >> 1 & 1) << layout.sda_bit % 8);
        sample[layout.sample_size - 1] |= (uint8_t)(i % 2 << 7);
    }
    zip_t *archive = zip_open("capture", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    if (layout.chunk_size == 0) {
        add_member(archive, "logic-1", samples, size, layout.method);
    }
    for (size_t chunk = layout.chunk_size ? (size - 1) / layout.chunk_size + 1 : 0; chunk > 0; chunk--) {
        char name[32] = "";
        const size_t start = (chunk - 1) * layout.chunk_size;
        text_append(name, sizeof name, "logic-1-%zu", chunk);
        add_member(archive, name, samples + start, earlier(layout.chunk_size, size - start), layout.method);
    }
    add_member(archive, "analog-1-9-1", "\0\0\0\0", 4, ZIP_CM_STORE);
    add_member(archive, "version", "2", 1, ZIP_CM_STORE);
    add_member(archive, "metadata", layout.metadata, strlen(layout.metadata), layout.method);
    ck_assert_int_eq(zip_close(archive), 0);
}

/* NULL removes it. */
static void replace_member(const char *name, const char *text)
{
    zip_t *archive = zip_open("capture", 0, NULL);
    if (text) {
        add_member(archive, name, text, strlen(text), ZIP_CM_DEFLATE);
    } else {
        ck_assert_int_eq(zip_delete(archive, (zip_uint64_t)zip_name_locate(archive, name, 0)), 0);
    }
    ck_assert_int_eq(zip_close(archive), 0);
}

static const struct layout layouts[] = {
    {NAMED, 1, 0, 1, 0, ZIP_CM_STORE},
    {NAMED, 1, 0, 1, 10, ZIP_CM_DEFLATE},
    {"[device 1]\r\ncapturefile = logic-1\r\nunitsize = 2\r\nsamplerate = 1600000\r\n trigger2 = 0\r\nprobe3 = SDA\r\n"
     "probe12 = SCL\r\nprobe32 = beyond\r\n",
     2, 11, 2, 0, ZIP_CM_DEFLATE},
    {DEVICE "samplerate=1600 kHz\nprobe2=1\nprobe3=2\nprobe24=23\nunitsize=3\n", 3, 2, 1, 100, ZIP_CM_DEFLATE},
    {DEVICE "probe1=SCL\n[global]\n[device 1]\nsamplerate=0.0016G\nprobe2=SDA\nunitsize=1\n", 1, 0, 1, 0, ZIP_CM_STORE},
    {DEVICE "samplerate=1.6M\nunitsize=4\n", 4, 30, 8, 0, ZIP_CM_DEFLATE},
    {"[device 0]\ntotal analog=1\n" DEVICE "samplerate=1.6 MHz\nunitsize=9\nprobe70=\\sSCL\nprobe1=SDA\n"
     "[device 2]\ncapturefile=logic-2\nunitsize=1\n",
     9, 69, 0, 0, ZIP_CM_DEFLATE},
};

START_TEST(each_layout_gives_the_same_traffic_and_times)
{
    write_session(layouts[_i]);
    const struct result *result = read_capture(NO_OPTIONS);
    assert_traffic(result, "W 50 FE C5\n");
    ck_assert_uint_eq(result->clock_hz, 400000);
    ck_assert_uint_eq(result->end - result->address_end, 18 * 2500);
    ck_assert_uint_eq(result->timing.sample_period, 625);
    ck_assert_uint_eq(result->event.line, 0);
}
END_TEST

START_TEST(a_channel_is_known_by_its_name_and_not_its_probe)
{
    write_session(layouts[3]);
    assert_traffic(read_capture((struct input_options){.scl = "2", .sda = "1"}), "W 50 FE C5\n");
}
END_TEST

START_TEST(without_a_sample_rate_there_are_no_times)
{
    write_session(plain);
    replace_member("metadata", _i ? DEVICE "unitsize=1\n" : DEVICE "samplerate=0 Hz\nunitsize=1\n");
    const struct result *result = read_capture(NO_OPTIONS);
    assert_traffic(result, "W 50 FE C5\n");
    ck_assert(!result->has_timing && !result->event.has_time && result->clock_hz == 0);
    assert_contains(result->notices, "--sample-rate");
    ck_assert_uint_eq(read_capture((struct input_options){.sample_rate_hz = 4000000})->clock_hz, 1000000);
}
END_TEST

static const char *const broken[][3] = {
    {"version", NULL, "capture: this zip archive is not a sigrok session"},
    {"version", "3", "version is '3'"},
    {"metadata", "[device 1]\ntotal analog=2\n", "no logic channels"},
    {"metadata", DEVICE, "no unitsize"},
    {"metadata", DEVICE "unitsize=0\n", "unitsize '0' is not from 1 to 32"},
    {"metadata", DEVICE "unitsize=33\n", "unitsize '33'"},
    {"metadata", DEVICE "samplerate=fast\n", "samplerate 'fast'"},
    {"metadata", DEVICE "probe0=SCL\n", "'probe0' is not from"},
    {"metadata", DEVICE "capturefile=other\n", "no samples"},
    {"logic-1-2", NULL, "'logic-1-2' is missing"},
};

START_TEST(a_broken_session_gives_its_cause)
{
    write_session(layouts[1]);
    replace_member(broken[_i][0], broken[_i][1]);
    assert_refused(read_capture(NO_OPTIONS), broken[_i][2]);
}
END_TEST

/* Fields of the first member's entry in the central directory. */
static const struct {
    size_t offset;
    uint8_t change;
    const char *cause;
} damages[] = {
    {16, 1, "wrong checksum"}, {20, 0xF0, "does not unpack"}, {24, 0xF0, "stated size"}, {27, 1, "stated size"}};

START_TEST(a_damaged_archive_is_never_misread)
{
    write_session(plain);
    size_t size = 0;
    const char *original = read_file("capture", &size);
    uint8_t bytes[4096];
    memcpy(bytes, original, size);
    uint8_t *entry = memmem(bytes, size, "PK\1\2", 4);
    entry[damages[_i].offset] += damages[_i].change;
    write_bytes("capture", bytes, size);
    assert_refused(read_capture(NO_OPTIONS), damages[_i].cause);
    write_bytes("capture", original, size - 30);
    assert_refused(read_capture(NO_OPTIONS), "damaged or cut short");
}
END_TEST

START_TEST(sizes_past_their_limits_are_refused_unread)
{
    static char metadata[70000];
    memset(metadata, '\n', sizeof metadata - 1);
    write_session(plain);
    replace_member("metadata", metadata);
    assert_refused(read_capture(NO_OPTIONS), "'metadata' is over the limit");

    struct layout many = plain;
    many.chunk_size = 5;
    write_session(many);
    size_t size = 0;
    uint8_t bytes[8192];
    const char *original = read_file("capture", &size);
    memcpy(bytes, original, size);
    uint8_t *entry = bytes;
    for (int chunk = 0; chunk < 17; chunk++, entry += 4) {
        entry = memmem(entry, size - (size_t)(entry - bytes), "PK\1\2", 4);
        entry[27] = 0xFF; /* nearly 4 GiB */
    }
    write_bytes("capture", bytes, size);
    assert_refused(read_capture(NO_OPTIONS), "more than the limit of 64 GiB");
}
END_TEST

START_TEST(a_session_can_come_through_a_pipe)
{
    write_session(layouts[1]);
    assert_contains(assert_status(shell("cat capture | is31sim convert - --no-time"), 0).out, "W 50 FE C5\n");
}
END_TEST

#define DSVIEW(blocks)                                                              \
    "[version]\nversion = 3\n[header]\ntotal samples = 118\ntotal blocks = " blocks \
    "\nsamplerate = 1.6 MHz\nprobe0 = off\nprobe2 = SDA\nprobe11 = SCL\n"

/* The 118 samples are 15 bytes to a channel, in blocks of 9. The two bits after them would be a START. */
static void write_dsview(void)
{
    static uint8_t bits[2][15];
    const char *levels = quarters("S A0+ FE+ C5+ P");
    ck_assert_uint_eq(strlen(levels), 118);
    zip_t *archive = zip_open("capture", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_member(archive, "header", DSVIEW("2"), strlen(DSVIEW("2")), ZIP_CM_DEFLATE);
    for (size_t line = 0; line < 2; line++) {
        for (size_t i = 0; i < 8 * sizeof bits[line]; i++) {
            bits[line][i / 8] |= (uint8_t)(((i < 118 ? levels[i] : '1') >> line & 1) << i % 8);
        }
        add_member(archive, line ? "L-2/0" : "L-11/0", bits[line], 9, ZIP_CM_DEFLATE);
        add_member(archive, line ? "L-2/1" : "L-11/1", bits[line] + 9, 6, ZIP_CM_STORE);
    }
    ck_assert_int_eq(zip_close(archive), 0);
}

START_TEST(a_dsview_session_is_read_across_its_blocks)
{
    write_dsview();
    const struct result *result = read_capture(NO_OPTIONS);
    assert_traffic(result, "W 50 FE C5\n");
    ck_assert_str_eq(result->losses, "");
    ck_assert_uint_eq(result->clock_hz, 400000);
    ck_assert_uint_eq(result->end - result->address_end, 18 * 2500);
    replace_member("header", DSVIEW("1"));
    assert_contains(read_capture(NO_OPTIONS)->notices, "only 72 of its 118 samples");
}
END_TEST

static const char *const broken_dsview[][3] = {
    {"L-2/1", NULL, "'L-2/1' is missing"},
    {"L-2/0", "x", "differ in length"},
    {"header", DSVIEW("many"), "total blocks 'many' is not a number"},
    {"header", "[header]\ndevice mode = 1\n", "no blocks of logic samples"},
};

START_TEST(a_broken_dsview_session_gives_its_cause)
{
    write_dsview();
    replace_member(broken_dsview[_i][0], broken_dsview[_i][1]);
    assert_refused(read_capture(NO_OPTIONS), broken_dsview[_i][2]);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, a_channel_is_known_by_its_name_and_not_its_probe, sizes_past_their_limits_are_refused_unread,
              a_session_can_come_through_a_pipe, a_dsview_session_is_read_across_its_blocks);
    ADD_ROWS(tests, a_broken_dsview_session_gives_its_cause, broken_dsview);
    tcase_add_loop_test(tests, without_a_sample_rate_there_are_no_times, 0, 2);
    ADD_ROWS(tests, each_layout_gives_the_same_traffic_and_times, layouts);
    ADD_ROWS(tests, a_broken_session_gives_its_cause, broken);
    ADD_ROWS(tests, a_damaged_archive_is_never_misread, damages);
}
