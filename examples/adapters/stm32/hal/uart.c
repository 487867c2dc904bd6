#include "internal.h"

#define UART_BITS_PER_BYTE 10U

USART_TypeDef stm32_uarts[7];
DMA_Channel_TypeDef stm32_dma_channels[2][8];

static uint32_t bytes_us(const USART_TypeDef *unit, size_t len)
{
    return (uint32_t)(((uint64_t)len * UART_BITS_PER_BYTE * STM32_US_PER_S + unit->baud - 1) /
                      unit->baud);
}

__weak HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart)
{
    USART_TypeDef *unit = uart->Instance;
    if (unit == NULL || uart->Init.BaudRate == 0) {
        return HAL_ERROR;
    }
    if (uart->gState == HAL_UART_STATE_RESET) {
        HAL_UART_MspInit(uart);
    }
    unit->baud = uart->Init.BaudRate;
    unit->is_wired = wire_find_uart((unsigned)(unit - stm32_uarts), &unit->port);
    if (unit->is_wired) {
        packsim_uart_open(unit->port, unit->baud);
    }
    stm32_alarm_clear(&unit->tx_alarm);
    uart->gState = HAL_UART_STATE_READY;
    return HAL_UART_AbortReceive(uart);
}

__weak HAL_UART_StateTypeDef HAL_UART_GetState(const UART_HandleTypeDef *uart)
{
    packsim_delay_us(1);
    return (HAL_UART_StateTypeDef)(uart->gState | uart->RxState);
}

/* A port is busy until HAL_UART_Init. A refusal takes time, since firmware may try again. */
static HAL_StatusTypeDef refusal(HAL_UART_StateTypeDef state, const void *bytes, uint16_t len)
{
    if (state == HAL_UART_STATE_READY && bytes != NULL && len > 0) {
        return HAL_OK;
    }
    packsim_delay_us(1);
    return state == HAL_UART_STATE_READY ? HAL_ERROR : HAL_BUSY;
}

/* Sends as much as the board's queue takes, and returns how long that is on the wire. */
static uint32_t send_part(USART_TypeDef *unit)
{
    size_t len = unit->tx_left < PACKSIM_UART_QUEUE ? unit->tx_left : PACKSIM_UART_QUEUE;
    if (unit->is_wired) {
        len = packsim_uart_write(unit->port, unit->tx, len);
    }
    for (size_t i = 0; !unit->is_wired && i < len; i++) {
        wire_console_put(&unit->console, unit->tx[i]);
    }
    unit->tx += len;
    unit->tx_left -= len;
    return bytes_us(unit, len > 0 ? len : 1);
}

/* Out of time, it stops after the bytes that fit into the timeout. */
__weak HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *tx,
                                           uint16_t len, uint32_t timeout_ms)
{
    USART_TypeDef *unit = uart->Instance;
    const HAL_StatusTypeDef status = refusal(uart->gState, tx, len);
    if (status != HAL_OK) {
        return status;
    }
    const uint64_t n_fit =
        1 + ((uint64_t)timeout_ms + 1) * unit->baud / (UART_BITS_PER_BYTE * 1000);
    uart->gState = HAL_UART_STATE_BUSY_TX;
    unit->tx = tx;
    unit->tx_left = len < n_fit ? len : (size_t)n_fit;
    while (unit->tx_left > 0) {
        packsim_delay_us(send_part(unit));
    }
    uart->gState = HAL_UART_STATE_READY;
    return len <= n_fit ? HAL_OK : HAL_TIMEOUT;
}

static void on_sent(void *context)
{
    UART_HandleTypeDef *uart = (UART_HandleTypeDef *)context;
    USART_TypeDef *unit = uart->Instance;
    if (unit->tx_left > 0) {
        stm32_alarm_set(&unit->tx_alarm, send_part(unit), on_sent, uart);
    } else {
        uart->gState = HAL_UART_STATE_READY;
        HAL_UART_TxCpltCallback(uart);
    }
}

__weak HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *uart, const uint8_t *tx,
                                              uint16_t len)
{
    USART_TypeDef *unit = uart->Instance;
    const HAL_StatusTypeDef status = refusal(uart->gState, tx, len);
    if (status == HAL_OK) {
        uart->gState = HAL_UART_STATE_BUSY_TX;
        unit->tx = tx;
        unit->tx_left = len;
        on_sent(uart);
    }
    return status;
}

__weak HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *rx, uint16_t len,
                                          uint32_t timeout_ms)
{
    const USART_TypeDef *unit = uart->Instance;
    const HAL_StatusTypeDef status = refusal(uart->RxState, rx, len);
    if (status != HAL_OK) {
        return status;
    }
    const uint32_t start_ms = packsim_millis();
    uart->RxXferSize = len;
    for (size_t left = len;;) {
        left -= unit->is_wired ? packsim_uart_read(unit->port, rx + len - left, left) : 0;
        uart->RxXferCount = (uint16_t)left;
        if (left == 0) {
            return HAL_OK;
        }
        if (timeout_ms == 0 || packsim_millis() - start_ms > timeout_ms) {
            return HAL_TIMEOUT;
        }
        packsim_delay_us(bytes_us(unit, 1) / 2);
    }
}

__weak HAL_StatusTypeDef HAL_UART_AbortReceive(UART_HandleTypeDef *uart)
{
    USART_TypeDef *unit = uart->Instance;
    if (uart->gState == HAL_UART_STATE_RESET) {
        return HAL_ERROR;
    }
    if (unit->is_wired) {
        packsim_uart_attach(unit->port, NULL, NULL);
    }
    stm32_alarm_clear(&unit->idle_alarm);
    uart->RxState = HAL_UART_STATE_READY;
    return HAL_OK;
}

static bool is_circular(const USART_TypeDef *unit)
{
    return unit->rx_dma != NULL && unit->rx_dma->Init.Mode == DMA_CIRCULAR;
}

static void set_left_to_receive(UART_HandleTypeDef *uart, uint16_t left)
{
    uart->RxXferCount = left;
    if (uart->Instance->rx_dma != NULL) {
        uart->Instance->rx_dma->Instance->CNDTR = left;
    }
}

static void on_idle_line(void *context)
{
    UART_HandleTypeDef *uart = (UART_HandleTypeDef *)context;
    const uint16_t len = (uint16_t)(uart->RxXferSize - uart->RxXferCount);
    if (len > 0) {
        if (!is_circular(uart->Instance)) {
            HAL_UART_AbortReceive(uart);
        }
        HAL_UARTEx_RxEventCallback(uart, len);
    }
}

static void on_byte(void *context)
{
    UART_HandleTypeDef *uart = (UART_HandleTypeDef *)context;
    USART_TypeDef *unit = uart->Instance;
    const uint16_t len = (uint16_t)(uart->RxXferSize - uart->RxXferCount + 1);
    if (packsim_uart_read(unit->port, unit->rx + len - 1, 1) == 0) {
        return;
    }
    const bool is_full = len == uart->RxXferSize;
    const bool is_half = len == uart->RxXferSize / 2 && unit->rx_dma != NULL &&
                         !unit->rx_dma->Instance->half_is_silent;
    set_left_to_receive(uart,
                        (uint16_t)(uart->RxXferSize - (is_full && is_circular(unit) ? 0 : len)));
    if (is_full && !is_circular(unit)) {
        HAL_UART_AbortReceive(uart);
    } else if (unit->rx_until_idle) {
        /* A bit longer than a byte, so that the next of a burst is in before it. */
        stm32_alarm_set(&unit->idle_alarm, bytes_us(unit, 11) / 10, on_idle_line, uart);
    }
    if ((is_full || is_half) && unit->rx_until_idle) {
        HAL_UARTEx_RxEventCallback(uart, len);
    } else if (is_full) {
        HAL_UART_RxCpltCallback(uart);
    } else if (is_half) {
        HAL_UART_RxHalfCpltCallback(uart);
    }
}

HAL_StatusTypeDef stm32_uart_listen(UART_HandleTypeDef *uart, uint8_t *rx, uint16_t len,
                                    bool by_dma, bool until_idle)
{
    USART_TypeDef *unit = uart->Instance;
    const HAL_StatusTypeDef status = refusal(uart->RxState, rx, len);
    if (status != HAL_OK) {
        return status;
    }
    if (by_dma && (uart->hdmarx == NULL || uart->hdmarx->Instance == NULL)) {
        stm32_fail("a UART's reception by DMA needs its channel's mode; build the file that has "
                   "HAL_UART_MspInit and its __HAL_LINKDMA");
    }
    unit->rx = rx;
    unit->rx_dma = by_dma ? uart->hdmarx : NULL;
    unit->rx_until_idle = until_idle;
    if (by_dma) {
        uart->hdmarx->Instance->half_is_silent = false;
    }
    uart->RxState = HAL_UART_STATE_BUSY_RX;
    uart->RxXferSize = len;
    set_left_to_receive(uart, len);
    if (unit->is_wired) {
        packsim_uart_attach(unit->port, on_byte, uart);
    }
    return HAL_OK;
}

__weak void HAL_UARTEx_RxEventCallback(UART_HandleTypeDef *uart, uint16_t len)
{
    UNUSED(uart);
    UNUSED(len);
}

STM32_CALLBACK(HAL_UART_MspInit, UART_HandleTypeDef *)
STM32_CALLBACK(HAL_UART_TxCpltCallback, UART_HandleTypeDef *)
STM32_CALLBACK(HAL_UART_RxCpltCallback, UART_HandleTypeDef *)
STM32_CALLBACK(HAL_UART_RxHalfCpltCallback, UART_HandleTypeDef *)
