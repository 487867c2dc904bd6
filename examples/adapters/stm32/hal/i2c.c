#include "internal.h"

/* What SCL's period has beyond the counts of Timing: the peripheral's synchronisation at both
 * edges, and its analog filter with the edges themselves. */
#define I2C_SYNC_CLOCKS 4U
#define I2C_EDGES_NS    150U

I2C_TypeDef stm32_i2cs[4];

static struct {
    uint32_t clock_hz;       /* what the bus was last set to from a handle */
    I2C_HandleTypeDef *busy; /* whose callback is pending */
    void (*callback)(I2C_HandleTypeDef *i2c);
    struct stm32_alarm alarm;
} i2c_bus;

/* A handle that was never set up may hold anything, so its Instance is only compared. */
static I2C_TypeDef *find_i2c(const I2C_HandleTypeDef *i2c)
{
    for (size_t i = 0; i < sizeof stm32_i2cs / sizeof stm32_i2cs[0]; i++) {
        if (i2c->Instance == &stm32_i2cs[i]) {
            return &stm32_i2cs[i];
        }
    }
    return NULL;
}

/* Timing holds the prescaler in its top 4 bits, and SCL's high and low times in its low bytes. */
static uint32_t timing_hz(uint32_t timing, uint32_t kernel_hz)
{
    const uint64_t ns_per_s = 1000000000;
    const uint32_t counts = (timing >> 8 & 0xFF) + 1 + (timing & 0xFF) + 1;
    const uint32_t clocks = ((timing >> 28) + 1) * counts + I2C_SYNC_CLOCKS;
    return (uint32_t)(ns_per_s / (clocks * ns_per_s / kernel_hz + I2C_EDGES_NS));
}

__weak HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c)
{
    I2C_TypeDef *unit = find_i2c(i2c);
    if (unit == NULL) {
        return HAL_ERROR;
    }
    if (i2c->State == HAL_I2C_STATE_RESET) {
        HAL_I2C_MspInit(i2c);
    }
    unit->clock_hz =
        stm32_has(STM32_I2C_CLOCK_SPEED)
            ? i2c->Init.ClockSpeed
            : timing_hz(i2c->Init.Timing, stm32_i2c_clock_hz((unsigned)(unit - stm32_i2cs)));
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    i2c->State = HAL_I2C_STATE_READY;
    return unit->clock_hz != 0 ? HAL_OK : HAL_ERROR;
}

__weak HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c)
{
    HAL_I2C_MspDeInit(i2c);
    i2c->State = HAL_I2C_STATE_RESET;
    return HAL_OK;
}

static HAL_StatusTypeDef transact(I2C_HandleTypeDef *i2c, uint16_t address, const uint8_t *tx,
                                  size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const I2C_TypeDef *unit = find_i2c(i2c);
    if (unit != NULL && unit->clock_hz != 0 && unit->clock_hz != i2c_bus.clock_hz) {
        i2c_bus.clock_hz = unit->clock_hz;
        packsim_i2c_set_clock(unit->clock_hz);
    }
    const bool acknowledged = packsim_i2c_transfer((uint8_t)(address >> 1), tx, tx_len, rx, rx_len);
    i2c->ErrorCode = acknowledged ? HAL_I2C_ERROR_NONE : HAL_I2C_ERROR_AF;
    return acknowledged ? HAL_OK : HAL_ERROR;
}

static size_t put_register(uint8_t *bytes, uint16_t reg, uint16_t reg_size)
{
    const size_t len = reg_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
    bytes[0] = (uint8_t)(reg >> 8);
    bytes[len - 1] = (uint8_t)reg;
    return len;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *tx, uint16_t len, uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    return transact(i2c, address, tx, len, NULL, 0);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *rx,
                                         uint16_t len, uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    return transact(i2c, address, NULL, 0, rx, len);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, const uint8_t *tx, uint16_t len,
                                    uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    uint8_t bytes[2 + UINT16_MAX];
    const size_t used = put_register(bytes, reg, reg_size);
    if (tx == NULL || len == 0) {
        return HAL_ERROR;
    }
    memcpy(bytes + used, tx, len);
    return transact(i2c, address, bytes, used + len, NULL, 0);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t *rx, uint16_t len,
                                   uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    uint8_t bytes[2];
    return transact(i2c, address, bytes, put_register(bytes, reg, reg_size), rx, len);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    while (transact(i2c, address, NULL, 0, NULL, 0) != HAL_OK) {
        if (trials-- <= 1) {
            return HAL_ERROR;
        }
    }
    return HAL_OK;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c)
{
    return i2c->ErrorCode;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c)
{
    packsim_delay_us(1);
    return i2c != NULL && i2c_bus.busy == i2c ? i2c->State : HAL_I2C_STATE_READY;
}

static bool claim_i2c(I2C_HandleTypeDef *i2c, HAL_I2C_StateTypeDef state)
{
    if (i2c_bus.busy != NULL) {
        packsim_delay_us(1);
        return false;
    }
    i2c_bus.busy = i2c;
    i2c->State = state;
    return true;
}

static void finish_i2c(void *context)
{
    I2C_HandleTypeDef *i2c = (I2C_HandleTypeDef *)context;
    i2c_bus.busy = NULL;
    i2c->State = HAL_I2C_STATE_READY;
    i2c_bus.callback(i2c);
}

static HAL_StatusTypeDef call_back(HAL_StatusTypeDef status,
                                   void (*callback)(I2C_HandleTypeDef *i2c))
{
    i2c_bus.callback = status == HAL_OK ? callback : HAL_I2C_ErrorCallback;
    stm32_alarm_set(&i2c_bus.alarm, 0, finish_i2c, i2c_bus.busy);
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                    const uint8_t *tx, uint16_t len)
{
    if (!claim_i2c(i2c, HAL_I2C_STATE_BUSY_TX)) {
        return HAL_BUSY;
    }
    return call_back(HAL_I2C_Master_Transmit(i2c, address, tx, len, 0),
                     HAL_I2C_MasterTxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                   uint8_t *rx, uint16_t len)
{
    if (!claim_i2c(i2c, HAL_I2C_STATE_BUSY_RX)) {
        return HAL_BUSY;
    }
    return call_back(HAL_I2C_Master_Receive(i2c, address, rx, len, 0),
                     HAL_I2C_MasterRxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                              uint16_t reg, uint16_t reg_size, const uint8_t *tx,
                                              uint16_t len)
{
    if (!claim_i2c(i2c, HAL_I2C_STATE_BUSY_TX)) {
        return HAL_BUSY;
    }
    return call_back(HAL_I2C_Mem_Write(i2c, address, reg, reg_size, tx, len, 0),
                     HAL_I2C_MemTxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                             uint16_t reg_size, uint8_t *rx, uint16_t len)
{
    if (!claim_i2c(i2c, HAL_I2C_STATE_BUSY_RX)) {
        return HAL_BUSY;
    }
    return call_back(HAL_I2C_Mem_Read(i2c, address, reg, reg_size, rx, len, 0),
                     HAL_I2C_MemRxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Slave_Transmit_IT(I2C_HandleTypeDef *i2c, const uint8_t *tx,
                                                   uint16_t len)
{
    UNUSED(i2c);
    UNUSED(tx);
    UNUSED(len);
    stm32_fail("a HAL_I2C_Slave call waits for a controller, and the AFE's bus has no other");
}

STM32_CALLBACK(HAL_I2C_MspInit, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_MspDeInit, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_MasterTxCpltCallback, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_MasterRxCpltCallback, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_MemTxCpltCallback, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_MemRxCpltCallback, I2C_HandleTypeDef *)
STM32_CALLBACK(HAL_I2C_ErrorCallback, I2C_HandleTypeDef *)
