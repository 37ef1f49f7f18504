/* A simulation of one IS31FL3737 for the tests of the library and the platforms, and a server to connect to. */
#ifndef TESTS_FRONTEND_LIVE_LIBRARY_FIXTURE_H
#define TESTS_FRONTEND_LIVE_LIBRARY_FIXTURE_H

#ifdef __cplusplus
extern "C" {
#endif

#include "tests/support/shell.h"

#include <is31sim.h>

/* PWM 128 at a global current of 128: 42 mA x 1/2 x 1/2 / 12.75. */
#define HALF_LEVEL 823529

#define SERVER_ADDRESS "unix:server.sock"

/* Each test of the case runs in a scratch folder, and `sim` has the chip at 50h, not yet powered. */
extern struct is31sim *sim;
void use_simulation(TCase *tests);

void assert_ok_at(const char *file, int line, enum is31sim_status status);
#define assert_ok(status) assert_ok_at(__FILE__, __LINE__, status)

/* The call must give -1, and the error must hold that text. */
void assert_refused_at(const char *file, int line, int64_t result, const char *cause);
#define assert_refused(result, cause) assert_refused_at(__FILE__, __LINE__, result, cause)

/* Runs the chip at half its global current, with all LEDs switched on, their PWM zero, and page 1 selected. */
void start_chip(void);

/* The run so far without its times and waits. The text holds until the next call. */
const char *saved_trace(void);

/* Makes `sim` a new simulation that has played the run so far. */
void replay_saved_trace(void);

/* These three are not there on Windows. */

/* Starts `is31sim serve` at SERVER_ADDRESS with those options. stop_server is also called when the test ends. */
void start_server(const char *options);
void stop_server(void);

/* Starts one, and makes `sim` its client. */
void connect_to_server(const char *options);

#ifdef __cplusplus
}
#endif

#endif
