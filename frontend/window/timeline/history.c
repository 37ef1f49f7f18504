#include "frontend/window/timeline/history.h"

#include <stdlib.h>
#include <string.h>

#define FEWEST_SNAPSHOTS 16
#define FIRST_SPACING 16384
#define WAYPOINT_SPACING 32768

static const struct finding_sink no_findings;

static struct sim *new_sim(const struct history *history, struct finding_sink findings)
{
    return sim_create(history->board, history->power_on, findings);
}

struct history *history_create(const struct board *board, struct power_on power_on, struct spool *spool,
                               size_t snapshot_bytes)
{
    struct history *history = calloc(1, sizeof *history);
    if (!history) {
        return NULL;
    }
    history->board = board;
    history->power_on = power_on;
    history->spool = spool;
    history->snapshot_spacing = FIRST_SPACING;
    history->snapshot_limit = earlier(later(snapshot_bytes / sim_size(board), FEWEST_SNAPSHOTS), HISTORY_MAX_SNAPSHOTS);
    history->snapshots[history->snapshot_count++].sim = new_sim(history, no_findings);
    if (!history->snapshots[0].sim) {
        free(history);
        return NULL;
    }
    return history;
}

static void keep_snapshots(struct history *history, size_t count)
{
    while (history->snapshot_count > count) {
        sim_destroy(history->snapshots[--history->snapshot_count].sim);
    }
}

static void drop_waypoints(struct history *history)
{
    for (struct snapshot *waypoint = history->waypoints; waypoint < history->waypoints + HISTORY_WAYPOINTS;
         waypoint++) {
        sim_destroy(waypoint->sim);
        waypoint->sim = NULL;
    }
}

void history_destroy(struct history *history)
{
    if (history) {
        keep_snapshots(history, 0);
        drop_waypoints(history);
        free(history);
    }
}

static void thin_snapshots(struct history *history)
{
    const size_t kept = (history->snapshot_count + 1) / 2;
    for (size_t i = 1; i < kept; i++) {
        const struct snapshot dropped = history->snapshots[i];
        history->snapshots[i] = history->snapshots[2 * i];
        history->snapshots[2 * i] = dropped;
    }
    keep_snapshots(history, kept);
    history->snapshot_spacing *= 2;
}

void playhead_leave_snapshot(const struct playhead *playhead)
{
    struct history *history = playhead->history;
    const spool_place last = history->snapshots[history->snapshot_count - 1].position.place;
    if (playhead->position.place < last + history->snapshot_spacing) {
        return;
    }
    if (history->snapshot_count == history->snapshot_limit) {
        thin_snapshots(history);
    }
    struct sim *sim = sim_clone(playhead->sim);
    if (sim) { /* without it, seeking is only slower */
        history->snapshots[history->snapshot_count++] = (struct snapshot){playhead->position, sim};
    }
}

bool playhead_open(struct playhead *playhead, struct history *history, struct finding_sink findings)
{
    *playhead = (struct playhead){
        .history = history,
        .reader = spool_reader_create(history->spool),
        .version = history->version,
        .sim = new_sim(history, findings),
        .ahead = new_sim(history, no_findings),
        .spare = new_sim(history, no_findings),
    };
    return playhead->reader && playhead->sim && playhead->ahead && playhead->spare;
}

void playhead_close(struct playhead *playhead)
{
    sim_destroy(playhead->sim);
    sim_destroy(playhead->ahead);
    sim_destroy(playhead->spare);
    spool_reader_destroy(playhead->reader);
    *playhead = (struct playhead){0};
}

static const struct spooled_event *edit_at(struct playhead *playhead, size_t index, spool_place place)
{
    const struct history *history = playhead->history;
    if (index >= history->edit_count || history->edits[index].place != place) {
        return NULL;
    }
    const struct edit *edit = &history->edits[index];
    playhead->edit = (struct spooled_event){edit->event, edit->event.time, place, place};
    playhead->edit.event.text = *edit->text ? edit->text : NULL;
    return &playhead->edit;
}

const struct spooled_event *playhead_read(struct playhead *playhead, struct position *position)
{
    const struct spooled_event *found = edit_at(playhead, position->edits, position->place);
    if (found) {
        position->edits++;
    } else if ((found = spool_after(playhead->reader, position->place))) {
        position->place = found->next;
    }
    return found;
}

const struct spooled_event *playhead_read_back(struct playhead *playhead, struct position *position)
{
    const struct spooled_event *found =
        position->edits > 0 ? edit_at(playhead, position->edits - 1, position->place) : NULL;
    if (found) {
        position->edits--;
    } else if ((found = spool_before(playhead->reader, position->place))) {
        position->place = found->place;
    }
    return found;
}

/* The result is of no interest: every event was applied once before it was kept. */
static void apply_again(struct sim *sim, const struct spooled_event *spooled)
{
    struct error unused;
    (void)sim_apply(sim, &spooled->event, &unused);
}

const struct spooled_event *playhead_step(struct playhead *playhead)
{
    const struct spooled_event *next = playhead_read(playhead, &playhead->position);
    if (next) {
        apply_again(playhead->sim, next);
    }
    return next;
}

static bool is_before(struct position a, struct position b)
{
    return a.place < b.place || a.edits < b.edits;
}

/* A place to go to, by position or by time. The other is the greatest there is. */
struct target {
    struct position position;
    sim_time time;
};

static bool is_past(struct position position, const struct sim *sim, struct target target)
{
    return is_before(target.position, position) || sim_now(sim) > target.time;
}

static size_t snapshots_up_to(const struct history *history, struct target target)
{
    size_t count = history->snapshot_count;
    while (is_past(history->snapshots[count - 1].position, history->snapshots[count - 1].sim, target)) {
        count--;
    }
    return count;
}

/* Restores the last snapshot before the target, unless the playhead is between the two. */
static void start_before(struct playhead *playhead, struct target target)
{
    const struct history *history = playhead->history;
    const struct snapshot *start = &history->snapshots[snapshots_up_to(history, target) - 1];
    for (const struct snapshot *other = history->waypoints; other < history->waypoints + HISTORY_WAYPOINTS; other++) {
        if (other->sim && !is_past(other->position, other->sim, target) &&
            is_before(start->position, other->position)) {
            start = other;
        }
    }
    if (playhead->version != history->version || is_past(playhead->position, playhead->sim, target) ||
        is_before(playhead->position, start->position)) {
        sim_copy(playhead->sim, start->sim);
        playhead->position = start->position;
        playhead->version = history->version;
    }
}

void playhead_go_to(struct playhead *playhead, struct position position)
{
    start_before(playhead, (struct target){position, TIME_NEVER});
    while (is_before(playhead->position, position) && playhead_step(playhead)) {
    }
}

static struct target target_at(sim_time time)
{
    return (struct target){{UINT64_MAX, SIZE_MAX}, time};
}

static void leave_waypoint(const struct playhead *playhead)
{
    struct history *history = playhead->history;
    struct snapshot *waypoint = &history->waypoints[history->next_waypoint++ % HISTORY_WAYPOINTS];
    waypoint->sim = waypoint->sim ? waypoint->sim : new_sim(history, no_findings);
    if (waypoint->sim) {
        sim_copy(waypoint->sim, playhead->sim);
        waypoint->position = playhead->position;
    }
}

void playhead_seek(struct playhead *playhead, sim_time time)
{
    start_before(playhead, target_at(time));
    struct position position = playhead->position;
    spool_place last_waypoint = position.place;
    for (const struct spooled_event *next; (next = playhead_read(playhead, &position)) && next->end <= time;) {
        apply_again(playhead->sim, next);
        playhead->position = position;
        if (position.place >= last_waypoint + WAYPOINT_SPACING) {
            leave_waypoint(playhead);
            last_waypoint = position.place;
        }
    }
}

sim_time playhead_event_end(struct playhead *playhead, sim_time time)
{
    playhead_seek(playhead, time);
    struct position beyond = playhead->position;
    const struct spooled_event *next = playhead_read(playhead, &beyond);
    return next && next->event.time < time ? next->end : time;
}

static void copy_on_waking(struct observer *observer, struct sim *sim)
{
    sim_copy(observer->context, sim);
}

const struct sim *playhead_look_ahead(struct playhead *playhead, sim_time until, struct observer *observer)
{
    struct sim *sim = playhead->spare;
    sim_copy(sim, playhead->sim);
    until = later(until, sim_now(sim));
    struct observer copier = {.context = playhead->ahead, .wake_at = until, .wake = copy_on_waking};
    sim_observe(sim, &copier);
    if (observer) {
        sim_observe(sim, observer);
    }
    struct position position = playhead->position;
    for (const struct spooled_event *next; (next = playhead_read(playhead, &position)) && next->event.time <= until;) {
        if (next->event.kind != EVENT_EXPECT) { /* it changes no chip, and could take over the caller's exposure */
            apply_again(sim, next);
        }
    }
    sim_run_through(sim, until);
    if (observer) {
        sim_stop_observing(sim, observer);
    }
    sim_stop_observing(sim, &copier);
    return playhead->ahead;
}

const struct sim *playhead_look_at(struct playhead *playhead, sim_time time)
{
    playhead_seek(playhead, time);
    return playhead_look_ahead(playhead, time, NULL);
}

bool playhead_insert(struct playhead *playhead, const struct event *event, sim_time *time, struct error *error)
{
    struct history *history = playhead->history;
    if (history->edit_count == HISTORY_MAX_EDITS) {
        return fail(error, "a run takes at most %d changes; reload it to start afresh", HISTORY_MAX_EDITS);
    }
    *time = playhead_event_end(playhead, *time);
    playhead_seek(playhead, *time);
    sim_copy(playhead->spare, playhead->sim);
    if (!sim_apply(playhead->spare, event, error)) {
        return false;
    }
    struct edit *edit = &history->edits[playhead->position.edits];
    memmove(edit + 1, edit, (history->edit_count++ - playhead->position.edits) * sizeof *edit);
    *edit = (struct edit){.place = playhead->position.place, .event = *event};
    edit->event.has_time = true;
    edit->event.time = *time;
    text_copy(edit->text, sizeof edit->text, event->text ? event->text : "");
    keep_snapshots(history, snapshots_up_to(history, target_at(*time)));
    drop_waypoints(history);
    history->version++;
    return true;
}
