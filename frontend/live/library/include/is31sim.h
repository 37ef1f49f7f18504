/* Simulated IS31FL37xx LED drivers on one I2C bus, for a firmware's unit tests.
 *
 *     struct is31sim *sim = is31sim_create();
 *     is31sim_add_chip(sim, "is31fl3737@0x50");
 *     is31sim_write(sim, 0x50, (const uint8_t[]){0xFE, 0xC5}, 2);
 *     int64_t nanoamps = is31sim_level(sim, "SW1.CS1");
 *     is31sim_destroy(sim);
 *
 * Addresses are 7-bit and times are nanoseconds. Time moves only by transfers and waits. Simulations share nothing;
 * use each from one thread at a time. A call that fails gives IS31SIM_ERROR, -1 or NULL, and is31sim_error says why. */
#ifndef IS31SIM_H
#define IS31SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(IS31SIM_BUILDING_DLL)
#define IS31SIM_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define IS31SIM_API __attribute__((visibility("default")))
#else
#define IS31SIM_API
#endif

#define IS31SIM_US UINT64_C(1000)
#define IS31SIM_MS UINT64_C(1000000)
#define IS31SIM_S UINT64_C(1000000000)

#ifdef __cplusplus
extern "C" {
#endif

struct is31sim;

enum is31sim_status {
    IS31SIM_ERROR = -1, /* the call itself was wrong, or could not be carried out */
    IS31SIM_OK = 0,
    IS31SIM_ADDRESS_NACK = 1, /* the transfer ended there, with a STOP */
    IS31SIM_DATA_NACK = 2,    /* likewise; the bytes before it have reached the chip */
};

/* An empty bus, or NULL without memory. */
IS31SIM_API struct is31sim *is31sim_create(void);
IS31SIM_API void is31sim_destroy(struct is31sim *sim);

/* The cause of the latest failure or NACK. */
IS31SIM_API const char *is31sim_error(const struct is31sim *sim);

/* For a layer on top of this one: sets that text, and returns IS31SIM_ERROR. */
IS31SIM_API enum is31sim_status is31sim_fail(struct is31sim *sim, const char *cause);

/* ---- Setting up. The chips get power at the first call that uses them, and these must come before it. ---- */

/* They take the values of --chip, --board and --power-on. */
IS31SIM_API enum is31sim_status is31sim_add_chip(struct is31sim *sim, const char *chip);
IS31SIM_API enum is31sim_status is31sim_add_board(struct is31sim *sim, const char *board);
IS31SIM_API enum is31sim_status is31sim_set_power_on(struct is31sim *sim, const char *fill);

/* Uses the bus of `is31sim view --listen` or `serve` at "unix:PATH" or "tcp:[HOST:]PORT". It comes before any chip.
 * The calls marked "local" then fail, since the server has what they ask for. */
IS31SIM_API enum is31sim_status is31sim_connect(struct is31sim *sim, const char *address);
IS31SIM_API bool is31sim_is_connected(const struct is31sim *sim);

struct is31sim_chip {
    const char *type; /* "is31fl3737" */
    uint8_t address;
};

/* Describes the chips on the bus, counting from 0 until it gives false. */
IS31SIM_API bool is31sim_get_chip(struct is31sim *sim, size_t index, struct is31sim_chip *chip);

/* ---- The bus ---- */

/* 400 kHz at first. */
IS31SIM_API enum is31sim_status is31sim_set_clock(struct is31sim *sim, uint32_t hertz);

/* START, address, bytes, STOP. A write of no bytes is a probe. */
IS31SIM_API enum is31sim_status is31sim_write(struct is31sim *sim, uint8_t address, const uint8_t *bytes, size_t count);
IS31SIM_API enum is31sim_status is31sim_read(struct is31sim *sim, uint8_t address, uint8_t *bytes, size_t count);

/* A write, a repeated START and a read. */
IS31SIM_API enum is31sim_status is31sim_write_read(struct is31sim *sim, uint8_t address, const uint8_t *written,
                                                   size_t write_count, uint8_t *received, size_t read_count);

/* A write that the next write or read joins with a repeated START. Any other call ends it with a STOP. */
IS31SIM_API enum is31sim_status is31sim_write_no_stop(struct is31sim *sim, uint8_t address, const uint8_t *bytes,
                                                      size_t count);

struct is31sim_message {
    uint8_t address;
    bool is_read;
    uint8_t *bytes;
    size_t count;
};

/* Messages joined by repeated STARTs: up to 256, with 65536 bytes in all. After a NACK no read buffer has changed. */
IS31SIM_API enum is31sim_status is31sim_transfer(struct is31sim *sim, const struct is31sim_message *messages,
                                                 size_t count);

/* Refuses what the plan names, counting from now: "transfer=3", "byte=40-42", "transfer=10-", "byte=0.5%,seed=7".
 * It replaces the plan before it. NULL refuses nothing. */
IS31SIM_API enum is31sim_status is31sim_inject_nacks(struct is31sim *sim, const char *plan);

/* ---- The bus a byte at a time, for emulators ----
 *
 * Each step starts at `time`, or as soon after it as it can, so 0 means now. It takes its bit times at the bus clock:
 * one for a START or STOP, nine for a byte. A NACK does not end the transfer. Until the STOP, any call may be made but
 * those for whole transfers and for SCL and SDA. */

/* Inside a transfer it is a repeated START. */
IS31SIM_API enum is31sim_status is31sim_bus_start(struct is31sim *sim, uint64_t time);
IS31SIM_API enum is31sim_status is31sim_bus_address(struct is31sim *sim, uint64_t time, uint8_t address, bool is_read);
IS31SIM_API enum is31sim_status is31sim_bus_write(struct is31sim *sim, uint64_t time, uint8_t byte);

/* The byte, which is FFh if no chip sends. The chip sends no more after one that the master does not acknowledge. */
IS31SIM_API int is31sim_bus_read(struct is31sim *sim, uint64_t time, bool acknowledges);

/* On a free bus it only lets the time pass. */
IS31SIM_API enum is31sim_status is31sim_bus_stop(struct is31sim *sim, uint64_t time);

/* ---- Time, pins and faults ---- */

IS31SIM_API enum is31sim_status is31sim_wait(struct is31sim *sim, uint64_t duration);
IS31SIM_API int64_t is31sim_now(struct is31sim *sim);

/* Waits until that time. Returns 0, or how far past it the simulation was already. */
IS31SIM_API int64_t is31sim_run_to(struct is31sim *sim, uint64_t time);

/* Unless something is sent or driven, INTB and all levels stay as they are until this time. INT64_MAX is for ever. */
IS31SIM_API int64_t is31sim_next_change(struct is31sim *sim);

/* "SDB" or "IICRST", of all chips or as "50:SDB" of one. A bit-banged master drives "SCL" and "SDA": true
 * releases the line. It waits between its edges, as on a real bus. */
IS31SIM_API enum is31sim_status is31sim_set_pin(struct is31sim *sim, const char *pin, bool is_high);

/* The level, 0 or 1, of one of those or of "INTB". */
IS31SIM_API int is31sim_pin(struct is31sim *sim, const char *pin);

enum is31sim_fault { IS31SIM_FAULT_NONE, IS31SIM_FAULT_OPEN, IS31SIM_FAULT_SHORT };
IS31SIM_API enum is31sim_status is31sim_set_fault(struct is31sim *sim, const char *led, enum is31sim_fault fault);

/* Changes the current-setting resistor of the chip at that address, or with 0 of every chip that has one. */
IS31SIM_API enum is31sim_status is31sim_set_rext(struct is31sim *sim, uint8_t address, uint32_t ohms);

/* The supply sags and comes back, as in the trace's `power dip`. */
IS31SIM_API enum is31sim_status is31sim_power_dip(struct is31sim *sim);

/* Lines of the trace format, such as "power cycle" or "expect lit 12". It stops at a bad line, a failed `expect`, a
 * read of another value (local), or a NACK that the line does not show. */
IS31SIM_API enum is31sim_status is31sim_play(struct is31sim *sim, const char *lines);

/* ---- Light. An LED is named "SW3.CS7" or "50:SW3.CS7", or by its position as "3,4" or "3,4:red". ---- */

/* The mean current in nanoamps over a scan cycle, if the chip stayed as it is now. */
IS31SIM_API int64_t is31sim_level(struct is31sim *sim, const char *led);

/* The levels of all fitted LEDs that there is room for, in is31sim_get_led's order. Returns how many are fitted. */
IS31SIM_API int64_t is31sim_levels(struct is31sim *sim, uint32_t *nanoamps, size_t capacity);

/* Starts to average the true pulses of all LEDs, for 1 ns to an hour. Traffic may go on meanwhile. Local. */
IS31SIM_API enum is31sim_status is31sim_begin_exposure(struct is31sim *sim, uint64_t duration);

/* That average in nanoamps. It first waits for what is left of the exposure. Local. */
IS31SIM_API int64_t is31sim_exposure(struct is31sim *sim, const char *led);

struct is31sim_led {
    char name[24];
    char color[12]; /* "red" or "#ff8000" */
    float x;        /* in LED pitches, from the top left */
    float y;
};

/* Describes the fitted LEDs, counting from 0 until it gives false. */
IS31SIM_API bool is31sim_get_led(struct is31sim *sim, size_t index, struct is31sim_led *led);

struct is31sim_key {
    size_t led; /* its index for is31sim_get_led */
    char name[24];
    bool is_down;
};

/* Takes the oldest press or release of an LED in the server's window. False if there is none, or no connection. */
IS31SIM_API bool is31sim_next_key(struct is31sim *sim, struct is31sim_key *key);

/* What `is31sim why` prints. The text holds until the next is31sim_why or is31sim_report. Local. */
IS31SIM_API const char *is31sim_why(struct is31sim *sim, const char *led);

/* ---- Findings: the driver's mistakes ---- */

enum is31sim_severity { IS31SIM_SEVERITY_OFF, IS31SIM_SEVERITY_NOTE, IS31SIM_SEVERITY_WARNING, IS31SIM_SEVERITY_ERROR };

/* Applies to findings from now on. `is31sim list rules` gives the names. Local. */
IS31SIM_API enum is31sim_status is31sim_set_severity(struct is31sim *sim, const char *rule,
                                                     enum is31sim_severity severity);

/* Ends a transfer under way, and adds the findings that only the end of a run shows, such as never-lit. Returns the
 * number of distinct warnings and errors of the whole run: 0 for a correct driver. */
IS31SIM_API int64_t is31sim_finish(struct is31sim *sim);

/* How often that rule has been broken so far. */
IS31SIM_API int64_t is31sim_count_findings(struct is31sim *sim, const char *rule);

/* Its strings last as long as the simulation. */
struct is31sim_finding {
    const char *rule;
    const char *message;
    enum is31sim_severity severity;
    uint8_t address; /* the chip's, or 0 if it is about no one chip */
    int64_t time;    /* of the first; -1 if it is about no one moment */
    uint64_t count;
};

/* Describes the distinct findings, counting from 0 until it gives false. */
IS31SIM_API bool is31sim_get_finding(struct is31sim *sim, size_t index, struct is31sim_finding *finding);

/* All of them, a line each. The text holds until the next is31sim_why or is31sim_report. */
IS31SIM_API const char *is31sim_report(struct is31sim *sim);

/* ---- Traces ---- */

/* Writes the run so far, chips included, for the program's commands to replay. Fails past 128 MiB of trace. Local. */
IS31SIM_API enum is31sim_status is31sim_save_trace(struct is31sim *sim, const char *path);

#ifdef __cplusplus
}
#endif

#endif
