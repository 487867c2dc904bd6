/* The set-up of SPI as a full-duplex master, and its transfers by interrupt and DMA. */
#ifndef PACKSIM_STM32_SPI_H
#define PACKSIM_STM32_SPI_H

#include "clock.h"

typedef struct stm32_spi_init SPI_InitTypeDef;
typedef struct stm32_spi {
    uint32_t clock_hz; /* 0 until HAL_SPI_Init */
    SPI_InitTypeDef init;
    bool divides_reset_clock;
    bool is_shut_down;
    SPI_HandleTypeDef *busy; /* whose callback is pending */
    void (*callback)(SPI_HandleTypeDef *spi);
    struct stm32_alarm alarm;
} SPI_TypeDef;

/* The index is the number in wires[], and 0 serves the handles that name no SPI. */
extern SPI_TypeDef stm32_spis[5];

#define SPI1 (&stm32_spis[1])
#define SPI2 (&stm32_spis[2])
#define SPI3 (&stm32_spis[3])
#define SPI4 (&stm32_spis[4])

enum {
    STM32_POWERS_TO_256(SPI_BAUDRATEPRESCALER_),
    SPI_MODE_SLAVE = 0,
    SPI_MODE_MASTER = 0x104,
    SPI_DATASIZE_8BIT = 8,
    SPI_DATASIZE_16BIT = 16,
    SPI_CRCCALCULATION_DISABLE = 0,
    SPI_CRCCALCULATION_ENABLE = 1,
    SPI_CRC_LENGTH_DATASIZE = 0,
    SPI_CRC_LENGTH_8BIT = 8,
    SPI_CRC_LENGTH_16BIT = 16,
    SPI_POLARITY_LOW = 0,
    SPI_POLARITY_HIGH = 2,
    SPI_PHASE_1EDGE = 0,
    SPI_PHASE_2EDGE = 1,
    HAL_SPI_ERROR_NONE = 0,
    HAL_SPI_ERROR_CRC = 2,
};

/* Ignored. Chip select is always a GPIO. */
/* clang-format off */
enum {
    SPI_DIRECTION_2LINES, SPI_FIRSTBIT_MSB, SPI_TIMODE_DISABLE,
    SPI_NSS_SOFT, SPI_NSS_HARD_OUTPUT, SPI_NSS_PULSE_DISABLE, SPI_NSS_PULSE_ENABLE,
};
/* clang-format on */
#define __HAL_SPI_ENABLE(spi) UNUSED(spi)

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi);
HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *spi);
uint32_t HAL_SPI_GetError(const SPI_HandleTypeDef *spi);

/* The transfer is over when the call returns, and its callback is pending or has run. */
HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *spi, const uint8_t *tx, uint16_t len);
HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *spi, uint8_t *rx, uint16_t len);
HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                             uint16_t len);
#define HAL_SPI_Transmit_DMA        HAL_SPI_Transmit_IT
#define HAL_SPI_Receive_DMA         HAL_SPI_Receive_IT
#define HAL_SPI_TransmitReceive_DMA HAL_SPI_TransmitReceive_IT

void HAL_SPI_MspInit(SPI_HandleTypeDef *handle);
void HAL_SPI_MspDeInit(SPI_HandleTypeDef *handle);
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_RxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef *handle);
void HAL_SPI_ErrorCallback(SPI_HandleTypeDef *handle);

#endif
