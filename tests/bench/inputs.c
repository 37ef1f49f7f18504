#include "tests/bench/inputs.h"

#include "sim/clock.h"
#include "tests/bench/measure.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#define ADDRESS 0x50
#define PICTURE_BYTES 190
#define SAMPLES_PER_BIT 10
#define SESSION_CHUNK (4 << 20)
#define FTRACE_SHOWN_BYTES 64

struct writer {
    FILE *file;
    uint64_t bit_ns;
    uint64_t bits; /* since the start */
    uint64_t messages;
    void (*sample)(struct writer *writer, unsigned scl, unsigned sda); /* for the wire formats */
    uint64_t samples;
    unsigned levels;
    uint8_t bytes[2]; /* the last eight samples of SCL and SDA */
};

struct write_message {
    const uint8_t *bytes;
    size_t length;
};

static double seconds_at(const struct writer *writer, size_t byte)
{
    return (double)((writer->bits + 9 * byte) * writer->bit_ns) / (double)SECOND;
}

static void put_hex(const struct writer *writer, const char *first, const char *between, struct write_message message)
{
    for (size_t i = 0; i < message.length; i++) {
        fprintf(writer->file, "%s%02X", i ? between : first, message.bytes[i]);
    }
}

static void as_trace(struct writer *writer, struct write_message message)
{
    put_hex(writer, "W 50 ", " ", message);
    fputc('\n', writer->file);
}

static void as_serial_log(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "I (%.0f) wifi: beacon\nI (%.0f) leds: ", 1e3 * seconds_at(writer, 0),
            1e3 * seconds_at(writer, 0));
    as_trace(writer, message);
}

static void as_esphome(struct writer *writer, struct write_message message)
{
    put_hex(writer, "[VV][i2c.idf:205]: 0x50 TX ", "", message);
    fputc('\n', writer->file);
}

static void as_zephyr(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "D: I2C msg: i2c0, addr=50\nD:    W    P len=%02zx:\nD: contents:\n", message.length);
    for (size_t at = 0; at < message.length; at += 16) {
        put_hex(writer, "D: ", " ", (struct write_message){message.bytes + at, earlier(16, message.length - at)});
        fputs(" |.\n", writer->file);
    }
}

static void as_kingst(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "%.7f,%" PRIu64 ",0xA0,Write,", seconds_at(writer, 0), writer->messages);
    put_hex(writer, "0x", " 0x", message);
    fputc('\n', writer->file);
}

static void as_picoscope(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "%" PRIu64 ",%.7f,50,A0,Write,0,", writer->messages, seconds_at(writer, 0));
    put_hex(writer, "", " ", message);
    fputs(",0\n", writer->file);
}

static void as_analyzer_csv(struct writer *writer, struct write_message message)
{
    for (size_t i = 0; i < message.length; i++) {
        fprintf(writer->file, "%.9f,%" PRIu64 ",0x50,0x%02X,Write,ACK\n", seconds_at(writer, i + 1), writer->messages,
                message.bytes[i]);
    }
}

static void as_decoded_results(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "%.9f,I2C,Setup Write to [0x50] + ACK\n", seconds_at(writer, 0));
    for (size_t i = 0; i < message.length; i++) {
        fprintf(writer->file, "%.9f,I2C,0x%02X + ACK\n", seconds_at(writer, i + 1), message.bytes[i]);
    }
}

static void as_logic2_table(struct writer *writer, struct write_message message)
{
    const double start = seconds_at(writer, 0);
    fprintf(writer->file, "I2C,start,%.9f,0,,,,\nI2C,address,%.9f,2e-05,true,0x50,false,\n", start, start);
    for (size_t i = 0; i < message.length; i++) {
        fprintf(writer->file, "I2C,data,%.9f,2e-05,true,,,0x%02X\n", seconds_at(writer, i + 1), message.bytes[i]);
    }
    fprintf(writer->file, "I2C,stop,%.9f,0,,,,\n", seconds_at(writer, message.length + 1));
}

static void as_logic2_terminal(struct writer *writer, struct write_message message)
{
    put_hex(writer, "write to 0x50 ack data: 0x", " 0x", message);
    fputc('\n', writer->file);
}

static void as_annotations(struct writer *writer, struct write_message message)
{
    put_hex(writer, "i2c-1: Start\ni2c-1: Address write: 50\ni2c-1: ACK\ni2c-1: Data write: ",
            "\ni2c-1: ACK\ni2c-1: Data write: ", message);
    fputs("\ni2c-1: ACK\ni2c-1: Stop\n", writer->file);
}

static void as_ftrace(struct writer *writer, struct write_message message)
{
    fprintf(writer->file, "app-7 [000] .... %.6f: i2c_write: i2c-1 #0 a=050 f=0000 l=%zu ", seconds_at(writer, 0),
            message.length);
    put_hex(writer, "[", "-", (struct write_message){message.bytes, earlier(message.length, FTRACE_SHOWN_BYTES)});
    fprintf(writer->file, "]\napp-7 [000] .... %.6f: i2c_result: i2c-1 n=1 ret=1\n",
            seconds_at(writer, message.length + 1));
}

static void as_bus_pirate(struct writer *writer, struct write_message message)
{
    put_hex(writer, "[0xA0+0x", "+0x", message);
    fputs("+]\n", writer->file);
}

static void as_total_phase(struct writer *writer, struct write_message message)
{
    const unsigned micros = (unsigned)(writer->bits * writer->bit_ns / MICROSECOND);
    fprintf(writer->file, "0,%" PRIu64 ",%u:%02u.%03u.%03u,,%zu B,,SP,50,Write Transaction,", writer->messages,
            micros / 60000000, micros / 1000000 % 60, micros / 1000 % 1000, micros % 1000, message.length);
    put_hex(writer, "", " ", message);
    fputc('\n', writer->file);
}

/* One bit time: `clock` and `data` give the ten samples of each wire. */
static void put_samples(struct writer *writer, const char *clock, const char *data)
{
    for (size_t i = 0; i < SAMPLES_PER_BIT; i++, writer->samples++) {
        const unsigned sda = data[i] == '=' ? writer->levels >> 1 : data[i] == '1';
        writer->sample(writer, clock[i] == '1', sda);
        writer->levels = (unsigned)(clock[i] == '1') | sda << 1;
    }
}

static void as_edges(struct writer *writer, struct write_message message)
{
    put_samples(writer, "1111111111", "1111111000");
    for (size_t i = 0; i <= message.length; i++) {
        const unsigned with_ack = (i ? message.bytes[i - 1] : 2U * ADDRESS) << 1;
        for (int bit = 8; bit >= 0; bit--) {
            put_samples(writer, "0000001111", with_ack >> bit & 1U ? "=111111111" : "=000000000");
        }
    }
    put_samples(writer, "0000001111", "=000000001");
}

static uint64_t sample_ns(const struct writer *writer)
{
    return writer->samples * writer->bit_ns / SAMPLES_PER_BIT;
}

static void sample_to_session(struct writer *writer, unsigned scl, unsigned sda)
{
    putc_unlocked((int)(scl | sda << 1), writer->file);
}

static void sample_to_vcd(struct writer *writer, unsigned scl, unsigned sda)
{
    if ((scl | sda << 1) != writer->levels) {
        fprintf(writer->file, "#%" PRIu64 " %u! %u\"\n", sample_ns(writer), scl, sda);
    }
}

static void sample_to_csv(struct writer *writer, unsigned scl, unsigned sda)
{
    if ((scl | sda << 1) != writer->levels) {
        fprintf(writer->file, "%" PRIu64 ".%09" PRIu64 ",%u,%u\n", sample_ns(writer) / SECOND,
                sample_ns(writer) % SECOND, scl, sda);
    }
}

/* A row to a change, since a row to a sample would be 1 GB. */
static void sample_to_volts(struct writer *writer, unsigned scl, unsigned sda)
{
    if ((scl | sda << 1) != writer->levels) {
        fprintf(writer->file, "%" PRIu64 ",%s,%s\n", sample_ns(writer), scl ? "3.3" : "0.1", sda ? "3.3" : "0.1");
    }
}

/* The two channels' bytes alternate in the file, until it is packed. */
static void sample_to_bits(struct writer *writer, unsigned scl, unsigned sda)
{
    writer->bytes[0] = (uint8_t)(writer->bytes[0] >> 1 | scl << 7);
    writer->bytes[1] = (uint8_t)(writer->bytes[1] >> 1 | sda << 7);
    if (writer->samples % 8 == 7) {
        fwrite_unlocked(writer->bytes, 1, 2, writer->file);
    }
}

static const struct kind {
    const char *name;
    const char *header;
    void (*message)(struct writer *writer, struct write_message message);
    void (*sample)(struct writer *writer, unsigned scl, unsigned sda);
} kinds[] = {
    {"pictures.trace", "chip is31fl3737\n", as_trace, NULL},
    {"saleae-analyzer.csv", "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n", as_analyzer_csv, NULL},
    {"saleae-results.csv", "Time [s], Analyzer Name, Decoded Protocol Result\n", as_decoded_results, NULL},
    {"logic2-table.csv", "name,type,start_time,duration,ack,address,read,data\n", as_logic2_table, NULL},
    {"logic2-terminal.txt", "", as_logic2_terminal, NULL},
    {"sigrok-annotations.txt", "", as_annotations, NULL},
    {"ftrace.txt", "", as_ftrace, NULL},
    {"bus-pirate.txt", "", as_bus_pirate, NULL},
    {"total-phase.csv", "# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data\n", as_total_phase, NULL},
    {"serial.log", "", as_serial_log, NULL},
    {"esphome.log", "", as_esphome, NULL},
    {"zephyr.log", "", as_zephyr, NULL},
    {"kingst.csv", "Time[s],Packet ID,Address,Read/Write,Data\n", as_kingst, NULL},
    {"picoscope.csv", "Packet,Start Time,Address,Address + R/W,R/W,Address ACK,Data,Data ACK\n", as_picoscope, NULL},
    {"volts.csv", "Time [ns],SCL,SDA\n", as_edges, sample_to_volts},
    {"pictures.dsl", "", as_edges, sample_to_bits},
    {"pictures.sr", "", as_edges, sample_to_session},
    {"pictures.vcd", "$timescale 1 ns $end\n$var wire 1 ! SCL $end\n$var wire 1 \" SDA $end\n$enddefinitions $end\n",
     as_edges, sample_to_vcd},
    {"saleae-raw.csv", "Time [s],SCL,SDA\n", as_edges, sample_to_csv},
};

const char *input_kind(size_t index)
{
    return index < COUNT_OF(kinds) ? kinds[index].name : NULL;
}

static void put_message(const struct kind *kind, struct writer *writer, const uint8_t *bytes, size_t length)
{
    kind->message(writer, (struct write_message){bytes, length});
    writer->bits += 9 * (length + 1) + 2;
    writer->messages++;
}

static void select_page(const struct kind *kind, struct writer *writer, uint8_t page)
{
    put_message(kind, writer, (const uint8_t[]){0xFE, 0xC5}, 2);
    put_message(kind, writer, (const uint8_t[]){0xFD, page}, 2);
}

static void put_traffic(const struct kind *kind, struct writer *writer, uint32_t pictures)
{
    uint8_t bytes[1 + PICTURE_BYTES] = {0};
    select_page(kind, writer, 1);
    put_message(kind, writer, bytes, sizeof bytes);
    select_page(kind, writer, 0);
    memset(bytes + 1, 0x3F, 24);
    put_message(kind, writer, bytes, 1 + 24);
    select_page(kind, writer, 3);
    put_message(kind, writer, (const uint8_t[]){0x00, 0x01, 0xFF}, 3);

    uint64_t seed = 1;
    for (uint32_t picture = 0; picture < pictures; picture++) {
        for (size_t cell = 0; cell < PICTURE_BYTES; cell++) {
            seed = seed * UINT64_C(6364136223846793005) + 1;
            bytes[1 + cell] = cell % 8 < 6 ? (uint8_t)(seed >> 56) : 0;
        }
        select_page(kind, writer, 1);
        put_message(kind, writer, bytes, sizeof bytes);
    }
}

static void add_member(zip_t *zip, const char *name, zip_source_t *source)
{
    const zip_int64_t index = source ? zip_file_add(zip, name, source, 0) : -1;
    require(index >= 0 && zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 6) == 0, name);
}

/* Replaces the file of raw samples by a sigrok session that holds them. */
static void pack_session(const char *path, uint64_t samples, uint32_t clock_hz)
{
    char metadata[200] = "";
    text_append(metadata, sizeof metadata,
                "[device 1]\ncapturefile=logic-1\ntotal probes=2\nsamplerate=%" PRIu32
                " kHz\nprobe1=SCL\nprobe2=SDA\nunitsize=1\n",
                clock_hz * SAMPLES_PER_BIT / 1000);
    require(rename(path, "samples") == 0, path);
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    require(zip, path);
    add_member(zip, "version", zip_source_buffer(zip, "2", 1, 0));
    add_member(zip, "metadata", zip_source_buffer(zip, metadata, strlen(metadata), 0));
    for (uint64_t at = 0; at < samples; at += SESSION_CHUNK) {
        char name[32] = "";
        text_append(name, sizeof name, "logic-1-%" PRIu64, at / SESSION_CHUNK + 1);
        add_member(zip, name, zip_source_file(zip, "samples", at, (zip_int64_t)earlier(SESSION_CHUNK, samples - at)));
    }
    require(zip_close(zip) == 0 && remove("samples") == 0, path);
}

/* Replaces the file of sample_to_bits by a DSView session, in one block. */
static void pack_dsview(const char *path, uint64_t samples, uint32_t clock_hz)
{
    char header[200] = "";
    text_append(header, sizeof header,
                "[header]\ntotal samples = %" PRIu64 "\ntotal blocks = 1\nsamplerate = %" PRIu32
                " kHz\nprobe0 = SCL\nprobe1 = SDA\n",
                samples / 8 * 8, clock_hz * SAMPLES_PER_BIT / 1000);
    const size_t size = samples / 8;
    uint8_t *bits = malloc(2 * size);
    FILE *file = fopen(path, "rb");
    require(bits && file, path);
    for (size_t i = 0; i < 2 * size; i++) {
        bits[i % 2 * size + i / 2] = (uint8_t)getc_unlocked(file);
    }
    fclose(file);
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    require(zip, path);
    add_member(zip, "header", zip_source_buffer(zip, header, strlen(header), 0));
    add_member(zip, "L-0/0", zip_source_buffer(zip, bits, size, 0));
    add_member(zip, "L-1/0", zip_source_buffer(zip, bits + size, size, 0));
    require(zip_close(zip) == 0, path);
    free(bits);
}

static void write_input(const struct kind *kind, uint32_t pictures, uint32_t clock_hz)
{
    struct writer writer = {.file = fopen(kind->name, "wb"), .bit_ns = SECOND / clock_hz, .sample = kind->sample};
    require(writer.file, kind->name);
    fputs(kind->header, writer.file);
    if (kind->message == as_trace) {
        fprintf(writer.file, "clock %" PRIu32 "Hz\n", clock_hz);
    }
    put_traffic(kind, &writer, pictures);
    if (kind->sample == sample_to_bits) { /* so that the STOP is in a whole byte */
        put_samples(&writer, "1111111111", "1111111111");
    }
    require(fclose(writer.file) == 0, kind->name);
    if (kind->sample == sample_to_session) {
        pack_session(kind->name, writer.samples, clock_hz);
    } else if (kind->sample == sample_to_bits) {
        pack_dsview(kind->name, writer.samples, clock_hz);
    }
}

void generate_input(const char *kind, uint32_t pictures, uint32_t clock_hz)
{
    const pid_t child = fork();
    if (child == 0) {
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            if (strcmp(kinds[i].name, kind) == 0) {
                write_input(&kinds[i], pictures, clock_hz);
                _exit(EXIT_SUCCESS);
            }
        }
        _exit(EXIT_FAILURE);
    }
    await_success(child, kind);
}
