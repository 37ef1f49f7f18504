/* The real program on a private Xvfb, driven by xdotool. Each step waits for the pixels that it should bring. */
#include "tests/frontend/window/sitting.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define WIDTH 800
#define HEIGHT 600
#define TIMELINE_Y (HEIGHT - 65)
#define TIMEOUT_MS 30000

#define WAIT_UNTIL(condition)                                                                       \
    for (int waited = 0; !(condition); waited += 10) {                                              \
        ck_assert_msg(waited < TIMEOUT_MS, "never: %s\n%s", #condition, read_file("errors", NULL)); \
        usleep(10000);                                                                              \
    }

static pid_t server;
static pid_t window;
static const uint32_t *pixels;

/* The process ends with the test, even one that fails. */
static pid_t start(const char *command)
{
    const pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execlp("sh", "sh", "-c", command, NULL);
        _exit(127);
    }
    return child;
}

static int status_of(pid_t child)
{
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* Xvfb picks a free display, and keeps its screen in a file: an XWD header, then the pixels.
 * Keys do not repeat, however long a busy machine holds one down. */
static void start_display(void)
{
    write_file("errors", "");
    write_file("display", "");
    server = start("exec Xvfb -displayfd 3 -screen 0 800x600x24 -fbdir . -nocursor -noreset -nolisten tcp "
                   "-r -extension GLX 3>display 2>>errors");
    WAIT_UNTIL(strchr(read_file("display", NULL), '\n'))
    char name[16] = "";
    text_append(name, sizeof name, ":%ld", strtol(read_file("display", NULL), NULL, 10));
    setenv("DISPLAY", name, 1);
    unsetenv("WAYLAND_DISPLAY");
    setenv("SDL_VIDEODRIVER", "x11", 1);
    setenv("SDL_RENDER_DRIVER", "software", 1);
    setenv("SDL_FRAMEBUFFER_ACCELERATION", "0", 1);

    const int file = open("Xvfb_screen0", O_RDONLY | O_CLOEXEC);
    struct stat status;
    ck_assert_int_eq(fstat(file, &status), 0);
    const uint32_t *header = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_SHARED, file, 0);
    ck_assert_ptr_ne(header, MAP_FAILED);
    close(file);
    const size_t color_count = ntohl(header[19]);
    pixels = header + (ntohl(header[0]) + 12 * color_count) / sizeof *pixels;
}

static void stop_display(void)
{
    kill(server, SIGTERM);
    status_of(server);
}

static uint32_t pixel(int x, int y)
{
    return pixels[y * WIDTH + x] | 0xFF000000;
}

#define xdotool(...) assert_status(shell("xdotool " __VA_ARGS__), 0)

static void open_window(const char *arguments)
{
    char command[512] = "";
    text_append(command, sizeof command, "exec '%s/is31sim' view --size 800x600 --scale 1 %s >output 2>>errors",
                BUILD_DIR, arguments);
    window = start(command);
    WAIT_UNTIL(pixel(2, 2) == COLOR_PANEL || pixel(2, 2) == COLOR_STAGE)
    xdotool("search --name is31sim windowfocus --sync");
}

/* A purer red than that of the dot in a tooltip. */
static bool is_lit(int x, int y)
{
    return (pixel(x, y) >> 16 & 0xFF) > 0xA0 && (pixel(x, y) >> 8 & 0xFF) < 0x30;
}

/* The box around the bright red pixels of the stage. */
static struct area lit_area(void)
{
    struct point least = {WIDTH, HEIGHT};
    struct point most = {0, 0};
    for (int y = 40; y < HEIGHT - 100; y++) {
        for (int x = 0; x < WIDTH; x++) {
            if (is_lit(x, y)) {
                least = (struct point){x < least.x ? x : least.x, y < least.y ? y : least.y};
                most = (struct point){x > most.x ? x : most.x, y};
            }
        }
    }
    return most.y > 0 ? (struct area){least.x, least.y, most.x - least.x + 1, most.y - least.y + 1} : (struct area){0};
}

enum picture { DARK, FIRST_LED, SECOND_LED, BOTH_LEDS };

/* Twelve rows share about 470 pixels from y = 40 on. The two LEDs of TWO_LEDS are in the first and the third. */
static enum picture picture(void)
{
    const struct area lit = lit_area();
    return lit.height == 0 ? DARK : lit.height > 60 ? BOTH_LEDS : lit.y < 100 ? FIRST_LED : SECOND_LED;
}

static int count_color(struct area area, uint32_t color)
{
    int count = 0;
    for (int i = 0; i < area.width * area.height; i++) {
        count += pixel(area.x + i % area.width, area.y + i / area.width) == color;
    }
    return count;
}

static void quit(void)
{
    xdotool("key q");
    const int status = status_of(window);
    ck_assert_msg(status == 0, "status %d: %s", status, read_file("errors", NULL));
}

static void step_and_scrub(void)
{
    xdotool("key Prior");
    WAIT_UNTIL(picture() == FIRST_LED)
    xdotool("mousemove 100 %d mousedown 1", TIMELINE_Y);
    WAIT_UNTIL(picture() == DARK)
    xdotool("mousemove 700 %d mouseup 1", TIMELINE_Y);
    WAIT_UNTIL(picture() == BOTH_LEDS)
    /* The cycle that starts at 60.592 ms is five slots from the end. */
    xdotool("key End period period period period period");
    WAIT_UNTIL(picture() == FIRST_LED)
    xdotool("key period period");
    WAIT_UNTIL(picture() == SECOND_LED)
    xdotool("key 1");
    WAIT_UNTIL(picture() == BOTH_LEDS)
}

static void change_the_board(void)
{
    const struct area lit = lit_area();
    xdotool("key d");
    WAIT_UNTIL(picture() == DARK)
    xdotool("key d");
    WAIT_UNTIL(picture() == BOTH_LEDS)
    xdotool("mousemove %d %d click 3", lit.x + 10, lit.y + 10);
    WAIT_UNTIL(picture() == SECOND_LED)
    xdotool("key p");
    WAIT_UNTIL(picture() == DARK)
}

static void open_the_panels(void)
{
    const struct area side = {WIDTH - 400, 50, 400, 460};
    const struct area below = {100, 300, 200, 180};
    xdotool("mousemove 0 0 key f");
    WAIT_UNTIL(pixel(WIDTH - 3, 200) == COLOR_PANEL && count_color(side, COLOR_WARNING) > 20)
    xdotool("key l");
    WAIT_UNTIL(count_color(side, COLOR_CHOSEN) > 5000)
    xdotool("key s");
    WAIT_UNTIL(count_color(below, COLOR_WARNING) > 150) /* the line of SDB */
    xdotool("key Escape");
    WAIT_UNTIL(pixel(WIDTH - 3, 200) == COLOR_STAGE)
    xdotool("key question");
    WAIT_UNTIL(pixel(2, 2) != COLOR_PANEL && count_color(side, COLOR_PANEL) > 30000)
    xdotool("key Escape");
    WAIT_UNTIL(pixel(2, 2) == COLOR_PANEL)
}

START_TEST(a_replay_is_played_and_explored)
{
    start_display();
    write_file("run.trace", TWO_LEDS);
    open_window("run.trace");
    WAIT_UNTIL(picture() == BOTH_LEDS)
    step_and_scrub();
    change_the_board();
    open_the_panels();

    write_file("run.trace", RUNNING_CHIP "W 50 21 FF\n");
    WAIT_UNTIL(picture() == SECOND_LED)
    const struct area lit = lit_area();
    xdotool("key F12");
    WAIT_UNTIL(access("is31sim-1.png", F_OK) == 0)
    const uint32_t *png = (const uint32_t *)read_file("is31sim-1.png", NULL);
    ck_assert(memcmp(png, "\x89PNG", 4) == 0 && ntohl(png[4]) == WIDTH && ntohl(png[5]) == HEIGHT);

    xdotool("search --name is31sim windowsize 560 400");
    WAIT_UNTIL(pixel(2, 398) == COLOR_PANEL && lit_area().width > 0 && lit_area().width < lit.width * 3 / 4)
    quit();
    stop_display();
}
END_TEST

static int connect_to_window(void)
{
    WAIT_UNTIL(strstr(read_file("output", NULL), "listening on unix:"))
    const int client = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_un address = {AF_UNIX, "bus"};
    ck_assert_int_eq(connect(client, (const struct sockaddr *)&address, sizeof address), 0);
    return client;
}

/* Returns the reply to the last line. */
static const char *ask(int client, const char *lines)
{
    static char reply[256];
    ck_assert_int_eq(write(client, lines, strlen(lines)), (ssize_t)strlen(lines));
    for (; (lines = strchr(lines, '\n')); lines++) {
        memset(reply, 0, sizeof reply);
        for (char *at = reply; at < reply + sizeof reply - 1 && read(client, at, 1) == 1 && *at != '\n';) {
            at++;
        }
    }
    return reply;
}

START_TEST(a_live_driver_is_shown_and_feels_the_users_changes)
{
    start_display();
    open_window("--listen unix:bus --save live.trace --time virtual");
    const int client = connect_to_window();
    ck_assert_str_eq(ask(client, TWO_LEDS), "ok\n");
    WAIT_UNTIL(picture() == BOTH_LEDS)
    xdotool("key Prior");
    WAIT_UNTIL(picture() == FIRST_LED)
    xdotool("key d");
    WAIT_UNTIL(picture() == DARK)
    ck_assert_str_eq(ask(client, "expect lit 0\n"), "ok\n");
    close(client);

    kill(window, SIGINT);
    ck_assert_int_eq(status_of(window), 0);
    assert_contains(read_file("errors", NULL), "[page-locked]");
    assert_contains(read_file("live.trace", NULL), "@60ms pin SDB 0");
    stop_display();
}
END_TEST

static const struct refusal {
    const char *command;
    const char *message;
} refusals[] = {
    {"DISPLAY= WAYLAND_DISPLAY= SDL_VIDEODRIVER= is31sim view run.trace", "use `is31sim frame INPUT`"},
    {"is31sim view absent.trace", "absent.trace: "},
    {"is31sim view bad.trace", "bad.trace:2: "},
    {"is31sim view run.trace --listen unix:bus", "not both"},
    {"is31sim view run.trace --save copy.trace", "--save needs --listen"},
    {"is31sim view run.trace --speed 1/0", "--speed: '1/0'"},
    {"is31sim view absent.trace --speed 2x", "absent.trace: "},
    {"is31sim view run.trace --size 800", "--size: '800'"},
    {"is31sim view run.trace --font ./run.trace", "--font: ./run.trace"},
};

START_TEST(a_click_on_a_key_reaches_the_live_driver)
{
    start_display();
    write_file("key.json", "{\"version\": 2, \"chips\": [{\"type\": \"3737\"}], \"color\": \"red\","
                           "\"leds\": [{\"led\": \"SW1.CS1\", \"shape\": \"key\", \"width\": 2}]}");
    open_window("--listen unix:bus --board key.json --time virtual");
    const int client = connect_to_window();
    ask(client, RUNNING_CHIP "W 50 00 FF\nwait 5ms\n");
    WAIT_UNTIL(lit_area().width > 0)
    const struct area key = lit_area();
    assert_status(shell("xdotool mousemove %d %d mousedown 1", key.x + key.width / 2, key.y + key.height / 2), 0);
    WAIT_UNTIL(strstr(ask(client, "get key\n"), "ok down 0 "))
    ck_assert_str_eq(ask(client, "get key\n"), "ok\n");
    xdotool("mouseup 1");
    WAIT_UNTIL(strstr(ask(client, "get key\n"), "ok up 0 "))
    close(client);
    quit();
}
END_TEST

/* libdecor draws the title bar there, and shares fontconfig with us. The title is set after the first frame. */
START_TEST(the_window_opens_on_wayland)
{
    start_display(); /* a headless Weston has no seat, and SDL 2.26 crashes without one */
    write_file("run.trace", TWO_LEDS);
    const pid_t weston = start("XDG_RUNTIME_DIR=$PWD exec weston --backend=x11-backend.so --use-pixman --socket=way "
                               "--no-config --idle-time=0 >weston.log 2>&1");
    WAIT_UNTIL(access("way", F_OK) == 0)
    window = start("XDG_RUNTIME_DIR=$PWD WAYLAND_DISPLAY=way DISPLAY= SDL_VIDEODRIVER= WAYLAND_DEBUG=client "
                   "ASAN_OPTIONS=detect_leaks=0 exec \"" BUILD_DIR "/is31sim\" view run.trace 2>>errors");
    WAIT_UNTIL(strstr(read_file("errors", NULL), "set_title(\"run.trace") || waitpid(window, NULL, WNOHANG) != 0)
    ck_assert_msg(kill(window, SIGTERM) == 0, "it ended by itself: %s", shell("tail -3 errors").out);
    ck_assert_int_ne(status_of(window), 128 + SIGABRT);
    kill(weston, SIGTERM);
    status_of(weston);
    kill(server, SIGTERM);
    status_of(server);
}
END_TEST

START_TEST(refuses)
{
    write_file("run.trace", TWO_LEDS);
    write_file("bad.trace", "chip is31fl3737\nW 50 GG\n");
    const struct outcome outcome = shell("export SDL_VIDEODRIVER=dummy; %s", refusals[_i].command);
    assert_contains(assert_status(outcome, 2).err, refusals[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    /* Or SDL would talk to the desktop that runs the tests; and where there is none, libdbus leaks. */
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    use_scratch_folder(tests);
    ADD_TESTS(tests, a_click_on_a_key_reaches_the_live_driver, the_window_opens_on_wayland,
              a_replay_is_played_and_explored, a_live_driver_is_shown_and_feels_the_users_changes);
    ADD_ROWS(tests, refuses, refusals);
}
