/* The order in which C evaluates operands is unspecified, so no expression here rolls twice unless `&&`, `?:` or
 * nesting orders the rolls. That keeps a seed's program the same under every compiler. */
#include "tests/reference/recipe.h"

/* ---- IS31FL3730 ---- */

static void configure_3730(struct author *author)
{
    unsigned value = roll(author, 32) & ~4U;
    value |= one_in(author, 3, 0x04);
    put(author, 0x00, value | one_in(author, 8, 0x80));
}

static void set_up_3730(struct author *author)
{
    put_noise(author, 0x01, 0x19, 0xFF);
    put(author, 0x0C, 0);
    configure_3730(author);
}

static void act_3730(struct author *author)
{
    const unsigned choice = roll(author, 20);
    if (choice < 5) {
        configure_3730(author);
    } else if (choice < 10) {
        put_noise_within(author, 0x01, 0x19);
    } else if (choice < 19) {
        static const uint8_t settings[] = {0x0C, 0x0D, 0x19};
        put_noise(author, settings[choice % 3], 1, 0xFF);
    } else {
        put_noise(author, 0xFF, 1, 0xFF);
        set_up_3730(author);
    }
}

const struct recipe recipe_3730 = {{0x60}, false, true, set_up_3730, act_3730};

/* ---- IS31FL3731 ---- */

static unsigned two_small_codes(struct author *author, unsigned low_limit, unsigned high_shift)
{
    const unsigned low = mostly_small(author, low_limit);
    return low | mostly_small(author, 8) << high_shift;
}

static void set_up_3731(struct author *author)
{
    for (unsigned frame = 0; frame < 8; frame++) {
        if (roll(author, 6) != 0) {
            put(author, 0xFD, frame);
            put_noise(author, 0x00, 0xB4, 0xFF);
        }
    }
    put(author, 0xFD, 0x0B);
    put(author, 0x0A, 1);
}

static void set_movie(struct author *author)
{
    const unsigned frames = roll(author, 2) ? 1 + roll(author, 2) : roll(author, 8);
    put(author, 0x02, frames | (roll(author, 2) ? 1 : roll(author, 8)) << 4);
    put(author, 0x03, (1 + mostly_small(author, 64)) % 64);
}

static void set_fades(struct author *author)
{
    put(author, 0x08, two_small_codes(author, 8, 4));
    const unsigned extinguish = mostly_small(author, 8);
    put(author, 0x09, extinguish | (roll(author, 3) ? 0x10 : 0));
}

static void act_on_functions_3731(struct author *author)
{
    const unsigned choice = roll(author, 24);
    if (choice < 4) {
        set_movie(author);
        put(author, 0x00, 0x08 | roll(author, 8));
        idle(author, roll(author, 30 * MS));
    } else if (choice < 5) {
        set_movie(author);
    } else if (choice < 8) {
        set_fades(author);
    } else if (choice < 12) {
        put(author, 0x00, 0);
        put(author, 0x01, roll(author, 8));
    } else if (choice < 14) {
        const unsigned period = 1 + mostly_small(author, 8);
        put(author, 0x05, period % 8 | (roll(author, 4) ? 0x08 : 0) | (choice % 2) << 5);
    } else if (choice < 15) {
        put_noise(author, 0x0B, 2, 0xFF);
        put(author, 0x00, 0x10 + roll(author, 16));
    } else if (choice < 20) {
        static const uint8_t settings[] = {0x06, 0x0B, 0x0C, 0xC2, 0x01};
        put_noise(author, settings[choice - 15], 1, 0xFF);
    } else if (choice < 21) {
        put(author, 0x0A, 0);
        idle(author, roll(author, 2 * MS));
        put(author, 0x0A, 1);
    } else if (choice < 23) {
        get_at_change(author, 0x07, 1);
    } else {
        get(author, 0x00, 13);
    }
}

static void act_3731(struct author *author)
{
    if (roll(author, 5) == 0) {
        put(author, 0xFD, roll(author, 8));
        put_noise_within(author, 0x00, 0xB3);
    } else {
        put(author, 0xFD, 0x0B);
        act_on_functions_3731(author);
    }
}

const struct recipe recipe_3731 = {{0x74}, true, true, set_up_3731, act_3731};

/* ---- IS31FL3733, 3736, 3737 and 3738 ---- */

static void select_page(struct author *author, unsigned page)
{
    put(author, 0xFE, 0xC5);
    put(author, 0xFD, page);
}

/* Two masters are a mistake with no defined outcome, so only one chip is ever made one. */
static unsigned sync_bits(struct author *author)
{
    if (author->program->chip_count == 1 || roll(author, 5) == 0) {
        return one_in(author, 4, 0xC0);
    }
    return author->chip == author->sync_master ? 0x40 : 0x80;
}

static void configure_373x(struct author *author, unsigned detect)
{
    unsigned value = sync_bits(author) | detect | 0x03;
    value ^= one_in(author, 10, 0x01);
    value ^= one_in(author, 6, 0x02);
    value |= roll(author, 2) ? roll(author, 8) << 3 : 0; /* PFS, which the plain parts must pass over */
    select_page(author, 3);
    put(author, 0x00, value);
}

static void put_loops(struct author *author, unsigned reg)
{
    const unsigned ends = roll(author, 16) << 4;
    put(author, reg, ends | one_in(author, 10, 1));
    put(author, reg + 1, (1 + mostly_small(author, 256)) % 256 * (roll(author, 8) != 0));
}

static void set_breath_373x(struct author *author)
{
    select_page(author, 3);
    for (unsigned reg = 0x02; reg < 0x0E; reg += 4) {
        put(author, reg, two_small_codes(author, 16, 4) << 1);
        put(author, reg + 1, two_small_codes(author, 16, 4) << 1);
        put_loops(author, reg + 2);
    }
    put(author, 0x0E, one_in(author, 8, 1));
}

static void set_up_373x(struct author *author)
{
    select_page(author, 0);
    put_noise(author, 0x00, 0x18, 0xFF);
    select_page(author, 1);
    put_noise(author, 0x00, 0xA0, 0xFF);
    select_page(author, 2);
    put_noise(author, 0x00, 0xC0, roll(author, 2) ? 0xFF : 0x01);
    put(author, 0xF0, 0x07 | one_in(author, 2, 0x08));
    set_breath_373x(author);
    put(author, 0x01, 1 + roll(author, 255));
    configure_373x(author, 0);
}

static void act_373x(struct author *author)
{
    const unsigned choice = roll(author, 30);
    if (choice < 10) {
        const unsigned page = choice < 8 ? choice % 3 : 1;
        select_page(author, page);
        put_noise_within(author, 0x00, page == 0 ? 0x17 : 0xBF);
    } else if (choice < 14) {
        configure_373x(author, 0);
    } else if (choice < 18) {
        static const uint8_t settings[] = {0x01, 0x0F, 0x10, 0xF0};
        select_page(author, 3);
        put_noise(author, settings[choice - 14], 1, 0xFF);
    } else if (choice < 21) {
        set_breath_373x(author);
    } else if (choice < 25) {
        break_leds(author);
        configure_373x(author, 0x04);
        select_page(author, 0);
        idle(author, roll(author, 5 * MS));
        get(author, 0x18, 0x30);
    } else if (choice < 29) {
        get_at_change(author, 0xF1, 1);
    } else {
        select_page(author, 3);
        get(author, 0x11, 1);
        set_up_373x(author);
    }
}

const struct recipe recipe_373x = {{0x50, 0x55}, true, false, set_up_373x, act_373x};

/* ---- IS31FL3741, 3743A and 3751, whose configuration registers are alike ---- */

static unsigned size_and_shutdown(struct author *author)
{
    const unsigned sws = roll(author, 4) == 0 ? roll(author, 16) : roll(author, 9);
    return sws << 4 | (roll(author, 10) != 0);
}

static void run_detection(struct author *author, unsigned reg, unsigned configuration)
{
    break_leds(author);
    put(author, reg, configuration | one_in(author, 2, 0x02));
    put(author, reg, configuration | (1 + roll(author, 3)) << 1);
}

static void set_up_3741(struct author *author)
{
    for (unsigned page = 0; page < 4; page++) {
        select_page(author, page);
        put_noise(author, 0x00, page % 2 ? 0xAB : 0xB4, 0xFF);
    }
    put(author, 0xF0, 0x03 | one_in(author, 2, 0x10));
    select_page(author, 4);
    put(author, 0x01, 1 + roll(author, 255));
    put(author, 0x00, size_and_shutdown(author));
}

static void act_3741(struct author *author)
{
    static const uint8_t frequencies[] = {0x00, 0x03, 0x07, 0x0B};
    static const uint8_t settings[] = {0x01, 0x02, 0xF0};
    const unsigned choice = roll(author, 30);
    select_page(author, choice < 9 ? roll(author, 4) : 4);
    if (choice < 8) {
        put_noise_within(author, 0x00, 0xB3);
    } else if (choice < 10) {
        get(author, 0x00, 0x40);
    } else if (choice < 14) {
        put(author, 0x00, size_and_shutdown(author));
    } else if (choice < 18) {
        put(author, 0x36, frequencies[choice - 14]);
    } else if (choice < 22) {
        put_noise(author, settings[choice % 3], 1, 0xFF);
    } else if (choice < 26) {
        run_detection(author, 0x00, size_and_shutdown(author));
        get_at_change(author, 0x03, 45);
    } else if (choice < 29) {
        get_at_change(author, 0xF1, 1);
    } else {
        put(author, 0x3F, 0xAE);
        set_up_3741(author);
    }
}

const struct recipe recipe_3741 = {{0x30}, true, false, set_up_3741, act_3741};

/* Half the time both chips of a pair scan all their rows, and so in step. */
static void configure_3743a(struct author *author)
{
    const bool is_joined = author->program->chip_count > 1 && roll(author, 5) != 0;
    const unsigned spread = roll(author, 128);
    put(author, 0x25, is_joined ? (author->chip == author->sync_master ? 0xC0 : 0x80) | (spread & 0x3F) : spread);
    put(author, 0x00, roll(author, 2) ? 0x01 : size_and_shutdown(author));
}

static void set_up_3743a(struct author *author)
{
    for (unsigned page = 0; page < 2; page++) {
        select_page(author, page);
        put_noise(author, 0x01, 0xC6, 0xFF);
    }
    select_page(author, 2);
    put(author, 0x01, 1 + roll(author, 255));
    configure_3743a(author);
}

static void act_3743a(struct author *author)
{
    static const uint8_t settings[] = {0x01, 0x02, 0x02, 0x24};
    const unsigned choice = roll(author, 28);
    select_page(author, choice < 9 ? roll(author, 2) : 2);
    if (choice < 8) {
        put_noise_within(author, 0x00, 0xC8);
    } else if (choice < 10) {
        get(author, 0x00, 0x30);
    } else if (choice < 15) {
        configure_3743a(author);
    } else if (choice < 16) {
        put(author, 0x00, 0xA1); /* sinks only */
    } else if (choice < 22) {
        put_noise(author, settings[choice % 4], 1, 0xFF);
    } else if (choice < 27) {
        run_detection(author, 0x00, size_and_shutdown(author));
        get_at_change(author, 0x03, 33);
    } else {
        put(author, 0x2F, 0xAE);
        set_up_3743a(author);
    }
}

const struct recipe recipe_3743a = {{0x20, 0x2B}, true, false, set_up_3743a, act_3743a};

static unsigned configuration_3751(struct author *author)
{
    const unsigned value = size_and_shutdown(author);
    return value | (roll(author, 4) ? 0x08 : 0);
}

static void set_breath_3751(struct author *author)
{
    put(author, 0xC4, two_small_codes(author, 16, 4));
    put(author, 0xC5, two_small_codes(author, 16, 4));
    put_loops(author, 0xC6);
    put(author, 0xC8, one_in(author, 6, 1));
}

static void set_up_3751(struct author *author)
{
    put_noise(author, 0x00, 0x90, 0xEF);
    put_noise(author, 0x90, 0x2D, 0xFF);
    set_breath_3751(author);
    put(author, 0xC0, configuration_3751(author));
}

static void act_3751(struct author *author)
{
    const unsigned choice = roll(author, 30);
    if (choice < 7) {
        put_noise_within(author, 0x00, 0xBC);
    } else if (choice < 11) {
        put(author, 0xC0, configuration_3751(author));
    } else if (choice < 17) {
        put_noise(author, 0xC2, 1, roll(author, 2) ? 0xFF : 0xF7);
    } else if (choice < 21) {
        put_noise(author, choice % 2 ? 0xC1 : 0xC3, 1, 0xFF);
    } else if (choice < 24) {
        set_breath_3751(author);
    } else if (choice < 28) {
        run_detection(author, 0xC0, configuration_3751(author));
        get_at_change(author, 0xCA, 9);
    } else if (choice < 29) {
        get(author, 0xC0, 0x13);
    } else {
        put(author, 0xEF, 0xAE);
        set_up_3751(author);
    }
}

const struct recipe recipe_3751 = {{0x5C}, true, false, set_up_3751, act_3751};

/* ---- The scenarios ---- */

#define DETECTS (SHOWS_READS | SHOWS_DETECTION)
#define BREATHES (SHOWS_EFFECTS | SHOWS_INTERRUPTS)

const struct scenario scenarios[SCENARIO_COUNT] = {
    {"3730 scan", &recipe_3730, {&part_3730}, 4 * MS, 0, 0},
    {"3730 audio", &recipe_3730, {&part_3730}, 60 * MS, 1000 * MS, SHOWS_EFFECTS},
    {"3731 scan", &recipe_3731, {&part_3731}, 4 * MS, 0, SHOWS_READS},
    {"3731 effects", &recipe_3731, {&part_3731}, 200 * MS, 1500 * MS, BREATHES},
    {"3731 long movies", &recipe_3731, {&part_3731}, 20 * MS, 30000 * MS, BREATHES},
    {"3733", &recipe_373x, {&part_3733}, 100 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3736", &recipe_373x, {&part_3736}, 100 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3737", &recipe_373x, {&part_3737}, 100 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3738", &recipe_373x, {&part_3738}, 100 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3737 scan", &recipe_373x, {&part_3737}, 4 * MS, 0, DETECTS},
    {"3738 scan", &recipe_373x, {&part_3738}, 4 * MS, 0, DETECTS},
    {"3737 long breath", &recipe_373x, {&part_3737}, 10 * MS, 300000 * MS, BREATHES},
    {"3737 pair", &recipe_373x, {&part_3737, &part_3737}, 4 * MS, 0, SHOWS_SYNC},
    {"3733 with 3738", &recipe_373x, {&part_3733, &part_3738}, 20 * MS, 3000 * MS, BREATHES | SHOWS_SYNC},
    {"3733B", &recipe_373x, {&part_3733b}, 50 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3737B", &recipe_373x, {&part_3737b}, 50 * MS, 5000 * MS, BREATHES | DETECTS},
    {"3733B with 3737B", &recipe_373x, {&part_3733b, &part_3737b}, 8 * MS, 1000 * MS, SHOWS_SYNC},
    {"3743A", &recipe_3743a, {&part_3743a}, 2 * MS, 100 * MS, DETECTS},
    {"3743A pair", &recipe_3743a, {&part_3743a, &part_3743a}, 1 * MS, 0, SHOWS_SYNC},
    {"3741", &recipe_3741, {&part_3741}, 8 * MS, 100 * MS, DETECTS | SHOWS_INTERRUPTS},
    {"3751 scan", &recipe_3751, {&part_3751}, 10 * MS, 0, DETECTS},
    {"3751 breath", &recipe_3751, {&part_3751}, 100 * MS, 3000 * MS, SHOWS_EFFECTS},
    {"3751 long breath", &recipe_3751, {&part_3751}, 10 * MS, 100000 * MS, SHOWS_EFFECTS},
};
