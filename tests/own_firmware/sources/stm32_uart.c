/* For two packs: the first sends a word every 100 ms, which the second takes in a new way each
 * time. */
#include <string.h>

#include "cube.h"

const struct wire wires[] = {{WIRE_UART, 1, PACKSIM_UART_PACK_BUS}, {WIRE_END, 0, 0}};

static DMA_HandleTypeDef dma = {DMA1_Channel5, {.Mode = DMA_CIRCULAR}, NULL};
static UART_HandleTypeDef bus = {.Instance = USART1, .Init.BaudRate = 10000, .hdmarx = &dma};
static UART_HandleTypeDef console = {.Instance = USART2, .Init.BaudRate = 115200};
static uint8_t rx[16];

void HAL_UART_TxCpltCallback(UART_HandleTypeDef *handle)
{
    say("sent at %u ms, state %X", HAL_GetTick(), HAL_UART_GetState(handle));
}

void HAL_UART_RxCpltCallback(UART_HandleTypeDef *handle)
{
    say("full %s, state %X", rx, HAL_UART_GetState(handle));
}

void HAL_UART_RxHalfCpltCallback(UART_HandleTypeDef *handle)
{
    say("half, %u left", __HAL_DMA_GET_COUNTER(handle->hdmarx));
}

void HAL_UARTEx_RxEventCallback(UART_HandleTypeDef *uart, uint16_t len)
{
    say("idle after %u, %s, state %X", len, rx, HAL_UART_GetState(uart));
}

static void await_ms(uint32_t tick)
{
    packsim_delay_us(tick * 1000 - packsim_micros());
    memset(rx, 0, sizeof rx);
}

static void send_words(void)
{
    await_ms(50);
    const int cut = HAL_UART_Transmit(&bus, (const uint8_t *)"one and more", 12, 1);
    say("status %d at %u ms", cut, HAL_GetTick());
    await_ms(150);
    HAL_UART_Transmit(&bus, (const uint8_t *)"two", 3, 10);
    await_ms(250);
    HAL_UART_Transmit_IT(&bus, (const uint8_t *)"three", 5);
    say("status %d", HAL_UART_Transmit_DMA(&bus, (const uint8_t *)"x", 1));
    await_ms(350);
    HAL_UART_Transmit(&bus, (const uint8_t *)"abcde", 5, 10);
}

static void take_words(void)
{
    const int status = HAL_UART_Receive(&bus, rx, 4, 80);
    say("status %d, %s", status, rx);
    await_ms(100);
    HAL_UART_Receive_IT(&bus, rx, 3);
    await_ms(200);
    HAL_UARTEx_ReceiveToIdle_IT(&bus, rx, 10);
    await_ms(300);
    HAL_UART_Receive_DMA(&bus, rx, 4);
    packsim_delay_ms(100);
    HAL_UART_Transmit(&console, rx, 4, 10);
    HAL_UART_Transmit(&console, (const uint8_t *)"\r\n", 2, 10);
}

int main(void)
{
    HAL_Init();
    HAL_UART_Init(&bus);
    HAL_UART_Init(&console);
    (packsim_pin_read(PACKSIM_PIN_UPSTREAM) ? take_words : send_words)();
    rest();
}

STM32_FIRMWARE(main);
