/* The STM32 HAL, in a family with the second version of the I2C controller. */
#include "tests/frontend/live/platforms/fixture.h"

#define IS31SIM_STM32_I2C_CLOCK 16000000

#include "gpio.h"
#include "i2c.h"
#include "stm32l4xx_hal.h"

/* A letter for each callback so far. HAL_I2C_MasterRxCpltCallback is left to its default. */
static volatile size_t event_count;
static char events[8];
static int64_t event_time;
static uint8_t *chained;

static void note(char event)
{
    event_time = is31sim_now(sim);
    events[event_count] = event;
    event_count++;
}

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *handle)
{
    note('T');
    if (chained) {
        ck_assert_int_eq(HAL_I2C_Mem_Read_IT(handle, 0xA0, 0xFE, I2C_MEMADD_SIZE_8BIT, chained, 1), HAL_OK);
    }
}

void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *handle)
{
    note(handle->State == HAL_I2C_STATE_READY ? 'W' : '?');
}

void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *handle)
{
    note(handle == &hi2c2 ? 'R' : '?');
}

void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle)
{
    note(HAL_I2C_GetError(handle) == HAL_I2C_ERROR_AF ? 'E' : '?');
}

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    note(pin == GPIO_PIN_9 ? 'P' : '?');
    HAL_Delay(1);
}

static uint8_t unlock[] = {0xFE, 0xC5};

static void reset(void)
{
    event_count = 0;
    memset(events, 0, sizeof events);
    chained = NULL;
    hi2c2 = (I2C_HandleTypeDef){0};
    MX_I2C2_Init();
}

START_TEST(blocking_calls_take_an_eight_bit_address_whatever_its_last_bit)
{
    uint8_t value = 0;
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA1, unlock, 2, HAL_MAX_DELAY), HAL_OK);
    ck_assert_int_eq(is31sim_now(sim), 29 * 10000);
    ck_assert_int_eq(HAL_I2C_Mem_Read(&hi2c2, 0xA0, 0xFE, I2C_MEMADD_SIZE_8BIT, &value, 1, 10), HAL_OK);
    ck_assert_uint_eq(value, 0xC5);
    ck_assert_int_eq(HAL_I2C_Master_Receive(&hi2c2, 0x50, &value, 1, 10), HAL_ERROR);
    ck_assert_uint_eq(HAL_I2C_GetError(&hi2c2), HAL_I2C_ERROR_AF);
    ck_assert_int_eq(HAL_I2C_Mem_Write(&hi2c2, 0xA0, 0x0102, I2C_MEMADD_SIZE_16BIT, &value, 1, 10), HAL_OK);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50 FE R 50 C5\nR 28 NACK\nW 50 01 02 C5\n");
    ck_assert_str_eq(events, "");
}
END_TEST

START_TEST(a_device_is_probed_as_often_as_asked)
{
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&hi2c2, 0xA2, 2, 10), HAL_ERROR);
    ck_assert_uint_eq(HAL_I2C_GetError(&hi2c2), HAL_I2C_ERROR_TIMEOUT);
    assert_ok(is31sim_inject_nacks(sim, "transfer=1"));
    ck_assert_int_eq(HAL_I2C_IsDeviceReady(&hi2c2, 0xA0, 3, 10), HAL_OK);
    assert_contains(saved_trace(), "W 51 NACK\nW 51 NACK\nW 50 NACK\nW 50\n");
}
END_TEST

/* A timeout of 1 lasts until the second tick. 21 bytes at 100 kHz take 1.91 ms. */
START_TEST(timeouts_and_delays_count_ticks)
{
    uint8_t zeros[20] = {0};
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA0, zeros, sizeof zeros, 1), HAL_OK);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA0, zeros, sizeof zeros, 1), HAL_ERROR);
    ck_assert_uint_eq(hi2c2.ErrorCode, HAL_I2C_ERROR_TIMEOUT);
    ck_assert_uint_eq(HAL_GetTick(), 3);
    HAL_Delay(10);
    ck_assert_int_eq(is31sim_now(sim), 14000000);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA0, unlock, 2, 0), HAL_ERROR);
}
END_TEST

START_TEST(what_the_hal_refuses_is_not_sent)
{
    ck_assert_int_eq(HAL_I2C_Mem_Write(&hi2c2, 0xA0, 0xFE, I2C_MEMADD_SIZE_8BIT, unlock, 0, 10), HAL_ERROR);
    ck_assert_uint_eq(hi2c2.ErrorCode, HAL_I2C_ERROR_INVALID_PARAM);
    hi2c2.hdmatx = NULL;
    ck_assert_int_eq(HAL_I2C_Master_Transmit_DMA(&hi2c2, 0xA0, unlock, 2), HAL_ERROR);
    ck_assert_uint_eq(hi2c2.ErrorCode, HAL_I2C_ERROR_DMA_PARAM);
    HAL_I2C_DeInit(&hi2c2);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA0, unlock, 2, 10), HAL_BUSY);
    assert_warnings(3);
    assert_lacks(saved_trace(), "W 50");
}
END_TEST

/* Each Timing at 16 MHz, and the bit time in nanoseconds. The last is 2 x (200 + 200) cycles, and no standard speed. */
static const uint32_t timings[][2] = {{0x00303D5B, 10000}, {0x0010061A, 2500}, {0x00000407, 1000}, {0x1000C7C7, 50000}};

START_TEST(timing_gives_the_speed)
{
    hi2c2.Init.Timing = timings[_i][0];
    HAL_I2C_Init(&hi2c2);
    HAL_I2C_IsDeviceReady(&hi2c2, 0xA0, 1, 10);
    ck_assert_int_eq(is31sim_now(sim), 11 * timings[_i][1]);
}
END_TEST

START_TEST(a_background_transfer_is_busy_until_its_time_has_passed)
{
    ck_assert_int_eq(HAL_I2C_Master_Transmit_IT(&hi2c2, 0xA0, unlock, 2), HAL_OK);
    ck_assert_int_eq(HAL_I2C_Master_Transmit_DMA(&hi2c2, 0xA0, unlock, 2), HAL_BUSY);
    ck_assert_int_eq(HAL_I2C_Master_Transmit(&hi2c2, 0xA0, unlock, 2, 10), HAL_BUSY);
    int polls = 2;
    while (HAL_I2C_GetState(&hi2c2) == HAL_I2C_STATE_BUSY_TX) {
        ck_assert_str_eq(events, "");
        polls++;
    }
    ck_assert_int_eq(polls, 289);
    ck_assert_str_eq(events, "T");
    ck_assert_int_eq(event_time, 29 * 10000);
}
END_TEST

/* After 1 ms at 100 kHz, the address, the register and nine values have gone. */
START_TEST(dma_takes_each_byte_when_its_turn_comes)
{
    uint8_t values[32];
    memset(values, 0x80, sizeof values);
    start_chip();
    HAL_Delay(0);
    const int64_t start = is31sim_now(sim);
    ck_assert_int_eq(HAL_I2C_Mem_Write_DMA(&hi2c2, 0xA0, 0x00, I2C_MEMADD_SIZE_8BIT, values, sizeof values), HAL_OK);
    HAL_Delay(0);
    memset(values, 0, sizeof values);
    HAL_Delay(10);
    ck_assert_str_eq(events, "W");
    ck_assert_int_eq(event_time - start, (2 + 34 * 9) * 10000);
    ck_assert_int_eq(is31sim_now(sim) - start, 12000000);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS7"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS8"), 0);
}
END_TEST

START_TEST(a_callback_may_start_the_next_transfer_and_end_a_spin)
{
    uint8_t value = 0;
    chained = &value;
    HAL_I2C_Master_Transmit_DMA(&hi2c2, 0xA0, unlock, 2);
    while (event_count < 2) {
    }
    ck_assert_str_eq(events, "TR");
    ck_assert_int_eq(event_time, (29 + 39) * 10000);
    ck_assert_uint_eq(value, 0xC5);
    HAL_I2C_Master_Receive_IT(&hi2c2, 0xA0, &value, 1);
    while (hi2c2.State != HAL_I2C_STATE_READY) {
    }
    ck_assert_int_eq(is31sim_now(sim), (29 + 39 + 20) * 10000);
}
END_TEST

START_TEST(a_nack_in_the_background_calls_the_error_callback_once_interrupts_are_on)
{
    __disable_irq();
    ck_assert_int_eq(HAL_I2C_Master_Transmit_IT(&hi2c2, 0xA2, unlock, 2), HAL_OK);
    is31sim_platform_wait(IS31SIM_MS);
    ck_assert_str_eq(events, "");
    __enable_irq();
    ck_assert_str_eq(events, "E");
}
END_TEST

START_TEST(pins_have_ports_and_drive_only_as_outputs)
{
    assert_ok(is31sim_platform_wire("PC13=SDB"));
    HAL_GPIO_WritePin(GPIOC, GPIO_PIN_1 | GPIO_PIN_13, GPIO_PIN_SET);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    MX_GPIO_Init();
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_13), GPIO_PIN_RESET);
    HAL_GPIO_TogglePin(GPIOC, GPIO_PIN_13);
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_13), GPIO_PIN_RESET);
}
END_TEST

START_TEST(intb_calls_the_pin_callback_where_a_delay_is_a_mistake)
{
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_9, .Mode = GPIO_MODE_IT_FALLING});
    start_detection("PB9=INTB");
    HAL_Delay(10);
    ck_assert_str_eq(events, "P");
    assert_warnings(1);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, reset);
    add_timeout_test(tests);
    ADD_TESTS(tests, blocking_calls_take_an_eight_bit_address_whatever_its_last_bit,
              a_device_is_probed_as_often_as_asked, timeouts_and_delays_count_ticks, what_the_hal_refuses_is_not_sent,
              a_background_transfer_is_busy_until_its_time_has_passed, dma_takes_each_byte_when_its_turn_comes,
              a_callback_may_start_the_next_transfer_and_end_a_spin,
              a_nack_in_the_background_calls_the_error_callback_once_interrupts_are_on,
              pins_have_ports_and_drive_only_as_outputs, intb_calls_the_pin_callback_where_a_delay_is_a_mistake);
    ADD_ROWS(tests, timing_gives_the_speed, timings);
}
