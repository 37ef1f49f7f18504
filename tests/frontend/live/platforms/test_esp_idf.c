/* ESP-IDF's two I2C drivers, its pins and its tasks. */
#include "tests/frontend/live/platforms/fixture.h"

#include "driver/i2c.h"
#include "driver/i2c_master.h"
#include "esp_check.h"
#include "esp_timer.h"

#define TICKS 10

static const uint8_t unlock[] = {0xFE, 0xC5};
static const i2c_config_t link_config = {
    .mode = I2C_MODE_MASTER, .sda_io_num = 21, .scl_io_num = 22, .master.clk_speed = 100000};
static const i2c_master_bus_config_t bus_config = {.i2c_port = I2C_NUM_1, .sda_io_num = 21, .scl_io_num = 22};

static void install(void)
{
    ck_assert_int_eq(i2c_param_config(I2C_NUM_0, &link_config), ESP_OK);
    ck_assert_int_eq(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_OK);
}

static i2c_cmd_handle_t start_link(uint8_t address_byte, bool checks_ack)
{
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write_byte(link, address_byte, checks_ack);
    return link;
}

static esp_err_t stop_and_run(i2c_cmd_handle_t link)
{
    i2c_master_stop(link);
    const esp_err_t code = i2c_master_cmd_begin(I2C_NUM_0, link, TICKS);
    i2c_cmd_link_delete(link);
    return code;
}

START_TEST(a_link_reads_its_buffers_when_it_is_run)
{
    uint8_t bytes[] = {0xFE, 0x00};
    uint8_t value = 0;
    install();
    i2c_cmd_handle_t link = start_link(0xA0, true);
    i2c_master_write(link, bytes, 2, true);
    i2c_master_start(link);
    i2c_master_write(link, (const uint8_t[]){0xA0, 0xFE}, 2, true);
    i2c_master_start(link);
    i2c_master_write_byte(link, 0xA0 | I2C_MASTER_READ, true);
    i2c_master_read_byte(link, &value, I2C_MASTER_NACK);
    ck_assert_int_eq(is31sim_now(sim), 0);
    bytes[1] = 0xC5;
    ck_assert_int_eq(stop_and_run(link), ESP_OK);
    ck_assert_int_eq(is31sim_now(sim), (4 + 7 * 9) * 10000);
    ck_assert_uint_eq(value, 0xC5);
    assert_contains(saved_trace(), "W 50 FE C5 W 50 FE R 50 C5\n");
}
END_TEST

START_TEST(a_nack_fails_a_link_only_if_it_is_checked)
{
    install();
    ck_assert_int_eq(stop_and_run(start_link(0xA2, true)), ESP_FAIL);
    i2c_cmd_handle_t link = start_link(0xA2, false);
    i2c_master_write(link, unlock, 2, false);
    ck_assert_int_eq(stop_and_run(link), ESP_OK);
    ck_assert_int_eq(is31sim_now(sim), (11 + 29) * 10000);
}
END_TEST

START_TEST(a_chip_stops_sending_at_the_masters_nack)
{
    uint8_t values[2] = {0};
    install();
    i2c_master_write_to_device(I2C_NUM_0, 0x50, unlock, 2, TICKS);
    i2c_master_write_to_device(I2C_NUM_0, 0x50, unlock, 1, TICKS);
    i2c_cmd_handle_t link = start_link(0xA1, true);
    i2c_master_read(link, values, 2, I2C_MASTER_NACK);
    ck_assert_int_eq(stop_and_run(link), ESP_OK);
    ck_assert_mem_eq(values, "\xC5\xFF", 2);
}
END_TEST

START_TEST(a_link_needs_its_driver_its_stop_and_room)
{
    ck_assert_int_eq(stop_and_run(start_link(0xA0, true)), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(i2c_param_config(I2C_NUM_MAX, &link_config), ESP_ERR_INVALID_ARG);
    install();
    ck_assert_int_eq(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_FAIL);

    i2c_cmd_handle_t link = start_link(0xA1, true);
    ck_assert_int_eq(i2c_master_cmd_begin(I2C_NUM_0, link, TICKS), ESP_ERR_TIMEOUT);
    i2c_master_write(link, unlock, 2, true);
    ck_assert_int_eq(stop_and_run(link), ESP_ERR_TIMEOUT);

    const uint8_t room[40] = {0};
    link = i2c_cmd_link_create_static(room, sizeof room);
    ck_assert_int_eq(i2c_master_start(link), ESP_OK);
    ck_assert_int_eq(i2c_master_stop(link), ESP_ERR_NO_MEM);
    i2c_cmd_link_delete_static(link);
    assert_warnings(5);
    assert_lacks(saved_trace(), "W 50");
}
END_TEST

/* 121 bytes at 100 kHz take 10.9 ms. */
START_TEST(a_links_timeout_counts_ticks_of_ten_milliseconds)
{
    uint8_t bytes[120] = {0};
    install();
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x50, unlock, 2, pdMS_TO_TICKS(9)), ESP_ERR_TIMEOUT);
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x50, bytes, sizeof bytes, 1), ESP_ERR_TIMEOUT);
    ck_assert_int_eq(esp_timer_get_time() / 1000, 10);
    ck_assert_int_eq(i2c_master_write_read_device(I2C_NUM_0, 0x50, bytes, sizeof bytes, bytes, 1, 2), ESP_OK);
    ck_assert_int_eq(i2c_master_read_from_device(I2C_NUM_0, 0x51, bytes, 1, portMAX_DELAY), ESP_FAIL);
}
END_TEST

START_TEST(each_device_has_its_speed_and_a_probe_has_100_khz)
{
    i2c_master_bus_handle_t bus = NULL;
    i2c_master_dev_handle_t chip = NULL;
    uint8_t value = 0;
    ck_assert_int_eq(i2c_new_master_bus(&bus_config, &bus), ESP_OK);
    i2c_master_bus_add_device(bus, &(i2c_device_config_t){.device_address = 0x50, .scl_speed_hz = 1000000}, &chip);
    ck_assert_int_eq(i2c_master_probe(bus, 0x51, -1), ESP_ERR_NOT_FOUND);
    ck_assert_int_eq(i2c_master_transmit(chip, unlock, 2, -1), ESP_OK);
    ck_assert_int_eq(is31sim_now(sim), 11 * 10000 + 29 * 1000);
    ck_assert_int_eq(i2c_master_transmit_receive(chip, unlock, 1, &value, 1, 100), ESP_OK);
    ck_assert_uint_eq(value, 0xC5);

    assert_ok(is31sim_inject_nacks(sim, "transfer=1"));
    ck_assert_str_eq(esp_err_to_name(i2c_master_receive(chip, &value, 1, 100)), "ESP_ERR_INVALID_RESPONSE");
    ck_assert_int_eq(i2c_master_transmit(chip, unlock, 0, 100), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(i2c_new_master_bus(&bus_config, &bus), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(i2c_del_master_bus(bus), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(i2c_master_bus_rm_device(chip), ESP_OK);
    ck_assert_int_eq(i2c_master_bus_add_device(bus, &(i2c_device_config_t){.device_address = 0x50}, &chip),
                     ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(i2c_del_master_bus(bus), ESP_OK);
}
END_TEST

START_TEST(the_two_drivers_do_not_mix)
{
    i2c_master_bus_handle_t bus = NULL;
    install();
    i2c_new_master_bus(&bus_config, &bus);
    assert_warnings(1);
}
END_TEST

START_TEST(a_pin_that_is_only_an_output_reads_low)
{
    assert_ok(is31sim_platform_wire("GPIO32=SDB"));
    ck_assert_int_eq(gpio_config(&(gpio_config_t){.pin_bit_mask = 1ULL << 32, .mode = GPIO_MODE_OUTPUT}), ESP_OK);
    gpio_set_level(GPIO_NUM_32, 1);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    ck_assert_int_eq(gpio_get_level(GPIO_NUM_32), 0);
    gpio_set_direction(GPIO_NUM_32, GPIO_MODE_INPUT_OUTPUT);
    ck_assert_int_eq(gpio_get_level(GPIO_NUM_32), 1);
    ck_assert_int_eq(gpio_set_level(GPIO_NUM_NC, 1), ESP_ERR_INVALID_ARG);
}
END_TEST

static void give(void *semaphore)
{
    xSemaphoreGiveFromISR(semaphore, NULL);
}

START_TEST(a_pins_handler_wakes_a_task)
{
    SemaphoreHandle_t done = xSemaphoreCreateBinary();
    gpio_config(&(gpio_config_t){.pin_bit_mask = 1 << 4, .mode = GPIO_MODE_INPUT, .intr_type = GPIO_INTR_NEGEDGE});
    gpio_isr_handler_add(GPIO_NUM_4, give, done);
    start_detection("4=INTB");
    ck_assert_int_eq(xSemaphoreTake(done, 0), pdFALSE);
    ck_assert_int_eq(xSemaphoreTake(done, TICKS), pdTRUE);
    ck_assert_int_eq(gpio_get_level(GPIO_NUM_4), 0);
    ck_assert_int_eq(xSemaphoreTake(done, TICKS), pdFALSE);
    vSemaphoreDelete(done);
}
END_TEST

START_TEST(a_queue_keeps_its_order_and_its_limit)
{
    QueueHandle_t queue = xQueueCreate(2, sizeof(int));
    for (int item = 1; item <= 3; item++) {
        ck_assert_int_eq(xQueueSend(queue, &item, 1), item <= 2);
    }
    ck_assert_uint_eq(xTaskGetTickCount(), 1);
    for (int expected = 1; expected <= 2; expected++) {
        int item = 0;
        ck_assert_int_eq(xQueueReceive(queue, &item, 0), pdTRUE);
        ck_assert_int_eq(item, expected);
    }
    ck_assert_uint_eq(uxQueueMessagesWaiting(queue), 0);
    vQueueDelete(queue);
}
END_TEST

static char turns[64];

static void take_three_turns(void *period)
{
    for (int i = 0; i < 3; i++) {
        text_append(turns, sizeof turns, "%u@%u ", *(TickType_t *)period, xTaskGetTickCount());
        vTaskDelay(*(TickType_t *)period);
    }
    vTaskDelete(NULL);
}

START_TEST(tasks_take_turns_as_their_delays_end)
{
    TickType_t periods[] = {2, 3};
    TaskHandle_t second = NULL;
    turns[0] = '\0';
    ck_assert_int_eq(xTaskCreate(take_three_turns, "first", 2048, &periods[0], 5, NULL), pdPASS);
    xTaskCreatePinnedToCore(take_three_turns, "second", 2048, &periods[1], 5, &second, 0);
    TickType_t wake = 0;
    vTaskDelayUntil(&wake, 5);
    vTaskDelete(second);
    vTaskDelay(5);
    ck_assert_str_eq(turns, "2@0 3@0 2@2 3@3 2@4 ");
    ck_assert_int_eq(is31sim_now(sim), 100000000);
    assert_warnings(0);
}
END_TEST

static esp_err_t pass_on(esp_err_t first, esp_err_t second)
{
    esp_err_t ret = ESP_OK;
    ESP_RETURN_ON_ERROR(first, "test", "first: %d", first);
    ESP_GOTO_ON_ERROR(second, leave, "test", "second");
    ret = ESP_ERR_NO_MEM;
leave:
    return ret;
}

START_TEST(the_check_macros_leave_with_the_code)
{
    ck_assert_int_eq(pass_on(ESP_FAIL, ESP_ERR_TIMEOUT), ESP_FAIL);
    ck_assert_int_eq(pass_on(ESP_OK, ESP_ERR_TIMEOUT), ESP_ERR_TIMEOUT);
    ck_assert_int_eq(pass_on(ESP_OK, ESP_OK), ESP_ERR_NO_MEM);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, NULL);
    add_timeout_test(tests);
    ADD_TESTS(tests, a_link_reads_its_buffers_when_it_is_run, a_nack_fails_a_link_only_if_it_is_checked,
              a_chip_stops_sending_at_the_masters_nack, a_link_needs_its_driver_its_stop_and_room,
              a_links_timeout_counts_ticks_of_ten_milliseconds, each_device_has_its_speed_and_a_probe_has_100_khz,
              the_two_drivers_do_not_mix, a_pin_that_is_only_an_output_reads_low, a_pins_handler_wakes_a_task,
              tasks_take_turns_as_their_delays_end, the_check_macros_leave_with_the_code,
              a_queue_keeps_its_order_and_its_limit);
}
