/* What the user can ask for. */
#ifndef FRONTEND_WINDOW_STATE_ACTIONS_H
#define FRONTEND_WINDOW_STATE_ACTIONS_H

#include "frontend/window/state/viewer.h"

/* The comments say what the value is. The order counts: it follows enum step_kind and enum pane. */
enum action_kind {
    ACT_NOTHING,
    /* On the run. */
    ACT_PLAY,
    ACT_RESTART,
    ACT_GO_TO_END,
    ACT_GO_TO,         /* a time */
    ACT_GO_TO_WRITE,   /* a time: the end of the transfer then under way, when its bytes have landed */
    ACT_SPEED,         /* a direction, or 0 for real time */
    ACT_STEP_TRANSFER, /* this and the next three: a direction */
    ACT_STEP_SLOT,
    ACT_STEP_PICTURE,
    ACT_STEP_LANDMARK,
    ACT_TOGGLE_SDB,
    ACT_POWER_CYCLE,
    ACT_SET_FAULT,  /* enum led_fault, for the inspected LED */
    ACT_NEXT_FAULT, /* a lamp */
    ACT_PIN_LAMP,   /* a lamp */
    ACT_KEY_DOWN,   /* a lamp that is a key */
    ACT_KEY_UP,     /* the same */
    ACT_CHOOSE_DIE, /* an index, as for the next two */
    ACT_CHOOSE_CHIP,
    ACT_CHOOSE_PAGE,
    ACT_NEXT_CHIP, /* this and the next five: a direction */
    ACT_NEXT_PAGE,
    ACT_GAIN,
    ACT_ZOOM_TIMELINE,
    ACT_ZOOM_PLOT,
    ACT_ZOOM_SCOPE,
    /* On the viewer. */
    ACT_TOGGLE_PANEL, /* enum panel */
    ACT_TOGGLE_SCOPE,
    ACT_TOGGLE_HELP,
    ACT_CLOSE,
    ACT_SCROLL_SIDE, /* this and the next two: lines */
    ACT_SCROLL_HELP,
    ACT_SCROLL_SCOPE,
    ACT_RELOAD,
    /* On the window, which does these itself. */
    ACT_SCREENSHOT,
    ACT_TEXT_SIZE, /* a direction */
    ACT_FULL_SCREEN,
    ACT_QUIT,
};

struct action {
    enum action_kind kind;
    int64_t value;
};

void viewer_act(struct viewer *viewer, struct action action);

/* Whether any chip's SDB pin is low. */
bool is_sdb_low(const struct sim *sim);

enum led_fault led_fault_of(const struct sim *sim, size_t led);

#endif
