/* Serial ports, 8N1. One that has no WIRE_UART prints to the timeline and receives nothing. */
#ifndef PACKSIM_STM32_UART_H
#define PACKSIM_STM32_UART_H

#include "../../wires.h"
#include "dma.h"

typedef struct stm32_uart {
    uint32_t baud;
    enum packsim_uart port;
    bool is_wired, rx_until_idle;
    struct wire_console console;
    const uint8_t *tx; /* what an _IT or _DMA call has still to send */
    size_t tx_left;
    uint8_t *rx;
    DMA_HandleTypeDef *rx_dma;
    struct stm32_alarm tx_alarm, idle_alarm;
} USART_TypeDef;

/* The index is the port's number in wires[]. */
extern USART_TypeDef stm32_uarts[7];

#define LPUART1 (&stm32_uarts[0])
#define USART1  (&stm32_uarts[1])
#define USART2  (&stm32_uarts[2])
#define USART3  (&stm32_uarts[3])
#define UART4   (&stm32_uarts[4])
#define UART5   (&stm32_uarts[5])
#define USART6  (&stm32_uarts[6])

typedef enum {
    HAL_UART_STATE_RESET = 0,
    HAL_UART_STATE_READY = 0x20,
    HAL_UART_STATE_BUSY_TX = 0x21,
    HAL_UART_STATE_BUSY_RX = 0x22,
    HAL_UART_STATE_BUSY_TX_RX = 0x23,
} HAL_UART_StateTypeDef;

typedef struct {
    uint32_t BaudRate;
    /* Ignored. */
    uint32_t WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling, OneBitSampling,
        ClockPrescaler;
} UART_InitTypeDef;

typedef struct {
    USART_TypeDef *Instance;
    UART_InitTypeDef Init;
    struct {
        uint32_t AdvFeatureInit; /* ignored */
    } AdvancedInit;
    __IO HAL_UART_StateTypeDef gState, RxState;
    uint16_t RxXferSize;
    __IO uint16_t RxXferCount;
    uint32_t ErrorCode; /* none occurs */
    DMA_HandleTypeDef *hdmatx, *hdmarx;
} UART_HandleTypeDef;

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart);
HAL_UART_StateTypeDef HAL_UART_GetState(const UART_HandleTypeDef *uart);

/* Bytes that come while nothing receives wait in the board's queue, where the chip keeps one. */
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *tx, uint16_t len,
                                    uint32_t timeout_ms);
HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *rx, uint16_t len,
                                   uint32_t timeout_ms);

HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *uart, const uint8_t *tx, uint16_t len);
#define HAL_UART_Transmit_DMA HAL_UART_Transmit_IT
HAL_StatusTypeDef stm32_uart_listen(UART_HandleTypeDef *uart, uint8_t *rx, uint16_t len,
                                    bool by_dma, bool until_idle);
#define HAL_UART_Receive_IT(uart, rx, len)          stm32_uart_listen(uart, rx, len, false, false)
#define HAL_UART_Receive_DMA(uart, rx, len)         stm32_uart_listen(uart, rx, len, true, false)
#define HAL_UARTEx_ReceiveToIdle_IT(uart, rx, len)  stm32_uart_listen(uart, rx, len, false, true)
#define HAL_UARTEx_ReceiveToIdle_DMA(uart, rx, len) stm32_uart_listen(uart, rx, len, true, true)
HAL_StatusTypeDef HAL_UART_AbortReceive(UART_HandleTypeDef *uart);

void HAL_UART_MspInit(UART_HandleTypeDef *handle);
void HAL_UART_TxCpltCallback(UART_HandleTypeDef *handle);
void HAL_UART_RxCpltCallback(UART_HandleTypeDef *handle);
void HAL_UART_RxHalfCpltCallback(UART_HandleTypeDef *handle);
void HAL_UARTEx_RxEventCallback(UART_HandleTypeDef *uart, uint16_t len);

/* Ignored. */
/* clang-format off */
enum {
    UART_WORDLENGTH_8B, UART_STOPBITS_1, UART_PARITY_NONE, UART_MODE_TX_RX, UART_MODE_TX,
    UART_MODE_RX, UART_HWCONTROL_NONE, UART_OVERSAMPLING_16, UART_OVERSAMPLING_8,
    UART_ONE_BIT_SAMPLE_DISABLE, UART_PRESCALER_DIV1, UART_ADVFEATURE_NO_INIT,
};
/* clang-format on */
#define HAL_RS485Ex_Init(uart, polarity, lead, lag) HAL_UART_Init(uart)
#define HAL_UARTEx_SetTxFifoThreshold(uart, level)  stm32_ignore(uart)
#define HAL_UARTEx_SetRxFifoThreshold(uart, level)  stm32_ignore(uart)
#define HAL_UARTEx_DisableFifoMode(uart)            stm32_ignore(uart)
#define __HAL_UART_CLEAR_OREFLAG(uart)              UNUSED(uart)

#endif
