/* The traces in traces/examples, and the commands that the manual runs on them. */
#include "chips/catalogue.h"
#include "tests/support/shell.h"

START_TEST(every_chip_has_an_example_that_passes_a_strict_check)
{
    const char *name = chip_catalogue.types[_i]->name;
    assert_status(shell("cp \"$SOURCE_DIR/traces/examples/%s.trace\" a.trace && grep -q ^expect a.trace", name), 0);
    assert_contains(assert_status(shell("is31sim check --strict a.trace"), 0).out, chip_catalogue.types[_i]->title);
}
END_TEST

START_TEST(the_example_of_several_chips_passes_a_strict_check)
{
    assert_status(shell("is31sim check --strict \"$SOURCE_DIR/traces/examples/three-chips.trace\""), 0);
}
END_TEST

/* What a command printed, as far as the page has not shown it yet. */
struct transcript {
    const char *rest;
    bool may_skip; /* after "..." */
};

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

/* Spaces at the end of a line do not count, since editors drop them from the page. */
static bool starts_with_line(const char *text, const char *line)
{
    const size_t length = strlen(line);
    return strncmp(text, line, length) == 0 && text[length + strspn(text + length, " ")] == '\n';
}

static void take_line(struct transcript *transcript, const char *line)
{
    const char *found = transcript->rest;
    while (transcript->may_skip && *found && !starts_with_line(found, line)) {
        found = next_line(found);
    }
    ck_assert_msg(starts_with_line(found, line), "the page has\n%s\nbut the program\n%.1000s", line, transcript->rest);
    *transcript = (struct transcript){next_line(found), false};
}

static void end_transcript(struct transcript *transcript)
{
    ck_assert_msg(!transcript->rest || !*transcript->rest || transcript->may_skip, "the page leaves out\n%.1000s",
                  transcript->rest);
    *transcript = (struct transcript){0};
}

static const char *const pages[] = {SOURCE_DIR "/README.md", SOURCE_DIR "/docs/guide.md", SOURCE_DIR "/docs/frames.md",
                                    SOURCE_DIR "/docs/regression.md"};

/* Runs each "$ " line of the page. The lines after it must be its output; "..." stands for any lines. */
START_TEST(the_manual_shows_what_really_happens)
{
    assert_status(shell("mkdir traces && cp -R \"$SOURCE_DIR/traces/examples\" traces && chmod -R u+w traces"), 0);
    struct transcript transcript = {0};
    int command_count = 0;
    for (const char *next = read_file(pages[_i], NULL); *next; next = next_line(next)) {
        char line[1024] = "";
        text_append(line, sizeof line, "%.*s", (int)strcspn(next, "\n"), next);
        if (text_after_nocase(line, "$ ")) {
            end_transcript(&transcript);
            transcript.rest = shell("exec 2>&1; %s", line + 2).out;
            command_count++;
        } else if (text_after_nocase(line, "```")) {
            end_transcript(&transcript);
        } else if (strcmp(line, "...") == 0) {
            transcript.may_skip = true;
        } else if (transcript.rest) {
            take_line(&transcript, line);
        }
    }
    ck_assert_int_ge(command_count, _i == 0 ? 2 : 5);
}
END_TEST

START_TEST(every_link_leads_to_a_file)
{
    const struct outcome links =
        shell("cd \"$SOURCE_DIR\"; find README.md docs -name '*.md' | while read -r page; do "
              "grep -oE '\\]\\([^)#:]+[)#]' $page | sed 's/^..//; s/.$//' | while read -r link; do "
              "test -e $(dirname $page)/$link && echo found || echo broken: $page $link; done; done | sort -u");
    ck_assert_str_eq(links.out, "found\n");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, every_chip_has_an_example_that_passes_a_strict_check, 0, (int)chip_catalogue.count);
    ADD_TESTS(tests, every_link_leads_to_a_file, the_example_of_several_chips_passes_a_strict_check);
    ADD_ROWS(tests, the_manual_shows_what_really_happens, pages);
}
