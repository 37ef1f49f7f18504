/* Events: the one form in which files, sockets and programs reach the bus. */
#ifndef SIM_EVENT_H
#define SIM_EVENT_H

#include "sim/clock.h"
#include "sim/error.h"

#define DEFAULT_CLOCK_HZ UINT32_C(400000)
#define CLOCK_LIMIT_HZ UINT32_C(100000000)
#define TRANSFER_MAX_MESSAGES 256
#define TRANSFER_MAX_BYTES 65536
#define EXPOSURE_LIMIT HOUR
#define ADDRESS_COUNT 128
#define BITS_PER_BYTE 9 /* on the wire, with its acknowledge */
/* The bus has been idle for this long when a picture counts as settled. */
#define SETTLE_TIME (2 * MILLISECOND)

/* What the input says of one data byte, beyond its value. */
enum byte_mark {
    BYTE_PLAIN,
    BYTE_NACKED,  /* written, not acknowledged: it does not reach the chip */
    BYTE_UNKNOWN, /* read, with no recorded value: "??" */
};

/* From a START or repeated START to the next, or to the STOP. */
struct message {
    uint8_t address; /* 7-bit */
    bool is_read;
    bool address_nacked;
    uint32_t length;
    const uint8_t *bytes;
    const uint8_t *marks; /* an enum byte_mark for each byte, or NULL if all are plain */
    /* A capture's own times, or NULL to count bits at the bus clock. There are length + 1 of them, the address
     * first: when each byte's ninth bit ends. They never decrease. */
    const sim_time *byte_ends;
};

enum bus_interval {
    BUS_FREE,          /* tBUF: STOP to START */
    BUS_START_HOLD,    /* tHD;STA */
    BUS_RESTART_SETUP, /* tSU;STA */
    BUS_STOP_SETUP,    /* tSU;STO */
    BUS_DATA_SETUP,    /* tSU;DAT */
    BUS_CLOCK_LOW,     /* tLOW */
    BUS_CLOCK_HIGH,    /* tHIGH */
    BUS_INTERVAL_COUNT,
};

/* What the wires showed during one transfer. */
struct bus_timing {
    sim_time shortest[BUS_INTERVAL_COUNT]; /* TIME_NEVER if it did not occur */
    sim_time sample_period;                /* a limit missed by no more than this is not broken */
};

/* START to STOP. */
struct transfer {
    const struct message *messages;
    uint32_t message_count;          /* at least 1 */
    const struct bus_timing *timing; /* NULL unless it came from edges with real times */
};

enum led_fault { FAULT_NONE, FAULT_OPEN, FAULT_SHORT };
#define LED_FAULT_NAMES ((const char *const[]){"none", "open", "short", NULL})

#define AUDIO_CLIP_STEP MILLISECOND
#define AUDIO_FULL_SCALE_MV 2500

/* A sound file, reduced to its peak-to-peak size in each AUDIO_CLIP_STEP. */
struct audio_clip {
    const uint16_t *millivolts; /* each at most AUDIO_FULL_SCALE_MV */
    uint32_t length;
};

enum expect_kind { EXPECT_CURRENT, EXPECT_ON, EXPECT_OFF, EXPECT_LIT_COUNT, EXPECT_PIN };

#define DEFAULT_TOLERANCE_PPM UINT32_C(10000)

struct expectation {
    enum expect_kind kind;
    uint64_t value; /* nanoamps, a count or a pin level */
    uint32_t tolerance_ppm;
    sim_time exposure; /* 0 for the level */
};

enum event_kind {
    EVENT_TRANSFER,    /* transfer */
    EVENT_CHIP,        /* text: as --chip */
    EVENT_BOARD,       /* text: as --board */
    EVENT_CLOCK,       /* clock_hz */
    EVENT_WAIT,        /* duration */
    EVENT_PIN,         /* text: "SDB" or "50:SDB"; pin_high */
    EVENT_POWER_CYCLE, /* text: as --power-on, for this and later cycles; or NULL */
    EVENT_FAULT,       /* text: the LED; fault */
    EVENT_AUDIO,       /* tone_mv; or text: the file, and clip once it is loaded */
    EVENT_MARK,        /* text: its name */
    EVENT_EXPECT,      /* text: the LED or pin; expect */
    EVENT_TRUNCATED,   /* text: what the capture lost */
    EVENT_REXT,        /* rext_ohms; text: a chip's address, "74", or NULL for every chip that has the pin */
    EVENT_POWER_DIP,
};

/* Its pointers hold only until the call that it was passed to returns. */
struct event {
    enum event_kind kind;
    uint32_t line; /* 0 in a binary capture or a live run */
    bool has_time;
    sim_time time; /* it starts then, or when the event before it has ended */
    const char *text;
    union {
        struct transfer transfer;
        uint32_t clock_hz;
        uint32_t rext_ohms;
        sim_time duration;
        bool pin_high;
        enum led_fault fault;
        struct {
            uint32_t tone_mv;
            const struct audio_clip *clip; /* must outlive the simulation and its copies */
        };
        struct expectation expect;
    };
};

/* It describes the board, so it comes before any traffic. */
static inline bool is_setup_event(const struct event *event)
{
    return event->kind == EVENT_CHIP || event->kind == EVENT_BOARD;
}

enum sink_status { SINK_MORE, SINK_ENOUGH, SINK_FAILED };

/* Where a reader sends its events. On SINK_FAILED the error holds the cause, and the reader adds the position. */
struct event_sink {
    enum sink_status (*take)(void *context, const struct event *event, struct error *error);
    void *context;
};

#endif
