/* The STM32 HAL's I2C master on the simulated bus. Addresses are 8-bit, and bit 0 does not matter. */
#ifndef IS31SIM_STM32_I2C_H
#define IS31SIM_STM32_I2C_H

#include "is31sim_stm32_core.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct is31sim_stm32_i2c I2C_TypeDef;

#define I2C1 ((I2C_TypeDef *)0x40005400)
#define I2C2 ((I2C_TypeDef *)0x40005800)
#define I2C3 ((I2C_TypeDef *)0x40005C00)
#define I2C4 ((I2C_TypeDef *)0x40006000)

#define I2C_MEMADD_SIZE_8BIT 1U
#define I2C_MEMADD_SIZE_16BIT 2U

#define HAL_I2C_ERROR_NONE 0x000U
#define HAL_I2C_ERROR_BERR 0x001U
#define HAL_I2C_ERROR_ARLO 0x002U
#define HAL_I2C_ERROR_AF 0x004U
#define HAL_I2C_ERROR_OVR 0x008U
#define HAL_I2C_ERROR_DMA 0x010U
#define HAL_I2C_ERROR_TIMEOUT 0x020U
#define HAL_I2C_ERROR_DMA_PARAM 0x080U
#define HAL_I2C_ERROR_INVALID_PARAM 0x200U

/* Settings that CubeMX writes, and that change nothing here. */
enum {
    I2C_DUTYCYCLE_2,
    I2C_DUTYCYCLE_16_9,
    I2C_ADDRESSINGMODE_7BIT,
    I2C_DUALADDRESS_DISABLE,
    I2C_OA2_NOMASK,
    I2C_GENERALCALL_DISABLE,
    I2C_NOSTRETCH_DISABLE,
    I2C_ANALOGFILTER_ENABLE
};
#define HAL_I2CEx_ConfigAnalogFilter(handle, filter) HAL_OK
#define HAL_I2CEx_ConfigDigitalFilter(handle, filter) HAL_OK

typedef enum {
    HAL_I2C_STATE_RESET = 0x00,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX = 0x21,
    HAL_I2C_STATE_BUSY_RX = 0x22,
    HAL_I2C_STATE_BUSY = 0x24,
} HAL_I2C_StateTypeDef;

typedef enum { HAL_I2C_MODE_NONE = 0x00, HAL_I2C_MODE_MASTER = 0x10, HAL_I2C_MODE_MEM = 0x40 } HAL_I2C_ModeTypeDef;

/* The F1, F2, F4 and L1 have ClockSpeed, and the other families Timing. */
typedef struct {
    uint32_t ClockSpeed;
    uint32_t Timing;
    uint32_t DutyCycle;
    uint32_t OwnAddress1;
    uint32_t AddressingMode;
    uint32_t DualAddressMode;
    uint32_t OwnAddress2;
    uint32_t OwnAddress2Masks;
    uint32_t GeneralCallMode;
    uint32_t NoStretchMode;
} I2C_InitTypeDef;

typedef struct {
    void *Parent;
} DMA_HandleTypeDef;

#define __HAL_LINKDMA(handle, field, dma) ((handle)->field = &(dma), (void)((dma).Parent = (handle)))

typedef struct __I2C_HandleTypeDef {
    I2C_TypeDef *Instance;
    I2C_InitTypeDef Init;
    DMA_HandleTypeDef *hdmatx;
    DMA_HandleTypeDef *hdmarx;
    volatile HAL_I2C_StateTypeDef State;
    volatile HAL_I2C_ModeTypeDef Mode;
    volatile uint32_t ErrorCode;
    uint32_t is31sim_hertz;
    uint8_t is31sim_register[2];
} I2C_HandleTypeDef;

/* The firmware may define each of these. The default MspInit links DMA channels, and the rest do nothing. */
void HAL_I2C_MspInit(I2C_HandleTypeDef *handle);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle);

/* Timing counts cycles of the controller's clock, which only the firmware's build can tell us. Without that, 100 kHz is
 * assumed. */
static inline uint32_t is31sim_stm32_hertz(const I2C_InitTypeDef *settings)
{
#ifdef IS31SIM_STM32_I2C_CLOCK
    if (settings->Timing) {
        const uint32_t timing = settings->Timing;
        const uint32_t cycles = ((timing >> 28) + 1) * ((timing >> 8 & 0xFF) + 1 + (timing & 0xFF) + 1);
        const uint32_t fastest = (uint32_t)(IS31SIM_STM32_I2C_CLOCK) / cycles;
        /* The edges take time too. Assumed: up to a third of the period, so that a standard speed comes out. */
        const uint32_t standard = fastest >= 1000000 ? 1000000 : fastest >= 400000 ? 400000 : 100000;
        return fastest >= standard && fastest <= standard / 2 * 3 ? standard : fastest;
    }
#endif
    return settings->ClockSpeed ? settings->ClockSpeed : 100000;
}

static inline HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *handle)
{
    if (!handle) {
        return HAL_ERROR;
    }
    if (handle->State == HAL_I2C_STATE_RESET) {
        HAL_I2C_MspInit(handle);
    }
    handle->is31sim_hertz = is31sim_stm32_hertz(&handle->Init);
    handle->State = HAL_I2C_STATE_READY;
    handle->Mode = HAL_I2C_MODE_NONE;
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

static inline HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *handle)
{
    if (!handle) {
        return HAL_ERROR;
    }
    handle->State = HAL_I2C_STATE_RESET;
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    return HAL_OK;
}

/* Asking takes a microsecond, so that a loop that waits for the end of a transfer comes to it. */
static inline HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *handle)
{
    is31sim_platform_wait(IS31SIM_US);
    return handle->State;
}

static inline uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *handle)
{
    return handle->ErrorCode;
}

static inline HAL_StatusTypeDef is31sim_stm32_end(I2C_HandleTypeDef *handle, uint32_t error)
{
    handle->State = HAL_I2C_STATE_READY;
    handle->Mode = HAL_I2C_MODE_NONE;
    handle->ErrorCode = error;
    return error == HAL_I2C_ERROR_NONE ? HAL_OK : HAL_ERROR;
}

static inline void is31sim_stm32_on_done(void *context, enum is31sim_i2c_result result)
{
    I2C_HandleTypeDef *handle = (I2C_HandleTypeDef *)context;
    const bool was_read = handle->State == HAL_I2C_STATE_BUSY_RX;
    const bool had_register = handle->Mode == HAL_I2C_MODE_MEM;
    if (is31sim_stm32_end(handle, result == IS31SIM_I2C_DONE ? HAL_I2C_ERROR_NONE : HAL_I2C_ERROR_AF) != HAL_OK) {
        HAL_I2C_ErrorCallback(handle);
    } else if (had_register) {
        (was_read ? HAL_I2C_MemRxCpltCallback : HAL_I2C_MemTxCpltCallback)(handle);
    } else {
        (was_read ? HAL_I2C_MasterRxCpltCallback : HAL_I2C_MasterTxCpltCallback)(handle);
    }
}

/* Flags for is31sim_stm32_transfer. */
enum { IS31SIM_STM32_READ = 1, IS31SIM_STM32_MEM = 2, IS31SIM_STM32_IT = 4, IS31SIM_STM32_DMA = 8 };

static inline HAL_StatusTypeDef is31sim_stm32_transfer(unsigned kind, I2C_HandleTypeDef *handle, uint16_t address,
                                                       uint16_t reg, uint16_t reg_size, const uint8_t *data,
                                                       uint16_t size, uint32_t timeout)
{
    const bool is_read = kind & IS31SIM_STM32_READ;
    if (handle->State == HAL_I2C_STATE_RESET) {
        is31sim_platform_warn("the I2C handle answers HAL_BUSY until HAL_I2C_Init has been called");
    }
    if (handle->State != HAL_I2C_STATE_READY) {
        is31sim_platform_wait(IS31SIM_US);
        return HAL_BUSY;
    }
#ifndef IS31SIM_STM32_I2C_V1
    if ((kind & IS31SIM_STM32_MEM) && (!data || size == 0)) {
        is31sim_platform_warn("this family's HAL refuses a memory transfer of no bytes");
        return is31sim_stm32_end(handle, HAL_I2C_ERROR_INVALID_PARAM);
    }
#endif
    if ((kind & IS31SIM_STM32_DMA) && size > 0 && !(is_read ? handle->hdmarx : handle->hdmatx)) {
        is31sim_platform_warn("the I2C handle has no DMA channel: link one in HAL_I2C_MspInit");
        return is31sim_stm32_end(handle, HAL_I2C_ERROR_DMA_PARAM);
    }
    const uint32_t hertz = handle->is31sim_hertz ? handle->is31sim_hertz : is31sim_stm32_hertz(&handle->Init);
    struct is31sim_i2c_job job =
        is31sim_platform_i2c_job(hertz, (uint32_t)address >> 1, is_read ? (uint32_t)IS31SIM_I2C_READ : 0, data, size);
    if (kind & IS31SIM_STM32_MEM) {
        handle->is31sim_register[0] = (uint8_t)(reg >> 8);
        handle->is31sim_register[1] = (uint8_t)reg;
        job.head_count = reg_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
        job.head = handle->is31sim_register + 2 - job.head_count;
    }
    const bool is_blocking = !(kind & (IS31SIM_STM32_IT | IS31SIM_STM32_DMA));
    if (!is_blocking && !is31sim_platform_i2c_start(&job, is31sim_stm32_on_done, handle)) {
        is31sim_platform_wait(IS31SIM_US); /* another handle has the one bus */
        return HAL_BUSY;
    }
    handle->State = is_read ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
    handle->Mode = kind & IS31SIM_STM32_MEM ? HAL_I2C_MODE_MEM : HAL_I2C_MODE_MASTER;
    handle->ErrorCode = HAL_I2C_ERROR_NONE;
    if (!is_blocking) {
        return HAL_OK;
    }
    if (timeout != HAL_MAX_DELAY) {
        job.deadline = timeout == 0 ? 0 : is31sim_stm32_time_after(timeout);
    }
    const uint32_t errors[] = {HAL_I2C_ERROR_NONE, HAL_I2C_ERROR_AF, HAL_I2C_ERROR_AF, HAL_I2C_ERROR_TIMEOUT};
    return is31sim_stm32_end(handle, errors[is31sim_platform_i2c_run(&job)]);
}

/* Each call in its blocking form, and with _IT and _DMA. The buffers have the HAL's own types, which are not const. */
#define IS31SIM_STM32_MASTER_CALL(name, kind)                                                                       \
    static inline HAL_StatusTypeDef name(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *data, uint16_t size, \
                                         uint32_t timeout)                                                          \
    {                                                                                                               \
        return is31sim_stm32_transfer(kind, handle, address, 0, 0, data, size, timeout);                            \
    }                                                                                                               \
    static inline HAL_StatusTypeDef name##_IT(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *data,           \
                                              uint16_t size)                                                        \
    {                                                                                                               \
        return is31sim_stm32_transfer((kind) | IS31SIM_STM32_IT, handle, address, 0, 0, data, size, 0);             \
    }                                                                                                               \
    static inline HAL_StatusTypeDef name##_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint8_t *data,          \
                                               uint16_t size)                                                       \
    {                                                                                                               \
        return is31sim_stm32_transfer((kind) | IS31SIM_STM32_DMA, handle, address, 0, 0, data, size, 0);            \
    }

#define IS31SIM_STM32_MEM_CALL(name, kind)                                                                             \
    static inline HAL_StatusTypeDef name(I2C_HandleTypeDef *handle, uint16_t address, uint16_t reg, uint16_t reg_size, \
                                         uint8_t *data, uint16_t size, uint32_t timeout)                               \
    {                                                                                                                  \
        return is31sim_stm32_transfer(kind, handle, address, reg, reg_size, data, size, timeout);                      \
    }                                                                                                                  \
    static inline HAL_StatusTypeDef name##_IT(I2C_HandleTypeDef *handle, uint16_t address, uint16_t reg,               \
                                              uint16_t reg_size, uint8_t *data, uint16_t size)                         \
    {                                                                                                                  \
        return is31sim_stm32_transfer((kind) | IS31SIM_STM32_IT, handle, address, reg, reg_size, data, size, 0);       \
    }                                                                                                                  \
    static inline HAL_StatusTypeDef name##_DMA(I2C_HandleTypeDef *handle, uint16_t address, uint16_t reg,              \
                                               uint16_t reg_size, uint8_t *data, uint16_t size)                        \
    {                                                                                                                  \
        return is31sim_stm32_transfer((kind) | IS31SIM_STM32_DMA, handle, address, reg, reg_size, data, size, 0);      \
    }

IS31SIM_STM32_MASTER_CALL(HAL_I2C_Master_Transmit, 0)
IS31SIM_STM32_MASTER_CALL(HAL_I2C_Master_Receive, IS31SIM_STM32_READ)
IS31SIM_STM32_MEM_CALL(HAL_I2C_Mem_Write, IS31SIM_STM32_MEM)
IS31SIM_STM32_MEM_CALL(HAL_I2C_Mem_Read, IS31SIM_STM32_MEM | IS31SIM_STM32_READ)

static inline HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *handle, uint16_t address, uint32_t trials,
                                                      uint32_t timeout)
{
    HAL_StatusTypeDef status = HAL_I2C_Master_Transmit(handle, address, NULL, 0, timeout);
    for (uint32_t trial = 1; trial < trials && status == HAL_ERROR && handle->ErrorCode == HAL_I2C_ERROR_AF; trial++) {
        status = HAL_I2C_Master_Transmit(handle, address, NULL, 0, timeout);
    }
    /* The HAL never reports a missing device as HAL_I2C_ERROR_AF here. */
#ifdef IS31SIM_STM32_I2C_V1
    const uint32_t error = HAL_I2C_ERROR_NONE;
#else
    const uint32_t error = HAL_I2C_ERROR_TIMEOUT;
#endif
    if (status == HAL_ERROR) {
        handle->ErrorCode = error;
    }
    return status;
}

#ifdef __cplusplus
}
#endif

#endif
