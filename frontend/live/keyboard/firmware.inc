/* The main program of a keyboard's lighting on the host. `is31sim qmk` compiles it with the keyboard's own files,
 * after a few lines that define DRIVER, DRIVER_TABLE, DRIVER_CHANNELS and the HOST_ copies of the driver's settings.
 *
 *     firmware describe                            prints the tables as JSON
 *     firmware check HERTZ left|right LED...       lights each colour of those LEDs in turn, with a mark after each
 *     firmware play HERTZ left|right MODE KEY...   runs an effect. A KEY is ROW,COLUMN or -, for each LED of the board
 */
#include "quantum.h"

#include DRIVER_HEADER
#include "i2c_master.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SCAN_US 500     /* Assumed: the time from one pass of QMK's main loop to the next */
#define SHOW_MS 3       /* long enough for a picture to count as settled */
#define HANG_SECONDS 60 /* of real time, for one step of the check */

#define WEAK __attribute__((weak))
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#ifdef RGB_MATRIX_ENABLE
#define MATRIX(name) rgb_matrix_##name
#define MATRIX_MACRO(name) RGB_MATRIX_##name
#define COLOR_COUNT 3
#define RGB_MATRIX_EFFECT(name, ...) #name,
static const char *const effects[] = {
#include "rgb_matrix_effects.inc"
#ifdef RGB_MATRIX_CUSTOM_KB
#include "rgb_matrix_kb.inc"
#endif
};
#ifdef RGB_MATRIX_SPLIT
#define HOST_SPLIT RGB_MATRIX_SPLIT
#endif
#else
#define MATRIX(name) led_matrix_##name
#define MATRIX_MACRO(name) LED_MATRIX_##name
#define COLOR_COUNT 1
#define LED_MATRIX_EFFECT(name, ...) #name,
static const char *const effects[] = {
#include "led_matrix_effects.inc"
#ifdef LED_MATRIX_CUSTOM_KB
#include "led_matrix_kb.inc"
#endif
};
#ifdef LED_MATRIX_SPLIT
#define HOST_SPLIT LED_MATRIX_SPLIT
#endif
#endif

#define LED_COUNT MATRIX_MACRO(LED_COUNT)

static bool host_is_left = true;
unsigned host_hertz; /* IS31SIM_QMK_I2C_HZ */

/* ---- The rest of QMK: a keyboard at rest, with an empty EEPROM ---- */

/* Under a name of its own in C, since the parameters differ from one version of QMK to the next. */
#define DOES_NOTHING(name) \
    WEAK void host_##name(void) __asm__(#name); \
    void host_##name(void) {}

DOES_NOTHING(eeconfig_read_rgb_matrix)
DOES_NOTHING(eeconfig_update_rgb_matrix)
DOES_NOTHING(eeconfig_read_led_matrix)
DOES_NOTHING(eeconfig_update_led_matrix)
DOES_NOTHING(eeprom_read_block)
DOES_NOTHING(eeprom_update_block)
DOES_NOTHING(ws2812_init)
DOES_NOTHING(ws2812_set_color)
DOES_NOTHING(ws2812_set_color_all)
DOES_NOTHING(ws2812_flush)

WEAK layer_state_t layer_state;
WEAK layer_state_t default_layer_state;
WEAK bool is_keyboard_master(void)
{
    return true;
}
WEAK led_t host_keyboard_led_state(void)
{
    return (led_t){0};
}
WEAK uint32_t last_input_activity_elapsed(void)
{
    return 0;
}
WEAK uint8_t get_current_wpm(void)
{
    return 0;
}
WEAK uint8_t get_mods(void)
{
    return 0;
}
WEAK bool layer_state_cmp(layer_state_t state, uint8_t layer)
{
    return state ? state >> layer & 1 : layer == 0;
}
WEAK bool layer_state_is(uint8_t layer)
{
    return layer_state_cmp(layer_state, layer);
}

/* Older trees lack it. */
WEAK int MATRIX(led_index)(int index)
{
    return index;
}

bool is_keyboard_left(void)
{
    return host_is_left;
}

/* The stock driver stands in where a keyboard's own had to be left out. */
#ifdef RGB_MATRIX_ENABLE
WEAK const rgb_matrix_driver_t rgb_matrix_driver = {.init = DRIVER(init_drivers),
                                                    .flush = DRIVER(flush),
                                                    .set_color = DRIVER(set_color),
                                                    .set_color_all = DRIVER(set_color_all)};
#else
WEAK const led_matrix_driver_t led_matrix_driver = {.init = DRIVER(init_drivers),
                                                    .flush = DRIVER(flush),
                                                    .set_value = DRIVER(set_value),
                                                    .set_value_all = DRIVER(set_value_all)};
#endif

/* ---- describe ---- */

#define PRINT_SETTING(name) printf("\"" #name "\": %ld,\n", (long)(name))

static void describe_settings(void)
{
    printf("\"addresses\": [%d", HOST_I2C_ADDRESS_1);
#ifdef HOST_I2C_ADDRESS_2
    printf(", %d", HOST_I2C_ADDRESS_2);
#endif
#ifdef HOST_I2C_ADDRESS_3
    printf(", %d", HOST_I2C_ADDRESS_3);
#endif
#ifdef HOST_I2C_ADDRESS_4
    printf(", %d", HOST_I2C_ADDRESS_4);
#endif
    printf("],\n\"default_mode\": %d,\n", MATRIX_MACRO(DEFAULT_MODE));
#ifdef HOST_PWM_FREQUENCY
    PRINT_SETTING(HOST_PWM_FREQUENCY);
#endif
#ifdef HOST_ADDED_EFFECT
    PRINT_SETTING(HOST_ADDED_EFFECT);
#endif
#ifdef F_SCL
    PRINT_SETTING(F_SCL);
#endif
#ifdef I2C1_CLOCK_SPEED
    PRINT_SETTING(I2C1_CLOCK_SPEED);
#endif
#ifdef I2C1_TIMINGR_PRESC
    PRINT_SETTING(I2C1_TIMINGR_PRESC);
#endif
#ifdef I2C1_TIMINGR_SCLH
    PRINT_SETTING(I2C1_TIMINGR_SCLH);
#endif
#ifdef I2C1_TIMINGR_SCLL
    PRINT_SETTING(I2C1_TIMINGR_SCLL);
#endif
}

static void describe_tables(void)
{
#ifdef HOST_SPLIT
    const int left_count = (const int[2])HOST_SPLIT[0];
    printf("\"left_count\": %d,\n", left_count);
#else
    const int left_count = LED_COUNT;
#endif
    printf("\"table\": [");
    for (size_t i = 0; i < LENGTH(DRIVER_TABLE); i++) {
#ifdef RGB_MATRIX_ENABLE
        printf("%s[%d, %d, %d, %d]", i ? ", " : "", DRIVER_TABLE[i].driver, DRIVER_TABLE[i].r, DRIVER_TABLE[i].g,
               DRIVER_TABLE[i].b);
#else
        printf("%s[%d, %d]", i ? ", " : "", DRIVER_TABLE[i].driver, DRIVER_TABLE[i].v);
#endif
    }
    printf("],\n\"leds\": [");
    for (int i = 0; i < LED_COUNT; i++) {
        host_is_left = i < left_count;
        printf("%s[%d, %d, %d, %d]", i ? ", " : "", g_led_config.point[i].x, g_led_config.point[i].y,
               g_led_config.flags[i], MATRIX(led_index)(i));
    }
    printf("],\n\"key_leds\": [");
    for (int row = 0; row < MATRIX_ROWS; row++) {
        for (int column = 0; column < MATRIX_COLS; column++) {
            printf("%s%d", column ? ", " : row ? "], [" : "[", g_led_config.matrix_co[row][column]);
        }
    }
    printf("]],\n");
}

static void describe(void)
{
    static const int channels[] = {DRIVER_CHANNELS};
    printf("{\n");
    describe_settings();
    describe_tables();
    printf("\"channels\": [");
    for (size_t i = 0; i < LENGTH(channels); i++) {
        printf("%s%d", i ? ", " : "", channels[i]);
    }
    printf("],\n\"effects\": [");
    for (size_t i = 0; i < LENGTH(effects); i++) {
        printf("%s\"%s\"", i ? ", " : "", effects[i]);
    }
    printf("]\n}\n");
}

/* ---- check and play ---- */

static void require(enum is31sim_status status)
{
    if (status == IS31SIM_ERROR) {
        fprintf(stderr, "is31sim: %s\n", is31sim_error(is31sim_platform_sim()));
        exit(2);
    }
}

static void start(void)
{
    is31sim_platform_set_i2c_clock(host_hertz);
#ifdef HOST_SDB_PIN
    char wiring[32];
    snprintf(wiring, sizeof wiring, "%u=SDB", (unsigned)(HOST_SDB_PIN));
    if ((HOST_SDB_PIN) != NO_PIN) {
        require(is31sim_platform_wire(wiring));
    }
#endif
    MATRIX(init)();
}

static void mark(const char *name)
{
    char line[64];
    snprintf(line, sizeof line, "mark %s", name);
    require(is31sim_play(is31sim_platform_sim(), line));
}

static void set_led(int led, unsigned colors)
{
#ifdef RGB_MATRIX_ENABLE
    rgb_matrix_set_color(led, colors & 1 ? 255 : 0, colors & 2 ? 255 : 0, colors & 4 ? 255 : 0);
#else
    led_matrix_set_value(led, colors ? 255 : 0);
#endif
}

static void check(char **leds)
{
    static const char *const colors[] = {COLOR_COUNT == 3 ? " red" : "", " green", " blue"};
    alarm(HANG_SECONDS);
    start();
    for (char **led = leds; *led; led++) {
        for (int color = 0; color < COLOR_COUNT; color++) {
            char name[32];
            alarm(HANG_SECONDS);
            set_led(atoi(*led), 1U << color);
            MATRIX(update_pwm_buffers)();
            snprintf(name, sizeof name, "LED %s%s", *led, colors[color]);
            mark(name);
            wait_ms(SHOW_MS);
        }
        set_led(atoi(*led), 0);
    }
    for (char **led = leds; *led; led++) {
        set_led(atoi(*led), 7);
    }
    mark("flush");
    MATRIX(update_pwm_buffers)();
    mark("all");
}

static void play(int mode, char **keys, size_t key_count)
{
    start();
    MATRIX(enable_noeeprom)();
    MATRIX(mode_noeeprom)(mode);
    const bool has_window = key_count > 0;
    for (;;) {
        struct is31sim_key key;
        int row, column;
        while (has_window && is31sim_next_key(is31sim_platform_sim(), &key)) {
            if (key.led < key_count && sscanf(keys[key.led], "%d,%d", &row, &column) == 2) {
                MATRIX(handle_key_event)(row, column, key.is_down);
            }
        }
        MATRIX(task)();
        wait_us(SCAN_US);
    }
}

int main(int count, char **words)
{
    if (count < 4) {
        alarm(HANG_SECONDS);
        describe();
        return 0;
    }
    host_hertz = strtoul(words[2], NULL, 10);
    host_is_left = strcmp(words[3], "left") == 0;
    if (strcmp(words[1], "check") == 0) {
        check(words + 4);
    } else {
        play(atoi(words[4]), words + 5, count - 5);
    }
    return 0;
}
