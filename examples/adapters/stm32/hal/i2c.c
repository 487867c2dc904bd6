#include "internal.h"

/* What SCL's period has beyond the counts of Timing: the peripheral's synchronisation at both
 * edges, and its analog filter with the edges themselves. */
#define I2C_SYNC_CLOCKS 4U
#define I2C_EDGES_NS    150U

#define I2C_RESET_HZ  100000U
#define I2C_BYTE_BITS 9U

I2C_TypeDef stm32_i2cs[5];

static uint32_t afe_i2c_hz; /* what the AFE's bus was last set to from a handle */

/* A handle that was never set up may hold anything, so its Instance is only compared. */
static I2C_TypeDef *find_i2c(const I2C_HandleTypeDef *i2c)
{
    for (size_t i = 1; i2c != NULL && i < sizeof stm32_i2cs / sizeof stm32_i2cs[0]; i++) {
        if (i2c->Instance == &stm32_i2cs[i]) {
            return &stm32_i2cs[i];
        }
    }
    return stm32_i2cs;
}

static bool i2c_is_off(const I2C_TypeDef *unit)
{
    return unit->is_shut_down || (unit->clock_hz == 0 && wire_is_strict());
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
    if (unit == stm32_i2cs) {
        return HAL_ERROR;
    }
    if (i2c->State == HAL_I2C_STATE_RESET) {
        HAL_I2C_MspInit(i2c);
    }
    unit->clock_hz = stm32_has(STM32_I2C_CLOCK_SPEED)
                         ? i2c->Init.ClockSpeed
                         : timing_hz(i2c->Init.Timing, stm32_i2c_clock_hz((unsigned)(unit - I2C1)));
    unit->is_shut_down = false;
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    i2c->State = HAL_I2C_STATE_READY;
    return unit->clock_hz != 0 ? HAL_OK : HAL_ERROR;
}

__weak HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c)
{
    I2C_TypeDef *unit = find_i2c(i2c);
    unit->is_shut_down = unit != stm32_i2cs;
    HAL_I2C_MspDeInit(i2c);
    i2c->State = HAL_I2C_STATE_RESET;
    return HAL_OK;
}

/* One transaction, from START to STOP. */
struct i2c_request {
    uint16_t address;
    uint16_t reg, reg_size; /* sent first, unless the size is 0 */
    const uint8_t *tx;
    uint8_t *rx;
    uint16_t len; /* of whichever buffer there is */
};

static bool is_acknowledged(const I2C_TypeDef *unit, const struct i2c_request *request)
{
    if (!stm32_reaches_afe(WIRE_I2C, (unsigned)(unit - stm32_i2cs))) {
        stm32_clock_bits(I2C_BYTE_BITS, unit->clock_hz != 0 ? unit->clock_hz : I2C_RESET_HZ);
        return false;
    }
    /* The board names a write that is too long for it before it reads the bytes. */
    uint8_t bytes[2 + PACKSIM_I2C_MAX_BYTES] = {(uint8_t)(request->reg >> 8),
                                                (uint8_t)request->reg};
    const size_t reg_len = request->reg_size > I2C_MEMADD_SIZE_8BIT ? 2 : request->reg_size;
    const size_t tx_len = request->tx != NULL ? request->len : 0;
    if (tx_len > 0 && tx_len <= PACKSIM_I2C_MAX_BYTES) {
        memcpy(bytes + 2, request->tx, tx_len);
    }
    if (unit->clock_hz != 0 && unit->clock_hz != afe_i2c_hz) {
        afe_i2c_hz = unit->clock_hz;
        packsim_i2c_set_clock(afe_i2c_hz);
    }
    return packsim_i2c_transfer((uint8_t)(request->address >> 1), bytes + 2 - reg_len,
                                reg_len + tx_len, request->rx, request->len - tx_len);
}

static HAL_StatusTypeDef transact(I2C_HandleTypeDef *i2c, struct i2c_request request,
                                  uint32_t timeout_ms)
{
    const I2C_TypeDef *unit = find_i2c(i2c);
    const uint16_t len = request.len;
    request.len =
        (uint16_t)stm32_words_in_time("I2C", len, I2C_BYTE_BITS, unit->clock_hz, timeout_ms);
    const uint32_t error = !is_acknowledged(unit, &request) ? HAL_I2C_ERROR_AF
                           : request.len < len              ? (uint32_t)HAL_I2C_ERROR_TIMEOUT
                                                            : HAL_I2C_ERROR_NONE;
    i2c->ErrorCode = error;
    return error == HAL_I2C_ERROR_NONE ? HAL_OK : HAL_ERROR;
}

static HAL_StatusTypeDef i2c_refusal(const I2C_TypeDef *unit, const struct i2c_request *request)
{
    if (unit->busy != NULL || i2c_is_off(unit)) {
        return stm32_refuse_bus("I2C", i2c_is_off(unit));
    }
    const bool lacks_buffer = request->tx == NULL && request->rx == NULL;
    const bool writes_nothing = request->reg_size != 0 && request->rx == NULL;
    return (request->len == 0 ? writes_nothing : lacks_buffer) ? HAL_ERROR : HAL_OK;
}

static HAL_StatusTypeDef run_i2c(I2C_HandleTypeDef *i2c, struct i2c_request request,
                                 uint32_t timeout_ms)
{
    const HAL_StatusTypeDef status = i2c_refusal(find_i2c(i2c), &request);
    return status != HAL_OK ? status : transact(i2c, request, timeout_ms);
}

/* Any size but that of 8 bits means 16. */
static uint16_t register_size(uint16_t size)
{
    return size == I2C_MEMADD_SIZE_8BIT ? I2C_MEMADD_SIZE_8BIT : I2C_MEMADD_SIZE_16BIT;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *tx, uint16_t len, uint32_t timeout_ms)
{
    return run_i2c(i2c, (struct i2c_request){address, 0, 0, tx, NULL, len}, timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *rx,
                                         uint16_t len, uint32_t timeout_ms)
{
    return run_i2c(i2c, (struct i2c_request){address, 0, 0, NULL, rx, len}, timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, const uint8_t *tx, uint16_t len,
                                    uint32_t timeout_ms)
{
    return run_i2c(i2c, (struct i2c_request){address, reg, register_size(reg_size), tx, NULL, len},
                   timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t *rx, uint16_t len,
                                   uint32_t timeout_ms)
{
    return run_i2c(i2c, (struct i2c_request){address, reg, register_size(reg_size), NULL, rx, len},
                   timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms)
{
    HAL_StatusTypeDef status = HAL_ERROR;
    do {
        status = run_i2c(i2c, (struct i2c_request){address, 0, 0, NULL, NULL, 0}, timeout_ms);
    } while (status == HAL_ERROR && trials-- > 1);
    return status;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c)
{
    return i2c->ErrorCode;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c)
{
    const I2C_TypeDef *unit = find_i2c(i2c);
    packsim_delay_us(1);
    return i2c_is_off(unit)     ? HAL_I2C_STATE_RESET
           : unit->busy != NULL ? unit->busy->State
                                : HAL_I2C_STATE_READY;
}

static void finish_i2c(void *context)
{
    I2C_TypeDef *unit = (I2C_TypeDef *)context;
    I2C_HandleTypeDef *i2c = unit->busy;
    unit->busy = NULL;
    i2c->State = HAL_I2C_STATE_READY;
    unit->callback(i2c);
}

static HAL_StatusTypeDef start_i2c(I2C_HandleTypeDef *i2c, struct i2c_request request,
                                   void (*callback)(I2C_HandleTypeDef *i2c))
{
    I2C_TypeDef *unit = find_i2c(i2c);
    const HAL_StatusTypeDef status = i2c_refusal(unit, &request);
    if (status != HAL_OK) {
        return status;
    }
    unit->busy = i2c;
    i2c->State = request.rx != NULL ? HAL_I2C_STATE_BUSY_RX : HAL_I2C_STATE_BUSY_TX;
    const bool ok = transact(i2c, request, HAL_MAX_DELAY) == HAL_OK;
    unit->callback = ok ? callback : HAL_I2C_ErrorCallback;
    stm32_alarm_set(&unit->alarm, 0, finish_i2c, unit);
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                    const uint8_t *tx, uint16_t len)
{
    return start_i2c(i2c, (struct i2c_request){address, 0, 0, tx, NULL, len},
                     HAL_I2C_MasterTxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                   uint8_t *rx, uint16_t len)
{
    return start_i2c(i2c, (struct i2c_request){address, 0, 0, NULL, rx, len},
                     HAL_I2C_MasterRxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                              uint16_t reg, uint16_t reg_size, const uint8_t *tx,
                                              uint16_t len)
{
    return start_i2c(i2c,
                     (struct i2c_request){address, reg, register_size(reg_size), tx, NULL, len},
                     HAL_I2C_MemTxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                             uint16_t reg_size, uint8_t *rx, uint16_t len)
{
    return start_i2c(i2c,
                     (struct i2c_request){address, reg, register_size(reg_size), NULL, rx, len},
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
