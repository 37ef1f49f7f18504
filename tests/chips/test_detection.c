/* The rules about open and short detection, on each side of their limits, on each chip that detects. */
#include "tests/chips/sheets.h"

/* `ready` leaves a good setup, with the function page selected. `read` and `read_other` leave it selected too. */
static const struct detector {
    const char *chip, *ready, *request, *disable, *read, *read_other, *good_current, *bad_current;
    sim_time duration; /* two scan cycles */
} detectors[] = {
#define DETECTOR_373X(name, slot_ns)                                                                 \
    {                                                                                                \
        name, LIT_373X "W 50 01 01", "W 50 00 05", "W 50 00 01", PAGE(0) "W 50 18 R 50 %s;" PAGE(3), \
            PAGE(0) "W 50 30 R 50 00;" PAGE(3), "W 50 01 01", "W 50 01 02", (sim_time)(slot_ns)*24   \
    }
    DETECTOR_373X("3733", 136000),
    DETECTOR_373X("3733b", 116875),
    DETECTOR_373X("3736", 136000),
    DETECTOR_373X("3737", 136000),
    DETECTOR_373X("3737b", 116875),
    DETECTOR_373X("3738", 136000),
    {"3741", LIT_3741 "W 30 01 01", "W 30 00 03", "W 30 00 01", "W 30 03 R 30 %s", "W 30 04 R 30 00", "W 30 01 01",
     "W 30 01 02", 648 * US},
    {"3743a", LIT_3743A "W 20 01 0F 00", "W 20 00 03", "W 20 00 01", "W 20 03 R 20 %s", "W 20 04 R 20 00", "W 20 01 40",
     "W 20 01 41", 750860},
    /* 1/16 of a quarter of 20 mA is below the 1 mA that it needs. */
    {"3751", LIT_3751, "W 5C C0 03", "W 5C C0 01", "W 5C CA R 5C %s", "W 5C CB R 5C 00", "W 5C C1 03",
     "W 5C 90 00; W 5C C1 03", 8448066},
};

static const struct detector *start(int row)
{
    const struct detector *detector = &detectors[row];
    use_chips(detector->chip);
    play("clock 1MHz", detector->ready, detector->request);
    time_from_last_byte();
    return detector;
}

static void read_result(const struct detector *detector, const char *recorded)
{
    const char *mark = strstr(detector->read, "%s");
    playf("%.*s%s%s", (int)(mark - detector->read), detector->read, recorded, mark + 2);
}

START_TEST(an_early_read_is_reported_and_cannot_mismatch)
{
    const struct detector *detector = start(_i);
    run_to(detector->duration - 100 * US);
    read_result(detector, "15");
    assert_warnings("detect-early");

    start(_i);
    run_to(detector->duration);
    read_result(detector, "00");
    assert_warnings("");
}
END_TEST

START_TEST(a_result_read_again_after_a_request_that_started_nothing_is_stale)
{
    const struct detector *detector = start(_i);
    play("wait 10ms");
    read_result(detector, "00");
    play(detector->request, "wait 10ms");
    read_result(detector, "00");
    assert_warnings("detect-stale");
}
END_TEST

START_TEST(other_second_reads_and_requests_are_not_stale)
{
    const struct detector *detector = start(_i);
    play("wait 10ms", detector->request); /* before any read */
    read_result(detector, "00");
    read_result(detector, "00"); /* with no request between */
    play(detector->request, detector->read_other);
    play(detector->disable, detector->request, "wait 10ms");
    read_result(detector, "00");
    assert_warnings("");
}
END_TEST

START_TEST(the_current_must_stay_right_until_the_results_are_in)
{
    const struct detector *detector = start(_i);
    run_to(detector->duration - 100 * US);
    play(detector->bad_current, "wait 1ms");
    assert_warnings("detect-setup");

    start(_i);
    play(detector->good_current);
    run_to(detector->duration);
    play(detector->bad_current, "wait 1ms");
    assert_warnings("");
}
END_TEST

START_TEST(the_current_must_be_right_as_detection_starts)
{
    const struct detector *detector = &detectors[_i];
    use_chips(detector->chip);
    play(detector->ready, detector->bad_current, detector->request, "wait 10ms");
    assert_warnings("detect-setup");
}
END_TEST

/* GCC and 02h. The power-on 33h is no setup of the datasheet's, and PHC does not count. */
static const struct {
    const char *bytes;
    bool is_good;
} setups_3743a[] = {
    {"0E 00", false}, {"0F 00", true},  {"40 00", true},  {"41 00", false}, {"00 30", false}, {"01 30", true},
    {"40 30", true},  {"41 30", false}, {"0F 33", false}, {"0F 20", false}, {"0F B0", true},
};

START_TEST(the_3743a_has_two_setups)
{
    use_chips("3743a");
    playf(LIT_3743A "W 20 01 %s; W 20 00 05; wait 1ms", setups_3743a[_i].bytes);
    assert_warnings(setups_3743a[_i].is_good ? "" : "detect-setup");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, an_early_read_is_reported_and_cannot_mismatch, detectors);
    ADD_ROWS(tests, a_result_read_again_after_a_request_that_started_nothing_is_stale, detectors);
    ADD_ROWS(tests, other_second_reads_and_requests_are_not_stale, detectors);
    ADD_ROWS(tests, the_current_must_stay_right_until_the_results_are_in, detectors);
    ADD_ROWS(tests, the_current_must_be_right_as_detection_starts, detectors);
    ADD_ROWS(tests, the_3743a_has_two_setups, setups_3743a);
}
