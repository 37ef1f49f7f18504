#include "frontend/golden/junit.h"

#include "traces/io/output_file.h"
#include "traces/io/safe_text.h"

#include <string.h>

size_t count_results(const struct test_result *results, size_t count, enum exit_status status)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        found += results[i].status == status;
    }
    return found;
}

static void write_case(const struct test_result *result, FILE *stream)
{
    (void)fprintf(stream, "    <testcase classname=\"is31sim\" time=\"%.3f\" file=\"",
                  (double)result->duration / SECOND);
    write_xml_text(stream, result->input);
    (void)fputs("\" name=\"", stream);
    write_xml_text(stream, result->input);
    if (result->status == STATUS_FINE) {
        (void)fputs("\"/>\n", stream);
        return;
    }
    const char *element = result->status == STATUS_FAILED ? "failure" : "error";
    const char *text = result->text ? result->text : "";
    char summary[1024] = "";
    text_append(summary, sizeof summary, "%.*s", (int)strcspn(text, "\n"), text);
    (void)fprintf(stream, "\">\n      <%s message=\"", element);
    write_xml_text(stream, summary);
    (void)fputs("\">", stream);
    write_xml_text(stream, text);
    (void)fprintf(stream, "</%s>\n    </testcase>\n", element);
}

bool junit_save(const struct test_result *results, size_t count, const char *path, struct error *error)
{
    struct output_file file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    sim_time duration = 0;
    for (size_t i = 0; i < count; i++) {
        duration += results[i].duration;
    }
    (void)fprintf(file.stream,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                  "  <testsuite name=\"is31sim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n",
                  count, count_results(results, count, STATUS_FAILED), count_results(results, count, STATUS_ERROR),
                  (double)duration / SECOND);
    for (size_t i = 0; i < count; i++) {
        write_case(&results[i], file.stream);
    }
    (void)fputs("  </testsuite>\n</testsuites>\n", file.stream);
    return output_commit(&file, error);
}
