# 3 "/keyboards/a\303.c" 1
enum {A}; int a_matrix_led_index(int i) { return '}'; }
t g_is31fl_leds[2] = {{0, A}, [1] = {0, "\""}};
t g_led_config = {{{0}}, {{1, 2}}, .flags = {4}};
