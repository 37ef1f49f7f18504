/* A WAV file at the IN pin, all the way from a trace's `audio` line to the light. */
#include "tests/support/shell.h"

#define SAMPLE_RATE 8000
#define SAMPLES_PER_NOTE 800 /* 100 ms */
#define NOTE_COUNT 3
#define HEADER_SIZE 44
#define FILE_SIZE (HEADER_SIZE + 2 * NOTE_COUNT * SAMPLES_PER_NOTE)

static void put_little_endian(uint8_t *at, size_t size, uint32_t value)
{
    for (size_t i = 0; i < size; i++) {
        at[i] = (uint8_t)(value >> 8 * i);
    }
}

/* A 1 kHz square wave at a quarter, all, and a half of full scale: 0.625, 2.5 and 1.25 Vpp, for 100 ms each. */
static void write_song(void)
{
    static const int32_t amplitudes[NOTE_COUNT] = {8192, 32767, 16384};
    uint8_t file[FILE_SIZE] = "RIFF....WAVEfmt \x10\0\0\0\1\0\1\0........\2\0\x10\0data";
    put_little_endian(file + 4, 4, FILE_SIZE - 8);
    put_little_endian(file + 24, 4, SAMPLE_RATE);
    put_little_endian(file + 28, 4, 2 * SAMPLE_RATE);
    put_little_endian(file + 40, 4, FILE_SIZE - HEADER_SIZE);
    for (size_t i = 0; i < (size_t)NOTE_COUNT * SAMPLES_PER_NOTE; i++) {
        const int32_t amplitude = amplitudes[i / SAMPLES_PER_NOTE];
        put_little_endian(file + HEADER_SIZE + 2 * i, 2, (uint32_t)(i % 8 < 4 ? amplitude : -amplitude));
    }
    write_bytes("song.wav", file, sizeof file);
}

#define FRAME_LIGHTING(frame, reg) "W 74 FD " frame "\nW 74 00 FF*18 00*162\nW 74 " reg " FF\n"

/* clang-format off */
static const char *const traces[] = {
    /* 40 mA x 32/264 at 2.5 Vpp. From full scale the envelope falls a quarter in 12.5 ms. */
    "chip 3730\nW 60 00 04 01\nW 60 0C 00\n@1s audio song.wav\n"
    "@1.05s expect M1.C1.R1 1.212mA\n@1.101s expect M1.C1.R1 4.848mA\n@1.2125s expect M1.C1.R1 3.636mA\n"
    "@1.25s expect M1.C1.R1 2.424mA over 26.4ms\n@1.326s expect lit 0\n",

    /* With twice the capacitor it falls half as fast. */
    "chip 3730,c_filt=0.2uF\nW 60 00 04 01\nW 60 0C 00\n@1s audio song.wav\n"
    "@1.225s expect M1.C1.R1 3.636mA\n@1.34s expect M1.C1.R1 on\n@1.351s expect lit 0\n",

    /* 3.2055 mA x 34.125, 335.25 and 117.465 / 462 on the note's curve, for swings of 0.3125, 1.25 and 0.625 V. */
    "chip 3731\n" FRAME_LIGHTING("00", "24") "W 74 FD 0B\nW 74 06 01\nW 74 0A 01\n@1s audio song.wav\n"
    "@1.05s expect C1-1 0.2368mA\n@1.15s expect C1-1 2.326mA\n@1.29s expect C1-1 0.815mA\n@1.4s expect lit 0\n",

    /* Those swings choose frames 4, 8 and 6, and silence frame 1. */
    "chip 3731\n" FRAME_LIGHTING("00", "24") FRAME_LIGHTING("01", "25") FRAME_LIGHTING("02", "26")
    FRAME_LIGHTING("03", "27") FRAME_LIGHTING("04", "28") FRAME_LIGHTING("05", "29") FRAME_LIGHTING("06", "2A")
    FRAME_LIGHTING("07", "2B") "W 74 FD 0B\nW 74 00 10\nW 74 0A 01\n@1s audio song.wav\n"
    "@1.05s expect C1-4 on\n@1.15s expect C1-8 on\n@1.29s expect C1-6 on\n@1.4s expect C1-1 on\n",
};
/* clang-format on */

START_TEST(the_light_follows_the_file)
{
    write_song();
    write_file("in.trace", traces[_i]);
    assert_status(shell("is31sim check --strict in.trace"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, the_light_follows_the_file, traces);
}
