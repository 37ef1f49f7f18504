#include "traces/logs/sigrok_annotation.h"

#include "sim/text.h"
#include "traces/logs/radix.h"

#include <ctype.h>
#include <string.h>

enum column { SAMPLE, TIME, DECODER, ROW, CLASS, VALUE, NANOSECONDS, COLUMN_COUNT };

static const struct table_layout pulseview_layout = {
    COLUMN_COUNT,
    {[SAMPLE] = {{"sample", "startsample"}, MAY_BE_ABSENT},
     [TIME] = {{"time", "starttime"}, MAY_BE_ABSENT},
     [DECODER] = {{"decoder"}, MAY_BE_ABSENT},
     [VALUE] = {{"value"}, REQUIRED}},
};

static const struct phrase {
    const char *text;
    const char *short_text;
    enum annotation_kind kind;
    bool is_read;
} phrases[] = {
    {"Data write:", "DW:", ANNOTATION_DATA, false},
    {"Data read:", "DR:", ANNOTATION_DATA, true},
    {"Address write:", "AW:", ANNOTATION_ADDRESS, false},
    {"Address read:", "AR:", ANNOTATION_ADDRESS, true},
    {"0", "1", ANNOTATION_REDUNDANT, false},
    {"ACK", "A", ANNOTATION_REDUNDANT, false},
    {"NACK", "N", ANNOTATION_NACK, false},
    {"Start", "S", ANNOTATION_START, false},
    {"Start repeat", "Sr", ANNOTATION_RESTART, false},
    {"Stop", "P", ANNOTATION_STOP, false},
    {"Write", "Wr", ANNOTATION_REDUNDANT, false},
    {"Read", "Rd", ANNOTATION_REDUNDANT, false},
};

/* Whether the text ends here, but for its shorter forms in quotes or a remark. */
static bool is_finished(const char *rest)
{
    const char *next = rest + strspn(rest, " \t");
    return !*next || *rest == '"' || (next > rest && strchr("#/<(;", *next));
}

static bool match_phrase(const char *text, struct annotation_line *annotation)
{
    for (const struct phrase *phrase = phrases; phrase < phrases + COUNT_OF(phrases); phrase++) {
        const char *rest = text_after_nocase(text, phrase->text);
        rest = rest || !*annotation->decoder ? rest : text_after_nocase(text, phrase->short_text);
        if (rest && (phrase->kind == ANNOTATION_ADDRESS || phrase->kind == ANNOTATION_DATA)) {
            const char *digits = rest + strspn(rest, " ");
            rest = read_hex_byte(digits, &annotation->value);
            rest = rest && rest - digits >= 2 ? rest : NULL;
            annotation->kind = ANNOTATION_BROKEN;
            annotation->text = text;
        }
        if (rest && is_finished(rest)) {
            annotation->kind = phrase->kind;
            annotation->is_read = phrase->is_read;
            return true;
        }
    }
    return false;
}

/* The annotation follows any number of labels, each ending in a colon. */
static void classify(const char *text, struct annotation_line *annotation)
{
    annotation->kind = ANNOTATION_FOREIGN;
    for (const char *colon = text; colon; text = colon + 1) {
        text += strspn(text, " \t\"");
        if (match_phrase(text, annotation)) {
            return;
        }
        colon = strchr(text, ':');
        if (!colon) {
            const bool is_cut = text_after_nocase(text, "Address ") || text_after_nocase(text, "Data ") ||
                                text_equal_nocase(text, "Data");
            annotation->text = annotation->kind == ANNOTATION_BROKEN ? annotation->text : text;
            annotation->kind = is_cut && *annotation->decoder ? ANNOTATION_BROKEN : annotation->kind;
            return;
        }
    }
}

static void parse_text(char *line, struct annotation_line *annotation)
{
    uint64_t sample = 0;
    const char *rest = read_digits(line, 10, INT64_MAX, &sample);
    if (rest && (*rest == ' ' || *rest == '\t' || (*rest == '-' && isdigit((uint8_t)rest[1])))) {
        annotation->sample = sample;
        line += strspn(line, "0123456789-");
    }
    line += strspn(line, " \t");
    if (match_phrase(line, annotation) || annotation->kind == ANNOTATION_BROKEN) {
        return;
    }
    annotation->is_dsview = isdigit((uint8_t)line[0]) && line[1] == ':' && line[2] == 'I';
    char *colon = strstr(line, ": ");
    if (colon) {
        *colon = '\0';
        annotation->decoder = line;
        classify(colon + 1, annotation);
    }
}

/* DSView's is "Id,Time[ns],1:I2C: Address/Data", perhaps with more rows of decoders beside it. */
static bool take_dsview_header(struct table *table, char *line)
{
    const char separator = csv_separator(line);
    csv_split(line, separator, &table->row);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        table->columns[column] = NO_COLUMN;
    }
    table->columns[NANOSECONDS] = csv_column(&table->row, "timens");
    table->columns[VALUE] = table->row.count - 1;
    for (int column = table->row.count - 1; column >= 0; column--) {
        if (strcasestr(table->row.fields[column], "Address/Data")) {
            table->columns[VALUE] = column;
        }
    }
    table->separator = separator;
    return true;
}

static bool is_table_row(const char *line)
{
    const char *first = line + (*line == '"');
    const char *rest = first + strspn(first, "0123456789");
    rest += *rest == '"';
    return rest > first && *rest && strchr(",;\t", *rest) && strchr(rest + 1, *rest);
}

static void parse_row(struct table *table, struct annotation_line *annotation)
{
    if (!table->separator && table->row.count <= VALUE) { /* DSView's, without its header */
        table->columns[NANOSECONDS] = 1;
        table->columns[VALUE] = 2;
        table->columns[SAMPLE] = table->columns[TIME] = table->columns[DECODER] = NO_COLUMN;
    } else if (!table->separator) {
        table->columns[NANOSECONDS] = NO_COLUMN;
    }
    uint64_t sample = 0;
    if (read_digits(table_field(table, SAMPLE), 10, INT64_MAX, &sample)) {
        annotation->sample = sample;
    }
    annotation->is_dsview = table_has(table, NANOSECONDS);
    annotation->time = table_field(table, annotation->is_dsview ? NANOSECONDS : TIME);
    annotation->decoder = annotation->is_dsview ? "I2C" : table_field(table, DECODER);
    classify(table_field(table, VALUE), annotation);
}

void annotation_parse(struct table *table, char *line, struct annotation_line *annotation)
{
    *annotation = (struct annotation_line){
        .kind = ANNOTATION_FOREIGN, .sample = NO_SAMPLE, .time = "", .decoder = "", .text = ""};
    const bool is_row = is_table_row(line);
    const bool is_dsview_header = !is_row && strcasestr(line, "Time[ns]");
    if (!is_row && !is_dsview_header && !table->separator && !(strcasestr(line, "Value") && strpbrk(line, ",;\t"))) {
        parse_text(line, annotation);
    } else if (is_dsview_header ? take_dsview_header(table, line) : table_take(table, &pulseview_layout, line)) {
        annotation->kind = ANNOTATION_REDUNDANT;
    } else {
        parse_row(table, annotation);
    }
}
