/* The run's findings. Those that lie ahead of the present are dimmed. */
#include "frontend/window/panels/widgets.h"

#include <inttypes.h>

static void add_finding(struct pen *pen, const struct logged_finding *entry, bool is_past)
{
    const struct finding *finding = &entry->finding;
    const int top = pen->at.y;
    pen_dot(pen, faded(severity_color(entry->severity), is_past ? 0xFF : 0x70));
    pen_write_bold(pen, is_past ? severity_color(entry->severity) : COLOR_DIM, "%s", rule_info(finding->rule)->name);
    if (entry->count > 1) {
        pen_write(pen, COLOR_DIM, " \u00D7%" PRIu64, entry->count);
    }
    pen_write(pen, COLOR_DIM, "  %s, %s", severity_name(entry->severity),
              stamp_text((struct stamp){finding->time, finding->line}).text);
    pen_new_line(pen);
    char text[sizeof finding->message + 64] = "";
    if (finding->chip_title) {
        text_append(text, sizeof text, "0x%02X %s: ", finding->address, finding->chip_title);
    }
    text_append(text, sizeof text, "%s", finding->message);
    pen_to_column(pen, 2);
    pen_wrap(pen, is_past ? COLOR_TEXT : COLOR_FAINT, text);
    if (finding->time != TIME_NEVER) {
        pen_link_since(pen, top, finding->time);
    }
}

static size_t latest_passed(const struct finding_log *log, sim_time now)
{
    size_t latest = SIZE_MAX;
    for (size_t i = 0; i < log->count; i++) {
        const sim_time time = log->entries[i].finding.time;
        latest = time <= now && (latest == SIZE_MAX || time >= log->entries[latest].finding.time) ? i : latest;
    }
    return latest;
}

/* Findings are nearly in order of time: only those reported at the input's end can be earlier. */
static size_t sort_by_time(const struct finding_log *log, const struct logged_finding **sorted)
{
    for (size_t i = 0; i < log->count; i++) {
        size_t place = i;
        for (; place > 0 && sorted[place - 1]->finding.time > log->entries[i].finding.time; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = &log->entries[i];
    }
    return log->count;
}

void add_findings(struct drawing *drawing, struct area area)
{
    struct viewer *viewer = drawing->viewer;
    const struct finding_log *log = &drawing->run->overview->findings;
    int *scroll = &viewer->scroll[PANE_SIDE];
    struct pen pen = pen_scrolled(drawing->scene, area, scroll);
    if (log->count == 0) {
        pen_dot(&pen, COLOR_GOOD);
        pen_wrap(&pen, COLOR_TEXT, drawing->run->overview->is_finished ? "No findings." : "No findings so far.");
    }
    const size_t latest = latest_passed(log, drawing->run->now);
    int scroll_by = 0;
    const struct logged_finding *sorted[FINDING_LOG_CAPACITY];
    const size_t count = sort_by_time(log, sorted);
    for (size_t i = 0; i < count; i++) {
        const int top = pen.at.y;
        const sim_time time = sorted[i]->finding.time;
        add_finding(&pen, sorted[i], time <= drawing->run->now || time == TIME_NEVER);
        if ((size_t)(sorted[i] - log->entries) == latest) {
            const struct area lines = pen_lines_since(&pen, top);
            scene_box(pen.scene,
                      (struct area){area.x - scaled(pen.scene, 8), lines.y, scaled(pen.scene, 2), lines.height},
                      COLOR_ACCENT);
            const bool is_in_view = lines.height == pen.at.y - top;
            scroll_by =
                is_in_view || latest == viewer->followed_finding ? 0 : (top - area.y) / pen.scene->cell.height - 1;
        }
        pen_gap(&pen);
    }
    if (log->left_out > 0) {
        pen_write(&pen, COLOR_DIM, "%" PRIu64 " more are not listed.", log->left_out);
        pen_new_line(&pen);
    }
    pen_end_scroll(&pen, scroll);
    *scroll += scroll_by;
    viewer->followed_finding = latest;
}
