/* A DMA channel only describes a transfer. The peripheral that it is linked to moves the data. */
#ifndef PACKSIM_STM32_DMA_H
#define PACKSIM_STM32_DMA_H

#include "clock.h"

enum {
    DMA_NORMAL = 0,
    DMA_CIRCULAR,
    DMA_MDATAALIGN_BYTE = 0,
    DMA_MDATAALIGN_HALFWORD,
    DMA_MDATAALIGN_WORD,
    DMA_IT_HT = 1,
};

typedef struct stm32_dma {
    __IO uint32_t CNDTR; /* of a UART's reception, what is still to come */
    bool half_is_silent;
} DMA_Channel_TypeDef;

extern DMA_Channel_TypeDef stm32_dma_channels[2][8];

#define STM32_DMA(unit, channel) (&stm32_dma_channels[(unit)-1][channel])
#define DMA1_Channel1            STM32_DMA(1, 1)
#define DMA1_Channel2            STM32_DMA(1, 2)
#define DMA1_Channel3            STM32_DMA(1, 3)
#define DMA1_Channel4            STM32_DMA(1, 4)
#define DMA1_Channel5            STM32_DMA(1, 5)
#define DMA1_Channel6            STM32_DMA(1, 6)
#define DMA1_Channel7            STM32_DMA(1, 7)
#define DMA2_Channel1            STM32_DMA(2, 1)
#define DMA2_Channel2            STM32_DMA(2, 2)
#define DMA2_Channel3            STM32_DMA(2, 3)
#define DMA2_Channel4            STM32_DMA(2, 4)
#define DMA2_Channel5            STM32_DMA(2, 5)
#define DMA2_Channel6            STM32_DMA(2, 6)
#define DMA2_Channel7            STM32_DMA(2, 7)
#define DMA1_Stream0             STM32_DMA(1, 0)
#define DMA1_Stream1             STM32_DMA(1, 1)
#define DMA1_Stream2             STM32_DMA(1, 2)
#define DMA1_Stream3             STM32_DMA(1, 3)
#define DMA1_Stream4             STM32_DMA(1, 4)
#define DMA1_Stream5             STM32_DMA(1, 5)
#define DMA1_Stream6             STM32_DMA(1, 6)
#define DMA1_Stream7             STM32_DMA(1, 7)
#define DMA2_Stream0             STM32_DMA(2, 0)
#define DMA2_Stream1             STM32_DMA(2, 1)
#define DMA2_Stream2             STM32_DMA(2, 2)
#define DMA2_Stream3             STM32_DMA(2, 3)
#define DMA2_Stream4             STM32_DMA(2, 4)
#define DMA2_Stream5             STM32_DMA(2, 5)
#define DMA2_Stream6             STM32_DMA(2, 6)
#define DMA2_Stream7             STM32_DMA(2, 7)

typedef struct stm32_dma_handle {
    DMA_Channel_TypeDef *Instance;
    struct {
        uint32_t Mode, MemDataAlignment;
        /* Ignored. */
        uint32_t Request, Channel, Direction, PeriphInc, MemInc, PeriphDataAlignment, Priority,
            FIFOMode;
    } Init;
    void *Parent;
} DMA_HandleTypeDef;

#define __HAL_LINKDMA(handle, member, dma)                                                         \
    ((void)((handle)->member = &(dma), (dma).Parent = (handle)))
#define __HAL_DMA_GET_COUNTER(dma) (packsim_delay_us(1), (dma)->Instance->CNDTR)
/* For DMA_IT_HT of a UART's reception, until the next one starts. */
#define __HAL_DMA_DISABLE_IT(dma, interrupt)                                                       \
    ((void)((dma)->Instance->half_is_silent = (interrupt) == DMA_IT_HT))

/* Ignored. */
#define HAL_DMA_Init(dma)        stm32_ignore(dma)
#define HAL_DMA_DeInit(dma)      stm32_ignore(dma)
#define STM32_DMA_REQUESTS(name) DMA_REQUEST_##name##_RX, DMA_REQUEST_##name##_TX
/* clang-format off */
enum {
    DMA_PERIPH_TO_MEMORY, DMA_MEMORY_TO_PERIPH, DMA_PINC_DISABLE, DMA_MINC_ENABLE,
    DMA_PDATAALIGN_BYTE, DMA_PDATAALIGN_HALFWORD, DMA_PDATAALIGN_WORD, DMA_FIFOMODE_DISABLE,
    DMA_PRIORITY_LOW, DMA_PRIORITY_MEDIUM, DMA_PRIORITY_HIGH, DMA_PRIORITY_VERY_HIGH,
    DMA_REQUEST_ADC1, DMA_REQUEST_ADC2, STM32_DMA_REQUESTS(SPI1), STM32_DMA_REQUESTS(SPI2),
    STM32_DMA_REQUESTS(SPI3), STM32_DMA_REQUESTS(I2C1), STM32_DMA_REQUESTS(I2C2),
    STM32_DMA_REQUESTS(I2C3), STM32_DMA_REQUESTS(USART1), STM32_DMA_REQUESTS(USART2),
    STM32_DMA_REQUESTS(USART3), STM32_DMA_REQUESTS(LPUART1),
    DMA_REQUEST_0, STM32_1_TO_8(DMA_REQUEST_), DMA_CHANNEL_0, STM32_1_TO_8(DMA_CHANNEL_),
};
/* clang-format on */

#endif
