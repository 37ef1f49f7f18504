#include "frontend/report/check_json.h"

#include "frontend/report/summary.h"
#include "traces/io/safe_text.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#define REPORT_VERSION 1

static const char *const results[] = {[STATUS_FINE] = "pass", [STATUS_FAILED] = "fail", [STATUS_ERROR] = "error"};

/* cJSON drops a member that it has no memory for. Watching its allocator catches every such loss in one place. */
static bool lacks_memory;

static void *allocate(size_t size)
{
    void *memory = malloc(size);
    lacks_memory |= !memory;
    return memory;
}

cJSON *check_json_begin(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){allocate, free});
    return cJSON_CreateArray();
}

static void add_text(cJSON *object, const char *key, const char *text)
{
    char printable[PATH_MAX];
    copy_printable_text(printable, sizeof printable, text);
    cJSON_AddStringToObject(object, key, printable);
}

/* With every digit, which a double would not keep. */
static void add_integer(cJSON *object, const char *key, uint64_t value)
{
    char digits[24] = "";
    text_append(digits, sizeof digits, "%" PRIu64, value);
    cJSON_AddRawToObject(object, key, digits);
}

static void add_byte(cJSON *object, const char *key, int value)
{
    char hex[8] = "";
    text_append(hex, sizeof hex, "0x%02X", (unsigned)value);
    if (value != NO_REGISTER) {
        cJSON_AddStringToObject(object, key, hex);
    }
}

static cJSON *append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(array, object)) {
        cJSON_Delete(object);
        return NULL;
    }
    return object;
}

static void add_finding(cJSON *object, const struct logged_finding *entry)
{
    const struct finding *finding = &entry->finding;
    cJSON_AddStringToObject(object, "rule", rule_info(finding->rule)->name);
    cJSON_AddStringToObject(object, "level", severity_name(entry->severity));
    if (finding->line) {
        add_integer(object, "line", finding->line);
    }
    if (finding->time != TIME_NEVER) {
        add_integer(object, "time_ns", finding->time);
    }
    if (finding->chip_title) {
        add_byte(object, "chip", finding->address);
    }
    add_byte(object, "page", finding->page);
    add_byte(object, "register", finding->reg);
    add_text(object, "message", finding->message);
    add_integer(object, "count", entry->count);
}

static void add_findings(cJSON *input, const struct finding_log *log)
{
    add_integer(input, "errors", log->totals[SEVERITY_ERROR]);
    add_integer(input, "warnings", log->totals[SEVERITY_WARNING]);
    add_integer(input, "notes", log->totals[SEVERITY_NOTE]);
    add_integer(input, "findings_left_out", log->left_out);
    cJSON *findings = cJSON_AddArrayToObject(input, "findings");
    for (size_t i = 0; i < log->count; i++) {
        add_finding(append_object(findings), &log->entries[i]);
    }
}

static void add_chip(cJSON *object, const struct sim *sim, size_t chip)
{
    const struct chip_setup *setup = &sim_board(sim)->chips[chip];
    add_byte(object, "chip", setup->address);
    cJSON_AddStringToObject(object, "type", setup->type->name);
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
        /* NAN is written as null. */
        cJSON_AddNumberToObject(object, figure_info(figure)->json_key,
                                round(figure_value(sim, chip, figure) * 1000) / 1000);
    }
    add_integer(object, "fitted_leds", count_fitted_leds(sim, chip));
    cJSON *names = cJSON_AddArrayToObject(object, "assumptions");
    const struct assumption *assumption;
    bool relied_on = false;
    for (size_t i = 0; names && (assumption = sim_assumption(sim, chip, i, &relied_on)); i++) {
        if (relied_on) {
            cJSON_AddItemToArray(names, cJSON_CreateString(assumption->name));
        }
    }
}

void check_json_add(cJSON *inputs, const struct checked_input *checked)
{
    cJSON *input = append_object(inputs);
    add_text(input, "input", checked->name);
    cJSON_AddStringToObject(input, "result", results[checked->status]);
    add_findings(input, checked->findings);
    if (checked->status == STATUS_ERROR) {
        add_text(input, "error", checked->error->text);
        return;
    }
    add_integer(input, "duration_ns", sim_now(checked->sim));
    add_integer(input, "from_ns", sim_figures_from(checked->sim));
    add_integer(input, "other_transfers", sim_foreign_transfers(checked->sim));
    cJSON *chips = cJSON_AddArrayToObject(input, "chips");
    for (size_t chip = 0; chip < sim_board(checked->sim)->chip_count; chip++) {
        add_chip(append_object(chips), checked->sim, chip);
    }
}

bool check_json_write(FILE *file, cJSON *inputs, enum exit_status status)
{
    cJSON *report = cJSON_CreateObject();
    cJSON_AddNumberToObject(report, "version", REPORT_VERSION);
    cJSON_AddStringToObject(report, "result", results[status]);
    char *text = cJSON_AddItemReferenceToObject(report, "inputs", inputs) && !lacks_memory ? cJSON_Print(report) : NULL;
    cJSON_Delete(report);
    if (!text) {
        return false;
    }
    (void)fprintf(file, "%s\n", text);
    cJSON_free(text);
    return true;
}
