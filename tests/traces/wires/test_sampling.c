/* The fast scan of samples against a plain one, and the sample period that edges show. */
#include "traces/wires/sample_grid.h"
#include "traces/wires/sample_scan.h"

#include "tests/support/runner.h"

#define SAMPLE_COUNT 3000

static uint8_t samples[SAMPLE_COUNT * SAMPLE_MAX_BYTES];
static struct wire_change found[SAMPLE_COUNT];
static size_t found_count;

static enum sink_status keep(void *context, const struct wire_change *changes, size_t count, struct error *error)
{
    (void)context;
    (void)error;
    ck_assert_uint_le(found_count + count, SAMPLE_COUNT);
    memcpy(found + found_count, changes, count * sizeof *changes);
    found_count += count;
    return SINK_MORE;
}

static void compare_with_plain_scan(const struct watch *watch, size_t size)
{
    size_t count = 0;
    for (size_t tick = 0; tick < SAMPLE_COUNT; tick++) {
        uint64_t levels = 0;
        for (size_t i = 0; i < watch->channel_count; i++) {
            const uint32_t bit = watch->channels[i]->signal;
            levels |= ((uint64_t)samples[tick * size + bit / 8] >> bit % 8 & 1U) << i;
        }
        if (tick == 0 || levels != found[count - 1].levels) {
            if (count == found_count || found[count].tick != tick || found[count].levels != levels) {
                ck_abort_msg("the change at sample %zu differs", tick);
            }
            count++;
        }
    }
    ck_assert_uint_eq(found_count, count);
}

static const size_t sizes[] = {1, 2, 3, 4, 5, 8, 32};

START_TEST(the_scan_finds_what_a_plain_one_does)
{
    static struct sample_scan scan;
    const size_t size = sizes[_i];
    uint64_t seed = size;
    for (unsigned round = 0; round < 30; round++) {
        struct channel channels[WATCH_MAX_CHANNELS];
        struct watch watch = {.channel_count = 1 + random_below(&seed, round % 2 ? 3 : 64), .take = keep};
        for (size_t i = 0; i < watch.channel_count; i++) {
            channels[i].signal = random_below(&seed, (uint32_t)(8 * size));
            watch.channels[i] = &channels[i];
        }
        const uint32_t rarity = 1U << round % 9;
        for (size_t i = 0; i < SAMPLE_COUNT * size; i++) {
            const bool changes = i < size || random_below(&seed, rarity) == 0;
            samples[i] = changes ? (uint8_t)random_below(&seed, 256) : samples[i - size];
        }
        found_count = 0;
        sample_scan_init(&scan, &watch, size);
        for (size_t done = 0, count = 0; done < SAMPLE_COUNT; done += count) {
            count = earlier(random_below(&seed, 1000), SAMPLE_COUNT - done);
            ck_assert_int_eq(sample_scan_take(&scan, samples + done * size, count, NULL), SINK_MORE);
        }
        compare_with_plain_scan(&watch, size);
    }
}
END_TEST

/* Times are in nanoseconds, rounded to `step`. */
static const struct {
    uint64_t rate_hz;
    uint64_t step;
} analyzers[] = {{1000000, 1},  {4000000, 1},  {3000000, 1},   {6000000, 10},  {12000000, 1},
                 {16000000, 1}, {24000000, 1}, {24000000, 10}, {100000000, 1}, {500000000, 1}};

START_TEST(the_grid_covers_the_sample_period_and_little_more)
{
    const uint64_t rate_hz = analyzers[_i].rate_hz;
    const uint64_t step = analyzers[_i].step;
    uint64_t seed = rate_hz;
    struct sample_grid grid = {0};
    sim_time edge = 0;
    sim_time last = 0;
    for (unsigned i = 0; i < 300; i++) {
        edge += (sim_time[]){310, 1010, 1210}[i % 3] + random_below(&seed, 60);
        const uint64_t sample = scale_up(edge, rate_hz, SECOND);
        const sim_time time = scale_nearest(sample, SECOND, rate_hz * step) * step;
        sample_grid_add(&grid, time - last);
        last = time;
        ck_assert(i < 3 || sample_grid_period(&grid) >= SECOND / rate_hz);
    }
    ck_assert_uint_le(sample_grid_period(&grid), SECOND / rate_hz + 4 * step);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_scan_finds_what_a_plain_one_does, sizes);
    ADD_ROWS(tests, the_grid_covers_the_sample_period_and_little_more, analyzers);
}
