/* The library's fixture with a processor on it, and the tests that the example driver must pass on every platform. */
#ifndef TESTS_FRONTEND_LIVE_PLATFORMS_FIXTURE_H
#define TESTS_FRONTEND_LIVE_PLATFORMS_FIXTURE_H

#include "docs/platforms/example/panel.h"
#include "tests/frontend/live/library/fixture.h"

#include <is31sim_platform.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `reset`, which may be NULL, clears what the platform's headers keep from one test to the next. */
void use_platform(TCase *tests, void (*reset)(void));

/* Adds the test of a timeout that counts for a whole burst. */
void add_timeout_test(TCase *tests);

/* Wires INTB to that pin, and starts a detection that will pull it low 3261.5 us from now. */
void start_detection(const char *wiring);

#define assert_warnings(count) ck_assert_uint_eq(is31sim_platform_count_warnings(), count)

#ifdef __cplusplus
}
#endif

#endif
