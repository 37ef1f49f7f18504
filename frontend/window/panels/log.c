/* The bus log. It follows the present, and what lies ahead is dimmed. */
#include "frontend/window/panels/widgets.h"

#define HEAD_COLUMNS 5
#define FOLDED_LINES 3

/* The worst finding that an entry was the first to cause. */
static const struct logged_finding *finding_of(const struct finding_log *findings, const struct log_entry *entry)
{
    const struct logged_finding *worst = NULL;
    for (size_t i = 0; i < findings->count; i++) {
        const struct logged_finding *candidate = &findings->entries[i];
        const struct finding *finding = &candidate->finding;
        const bool is_its = finding->line == entry->line && finding->time <= entry->end &&
                            (finding->time > entry->start || (entry->line > 0 && finding->time == entry->start));
        worst = is_its && (!worst || candidate->severity > worst->severity) ? candidate : worst;
    }
    return worst;
}

static void add_entry(const struct drawing *drawing, struct pen *pen, size_t index)
{
    const struct bus_log *log = &drawing->viewer->log;
    const struct log_entry *entry = &log->entries[index];
    const bool is_current = index == log->current;
    const bool is_past = is_current || entry->end <= drawing->run->now;
    const int time_columns =
        text_width(pen->scene, clock_text(log->entries[log->count - 1].start).text) / pen->scene->cell.width;
    const size_t shown = earlier(entry->line_count, is_current ? BUS_LOG_MAX_LINES : FOLDED_LINES);
    const uint32_t color = !is_past ? COLOR_FAINT : entry->kind == EVENT_TRANSFER ? COLOR_TEXT : COLOR_GOOD;
    pen_write(pen, is_past ? COLOR_DIM : COLOR_FAINT, "%*s", time_columns, clock_text(entry->start).text);
    for (size_t i = 0; i < shown; i++) {
        pen_to_column(pen, time_columns + 1);
        pen_write(pen, is_past ? COLOR_ACCENT : COLOR_FAINT, "%s", entry->lines[i].head);
        pen_to_column(pen, time_columns + 1 + HEAD_COLUMNS);
        pen_wrap(pen, color, entry->lines[i].text);
    }
    if (shown < entry->line_count) {
        pen_to_column(pen, time_columns + 1 + HEAD_COLUMNS);
        pen_write(pen, COLOR_FAINT, "and %zu more", entry->line_count - shown);
        pen_new_line(pen);
    }
    const struct logged_finding *finding = finding_of(&drawing->run->overview->findings, entry);
    if (finding) {
        pen_to_column(pen, time_columns + 1 + HEAD_COLUMNS);
        pen_write(pen, severity_color(finding->severity), "%s: %s", severity_name(finding->severity),
                  rule_info(finding->finding.rule)->name);
        pen_new_line(pen);
    }
}

static void add_footer(struct scene *scene, struct area area, const struct log_entry *entry)
{
    struct pen pen = pen_in(scene, area);
    pen_write(&pen, COLOR_DIM, "%s", stamp_text((struct stamp){entry->start, entry->line}).text);
    if (entry->end > entry->start) {
        pen_write(&pen, COLOR_DIM, ", takes %s", quantity_rounded(QUANTITY_TIME, entry->end - entry->start).text);
    }
}

/* The height of the entries from `first` up to `end`. */
static int height_of(const struct drawing *drawing, int width, size_t first, size_t end)
{
    struct pen pen = pen_in(drawing->scene, (struct area){.width = width});
    for (size_t i = first; i < end; i++) {
        add_entry(drawing, &pen, i);
    }
    return pen.at.y;
}

void add_log(struct drawing *drawing, struct area area)
{
    struct scene *scene = drawing->scene;
    struct run *run = drawing->run;
    struct bus_log *log = &drawing->viewer->log;
    const struct area footer = cut_footer(scene, &area, 1);
    const int rows = area.height / scene->cell.height;
    bus_log_update(log, &run->heads[READS_LOG], &run->heads[READS_PRESENT], run->now,
                   &drawing->viewer->scroll[PANE_SIDE], (size_t)rows);
    struct pen pen = pen_in(scene, area);
    if (log->count == 0) {
        pen_wrap(&pen, COLOR_DIM, "Nothing has happened on the bus.");
        return;
    }
    /* The anchor stands at the middle, unless that leaves room unused at either end. */
    const int above = height_of(drawing, area.width, 0, log->anchor) / scene->cell.height;
    const int below = height_of(drawing, area.width, log->anchor, log->count) / scene->cell.height;
    const int anchor_row = rows - below > rows * 2 / 5 ? rows - below : rows * 2 / 5;
    pen.at.y -= above > anchor_row ? (above - anchor_row) * scene->cell.height : 0;
    size_t described = log->current;
    for (size_t i = 0; i < log->count && pen.at.y + scene->cell.height <= area.y + area.height; i++) {
        const int top = pen.at.y;
        if (i == log->current) {
            struct pen after = pen;
            after.at.y += height_of(drawing, area.width, i, i + 1);
            scene_rounded_box(scene, area_inset(pen_lines_since(&after, top), -scaled(scene, 4), 0), COLOR_CHOSEN);
        }
        add_entry(drawing, &pen, i);
        pen_link_since(&pen, top, log->entries[i].end);
        described = area_holds(pen_lines_since(&pen, top), scene->pointer) ? i : described;
        if (top > area.y) {
            scene_box(scene, (struct area){area.x, top, area.width, scaled(scene, 1)}, faded(COLOR_TEXT, 0x10));
        }
    }
    if (described < log->count) {
        add_footer(scene, footer, &log->entries[described]);
    }
}
