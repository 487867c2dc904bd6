#include "internal.h"

#define SPI_RESET_HZ 1000000U

SPI_TypeDef stm32_spis[5];

static uint32_t afe_spi_hz; /* what the AFE's bus was last set to from a handle */

/* A handle that was never set up may hold anything, so its Instance is only compared. */
static SPI_TypeDef *find_spi(const SPI_HandleTypeDef *spi)
{
    for (size_t i = 1; spi != NULL && i < sizeof stm32_spis / sizeof stm32_spis[0]; i++) {
        if (spi->Instance == &stm32_spis[i]) {
            return &stm32_spis[i];
        }
    }
    return stm32_spis;
}

static bool spi_is_off(const SPI_TypeDef *unit)
{
    return unit->is_shut_down || (unit->clock_hz == 0 && wire_is_strict());
}

__weak HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi)
{
    SPI_TypeDef *unit = find_spi(spi);
    if (unit == stm32_spis) {
        return HAL_ERROR;
    }
    if (spi->Init.Mode != SPI_MODE_MASTER) {
        stm32_fail("HAL_SPI_Init makes a slave, which nothing clocks; set Init.Mode to "
                   "SPI_MODE_MASTER");
    }
    if (spi->State == HAL_SPI_STATE_RESET) {
        HAL_SPI_MspInit(spi);
    }
    const uint32_t bus_hz =
        unit == SPI1 || unit == SPI4 ? HAL_RCC_GetPCLK2Freq() : HAL_RCC_GetPCLK1Freq();
    const uint32_t divider = spi->Init.BaudRatePrescaler;
    unit->clock_hz = bus_hz / (divider > 2 ? divider : 2);
    unit->divides_reset_clock = stm32_runs_on_reset_clock();
    unit->init = spi->Init;
    unit->is_shut_down = false;
    spi->ErrorCode = HAL_SPI_ERROR_NONE;
    spi->State = HAL_SPI_STATE_READY;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *spi)
{
    SPI_TypeDef *unit = find_spi(spi);
    unit->is_shut_down = unit != stm32_spis;
    HAL_SPI_MspDeInit(spi);
    spi->State = HAL_SPI_STATE_RESET;
    return HAL_OK;
}

/* The peripheral's CRC unit starts from 0 in each transfer, and takes the highest bit first. */
struct spi_crc {
    uint32_t polynomial;
    uint32_t bits;
    uint32_t value;
};

static void add_to_crc(struct spi_crc *crc, uint8_t byte)
{
    for (unsigned bit = 8; bit-- > 0;) {
        const bool differs = ((crc->value >> (crc->bits - 1) ^ (unsigned)byte >> bit) & 1) != 0;
        crc->value = crc->value << 1 ^ (differs ? crc->polynomial : 0);
    }
}

static uint8_t exchange_byte(const SPI_TypeDef *unit, uint8_t byte)
{
    if (stm32_reaches_afe(WIRE_SPI, (unsigned)(unit - stm32_spis))) {
        if (unit->clock_hz != 0) {
            wire_require_spi_mode(unit->init.CLKPolarity | unit->init.CLKPhase);
        }
        if (unit->clock_hz != 0 && unit->clock_hz != afe_spi_hz) {
            afe_spi_hz = unit->clock_hz;
            packsim_spi_set_clock(afe_spi_hz);
            if (unit->divides_reset_clock) {
                stm32_warn("the AFE's SPI runs at %u Hz from the reset clock: no "
                           "HAL_RCC_ClockConfig came before HAL_SPI_Init",
                           (unsigned)afe_spi_hz);
            }
        }
        return packsim_spi_exchange(byte);
    }
    stm32_clock_bits(8, unit->clock_hz != 0 ? unit->clock_hz : SPI_RESET_HZ);
    return 0xFF;
}

/* False if the CRC that came back is not that of the bytes before it. */
static bool exchange_words(const SPI_TypeDef *unit, const uint8_t *tx, uint8_t *rx, size_t len)
{
    const SPI_InitTypeDef *init = &unit->init;
    const size_t width = init->DataSize == SPI_DATASIZE_16BIT ? 2 : 1;
    const bool sized =
        init->CRCLength == SPI_CRC_LENGTH_8BIT || init->CRCLength == SPI_CRC_LENGTH_16BIT;
    struct spi_crc sent = {init->CRCPolynomial, sized ? init->CRCLength : 8 * (uint32_t)width, 0};
    struct spi_crc received = sent;
    for (size_t i = 0; i < len * width; i++) {
        /* A word leaves with its high byte first, and memory holds that one second. */
        const size_t at = i ^ (width - 1);
        add_to_crc(&sent, tx[at]);
        const uint8_t byte = exchange_byte(unit, tx[at]);
        add_to_crc(&received, byte);
        if (rx != NULL) {
            rx[at] = byte;
        }
    }
    bool matches = true;
    for (uint32_t left = init->CRCCalculation == SPI_CRCCALCULATION_ENABLE ? sent.bits : 0;
         left > 0; left -= 8) {
        const uint8_t byte = exchange_byte(unit, (uint8_t)(sent.value >> (left - 8)));
        matches = matches && byte == (uint8_t)(received.value >> (left - 8));
    }
    return matches || rx == NULL;
}

static HAL_StatusTypeDef transfer_spi(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                      uint16_t len, uint32_t timeout_ms)
{
    const SPI_TypeDef *unit = find_spi(spi);
    const uint32_t bits = unit->init.DataSize == SPI_DATASIZE_16BIT ? 16 : 8;
    const size_t n_words = stm32_words_in_time("SPI", len, bits, unit->clock_hz, timeout_ms);
    const bool ok = exchange_words(unit, tx, rx, n_words);
    if (unit->clock_hz != 0) {
        spi->ErrorCode = ok ? HAL_SPI_ERROR_NONE : HAL_SPI_ERROR_CRC;
    }
    return n_words < len ? HAL_TIMEOUT : ok ? HAL_OK : HAL_ERROR;
}

static HAL_StatusTypeDef spi_refusal(const SPI_TypeDef *unit, const uint8_t *tx, uint16_t len)
{
    if (unit->busy != NULL || spi_is_off(unit)) {
        return stm32_refuse_bus("SPI", spi_is_off(unit));
    }
    return tx == NULL || len == 0 ? HAL_ERROR : HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                          uint16_t len, uint32_t timeout_ms)
{
    const HAL_StatusTypeDef status = spi_refusal(find_spi(spi), tx, len);
    return status != HAL_OK ? status : transfer_spi(spi, tx, rx, len, timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *tx, uint16_t len,
                                   uint32_t timeout_ms)
{
    return HAL_SPI_TransmitReceive(spi, tx, NULL, len, timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *rx, uint16_t len,
                                  uint32_t timeout_ms)
{
    return HAL_SPI_TransmitReceive(spi, rx, rx, len, timeout_ms);
}

static void finish_spi(void *context)
{
    SPI_TypeDef *unit = (SPI_TypeDef *)context;
    SPI_HandleTypeDef *spi = unit->busy;
    unit->busy = NULL;
    spi->State = HAL_SPI_STATE_READY;
    unit->callback(spi);
}

static HAL_StatusTypeDef start_spi(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                   uint16_t len, HAL_SPI_StateTypeDef state,
                                   void (*callback)(SPI_HandleTypeDef *spi))
{
    SPI_TypeDef *unit = find_spi(spi);
    const HAL_StatusTypeDef status = spi_refusal(unit, tx, len);
    if (status != HAL_OK) {
        return status;
    }
    unit->busy = spi;
    spi->State = state;
    const bool ok = transfer_spi(spi, tx, rx, len, HAL_MAX_DELAY) == HAL_OK;
    unit->callback = ok ? callback : HAL_SPI_ErrorCallback;
    stm32_alarm_set(&unit->alarm, 0, finish_spi, unit);
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *spi, const uint8_t *tx,
                                             uint16_t len)
{
    return start_spi(spi, tx, NULL, len, HAL_SPI_STATE_BUSY_TX, HAL_SPI_TxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *spi, uint8_t *rx, uint16_t len)
{
    return start_spi(spi, rx, rx, len, HAL_SPI_STATE_BUSY_RX, HAL_SPI_RxCpltCallback);
}

__weak HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *spi, const uint8_t *tx,
                                                    uint8_t *rx, uint16_t len)
{
    return start_spi(spi, tx, rx, len, HAL_SPI_STATE_BUSY_TX_RX, HAL_SPI_TxRxCpltCallback);
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *spi)
{
    const SPI_TypeDef *unit = find_spi(spi);
    packsim_delay_us(1);
    return spi_is_off(unit)     ? HAL_SPI_STATE_RESET
           : unit->busy != NULL ? unit->busy->State
                                : HAL_SPI_STATE_READY;
}

__weak uint32_t HAL_SPI_GetError(const SPI_HandleTypeDef *spi)
{
    return spi->ErrorCode;
}

STM32_CALLBACK(HAL_SPI_MspInit, SPI_HandleTypeDef *)
STM32_CALLBACK(HAL_SPI_MspDeInit, SPI_HandleTypeDef *)
STM32_CALLBACK(HAL_SPI_TxCpltCallback, SPI_HandleTypeDef *)
STM32_CALLBACK(HAL_SPI_RxCpltCallback, SPI_HandleTypeDef *)
STM32_CALLBACK(HAL_SPI_TxRxCpltCallback, SPI_HandleTypeDef *)
STM32_CALLBACK(HAL_SPI_ErrorCallback, SPI_HandleTypeDef *)
