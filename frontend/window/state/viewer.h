/* All that the window knows and does, apart from drawing. It uses no SDL, and is told the real time. */
#ifndef FRONTEND_WINDOW_STATE_VIEWER_H
#define FRONTEND_WINDOW_STATE_VIEWER_H

#include "frontend/picture/render.h"
#include "frontend/window/state/bus_log.h"
#include "frontend/window/state/light.h"
#include "frontend/window/state/loader.h"
#include "frontend/window/state/scope.h"

enum panel { PANEL_NONE, PANEL_LED, PANEL_REGISTERS, PANEL_LOG, PANEL_FINDINGS };

/* The parts that can be scrolled. */
enum pane { PANE_SIDE, PANE_HELP, PANE_SCOPE, PANE_COUNT };

struct viewer_options {
    const struct replay_options *replay;
    const enum severity *severities; /* may be NULL */
    wake_callback wake;              /* may be NULL */
    double speed;
    float gain;
    bool loops;
};

struct viewer {
    struct viewer_options options;
    sim_time clock; /* real time */
    struct loader loader;
    struct feed *feed;         /* NULL until there is one */
    struct run *run;           /* NULL until its chips are known */
    struct renderer *renderer; /* of the run's board */
    struct image picture;      /* the renderer's last drawing */
    bool is_catching_up;
    bool has_destination; /* it pauses there once the run has been read that far */
    struct moment destination;

    enum panel panel;
    bool shows_scope;
    bool is_scope_newer; /* opened after the side panel; the older one closes if both do not fit */
    bool shows_help;
    int scroll[PANE_COUNT]; /* in lines */
    size_t chip;            /* of the registers, the scope and stepping by slot */
    size_t page;            /* an index among its pages; SIZE_MAX follows the driver */
    size_t lamp;
    size_t die;
    bool is_lamp_pinned;
    size_t followed_finding; /* the list scrolls when the present passes another */
    sim_time timeline_from;
    sim_time timeline_span; /* 0 for the whole run */
    sim_time plot_span;
    sim_time scope_span;
    struct plot plot;
    struct scope scope;
    struct bus_log log;

    bool has_problem; /* it stays on show until an input has been read */
    struct error problem;
    char remark[PATH_MAX];
    sim_time remark_until;
};

/* NULL without memory. */
struct viewer *viewer_create(const struct viewer_options *options);

/* Returns the exit status that the feed's ending calls for. */
int viewer_destroy(struct viewer *viewer);

/* Starts reading a file. Refused during a live run. */
void viewer_open(struct viewer *viewer, const char *path);

/* Takes over a feed. */
void viewer_show(struct viewer *viewer, struct feed *feed);

/* Moves on to that real time, and does a slice of any reading. True if the window has to be drawn again. */
bool viewer_tick(struct viewer *viewer, sim_time clock);

/* Whether it needs a tick for each screen frame. If not, one each WATCH_PERIOD and one for each wake-up will do. */
bool viewer_is_busy(const struct viewer *viewer);

/* Shows a sentence for a few seconds. */
void viewer_remark(struct viewer *viewer, const char *format, ...) PRINTF_LIKE(2);

const struct lamp *viewer_lamp(const struct viewer *viewer);

#endif
