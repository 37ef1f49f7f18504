#include "frontend/window/state/actions.h"

#include <math.h>

#define SHORTEST_SPAN (10 * MICROSECOND)
/* These two bound the work of one screen frame. */
#define LONGEST_SCOPE_SPAN (32 * MILLISECOND)
#define LONGEST_PLOT_SPAN (64 * SECOND)

bool is_sdb_low(const struct sim *sim)
{
    return !sim_pin_is_high(sim, PIN_SDB, UINT32_MAX);
}

enum led_fault led_fault_of(const struct sim *sim, size_t led)
{
    const struct board_led *fitted = &sim_board(sim)->leds[led];
    const struct chip *chip = sim_chip(sim, fitted->chip);
    return chip_fault(chip, fitted->channels[0]);
}

static void edit(struct viewer *viewer, struct event event, const char *subject, const char *outcome)
{
    struct error error;
    if (run_edit(viewer->run, &event, &error)) {
        viewer_remark(viewer, "%s %s", subject, outcome);
    } else {
        viewer_remark(viewer, "%s", error.text);
    }
}

/* A live run is changed at its present, so that is the state to toggle. */
static const struct sim *state_to_edit(struct run *run)
{
    if (run->feed->inject) {
        run_go_to(run, run->length);
    }
    return run_present(run);
}

static void toggle_sdb(struct viewer *viewer)
{
    const bool high = is_sdb_low(state_to_edit(viewer->run));
    edit(viewer, (struct event){.kind = EVENT_PIN, .text = control_pin_name(PIN_SDB), .pin_high = high}, "SDB is",
         high ? "high" : "low");
}

static void set_fault(struct viewer *viewer, size_t led, enum led_fault fault)
{
    static const char *const outcomes[] = {"is mended", "is open", "is shorted"};
    const struct led_label label = board_led_label(viewer->run->board, led);
    edit(viewer, (struct event){.kind = EVENT_FAULT, .text = label.text, .fault = fault}, label.text, outcomes[fault]);
}

static size_t inspected_led(const struct viewer *viewer)
{
    const struct lamp *lamp = viewer_lamp(viewer);
    return lamp->dies[viewer->die % lamp->die_count];
}

static void next_fault(struct viewer *viewer, size_t lamp)
{
    viewer->lamp = lamp;
    const size_t led = inspected_led(viewer);
    set_fault(viewer, led, (led_fault_of(state_to_edit(viewer->run), led) + 1) % (FAULT_SHORT + 1));
}

static void show_panel(struct viewer *viewer, enum panel panel)
{
    viewer->scroll[PANE_SIDE] = panel == viewer->panel ? viewer->scroll[PANE_SIDE] : 0;
    viewer->followed_finding = SIZE_MAX;
    viewer->panel = panel;
    viewer->is_scope_newer = false;
}

static void pin_lamp(struct viewer *viewer, size_t lamp)
{
    viewer->is_lamp_pinned = !(viewer->is_lamp_pinned && viewer->lamp == lamp && viewer->panel == PANEL_LED);
    viewer->lamp = lamp;
    viewer->chip = viewer->run->board->leds[inspected_led(viewer)].chip;
    show_panel(viewer, PANEL_LED);
}

static void press_key(struct viewer *viewer, size_t lamp, bool is_down)
{
    const size_t led = renderer_lamps(viewer->renderer)->items[lamp].dies[0];
    if (!viewer->feed->press_key(viewer->feed, led, is_down)) {
        viewer_remark(viewer, "The key did not reach the live run");
    }
}

static void step(struct viewer *viewer, enum step_kind kind, enum direction direction)
{
    static const char *const names[] = {"transfer", "scan slot", "picture", "mark or finding"};
    if (run_step(viewer->run, kind, viewer->chip, direction)) {
        viewer->scroll[PANE_SIDE] = viewer->panel == PANEL_LOG ? 0 : viewer->scroll[PANE_SIDE];
    } else if (kind == STEP_SLOT && viewer->run->now > 0) {
        viewer_remark(viewer, "The chip is not scanning now");
    } else {
        viewer_remark(viewer, "No %s %s", direction == FORWARD ? "later" : "earlier", names[kind]);
    }
}

static void go_to(struct viewer *viewer, sim_time time, bool plays)
{
    run_go_to(viewer->run, time);
    viewer->run->is_playing = plays;
    viewer->run->was_stepped_by_slot = viewer->run->was_stepped_by_slot && !plays;
    viewer->has_destination = false;
    viewer->scroll[PANE_SIDE] = viewer->panel == PANEL_LOG ? 0 : viewer->scroll[PANE_SIDE];
}

static void go_to_end(struct viewer *viewer)
{
    struct run *run = viewer->run;
    const bool is_live = run->feed->inject != NULL;
    go_to(viewer, run->is_complete ? run->input_end : run->length, is_live);
    run->speed = is_live ? 1 : run->speed;
    run->is_following = is_live;
}

static sim_time zoomed(sim_time span, int64_t direction, sim_time longest)
{
    return earlier(later(direction > 0 ? span / 2 : span * 2, SHORTEST_SPAN), longest);
}

static void zoom_timeline(struct viewer *viewer, int64_t direction)
{
    const struct run *run = viewer->run;
    const sim_time span = zoomed(viewer->timeline_span ? viewer->timeline_span : run->length, direction, run->length);
    viewer->timeline_span = span + 1 < run->length ? span : 0;
    viewer->timeline_from = run->now - earlier(run->now, span / 2);
}

static void change_gain(struct viewer *viewer, int64_t direction)
{
    viewer->options.gain = fminf(fmaxf(viewer->options.gain * (direction > 0 ? 2.0F : 0.5F), 0.125F), 4096);
    renderer_set_gain(viewer->renderer, viewer->options.gain);
}

static size_t neighbour(size_t index, int64_t direction, size_t count)
{
    return (index + (direction > 0 ? 1 : count - 1)) % count;
}

static void choose_chip(struct viewer *viewer, size_t chip)
{
    const struct chip_setup *chips = viewer->run->board->chips;
    viewer->page = chips[chip].type == chips[viewer->chip].type ? viewer->page : SIZE_MAX;
    viewer->chip = chip;
}

/* After the last page comes the choice that follows the driver's page. */
static void next_page(struct viewer *viewer, int64_t direction)
{
    const size_t count = viewer->run->board->chips[viewer->chip].type->registers.page_count;
    const size_t page = neighbour(earlier(viewer->page, count), direction, count + 1);
    viewer->page = page < count ? page : SIZE_MAX;
}

static void act_on_time(struct viewer *viewer, struct action action)
{
    switch (action.kind) {
    case ACT_PLAY:
        viewer->has_destination = false;
        run_toggle_playing(viewer->run);
        break;
    case ACT_RESTART:
        go_to(viewer, 0, viewer->run->is_playing || viewer->run->now == viewer->run->length);
        break;
    case ACT_GO_TO_END:
        go_to_end(viewer);
        break;
    case ACT_GO_TO:
        go_to(viewer, (sim_time)action.value, false);
        break;
    case ACT_GO_TO_WRITE:
        go_to(viewer, playhead_event_end(&viewer->run->heads[READS_PRESENT], (sim_time)action.value), false);
        break;
    case ACT_SPEED:
        if (action.value == 0) {
            viewer->run->speed = 1;
            viewer->run->was_stepped_by_slot = false;
        } else {
            run_change_speed(viewer->run, (enum direction)action.value);
        }
        break;
    default:
        step(viewer, (enum step_kind)(action.kind - ACT_STEP_TRANSFER), (enum direction)action.value);
    }
}

static void act_on_board(struct viewer *viewer, struct action action)
{
    const size_t index = (size_t)action.value;
    switch (action.kind) {
    case ACT_TOGGLE_SDB:
        toggle_sdb(viewer);
        break;
    case ACT_POWER_CYCLE:
        edit(viewer, (struct event){.kind = EVENT_POWER_CYCLE}, "Power", "cycled");
        break;
    case ACT_SET_FAULT:
        set_fault(viewer, inspected_led(viewer), (enum led_fault)action.value);
        break;
    case ACT_NEXT_FAULT:
        next_fault(viewer, index);
        break;
    case ACT_PIN_LAMP:
        pin_lamp(viewer, index);
        break;
    case ACT_KEY_DOWN:
    case ACT_KEY_UP:
        press_key(viewer, index, action.kind == ACT_KEY_DOWN);
        break;
    case ACT_CHOOSE_DIE:
        viewer->die = index;
        break;
    case ACT_CHOOSE_CHIP:
        choose_chip(viewer, index);
        break;
    case ACT_CHOOSE_PAGE:
        viewer->page = index;
        break;
    case ACT_NEXT_CHIP:
        choose_chip(viewer, neighbour(viewer->chip, action.value, viewer->run->board->chip_count));
        break;
    case ACT_NEXT_PAGE:
        next_page(viewer, action.value);
        break;
    case ACT_GAIN:
        change_gain(viewer, action.value);
        break;
    case ACT_ZOOM_TIMELINE:
        zoom_timeline(viewer, action.value);
        break;
    case ACT_ZOOM_PLOT:
        viewer->plot_span = zoomed(earlier(viewer->plot_span, viewer->run->length), action.value, LONGEST_PLOT_SPAN);
        break;
    default:
        viewer->scope_span = zoomed(viewer->scope_span, action.value, LONGEST_SCOPE_SPAN);
    }
}

static void close_topmost(struct viewer *viewer)
{
    if (viewer->shows_help) {
        viewer->shows_help = false;
    } else if (viewer->has_problem && viewer->run) {
        viewer->has_problem = false;
        if (!viewer->feed->inject) { /* the user has given up on a file that was dropped */
            loader_watch(&viewer->loader, viewer->feed->name);
        }
    } else {
        viewer->panel = PANEL_NONE;
        viewer->shows_scope = false;
        viewer->is_lamp_pinned = false;
    }
}

static void reload(struct viewer *viewer)
{
    if (viewer->loader.loaded.inode != 0) {
        viewer_open(viewer, viewer->loader.watched);
    } else {
        viewer_remark(viewer, "Only a file can be reloaded");
    }
}

static void act_on_viewer(struct viewer *viewer, struct action action)
{
    switch (action.kind) {
    case ACT_TOGGLE_PANEL:
        show_panel(viewer, viewer->panel == action.value ? PANEL_NONE : (enum panel)action.value);
        break;
    case ACT_TOGGLE_SCOPE:
        viewer->shows_scope = !viewer->shows_scope;
        viewer->is_scope_newer = true;
        break;
    case ACT_TOGGLE_HELP:
        viewer->shows_help = !viewer->shows_help;
        break;
    case ACT_CLOSE:
        close_topmost(viewer);
        break;
    case ACT_RELOAD:
        reload(viewer);
        break;
    default:
        viewer->scroll[action.kind - ACT_SCROLL_SIDE] += (int)action.value;
    }
}

void viewer_act(struct viewer *viewer, struct action action)
{
    if (action.kind == ACT_NOTHING || action.kind >= ACT_SCREENSHOT) {
        return;
    }
    if (action.kind >= ACT_TOGGLE_PANEL) {
        act_on_viewer(viewer, action);
    } else if (viewer->run && action.kind >= ACT_TOGGLE_SDB) {
        act_on_board(viewer, action);
    } else if (viewer->run) {
        act_on_time(viewer, action);
    }
}
