#include "frontend/cli/terminal.h"

#include "traces/io/safe_text.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#define FIRST_PROGRESS_DELAY (500 * MILLISECOND)
#define PROGRESS_INTERVAL (100 * MILLISECOND)

static bool progress_is_showing;
static uint64_t next_progress_time; /* 0 until some work has begun */

static void progress_erase(void)
{
    if (progress_is_showing) {
        (void)fputs("\r\033[K", stderr);
        progress_is_showing = false;
    }
}

static void show_progress(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    if (total && done >= total) {
        progress_erase();
        next_progress_time = 0;
        return;
    }
    const uint64_t now = wall_clock();
    if (!next_progress_time) {
        next_progress_time = now + FIRST_PROGRESS_DELAY;
    }
    if (now < next_progress_time) {
        return;
    }
    next_progress_time = now + PROGRESS_INTERVAL;
    progress_is_showing = true;
    if (total) {
        (void)fprintf(stderr, "\rreading: %" PRIu64 "%%\033[K\r", scale_down(done, 100, total));
    } else {
        (void)fprintf(stderr, "\rreading: %" PRIu64 " MB\033[K\r", done / 1000000);
    }
}

static void show_notice(void *context, const char *text)
{
    (void)context;
    tell_user("%s", text);
}

struct notice_sink terminal_notices(void)
{
    return (struct notice_sink){.take = show_notice, .progress = isatty(STDERR_FILENO) ? show_progress : NULL};
}

void tell_user(const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    char printable[4 * sizeof text];
    copy_printable_text(printable, sizeof printable, text);
    progress_erase();
    (void)fflush(stdout); /* keeps the order when both streams go to one place */
    (void)fprintf(stderr, "is31sim: %s\n", printable);
}

int print_error(const struct error *error)
{
    tell_user("%s", error->text);
    return STATUS_ERROR;
}

int finish_output(int status)
{
    progress_erase();
    errno = 0;
    if ((fflush(stdout) == 0 && !ferror(stdout)) || status == STATUS_ERROR) {
        return status;
    }
    tell_user("cannot write to standard output%s%s", errno ? ": " : "", errno ? strerror(errno) : "");
    return STATUS_ERROR;
}
